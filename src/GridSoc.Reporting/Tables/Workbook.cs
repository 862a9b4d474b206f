using ClosedXML.Excel;

namespace GridSoc.Reporting.Tables;

/// <summary>An Excel workbook of plain tables.</summary>
internal sealed class Workbook : IDisposable
{
    private const int LongestText = 32_000;

    private readonly XLWorkbook book = new();

    /// <summary>The columns after the frozen ones hold numbers.</summary>
    public void Add(string name, Sheet table, int frozenColumns)
    {
        IXLWorksheet sheet = book.AddWorksheet(name);
        for (int column = frozenColumns; column < table.Columns.Length; column++)
        {
            int decimals = table.Columns[column].Decimals;
            sheet.Column(column + 1).Style.NumberFormat.Format =
                decimals == 0 ? "#,##0" : "0." + new string('0', decimals);
        }
        Fill(sheet, table);
        sheet.SheetView.Freeze(1, frozenColumns);
        sheet.RangeUsed()!.SetAutoFilter();
    }

    public void AddNotes(IEnumerable<string> notes)
    {
        IXLWorksheet sheet = book.AddWorksheet(Tr("Notes"));
        IXLStyle style = sheet.Column(1).Style;
        style.NumberFormat.Format = "@";
        style.Alignment.WrapText = true;
        Fill(sheet, new([Tr("Notes")], notes.Select(note => (object?[])[note])));
        sheet.SheetView.FreezeRows(1);
    }

    public void Save(string path)
    {
        using FileStream file = File.Create(path);
        book.SaveAs(file);
    }

    public void Dispose() => book.Dispose();

    private static void Fill(IXLWorksheet sheet, Sheet table)
    {
        int[] widths = [.. table.Header.Select(title => Math.Clamp(Sheet.Width(title) + 4, 10, 30))];
        foreach ((int row, object?[] cells) in table.Rows.Prepend(table.Header).Index())
        {
            foreach ((int column, object? cell) in cells.Index())
            {
                if (cell is double number && double.IsFinite(number))
                    sheet.Cell(row + 1, column + 1).Value = number;
                if (cell is not string text)
                    continue;
                // A value is never a formula here, but the library takes a first apostrophe for Excel's mark of text.
                string mark = text.StartsWith('\'') ? "'" : "";
                sheet.Cell(row + 1, column + 1).Value =
                    mark + Sheet.Printable(text[..Math.Min(text.Length, LongestText)]);
                widths[column] = Math.Clamp(Sheet.Width(text) + 3, widths[column], 120);
            }
        }
        foreach ((int column, int width) in widths.Index())
            sheet.Column(column + 1).Width = width;
        IXLStyle header = sheet.Range(1, 1, 1, widths.Length).Style;
        header.Font.Bold = true;
        header.Fill.BackgroundColor = XLColor.FromHtml("#E8EFEA");
    }
}
