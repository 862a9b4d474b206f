using System.Text.RegularExpressions;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace GridSoc.Reporting.Tables;

/// <summary>
/// An Excel workbook of plain tables. ClosedXML, which reads users' workbooks, would take half a second to start.
/// </summary>
internal sealed partial class Workbook
{
    private const int LongestText = 32_000;

    private readonly List<Tab> tabs = [];

    /// <summary>It heads every printed page.</summary>
    public string? Title { get; init; }

    /// <summary>The columns after the frozen ones hold numbers.</summary>
    public void Add(string name, Sheet table, int frozenColumns)
    {
        Style StyleOf(Column column, int index)
        {
            string format = column.Decimals == 0 ? "#,##0" : "0." + new string('0', column.Decimals);
            return index < frozenColumns ? new() : new() { Format = NumberFormat.Custom(format) };
        }
        tabs.Add(new(name, table, [.. table.Columns.Select(StyleOf)], frozenColumns));
    }

    public void AddNotes(IEnumerable<string> notes)
    {
        var wrapped = new Style { Format = NumberFormat.Custom("@"), Alignment = { WrapText = true } };
        tabs.Add(new(Tr("Notes"), new([Tr("Notes")], notes.Select(note => (object?[])[note])), [wrapped], null));
    }

    public void Save(string path)
    {
        // In memory, the library's steps never have to wait.
        using var zip = new MemoryStream();
        PrintedSheet[] sheets = WriteAsync(zip).GetAwaiter().GetResult();
        File.WriteAllBytes(path, PageSetup.Apply(zip.ToArray(), sheets, Title));
    }

    private static async Task<PrintedSheet> WriteAsync(Spreadsheet book, Tab tab)
    {
        const double LineHeight = 15;
        object?[][] rows = [.. tab.Table.Rows];
        WorksheetOptions layout = LayoutOf(tab, rows);
        double[] widths = [.. tab.Table.Columns.Select((_, column) => layout.Column(column + 1).Width!.Value)];
        await book.StartWorksheetAsync(tab.Name, layout).ConfigureAwait(false);
        // A heading, and a word such as NO, stand over and among the numbers of their own column.
        bool[] hasNumbers = [.. widths.Select((_, column) => rows.Any(row => row[column] is double))];
        Style Aligned(Style style, int column) =>
            hasNumbers[column]
                ? style with
                {
                    Alignment = style.Alignment with { Horizontal = HorizontalAlignment.Right, Indent = 1 },
                }
                : style;
        var heading = new Style
        {
            Font = { Bold = true },
            Alignment = { WrapText = true, Vertical = VerticalAlignment.Top },
            Fill = { Color = System.Drawing.Color.FromArgb(0xE8, 0xEF, 0xEA) },
        };
        StyledCell[] headings =
        [
            .. tab.Table.Header.Select((name, column) => CellOf(name, book.AddStyle(Aligned(heading, column)))),
        ];
        double lines = tab
            .Table.Header.Zip(widths, (name, width) => Math.Ceiling(Sheet.Width(name) / (0.7 * width)))
            .Max();
        await book.AddRowAsync(headings, new RowOptions { Height = LineHeight * Math.Clamp(lines, 1, 5) })
            .ConfigureAwait(false);
        StyleId[] styles = [.. tab.Styles.Select(Aligned).Select(book.AddStyle)];
        var cells = new StyledCell[styles.Length];
        foreach (object?[] row in rows)
        {
            for (int column = 0; column < cells.Length; column++)
                cells[column] = CellOf(row[column], styles[column]);
            await book.AddRowAsync(cells).ConfigureAwait(false);
        }
        return new(tab.Name, widths.Sum(), tab.FrozenColumns ?? 1);
    }

    private static WorksheetOptions LayoutOf(Tab tab, object?[][] rows)
    {
        string[] header = tab.Table.Header;
        var layout = new WorksheetOptions { FrozenRows = 1, FrozenColumns = tab.FrozenColumns };
        if (tab.FrozenColumns is not null)
            layout.AutoFilter = new($"A1:{SpreadsheetUtility.GetColumnName(header.Length)}{rows.Length + 1}");
        for (int column = 0; column < header.Length; column++)
        {
            // A heading may take three lines, but no word of it is broken.
            int width =
                Math.Max(
                    Sheet.Width(header[column]) / 3,
                    header[column].Split(' ').Max(word => Math.Min(Sheet.Width(word), 14))
                ) + 3;
            foreach (object?[] row in rows)
            {
                if (row[column] is string text)
                    width = Math.Max(width, Sheet.Width(text) + 2);
                else if (row[column] is double number && Math.Abs(number) is > 0 and < double.MaxValue)
                    width = Math.Max(
                        width,
                        (int)(Math.Max(0, Math.Log10(Math.Abs(number))) * 4 / 3)
                            + tab.Table.Columns[column].Decimals
                            + 5
                    );
            }
            layout.Column(column + 1).Width = Math.Min(width, 120);
        }
        return layout;
    }

    private static StyledCell CellOf(object? value, StyleId style) =>
        value switch
        {
            double number when double.IsFinite(number) => new(number, style),
            string { Length: > 0 } text => new(AsText(text), style),
            _ => new((string?)null, style),
        };

    /// <summary>Excel reads _x0041_ as a letter's code, unless its first underscore is itself written so.</summary>
    private static string AsText(string text) =>
        StartOfCode().Replace(Sheet.Printable(text[..Math.Min(text.Length, LongestText)]), "_x005F_");

    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex StartOfCode();

    private async Task<PrintedSheet[]> WriteAsync(Stream zip)
    {
        var options = new SpreadCheetahOptions { PreserveStringWhitespace = true, WriteCellReferenceAttributes = true };
        using Spreadsheet book = await Spreadsheet.CreateNewAsync(zip, options).ConfigureAwait(false);
        List<PrintedSheet> sheets = [];
        foreach (Tab tab in tabs)
            sheets.Add(await WriteAsync(book, tab).ConfigureAwait(false));
        await book.FinishAsync().ConfigureAwait(false);
        return [.. sheets];
    }

    /// <summary>One without <c>FrozenColumns</c> is prose, and has no filter.</summary>
    private sealed record Tab(string Name, Sheet Table, Style[] Styles, int? FrozenColumns);
}
