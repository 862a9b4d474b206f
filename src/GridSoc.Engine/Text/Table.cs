using GridSoc.Geo;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Text;

/// <summary>A row as a file holds it. <c>Line</c> counts from 1, as an editor or a spreadsheet shows it.</summary>
internal sealed record Row(int Line, string[] Cells)
{
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}

/// <summary>
/// The one reader for every CSV and Excel input. The header is the first row that names the required columns.
/// </summary>
internal sealed class Table
{
    private const int TitleRows = 50;

    private readonly NumberText numbers;
    private readonly Findings findings;
    private readonly Dictionary<string, int> columns = [];

    private Table(string path, Row header, IEnumerable<Row> rows, char separator, Findings findings)
    {
        (Path, this.findings) = (path, findings);
        Header = header.Cells[..(Array.FindLastIndex(header.Cells, cell => cell != "") + 1)];
        Rows =
        [
            .. rows.Where(row =>
                row.Cells.Any(cell => cell != "") && !row.Cells.SequenceEqual(header.Cells) && !IsComment(row)
            ),
        ];
        numbers = new NumberText(Rows.SelectMany(row => row.Cells), separator);
        if (Rows.Length == 0)
            throw new InputException($"{path} has a header but no rows. Add them below it.");
        if (Rows.FirstOrDefault(row => row.Cells.Skip(header.Cells.Length).Any(cell => cell != "")) is { } wide)
        {
            throw new InputException(
                $"{path}, row {wide.Line}: it has {wide.Cells.Length} cells, and the header {header.Cells.Length}. "
                    + $"Put quotes round any cell that holds a '{separator}', such as a decimal comma or a name."
            );
        }
    }

    public string Path { get; }
    public string[] Header { get; }
    public Row[] Rows { get; }

    public static Table Read(string path, Findings findings, params string[] required)
    {
        List<(char Separator, List<Row> Rows)> readings = TableSources.Read(path, findings);
        int Matches(Row row) =>
            row.Cells.Count(cell => cell != "") < 2
                ? -1
                : required.Count(name => row.Cells.Any(cell => Key(cell) == Key(name)));
        (char Separator, List<Row> Rows, int Header)[] found =
        [
            .. readings
                .Select(r =>
                    (
                        r.Separator,
                        r.Rows,
                        r.Rows.FindIndex(0, Math.Min(r.Rows.Count, TitleRows), row => Matches(row) == required.Length)
                    )
                )
                .Where(r => r.Item3 >= 0),
        ];
        if (found is [(TableSources.Sheet, _, _), _, ..])
            throw new InputException(
                $"{path} has several sheets with the columns {string.Join(", ", required)}. "
                    + $"Keep one, or save it as CSV."
            );
        if (found.Length > 0)
        {
            (char separator, List<Row> rows, int header) = found.MaxBy(r => r.Rows[r.Header].Cells.Length);
            TableSources.CheckQuotes(path, rows.Skip(header));
            return new Table(path, rows[header], rows.Skip(header + 1), separator, findings);
        }
        Row? best = readings
            .SelectMany(r => r.Rows.Take(TitleRows))
            .Where(row => row.Cells.Any(cell => cell != ""))
            .MaxBy(Matches);
        if (best is null)
            throw new InputException(
                $"{path} is empty. It needs a header with the columns {string.Join(", ", required)}."
            );
        if (Matches(best) < 0)
            throw new InputException(
                $"{path} has only one column: row {best.Line} reads {Shorten(string.Concat(best.Cells))}. "
                    + $"It needs at least two, parted by commas, semicolons or tabs, and among them "
                    + $"{string.Join(", ", required)}."
            );
        throw new InputException([
            .. required
                .Where(name => best.Cells.All(cell => Key(cell) != Key(name)))
                .Select(name =>
                    $"{path} has no column '{name}'.{Spelling.Suggest(name, best.Cells)} Row {best.Line} "
                    + $"reads: {Findings.Some(best.Cells.Select(Shorten), 12)}. "
                    + "Name the column so, and part cells with commas, semicolons or tabs."
                ),
        ]);
    }

    /// <summary>A column's index, whatever its case and spacing; −1 if there is none.</summary>
    public int Column(string name)
    {
        if (columns.TryGetValue(name, out int known))
            return known;
        int first = Array.FindIndex(Header, cell => Key(cell) == Key(name));
        return columns[name] =
            first == Array.FindLastIndex(Header, cell => Key(cell) == Key(name))
                ? first
                : throw new InputException($"{Path} has two columns named '{name}'. Rename or remove one.");
    }

    /// <summary>A cell's number; null if it is blank or NA, or, with a problem noted, anything else.</summary>
    public double? Number(Row row, int column, bool required = false)
    {
        bool percent = column >= 0 && Header[column].EndsWith("pct", StringComparison.OrdinalIgnoreCase);
        (double? value, string? problem) = numbers.Parse(percent ? row[column].TrimEnd('%', ' ') : row[column]);
        if (problem is not null || (required && value is null))
            Problem(
                row,
                column,
                problem ?? $"it is {(row[column] == "" ? "empty" : row[column])}. Fill it in, or remove the row."
            );
        return value;
    }

    /// <summary>
    /// The number in a column that need not exist. One outside <paramref name="possible"/> is a problem, and reads as
    /// null.
    /// </summary>
    public double? Number(Row row, string name, Interval possible, bool required = false)
    {
        int column = Column(name);
        if (column < 0 || Number(row, column, required) is not { } value)
            return null;
        if (possible.Contains(value))
            return value;
        Problem(row, column, $"{value} is not possible ({possible}). Check the unit, and leave a missing value empty.");
        return null;
    }

    /// <summary>A cell to pass on: a number with a decimal point, or else its text.</summary>
    public string Plain(Row row, int column) =>
        row[column].Contains(',', StringComparison.Ordinal) && numbers.Parse(row[column]).Value is { } value
            ? $"{value:R}"
            : row[column];

    /// <summary>
    /// Notes names in a column that differ only in case, width or a closing stop, and so may be one name mistyped.
    /// </summary>
    public void WarnOfLookalikes(int column)
    {
        IEnumerable<IGrouping<string, Row>> alike = Rows.DistinctBy(row => row[column])
            .GroupBy(row => row[column].Narrowed().ToUpperInvariant().TrimEnd('.', '。'));
        findings.Warnings.AddRange(
            alike
                .Where(rows => rows.Count() > 1 && rows.Key != "")
                .Take(5)
                .Select(rows =>
                    $"{Path}, column {Header[column]}: "
                    + $"{string.Join(" and ", rows.Take(3).Select(row => $"'{row[column]}' (row {row.Line})"))} "
                    + $"are counted apart. If they are one, spell them alike."
                )
        );
    }

    public void Problem(Row row, int column, string message) =>
        findings.Problems.Add($"{Path}, row {row.Line}, column {Header[column]}: {message}");

    private static bool IsComment(Row row) => row[0].StartsWith('#') && row.Cells.Skip(1).All(cell => cell == "");

    private static string Shorten(string cell) => cell.Length > 40 ? cell[..40] + "…" : cell;

    private static string Key(string name) =>
        string.Concat(name.Narrowed().ToUpperInvariant().Where(char.IsLetterOrDigit));
}
