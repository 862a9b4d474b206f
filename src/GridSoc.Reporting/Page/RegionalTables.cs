using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Reporting.Tables;
using GridSoc.Science;

namespace GridSoc.Reporting.Page;

/// <summary>A column of numbers in the regional tables.</summary>
/// <param name="Title">In the current language.</param>
/// <param name="Unit">Of the values as they are given.</param>
/// <param name="Name">The column of a CSV table that it shows, if any.</param>
internal sealed record RegionalColumn(string Title, string Unit, string Name = "")
{
    /// <summary>If null, each level takes the multiple of the unit that suits its rows.</summary>
    public Scale? Scale { get; init; }

    /// <summary>Whether a rise has a plus sign.</summary>
    public bool IsChange { get; init; }

    /// <summary>Columns with the same one are read across, and so share their multiple of the unit.</summary>
    public string? ScaleWith { get; init; }
}

/// <summary>One land class of a region or group, with a value for each column.</summary>
internal sealed record RegionalRow(Zone Zone, string Land, Estimate[] Values)
{
    public bool IsMarked { get; init; }

    /// <summary>The zones are listed by this, from the largest.</summary>
    public double Weight { get; init; } = Values[0].Value;
}

/// <summary>What every page shows of regions: a table for each level, so that no column mixes groups with their members.</summary>
internal sealed record RegionalTables(RegionalTables.Level[] Levels, RegionalTables.Choice[] Lands, string Note)
{
    /// <summary>Null if there are no regions. A zone's first row is of all its land.</summary>
    public static RegionalTables? Of(RegionalColumn[] columns, IEnumerable<RegionalRow> rows, string[]? fields = null)
    {
        RegionalRow[][][] levels =
        [
            .. from row in rows
            where row.Zone.Level != Zone.Total
            group row by row.Zone.Level into level
            select level
                .GroupBy(row => row.Zone.Name)
                .Select(zone => zone.ToArray())
                .OrderByDescending(zone => Math.Abs(zone[0].Weight))
                .ToArray(),
        ];
        if (levels.Length == 0)
            return null;
        int most = levels.Max(level => level.Length);
        string note =
            most > Explorer.MostRegions
                ? Tr($"The {Explorer.MostRegions:N0} largest of {most:N0} are shown. The CSV tables have them all.")
                : "";
        Choice[] lands = [.. levels[0][0].Select(row => new Choice(row.Land, Term(row.Land)))];
        return new(
            [
                .. levels
                    .Reverse()
                    .Select(level =>
                        LevelOf(columns, [.. level.Take(Explorer.MostRegions).SelectMany(zone => zone)], fields ?? [])
                    ),
            ],
            lands,
            note
        );
    }

    private static Level LevelOf(RegionalColumn[] columns, RegionalRow[] rows, string[] fields)
    {
        string level = rows[0].Zone.Level;
        string title = level is Zone.Region or Zone.GroupLevel ? Names.Capital(Term(level)) : level;
        int[] shown =
        [
            .. Enumerable
                .Range(0, fields.Length)
                .Where(field => rows.Any(row => row.Zone.Fields![field] is [_, ..] text && text != row.Zone.Name)),
        ];
        IEnumerable<double> SizesOf(RegionalColumn column) =>
            from other in columns.Index()
            where
                ReferenceEquals(other.Item, column)
                || (column.ScaleWith is not null && other.Item.ScaleWith == column.ScaleWith)
            from row in rows
            select row.Values[other.Index].Value;
        Scale[] scales = [.. columns.Select(column => column.Scale ?? Scale.ForRows(column.Unit, SizesOf(column)))];

        Cell CellOf(Estimate value, int column)
        {
            bool isRise =
                columns[column].IsChange && Math.Round(value.Value / scales[column].Size, scales[column].Decimals) > 0;
            return new((isRise ? "+" : "") + scales[column].Format(value), value.Value, columns[column].Name);
        }
        PageRow RowOf(RegionalRow row) =>
            new(
                [
                    PageRenderer.Shortened(row.Zone.Name) + (row.IsMarked ? " †" : ""),
                    .. shown.Select(field => (Cell)PageRenderer.Shortened(row.Zone.Fields![field])),
                    .. row.Values.Select(CellOf),
                ],
                Land: row.Land
            );

        Heading[] headings =
        [
            title,
            .. shown.Select(field => new Heading(fields[field])),
            .. columns.Zip(scales, (column, scale) => new Heading(column.Title, scale.Unit)),
        ];
        return new(
            level == Zone.Region ? "regions" : $"level-{level}",
            new(headings, rows.Select(RowOf), 1 + shown.Length)
        );
    }

    internal sealed record Level(string Id, PageTable Table);

    internal sealed record Choice(string Key, string Title);
}
