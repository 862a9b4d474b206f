using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Comparing;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Output;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Gis;

namespace GridSoc.Reporting.Comparing;

/// <summary>Compares two run files, and publishes what comes of it in a folder.</summary>
internal static class ComparisonFiles
{
    public const string Page = "compare.html",
        Record = "compare.json";

    private const string Table = "attribution.csv";

    /// <summary>Those that every version has written.</summary>
    private static readonly string[] Usual =
    [
        Page,
        Table,
        .. FigureFiles.OfChart("waterfall"),
        FigureFiles.PngOf("difference"),
    ];

    public static (ComparisonReport Report, List<Diagnostic> Warnings) Write(
        string first,
        string second,
        string output,
        RunOptions options
    )
    {
        using var folder = new OutputFolder(output, Record);
        folder.Claim(Usual, [first, second], options.Overwrite);
        var comparison = new Comparison(first, second, options, folder.Scratch);
        var report = new ComparisonReport(comparison);
        MapSpec[] maps = report.Maps;
        folder.Claim(
            [.. Usual, .. maps.Select(map => map.File), .. maps.Select(QgisStyle.File)],
            comparison.InputFiles,
            options.Overwrite
        );
        report.Attribution().WriteCsv(folder.Stage(Table));
        foreach ((MapSpec map, MapStatistics values) in ChangeMaps.Write(comparison, folder, options))
            QgisStyle.Write(folder.Stage(QgisStyle.File(map)), map, values, null);
        report.WritePage(folder.Stage(Page), folder.Stage);
        RunRecord.WriteListOfFiles(folder.Stage(Record), folder.Staged());
        // Before there was a record, a comparison's files were known by being all there.
        bool isUnlisted =
            !File.Exists(Path.Combine(output, Record)) && Usual.All(name => File.Exists(Path.Combine(output, name)));
        return (report, [.. folder.Publish(ownsItsNames: isUnlisted), .. comparison.Warnings]);
    }
}
