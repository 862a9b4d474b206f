using ClosedXML.Excel;
using GridSoc.Engine;
using GridSoc.Engine.Planning;
using GridSoc.Reporting.Page;
using GridSoc.Science.Saturation;

namespace GridSoc.Reporting.Tables;

/// <summary>regions.xlsx: the paper's two tables, the full one, and the notes that a reader needs.</summary>
internal static class Workbook
{
    public static void Write(string path, Headline headline)
    {
        RunResult result = headline.Result;
        Zone[] zones =
        [
            .. result.Manifest.Zones.Reverse().GroupBy(zone => zone.Level).SelectMany(level => level.Reverse()),
        ];
        Stock[] stocks = Enum.GetValues<Stock>();
        (Scale area, Scale carbon) = (headline.Area, headline.Carbon);
        using var book = new XLWorkbook();
        Add(
            book,
            "Areas",
            2,
            _ => "0." + new string('0', area.Decimals),
            new(
                [
                    "Level",
                    "Name",
                    .. result.Settings.Lands.Select(land => $"{Names.Capital(Names.Of(land))} ({area.Unit})"),
                    $"Missing ({area.Unit})",
                ],
                zones.Select(zone =>
                    (object?[])
                        [
                            zone.Level,
                            zone.Name,
                            .. result.Settings.Lands.Select(land =>
                                (object)(headline.Row(zone, land).AreaHa / area.Size)
                            ),
                            headline.Row(zone).MissingAreaHa / area.Size,
                        ]
                )
            )
        );
        string[] Titles(string unit) =>
            [.. stocks.SelectMany(stock => (string[])[$"{stock} ({unit})", $"{stock} SD ({unit})"])];
        Add(
            book,
            "Stocks",
            3,
            title =>
                title.Contains("/ha", StringComparison.Ordinal) ? "0.0" : "0." + new string('0', carbon.Decimals + 1),
            new(
                ["Level", "Name", "Land", .. Titles(Scale.Density.Unit), .. Titles(carbon.Unit)],
                zones
                    .SelectMany(zone => headline.Lands.Select(land => headline.Row(zone, land)))
                    .Select(row =>
                        (object?[])
                            [
                                row.Level,
                                row.Name,
                                Names.Of(row.Land),
                                .. stocks.SelectMany(s => (object[])[row[s].TonnesPerHa.Value, row[s].TonnesPerHa.Sd]),
                                .. stocks.SelectMany(s =>
                                    (object[])[row[s].Tonnes.Value / carbon.Size, row[s].Tonnes.Sd / carbon.Size]
                                ),
                            ]
                    )
            )
        );
        static string ByEnding(string title) => title.Contains("_t_ha", StringComparison.Ordinal) ? "0.00" : "#,##0";
        Add(book, "All columns", 3, ByEnding, RegionColumns.Sheet(result));
        if (result.Settings.Scenarios.Length > 0)
            Add(book, "Scenarios", 5, ByEnding, ScenarioSheet.Of(result, zone => zone.Level == Zone.Total));
        Add(
            book,
            "Notes",
            0,
            _ => "@",
            new(
                ["Notes"],
                ((string[])[Prose.Methods(headline), .. Prose.References(result.Settings), .. result.Warnings]).Select(
                    text => (object?[])[text]
                )
            )
        );
        book.Worksheet("Notes").Column(1).Style.Alignment.WrapText = true;
        using FileStream file = File.Create(path);
        book.SaveAs(file);
    }

    private static void Add(XLWorkbook book, string name, int frozenColumns, Func<string, string> format, Sheet table)
    {
        IXLWorksheet sheet = book.AddWorksheet(name);
        int[] widths = [.. table.Header.Select(title => Math.Clamp(title.Length + 4, 10, 30))];
        for (int c = frozenColumns; c < widths.Length; c++)
            sheet.Column(c + 1).Style.NumberFormat.Format = format(table.Header[c]);
        foreach ((int r, object?[] row) in table.Rows.Prepend(table.Header).Index())
        {
            foreach ((int c, object? cell) in row.Index())
            {
                if (cell is double number && double.IsFinite(number))
                    sheet.Cell(r + 1, c + 1).Value = number;
                if (cell is not string text)
                    continue;
                // A value is never a formula here, but the library takes a first apostrophe for Excel's mark of text.
                sheet.Cell(r + 1, c + 1).Value =
                    (text.StartsWith('\'') ? "'" : "") + Sheet.Printable(text[..Math.Min(text.Length, 32_000)]);
                widths[c] = Math.Clamp(text.Length + 3, widths[c], 120);
            }
        }
        foreach ((int c, int width) in widths.Index())
            sheet.Column(c + 1).Width = width;
        IXLStyle header = sheet.Range(1, 1, 1, widths.Length).Style;
        (header.Font.Bold, header.Fill.BackgroundColor) = (true, XLColor.FromHtml("#E8EFEA"));
        sheet.SheetView.Freeze(1, frozenColumns);
        if (frozenColumns > 0)
            sheet.RangeUsed()!.SetAutoFilter();
    }
}
