using System.Runtime.CompilerServices;

namespace GridSoc.Science.Ipcc;

/// <summary>A figure, and for each of its unit's rows its derivative by the logarithm of that row's value.</summary>
internal sealed record UnitFigure(double Value, double[] Slopes)
{
    public static UnitFigure operator -(UnitFigure a, UnitFigure b) =>
        new(a.Value - b.Value, [.. a.Slopes.Zip(b.Slopes, (x, y) => x - y)]);

    public static UnitFigure operator /(UnitFigure a, UnitFigure b) =>
        new(a.Value / b.Value, [.. a.Slopes.Zip(b.Slopes, (x, y) => (x - a.Value / b.Value * y) / b.Value)]);
}

/// <summary>A unit in one year. Its figures are for a hectare, or with a measured stock for each tonne of that.</summary>
/// <param name="Category">That of the year.</param>
/// <param name="From">Null for land that remains in its category.</param>
/// <param name="Stock">At the year's end.</param>
/// <param name="Change">In the year.</param>
/// <param name="Potential">0 but on cropland.</param>
internal sealed record UnitYear(
    LandCategory Category,
    LandCategory? From,
    UnitFigure Stock,
    UnitFigure Change,
    UnitFigure Potential
);

/// <summary>What all the land of a run shares.</summary>
/// <param name="Table">The factors.</param>
/// <param name="MapYears">From the earliest.</param>
/// <param name="Best">The practice that the potential is for.</param>
/// <param name="MeasuredYear">The year of a measured stock that replaces the reference stocks; null if there is none.</param>
internal sealed record InventoryMethod(FactorTable Table, int[] MapYears, Practices Best, int? MeasuredYear);

/// <summary>Land of one climate zone, soil class and history, for which Tier 1 gives one answer.</summary>
internal sealed class LandUnit
{
    private readonly InventoryMethod method;
    private readonly LandSystem[] systems;

    /// <summary>By map: the rows of its system's equilibrium, and of that under the best practice.</summary>
    private readonly int[][] ofMaps,
        ofBest;

    /// <summary>A reference stock that is null is not needed, because the stock is measured.</summary>
    public LandUnit(InventoryMethod method, ClimateZone zone, int? referenceRow, LandSystem[] systems)
    {
        this.method = method;
        this.systems = systems;
        int[] RowsOf(LandSystem system) =>
            referenceRow is { } row ? [row, .. method.Table.RowsOf(system, zone)] : method.Table.RowsOf(system, zone);
        ofMaps = [.. systems.Select(RowsOf)];
        ofBest = [.. systems.Select(system => RowsOf(system.Under(method.Best)))];
        Rows = [.. ofMaps.Concat(ofBest).SelectMany(rows => rows).Distinct()];
    }

    /// <summary>The rows of the table that its figures depend on.</summary>
    public int[] Rows { get; }

    /// <summary>If not, it has no figures.</summary>
    public bool HasFactors => !Rows.Contains(FactorTable.Absent);

    public int[] RowsOfMap(int map) => ofMaps[map];

    public UnitYear In(int year)
    {
        int map = Transitions.MapOf(method.MapYears, year);
        UnitFigure stock = Stock(year);
        UnitFigure change = stock - Stock(year - 1);
        UnitFigure potential =
            (systems[map].Category == LandCategory.Cropland ? Sum([1], [ofBest[map]]) : stock) - stock;
        LandCategory? from = Transitions.ConvertedFrom(systems, method.MapYears, year);
        if (method.MeasuredYear is not { } measuredYear)
            return new(systems[map].Category, from, stock, change, potential);
        UnitFigure measured = Stock(measuredYear);
        return new(systems[map].Category, from, stock / measured, change / measured, potential / measured);
    }

    private UnitFigure Stock(int year) => Sum(Transitions.Weights(systems, method.MapYears, year), ofMaps);

    private UnitFigure Sum(double[] weights, int[][] equilibria)
    {
        double value = 0;
        double[] slopes = new double[Rows.Length];
        for (int map = 0; map < weights.Length; map++)
        {
            double term = weights[map];
            foreach (int row in equilibria[map])
                term *= method.Table.Rows[row].Value;
            value += term;
            foreach (int row in equilibria[map])
                slopes[Array.IndexOf(Rows, row)] += term;
        }
        return new(value, slopes);
    }
}

/// <summary>A sum over units. Each row's part is summed with its sign, and squared only at the end.</summary>
internal sealed class UncertainSum(FactorTable table)
{
    private readonly double[] slopes = new double[table.Rows.Length];

    public double Value { get; private set; }

    /// <summary>By row of the table: the change that one standard deviation of it makes.</summary>
    public double[] Effects =>
        [.. slopes.Zip(table.Rows, (slope, row) => slope * row.U95Pct / 100 / FactorRow.SdsIn95)];

    public double Sd => Math.Sqrt(Effects.Sum(effect => effect * effect));

    public double U95 => FactorRow.SdsIn95 * Sd;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double amount, UnitFigure figure, int[] rows)
    {
        Value += amount * figure.Value;
        for (int i = 0; i < rows.Length; i++)
            slopes[rows[i]] += amount * figure.Slopes[i];
    }

    public void Add(UncertainSum other)
    {
        Value += other.Value;
        for (int row = 0; row < slopes.Length; row++)
            slopes[row] += other.slopes[row];
    }
}
