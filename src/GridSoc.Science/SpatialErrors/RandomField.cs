using System.Runtime.CompilerServices;
using static GridSoc.Science.SpatialErrors.RandomBits;

namespace GridSoc.Science.SpatialErrors;

/// <summary>
/// Draws of a standard normal error with a given correlation. A value depends only on the seed, the source, the draw
/// and the cell, so cells can be computed in any order, and nothing is stored. Thread-safe.
/// </summary>
internal sealed class RandomField(SpatialCorrelation correlation, int seed, int source)
{
    private readonly ulong key = Mix(Mix((ulong)seed) + (ulong)source);

    /// <summary><paramref name="values"/> gets one for each cell. Its length is a whole number of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int draw, DrawnCells cells, double[] values)
    {
        ulong ofDraw = Mix(Mix(key + (ulong)draw));
        double common = Math.Sqrt(correlation.Shared) * NormalOf(key + (ulong)draw);
        double alone = Math.Sqrt(correlation.Nugget);
        Array.Fill(values, common);
        if (alone > 0)
        {
            ReadOnlySpan<long> numbers = cells.Numbers.AsSpan(0, cells.Count);
            for (int i = 0; i < numbers.Length; i++)
                values[i] += alone * NormalOf(ofDraw + (ulong)numbers[i]);
        }
        if (correlation.Fading == 0)
            return;

        if (correlation.Shape == CorrelationShape.Gaussian)
            SmoothedNoise.Add(correlation, Mix(~ofDraw), cells, values);
        else
            RandomBalls.Add(correlation, Mix(~ofDraw), cells, values);
    }
}
