using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using GridSoc.Diagnostics;
using GridSoc.Geo;
using nietras.SeparatedValues;

namespace GridSoc.Engine.Text;

/// <summary>
/// The ways in which a file can be read as rows: one for each sheet, or for each separator that it holds.
/// </summary>
internal static class TableSources
{
    /// <summary>Stands for the separator of a workbook, which has none.</summary>
    public const char Sheet = '\0';

    /// <summary>Marks a cell whose quotes do not pair, which matters only in the reading that is chosen.</summary>
    private const string Unpaired = "\0";

    public static List<(char Separator, List<Row> Rows)> Read(TableFile file, Findings findings)
    {
        string path = file.Path;
        byte[] bytes = TextFile.ReadBytes(path, Limits.TableBytes);
        if (bytes is [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw new InputException(Messages.OldWorkbook(path));
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..])
            return Sheets(path, bytes);
        string text = TextFile.Decode(path, bytes, findings, file.Encoding);
        return
        [
            .. ",;\t|"
                .Where(c => c == ',' || text.Contains(c, StringComparison.Ordinal))
                .Select(c => (c, Split(path, text, c))),
        ];
    }

    public static void CheckQuotes(string path, IEnumerable<Row> rows)
    {
        if (rows.FirstOrDefault(row => row.Cells.Contains(Unpaired)) is { } broken)
            throw StrayQuote(path, broken.Line);
    }

    private static InputException StrayQuote(string path, int? row) =>
        new(Messages.QuoteNotClosed().At(new(path) { Row = row }));

    private static List<Row> Split(string path, string text, char separator)
    {
        List<Row> rows = [];
        try
        {
            using SepReader reader = Sep.New(separator)
                .Reader(o => o with { HasHeader = false, DisableColCountCheck = true })
                .FromText(text);
            foreach (SepReader.Row row in reader)
            {
                string[] cells = new string[row.ColCount];
                for (int i = 0; i < cells.Length; i++)
                    cells[i] = Unquote(row[i].ToString().Trim(), separator);
                // Without a header, Sep gives the first row the second one's number.
                rows.Add(new(rows.Count == 0 ? 1 : row.LineNumberFrom, cells));
            }
        }
        catch (NotSupportedException)
        {
            throw StrayQuote(path, null);
        }
        return rows;
    }

    private static string Unquote(string cell, char separator) =>
        cell switch
        {
            ['"', .. string inner, '"'] => Clean(inner.Replace("\"\"", "\"", StringComparison.Ordinal)),
            ['=', '"', .. string inner, '"'] => Clean(inner),
            _ => cell.Contains('\n', StringComparison.Ordinal) || cell.Contains(separator, StringComparison.Ordinal)
                ? Unpaired
                : Clean(cell),
        };

    private static string Clean(string cell) =>
        cell.Replace('\u00A0', ' ').Replace("\u200B", "", StringComparison.Ordinal).Trim();

    private static List<(char, List<Row>)> Sheets(string path, byte[] bytes)
    {
        try
        {
            using (var zip = new ZipArchive(new MemoryStream(bytes)))
            {
                if (zip.Entries.Sum(entry => entry.Length) > 4L * Limits.TableBytes)
                    throw new InputException(Messages.WorkbookTooLarge(path, Limits.TableBytes >> 18));
            }
            using var workbook = new XLWorkbook(new MemoryStream(bytes));
            return
            [
                .. workbook.Worksheets.Select(sheet =>
                    (
                        Sheet,
                        sheet
                            .RowsUsed()
                            .Select(row => new Row(
                                row.RowNumber(),
                                [.. row.Cells(1, row.LastCellUsed()?.Address.ColumnNumber ?? 1).Select(Text)]
                            ))
                            .ToList()
                    )
                ),
            ];
        }
        catch (Exception e) when (e is not (InputException or OutOfMemoryException))
        {
            throw new InputException(Messages.WorkbookUnreadable(path, e.Message.TrimEnd('.')));
        }
    }

    // A cell that shows 23% holds 0.23; it is passed on as it shows.
    private static string Text(IXLCell cell)
    {
        // Cells that are merged down a column all have the first one's value.
        if (cell.IsEmpty() && cell.IsMerged() && cell.MergedRange().ColumnCount() == 1)
            cell = cell.MergedRange().FirstCell();
        XLCellValue value = cell.HasFormula && !cell.CachedValue.IsBlank ? cell.CachedValue : cell.Value;
        if (!value.IsNumber)
            return Clean(value.ToString(CultureInfo.InvariantCulture).Composed());
        // A % that is quoted or follows a backslash is only a sign, and does not multiply.
        string format = Regex.Replace(cell.Style.NumberFormat.Format, @"\\.|""[^""]*""|[_*].|\[[^\]]*\]", "");
        bool percent =
            cell.Style.NumberFormat.NumberFormatId is 9 or 10 || format.Contains('%', StringComparison.Ordinal);
        return percent
            ? FormattableString.Invariant($"{value.GetNumber() * 100:G15}%")
            : value.GetNumber().ToString("R", CultureInfo.InvariantCulture);
    }
}
