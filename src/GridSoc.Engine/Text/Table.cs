using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Geo;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Text;

/// <summary>A row as a file holds it. <c>Line</c> counts from 1, as an editor or a spreadsheet shows it.</summary>
internal sealed record Row(int Line, string[] Cells)
{
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}

/// <summary>A table's file. <c>Encoding</c> is for one that is neither UTF-8 nor marked.</summary>
internal sealed record TableFile(string Path, string? Encoding = null);

/// <summary>The one reader for every CSV and Excel input. The header is the first row that names the required columns.
/// </summary>
internal sealed partial class Table
{
    private const int TitleRows = 50;

    private readonly NumberText numbers;
    private readonly Row? units;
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
        if (Rows.Length > 1 && IsUnits(Rows[0]))
        {
            units = Rows[0];
            Rows = Rows[1..];
        }
        if (Rows.Length == 0)
            throw new InputException(Messages.TableHasNoRows(path));
        if (Rows.FirstOrDefault(row => row.Cells.Skip(header.Cells.Length).Any(cell => cell != "")) is { } wide)
        {
            throw new InputException(
                Messages.RowTooWide(wide.Cells.Length, header.Cells.Length, separator).At(Place(wide))
            );
        }
    }

    public string Path { get; }
    public string[] Header { get; }
    public Row[] Rows { get; }

    /// <summary>A required column may have alternatives, as in "a|b".</summary>
    public static Table Read(TableFile file, Findings findings, params string[] required)
    {
        string path = file.Path;
        List<(char Separator, List<Row> Rows)> readings = TableSources.Read(file, findings);
        static bool Has(Row row, string names) =>
            names.Split('|').Any(name => row.Cells.Any(cell => Key(cell) == Key(name)));
        int Matches(Row row) => row.Cells.Count(cell => cell != "") < 2 ? -1 : required.Count(names => Has(row, names));
        // Under a title or above a row of units, the header is the row with most names.
        static int Words(Row row) => row.Cells.Count(cell => cell.Any(char.IsLetter) && !UnitWords().IsMatch(cell));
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
            throw new InputException(Messages.SeveralSheets(path, string.Join(", ", required)));
        if (found.Length > 0)
        {
            (char separator, List<Row> rows, int header) = found.MaxBy(r => r.Rows[r.Header].Cells.Length);
            TableSources.CheckQuotes(path, rows.Skip(header));
            return new Table(path, rows[header], rows.Skip(header + 1), separator, findings);
        }
        Row? best = readings
            .SelectMany(r => r.Rows.Take(TitleRows))
            .Where(row => row.Cells.Any(cell => cell != ""))
            .MaxBy(row => (Matches(row), Words(row)));
        if (best is null)
            throw new InputException(Messages.TableIsEmpty(path, string.Join(", ", required)));
        if (Matches(best) < 0)
            throw new InputException(
                Messages.TableHasOneColumn(
                    path,
                    best.Line,
                    Shorten(string.Concat(best.Cells)),
                    string.Join(", ", required)
                )
            );
        throw new InputException([
            .. required
                .Where(names => !Has(best, names))
                .Select(names => names.Split('|')[0])
                .Select(name =>
                    Messages.ColumnMissing(
                        path,
                        name,
                        Spelling.Suggest(name, best.Cells),
                        best.Line,
                        Messages.Some(best.Cells.Select(Shorten), 12)
                    )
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
                : throw new InputException(Messages.ColumnTwice(Path, name));
    }

    /// <summary>A cell's number; null if it is blank or NA, or, with a problem noted, anything else.</summary>
    public double? Number(Row row, int column, bool required = false)
    {
        bool percent = column >= 0 && Header[column].EndsWith("pct", StringComparison.OrdinalIgnoreCase);
        (double? value, Diagnostic? problem) = numbers.Parse(percent ? row[column].TrimEnd('%', ' ') : row[column]);
        if (problem is not null)
            Report(row, column, problem);
        else if (required && value is null)
            Report(row, column, Messages.CellIsEmpty());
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
        Report(row, column, Messages.CellImpossible(value, possible.ToString()));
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
        foreach (IGrouping<string, Row> rows in alike.Where(rows => rows.Count() > 1 && rows.Key != "").Take(5))
        {
            (Row first, Row second) = (rows.First(), rows.ElementAt(1));
            findings.Add(
                Messages
                    .NamesLookAlike(first[column], first.Line, second[column], second.Line)
                    .At(new(Path) { Column = Header[column] })
            );
        }
    }

    /// <summary>Notes a problem if the table's row of units gives a column another unit than it is read in.</summary>
    public void CheckUnit(int column, LayerKind kind, Unit used)
    {
        if (
            units?[column].Trim('(', ')', '[', ']', '（', '）') is not { Length: > 0 } stated
            || kind.FindUnit(stated) is not { } unit
        )
            return;
        if ((unit.Scale, unit.Offset) != (used.Scale, used.Offset))
            Report(units, column, Messages.TableUnitDiffers(stated, used.Name));
    }

    public Place Place(Row row) => new(Path) { Row = row.Line };

    public void Report(Row row, int column, Diagnostic diagnostic) =>
        findings.Add(diagnostic.At(Place(row) with { Column = Header[column] }));

    /// <summary>Whether every cell is empty or a unit, and some of them stand above numbers.</summary>
    private bool IsUnits(Row row)
    {
        bool IsAboveNumbers(int column) =>
            row[column].Any(c => char.IsLetter(c) || c is '%' or '℃')
            && Rows.Skip(1).Take(20).Any(below => numbers.Parse(below[column]).Value is not null);
        return row.Cells.All(cell => UnitWords().IsMatch(cell))
            && Enumerable.Range(0, row.Cells.Length).Any(IsAboveNumbers);
    }

    [GeneratedRegex(
        @"^(?:[-–—\s()\[\]（）/·.*^°%‰℃#]|(?<!\p{L})(?:units?|单位|deg(?:rees?)?(?:_?[cnse])?|celsius|[ckmgtdanesw]|mm|cm|dm|km|kg|dg|cg|mg|ha|hm|mu|亩|yr|years?|days?|ph|pct|percent|fraction|tc|unitless|none|text)(?!\p{L})(?:\^?-?[123]|⁻?[¹²³])?)*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex UnitWords();

    private static bool IsComment(Row row) => row[0].StartsWith('#') && row.Cells.Skip(1).All(cell => cell == "");

    private static string Shorten(string cell) => cell.Length > 40 ? cell[..40] + "…" : cell;

    private static string Key(string name) =>
        string.Concat(name.Narrowed().ToUpperInvariant().Where(char.IsLetterOrDigit));
}
