using GridSoc.Diagnostics;
using GridSoc.Geo;

namespace GridSoc.Engine.Text;

/// <summary>Finds a table's header among the ways in which its file can be read.</summary>
internal static class TableHeader
{
    private const int TitleRows = 50;

    /// <summary>The first row that names the required columns, as an index into the rows of the reading that has it.</summary>
    public static (char Separator, List<Row> Rows, int Header) Find(
        string path,
        List<(char Separator, List<Row> Rows)> readings,
        string[] required
    )
    {
        int HeaderIn(List<Row> rows) =>
            rows.FindIndex(0, Math.Min(rows.Count, TitleRows), row => Matches(row, required) == required.Length);
        (char Separator, List<Row> Rows, int Header)[] found =
        [
            .. readings
                .Select(reading => (reading.Separator, reading.Rows, Header: HeaderIn(reading.Rows)))
                .Where(reading => reading.Header >= 0),
        ];
        if (found is [(TableSources.Sheet, _, _), _, ..])
            throw new InputException(Messages.SeveralSheets(path, string.Join(", ", required)));
        return found.Length > 0
            ? found.MaxBy(reading => reading.Rows[reading.Header].Cells.Length)
            : throw WhyNone(path, readings.SelectMany(reading => reading.Rows.Take(TitleRows)), required);
    }

    /// <summary>Whether a cell has one of the names in "a|b", whatever its case and spacing.</summary>
    public static bool IsNamed(string cell, string names) => names.Split('|').Any(name => Key(cell) == Key(name));

    public static string Shorten(string cell) => cell.Length > 40 ? cell[..40] + "…" : cell;

    private static InputException WhyNone(string path, IEnumerable<Row> rows, string[] required)
    {
        // Under a title or above a row of units, the header is the row with most names.
        static int Words(Row row) => row.Cells.Count(cell => cell.Any(char.IsLetter) && !ColumnUnits.IsUnit(cell));
        Row? best = rows.Where(row => row.Cells.Any(cell => cell != ""))
            .MaxBy(row => (Matches(row, required), Words(row)));
        string names = string.Join(", ", required.Select(FirstName));
        if (best is null)
            return new(Messages.TableIsEmpty(path, names));
        if (Matches(best, required) < 0)
            return new(Messages.TableHasOneColumn(path, best.Line, Shorten(string.Concat(best.Cells)), names));
        Diagnostic present = Messages.Some(best.Cells.Select(Shorten), 12);
        return new([
            .. required
                .Where(column => !Has(best, column))
                .Select(FirstName)
                .Select(name =>
                    Messages.ColumnMissing(path, name, Spelling.Suggest(name, best.Cells), best.Line, present)
                ),
        ]);
    }

    private static string FirstName(string names) => names.Split('|')[0];

    private static bool Has(Row row, string names) => row.Cells.Any(cell => IsNamed(cell, names));

    private static int Matches(Row row, string[] required) =>
        row.Cells.Count(cell => cell != "") < 2 ? -1 : required.Count(names => Has(row, names));

    private static string Key(string name) =>
        string.Concat(name.Narrowed().ToUpperInvariant().Where(char.IsLetterOrDigit));
}
