using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Ipcc;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Maps;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Plain;
using GridSoc.Reporting.Tables;
using GridSoc.Science.Ipcc;

namespace GridSoc.Reporting.Ipcc;

/// <summary>The inventory's tables and, with the report, its page, figures, workbook and GeoPackage.</summary>
internal sealed class IpccReport : JobReport
{
    private const string Table = "inventory.csv",
        Changes = "land_use_changes.csv",
        Book = "inventory.xlsx",
        YearlyChart = "yearly-change";

    public override IEnumerable<string> Files(Settings settings)
    {
        string[] tables = ((IpccSettings)settings.JobSettings).HasChange ? [Table, Changes] : [Table];
        return settings.Output.Report
            ?
            [
                .. tables,
                Page,
                Book,
                Package,
                .. FigureFiles.OfChart(YearlyChart),
                .. MapFigures.Files(settings.Previews().Select(map => map.Name)),
            ]
            : tables;
    }

    public override string Headline(Result result)
    {
        var tables = new InventoryTables(result);
        return $"{new ReportingTable(tables).OnPage().ToText()}\n{new InventoryProse(tables).Lead()}\n{InventoryProse.Unverified}\n";
    }

    public override void Write(Result result, Func<string, string> stage, RunOptions options)
    {
        var tables = new InventoryTables(result);
        tables.Full().WriteCsv(stage(Table));
        if (tables.Settings.HasChange)
            tables.Changes().WriteCsv(stage(Changes));
        if (!result.Settings.Output.Report)
            return;

        var maps = new CoarseMaps(result);
        var figures = new FigureFiles(stage, result.Warnings);
        var mapFigures = new MapFigures(
            maps,
            figures,
            () => QuantityLayers.Of(result, maps, quantity => quantity.Id),
            Quantity.MainOf(result.Schema.Quantities).Id
        );
        Explorer? explorer = null;
        List<Action> tasks =
        [
            () => WriteWorkbook(tables, stage(Book)),
            () => figures.Add(YearlyChart, () => ChartOf(tables)),
            () => explorer = Explorer.Of(maps, mapFigures),
            .. mapFigures.Tasks(isOnSheet: _ => true),
        ];
        if (result.Settings.Regions is not null)
            tasks.Add(() => PlainReport.WritePackage(result, stage(Package)));
        RunAll(tasks, options);
        result.Warnings.AddRange(figures.Warnings);
        PageRenderer.Write(
            stage(Page),
            PageRenderer.Load("inventory"),
            PageModel(tables, new(result, figures)),
            figures,
            explorer
        );
    }

    private static object PageModel(InventoryTables tables, PageFrame run)
    {
        var prose = new InventoryProse(tables);
        Sheet factors = tables.Factors();
        return new
        {
            Run = run,
            tables.Settings.Title,
            Lead = prose.Lead(),
            Cautions = run.Cautions.Concat(prose.Cautions()),
            Reporting = new ReportingTable(tables).OnPage(),
            InventoryProse.Scope,
            Regions = PlainReport.ByRegion(tables.Result),
            Matrices = tables
                .Matrices(tables.Result.TotalZone)
                .TakeLast(5)
                .Select(matrix => new
                {
                    First = $"{matrix.First}",
                    Second = $"{matrix.Second}",
                    Table = MatrixOnPage(matrix.AreaHa),
                }),
            Factors = new PageTable(
                [.. factors.Header],
                factors.Rows.Select(row => new PageRow([.. row.Select(cell => $"{cell}")])),
                TextColumns: 4
            ),
            Zones = Listed(Enum.GetValues<ClimateZone>()[1..].Select(zone => $"{(int)zone} {IpccTerms.InWords(zone)}")),
            Methods = prose.Methods(),
            prose.References,
        };
    }

    private static PageTable MatrixOnPage(double[,] areas)
    {
        LandCategory[] categories = Enum.GetValues<LandCategory>();
        var scale = Scale.ForRows("ha", areas.Cast<double>());
        return new(
            ["", .. categories.Select(to => new Heading(Names.Title(to), scale.Unit))],
            categories.Select(from => new PageRow([
                Names.Title(from),
                .. categories.Select(to =>
                    (Cell)(areas[(int)from, (int)to] == 0 ? "–" : scale.Format(areas[(int)from, (int)to]))
                ),
            ]))
        );
    }

    private static Figure? ChartOf(InventoryTables tables)
    {
        int[] years = [.. tables.Settings.Years.Where(year => year > tables.Settings.MapYears[0])];
        if (!tables.Settings.HasChange || years.Length < 2)
            return null;
        (KindOfLand, KindSum)[] land = tables.LandOf(tables.Result.TotalZone);
        InventoryYear[] byYear = [.. years.Select(year => tables.Inventory.In(year, land))];
        void Fill(ScottPlot.Plot plot)
        {
            foreach ((int colour, LandCategory? only) in new LandCategory?[] { LandCategory.Cropland, null }.Index())
            {
                UncertainSum[] changes =
                [
                    .. byYear.Select(year => year.Sum((category, _) => category == (only ?? category)).Change),
                ];
                plot.Line(
                    colour,
                    only is null ? Tr("All the land") : Names.Title(only.Value),
                    [.. years.Select(year => (double)year)],
                    [.. changes.Select(change => change.Value / 1000)],
                    [.. changes.Select(change => change.U95 / 1000)]
                );
            }
            plot.YearTicks(years[0], years[^1]);
        }
        return new([Chart.Draw(Tr("Yearly change"), Tr("Year"), "kt C/yr", Fill, width: 560)], 1);
    }

    private static void WriteWorkbook(InventoryTables tables, string path)
    {
        var prose = new InventoryProse(tables);
        var reporting = new ReportingTable(tables);
        var book = new Workbook { Title = tables.Result.Settings.Output.Title };
        book.Add(Tr("4.B Cropland"), reporting.Sheet(ofCropland: true), frozenColumns: 5);
        book.Add(Tr("Other categories"), reporting.Sheet(ofCropland: false), frozenColumns: 5);
        if (tables.Settings.HasChange)
            book.Add(Tr("Land-use changes"), tables.Changes().ForReaders(tables.Result), frozenColumns: 5);
        book.Add(Tr("Factors"), tables.Factors(), frozenColumns: 2);
        book.AddNotes([
            InventoryProse.Unverified,
            InventoryProse.Scope,
            prose.Methods(),
            .. prose.References,
            .. PageFrame.WarningsOf(tables.Result),
        ]);
        book.Save(path);
    }
}
