using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GridSoc.Science.Numerics;

/// <summary>
/// A value with its derivative in one direction. An equation that is run on these gives its own exact first-order
/// Taylor term.
/// </summary>
internal readonly struct Dual<T>(T value, T slope) : IReal<Dual<T>>
    where T : struct, IReal<T>
{
    public readonly T Value = value;
    public readonly T Slope = slope;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Dual<T>(double value) => new(value, 0);

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> operator +(Dual<T> a, Dual<T> b) => new(a.Value + b.Value, a.Slope + b.Slope);

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> operator -(Dual<T> a, Dual<T> b) => new(a.Value - b.Value, a.Slope - b.Slope);

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> operator *(Dual<T> a, Dual<T> b) =>
        new(a.Value * b.Value, a.Slope * b.Value + a.Value * b.Slope);

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> operator -(Dual<T> a) => new(-a.Value, -a.Slope);

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> Log(Dual<T> a) => new(T.Log(a.Value), a.Slope / a.Value);

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> Detach(Dual<T> a) => new(a.Value, 0);

    [MethodImpl(AggressiveInlining)]
    public static bool AnyLess(Dual<T> a, Dual<T> b) => T.AnyLess(a.Value, b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> operator /(Dual<T> a, Dual<T> b)
    {
        T ratio = a.Value / b.Value;
        return new(ratio, (a.Slope - ratio * b.Slope) / b.Value);
    }

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> Exp(Dual<T> a)
    {
        T power = T.Exp(a.Value);
        return new(power, power * a.Slope);
    }

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> IfLess(Dual<T> a, Dual<T> b, Dual<T> then, Dual<T> otherwise) =>
        new(
            T.IfLess(a.Value, b.Value, then.Value, otherwise.Value),
            T.IfLess(a.Value, b.Value, then.Slope, otherwise.Slope)
        );
}
