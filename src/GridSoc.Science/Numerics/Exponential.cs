using System.Runtime.CompilerServices;

namespace GridSoc.Science.Numerics;

/// <summary>
/// eˣ for the vector types, to 1e-15. The library's cannot be compiled ahead of time, and runs unoptimised for the
/// first part of a run.
/// </summary>
internal static class Exponential
{
    /// <summary>
    /// Adding 1.5 × 2⁵² rounds to a whole number and leaves it in the low bits; 1023 is the exponent's bias.
    /// </summary>
    private const double Rounder = 6755399441055744.0 + 1023;

    private const double Ln2 = 0.6931471805599453;

    /// <summary>eˣ to 3e-10, for x within ±700, in a third of the steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Rough<T>(T x)
        where T : struct, ILanes<T>, IReal<T>
    {
        T power = T.MultiplyAdd(x, 1 / Ln2, Rounder);
        T r = T.MultiplyAdd(power - Rounder, -Ln2, x),
            r2 = r * r;
        // Taylor's series to r⁸, as its even and its odd terms.
        T even = T.MultiplyAdd(
            T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(1.0 / 40320, r2, 1.0 / 720), r2, 1.0 / 24), r2, 0.5),
            r2,
            1
        );
        T odd = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(1.0 / 5040, r2, 1.0 / 120), r2, 1.0 / 6), r2, 1);
        return T.MultiplyAdd(odd, r, even) * T.PowerOfTwo(power);
    }

    /// <summary>
    /// Past ±700 the result is that at the limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exact<T>(T x)
        where T : struct, ILanes<T>, IReal<T>
    {
        const double Ln2High = 0.693147180369123816490,
            Ln2Low = 1.90821492927058770002e-10;
        // eˣ is 2ⁿ × eʳ, with r near 0.
        x = T.IfLess(x, -700, -700, T.IfLess(700, x, 700, x));
        T power = T.MultiplyAdd(x, 1 / Ln2, Rounder);
        T n = power - Rounder;
        T r = T.MultiplyAdd(n, -Ln2Low, T.MultiplyAdd(n, -Ln2High, x));
        T r2 = r * r,
            r4 = r2 * r2;

        // Taylor's series to r¹², grouped so that the parts do not wait for one another.
        T low = T.MultiplyAdd(r2, T.MultiplyAdd(r, 1.0 / 120, 1.0 / 24), T.MultiplyAdd(r, 1.0 / 6, 0.5));
        T middle = T.MultiplyAdd(
            r2,
            T.MultiplyAdd(r, 1.0 / 362880, 1.0 / 40320),
            T.MultiplyAdd(r, 1.0 / 5040, 1.0 / 720)
        );
        T high = T.MultiplyAdd(r2, 1.0 / 479001600, T.MultiplyAdd(r, 1.0 / 39916800, 1.0 / 3628800));
        T rest = T.MultiplyAdd(r4, T.MultiplyAdd(r4, high, middle), low);
        return (1 + T.MultiplyAdd(r2, rest, r)) * T.PowerOfTwo(power);
    }

    /// <summary>eˣ of the first values of an array, in place. In one loop, the processor works on several at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void OfAll<T>(double[] values, int count)
        where T : struct, ILanes<T>, IReal<T>
    {
        for (int i = 0; i < count; i += T.Count)
        {
            T x = T.Load(values, i);
            // A scalar is the reference for the vectors, so it keeps the library's.
            (typeof(T) == typeof(Scalar) ? T.Exp(x) : Exact(x)).Store(values, i);
        }
    }
}
