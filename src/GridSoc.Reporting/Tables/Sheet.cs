using System.Globalization;
using System.Text;

namespace GridSoc.Reporting.Tables;

/// <summary>A table to write. A cell is a string or a double; NaN and null are empty.</summary>
internal sealed record Sheet(string[] Header, IEnumerable<object?[]> Rows)
{
    /// <summary>Users' text with anything that could steer a terminal replaced.</summary>
    public static string Printable(string text) =>
        string.Concat(
            text.Select(c => char.IsControl(c) || c is (>= '\u202A' and <= '\u202E') or '\uFFFE' or '\uFFFF' ? ' ' : c)
        );

    public void WriteCsv(string path)
    {
        using var file = new StreamWriter(path, false, new UTF8Encoding(false));
        WriteCsv(file);
    }

    public void WriteCsv(TextWriter writer)
    {
        foreach (object?[] row in Rows.Prepend(Header))
        {
            writer.Write(string.Join(',', row.Select(CsvCell)));
            writer.Write('\n');
        }
    }

    /// <summary>
    /// Aligned for a terminal: the first <paramref name="textColumns"/> to the left, and the rest to the right.
    /// </summary>
    public string ToText(int textColumns, string[]? units = null)
    {
        // Chinese characters take two columns.
        static int Width(string text) =>
            text.Sum(c => c is (>= '\u2E80' and <= '\uD7A3') or (>= '\uFF00' and <= '\uFF60') ? 2 : 1);
        string[][] lines =
        [
            Header,
            .. units is null ? (string[][])[] : [units],
            .. Rows.Select(row => row.Select(cell => Printable($"{cell}")).ToArray()),
        ];
        int[] widths = [.. Header.Select((_, i) => lines.Max(line => Width(line[i])))];
        return string.Concat(
            lines.Select(line =>
                string.Join(
                        "  ",
                        line.Select(
                            (cell, i) =>
                                i < textColumns
                                    ? cell + new string(' ', widths[i] - Width(cell))
                                    : new string(' ', widths[i] - Width(cell)) + cell
                        )
                    )
                    .TrimEnd() + "\n"
            )
        );
    }

    // A spreadsheet would run text that starts like a formula, so that gets the apostrophe with which spreadsheets mark
    // text.
    private static string CsvCell(object? cell)
    {
        if (cell is double number)
            return !double.IsFinite(number) ? "" : (number + 0).ToString("G10", CultureInfo.InvariantCulture);
        string text = Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";
        if (
            text is ['=' or '+' or '-' or '@' or '\t' or '\r', _, ..]
            && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
        )
            text = "'" + text;
        return text.Any(c => c is ',' or ';' or '"' or '\n' or '\r' or '\t')
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
