using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Inputs;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// One thread's reader of a layer on its own grid: bands combined, in GridSoc's unit, and, for cropland, as shares of
/// 0–1.
/// </summary>
internal sealed class LayerReader : IRasterReader
{
    /// <summary>Packing and a model's arithmetic leave water a little below 0 where there is none.</summary>
    private const float WaterNoiseMm = 0.5f;

    // A thread reads one window at a time, so all its readers share these buffers.
    [ThreadStatic]
    private static float[]? band;

    [ThreadStatic]
    private static double[]? doubles;

    private readonly Layer layer;
    private readonly CancellationToken cancel;
    private readonly CellAreas? areas;
    private readonly Remapping remapping;

    private LayerPart[] parts;
    private int step;

    public LayerReader(Layer layer, CancellationToken cancel)
    {
        this.cancel = cancel;
        this.layer = layer;
        parts = layer.Steps[0];
        if (layer.Spec is { Kind.IsShare: true, Resampling: not Resampling.Nearest })
            remapping = layer.Spec.Unit.IsPerCell ? Remapping.Divide : Remapping.Average;
        if (layer.Spec.Unit.IsPerCell)
            areas = new(layer.Grid!);
    }

    /// <summary>For shares, since <see cref="Begin"/>: how many source cells were positive, and the largest.</summary>
    public MapStatistics Positive { get; private set; }

    /// <summary>For shares, since <see cref="Begin"/>: the source cells that were impossible.</summary>
    public MapStatistics Rejected { get; private set; }

    /// <summary>Chooses the time step to read.</summary>
    public void Begin(int step)
    {
        this.step = step;
        parts = layer.Steps[step];
        Positive = default;
        Rejected = default;
    }

    public void Read(Window window, Span<float> target, int stride)
    {
        if (layer.Raster!.Uneven is { } axes)
            axes.Read(ReadStored, remapping, layer.Rule, window, target, stride);
        else
            ReadStored(window, target, stride);
        if (!layer.Spec.Kind.IsShare)
            return;

        double[]? hectares = areas is null ? null : Room(ref doubles, window);
        areas?.Fill(window, hectares, window.Width);
        for (int y = 0; y < window.Height; y++)
        {
            Span<float> row = target.Slice(y * stride, window.Width);
            for (int x = 0; hectares is not null && x < row.Length; x++)
                row[x] = (float)(row[x] / Math.Abs(hectares[y * row.Length + x]));
            // Three harvests a year can give three hectares on one.
            ToShares(row, (float)layer.Spec.Kind.Possible.Max * (areas is null ? 1 : 2));
        }
    }

