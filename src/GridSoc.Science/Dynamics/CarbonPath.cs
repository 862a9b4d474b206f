using System.Runtime.CompilerServices;
using GridSoc.Science.Lanes;
using static GridSoc.Science.Lanes.Real;

namespace GridSoc.Science.Dynamics;

/// <summary>
/// A stock's way through the years under one of the six models. Within a year the linear models are solved exactly.
/// </summary>
internal ref struct CarbonPath<T>
    where T : struct, IReal<T>
{
    /// <summary>The longest time that is followed year by year.</summary>
    public const int Horizon = 1000;

    // Kätterer and Andrén 1999, Table 3, in t/ha: loss = −0.033 + 0.010 C − α.
    private const double StaticGain = 0.033,
        StaticLoss = 0.010;

    private readonly Course course;
    private readonly ReadOnlySpan<T> terms;
    private IcbmPools<T> pools;
    private T input,
        decay,
        kept;
    private int year,
        changes;

    public CarbonPath(Course course, ReadOnlySpan<T> terms)
    {
        this.course = course;
        this.terms = terms;
        Stock = terms[Term.Initial];
        if (course.Model == DynamicsModel.Icbm)
            pools = new(terms);
        SetInput(course.Model == DynamicsModel.Icbm ? pools.FirstInput : terms[Term.Input]);
    }

    public T Stock { readonly get; private set; }

    /// <summary>Where the stock would settle under the input of the year just passed.</summary>
    public T Steady { get; private set; }

    /// <summary>1 if kinetic-to-saturation has met a steady state above the capacity.</summary>
    public T Unstable { get; private set; }

    /// <summary>The stocks of years 0 and on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Follow(Course course, ReadOnlySpan<T> terms, Span<T> stocks)
    {
        var path = new CarbonPath<T>(course, terms);
        stocks[0] = path.Stock;
        bool guesses = course.Model == DynamicsModel.KineticToSaturation;
        for (int year = 1; year < stocks.Length; year++)
            stocks[year] =
                guesses && year > 2
                    ? path.Step(3 * (path.Stock - stocks[year - 2]) + stocks[year - 3])
                    : path.Step(stocks[year - 1]);
        return path.Unstable;
    }

    /// <summary>
    /// When the stock first has the course's share of its way to the last steady state behind it; NaN if never, or past
    /// the horizon.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T YearsToShare(Course course, ReadOnlySpan<T> terms)
    {
        var path = new CarbonPath<T>(course, terms);
        T start = path.Stock,
            end = course.Model == DynamicsModel.Rate ? Max(terms[Term.Capacity], start) : path.LastSteady();
        T sign = T.IfLess(end, start, -1, 1),
            whole = sign * (end - start),
            allowed = (1 - course.GainShare) * whole + 1e-12 * whole;
        T years = T.IfLess(whole, 1e-9, 0, -1),
            gap = whole;
        bool closedForm = course.Model is not (DynamicsModel.Icbm or DynamicsModel.KineticToSaturation);
        for (
            int last = closedForm ? course.ChangeYears.LastOrDefault() : Horizon + course.ChangeYears.LastOrDefault();
            path.year < last && T.AnyLess(years, 0);

        )
        {
            T before = gap;
            gap = sign * (end - path.Step(path.Stock));
            // The kinetic recursion knows only whole years.
            T within = course.Model switch
            {
                DynamicsModel.KineticToSaturation => 1,
                DynamicsModel.Rate => (before - allowed) / path.input,
                _ => T.IfLess(
                    0,
                    gap,
                    T.Log(before / allowed) / T.Log(before / gap),
                    (before - allowed) / (before - gap)
                ),
            };
            years = T.IfLess(years, 0, T.IfLess(allowed, gap, years, path.year - 1 + within), years);
        }
        if (!closedForm)
            return T.IfLess(years, 0, double.NaN, years);
        path.TakeChange();
        T rest =
            course.Model == DynamicsModel.Rate
                ? T.IfLess(0, path.input, (gap - allowed) / path.input, double.NaN)
                : T.Log(gap / allowed) / path.decay;
        return T.IfLess(years, 0, path.year + rest, years);
    }

    /// <summary>Moves on a year. <paramref name="guess"/> only speeds up the implicit kinetic step.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public T Step(in T guess)
    {
        TakeChange();
        year++;
        return Stock = course.Model switch
        {
            DynamicsModel.Rate => Min(Stock + input, Steady),
            DynamicsModel.KineticToSaturation => Kinetic<T>.Step(
                terms,
                course.ChangeYears.AsSpan(0, changes),
                year,
                Stock,
                Steady,
                guess
            ),
            DynamicsModel.Icbm => pools.Step(),
            _ => Steady + (Stock - Steady) * kept,
        };
    }

    private readonly T LastSteady()
    {
        CarbonPath<T> later = this;
        if (course.ChangeYears.Length > 0)
            later.SetInput(terms[course.Terms - 1]);
        return later.Steady;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeChange()
    {
        if (changes < course.ChangeYears.Length && course.ChangeYears[changes] == year)
            SetInput(terms[Term.Changes + changes++]);
    }

    // The equations are those of Nicoloso, Rice and Amado 2016, but for rate (Qin and Huang 2010) and the last two
    // (Kätterer and Andrén 1999).
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void SetInput(T yearly)
    {
        (input, decay) = (yearly, terms[Term.K2]);
        switch (course.Model)
        {
            case DynamicsModel.Rate:
                Steady = T.IfLess(0, input, Max(Stock, terms[Term.Capacity]), Stock);
                return;
            case DynamicsModel.FirstOrder:
                Steady = input * terms[Term.K1] / decay;
                break;
            case DynamicsModel.CSaturation:
                decay += input / terms[Term.Capacity];
                Steady = input / decay;
                break;
            case DynamicsModel.KineticToSaturation:
                Steady = Kinetic<T>.Steady(terms, input);
                Unstable = Max(Unstable, Less(terms[Term.Capacity], Steady));
                return;
            case DynamicsModel.Icbm:
                Steady = pools.SetInput(input);
                return;
            default:
                (decay, Steady) = (-Math.Log(1 - StaticLoss), (StaticGain + terms[Term.Alpha]) / StaticLoss);
                break;
        }
        kept = T.Exp(-decay);
    }
}
