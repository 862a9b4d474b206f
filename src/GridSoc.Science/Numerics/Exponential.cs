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
    /// Splits eˣ into a factor near 1 and 2ⁿ. Shifted left by 52, the bits of <paramref name="power"/> are those of 2ⁿ.
    /// Past ±700 the result is that at the limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Split<T>(T x, out T power)
        where T : struct, IReal<T>
    {
        const double Ln2High = 0.693147180369123816490,
            Ln2Low = 1.90821492927058770002e-10;
        x = T.IfLess(x, -700, -700, T.IfLess(700, x, 700, x));
        power = x * 1.4426950408889634 + Rounder;
        T n = power - Rounder,
            r = x - n * Ln2High - n * Ln2Low,
            r2 = r * r,
            r4 = r2 * r2;
        // Taylor's series to r¹², grouped so that the parts do not wait for one another.
        T low = 0.5 + r * (1.0 / 6) + r2 * (1.0 / 24 + r * (1.0 / 120));
        T middle = 1.0 / 720 + r * (1.0 / 5040) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
        T high = 1.0 / 3628800 + r * (1.0 / 39916800) + r2 * (1.0 / 479001600);
        return 1 + (r + r2 * (low + r4 * (middle + r4 * high)));
    }
}
