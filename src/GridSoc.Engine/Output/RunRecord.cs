using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Shards;
using GridSoc.Science;
using GridSoc.Science.Dynamics;

namespace GridSoc.Engine.Output;

/// <summary>run.json.</summary>
internal sealed record RunRecord(
    int FormatVersion, string GridsocVersion, string GdalVersion, string RunFile, Settings Settings, FileIdentity[] Inputs, string[] Warnings, string[] Files)
{
    public const string Name = "run.json";
    public const int CurrentFormat = 1;

    /// <summary>The files that a run.json or shard.json lists; none if there is no such file, or it is not GridSoc's.</summary>
    public static string[] FilesListedIn(string path)
    {
        if (!File.Exists(path)) return [];
        try
        {
            using JsonDocument record = JsonDocument.Parse(File.ReadAllBytes(path));
            return record.RootElement.TryGetProperty("format_version", out _) && record.RootElement.TryGetProperty("files", out JsonElement files)
                ? [.. files.EnumerateArray().Select(file => file.GetString() ?? "")] : [];
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return [];
        }
    }
}

/// <summary>The JSON forms of GridSoc's records: snake_case names, and nothing for what is absent.</summary>
[JsonSerializable(typeof(RunRecord))]
[JsonSerializable(typeof(ShardRecord))]
internal sealed partial class Json : JsonSerializerContext
{
    public static Json Forms { get; } = new(new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter<LandType>(JsonNamingPolicy.SnakeCaseLower), new JsonStringEnumConverter<DynamicsModel>(JsonNamingPolicy.KebabCaseLower) },
    });

    public static void Write<T>(string path, T value, JsonTypeInfo<T> form)
    {
        using FileStream file = File.Create(path);
        JsonSerializer.Serialize(file, value, form);
        file.WriteByte((byte)'\n');
    }
}
