using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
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
    private readonly NumberText numbers;
    private readonly Row? units;
    private readonly Findings findings;

    /// <summary>Every name that was asked for, and its column or −1.</summary>
    private readonly Dictionary<string, int> columns = [];
    private readonly HashSet<int> used = [],
        unitChecked = [];

    /// <summary><paramref name="above"/> is the row before the header, which may hold the units.</summary>
    public Table(string path, Row? above, Row header, IEnumerable<Row> rows, char separator, Findings findings)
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
        else if (above is not null && above.Cells.Length > 1 && IsUnits(above))
        {
            units = above;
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
        (char separator, List<Row> rows, int header) = TableHeader.Find(
            file.Path,
            TableSources.Read(file, findings),
            required
        );
        TableSources.CheckQuotes(file.Path, rows.Skip(header));
        return new(
            file.Path,
            rows.ElementAtOrDefault(header - 1),
            rows[header],
            rows.Skip(header + 1),
            separator,
            findings
        );
    }

    /// <summary>
    /// A column's index, whatever its case and spacing; −1 if there is none. Of alternatives, as in "a|b", the first that is
    /// there counts. A column that was asked for counts as used.
    /// </summary>
    public int Column(string names)
    {
        if (columns.TryGetValue(names, out int known))
            return known;
        int IndexOf(string name)
        {
            int first = Array.FindIndex(Header, cell => TableHeader.IsNamed(cell, name));
            bool isOnlyOne = first == Array.FindLastIndex(Header, cell => TableHeader.IsNamed(cell, name));
            return isOnlyOne ? first : throw new InputException(Messages.ColumnTwice(Path, name));
        }
        int column = names.Split('|').Select(IndexOf).FirstOrDefault(index => index >= 0, -1);
        columns[names] = column;
        used.Add(column);
        return column;
    }

    /// <summary>The headings of the columns that hold anything, and that nothing has asked for.</summary>
    public IEnumerable<string> UnusedColumns() =>
        Header.Where((_, i) => !used.Contains(i) && Rows.Any(row => row[i] != ""));

    /// <summary>
    /// Reports every column that was not asked for, but for those that only label a row, and any row of totals. Call it
    /// when the table has been read. A column of places is such a label only if <paramref name="rowsArePlaces"/>.
    /// </summary>
    public void WarnOfUnusedColumns(bool rowsArePlaces = true)
    {
        WarnOfTotals();
        string[] places = [.. UnusedColumns().Where(name => PlaceName().IsMatch(name))];
        if (!rowsArePlaces && places.Length > 0)
            findings.Add(Messages.PlacesUnused(Path, Messages.Some(places)));
        string[] lacking = [.. columns.Where(asked => asked.Value < 0).Select(asked => asked.Key.Split('|')[0])];
        List<string> others = [];
        foreach (string name in UnusedColumns().Except(places).Where(name => !Identifier().IsMatch(name)))
        {
            if (name.Length > 2 && Spelling.Suggest(name, lacking, within: 0.35) is { } hint)
                findings.Add(Messages.ColumnUnused(Path, name, hint));
            else
                others.Add(TableHeader.Shorten(name));
        }
        if (others.Count > 0)
            findings.Add(Messages.ColumnsUnused(Path, Messages.Some(others, 20)));
    }

    /// <summary>A spreadsheet's last rows may sum up the others, and would be read as one of them.</summary>
    public void WarnOfTotals()
    {
        foreach (Row row in Rows.TakeLast(3))
            if (Array.Find(row.Cells, Total().IsMatch) is { } name)
                findings.Add(Messages.RowMayBeTotal(name).At(Place(row)));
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
    /// null. Any unit that the table states for it must be the one that its name promises.
    /// </summary>
    public double? Number(Row row, string name, Interval possible, bool required = false)
    {
        int column = Column(name);
        if (column >= 0 && !unitChecked.Contains(column))
        {
            string? unit = ColumnUnits.Of(name.Split('|')[0]);
            CheckUnit(column, unit ?? "", isWater: unit is "mm" or "mm/month");
        }
        if (column < 0 || Number(row, column, required) is not { } value)
            return null;
        if (possible.Contains(value))
            return value;
        Report(row, column, Messages.CellImpossible(value, possible.ToString()));
        return null;
    }

    /// <summary>A cell's number; null, with no problem noted, if it holds anything else.</summary>
    public double? NumberIfAny(Row row, int column) => numbers.Parse(row[column]).Value;

    /// <summary>A cell to pass on: a number with a decimal point, or else its text.</summary>
    public string Plain(Row row, int column) =>
        row[column].Contains(',', StringComparison.Ordinal) && NumberIfAny(row, column) is { } value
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

    /// <summary>Notes if the table's row of units, or a heading, gives a column another unit than it is read in.</summary>
    public void CheckUnit(int column, string readIn, bool isWater = false)
    {
        if (column < 0 || !unitChecked.Add(column))
            return;
        bool isInRow = units?[column] is { Length: > 0 };
        string stated = isInRow
            ? units![column].Trim('(', ')', '[', ']', '（', '）')
            : ColumnUnits.InHeading(Header[column]);
        if (ColumnUnits.Compare(stated, readIn, isWater) is not { } problem)
            return;
        if (isInRow)
            Report(units!, column, problem);
        // A heading often outlives a conversion of its column.
        else
            findings.Add((problem with { Severity = Severity.Alarm }).At(new(Path) { Column = Header[column] }));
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
        bool isDashes = row.Cells.All(cell => cell is "" or "-");
        return isDashes
            || (row.Cells.All(ColumnUnits.IsUnit) && Enumerable.Range(0, row.Cells.Length).Any(IsAboveNumbers));
    }

    [GeneratedRegex(
        @"^\W*(|(site|station|plot|sample|profile|point)s?([ _.]?(id|no|code|name))?|f?id|no|code|name|lat(itude)?|lon(g|gitude)?|source|ref(erence)?|notes?|remarks?|comments?|编号|名称|站点|站名|站号|经度|纬度|备注)\W*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Identifier();

    [GeneratedRegex(@"^\W*(country|province|region|state|city|county|省份)\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex PlaceName();

    [GeneratedRegex("^((grand )?totals?|sum|mean|average|合计|总计|平均值?):?$", RegexOptions.IgnoreCase)]
    private static partial Regex Total();

    private static bool IsComment(Row row) => row[0].StartsWith('#') && row.Cells.Skip(1).All(cell => cell == "");
}
