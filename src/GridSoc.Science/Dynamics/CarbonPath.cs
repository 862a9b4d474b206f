using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Dynamics;

/// <summary>
/// A stock's way through the years. Fill <see cref="Parameters"/>, and then follow it. It is reused by one thread.
/// </summary>
internal abstract class CarbonPath<T>(ScenarioSchedule schedule)
    where T : struct, IReal<T>
{
    /// <summary>
    /// How many years past the last change <see cref="YearsToShare"/> looks, where it must go year by year.
    /// </summary>
    private const int HorizonYears = 1000;

    private const double NotYet = -1,
        NoChangeTHa = 1e-9,
        Rounding = 1e-12;

    public ScenarioSchedule Schedule => schedule;

    public ParameterValues<T> Parameters { get; } = new(schedule);

    public T Stock { get; private set; }

    /// <summary>Where the stock would settle under the input of the year just passed.</summary>
    public T SteadyState { get; protected set; }

    /// <summary>
    /// 1 if the path has met a steady state above the capacity, where its published recursion is unstable.
    /// </summary>
    public T Unstable { get; protected set; }

    protected int Year { get; private set; }

    protected int ChangesMade { get; private set; }

    /// <summary>Whether <see cref="RemainingYears"/> is known.</summary>
    protected virtual bool HasClosedForm => false;

    /// <summary>Goes back to year 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start()
    {
        Year = 0;
        ChangesMade = 0;
        Unstable = 0;
        Stock = Parameters[Parameter.Initial];
        SetInput(Prepare());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step()
    {
        MakeChangeIfDue();
        Year++;
        Stock = NextStock();
    }

    /// <summary>Gives the stocks of year 0 and on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(Span<T> stocks)
    {
        Start();
        stocks[0] = Stock;
        for (int year = 1; year < stocks.Length; year++)
        {
            Step();
            stocks[year] = Stock;
        }
    }

    /// <summary>
    /// When the stock first has the schedule's share of its whole change behind it; NaN if never, or past the horizon.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T YearsToShare()
    {
        Start();
        T end = FinalStock();
        Start();
        T direction = T.IfLess(end, Stock, -1, 1);
        T gap = direction * (end - Stock);
        T allowedGap = (1 - schedule.GainShare) * gap + Rounding * gap;
        T years = T.IfLess(gap, NoChangeTHa, 0, NotYet);

        int lastYear = schedule.ChangeYears.LastOrDefault() + (HasClosedForm ? 0 : HorizonYears);
        while (Year < lastYear && T.AnyLess(years, 0))
        {
            T gapBefore = gap;
            Step();
            gap = direction * (end - Stock);
            T crossing = Year - 1 + PartOfYear(gapBefore, gap, allowedGap);
            T stillOpen = Less(years, 0),
                crossed = T.IfLess(allowedGap, gap, 0, 1);
            years = If(stillOpen * crossed, crossing, years);
        }
        if (!HasClosedForm)
            return T.IfLess(years, 0, double.NaN, years);
        MakeChangeIfDue();
        return T.IfLess(years, 0, Year + RemainingYears(gap, allowedGap), years);
    }

    /// <summary>Works out what stays the same through the years, and returns the first input.</summary>
    protected virtual T Prepare() => Parameters[Parameter.Input];

    /// <summary>Takes a yearly input, and sets <see cref="SteadyState"/>.</summary>
    protected abstract void SetInput(T input);

    /// <summary>The stock at the end of <see cref="Year"/>.</summary>
    protected abstract T NextStock();

    /// <summary>
    /// Where the stock ends up after the last change. It is called at year 0, and may leave the path anywhere.
    /// </summary>
    protected virtual T FinalStock()
    {
        int changes = schedule.ChangeYears.Length;
        if (changes > 0)
            SetInput(Parameters[ScenarioSchedule.InputOf(changes)]);
        return SteadyState;
    }

    /// <summary>
    /// How far into a year the gap to the final stock shrank to the allowed one. By default it shrinks exponentially.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected virtual T PartOfYear(T before, T after, T allowed)
    {
        T exponential = T.Log(before / allowed) / T.Log(before / after);
        T linear = (before - allowed) / (before - after);
        return T.IfLess(0, after, exponential, linear);
    }

    /// <summary>The years that a gap needs to shrink to the allowed one, under the present input.</summary>
    protected virtual T RemainingYears(T gap, T allowed) => double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeChangeIfDue()
    {
        int[] changeYears = schedule.ChangeYears;
        if (ChangesMade == changeYears.Length || changeYears[ChangesMade] != Year)
            return;
        ChangesMade++;
        SetInput(Parameters[ScenarioSchedule.InputOf(ChangesMade)]);
    }
}
