using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static GridSoc.Science.SpatialErrors.RandomBits;

namespace GridSoc.Science.SpatialErrors;

/// <summary>A random field with the Gaussian correlation: normal noise on a lattice, smoothed over 4 × 4 × 4 nodes.</summary>
internal static class SmoothedNoise
{
    /// <summary>Of the lattice, in ranges.</summary>
    private const double Spacing = 0.75;

    /// <summary>Adds the fading part of one draw to each cell's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(SpatialCorrelation correlation, ulong key, DrawnCells cells, double[] values)
    {
        Vector256<double> offset = PointInCube(~key);
        // The squared weights along one axis add up to √π / (2 × spacing), on average.
        double size = Math.Sqrt(correlation.Fading * Math.Pow(2 * Spacing / Math.Sqrt(Math.PI), 3));
        Span<double> noise = stackalloc double[64];
        Vector256<double> lastCube = Vector256.Create(double.NaN);
        for (int i = 0; i < cells.Count; i++)
        {
            Vector256<double> at = cells.Centres[i] / (Spacing * correlation.RangeKm) + offset;
            Vector256<double> cube = Vector256.Floor(at);
            if (cube != lastCube)
                FillNoise(key, cube, noise);
            lastCube = cube;

            Vector256<double> alongY = Weights(at[1] - cube[1]);
            Vector256<double> alongZ = Weights(at[2] - cube[2]);
            Vector256<double> rows = default;
            for (int row = 0; row < 16; row++)
                rows += alongY[row % 4] * alongZ[row / 4] * Vector256.Create<double>(noise[(4 * row)..]);
            values[i] += size * Vector256.Dot(rows, Weights(at[0] - cube[0]));
        }
    }

    /// <summary>The values at the nodes around a cube, whose coordinates are whole numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FillNoise(ulong key, Vector256<double> cube, Span<double> noise)
    {
        for (int node = 0; node < noise.Length; node++)
        {
            ulong x = (ulong)((long)cube[0] + node % 4);
            ulong y = (ulong)((long)cube[1] + node / 4 % 4);
            ulong z = (ulong)((long)cube[2] + node / 16);
            noise[node] = NormalOf(key + x * 0xD1B54A32D192ED03 + y * 0xABC98388FB8FAC03 + z * 0x8CB92BA72F3D8DD7);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Weights(double within)
    {
        Vector256<double> toNodes = Vector256.Create(-1.0, 0, 1, 2) - Vector256.Create(within);
        return Vector256.Exp(-2 * Spacing * Spacing * toNodes * toNodes);
    }
}
