using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;
using static GridSoc.Science.Dynamics.ScenarioSums;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Dynamics;

/// <summary>Follows every scenario for a batch of evaluated cells. One for each thread.</summary>
internal abstract class ScenarioKernel
{
    private const int BufferBytes = 8 << 20;

    public static ScenarioKernel For(ScenarioBatch[] scenarios) =>
        Vector512.IsHardwareAccelerated ? new ScenarioKernel<Simd512>(scenarios) : new ScenarioKernel<Simd>(scenarios);

    /// <summary>The number of sums in a zone: a <see cref="ScenarioSums"/> for each scenario and land type.</summary>
    public static int SumCount(IEnumerable<ScenarioSchedule> schedules) =>
        schedules.Sum(schedule => 3 * Length(schedule.Years));

    /// <summary>
    /// The largest batch. Every year of every cell is held until it is added up, so long scenarios get small batches.
    /// </summary>
    public static int BatchSize(IEnumerable<ScenarioSchedule> schedules)
    {
        int cells = BufferBytes / (sizeof(double) * Math.Max(1, SumCount(schedules)));
        return Math.Clamp(cells / CellBatch.Padding * CellBatch.Padding, CellBatch.Padding, CellKernel.MaxCells);
    }

    /// <summary>The years to a share of the gain cost time, and only maps need them.</summary>
    public abstract void Evaluate(CellBatch cells, bool withYears);

    /// <summary>Adds the evaluated batch to a zone's sums. <paramref name="hectares"/> is 0 in the padding.</summary>
    public abstract void AddTo(Span<double> sums, double[] hectares);
}

