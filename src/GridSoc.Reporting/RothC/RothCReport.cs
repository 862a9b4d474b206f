using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.RothC;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Gis;
using GridSoc.Reporting.Maps;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;

namespace GridSoc.Reporting.RothC;

/// <summary>The RothC job's table and, with the report, its page, figure, workbook and GeoPackage.</summary>
internal sealed class RothCReport : JobReport
{
    private const string Table = "sequestration.csv",
        Book = "sequestration.xlsx";

    private const string YearlyChart = "yearly-stocks";

    public override IEnumerable<string> Files(Settings settings) =>
        settings.Output.Report
            ?
            [
                Table,
                GainSheets.Gains,
                GainSheets.Yearly,
                .. FigureFiles.OfChart(YearlyChart),
                Page,
                Book,
                Package,
                .. MapFigures.Files(
                    settings.JobSettings.Quantities().Where(quantity => quantity.Preview is not null).Select(FigureOf)
                ),
            ]
            : [Table, GainSheets.Gains, GainSheets.Yearly];

    public override string Headline(Result result)
    {
        var tables = new SequestrationTables(result);
        var prose = new RothCProse(tables);
        return $"{tables.Scenarios().ToText()}\n{prose.Start}\n{prose.WeatherEffect}".TrimEnd() + "\n";
    }

    public override void Write(Result result, Func<string, string> stage, RunOptions options)
    {
        var tables = new SequestrationTables(result);
        tables.Full().WriteCsv(stage(Table));
        GainSheets.OfGains(tables).WriteCsv(stage(GainSheets.Gains));
        GainSheets.OfYears(tables, _ => true).WriteCsv(stage(GainSheets.Yearly));
        if (!result.Settings.Output.Report)
            return;
        var maps = new CoarseMaps(result);
        var figures = new FigureFiles(stage, result.Warnings);
        var mapFigures = new MapFigures(
            maps,
            figures,
            () => QuantityLayers.Of(result, maps, FigureOf),
            FigureOf(Quantity.MainOf(result.Schema.Quantities))
        );
        Explorer? explorer = null;
        List<Action> tasks =
        [
            () => WriteWorkbook(result, tables, stage(Book)),
            () => figures.Add(YearlyChart, () => GainSheets.ChartOf(tables)),
            () => explorer = Explorer.Of(maps, mapFigures),
            .. mapFigures.Tasks(isOnSheet: _ => true),
        ];
        if (result.Settings.Regions is not null)
            tasks.Add(() => WritePackage(result, tables, stage(Package)));
        RunAll(tasks, options);

        result.Warnings.AddRange(figures.Warnings);
        PageRenderer.Write(
            stage(Page),
            PageRenderer.Load("sequestration"),
            PageModel(result, tables, new(result, figures)),
            figures,
            explorer
        );
    }

    private static string FigureOf(Quantity quantity) =>
        quantity.Scenario is null ? quantity.Name : $"{quantity.Name}_{quantity.Scenario}";

    private static object PageModel(Result result, SequestrationTables tables, PageFrame run)
    {
        var prose = new RothCProse(tables);
        ProtocolInfo protocol = tables.Settings.Protocol;
        return new
        {
            Run = run,
            tables.Settings.Title,
            Lead = prose.Lead(),
            Cautions = run.Cautions.Concat(prose.Cautions()),
            Weather = prose.WeatherEffect,
            Scenarios = tables.Scenarios(),
            Named = protocol.Named ?? [],
            protocol.IsCapped,
            Lands = tables.Lands(),
            Regions = tables.Regions(),
            Trust = tables.Trust(),
            Errors = ErrorBudget.Of(result, tables.Carbon)?.PageModel(),
            Methods = prose.Methods(),
            prose.References,
        };
    }

    private static void WriteWorkbook(Result result, SequestrationTables tables, string path)
    {
        var prose = new RothCProse(tables);
        var book = new Workbook { Title = result.Settings.Output.Title };
        book.Add(Tr("Sequestration"), tables.Full().ForReaders(result), frozenColumns: 4);
        book.Add(Tr("Gains"), GainSheets.OfGains(tables).ForReaders(result), frozenColumns: 4);
        book.Add(
            Tr("By year"),
            GainSheets.OfYears(tables, zone => zone == tables.TotalZone).ForReaders(result),
            frozenColumns: 6
        );
        book.AddNotes([
            Paragraph(prose.Methods(), prose.WeatherEffect),
            .. prose.References,
            .. PageFrame.WarningsOf(result),
        ]);
        book.Save(path);
    }

    private static void WritePackage(Result result, SequestrationTables tables, string path)
    {
        string[] ofScenario = ["final_t", "gain_t", "gain_over_bau_t", "capped_gain_t", "above_saturation_area_ha"];
        (string Name, Func<RothCSums, double> Value)[] fields =
        [
            .. from column in tables.Columns
            let varies = ofScenario.Contains(column.Column.Name)
            from scenario in tables.Settings.Protocol.Scenarios.Index().Where(scenario => varies || scenario.Index == 0)
            select (
                varies ? $"{scenario.Item}_{column.Column.Name}" : column.Column.Name,
                (Func<RothCSums, double>)(sums => column.Value(sums, scenario.Index))
            ),
        ];
        RegionPackage.Write(
            path,
            result,
            [
                .. fields.Select(field =>
                    (field.Name, (Func<int, double>)(zone => field.Value(tables.SumsOf(zone, RothCLand.All))))
                ),
            ]
        );
    }
}
