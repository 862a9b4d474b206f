using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Science.Lanes;
using GridSoc.Science.Saturation;
using static GridSoc.Science.Lanes.Real;

namespace GridSoc.Science.Dynamics;

/// <summary>Follows every scenario for a batch of evaluated cells. One for each thread.</summary>
internal abstract class ScenarioKernel
{
    public static ScenarioKernel For(ScenarioBatch[] scenarios) =>
        Vector512.IsHardwareAccelerated ? new ScenarioKernel<Simd512>(scenarios) : new ScenarioKernel<Simd>(scenarios);

    /// <summary>
    /// Adds to <paramref name="sums"/>: a <see cref="ScenarioSums"/> for each scenario and land type. Years cost time,
    /// and only maps need them.
    /// </summary>
    public abstract void Evaluate(CellBatch cells, double[] hectares, Span<double> sums, bool withYears);
}

/// <summary>
/// Each independent error (the starting stock, two for the capacities, one for each parameter) is carried through the
/// years as a derivative. Land types and scenarios share those errors, so a mix or a difference combines the signed
/// effects before squaring.
/// </summary>
internal sealed class ScenarioKernel<T> : ScenarioKernel
    where T : struct, ILanes<T>, IReal<T>
{
    /// <summary>The part of paddy's capacity error that upland's does not explain.</summary>
    private const int PaddyCapacity = -1;

    private readonly ScenarioBatch[] scenarios;
    private readonly int[] sources;
    private readonly Track[][] tracks;

    /// <summary>By scenario: whether upland and paddy follow the same path.</summary>
    private readonly bool[] alike;

    private readonly T[][] totals;
    private readonly T[] terms;
    private readonly Dual<T>[] dualTerms,
        dualStocks;
    private readonly KineticSlopes<T> kinetic;

    public ScenarioKernel(ScenarioBatch[] scenarios)
    {
        this.scenarios = scenarios;
        sources =
        [
            Term.Initial,
            .. scenarios.Any(s => s.Course.UsesCapacity) ? [Term.Capacity, PaddyCapacity] : (int[])[],
            .. scenarios
                .SelectMany(s => s.Terms)
                .SelectMany(land => land.Index().Where(t => t.Item.Sd is not null).Select(t => t.Index))
                .Distinct(),
        ];
        tracks =
        [
            .. scenarios.Select(s =>
                new Track[] { new(s.Course.Years + 1, sources.Length), new(s.Course.Years + 1, sources.Length) }
            ),
        ];
        alike = [.. scenarios.Select(s => !s.Course.UsesCapacity && s.Terms[0].SequenceEqual(s.Terms[1]))];
        totals = [.. scenarios.Select(s => new T[3 * ScenarioSums.PerLand(s.Course)])];
        terms = new T[scenarios.Max(s => s.Course.Terms)];
        (dualTerms, dualStocks) = (new Dual<T>[terms.Length], new Dual<T>[scenarios.Max(s => s.Course.Years) + 1]);
        kinetic = new(dualStocks.Length, terms.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(CellBatch cells, double[] hectares, Span<double> sums, bool withYears)
    {
        for (int i = 0; i < cells.Count; i += T.Count)
        {
            for (int s = 0; s < scenarios.Length; s++)
            {
                Follow(scenarios[s], tracks[s][0], null, cells, LandType.Upland, i, withYears);
                Follow(scenarios[s], tracks[s][1], alike[s] ? tracks[s][0] : null, cells, LandType.Paddy, i, withYears);
            }
            for (int s = 0; s < scenarios.Length; s++)
            for (LandType land = LandType.Upland; land <= LandType.Cropland; land++)
                AddUp(s, cells, land, i, T.Load(hectares, i));
        }
        int at = 0;
        foreach (T[] total in totals)
        {
            foreach (T lanes in total)
                sums[at++] += lanes.Sum();
            Array.Clear(total);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(
        ScenarioBatch scenario,
        Track track,
        Track? twin,
        CellBatch cells,
        LandType land,
        int i,
        bool withYears
    )
    {
        Course course = scenario.Course;
        (double[]? Value, double[]? Sd)[] given = scenario.Terms[(int)land];
        T capacity = T.Load(cells[land].Value[(int)Stock.Saturation], i),
            valid = course.NeedsCapacity ? Less(1e-6, capacity) : 1;
        for (int term = Term.Input; term < course.Terms; term++)
        {
            T value = given[term].Value is { } values ? T.Load(values, i) : Term.Absent(term);
            (valid, terms[term]) = (valid * Known(value), If(Known(value), value, 0.5));
        }
        (terms[Term.Initial], terms[Term.Capacity]) = (
            T.Load(cells[land].Value[(int)Stock.Existing], i),
            If(valid, capacity, 100)
        );
        track.Share =
            valid
            * Less(terms[Term.LeyShare] + terms[Term.FallowShare], 1.000001)
            * T.Load(cells.Complete, i)
            * T.Load(cells[land].Share, i);
        track.Capacity = capacity;
        // What an earlier batch left in the track is finite, and now has no weight.
        if (!T.AnyLess(0, track.Share))
            return;
        if (twin is not null && T.AnyLess(0, twin.Share))
        {
            twin.CopyPathTo(track);
            return;
        }
        track.Unstable = CarbonPath<T>.Follow(course, terms, track.Stocks);
        if (withYears)
            track.Years = CarbonPath<T>.YearsToShare(course, terms);

        if (course.Model == DynamicsModel.KineticToSaturation)
            kinetic.Fill(course, terms, track.Stocks);
        for (int term = 0; term < course.Terms; term++)
            dualTerms[term] = new(terms[term], 0);
        Differentiate(course, track, Term.Initial, 0, T.Load(cells[land].Sd[(int)Stock.Existing], i));
        if (course.UsesCapacity)
            DifferentiateCapacity(course, track, cells, land, i);
        for (int source = 1; source < sources.Length; source++)
        {
            int term = sources[source];
            if (term >= Term.Input && term < course.Terms && given[term].Sd is { } sd)
                Differentiate(course, track, term, source, T.Load(sd, i));
        }
    }

    // The two capacities are correlated through the cell's inputs. Their Cholesky factor turns them into two
    // independent errors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DifferentiateCapacity(Course course, Track track, CellBatch cells, LandType land, int i)
    {
        T upland = T.Load(cells[LandType.Upland].Sd[(int)Stock.Saturation], i),
            first = upland,
            second = 0;
        if (land == LandType.Paddy)
        {
            first = If(upland, T.Load(cells.SaturationCovariance, i) / upland, 0);
            second = T.Sqrt(Max(Square(T.Load(cells[land].Sd[(int)Stock.Saturation], i)) - first * first, 0));
        }
        Differentiate(course, track, Term.Capacity, 1, 1);
        for (int at = 1; at < track.Effects.Length; at += sources.Length)
            (track.Effects[at], track.Effects[at + 1]) = (track.Effects[at] * first, track.Effects[at] * second);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate(Course course, Track track, int term, int source, T sd)
    {
        Span<Dual<T>> stocks = dualStocks.AsSpan(0, track.Stocks.Length);
        if (course.Model == DynamicsModel.KineticToSaturation)
        {
            for (int year = 0; year < stocks.Length; year++)
                track.Effects[year * sources.Length + source] = kinetic[year, term] * sd;
            return;
        }
        dualTerms[term] = new(terms[term], sd);
        CarbonPath<Dual<T>>.Follow(course, dualTerms, stocks);
        dualTerms[term] = new(terms[term], 0);
        for (int year = 0; year < stocks.Length; year++)
            track.Effects[year * sources.Length + source] = stocks[year].Slope;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUp(int s, CellBatch cells, LandType land, int i, T hectares)
    {
        ScenarioBatch scenario = scenarios[s];
        (Track u, Track p) = (tracks[s][0], tracks[s][1]);
        (Track baseU, Track baseP) =
            scenario.Baseline < 0 ? (u, p) : (tracks[scenario.Baseline][0], tracks[scenario.Baseline][1]);
        T a = land == LandType.Paddy ? 0 : u.Share,
            b = land == LandType.Upland ? 0 : p.Share,
            c = If(baseU.Share, a, 0),
            d = If(baseP.Share, b, 0);
        T leftOut = Max(T.Load(cells.Complete, i) * T.Load(cells[land].Share, i) - (a + b), 0),
            unstable = a * u.Unstable + b * p.Unstable;
        Span<T> total = totals[s].AsSpan((int)land * ScenarioSums.PerLand(scenario.Course));
        total[ScenarioSums.Area] += hectares * (a + b);
        total[ScenarioSums.LeftOut] += hectares * leftOut;
        total[ScenarioSums.Unstable] += hectares * unstable;
        total[ScenarioSums.Capacity] += hectares * (a * u.Capacity + b * p.Capacity);
        total[ScenarioSums.ComparedArea] += hectares * (c + d);
        T stock = 0,
            stockSd = 0,
            gain = 0,
            gainSd = 0,
            over = 0,
            overSd = 0;
        for (int year = 0, years = T.AnyLess(0, a + b) ? scenario.Course.Years : -1; year <= years; year++)
        {
            (stockSd, gainSd, overSd) = (0, 0, 0);
            for (int source = 0, at = year * sources.Length; source < sources.Length; source++, at++)
            {
                T effect = a * u.Effects[at] + b * p.Effects[at];
                stockSd += effect * effect;
                gainSd += Square(source == 0 ? effect - (a * u.Effects[0] + b * p.Effects[0]) : effect);
                if (scenario.Baseline >= 0)
                    overSd += Square(c * (u.Effects[at] - baseU.Effects[at]) + d * (p.Effects[at] - baseP.Effects[at]));
            }
            (stock, gain) = (
                a * u.Stocks[year] + b * p.Stocks[year],
                a * (u.Stocks[year] - u.Stocks[0]) + b * (p.Stocks[year] - p.Stocks[0])
            );
            over = c * (u.Stocks[year] - baseU.Stocks[year]) + d * (p.Stocks[year] - baseP.Stocks[year]);
            (stockSd, gainSd, overSd) = (T.Sqrt(stockSd), T.Sqrt(gainSd), T.Sqrt(overSd));
            Span<T> row = total.Slice(ScenarioSums.Years + year * ScenarioSums.PerYear, ScenarioSums.PerYear);
            (row[0], row[1], row[2]) = (
                row[0] + hectares * stock,
                row[1] + hectares * stockSd,
                row[2] + hectares * gain
            );
            (row[3], row[4], row[5]) = (
                row[3] + hectares * gainSd,
                row[4] + hectares * over,
                row[5] + hectares * overSd
            );
        }
        Store(scenario, land, i, Outcome.Stock, stock, stockSd, a + b);
        Store(scenario, land, i, Outcome.Gain, gain, gainSd, a + b);
        Store(scenario, land, i, Outcome.Rate, gain, gainSd, (a + b) * scenario.Course.Years);
        Store(scenario, land, i, Outcome.GainOverBaseline, over, overSd, c + d);
        Store(scenario, land, i, Outcome.Years, If(a, a * u.Years, 0) + If(b, b * p.Years, 0), 0, a + b);
        Store(
            scenario,
            land,
            i,
            Outcome.Flags,
            ScenarioBatch.LeftOut * Less(0, leftOut) + ScenarioBatch.Unstable * Less(0, unstable),
            0,
            1
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(ScenarioBatch scenario, LandType land, int i, Outcome outcome, T value, T sd, T weight)
    {
        If(weight, value / weight, double.NaN).Store(scenario.Result(land, outcome), i);
        If(weight, sd / weight, double.NaN).Store(scenario.Result(land, outcome, sd: true), i);
    }

    /// <summary>
    /// One scenario on one land type, for the lanes in hand. <c>Effects</c> is by year, then by source.
    /// </summary>
    private sealed class Track(int years, int sources)
    {
        public readonly T[] Stocks = new T[years],
            Effects = new T[years * sources];
        public T Share,
            Capacity,
            Unstable,
            Years;

        public void CopyPathTo(Track other)
        {
            Stocks.CopyTo(other.Stocks, 0);
            Effects.CopyTo(other.Effects, 0);
            other.Years = Years;
        }
    }
}
