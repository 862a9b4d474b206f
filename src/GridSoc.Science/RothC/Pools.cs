using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;

namespace GridSoc.Science.RothC;

/// <summary>
/// A number for each of RothC's four active pools: decomposable and resistant plant material, microbial biomass, and
/// humus.
/// </summary>
internal readonly record struct Pools<T>(T Dpm, T Rpm, T Bio, T Hum)
    where T : struct, IReal<T>
{
    public T Total
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Dpm + Rpm + Bio + Hum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pools<T> operator +(in Pools<T> a, in Pools<T> b) =>
        new(a.Dpm + b.Dpm, a.Rpm + b.Rpm, a.Bio + b.Bio, a.Hum + b.Hum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pools<T> operator *(T factor, in Pools<T> a) =>
        new(factor * a.Dpm, factor * a.Rpm, factor * a.Bio, factor * a.Hum);
}
