using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Reporting.Saturation;

/// <summary>regions.xlsx: the paper's two tables, the full one, and the notes that a reader needs.</summary>
internal static class RegionWorkbook
{
    private static readonly Stock[] Stocks = Enum.GetValues<Stock>();

    public static void Write(string path, Headline headline)
    {
        SaturationResult result = headline.Result;
        // The total comes first, then the groups, then the regions.
        Zone[] zones = [.. result.Manifest.Zones.GroupBy(zone => zone.Level).Reverse().SelectMany(level => level)];
        RegionRow[] finest = [.. zones.Where(zone => zone.Level == zones[^1].Level).Select(zone => headline.Row(zone))];
        var area = Scale.ForRows("ha", finest.Select(row => row.AreaHa));
        var carbon = Scale.ForRows("t C", finest.Select(row => row.Potential.Tonnes.Value));

        var book = new Workbook { Title = result.Settings.Output.Title };
        book.Add(Tr("Areas"), Areas(headline, zones, area), frozenColumns: 2);
        book.Add(Tr("Stocks"), StocksByLand(headline, zones, carbon), frozenColumns: 3);
        book.Add(Tr("All columns"), RegionColumns.Sheet(result).ForReaders(result.Whole), frozenColumns: 3);
        if (result.Method.Scenarios.Length > 0)
            book.Add(
                Tr("Scenarios"),
                ScenarioSheet.Of(result, zone => zone.Level == Zone.Total).ForReaders(result.Whole),
                frozenColumns: 5
            );
        book.AddNotes([
            Prose.Methods(headline),
            MethodNotes.Meaning(result.Method),
            .. MethodNotes.Doubts(result.Settings),
            .. Prose.References(result.Settings),
            .. PageFrame.WarningsOf(result.Whole),
        ]);
        book.Save(path);
    }

    private static Sheet Areas(Headline headline, Zone[] zones, Scale area)
    {
        Settings settings = headline.Result.Settings;
        string[] fields = settings.Regions?.Fields ?? [];
        List<(string Title, Func<Zone, double> Hectares)> columns =
        [
            .. headline.Result.Lands.Select(land =>
                (Names.Title(land), (Func<Zone, double>)(zone => headline.Row(zone, land).AreaHa))
            ),
            (Tr("Missing"), zone => headline.Row(zone).MissingAreaHa),
        ];
        if (settings.Fills)
            columns.Add((Tr("Filled"), zone => headline.Row(zone).Sums[SumNames.Filled(settings.JobType.AllLand)]));

        object?[] Row(Zone zone) =>
            [
                Term(zone.Level),
                zone.Title,
                .. columns.Select(column => (object)(column.Hectares(zone) / area.Size)),
                Term(Headline.CautionFor(headline.Row(zone))),
                .. ZoneFields.ValuesOf(zone, fields.Length),
            ];
        return new(
            [
                Tr("Level"),
                Tr("Name"),
                .. columns.Select(column => new Column($"{column.Title} ({area.Unit})", area.Decimals)),
                Tr("Caution"),
                .. fields,
            ],
            zones.Select(Row)
        );
    }

    private static Sheet StocksByLand(Headline headline, Zone[] zones, Scale carbon)
    {
        string[] fields = headline.Result.Settings.Regions?.Fields ?? [];
        double[] quantiles = headline.Result.Method.Uncertainty.Draws is null ? [] : [0.05, 0.95];
        static IEnumerable<Column> Columns(Scale scale) =>
            Stocks.SelectMany(stock =>
                (Column[])
                    [
                        new($"{Names.Title(stock)} ({scale.Unit})", scale.Decimals),
                        new(Tr($"{Names.Title(stock)} SD ({scale.Unit})"), scale.Decimals),
                    ]
            );
        static object[] Cells(Estimate estimate, double size) => [estimate.Value / size, estimate.Sd / size];

        object?[] Row(RegionRow row) =>
            [
                Term(row.Level),
                row.Zone.Title,
                Names.InWords(row.Land),
                .. Stocks.SelectMany(stock => Cells(row[stock].TonnesPerHa, 1)),
                .. Stocks.SelectMany(stock => Cells(row[stock].Tonnes, carbon.Size)),
                .. quantiles.Select(share =>
                    (object)(row.ErrorsOf(SaturationQuantities.Potential).Quantile(share) / carbon.Size)
                ),
                Term(Headline.CautionFor(row)),
                .. ZoneFields.ValuesOf(row.Zone, fields.Length),
            ];
        return new(
            [
                Tr("Level"),
                Tr("Name"),
                Tr("Land"),
                .. Columns(Scale.Density),
                .. Columns(carbon),
                .. quantiles.Select(share => new Column(
                    $"{Tr("Potential")}, {100 * share:F0} % ({carbon.Unit})",
                    carbon.Decimals
                )),
                Tr("Caution"),
                .. fields,
            ],
            zones.SelectMany(zone => headline.Lands.Select(land => Row(headline.Row(zone, land))))
        );
    }
}
