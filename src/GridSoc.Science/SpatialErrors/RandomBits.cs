using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;

namespace GridSoc.Science.SpatialErrors;

/// <summary>Random numbers that are a function of a key, so that they can be made in any order.</summary>
internal static class RandomBits
{
    private const int QuantileBits = 14;

    private static readonly float[] Quantiles =
    [
        .. Enumerable
            .Range(0, 1 << QuantileBits)
            .Select(i => (float)Normal.InvCDF(0, 1, (i + 0.5) / (1 << QuantileBits))),
    ];

    /// <summary>SplitMix64 (Steele, Lea and Flood 2014).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong bits)
    {
        bits += 0x9E3779B97F4A7C15;
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
        return bits ^ bits >> 31;
    }

    /// <summary>A standard normal number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double NormalOf(ulong key) => Quantiles[Mix(key) >> (64 - QuantileBits)];

    /// <summary>Three numbers between 0 and 1, and then 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> PointInCube(ulong key)
    {
        const int Bits = 21;
        const ulong Steps = 1 << Bits;
        ulong bits = Mix(key);
        return Vector256.Create((double)(bits % Steps), (bits >> Bits) % Steps, (bits >> 2 * Bits) % Steps, 0) / Steps;
    }
}
