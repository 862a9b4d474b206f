using System.Globalization;
using System.Text;
using nietras.SeparatedValues;
using Wcwidth;

namespace GridSoc.Reporting.Tables;

/// <summary>A column's name, and the decimals that a workbook shows of its numbers.</summary>
internal sealed record Column(string Name, int Decimals = 0)
{
    public static implicit operator Column(string name) => new(name);
}

/// <summary>A table to write. A cell is a string or a double; NaN and null are empty.</summary>
internal sealed record Sheet(Column[] Columns, IEnumerable<object?[]> Rows)
{
    public string[] Header => [.. Columns.Select(column => column.Name)];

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

    public void WriteCsv(TextWriter output)
    {
        output.NewLine = "\n";
        using SepWriter writer = Sep.New(',')
            .Writer(options => options with { WriteHeader = false })
            .To(output, leaveOpen: true);
        foreach (object?[] cells in Rows.Prepend(Header))
        {
            using SepWriter.Row row = writer.NewRow();
            for (int i = 0; i < cells.Length; i++)
            {
                // Adding 0 turns −0 into 0.
                if (cells[i] is not double number)
                    row[i].Set(Protected($"{cells[i]}"));
                else if (double.IsFinite(number))
                    row[i].Set(CultureInfo.InvariantCulture, $"{number + 0:G10}");
                else
                    row[i].Set("");
            }
        }
    }

    /// <summary>
    /// Aligned for a terminal: the first <paramref name="textColumns"/> to the left, and the rest to the right.
    /// </summary>
    public string ToText(int textColumns, string[]? units = null)
    {
        List<string[]> lines = [Header];
        if (units is not null)
            lines.Add(units);
        lines.AddRange(Rows.Select(row => row.Select(cell => Printable($"{cell}")).ToArray()));
        int[] widths = [.. Columns.Select((_, column) => lines.Max(line => Width(line[column])))];
        string Padded(string cell, int column)
        {
            string padding = new(' ', widths[column] - Width(cell));
            return column < textColumns ? cell + padding : padding + cell;
        }
        return string.Concat(lines.Select(line => string.Join("  ", line.Select(Padded)).TrimEnd() + "\n"));
    }

    /// <summary>In a terminal's columns. Latin text needs no look-up, so most runs never load the tables.</summary>
    public static int Width(string text) =>
        text.All(c => c is < '\u0300' or '−' or '–') ? text.Length : WideWidth(text);

    private static int WideWidth(string text) =>
        text.EnumerateRunes().Sum(letter => Math.Max(0, UnicodeCalculator.GetWidth(letter)));

    /// <summary>
    /// Text that stays one cell of text in any spreadsheet. What starts like a formula gets the apostrophe with which
    /// spreadsheets mark text. Sep's own escaping would leave a semicolon or a tab unquoted, and Excel splits at those
    /// in many locales.
    /// </summary>
    private static string Protected(string text)
    {
        bool likeFormula = text is ['=' or '+' or '-' or '@' or '\t' or '\r', _, ..];
        if (likeFormula && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
            text = "'" + text;
        return text.Any(c => c is ',' or ';' or '"' or '\n' or '\r' or '\t')
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
