using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Dynamics;

/// <summary>
/// The derivatives of a kinetic-to-saturation path, by the chain rule. <see cref="DualSlopes{T}"/> gives the same, but
/// solves every year again for every parameter.
/// </summary>
internal sealed class KineticSlopes<T>(ScenarioSchedule schedule) : PathSlopes<T>
    where T : struct, IReal<T>
{
    /// <summary>A stock this near the formula's came from it; one further than the other was held at a bound.</summary>
    private const double SameStockTHa = 1e-9,
        HeldStockTHa = 1e-4;

    private readonly int stride = schedule.ParameterCount;
    private readonly T[] slopes = new T[(schedule.Years + 1) * schedule.ParameterCount];

    /// <summary>
    /// What is left of a unit of initial stock, and then what a unit of supply has built since each change.
    /// </summary>
    private readonly T[] parts = new T[schedule.ChangeYears.Length + 2];

    /// <summary>
    /// A year's slope is <c>directWeight</c> × the formula's own + <c>carriedWeight</c> × last year's.
    /// </summary>
    private T directWeight,
        carriedWeight;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Prepare(ParameterValues<T> parameters, ReadOnlySpan<T> stocks)
    {
        int[] changeYears = schedule.ChangeYears;
        T capacity = parameters[Parameter.Capacity];
        slopes[(int)Parameter.Initial] = 1;
        int changes = 0;
        for (int year = 1; year < stocks.Length; year++)
        {
            if (changes < changeYears.Length && changeYears[changes] == year - 1)
                changes++;
            T rateStock = Linearise(
                parameters,
                changeYears.AsSpan(0, changes),
                year,
                stocks[year - 1],
                stocks[year],
                out T byStock
            );
            Chain(year, Parameter.Initial, parts[0] - byStock);
            Chain(year, Parameter.Capacity, byStock * (parameters[Parameter.Initial] - rateStock) / capacity);
            Chain(year, Parameter.K2, byStock * capacity / parameters[Parameter.K2]);
            T byK1 = 0;
            for (int period = 0; period <= changeYears.Length; period++)
            {
                T built = BuiltIn(period, changes);
                Parameter input = ScenarioSchedule.InputOf(period);
                byK1 += built * parameters[input];
                Chain(year, input, built * parameters[Parameter.K1]);
            }
            Chain(year, Parameter.K1, byK1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Effects(Parameter parameter, T sd, Span<T> byYear)
    {
        for (int year = 0; year < byYear.Length; year++)
            byYear[year] = slopes[year * stride + (int)parameter] * sd;
    }

    /// <summary>What a unit of supply during one period has left in the soil.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T BuiltIn(int period, int changesMade)
    {
        if (period > changesMade)
            return default;
        return period == changesMade ? parts[period + 1] : parts[period + 1] - parts[period + 2];
    }

    /// <summary>
    /// Finds how a year was stepped, from last year's stock, from its own, or not at all, and returns the stock that
    /// set its rate.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private T Linearise(
        ParameterValues<T> parameters,
        ReadOnlySpan<int> changeYears,
        int year,
        in T last,
        in T now,
        out T byStock
    )
    {
        T miss = Abs(KineticEquations<T>.Formula(parameters, changeYears, year, last, out byStock, parts) - now);
        T wouldOscillate = T.IfLess(-1, byStock, 0, 1);
        T wasImplicit = T.IfLess(miss, SameStockTHa, wouldOscillate, 1);
        T rateStock = If(wasImplicit, now, last);
        if (T.AnyLess(0, wasImplicit))
            miss = Abs(KineticEquations<T>.Formula(parameters, changeYears, year, rateStock, out byStock, parts) - now);
        T wasHeld = Less(HeldStockTHa * (1 - byStock), miss);
        carriedWeight = If(wasImplicit, wasHeld, byStock);
        directWeight = If(wasImplicit, (1 - wasHeld) / (1 - byStock), 1);
        return rateStock;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Chain(int year, Parameter parameter, in T direct)
    {
        int at = year * stride + (int)parameter;
        slopes[at] = directWeight * direct + carriedWeight * slopes[at - stride];
    }
}
