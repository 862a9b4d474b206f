using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Alignment;

/// <summary>
/// Steps of a series on the source's own cells under a tile, and where the tile's cells lie among those. Any of them can then
/// be blended, eight at a time, when they are needed. One for each thread.
/// </summary>
internal sealed class SeriesBlend(int tileCells)
{
    private const int Lanes = 8;

    /// <summary>By cell of the tile.</summary>
    private readonly Place[] places = new Place[tileCells];

    private readonly List<int> placed = [];
    private readonly List<Stretch> stretches = [];

    /// <summary>By step, then by source cell. What is not valid is NaN.</summary>
    private float[] source = [];

    /// <summary>By chosen cell, as in its <see cref="Place"/>.</summary>
    private float[] across = [],
        down = [];

    /// <summary>By chosen cell: how far its upper left source cell lies after that of its stretch, and which of the four is its own.</summary>
    private int[] offsets = [],
        owns = [];

    private int width,
        stepCells;

    /// <summary>The cells that have a place, in the order in which they got it.</summary>
    public ReadOnlySpan<int> Placed => CollectionsMarshal.AsSpan(placed);

    public void Begin(Window chunk, int steps)
    {
        placed.Clear();
        width = chunk.Width;
        stepCells = (int)chunk.Cells;
        if (source.Length < steps * stepCells + Lanes)
            source = new float[steps * stepCells + Lanes];
    }

    /// <summary>The cell's centre is counted from that of the chunk's first cell, and has source centres on all four sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetPlace(int cell, double column, double row)
    {
        double right = column - (int)column,
            below = row - (int)row;
        int own = (right < 0.5 ? 0 : 1) + (below < 0.5 ? 0 : 2);
        places[cell] = new((int)row * width + (int)column, (float)right, (float)below, own);
        placed.Add(cell);
    }

    /// <summary>Keeps a step of the chunk. Returns the impossible values that the placed cells lie on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MapStatistics Keep(int step, float[] chunk, ValueRule rule)
    {
        Span<float> kept = source.AsSpan(step * stepCells, stepCells);
        bool hasImpossible = false;
        for (int i = 0; i < kept.Length; i++)
        {
            bool isImpossible = chunk[i] < rule.Min || chunk[i] > rule.Max;
            kept[i] = isImpossible ? float.NaN : chunk[i];
            hasImpossible |= isImpossible;
        }
        MapStatistics impossible = default;
        for (int i = 0; hasImpossible && i < placed.Count; i++)
        {
            Place place = places[placed[i]];
            float own = chunk[place.Source + place.Own % 2 + place.Own / 2 * width];
            if (own < rule.Min || own > rule.Max)
                impossible += MapStatistics.Of(own);
        }
        return impossible;
    }

    /// <summary>Chooses the placed cells that <see cref="Blend"/> gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(ReadOnlySpan<int> cells)
    {
        if (across.Length < cells.Length + Lanes)
        {
            across = new float[cells.Length + Lanes];
            down = new float[across.Length];
            offsets = new int[across.Length];
            owns = new int[across.Length];
        }
        stretches.Clear();
        Stretch last = default;
        for (int i = 0; i < cells.Length; i++)
        {
            Place place = places[cells[i]];
            if (i == 0 || i == last.First + Lanes || place.Source - last.Source is < 0 or >= Lanes - 1)
            {
                last = new(i, place.Source);
                stretches.Add(last);
            }
            across[i] = place.Across;
            down[i] = place.Down;
            offsets[i] = place.Source - last.Source;
            owns[i] = place.Own;
        }
    }

