using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.RothC;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Gis;
using GridSoc.Reporting.Maps;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;
using GridSoc.Science;

namespace GridSoc.Reporting.RothC;

/// <summary>The RothC job's table and, with the report, its page, figure, workbook and GeoPackage.</summary>
internal sealed class RothCReport : JobReport
{
    private const string Table = "sequestration.csv",
        Book = "sequestration.xlsx";

    private static readonly string[] References =
    [
        "Coleman K, Jenkinson DS (1996). RothC-26.3: a model for the turnover of carbon in soil. "
            + "In Evaluation of Soil Organic Matter Models, 237–246. Springer.",
        "FAO. Global Soil Organic Carbon Sequestration Potential Map (GSOCseq): "
            + "technical manual and scripts, version 1.2. Rome.",
    ];

    public override IEnumerable<string> Files(Settings settings) =>
        settings.Output.Report
            ?
            [
                Table,
                Page,
                Book,
                Package,
                .. MapFigures.Files(
                    settings.JobSettings.Quantities().Where(quantity => quantity.Preview is not null).Select(FigureOf)
                ),
            ]
            : [Table];

    public override string Headline(Result result)
    {
        var tables = new SequestrationTables(result);
        return $"{tables.Scenarios().ToText()}\n{Start(tables)}\n{WeatherEffect(tables)}\n";
    }

    public override void Write(Result result, Func<string, string> stage, RunOptions options)
    {
        var tables = new SequestrationTables(result);
        tables.Full().WriteCsv(stage(Table));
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

    private static string Start(SequestrationTables tables) =>
        Tr(
            $"The {tables.Area.Format(tables.Total[RothCSum.AreaHa])} {tables.Area.Unit} that were modelled hold "
                + $"{tables.Total[RothCSum.StartT] / tables.Total[RothCSum.AreaHa]:F2} t C/ha at the end of "
                + $"{tables.Settings.Protocol.WarmUp[1]} (T0)."
        );

    private static string WeatherEffect(SequestrationTables tables)
    {
        double replayedGain = tables.Total[RothCSum.ReplayedT] - tables.Total[RothCSum.StartT];
        string Amount(double tonnes) => $"{tables.Carbon.Format(tonnes)} {tables.Carbon.Unit}";
        return Tr(
            $"Under BAU the stock changes by {Amount(tables.Total.Gain(0))}. The protocol gives every future year the mean weather. If the real years of the warm-up were repeated instead, the change would be {Amount(replayedGain)}."
        );
    }

    private static string Methods(Result result, RothCSettings settings)
    {
        ProtocolInfo protocol = settings.Protocol;
        string variant =
            settings.Variant == RothCSettings.Scripts
                ? Tr("as FAO's GSOCseq v1.2 scripts compute it, with their analytical spin-up")
                : Tr("as Rothamsted defines it, in the three phases of FAO's GSOCseq");
        string methods =
            Tr(
                $"Soil organic carbon (0–30 cm) was projected with GridSoc {result.Manifest.Program}, using RothC-26.3 {variant}. The mapped stock was taken to be in equilibrium with the mean weather of {protocol.SpinUp[0]}–{protocol.SpinUp[1]}, "
                    + $"and was run through {protocol.WarmUp[0]}–{protocol.WarmUp[1]} with inputs that followed the "
                    + $"Miami model's productivity. It was then projected for {protocol.Years} years under that "
                    + $"period's mean weather and mean input (BAU), "
                    + $"and with {string.Join(", ", protocol.Gains.Select(gain => $"{100 * gain:G4}"))} % more input "
                    + $"(SSM1–3). Totals weight each cell by its true area."
            )
            + (
                protocol.HasPh
                    ? Tr(" Capped gains stop at the saturation of Qin et al. (2013), on cropland that has a pH.")
                    : ""
            );
        return Paragraph(methods, InputSources.Sentences(result));
    }

    private static object PageModel(Result result, SequestrationTables tables, PageFrame run) =>
        new
        {
            Run = run,
            tables.Settings.Title,
            Lead = Paragraph(Lead(tables), Start(tables)),
            Cautions = run.Cautions.Concat(Cautions(result, tables)),
            Weather = WeatherEffect(tables),
            Scenarios = tables.Scenarios(),
            IsCapped = tables.Settings.Protocol.HasPh,
            Lands = tables.Lands(),
            Regions = tables.Regions(),
            Trust = tables.Trust(),
            Errors = ErrorBudget.Of(result, tables.Carbon)?.PageModel(),
            Methods = Methods(result, tables.Settings),
            References = ReferencesOf(result),
        };

    private static IEnumerable<string> ReferencesOf(Result result) =>
        InputSources.References(
            result.Settings,
            ((RothCSettings)result.Settings.JobSettings).Protocol.HasPh
                ? [.. References, Citation.Qin2013.Reference]
                : References
        );

    private static string Lead(SequestrationTables tables)
    {
        ProtocolInfo protocol = tables.Settings.Protocol;
        int last = SequestrationTables.Last;
        double tonnes = tables.Total.GainOverUsual(last);
        return Tr(
            $"With {100 * protocol.Gains[^1]:G4} % more carbon input (SSM3), this land would gain {tables.Carbon.Format(tonnes)} {tables.Carbon.Unit} over business as usual (BAU) in the {protocol.Years} years from {protocol.WarmUp[1] + 1} to {protocol.WarmUp[1] + protocol.Years}, or {tonnes / tables.Total[RothCSum.AreaHa] / protocol.Years:F3} t C/ha a year."
        );
    }

    private static IEnumerable<string> Cautions(Result result, SequestrationTables tables)
    {
        RothCSums total = tables.Total;
        if (
            (total[RothCSum.FrozenAreaHa] + total[RothCSum.OutOfRangeAreaHa]) / result.Summary[Tally.CroplandHa]
            is >= PageFrame.Serious
                and double leftOut
        )
            yield return Tr(
                $"{Messages.Percent(leftOut)} of the land is frozen or out of range, and is in none of these figures."
            );
        if (total[RothCSum.UnstableAreaHa] / total[RothCSum.AreaHa] is >= PageFrame.Serious and double unstable)
            yield return Tr(
                $"On {Messages.Percent(unstable)} of the modelled land the step of FAO's scripts is unstable."
            );
    }

    private static void WriteWorkbook(Result result, SequestrationTables tables, string path)
    {
        var book = new Workbook { Title = result.Settings.Output.Title };
        book.Add(Tr("Sequestration"), tables.Full().ForReaders(result), frozenColumns: 4);
        book.AddNotes([
            Methods(result, tables.Settings),
            WeatherEffect(tables),
            .. ReferencesOf(result),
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
            from scenario in ProtocolInfo.Scenarios.Index().Take(varies ? ProtocolInfo.Scenarios.Length : 1)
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
