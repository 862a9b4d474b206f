using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Gis;
using GridSoc.Reporting.Maps;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;
using GridSoc.Science;

namespace GridSoc.Reporting.Plain;

/// <summary>The page, workbook and GeoPackage of a job that has none of its own. They come from the result table alone.</summary>
internal sealed class PlainReport : JobReport
{
    private const string Book = "results.xlsx";

    public override IEnumerable<string> Files(Settings settings) =>
        settings.Output.Report
            ?
            [
                Page,
                Book,
                Package,
                .. MapFigures.Files(settings.JobSettings.Quantities().Select(quantity => quantity.Id)),
            ]
            : [];

    public override string Headline(Result result) => ByLand(result).ToText();

    public override void Write(Result result, Func<string, string> stage, RunOptions options)
    {
        if (!result.Settings.Output.Report)
            return;
        var maps = new CoarseMaps(result);
        var figures = new FigureFiles(stage, result.Warnings);
        Quantity main = Quantity.MainOf(result.Schema.Quantities);
        var mapFigures = new MapFigures(
            maps,
            figures,
            () => QuantityLayers.Of(result, maps, quantity => quantity.Id),
            main.Id
        );
        Explorer? explorer = null;
        List<Action> tasks =
        [
            () => WriteWorkbook(result, stage(Book)),
            () => explorer = Explorer.Of(maps, mapFigures),
            .. mapFigures.Tasks(isOnSheet: _ => true),
        ];
        if (result.Settings.Regions is not null)
            tasks.Add(() => WritePackage(result, stage(Package)));
        RunAll(tasks, options);
        result.Warnings.AddRange(figures.Warnings);
        var model = new
        {
            Run = new PageFrame(result, figures),
            result.Settings.JobSettings.Title,
            Lands = ByLand(result),
            Regions = ByRegion(result),
            Errors = ErrorBudget
                .Of(result, Scale.For(main.Unit, Math.Abs(result.TotalOf(result.TotalZone, main).Total.Value)))
                ?.PageModel(),
            Methods = InputSources.Sentences(result),
            References = InputSources.References(result.Settings, []),
        };
        PageRenderer.Write(stage(Page), PageRenderer.Load("plain"), model, figures, explorer);
    }

    /// <summary>Each is one zone's rows on one land class, by quantity.</summary>
    private static IEnumerable<ResultRow[]> Lines(Result result) =>
        result.Table.Stream.Chunk(result.Schema.Quantities.Length);

    private static PageTable ByLand(Result result)
    {
        ResultRow[][] lines = [.. Lines(result).Where(line => line[0].Level == Zone.Total)];

        double Typical(Func<ResultRow[], double> value) =>
            lines.Select(value).Select(Math.Abs).DefaultIfEmpty().Average();
        Quantity[] quantities = result.Schema.Quantities;
        var area = Scale.ForArea(Typical(line => line[0].AreaHa));
        Scale[] scales =
        [
            .. quantities.Select((quantity, i) => Scale.For(quantity.Unit, Typical(line => line[i].Value))),
        ];
        PageRow Row(ResultRow[] line) =>
            new(
                [
                    Names.Capital(Term(line[0].Land)),
                    new(area.Format(line[0].AreaHa), line[0].AreaHa),
                    .. line.Zip(scales, (row, scale) =>
                        new Cell(scale.Format(new Estimate(row.Value, row.Sd)), row.Value)
                    ),
                ],
                line[0].Land == result.Schema.Job.AllLand ? Zone.Total : ""
            );
        return new(
            [
                "",
                new(Tr("Area"), area.Unit),
                .. quantities.Zip(scales, (quantity, scale) => new Heading(quantity.Heading, scale.Unit)),
            ],
            lines.Select(Row)
        );
    }

    public static RegionalTables? ByRegion(Result result) =>
        RegionalTables.Of(
            [
                new(Tr("Area"), "ha"),
                .. result.Schema.Quantities.Select(quantity => new RegionalColumn(quantity.Heading, quantity.Unit)),
            ],
            Lines(result)
                .OrderBy(line => line[0].Land != result.Schema.Job.AllLand)
                .Select(line => new RegionalRow(
                    line[0].Zone,
                    line[0].Land,
                    [new(line[0].AreaHa, double.NaN), .. line.Select(row => new Estimate(row.Value, row.Sd))]
                )),
            result.Settings.Regions?.Fields
        );

    private static void WriteWorkbook(Result result, string path)
    {
        var book = new Workbook { Title = result.Settings.Output.Title };
        book.Add(
            Tr("Results"),
            ResultSheet.Of(result.Table).WithFields(result).ForReaders(result),
            ResultSheet.TextColumns
        );
        book.AddNotes([result.Settings.JobSettings.Title, .. PageFrame.WarningsOf(result)]);
        book.Save(path);
    }

    /// <summary>A field is named by its land class and its quantity.</summary>
    public static void WritePackage(Result result, string path)
    {
        List<(string, Func<int, double>)> fields = [];
        foreach (string land in result.Settings.Lands)
        {
            fields.Add(
                ($"{land}_area_ha", zone => result.TotalOf(zone, result.Schema.Quantities[0], land).Total.AreaHa)
            );
            foreach (Quantity quantity in result.Schema.Quantities)
            {
                fields.Add(($"{land}_{quantity.Column}", zone => result.TotalOf(zone, quantity, land).Total.Value));
                fields.Add(($"{land}_{quantity.Column}_sd", zone => result.TotalOf(zone, quantity, land).Total.Sd));
            }
        }
        RegionPackage.Write(path, result, [.. fields]);
    }
}