    /// <summary>Gives the chosen cells' values side by side. Up to seven more places are overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Blend(int step, float[] values)
    {
        // Choose and Begin have left room for whole vectors after the last cell.
        ref float upperRows = ref source[step * stepCells];
        ref float lowerRows = ref source[step * stepCells + width];
        ref float acrosses = ref across[0],
            downs = ref down[0];
        ref int lefts = ref offsets[0];
        foreach ((int first, int upperLeft) in CollectionsMarshal.AsSpan(stretches))
        {
            Vector256<float> upperRow = Vector256.LoadUnsafe(ref upperRows, (uint)upperLeft),
                lowerRow = Vector256.LoadUnsafe(ref lowerRows, (uint)upperLeft);
            Vector256<int> left = Vector256.LoadUnsafe(ref lefts, (uint)first),
                right = left + Vector256<int>.One;
            var four = new Corners(
                Vector256.ShuffleNative(upperRow, left),
                Vector256.ShuffleNative(upperRow, right),
                Vector256.ShuffleNative(lowerRow, left),
                Vector256.ShuffleNative(lowerRow, right)
            );
            Vector256<float> x = Vector256.LoadUnsafe(ref acrosses, (uint)first),
                y = Vector256.LoadUnsafe(ref downs, (uint)first);
            Vector256<float> upper = four.UpperLeft + x * (four.UpperRight - four.UpperLeft);
            Vector256<float> lower = four.LowerLeft + x * (four.LowerRight - four.LowerLeft);
            Vector256<float> blend = upper + y * (lower - upper);
            if (!Vector256.EqualsAll(blend, blend))
                blend = Vector256.ConditionalSelect(
                    Vector256.IsNaN(blend),
                    BlendValid(four, x, y, Vector256.Create(owns, first)),
                    blend
                );
            blend.CopyTo(values, first);
        }
    }

    /// <summary>A cell's own source cell must be valid. Invalid neighbours are left out of the blend.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> BlendValid(
        in Corners four,
        Vector256<float> x,
        Vector256<float> y,
        Vector256<int> own
    )
    {
        Vector256<float> isRight = Vector256.IsOddInteger(own).AsSingle();
        Vector256<float> ownValue = Vector256.ConditionalSelect(
            Vector256.GreaterThan(own, Vector256<int>.One).AsSingle(),
            Vector256.ConditionalSelect(isRight, four.LowerRight, four.LowerLeft),
            Vector256.ConditionalSelect(isRight, four.UpperRight, four.UpperLeft)
        );
        Vector256<float> one = Vector256<float>.One,
            rise = default,
            weights = default;
        AddIfValid(four.UpperLeft - ownValue, (one - x) * (one - y), ref rise, ref weights);
        AddIfValid(four.UpperRight - ownValue, x * (one - y), ref rise, ref weights);
        AddIfValid(four.LowerLeft - ownValue, (one - x) * y, ref rise, ref weights);
        AddIfValid(four.LowerRight - ownValue, x * y, ref rise, ref weights);
        return ownValue + rise / weights;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddIfValid(
        Vector256<float> value,
        Vector256<float> weight,
        ref Vector256<float> sum,
        ref Vector256<float> weights
    )
    {
        Vector256<float> isValid = Vector256.Equals(value, value);
        sum += (weight * value) & isValid;
        weights += weight & isValid;
    }

    /// <param name="Source">The upper left of the four source cells around it.</param>
    /// <param name="Across">Its share of the way to those on the right.</param>
    /// <param name="Down">Its share of the way to the lower ones.</param>
    /// <param name="Own">Which of the four, counted row by row, holds its centre.</param>
    private readonly record struct Place(int Source, float Across, float Down, int Own);

    /// <summary>Up to eight chosen cells, whose source cells lie within eight columns from <paramref name="Source"/>.</summary>
    /// <param name="First">Its place among the chosen cells.</param>
    /// <param name="Source">The first one's upper left source cell.</param>
    private readonly record struct Stretch(int First, int Source);

    private readonly record struct Corners(
        Vector256<float> UpperLeft,
        Vector256<float> UpperRight,
        Vector256<float> LowerLeft,
        Vector256<float> LowerRight
    );
}
