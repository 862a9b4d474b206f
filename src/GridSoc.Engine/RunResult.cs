using GridSoc.Geo;

namespace GridSoc.Engine;

/// <summary>A finished run of any job.</summary>
public sealed class RunResult
{
    private readonly Lazy<IReadOnlyList<RegionRow>> rows;

    internal RunResult(
        string folder,
        ResultTable table,
        IEnumerable<Notice> notices,
        Func<IReadOnlyList<RegionRow>> rows
    )
    {
        Folder = folder;
        Table = table;
        Notices = [.. notices];
        Warnings = [.. Notices.Select(notice => notice.Text)];
        this.rows = new(rows);
    }

    /// <summary>The folder that holds the maps and tables.</summary>
    public string Folder { get; }

    /// <summary>Its totals, as results.csv has them.</summary>
    public ResultTable Table { get; }

    /// <summary>What a reader of the result should know.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The texts of <see cref="Notices"/>.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The saturation job's regions.csv: regions, then groups, then the total, each by land type. Any other job has none.</summary>
    public IReadOnlyList<RegionRow> Rows => rows.Value;

    /// <summary>The saturation job's row for all cropland in all regions.</summary>
    /// <exception cref="InvalidOperationException">The result is of another job. Use <see cref="Table"/>.</exception>
    public RegionRow Total =>
        Rows.Count > 0
            ? Rows[^1]
            : throw new InvalidOperationException($"Only the saturation job has {nameof(Rows)}. Use {nameof(Table)}.");
}
