using System.Security.Cryptography;
using System.Text.Json;
using GridSoc.Diagnostics;
using GridSoc.Engine.Jobs;
using GridSoc.Engine.Output;
using GridSoc.Engine.Planning;
using GridSoc.Geo;

namespace GridSoc.Engine.Shards;

/// <summary>
/// shard.json, written last, beside the shard's maps and its tiles' sums. It holds all that a merge needs, so the
/// inputs need not be there. Shards belong together if their <c>Fingerprint</c>s agree. <c>Sizes</c> has the length of
/// each of <c>Files</c>. The regions' outlines can be large, so only the first shard's <c>Manifest</c> has them.
/// </summary>
internal sealed record ShardRecord(
    int FormatVersion,
    int Shard,
    int Shards,
    Dictionary<string, string> Fingerprint,
    string[] Files,
    long[] Sizes,
    Manifest Manifest,
    JsonElement JobSettings,
    ShardLayout Layout
)
{
    public const string Name = "shard.json",
        SumsName = "sums.bin";
    public const int CurrentFormat = 3;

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
            ["job"] = s.Job,
            ["grid"] = Digest(s.Grid),
            ["threshold"] = $"{s.Threshold}",

            ["regions"] =
                Digest(manifest.WithoutOutlines().Zones)
                + Digest(s.Regions is { } r ? r with { Path = "", Groups = null } : null),
            ["output"] = Digest(s.Output),
        };
        foreach (JsonProperty own in s.JobSettings.WithoutPaths().ToJson().EnumerateObject())
            parts[own.Name] = Digest(own.Value);
        foreach (LayerInfo layer in s.Layers)
            parts[$"settings of {layer.Name}"] = Digest(
                layer with
                {
                    Source = "",
                    Notes = [],
                    Lookup = layer.Lookup is { } lookup ? lookup with { Table = "" } : null,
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
    public static ShardRecord? Read(string folder, IReadOnlyList<JobType> jobTypes)
    {
        string path = Path.Combine(folder, Name);
        if (!File.Exists(path))
            return null;
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllBytes(path));
            JsonElement stored = document.RootElement;
            if (
                stored.ValueKind == JsonValueKind.Object
                && stored.TryGetProperty("format_version", out JsonElement format)
                && format.GetInt32() > CurrentFormat
            )
                throw new InputException(Messages.NewerFormat(path, format.GetInt32()));
            ShardRecord? record = stored.Deserialize(ShardJson.Default.ShardRecord);
            if (record is not { Manifest.Settings: not null, Fingerprint: not null, Files: not null, Sizes: not null })
                return null;
            if (!record.FilesAreWhole(folder))
                return null;
            if (record.FormatVersion == 1)
                record = JobTypes.UpgradeFormat1(record, stored);
            return record.WithJob(path, jobTypes);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or FormatException)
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

    private bool FilesAreWhole(string folder) =>
        Files
            .Zip(Sizes, (name, size) =>
                new FileInfo(Path.Combine(folder, name)) is { Exists: true } file && file.Length == size
            )
            .All(whole => whole);

    private ShardRecord WithJob(string path, IReadOnlyList<JobType> jobTypes)
    {
        string job = Manifest.Settings.Job;
        JobType type = jobTypes.FirstOrDefault(known => known.Name == job)
            ?? throw new InputException(Messages.ShardOfUnknownJob(path, job));
        Settings settings = Manifest.Settings with { JobType = type, JobSettings = type.Restore(JobSettings) };
        return this with { Manifest = Manifest with { Settings = settings } };
    }
}
