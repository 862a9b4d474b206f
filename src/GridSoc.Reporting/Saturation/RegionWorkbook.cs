using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Saturation;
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
        var book = new Workbook();
        book.Add(Tr("Areas"), Areas(headline, zones), frozenColumns: 2);
        book.Add(Tr("Stocks"), StocksByLand(headline, zones), frozenColumns: 3);
        book.Add(Tr("All columns"), RegionColumns.SheetWithCautions(result), frozenColumns: 3);
        if (result.Method.Scenarios.Length > 0)
            book.Add(Tr("Scenarios"), ScenarioSheet.Of(result, zone => zone.Level == Zone.Total), frozenColumns: 5);
        book.AddNotes([
            Prose.Methods(headline),
            MethodNotes.Meaning(result.Method),
            .. MethodNotes.Doubts(result.Settings),
            .. Prose.References(result.Method),
            .. result.Warnings,
        ]);
        book.Save(path);
    }

    private static Sheet Areas(Headline headline, Zone[] zones)
    {
        Scale area = headline.Area;
        LandType[] lands = headline.Result.Lands;
        Column Titled(string title) => new($"{Names.Capital(title)} ({area.Unit})", area.Decimals);
        object?[] Row(Zone zone) =>
            [
                Term(zone.Level),
                zone.Title,
                .. lands.Select(land => (object)(headline.Row(zone, land).AreaHa / area.Size)),
                headline.Row(zone).MissingAreaHa / area.Size,
                Term(Headline.CautionFor(headline.Row(zone))),
            ];
        return new(
            [
                Tr("Level"),
                Tr("Name"),
                .. lands.Select(Names.InWords).Select(Titled),
                Titled(Tr("Missing")),
                Tr("Caution"),
            ],
            zones.Select(Row)
        );
    }

    private static Sheet StocksByLand(Headline headline, Zone[] zones)
    {
        Scale carbon = headline.Carbon;
        static IEnumerable<Column> Columns(string unit, int decimals) =>
            Stocks.SelectMany(stock =>
                (Column[])
                    [
                        new($"{Names.Title(stock)} ({unit})", decimals),
                        new(Tr($"{Names.Title(stock)} SD ({unit})"), decimals),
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
                Term(Headline.CautionFor(row)),
            ];
        return new(
            [
                Tr("Level"),
                Tr("Name"),
                Tr("Land"),
                .. Columns(Scale.Density.Unit, Scale.Density.Decimals),
                .. Columns(carbon.Unit, carbon.Decimals + 1),
                Tr("Caution"),
            ],
            zones.SelectMany(zone => headline.Lands.Select(land => Row(headline.Row(zone, land))))
        );
    }
}