    private static T[] Room<T>(ref T[]? buffer, Window window)
    {
        if (buffer is null || buffer.Length < window.Cells)
            buffer = new T[Math.Max(window.Cells, 1 << 18)];
        return buffer;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ClearNoise(Span<float> values)
    {
        int i = 0;
        for (; i <= values.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            var water = new Vector<float>(values[i..]);
            Vector<int> isNoise =
                Vector.LessThan(water, Vector<float>.Zero)
                & Vector.GreaterThan(water, new Vector<float>(-WaterNoiseMm));
            Vector.AndNot(water, Vector.AsVectorSingle(isNoise)).CopyTo(values[i..]);
        }
        for (; i < values.Length; i++)
            if (values[i] is < 0 and > -WaterNoiseMm)
                values[i] = 0;
    }

    private void ReadStored(Window window, Span<float> target, int stride)
    {
        if (layer.Caches is { } caches)
            caches[step].Read(Combine, window, target, stride);
        else
            Combine(window, target, stride);
        if (layer is not { Spec.Kind.GapsAreZero: true, Resampling: Resampling.Mean })
            return;
        for (int y = 0; y < window.Height; y++)
            target.Slice(y * stride, window.Width).Replace(float.NaN, 0);
    }

    private void ReadPart(LayerPart part, Window window, Span<float> target, int stride)
    {
        part.File.Read(part.Band, layer.Decoding, window, target, stride);
        if (layer.Spec.Kind.Nature != LayerNature.WaterTotal)
            return;
        for (int y = 0; y < window.Height; y++)
            ClearNoise(target.Slice(y * stride, window.Width));
    }

    private void Combine(Window window, Span<float> target, int stride)
    {
        if (parts is [{ Weight: 1 } only])
        {
            ReadPart(only, window, target, stride);
            return;
        }
        Span<float> values = Room(ref band, window);
        Span<double> sums = Room(ref doubles, window).AsSpan(0, (int)window.Cells);
        sums.Clear();
        foreach (LayerPart part in parts)
        {
            cancel.ThrowIfCancellationRequested();
            ReadPart(part, window, values, window.Width);
            for (int y = 0; y < window.Height; y++)
                AddRow(
                    part,
                    values.Slice(y * window.Width, window.Width),
                    sums.Slice(y * window.Width, window.Width),
                    target.Slice(y * stride, window.Width)
                );
        }
        for (int y = 0; y < window.Height; y++)
            StoreRow(sums.Slice(y * window.Width, window.Width), target.Slice(y * stride, window.Width));
    }

    /// <summary>
    /// An impossible value is not hidden in a mean: it goes to <paramref name="spoiled"/> as it is, to be rejected and
    /// counted, and its sum becomes infinite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRow(LayerPart part, ReadOnlySpan<float> values, Span<double> sums, Span<float> spoiled)
    {
        bool isShare = layer.Spec.Kind.IsShare;
        float min = (float)part.Possible.Min,
            max = (float)part.Possible.Max;
        int x = 0;
        for (; !isShare && x <= values.Length - Vector<float>.Count; x += Vector<float>.Count)
        {
            var lanes = new Vector<float>(values[x..]);
            if (
                Vector.LessThanAny(lanes, new Vector<float>(min))
                || Vector.GreaterThanAny(lanes, new Vector<float>(max))
            )
                break;
            Span<double> upper = sums[(x + Vector<double>.Count)..];
            (new Vector<double>(sums[x..]) + part.Weight * Vector.WidenLower(lanes)).CopyTo(sums[x..]);
            (new Vector<double>(upper) + part.Weight * Vector.WidenUpper(lanes)).CopyTo(upper);
        }
        for (; x < values.Length; x++)
        {
            float value = values[x];
            if (isShare)
            {
                if (value > 0)
                    sums[x] += part.Weight * value;
            }
            else if (value < min || value > max)
            {
                // What is too much for a month could pass for a year's, so it is missing instead.
                float shown = (float)(value * part.ToOwnUnit);
                spoiled[x] = layer.Spec.Kind.Possible.Contains(shown) ? float.NaN : shown;
                sums[x] += double.PositiveInfinity;
            }
            else
            {
                sums[x] += part.Weight * value;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void StoreRow(ReadOnlySpan<double> sums, Span<float> row)
    {
        for (int x = 0; x < row.Length; x++)
            if (!double.IsPositiveInfinity(sums[x]))
                row[x] = (float)sums[x];
    }

    /// <summary>
    /// Clamps a row to 0–1, and counts it. A value past <paramref name="most"/> is impossible, and counts as none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToShares(Span<float> row, float most)
    {
        Vector<int> positive = default;
        Vector<float> largest = default;
        int x = 0;
        for (; x <= row.Length - Vector<float>.Count; x += Vector<float>.Count)
        {
            var shares = new Vector<float>(row[x..]);
            if (Vector.GreaterThanAny(shares, new Vector<float>(most)))
                break;
            // A true lane is −1.
            Vector<int> some = Vector.GreaterThan(shares, Vector<float>.Zero);
            shares &= Vector.AsVectorSingle(some);
            positive -= some;
            largest = Vector.MaxNative(largest, shares);
            Vector.MinNative(shares, Vector<float>.One).CopyTo(row[x..]);
        }
        int count = Vector.Sum(positive);
        float max = 0;
        for (int lane = 0; lane < Vector<float>.Count; lane++)
            max = float.MaxNative(max, largest[lane]);
        for (; x < row.Length; x++)
        {
            float share = row[x];
            if (share > most && float.IsFinite(share))
                Rejected += MapStatistics.Of(share);
            bool some = share > 0 && share <= most;
            row[x] = some ? float.MinNative(share, 1) : 0;
            if (!some)
                continue;
            count++;
            max = float.MaxNative(max, share);
        }
        Positive += new MapStatistics(count, 0, 0, 0, max);
    }
}
