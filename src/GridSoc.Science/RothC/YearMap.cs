using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;

namespace GridSoc.Science.RothC;

/// <summary>A year of set losses is linear in the pools, so it is run once for each pool, and can then be applied many times.</summary>
/// <remarks>Each argument is what a year leaves of one tonne in that pool.</remarks>
internal readonly struct YearMap<T>(Pools<T> ofDpm, Pools<T> ofRpm, Pools<T> ofBio, Pools<T> ofHum)
    where T : struct, IReal<T>
{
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