/// <summary>
/// Land types and scenarios share their <see cref="ErrorSources"/>, so a mix or a difference combines the signed
/// effects before squaring.
/// </summary>
internal sealed class ScenarioKernel<T> : ScenarioKernel
    where T : struct, ILanes<T>, IReal<T>
{
    private readonly Scenario[] scenarios;

    /// <summary>For each vector of cells, what a hectare of them adds to each sum.</summary>
    private readonly T[][] perHectare;

    private readonly T[] totals;
    private int cellCount;

    public ScenarioKernel(ScenarioBatch[] batches)
    {
        var sources = new ErrorSources(batches);
        scenarios = [.. batches.Select(batch => new Scenario(batch, sources))];
        ScenarioSchedule[] schedules = [.. batches.Select(batch => batch.Schedule)];
        totals = new T[SumCount(schedules)];
        perHectare = [.. Enumerable.Range(0, BatchSize(schedules) / T.Count).Select(_ => new T[totals.Length])];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(CellBatch cells, bool withYears)
    {
        cellCount = cells.Count;
        for (int first = 0; first < cellCount; first += T.Count)
        {
            foreach (Scenario scenario in scenarios)
            {
                scenario.Upland.Follow(cells, first, withYears);
                scenario.Paddy.Follow(cells, first, withYears, scenario.LandsAreAlike ? scenario.Upland : null);
            }
            Span<T> rest = perHectare[first / T.Count];
            foreach (Scenario scenario in scenarios)
            {
                int length = Length(scenario.Years);
                for (LandType land = LandType.Upland; land <= LandType.Cropland; land++)
                {
                    Mix(scenario, land, cells, first, rest[..length]);
                    rest = rest[length..];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddTo(Span<double> sums, double[] hectares)
    {
        Span<T> total = totals;
        total.Clear();
        for (int first = 0; first < cellCount; first += T.Count)
        {
            T weight = T.Load(hectares, first);
            if (!T.AnyLess(0, weight))
                continue;
            ReadOnlySpan<T> amounts = perHectare[first / T.Count].AsSpan(0, total.Length);
            for (int i = 0; i < total.Length; i++)
                total[i] += weight * amounts[i];
        }
        for (int i = 0; i < total.Length; i++)
            sums[i] += total[i].Sum();
    }

    /// <summary>Weights the upland and paddy trajectories by their shares of one land type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mix(Scenario scenario, LandType land, CellBatch cells, int first, Span<T> sums)
    {
        Scenario baseline = scenario.Batch.Baseline is { } index ? scenarios[index] : scenario;
        var shares = new Shares(
            land == LandType.Paddy ? 0 : scenario.Upland.Share,
            land == LandType.Upland ? 0 : scenario.Paddy.Share
        );
        var compared = new Shares(
            If(baseline.Upland.Share, shares.Upland, 0),
            If(baseline.Paddy.Share, shares.Paddy, 0)
        );
        T withInputs = T.Load(cells.Complete, first) * T.Load(cells[land].Share, first);

        if (T.AnyLess(0, shares.Both))
        {
            MixStocks(scenario, shares, sums);
            if (baseline != scenario)
                MixDifferences(scenario, baseline, compared, sums);
        }
        else
        {
            sums.Clear();
        }
        sums[(int)Whole.AreaHa] = shares.Both;
        sums[(int)Whole.LeftOutHa] = Max(withInputs - shares.Both, 0);
        sums[(int)Whole.UnstableHa] = shares.Weigh(scenario.Upland.Unstable, scenario.Paddy.Unstable);
        sums[(int)Whole.CapacityT] = shares.Weigh(scenario.Upland.Capacity, scenario.Paddy.Capacity);
        sums[(int)Whole.ComparedHa] = compared.Both;
        StoreLastYear(scenario, land, first, shares, sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MixStocks(Scenario scenario, Shares shares, Span<T> sums)
    {
        (T[] upland, T[] paddy) = (scenario.Upland.Stocks, scenario.Paddy.Stocks);
        (T[][] uplandEffects, T[][] paddyEffects) = (scenario.Upland.Effects, scenario.Paddy.Effects);
        int years = scenario.Years;
        T initialError = shares.Weigh(uplandEffects[ErrorSources.Initial][0], paddyEffects[ErrorSources.Initial][0]);
        for (int year = 0; year <= years; year++)
        {
            // The gain is measured from the initial stock, so only the change in that stock's error counts.
            T effect = shares.Weigh(
                uplandEffects[ErrorSources.Initial][year],
                paddyEffects[ErrorSources.Initial][year]
            );
            T stockVariance = Square(effect);
            T gainVariance = Square(effect - initialError);
            for (int source = ErrorSources.Initial + 1; source < uplandEffects.Length; source++)
            {
                T variance = Square(shares.Weigh(uplandEffects[source][year], paddyEffects[source][year]));
                stockVariance += variance;
                gainVariance += variance;
            }
            sums[IndexOf(Yearly.StockT, year, years)] = shares.Weigh(upland[year], paddy[year]);
            sums[IndexOf(Yearly.StockSdT, year, years)] = T.Sqrt(stockVariance);
            sums[IndexOf(Yearly.GainT, year, years)] = shares.Weigh(upland[year] - upland[0], paddy[year] - paddy[0]);
            sums[IndexOf(Yearly.GainSdT, year, years)] = T.Sqrt(gainVariance);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MixDifferences(Scenario scenario, Scenario baseline, Shares shares, Span<T> sums)
    {
        int years = scenario.Years;
        for (int year = 0; year <= years; year++)
        {
            T variance = 0;
            for (int source = 0; source < scenario.Upland.Effects.Length; source++)
            {
                T uplandEffect = scenario.Upland.Effects[source][year] - baseline.Upland.Effects[source][year];
                T paddyEffect = scenario.Paddy.Effects[source][year] - baseline.Paddy.Effects[source][year];
                variance += Square(shares.Weigh(uplandEffect, paddyEffect));
            }
            T upland = scenario.Upland.Stocks[year] - baseline.Upland.Stocks[year];
            T paddy = scenario.Paddy.Stocks[year] - baseline.Paddy.Stocks[year];
            sums[IndexOf(Yearly.OverBaselineT, year, years)] = shares.Weigh(upland, paddy);
            sums[IndexOf(Yearly.OverBaselineSdT, year, years)] = T.Sqrt(variance);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void StoreLastYear(Scenario scenario, LandType land, int first, Shares shares, ReadOnlySpan<T> sums)
    {
        void Store(Outcome outcome, T value, T sd, T weight)
        {
            If(weight, value / weight, double.NaN).Store(scenario.Batch.Result(land, outcome), first);
            If(weight, sd / weight, double.NaN).Store(scenario.Batch.Result(land, outcome, sd: true), first);
        }
        int years = scenario.Years;
        int Last(Yearly sum) => IndexOf(sum, years, years);

        Store(Outcome.Stock, sums[Last(Yearly.StockT)], sums[Last(Yearly.StockSdT)], shares.Both);
        Store(Outcome.Gain, sums[Last(Yearly.GainT)], sums[Last(Yearly.GainSdT)], shares.Both);
        Store(Outcome.Rate, sums[Last(Yearly.GainT)], sums[Last(Yearly.GainSdT)], shares.Both * years);
        Store(
            Outcome.GainOverBaseline,
            sums[Last(Yearly.OverBaselineT)],
            sums[Last(Yearly.OverBaselineSdT)],
            sums[(int)Whole.ComparedHa]
        );

        // A land type that the cell lacks may hold NaN years.
        T uplandYears = If(shares.Upland, scenario.Upland.YearsToShare, 0);
        T paddyYears = If(shares.Paddy, scenario.Paddy.YearsToShare, 0);
        Store(Outcome.Years, shares.Weigh(uplandYears, paddyYears), 0, shares.Both);

        T leftOut = (int)ScenarioQuality.LeftOut * Less(0, sums[(int)Whole.LeftOutHa]);
        T unstable = (int)ScenarioQuality.Unstable * Less(0, sums[(int)Whole.UnstableHa]);
        Store(Outcome.Flags, leftOut + unstable, 0, 1);
    }

    /// <summary>The shares of a cell that count as upland and as paddy.</summary>
    private readonly struct Shares(T upland, T paddy)
    {
        public readonly T Upland = upland,
            Paddy = paddy;

        public T Both => Upland + Paddy;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Weigh(T ofUpland, T ofPaddy) => Upland * ofUpland + Paddy * ofPaddy;
    }

    private sealed class Scenario(ScenarioBatch batch, ErrorSources sources)
    {
        public ScenarioBatch Batch => batch;
        public int Years => batch.Schedule.Years;
        public Trajectory<T> Upland { get; } = new(batch, LandType.Upland, sources);
        public Trajectory<T> Paddy { get; } = new(batch, LandType.Paddy, sources);

        public bool LandsAreAlike { get; } =
            batch.Schedule.Dynamics.Capacity == CapacityUse.None
            && batch.Parameters[0].SequenceEqual(batch.Parameters[1]);
    }
}
