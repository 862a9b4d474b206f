using System.Runtime.CompilerServices;

namespace GridSoc.Science.Numerics;

/// <summary>
/// The arithmetic that the equations are written in, so that each stands once for a number, a SIMD vector of
/// numbers, or either with a derivative. Choices are made lane by lane with <see cref="IfLess"/>, never by branching.
/// </summary>
internal interface IReal<T>
    where T : struct, IReal<T>
{
    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator -(T a);

    static abstract T Exp(T a);
    static abstract T Log(T a);

    /// <summary>
    /// Per lane, <c>a &lt; b ? then : otherwise</c>. A NaN on either side gives <paramref name="otherwise"/>.
    /// </summary>
    static abstract T IfLess(T a, T b, T then, T otherwise);

    /// <summary>A NaN on either side gives <paramref name="a"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static virtual T Max(T a, T b) => T.IfLess(a, b, b, a);

    /// <inheritdoc cref="Max"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static virtual T Min(T a, T b) => T.IfLess(b, a, b, a);

    /// <summary>Whether <c>a &lt; b</c> in at least one lane.</summary>
    static abstract bool AnyLess(T a, T b);

    /// <summary>The value as a constant: without its derivative, if it carries one.</summary>
    static abstract T Detach(T a);
}

/// <summary>Numbers that move to and from arrays, <see cref="Count"/> at a time.</summary>
/// <remarks>
/// Constraints name <see cref="IReal{T}"/> as well, because C# finds a conversion only on an interface that is named
/// directly.
/// </remarks>
internal interface ILanes<T> : IReal<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }
    static abstract T Load(double[] source, int index);
    static abstract T Sqrt(T a);

    /// <summary>a × b + c, in one step where the processor has one.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>The number whose exponent field is the low bits of <paramref name="bits"/>.</summary>
    static abstract T PowerOfTwo(T bits);
    void Store(double[] target, int index);
    double Sum();
}
