using System.Security.Cryptography;
using System.Text.Json;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Planning;

namespace GridSoc.Engine.Shards;

/// <summary>
/// A digest of each thing that shapes a result, by name. Shards belong together if theirs agree. It is made of values,
/// and never of the words that describe them. Folders are left out: nodes may mount the inputs in different places.
/// </summary>
internal static class Fingerprint
{
    public static Dictionary<string, string> Of(Manifest manifest, RunFile runFile)
    {
        Settings settings = manifest.Settings;
        Dictionary<string, string> parts = new()
        {
            ["GridSoc version"] = manifest.Program,
            ["job"] = settings.Job,
            ["grid"] = Digest(settings.Grid),
            ["threshold"] = $"{settings.Threshold}",
            ["regions"] =
                Digest(manifest.WithoutOutlines().Zones)
                + Digest(settings.Regions is { } regions ? regions with { Path = "", Groups = null } : null),
            ["output"] = Digest(settings.Output),
        };
        foreach (JsonProperty own in settings.JobSettings.WithoutPaths().ToJson().EnumerateObject())
            parts[own.Name] = Digest(own.Value);
        // The keys themselves count, so that no key can change a result and be forgotten here.
        foreach (
            (string key, string value) in runFile
                .Root.Values()
                .Where(entry =>
                    !entry.Key.StartsWith("output.", StringComparison.Ordinal) && entry.Key != "regions.only"
                )
        )
            parts[key] = Digest(value);
        if (runFile.Text.Variants is { } variants && runFile.Errors.Draws is not null)
            parts["random streams"] = Digest(string.Join(' ', variants));
        foreach (LayerInfo layer in settings.Layers)
            parts[$"settings of {layer.Name}"] =
                Digest(layer.Bands)
                + Digest(layer.Weights)
                + Digest(layer.Paths.Select(path => Path.GetFileName(path)).ToArray());
        foreach (IGrouping<string, FileIdentity> files in manifest.Inputs.GroupBy(file => Path.GetFileName(file.Path)))
            parts[$"input {files.Key}"] = Digest(files.Select(file => file.Content).ToArray());
        return parts;
    }

    public static string Digest<T>(T value) =>
        Convert.ToHexStringLower(
            SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(value, typeof(T), ShardJson.Default))
        )[..16];
}
