using System.Runtime.CompilerServices;
using GridSoc.Science.Lanes;
using static GridSoc.Science.Lanes.Real;

namespace GridSoc.Science.Dynamics;

/// <summary>
/// The derivative of a kinetic-to-saturation path in each term, by the chain rule. <see cref="Dual{T}"/> gives the
/// same, but solves every year again for every term. One for each thread.
/// </summary>
internal sealed class KineticSlopes<T>(int mostYears, int mostTerms)
    where T : struct, IReal<T>
{
    private readonly T[] slopes = new T[mostYears * mostTerms],
        parts = new T[mostTerms];
    private T carried,
        scale;

    public T this[int year, int term] => slopes[year * mostTerms + term];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Course course, ReadOnlySpan<T> terms, ReadOnlySpan<T> stocks)
    {
        slopes[Term.Initial] = 1;
        for (int year = 1, changes = 0; year < stocks.Length; year++)
        {
            if (changes < course.ChangeYears.Length && course.ChangeYears[changes] == year - 1)
                changes++;
            ReadOnlySpan<int> past = course.ChangeYears.AsSpan(0, changes);
            Span<T> row = slopes.AsSpan(year * mostTerms, course.Terms);
            T at = Linearise(terms, past, year, stocks[year - 1], stocks[year], out T byStock),
                byK1 = 0;
            Chain(row, year, Term.Initial, parts[0] - byStock);
            Chain(row, year, Term.Capacity, byStock * (terms[Term.Initial] - at) / terms[Term.Capacity]);
            Chain(row, year, Term.K2, byStock * terms[Term.Capacity] / terms[Term.K2]);
            for (int period = 0; period <= course.ChangeYears.Length; period++)
            {
                T built =
                    period > changes ? default
                    : period == changes ? parts[period + 1]
                    : parts[period + 1] - parts[period + 2];
                byK1 += built * terms[Term.InputOf(period)];
                Chain(row, year, Term.InputOf(period), built * terms[Term.K1]);
            }
            Chain(row, year, Term.K1, byK1);
        }
    }

    /// <summary>
    /// Finds how a year was stepped, from last year's stock, from its own, or not at all, and returns the stock that
    /// set its rate.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private T Linearise(
        ReadOnlySpan<T> terms,
        ReadOnlySpan<int> changeYears,
        int year,
        in T last,
        in T now,
        out T byStock
    )
    {
        T miss = Abs(Kinetic<T>.Formula(terms, changeYears, year, last, out byStock, parts) - now);
        T solved = T.IfLess(miss, 1e-9, T.IfLess(-1, byStock, 0, 1), 1),
            at = If(solved, now, last);
        if (T.AnyLess(0, solved))
            miss = Abs(Kinetic<T>.Formula(terms, changeYears, year, at, out byStock, parts) - now);
        T held = Less(1e-4 * (1 - byStock), miss);
        (carried, scale) = (If(solved, held, byStock), If(solved, (1 - held) / (1 - byStock), 1));
        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Chain(Span<T> row, int year, int term, in T direct) =>
        row[term] = scale * direct + carried * slopes[(year - 1) * mostTerms + term];
}
