using System.Runtime.CompilerServices;

namespace GridSoc.Science.Ipcc;

/// <summary>A figure, and for each of its unit's rows its derivative by the logarithm of that row's value.</summary>
internal readonly record struct UnitFigure(double Value, ReadOnlyMemory<double> Slopes);

/// <summary>A unit in one year. Its figures are for a hectare, or with a measured stock for each tonne of that.</summary>
/// <param name="Category">That of the year.</param>
/// <param name="From">Null for land that remains in its category.</param>
/// <param name="Stock">At the year's end.</param>
/// <param name="Change">In the year.</param>
/// <param name="Potential">0 but on cropland.</param>
internal readonly record struct UnitYear(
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

    public UnitYear In(int year) => In([year])[0];

    /// <summary>A run may have thousands of units, so the years share one array of slopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public UnitYear[] In(int[] years)
    {
        Memory<double> free = new double[3 * years.Length * Rows.Length];
        Figure? measured = method.MeasuredYear is { } measuredYear ? Stock(measuredYear) : null;
        UnitFigure Keep(Figure figure)
        {
            (double value, double[] slopes) = measured is null ? figure : figure / measured;
            Memory<double> kept = free[..slopes.Length];
            free = free[slopes.Length..];
            slopes.CopyTo(kept);
            return new(value, kept);
        }

        var found = new UnitYear[years.Length];
        Figure? stock = null;
        for (int i = 0; i < years.Length; i++)
        {
            int year = years[i];
            int map = Transitions.MapOf(method.MapYears, year);
            Figure before = i > 0 && years[i - 1] == year - 1 ? stock! : Stock(year - 1);
            stock = Stock(year);
            Figure best = systems[map].Category == LandCategory.Cropland ? Sum([1], [ofBest[map]]) : stock;
            LandCategory? from = Transitions.ConvertedFrom(systems, method.MapYears, year);
            found[i] = new(systems[map].Category, from, Keep(stock), Keep(stock - before), Keep(best - stock));
        }
        return found;
    }

    private Figure Stock(int year) => Sum(Transitions.Weights(systems, method.MapYears, year), ofMaps);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Figure Sum(ReadOnlySpan<double> weights, ReadOnlySpan<int[]> equilibria)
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

    /// <summary>A <see cref="UnitFigure"/> while it is worked out.</summary>
    private sealed record Figure(double Value, double[] Slopes)
    {
        public static Figure operator -(Figure a, Figure b) => new(a.Value - b.Value, Less(a.Slopes, 1, b.Slopes, 1));

        public static Figure operator /(Figure a, Figure b) =>
            new(a.Value / b.Value, Less(a.Slopes, a.Value / b.Value, b.Slopes, b.Value));

        /// <summary>(x − times × y) / divisor, for each row.</summary>
        private static double[] Less(double[] x, double times, double[] y, double divisor)
        {
            double[] slopes = new double[x.Length];
            for (int row = 0; row < slopes.Length; row++)
                slopes[row] = (x[row] - times * y[row]) / divisor;
            return slopes;
        }
    }
}

/// <summary>A sum over units. Each row's part is summed with its sign, and squared only at the end.</summary>
internal sealed class UncertainSum(FactorTable table)
{
    private readonly double[] slopes = new double[table.Rows.Length];

    public double Value { get; private set; }

    /// <summary>By row of the table: the change that one standard deviation of it makes.</summary>
    public double[] Effects => [.. slopes.Select((_, row) => EffectOf(row))];

    public double Sd
    {
        get
        {
            double variance = 0;
            for (int row = 0; row < slopes.Length; row++)
                variance += slopes[row] == 0 ? 0 : EffectOf(row) * EffectOf(row);
            return Math.Sqrt(variance);
        }
    }

    public double U95 => FactorRow.SdsIn95 * Sd;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double amount, in UnitFigure figure, int[] rows)
    {
        Value += amount * figure.Value;
        ReadOnlySpan<double> more = figure.Slopes.Span;
        for (int i = 0; i < rows.Length; i++)
            slopes[rows[i]] += amount * more[i];
    }

    public void Add(UncertainSum other)
    {
        Value += other.Value;
        for (int row = 0; row < slopes.Length; row++)
            slopes[row] += other.slopes[row];
    }

    private double EffectOf(int row) => slopes[row] * table.Rows[row].U95Pct / 100 / FactorRow.SdsIn95;
}
