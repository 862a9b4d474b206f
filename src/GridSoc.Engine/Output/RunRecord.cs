using System.Text.Json;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Output;

/// <summary>run.json. Members are added within a format version, and never changed or removed.</summary>
internal static class RunRecord
{
    public const string Name = "run.json";

    public static void Write(string path, Result result, string[] files) => Json.Write(path, json =>
        {
            Manifest manifest = result.Manifest;
            json.WriteStartObject();
            json.WriteNumber("format_version", StoredRecord.CurrentFormat);
            json.WriteString("gridsoc_version", manifest.Program);
            json.WriteString("gdal_version", manifest.Gdal);
            json.WriteString("run_file", Path.GetFullPath(manifest.RunFile));
            if (manifest.Run is { } lines)
                WriteList(json, RunText.StoredName, lines, json.WriteStringValue);
            WriteSettings(json, manifest.Settings);
            json.WritePropertyName("inputs");
            JsonSerializer.Serialize(json, manifest.Inputs, RunJson.Default.FileIdentityArray);
            WriteList(json, "warnings", result.Warnings, warning => json.WriteStringValue(warning.Text));
            WriteList(json, "diagnostics", result.Warnings, warning => WriteDiagnostic(json, warning));
            WriteList(json, "files", files, json.WriteStringValue);
            json.WriteEndObject();
        });

    /// <summary>The record of a result that is no run. A later one replaces the files that it lists.</summary>
    public static void WriteListOfFiles(string path, string[] files) => Json.Write(path, json =>
        {
            json.WriteStartObject();
            json.WriteNumber("format_version", StoredRecord.CurrentFormat);
            json.WriteString("gridsoc_version", Names.Version);
            WriteList(json, "files", files, json.WriteStringValue);
            json.WriteEndObject();
        });

    /// <summary>
    /// The files that a run.json or shard.json lists; none if there is no such file, or it is not GridSoc's.
    /// </summary>
    public static string[] FilesListedIn(string path)
    {
        if (!File.Exists(path))
            return [];
        try
        {
            using JsonDocument record = JsonDocument.Parse(File.ReadAllBytes(path));
            return
                record.RootElement.TryGetProperty("format_version", out _)
                && record.RootElement.TryGetProperty("files", out JsonElement files)
                ? [.. files.EnumerateArray().Select(file => file.GetString() ?? "")]
                : [];
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return [];
        }
    }

    private static void WriteSettings(Utf8JsonWriter json, Settings settings)
    {
        JsonElement own = settings.JobSettings.ToJson();
        JsonElement common = JsonSerializer.SerializeToElement(settings, RunJson.Default.Settings);
        json.WriteStartObject("settings");
        foreach (JsonProperty member in own.EnumerateObject())
            member.WriteTo(json);
        foreach (JsonProperty member in common.EnumerateObject())
            member.WriteTo(json);
        json.WriteEndObject();
    }

    private static void WriteDiagnostic(Utf8JsonWriter json, Diagnostic diagnostic)
    {
        json.WriteStartObject();
        json.WriteString("code", diagnostic.Code);
        json.WriteString("severity", Names.Of(diagnostic.Severity));
        json.WritePropertyName("places");
        JsonSerializer.Serialize(json, diagnostic.Places, RunJson.Default.PlaceArray);
        json.WriteStartObject("arguments");
        foreach (MessageArgument argument in diagnostic.Arguments)
            json.WriteString(argument.Name, argument.Text);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteList<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
            write(item);
        json.WriteEndArray();
    }
}
