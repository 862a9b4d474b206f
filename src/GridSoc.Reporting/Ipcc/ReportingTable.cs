using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Ipcc;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;
using GridSoc.Science.Ipcc;

namespace GridSoc.Reporting.Ipcc;

/// <summary>The inventory laid out as table 4.B of the common reporting format, and as its like for the other categories.</summary>
internal sealed class ReportingTable(InventoryTables tables)
{
    private const string NotOccurring = "NO",
        NotEstimated = "NE";

    /// <summary>A workbook has at most so many blocks of a zone and a year. Past that, the finest zones have their last year alone.</summary>
    private const int MostBlocks = 5_000;

    private static (Heading Heading, int Decimals)[] Columns =>
        [
            (new(Tr("Mineral soil"), "kha"), 3),
            (new(Tr("Organic soil"), "kha"), 3),
            (new(Tr("Net stock change"), "kt C/yr"), 3),
            (new("±", "kt C/yr"), 3),
            (new(Tr("Per area"), "t C/ha/yr"), 4),
            (new(Tr("Net CO₂"), "kt/yr"), 3),
            (new("±", "kt CO₂/yr"), 3),
            (new(Tr("Stock"), "kt C"), 1),
            (new("±", "kt C"), 1),
        ];

    /// <summary>Cropland's sheet, or that of the other categories, with the area left out.</summary>
    public Sheet Sheet(bool ofCropland)
    {
        Zone[] zones = tables.Result.Manifest.Zones;
        int[] years = tables.Settings.Years;
        bool hasRoom = zones.Length * years.Length <= MostBlocks;
        return new(
            [
                Tr("Level"),
                Tr("Name"),
                Tr("Year"),
                Tr("Row"),
                Tr("Land"),
                .. Columns.Select(column => new Column(
                    $"{column.Heading.Title} ({column.Heading.Unit})",
                    column.Decimals
                )),
            ],
            from zone in zones.Index().OrderByDescending(zone => Zone.RankOf(zone.Item.Level)).Take(MostBlocks)
            let land = tables.LandOf(zone.Index)
            from year in hasRoom || zone.Index == tables.Result.TotalZone ? years : years[^1..]
            from cells in Block(
                land,
                year,
                category => category == LandCategory.Cropland == ofCropland,
                withLeftOut: !ofCropland
            )
            select (object?[])[Term(zone.Item.Level), zone.Item.Title, InventoryTables.YearText(year), .. cells]
        );
    }

    /// <summary>The total in the last year: all of cropland's lines, the other categories' totals, and what was left out.</summary>
    public PageTable OnPage()
    {
        (Heading Heading, int Decimals)[] columns = Columns;
        static bool IsShown(string code) =>
            code.StartsWith("4.B", StringComparison.Ordinal) || code.Length <= "4.A".Length;
        // The page shows one decimal fewer than the workbook.
        Cell CellOf(object? value, int column) =>
            value is double number ? new Scale("", 1, columns[column].Decimals - 1).Format(number) : $"{value}";
        IEnumerable<PageRow> rows =
            from cells in Block(
                tables.LandOf(tables.Result.TotalZone),
                tables.Settings.Years[^1],
                _ => true,
                withLeftOut: true
            )
            let code = (string)cells[0]!
            where IsShown(code)
            select new PageRow(
                [$"{code} {cells[1]}", .. cells[2..].Select(CellOf)],
                code.Length == "4.A".Length ? Zone.Total : ""
            );
        return new(["", .. columns.Select(column => column.Heading)], rows);
    }

    private IEnumerable<object?[]> Block(
        (KindOfLand Kind, KindSum Sum)[] land,
        int year,
        Func<LandCategory, bool> isWanted,
        bool withLeftOut
    )
    {
        InventoryYear all = tables.Inventory.In(year, land);
        foreach (
            ReportingLine line in Enum.GetValues<LandCategory>()
                .Where(isWanted)
                .SelectMany(category => InventoryTables.Lines(all, category))
        )
            yield return [line.Code, line.Title, .. CellsOf(line.Row)];
        // Organic soil stands in its own column.
        foreach (
            (LeftOut reason, double areaHa) in InventoryTables
                .LeftOutOf(land)
                .Where(part => withLeftOut && part.Reason != LeftOut.OrganicSoil)
        )
            yield return
            [
                "",
                Tr($"Left out: {InventoryTables.InWords(reason)}"),
                areaHa / 1000,
                "",
                .. Enumerable.Repeat(NotEstimated, Columns.Length - 2),
            ];
    }

    private object?[] CellsOf(InventoryRow row)
    {
        object organic = row.OrganicHa > 0 ? row.OrganicHa / 1000 : NotOccurring;
        if (row.AreaHa == 0)
            return [NotOccurring, organic, .. Enumerable.Repeat(NotOccurring, 7)];
        UncertainSum change = row.Change;
        object?[] yearly =
        [
            change.Value / 1000,
            change.U95 / 1000,
            change.Value / row.AreaHa,
            InventoryTables.Co2Of(change.Value),
            -InventoryTables.Co2Of(change.U95),
        ];
        return
        [
            row.AreaHa / 1000,
            organic,
            .. tables.Settings.HasChange ? yearly : yearly.Select(object? (_) => NotEstimated),
            row.Stock.Value / 1000,
            row.Stock.U95 / 1000,
        ];
    }
}
