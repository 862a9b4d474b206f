using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;

namespace GridSoc.Science.SpatialErrors;

/// <summary>
/// Draws of a standard normal error with a given correlation. A value depends only on the seed, the source, the draw
/// and the cell, so cells can be computed in any order, and nothing is stored. Thread-safe.
/// </summary>
/// <remarks>
/// Space is cut into cubes at a random offset, and the ball in each cube gets a normal value. Two points then share a
/// value with exactly the spherical correlation. Several such layers are added; with diameters drawn from the density
/// (L + L²) exp(−L) / 3, they give exactly the exponential one. The Gaussian shape is noise on a lattice, smoothed.
/// </remarks>
internal sealed class RandomField
{
    private const int Layers = 16,
        QuantileBits = 14;
    private const double BallInCube = Math.PI / 6;

    /// <summary>Of the Gaussian shape's lattice, in ranges.</summary>
    private const double Spacing = 0.75;

    private static readonly float[] Quantiles =
    [
        .. Enumerable
            .Range(0, 1 << QuantileBits)
            .Select(i => (float)Normal.InvCDF(0, 1, (i + 0.5) / (1 << QuantileBits))),
    ];

    private readonly SpatialCorrelation correlation;
    private readonly ulong seed;

    public RandomField(SpatialCorrelation correlation, int seed, int source)
    {
        this.correlation = correlation;
        this.seed = Mix(Mix((ulong)seed) + (ulong)source);
    }

    /// <summary>The part of a draw that all cells share, as a standard normal number.</summary>
    private double Common(int draw) => NormalOf(Mix(seed + (ulong)draw));

    /// <param name="draw">Which draw.</param>
    /// <param name="places">The cells' centres, in km from the Earth's.</param>
    /// <param name="cells">A different number for each cell of the grid.</param>
    /// <param name="values">Gets one for each place.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int draw, ReadOnlySpan<Vector256<double>> places, long[] cells, double[] values)
    {
        ulong state = Mix(Mix(seed + (ulong)draw));
        double common = Math.Sqrt(correlation.Shared) * Common(draw),
            alone = Math.Sqrt(correlation.Nugget);
        for (int i = 0; i < places.Length; i++)
            values[i] = common + alone * NormalOf(Mix(state + (ulong)cells[i]));
        if (correlation.Fading == 0)
            return;
        state = Mix(~state);
        if (correlation.Shape == CorrelationShape.Gaussian)
        {
            AddSmoothed(state, places, values);
            return;
        }
        for (int layer = 0; layer < Layers; layer++)
        {
            double diameter =
                correlation.Shape == CorrelationShape.Spherical ? 1 : Diameter((layer + Uniform(ref state)) / Layers);
            AddBalls(ref state, diameter * correlation.RangeKm, places, values);
        }
    }

    /// <summary>SplitMix64 (Steele, Lea and Flood 2014).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong bits)
    {
        bits += 0x9E3779B97F4A7C15;
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
        return bits ^ bits >> 31;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double NormalOf(ulong bits) => Quantiles[bits >> (64 - QuantileBits)];

    /// <summary>The value at a lattice's node, whose coordinates are whole numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double NormalAt(ulong state, long x, long y, long z) =>
        NormalOf(
            Mix(state + (ulong)x * 0xD1B54A32D192ED03 + (ulong)y * 0xABC98388FB8FAC03 + (ulong)z * 0x8CB92BA72F3D8DD7)
        );

    private static double Uniform(ref ulong state)
    {
        state = Mix(state);
        return ((state >> 11) + 0.5) / (1L << 53);
    }

    private static Vector256<double> Offset(ref ulong state) =>
        Vector256.Create(Uniform(ref state), Uniform(ref state), Uniform(ref state), 0.5);

    /// <summary>
    /// The diameter, in ranges, that this share of the balls exceed. Newton's method, on the share's logarithm.
    /// </summary>
    private static double Diameter(double share)
    {
        double target = Math.Log(share),
            diameter = 3 - target;
        for (int step = 0; step < 30; step++)
        {
            double series = 1 + diameter + diameter * diameter / 3;
            double change = (Math.Log(series) - diameter - target) * 3 * series / (diameter + diameter * diameter);
            diameter += change;
            if (Math.Abs(change) < 1e-3)
                break;
        }
        return diameter;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBalls(ref ulong state, double diameterKm, ReadOnlySpan<Vector256<double>> places, double[] values)
    {
        Vector256<double> offset = Offset(ref state),
            half = Vector256.Create(0.5);
        double perKm = 1 / diameterKm,
            size = Math.Sqrt(correlation.Fading / (Layers * BallInCube));
        Vector256<double> lastCube = Vector256.Create(double.NaN);
        double value = 0;
        for (int i = 0; i < places.Length; i++)
        {
            Vector256<double> at = perKm * places[i] + offset,
                cube = Vector256.Floor(at);
            if (cube != lastCube)
            {
                value = size * NormalAt(state, (long)cube[0], (long)cube[1], (long)cube[2]);
                lastCube = cube;
            }
            if (ErrorCloud.DistanceKm2(at - cube, half) < 0.25)
                values[i] += value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSmoothed(ulong state, ReadOnlySpan<Vector256<double>> places, double[] values)
    {
        Vector256<double> offset = Offset(ref state),
            nodes = Vector256.Create(-1.0, 0, 1, 2);
        // The squared weights along one axis add up to √π / (2 × spacing), on average.
        double size = Math.Sqrt(correlation.Fading * Math.Pow(2 * Spacing / Math.Sqrt(Math.PI), 3));
        Vector256<double> Weights(double within) =>
            Vector256.Exp(
                -2 * Spacing * Spacing * (nodes - Vector256.Create(within)) * (nodes - Vector256.Create(within))
            );
        Span<double> noise = stackalloc double[64];
        Vector256<double> lastCube = Vector256.Create(double.NaN);
        for (int i = 0; i < places.Length; i++)
        {
            Vector256<double> at = places[i] / (Spacing * correlation.RangeKm) + offset,
                cube = Vector256.Floor(at);
            for (int node = 0; cube != lastCube && node < noise.Length; node++)
                noise[node] = NormalAt(
                    state,
                    (long)cube[0] + node % 4,
                    (long)cube[1] + node / 4 % 4,
                    (long)cube[2] + node / 16
                );
            lastCube = cube;
            Vector256<double> alongY = Weights(at[1] - cube[1]),
                alongZ = Weights(at[2] - cube[2]),
                rows = default;
            for (int row = 0; row < 16; row++)
                rows += alongY[row % 4] * alongZ[row / 4] * Vector256.Create<double>(noise[(4 * row)..]);
            values[i] += size * Vector256.Dot(rows, Weights(at[0] - cube[0]));
        }
    }
}
