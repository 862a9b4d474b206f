using System.Runtime.CompilerServices;
using GridSoc.Science.Lanes;
using static GridSoc.Science.Lanes.Real;

namespace GridSoc.Science.Dynamics;

/// <summary>The kinetic-to-saturation model of Nicoloso, Rice and Amado 2016: first-order, with a decay rate that rises with the stock.</summary>
internal static class Kinetic<T> where T : struct, IReal<T>
{
    private const double Tolerance = 1e-7, LargestExponent = 60;

    /// <summary>The root of C = A·k₁/(k₂·exp((C − C₀)/Cm)), their Eq. 8. With u = ln(C/Cm) it is eᵘ + u = z, on which Newton's method cannot fail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Steady(ReadOnlySpan<T> terms, T input)
    {
        T capacity = terms[Term.Capacity], supply = input * terms[Term.K1];
        T z = T.Log(T.IfLess(0, supply, supply, 1) / (terms[Term.K2] * capacity)) + terms[Term.Initial] / capacity, u = T.IfLess(z, 1, z, T.Log(Max(z, 1)));
        for (int i = 0; i < 7; i++)
        {
            T power = T.Exp(u);
            u -= (power + u - z) / (power + 1);
        }
        return T.IfLess(0, supply, capacity * T.Exp(u), 0);
    }

    /// <summary>
    /// The paper takes the decay rate from last year's stock. That oscillates without bound if the steady state is above the capacity,
    /// and for a while if it is just below. Wherever it would turn back or pass the steady state, this year's stock is used instead.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Step(ReadOnlySpan<T> terms, ReadOnlySpan<int> changeYears, int year, T last, T steady, T guess)
    {
        T low = Min(last, steady), high = Max(last, steady), next = last, solve = Less(terms[Term.Capacity], steady);
        if (T.AnyLess(solve, 1))
        {
            next = Formula(terms, changeYears, year, last, out _);
            solve += Less(next, low - Tolerance) + Less(high + Tolerance, next);
        }
        if (T.AnyLess(0, solve)) next = If(solve, Implicit(terms, changeYears, year, T.Detach(low), T.Detach(high), T.Detach(guess), solve), next);
        return Min(Max(next, low), high);
    }

    /// <summary>Solves C = formula(C) by Newton's method inside a bracket. A lane that has converged stays put, so no lane depends on its neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Implicit(ReadOnlySpan<T> terms, ReadOnlySpan<int> changeYears, int year, T low, T high, T guess, T open)
    {
        T stock = Min(Max(guess, low), high), lastMove = 2 * (high - low);
        for (int i = 0; ; i++)
        {
            T excess = stock - Formula(terms, changeYears, year, stock, out T slope), move = excess / (1 - T.Detach(slope)), newton = T.Detach(stock - move);
            (low, high) = (T.IfLess(excess, 0, stock, low), T.IfLess(excess, 0, high, stock));
            open *= Less(Tolerance, Abs(move)) * Less(Tolerance, high - low);
            if (i == 80 || !T.AnyLess(0, open)) return stock - move;
            T next = If(Less(low, newton) * Less(newton, high) * Less(2 * Abs(move), lastMove), newton, (low + high) / 2);
            (lastMove, stock) = (Abs(next - stock), If(open, next, stock));
        }
    }

    /// <summary>First-order's stock at a year, with the decay rate that goes with <paramref name="stock"/>; each change of input adds its own term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Formula(ReadOnlySpan<T> terms, ReadOnlySpan<int> changeYears, int year, T stock, out T slope)
    {
        T perCapacity = 1 / terms[Term.Capacity];
        T rate = terms[Term.K2] * T.Exp(Min(Max((stock - terms[Term.Initial]) * perCapacity, -LargestExponent), LargestExponent));
        T lost = rate * year, left = T.Exp(Max(-lost, -300)), value = terms[Term.Initial] * left, previous = 0;
        slope = -lost * value;
        for (int period = 0; period <= changeYears.Length; period++)
        {
            double years = year - (period == 0 ? 0 : changeYears[period - 1]);
            if (period > 0) (lost, left) = (rate * years, T.Exp(Max(-rate * years, -300)));
            T input = terms[period == 0 ? Term.Input : Term.Changes + period - 1], added = (input - previous) * terms[Term.K1] * years, mean = MeanDecay(lost, left);
            (value, slope, previous) = (value + added * mean, slope + added * (left - mean), input);
        }
        slope *= perCapacity;
        return value;
    }
}
