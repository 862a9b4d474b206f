using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;

namespace GridSoc.Science.RothC;

/// <summary>A year of set losses is linear in the pools, so it is run once for each pool, and can then be applied many times.</summary>
internal readonly struct YearMap<T>
    where T : struct, IReal<T>
{
    private readonly Pools<T> ofDpm,
        ofRpm,
        ofBio,
        ofHum;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public YearMap(Pools<T>[] losses, T shareKept)
    {
        ofDpm = Advance(new(1, 0, 0, 0), losses, shareKept, default);
        ofRpm = Advance(new(0, 1, 0, 0), losses, shareKept, default);
        ofBio = Advance(new(0, 0, 1, 0), losses, shareKept, default);
        ofHum = Advance(new(0, 0, 0, 1), losses, shareKept, default);
    }

    /// <summary>Month by month, with the same input in each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static Pools<T> Advance(
        in Pools<T> start,
        ReadOnlySpan<Pools<T>> losses,
        T shareKept,
        in Pools<T> monthlyInput
    )
    {
        Pools<T> pools = start;
        for (int month = 0; month < losses.Length; month++)
            pools = RothCEquations.Step(pools, losses[month], shareKept, monthlyInput);
        return pools;
    }

    /// <summary>What a year without input leaves. Nothing flows into the two plant pools.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pools<T> LeftOf(in Pools<T> pools) =>
        new(
            pools.Dpm * ofDpm.Dpm,
            pools.Rpm * ofRpm.Rpm,
            pools.Dpm * ofDpm.Bio + pools.Rpm * ofRpm.Bio + pools.Bio * ofBio.Bio + pools.Hum * ofHum.Bio,
            pools.Dpm * ofDpm.Hum + pools.Rpm * ofRpm.Hum + pools.Bio * ofBio.Hum + pools.Hum * ofHum.Hum
        );
}
