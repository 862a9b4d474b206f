using GridSoc.Engine.Contract;
using GridSoc.Engine.Output;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Gis;

namespace GridSoc.Reporting;

/// <summary>A file that a command wrote, for a program that opens it.</summary>
/// <param name="Path">In full.</param>
/// <param name="Kind">map, view (of a map, faded), table, workbook, page, figure, regions, project, record or run_file.</param>
/// <param name="Title">For a list of layers or files.</param>
internal sealed record WrittenFile(string Path, string Kind, string Title)
{
    public string? Unit { get; init; }

    /// <summary>The path of its QGIS style, if it has one.</summary>
    public string? Style { get; init; }

    /// <summary>Whether a GIS should open it.</summary>
    public bool Show { get; init; }
}

/// <summary>Lists the files of a published result.</summary>
internal static class OutputList
{
    public static IEnumerable<WrittenFile> Of(Result result)
    {
        MapSpec? main = QgisProject.MainMapOf(result);
        WrittenFile? faded = main is null ? null : FadedView(main, result.Folder);
        IEnumerable<WrittenFile> files = Of(result.Folder, RunRecord.Name, result.Schema.Maps, map =>
            faded is null && map == main
        );
        return faded is null ? files : files.Prepend(faded);
    }

    /// <summary>Those that a record lists. A map that is not among <paramref name="maps"/> is known by its name.</summary>
    public static IEnumerable<WrittenFile> Of(string folder, string record, MapSpec[] maps, Func<MapSpec, bool> isShown)
    {
        string[] files = RunRecord.FilesListedIn(Path.Combine(folder, record));
        string Full(string name) => Path.GetFullPath(Path.Combine(folder, name));
        foreach (string name in files.Append(record))
        {
            if (KindOf(name) is not { } kind)
                continue;
            MapSpec? map = Array.Find(maps, known => known.File == name);
            string style = Path.ChangeExtension(name, ".qml");
            yield return new(
                Full(name),
                kind,
                map is { Flags: null } ? map.Description : Path.GetFileNameWithoutExtension(name)
            )
            {
                Unit = map?.Unit,
                Style = files.Contains(style) ? Full(style) : null,
                Show = kind == "regions" || (map is not null && isShown(map)),
            };
        }
    }

    private static WrittenFile? FadedView(MapSpec map, string folder)
    {
        string style = Path.GetFullPath(Path.Combine(folder, QgisProject.FadedStyle(map)));
        if (!File.Exists(style))
            return null;
        return new(Path.GetFullPath(Path.Combine(folder, QgisProject.FadedFile(map))), "view", map.Description)
        {
            Unit = map.Unit,
            Style = style,
            Show = true,
        };
    }

    /// <summary>Null for a file that only serves another.</summary>
    private static string? KindOf(string name) =>
        Path.GetExtension(name) switch
        {
            ".tif" => "map",
            ".csv" => "table",
            ".xlsx" => "workbook",
            ".html" => "page",
            ".png" or ".svg" => "figure",
            ".gpkg" => "regions",
            ".qgz" => "project",
            ".json" => "record",
            _ => null,
        };
}
