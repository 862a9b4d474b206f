using System.Collections.Concurrent;
using GridSoc.Engine;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Tiles;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Gis;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;

namespace GridSoc.Reporting;

/// <summary>Writes a result's tables and, with the report, its page, figures, workbook and GIS files.</summary>
internal sealed class ResultWriter : IResultWriter
{
    private const string Regions = "regions.csv",
        Scenarios = "scenarios.csv",
        Report = "report.html",
        Book = "regions.xlsx",
        Package = "regions.gpkg";

    /// <summary>More threads would only hold more pictures in memory at once.</summary>
    private const int MostThreads = 4;

    public IEnumerable<string> Files(Settings settings)
    {
        List<string> files = [Regions];
        if (settings.Scenarios.Length > 0)
            files.Add(Scenarios);
        if (settings.Output.Report)
            files.AddRange([
                Report,
                Book,
                .. settings.Output.Maps.Select(QgisStyle.File),
                .. RunFigures.All.Select(figure => FigureFile(figure.Name)),
            ]);
        if (settings.Output.Report && settings.Regions is not null)
            files.Add(Package);
        return files;
    }

    public void Write(RunResult result, Func<string, string> stage, RunOptions options)
    {
        void Tables()
        {
            RegionColumns.Sheet(result).WriteCsv(stage(Regions));
            if (result.Settings.Scenarios.Length > 0)
                ScenarioSheet.Of(result, _ => true).WriteCsv(stage(Scenarios));
        }
        if (result.Settings.Output.Report)
            WriteReport(result, stage, options, Tables);
        else
            Tables();
    }

    private static string FigureFile(string name) => $"figures/{name}.png";

    private static void WriteReport(RunResult result, Func<string, string> stage, RunOptions options, Action beside)
    {
        var headline = new Headline(result);
        foreach ((int i, MapSpec map) in result.Settings.Output.Maps.Index())
            QgisStyle.Write(stage(QgisStyle.File(map)), map, result.Summary.Maps[i], result.Summary.Pictures!);
        ConcurrentDictionary<string, PageFigure> figures = [];
        ConcurrentBag<string> warnings = [];
        void Draw((string Name, Func<RunFigures, Figure?> Draw) kind)
        {
            using Figure? figure = kind.Draw(new(headline));
            if (figure is null)
                return;
            figure.Save(stage(FigureFile(kind.Name)));
            figures[kind.Name] = new(
                figure.Columns,
                [
                    .. figure.Panels.Select(p => new PagePanel(
                        p.Title,
                        p.Image.Width,
                        p.Image.Height,
                        Convert.ToBase64String(Figure.Png(p.Image))
                    )),
                ]
            );
            foreach (string warning in figure.Warnings)
                warnings.Add(warning);
        }
        List<Action> jobs =
        [
            .. RunFigures.All.Select(kind => (Action)(() => Draw(kind))),
            beside,
            () => _ = ReportPage.Template,
        ];
        jobs.Insert(1, () => Workbook.Write(stage(Book), headline));
        if (result.Settings.Regions is not null)
            jobs.Add(() => RegionPackage.Write(stage(Package), headline));
        Workers.Each(jobs, Math.Min(options.ThreadCount, MostThreads), job => job(), options.Cancellation);
        result.WarningList.AddRange(warnings.Distinct().Order(StringComparer.Ordinal));
        ReportPage.Write(stage(Report), headline, figures);
        options.Log?.Invoke("Wrote the report");
    }
}
