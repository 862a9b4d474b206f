using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GridSoc.Science.Numerics;

/// <summary>AVX-512, which <see cref="Simd"/> does not use unless the runtime is told to.</summary>
internal readonly struct Simd512(Vector512<double> lanes) : ILanes<Simd512>
{
    private readonly Vector512<double> v = lanes;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Simd512(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd512 operator +(Simd512 a, Simd512 b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 operator -(Simd512 a, Simd512 b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 operator *(Simd512 a, Simd512 b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 operator /(Simd512 a, Simd512 b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 operator -(Simd512 a) => new(-a.v);

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static Simd512 Exp(Simd512 a) => Exponential.Exact(a);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 PowerOfTwo(Simd512 bits) => new((bits.v.AsInt64() << 52).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Simd512 MultiplyAdd(Simd512 a, Simd512 b, Simd512 c) =>
        new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Log(Simd512 a) => new(Vector512.Log(a.v));

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Sqrt(Simd512 a) => new(Vector512.Sqrt(a.v));

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Detach(Simd512 a) => a;

    [MethodImpl(AggressiveInlining)]
    public static bool AnyLess(Simd512 a, Simd512 b) => Vector512.LessThanAny(a.v, b.v);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Load(double[] source, int index) =>
        new(Vector512.LoadUnsafe(ref Real.Lanes(source, index, Count)));

    [MethodImpl(AggressiveInlining)]
    public void Store(double[] target, int index) => v.StoreUnsafe(ref Real.Lanes(target, index, Count));

    [MethodImpl(AggressiveInlining)]
    public double Sum() => Vector512.Sum(v);

    // Given a NaN, x64's own instruction returns its second operand.
    [MethodImpl(AggressiveInlining)]
    public static Simd512 Max(Simd512 a, Simd512 b) =>
        Avx512F.IsSupported ? new(Avx512F.Max(b.v, a.v)) : IfLess(a, b, b, a);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Min(Simd512 a, Simd512 b) =>
        Avx512F.IsSupported ? new(Avx512F.Min(b.v, a.v)) : IfLess(b, a, b, a);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 IfLess(Simd512 a, Simd512 b, Simd512 then, Simd512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.v, b.v), then.v, otherwise.v));
}
