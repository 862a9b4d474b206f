using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Maps;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Reporting.Saturation;

/// <summary>The saturation job's tables and, with the report, its page, figures, workbook and GeoPackage.</summary>
internal sealed class SaturationReport : JobReport
{
    private const string RegionTable = "regions.csv",
        ScenarioTable = "scenarios.csv",
        StrataTable = "strata.csv",
        Book = "regions.xlsx";

    public override IEnumerable<string> Files(Settings settings)
    {
        List<string> files = [RegionTable];
        if (((SaturationSettings)settings.JobSettings).Scenarios.Length > 0)
            files.Add(ScenarioTable);
        if (((SaturationSettings)settings.JobSettings).Strata is not null)
            files.Add(StrataTable);
        if (settings.Output.Report)
        {
            files.AddRange([Page, Book, .. MapFigures.Files(settings.Previews().Select(RunMaps.FileOf))]);
            files.AddRange(RunFigures.All.SelectMany(chart => FigureFiles.OfChart(chart.Name)));
        }
        if (settings.Output.Report && settings.Regions is not null)
            files.Add(Package);
        return files;
    }

    public override string Headline(Result result) => new Headline(new(result)).ToText();

    public override void Write(Result result, Func<string, string> stage, RunOptions options)
    {
        if (result.Settings.Output.Report)
            WriteReport(new(result), new(result), stage, options);
        else
            WriteTables(new(result), stage);
    }

    private static void WriteTables(SaturationResult result, Func<string, string> stage)
    {
        RegionColumns.Sheet(result).WriteCsv(stage(RegionTable));
        if (result.Method.Scenarios.Length > 0)
            ScenarioSheet.Of(result, _ => true).WithFields(result.Whole).WriteCsv(stage(ScenarioTable));
        if (result.Method.Strata is { } strata)
            SheetOf(strata).WriteCsv(stage(StrataTable));
    }

    private static Sheet SheetOf(Strata strata)
    {
        string[] classColumn = strata.HasClasses ? ["stratum"] : [];
        object?[] Row(Stratum stratum) =>
            [
                Names.Of(stratum.Key.Land),
                .. strata.BinsOf(stratum.Key).Select(bin => (object)(double)bin),
                .. classColumn.Select(_ => (object)stratum.Key.Class),
                (double)stratum.Cells,
                stratum.AreaHa,
                stratum.MeanTHa,
                stratum.TargetTHa,
                stratum.LowTargetTHa,
                stratum.HighTargetTHa,
            ];
        return new(
            [
                "land",
                .. strata.Bins.Select(bins => $"{bins.Name}_bin"),
                .. classColumn,
                "cells",
                "area_ha",
                "mean_t_ha",
                "attainable_t_ha",
                "attainable_p80_t_ha",
                "attainable_p95_t_ha",
            ],
            strata.Found.Select(Row)
        );
    }

    private static void WriteReport(
        SaturationResult result,
        CoarseMaps maps,
        Func<string, string> stage,
        RunOptions options
    )
    {
        var headline = new Headline(result);
        var figures = new FigureFiles(stage, result.Diagnostics);
        var mapFigures = new MapFigures(
            maps,
            figures,
            () => RunMaps.Of(headline, maps),
            SaturationMaps.NameOf(Stock.Potential, LandType.Cropland)
        );
        Explorer? explorer = null;
        Scriban.Template? template = null;
        // Those that load a library come first, so that the threads end together.
        List<Action> tasks =
        [
            () => RegionWorkbook.Write(stage(Book), headline),
            .. RunFigures.All.Select(chart => (Action)(() => figures.Add(chart.Name, () => chart.Draw(new(headline))))),
            () => template = PageRenderer.Load("report"),
            () =>
                explorer = Explorer.Of(maps, mapFigures, zone =>
                    Saturation.Headline.CautionFor(headline.Row(maps.Zones[zone]))
                ),
            () => WriteTables(result, stage),
            .. mapFigures.Tasks(isOnSheet: preview => preview is { Scenario: null, IsSd: false }),
        ];
        if (result.Settings.Regions is not null)
            tasks.Add(() => RegionColumns.WritePackage(stage(Package), headline));
        RunAll(tasks, options);

        result.Diagnostics.AddRange(figures.Warnings);
        PageRenderer.Write(
            stage(Page),
            template!,
            ReportPage.ModelOf(headline, new(result.Whole, figures)),
            figures,
            explorer
        );
        options.Log?.Invoke("Wrote the report");
    }
}
