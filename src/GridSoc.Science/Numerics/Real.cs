using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GridSoc.Science.Numerics;

/// <summary>Functions that follow from <see cref="IReal{T}"/>. A yes or no is a lane that holds 1 or 0.</summary>
internal static class Real
{
    [MethodImpl(AggressiveInlining)]
    public static T Square<T>(T a)
        where T : struct, IReal<T> => a * a;

    [MethodImpl(AggressiveInlining)]
    public static T Abs<T>(T a)
        where T : struct, IReal<T> => T.IfLess(a, 0, -a, a);

    [MethodImpl(AggressiveInlining)]
    public static T Max<T>(T a, T b)
        where T : struct, IReal<T> => T.Max(a, b);

    [MethodImpl(AggressiveInlining)]
    public static T Min<T>(T a, T b)
        where T : struct, IReal<T> => T.Min(a, b);

    [MethodImpl(AggressiveInlining)]
    public static T Less<T>(T a, T b)
        where T : struct, IReal<T> => T.IfLess(a, b, 1, 0);

    [MethodImpl(AggressiveInlining)]
    public static T If<T>(T yes, T then, T otherwise)
        where T : struct, IReal<T> => T.IfLess(0, yes, then, otherwise);

    /// <summary>
    /// The first of a vector's lanes in an array. Checking only the last one's bounds keeps the long kernels within
    /// what the compiler will inline.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static ref double Lanes(double[] array, int index, int count) =>
        ref Unsafe.Subtract(ref array[index + count - 1], count - 1);

    /// <summary>1 where the lane holds a number, 0 where it holds NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Known<T>(T a)
        where T : struct, IReal<T> => Less(a, (T)double.PositiveInfinity);

    [MethodImpl(AggressiveInlining)]
    public static T OrZero<T>(T a)
        where T : struct, IReal<T> => T.IfLess(a, double.PositiveInfinity, a, 0);

    /// <summary>(1 − e⁻ˣ)/x, given e⁻ˣ; by its series where the subtraction would lose the digits.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T MeanDecay<T>(T x, T decayed)
        where T : struct, IReal<T> => T.IfLess(Abs(x), 1e-4, 1 - x * (0.5 - x * (1.0 / 6)), (1 - decayed) / x);
}
