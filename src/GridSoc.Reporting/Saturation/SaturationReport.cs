using System.Collections.Concurrent;
using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.Tiles;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Page;

namespace GridSoc.Reporting.Saturation;

/// <summary>The saturation job's tables and, with the report, its page, figures, workbook and GeoPackage.</summary>
internal sealed class SaturationReport : JobReport
{
    private const string ScenarioTable = "scenarios.csv",
        Page = "report.html",
        Book = "regions.xlsx",
        Package = "regions.gpkg";

    /// <summary>More threads would only hold more pictures in memory at once.</summary>
    private const int MostThreads = 4;

    public override IEnumerable<string> Files(Settings settings)
    {
        List<string> files = [RegionTable];
        if (((SaturationSettings)settings.JobSettings).Scenarios.Length > 0)
            files.Add(ScenarioTable);
        if (settings.Output.Report)
            files.AddRange([Page, Book, .. RunFigures.All.Select(figure => FigureFile(figure.Name))]);
        if (settings.Output.Report && settings.Regions is not null)
            files.Add(Package);
        return files;
    }

    public override string Headline(Result result) => new Headline(new(result)).ToText();

    public override void Write(Result result, Func<string, string> stage, RunOptions options)
    {
        if (result.Settings.Output.Report)
            WriteReport(new(result), stage, options);
        else
            WriteTables(new(result), stage);
    }

    private static string FigureFile(string name) => $"figures/{name}.png";

    private static void WriteTables(RunResult result, Func<string, string> stage)
    {
        RegionColumns.Sheet(result).WriteCsv(stage(RegionTable));
        if (result.Method.Scenarios.Length > 0)
            ScenarioSheet.Of(result, _ => true).WriteCsv(stage(ScenarioTable));
    }

    private static void WriteReport(RunResult result, Func<string, string> stage, RunOptions options)
    {
        var headline = new Headline(result);
        ConcurrentDictionary<string, PageFigure> figures = [];
        ConcurrentQueue<Diagnostic> warnings = [];
        void Draw((string Name, Func<RunFigures, Figure?> Draw) kind)
        {
            using Figure? figure = kind.Draw(new(headline));
            if (figure is null)
                return;
            figure.Save(stage(FigureFile(kind.Name)));
            figures[kind.Name] = PageFigure.Of(figure);
            figure.Warnings.ForEach(warnings.Enqueue);
        }

        // The slowest come first: the maps, and then the workbook.
        List<Action> tasks = [.. RunFigures.All.Select(kind => (Action)(() => Draw(kind)))];
        tasks.Insert(1, () => RegionWorkbook.Write(stage(Book), headline));
        tasks.Add(() => WriteTables(result, stage));
        tasks.Add(() => _ = PageRenderer.Template);
        if (result.Settings.Regions is not null)
            tasks.Add(() => RegionPackage.Write(stage(Package), headline));
        Workers.Each(tasks, Math.Min(options.ThreadCount, MostThreads), task => task(), options.Cancellation);

        result.Diagnostics.AddRange(
            warnings.DistinctBy(warning => warning.Text).OrderBy(warning => warning.Text, StringComparer.Ordinal)
        );
        ReportPage.Write(stage(Page), headline, figures);
        options.Log?.Invoke("Wrote the report");
    }
}
