using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Dynamics;

/// <summary>The equations of <see cref="KineticModel"/>.</summary>
internal static class KineticEquations<T>
    where T : struct, IReal<T>
{
    private const double Tolerance = 1e-7,
        LargestExponent = 60;

    /// <summary>
    /// The root of C = A·k₁/(k₂·exp((C − C₀)/Cm)), their Eq. 8. With u = ln(C/Cm) it is eᵘ + u = z, on which Newton's
    /// method cannot fail.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Steady(ParameterValues<T> parameters, T input)
    {
        T capacity = parameters[Parameter.Capacity],
            supply = input * parameters[Parameter.K1];
        T z =
                T.Log(T.IfLess(0, supply, supply, 1) / (parameters[Parameter.K2] * capacity))
                + parameters[Parameter.Initial] / capacity,
            u = T.IfLess(z, 1, z, T.Log(Max(z, 1)));
        for (int i = 0; i < 7; i++)
        {
            T power = T.Exp(u);
            u -= (power + u - z) / (power + 1);
        }
        return T.IfLess(0, supply, capacity * T.Exp(u), 0);
    }

    /// <summary>
    /// The paper takes the decay rate from last year's stock. That oscillates without bound if the steady state is
    /// above the capacity, and for a while if it is just below. Wherever it would magnify a wobble, turn back or pass
    /// the steady state, this year's stock is used instead.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Step(
        ParameterValues<T> parameters,
        ReadOnlySpan<int> changeYears,
        int year,
        in T last,
        in T steady,
        in T guess
    )
    {
        T low = Min(last, steady),
            high = Max(last, steady),
            next = last,
            solve = Less(parameters[Parameter.Capacity], steady);
        if (T.AnyLess(solve, 1))
        {
            next = Formula(parameters, changeYears, year, last, out T slope);
            solve += Less(slope, -1) + Less(next, low - Tolerance) + Less(high + Tolerance, next);
        }
        if (T.AnyLess(0, solve))
            next = If(
                solve,
                Implicit(parameters, changeYears, year, T.Detach(low), T.Detach(high), T.Detach(guess), solve),
                next
            );
        return Min(Max(next, low), high);
    }

    /// <summary>
    /// Solves C = formula(C) by Newton's method inside a bracket. A lane that has converged stays put, so no lane
    /// depends on its neighbours.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Implicit(
        ParameterValues<T> parameters,
        ReadOnlySpan<int> changeYears,
        int year,
        T low,
        T high,
        in T guess,
        T open
    )
    {
        T stock = Min(Max(guess, low), high),
            lastMove = 2 * (high - low);
        for (int i = 0; ; i++)
        {
            T excess = stock - Formula(parameters, changeYears, year, stock, out T slope),
                move = excess / (1 - slope);
            open *= Less(Tolerance, Abs(move));
            if (i == 80 || !T.AnyLess(0, open))
                return stock - move;
            Narrow(ref stock, ref low, ref high, ref lastMove, ref open, T.Detach(move));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Narrow(ref T stock, ref T low, ref T high, ref T lastMove, ref T open, in T move)
    {
        (low, high) = (T.IfLess(move, 0, stock, low), T.IfLess(move, 0, high, stock));
        open = T.IfLess(Tolerance, high - low, open, 0);
        T newton = stock - move,
            middle = 0.5 * (low + high);
        T next = T.IfLess(
            low,
            newton,
            T.IfLess(newton, high, T.IfLess(2 * Abs(move), lastMove, newton, middle), middle),
            middle
        );
        (lastMove, stock) = (Abs(next - stock), If(open, next, stock));
    }

    /// <summary>
    /// First-order's stock at a year, with the decay rate that goes with <paramref name="stock"/>; each change of input
    /// adds its own term. If there is room, <paramref name="parts"/> gets what is left of a unit of initial stock, then
    /// what a unit of supply has built since each change.
    /// </summary>
    /// <remarks>It is in three methods because the compiler stops inlining the arithmetic of a long one.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Formula(
        ParameterValues<T> parameters,
        ReadOnlySpan<int> changeYears,
        int year,
        in T stock,
        out T slope,
        Span<T> parts = default
    )
    {
        T rate = Rate(parameters, stock),
            value = 0,
            byLogRate = 0;
        for (int j = 0; j <= changeYears.Length; j++)
        {
            T start = j == 0 ? parameters[Parameter.Initial] : default,
                more = j == 0
                    ? parameters[Parameter.Input]
                    : parameters[ScenarioSchedule.InputOf(j)] - parameters[ScenarioSchedule.InputOf(j - 1)];
            T built = AddPeriod(
                rate,
                year - (j == 0 ? 0 : changeYears[j - 1]),
                start,
                more * parameters[Parameter.K1],
                ref value,
                ref byLogRate,
                out T left
            );
            if (!parts.IsEmpty)
                (parts[j + 1], parts[0]) = (built, j == 0 ? left : parts[0]);
        }
        slope = T.Detach(byLogRate / parameters[Parameter.Capacity]);
        return value;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static T Rate(ParameterValues<T> parameters, in T stock) =>
        parameters[Parameter.K2]
        * T.Exp(
            Min(
                Max((stock - parameters[Parameter.Initial]) / parameters[Parameter.Capacity], -LargestExponent),
                LargestExponent
            )
        );

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static T AddPeriod(
        in T rate,
        double years,
        in T start,
        in T supply,
        ref T value,
        ref T byLogRate,
        out T left
    )
    {
        T lost = rate * years;
        left = T.Exp(Max(-lost, -300));
        T mean = MeanDecay(lost, left),
            added = supply * years,
            kept = start * left;
        value += kept + added * mean;
        byLogRate += added * (left - mean) - lost * kept;
        return mean * years;
    }
}
