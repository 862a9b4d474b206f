using System.Text.Json;
using GridSoc.Engine.Planning;

namespace GridSoc.Engine.Output;

/// <summary>run.json.</summary>
internal sealed record RunRecord(
    int FormatVersion,
    string GridsocVersion,
    string GdalVersion,
    string RunFile,
    Settings Settings,
    FileIdentity[] Inputs,
    string[] Warnings,
    string[] Files
)
{
    public const string Name = "run.json";
    public const int CurrentFormat = 1;

    public static RunRecord Of(Manifest manifest, string[] warnings, string[] files) =>
        new(
            CurrentFormat,
            manifest.Program,
            manifest.Gdal,
            Path.GetFullPath(manifest.RunFile),
            manifest.Settings,
            manifest.Inputs,
            warnings,
            files
        );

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
}
