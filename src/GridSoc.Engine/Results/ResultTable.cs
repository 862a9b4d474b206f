using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;

namespace GridSoc.Engine;

/// <summary>The totals of any job, as results.csv has them.</summary>
public sealed class ResultTable
{
    internal const string File = "results.csv";

    internal static readonly string[] Columns =
    [
        "level",
        "name",
        "land",
        "scenario",
        "year",
        "quantity",
        "unit",
        "area_ha",
        "value",
        "sd",
    ];

    /// <summary>The columns that may follow <c>sd</c>, before any fields of the regions.</summary>
    internal static readonly string[] AllErrorColumns = ["sd_independent", "sd_correlated", "p05", "p95"];

    private readonly IEnumerable<ResultRow> rows;

    internal ResultTable(string[] errorColumns, IEnumerable<ResultRow> rows)
    {
        ErrorColumns = errorColumns;
        this.rows = rows;
    }

    /// <summary>Regions, then groups, then the total. Each has its land classes, and each of those every quantity.</summary>
    public IReadOnlyList<ResultRow> Rows => field ??= [.. rows];

    /// <summary>The columns that follow <c>sd</c>.</summary>
    internal string[] ErrorColumns { get; }

    /// <summary>The rows one at a time, which spares the memory of a large table.</summary>
    internal IEnumerable<ResultRow> Stream => rows;

    internal static ResultTable Of(Zone[] zones, Summary summary)
    {
        ResultSchema schema = summary.Schema;
        List<(string Name, Func<ZoneTotal, double> Value)> errors = [];
        if (schema.Errors.HasOwnBounds || schema.Errors.NeedsBounds)
            errors.Add(("sd_independent", zone => zone.Total.SdIndependent));
        if (schema.Errors.IsCorrelated)
            errors.Add(("sd_correlated", zone => zone.CorrelatedSd));
        if (schema.Drawn.Length > 0)
            errors.AddRange([("p05", zone => zone.Quantile(0.05)), ("p95", zone => zone.Quantile(0.95))]);
        IEnumerable<ResultRow> rows =
            from zone in zones.Index()
            let sums = summary.SumsOf(zone.Index)
            from land in schema.Settings.Lands
            from quantity in schema.Quantities
            let found = new ZoneTotal(sums, quantity, land)
            select new ResultRow(
                zone.Item,
                land,
                quantity,
                found.Total,
                errors.ToDictionary(error => error.Name, error => error.Value(found))
            );
        return new([.. errors.Select(error => error.Name)], rows);
    }
}

/// <summary>One quantity on one land class of a region, a group or the total.</summary>
public sealed class ResultRow
{
    private readonly Total total;

    internal ResultRow(Zone zone, string land, Quantity quantity, Total total, Dictionary<string, double> otherErrors)
    {
        Zone = zone;
        Land = land;
        Declared = quantity;
        this.total = total;
        OtherErrors = otherErrors;
    }

    /// <summary>"region", "group", "total", or a field of <c>levels</c>.</summary>
    public string Level => Zone.Level;

    /// <summary>The region's or group's name, or "Total".</summary>
    public string Name => Zone.Name;

    /// <summary>One of the job's land classes, or all of them together.</summary>
    public string Land { get; }

    /// <summary>Null for a quantity that is of no scenario.</summary>
    public string? Scenario => Declared.Scenario;

    /// <summary>The scenario's last year, counted from its start.</summary>
    public int? Year => Declared.Year;

    /// <summary>Such as "potential" or "gain_over_bau".</summary>
    public string Quantity => Declared.Name;

    /// <summary>Of the value and its errors, such as "t C".</summary>
    public string Unit => Declared.Unit;

    /// <summary>The land that the value is for.</summary>
    public double AreaHa => total.AreaHa;

    /// <summary>The total over that land.</summary>
    public double Value => total.Value;

    /// <summary>The upper bound of its standard deviation, which holds if errors are fully correlated; NaN if it has none.</summary>
    public double Sd => total.Sd;

    /// <summary>The further columns of results.csv by name, such as "sd_independent" and "p05". NaN is an empty cell.</summary>
    public IReadOnlyDictionary<string, double> OtherErrors { get; }

    internal Zone Zone { get; }

    internal Quantity Declared { get; }
}
