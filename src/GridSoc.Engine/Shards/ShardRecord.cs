using System.Security.Cryptography;
using System.Text.Json;
using GridSoc.Engine.Output;
using GridSoc.Engine.Planning;
using GridSoc.Geo;

namespace GridSoc.Engine.Shards;

/// <summary>
/// shard.json, written last, beside the shard's maps and its tiles' sums. It holds all that a merge needs, so the
/// inputs need not be there. Shards belong together if their <c>Fingerprint</c>s agree. <c>Sizes</c> has the length of
/// each of <c>Files</c>.
/// </summary>
internal sealed record ShardRecord(
    int FormatVersion,
    int Shard,
    int Shards,
    Dictionary<string, string> Fingerprint,
    string[] Files,
    long[] Sizes,
    Manifest Manifest
)
{
    public const string Name = "shard.json",
        SumsName = "sums.bin";
    public const int CurrentFormat = 1;

    /// <summary>
    /// A digest of each thing that shapes the result, by name. Paths are left out: nodes may mount the inputs in
    /// different places.
    /// </summary>
    public static Dictionary<string, string> FingerprintOf(Manifest manifest)
    {
        static string Digest<T>(T value) =>
            Convert.ToHexStringLower(
                SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(value, typeof(T), ShardJson.Default))
            )[..16];
        Settings s = manifest.Settings;
        Dictionary<string, string> parts = new()
        {
            ["GridSoc version"] = manifest.Program,
            ["model"] = Digest(s.Model with { File = null }),
            ["grid"] = Digest(s.Grid),
            ["threshold"] = $"{s.Threshold}",
            ["uncertainty"] = Digest(s.Uncertainty),
            ["regions"] =
                Digest(manifest.Zones.Select(zone => zone with { Shape = null }).ToArray())
                + Digest(s.Regions is { } r ? r with { Path = "", Groups = null } : null),
            ["output"] = Digest(s.Output),
            ["scenarios"] = Digest(s.Scenarios),
        };
        foreach (LayerInfo layer in s.Layers)
            parts[$"settings of {layer.Name}"] = Digest(
                layer with
                {
                    Source = "",
                    Paths = [.. layer.Paths.Select(path => Path.GetFileName(path))],
                }
            );
        foreach (IGrouping<string, FileIdentity> files in manifest.Inputs.GroupBy(file => Path.GetFileName(file.Path)))
            parts[$"input {files.Key}"] = Digest(files.Select(file => file.Content).ToArray());
        return parts;
    }

    /// <summary>
    /// The record of a finished shard; null if the folder holds none, or its files are not all there.
    /// </summary>
    public static ShardRecord? Read(string folder)
    {
        string path = Path.Combine(folder, Name);
        if (!File.Exists(path))
            return null;
        try
        {
            ShardRecord? record = JsonSerializer.Deserialize(File.ReadAllBytes(path), ShardJson.Default.ShardRecord);
            if (record?.FormatVersion > CurrentFormat)
                throw new InputException(
                    $"{path} has format_version {record.FormatVersion}, from a newer GridSoc. Update GridSoc."
                );
            return
                record is { Manifest.Settings: not null, Fingerprint: not null, Files: not null, Sizes: not null }
                && record
                    .Files.Zip(record.Sizes)
                    .All(f =>
                        new FileInfo(Path.Combine(folder, f.First)) is { Exists: true } file && file.Length == f.Second
                    )
                ? record
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public string[] Differences(Dictionary<string, string> other) =>
        [
            .. Fingerprint
                .Keys.Union(other.Keys)
                .Where(part => Fingerprint.GetValueOrDefault(part) != other.GetValueOrDefault(part)),
        ];
}
