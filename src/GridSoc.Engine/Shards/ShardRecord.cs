using System.Text.Json;
using System.Text.Json.Serialization;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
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
    public const int CurrentFormat = 4;

    /// <summary>Null before format 4.</summary>
    public string? SumsSha256 { get; init; }

    /// <summary>
    /// The record of a finished shard; null if the folder holds none, it is damaged, or its files are not all there.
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
            if (!ShardChecksums.RecordIsWhole(stored, record) || !record.FilesAreWhole(folder))
                return null;
            if (record.FormatVersion == 1)
                record = jobTypes.OfType<IEarlierShards>().First().FromFormat1(record, stored);
            return record.WithJob(path, jobTypes);
        }
        catch (Exception e)
            when (e
                    is JsonException
                        or InvalidOperationException
                        or FormatException
                        or ArgumentException
                        or KeyNotFoundException
            )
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
        Settings settings = Manifest.Settings with { JobSettings = type.Restore(JobSettings) };
        ShardRecord record = this with { Manifest = Manifest with { Settings = settings } };
        return type is IEarlierShards earlier && FormatVersion < CurrentFormat ? earlier.Upgrade(record) : record;
    }
}

/// <summary>A job whose shards of earlier formats name some things in another way.</summary>
internal interface IEarlierShards
{
    /// <summary>Format 1 names neither its job nor its sums. There was only one job then, the first that is listed.</summary>
    ShardRecord FromFormat1(ShardRecord record, JsonElement stored) => record;

    ShardRecord Upgrade(ShardRecord record);
}

[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UseStringEnumConverter = true,
    Converters = [typeof(RingJson)]
)]
[JsonSerializable(typeof(ShardRecord))]
internal sealed partial class ShardJson : JsonSerializerContext;
