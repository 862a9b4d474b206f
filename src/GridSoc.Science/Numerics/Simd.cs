using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GridSoc.Science.Numerics;

/// <summary>The processor's usual vector: AVX2 on x64, AdvSIMD on Arm.</summary>
internal readonly struct Simd(Vector<double> lanes) : ILanes<Simd>
{
    private readonly Vector<double> v = lanes;

    public static int Count => Vector<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Simd(double value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd operator +(Simd a, Simd b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static Simd operator -(Simd a, Simd b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static Simd operator *(Simd a, Simd b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static Simd operator /(Simd a, Simd b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static Simd operator -(Simd a) => new(-a.v);

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static Simd Exp(Simd a) => Exponential.Exact(a);

    [MethodImpl(AggressiveInlining)]
    public static Simd PowerOfTwo(Simd bits) => new(Vector.AsVectorDouble(Vector.AsVectorInt64(bits.v) << 52));

    [MethodImpl(AggressiveInlining)]
    public static Simd MultiplyAdd(Simd a, Simd b, Simd c) => new(Vector.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Simd Log(Simd a) => new(Vector.Log(a.v));

    [MethodImpl(AggressiveInlining)]
    public static Simd Sqrt(Simd a) => new(Vector.SquareRoot(a.v));

    [MethodImpl(AggressiveInlining)]
    public static Simd Detach(Simd a) => a;

    [MethodImpl(AggressiveInlining)]
    public static bool AnyLess(Simd a, Simd b) => Vector.LessThanAny(a.v, b.v);

    [MethodImpl(AggressiveInlining)]
    public static Simd Load(double[] source, int index) => new(Vector.LoadUnsafe(ref Real.Lanes(source, index, Count)));

    [MethodImpl(AggressiveInlining)]
    public void Store(double[] target, int index) => v.StoreUnsafe(ref Real.Lanes(target, index, Count));

    [MethodImpl(AggressiveInlining)]
    public double Sum() => Vector.Sum(v);

    // Given a NaN, x64's own instruction returns its second operand.
    [MethodImpl(AggressiveInlining)]
    public static Simd Max(Simd a, Simd b) => Sse2.IsSupported ? new(Vector.MaxNative(b.v, a.v)) : IfLess(a, b, b, a);

    [MethodImpl(AggressiveInlining)]
    public static Simd Min(Simd a, Simd b) => Sse2.IsSupported ? new(Vector.MinNative(b.v, a.v)) : IfLess(b, a, b, a);

    [MethodImpl(AggressiveInlining)]
    public static Simd IfLess(Simd a, Simd b, Simd then, Simd otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan(a.v, b.v), then.v, otherwise.v));
}
