using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Inputs;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// One thread's reader of a layer on its own grid: bands combined, in GridSoc's unit, and, for cropland, as shares of
/// 0–1.
/// </summary>
internal sealed class LayerReader(Layer layer) : IRasterReader
{
    // Readers take turns on a thread.
    [ThreadStatic]
    private static float[]? band;

    [ThreadStatic]
    private static double[]? doubles;

    private readonly Dictionary<RasterFile, BandReader> readers = layer.Files.ToDictionary(
        file => file,
        file => new BandReader(file)
    );
    private readonly CellAreas? areas = layer.Spec.Unit.IsPerCell ? new(layer.Grid!) : null;
    private LayerPart[] parts = layer.Steps[0];

    /// <summary>For shares, since <see cref="Begin"/>: how many source cells were positive, and the largest.</summary>
    public MapStatistics Positive { get; private set; }

    /// <summary>For shares, since <see cref="Begin"/>: the source cells that were impossible.</summary>
    public MapStatistics Rejected { get; private set; }

    /// <summary>Chooses the time step to read.</summary>
    public void Begin(int step)
    {
        parts = layer.Steps[step];
        Positive = default;
        Rejected = default;
    }

    public void Read(Window window, Span<float> target, int stride)
    {
        if (parts is [{ Weight: 1 } only])
            readers[only.File].Read(only.Band, only.Decoder, window, target, stride);
        else
            Combine(window, target, stride);
        if (!layer.Spec.Kind.IsShare)
            return;
        if (areas is not null)
            areas.Fill(window, Room(ref doubles, window), window.Width);
        for (int y = 0; y < window.Height; y++)
        {
            Span<float> row = target.Slice(y * stride, window.Width);
            for (int x = 0; areas is not null && x < row.Length; x++)
                row[x] = (float)(row[x] / doubles![y * row.Length + x]);
            // Three harvests a year can give three hectares on one.
            ToShares(row, (float)layer.Spec.Kind.Possible.Max * (areas is null ? 1 : 2));
        }
    }

    public void Dispose()
    {
        foreach (BandReader reader in readers.Values)
            reader.Dispose();
    }

    private static T[] Room<T>(ref T[]? buffer, Window window) =>
        buffer = buffer?.Length >= window.Cells ? buffer : new T[Math.Max(window.Cells, 1 << 18)];

    // An impossible value in one band is passed on as it is, to be rejected and counted, and not hidden in a mean.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(Window window, Span<float> target, int stride)
    {
        Span<float> values = Room(ref band, window);
        Span<double> sums = Room(ref doubles, window).AsSpan(0, (int)window.Cells);
        (float min, float max, bool share) = (
            (float)layer.Spec.Kind.Possible.Min,
            (float)layer.Spec.Kind.Possible.Max,
            layer.Spec.Kind.IsShare
        );
        sums.Clear();
        foreach (LayerPart part in parts)
        {
            readers[part.File].Read(part.Band, part.Decoder, window, values, window.Width);
            for (int y = 0, i = 0; y < window.Height; y++)
            {
                for (int x = 0; x < window.Width; x++, i++)
                {
                    if (share)
                        sums[i] += values[i] > 0 ? part.Weight * values[i] : 0;
                    else if (values[i] < min || values[i] > max)
                        (sums[i], target[y * stride + x]) = (sums[i] + double.PositiveInfinity, values[i]);
                    else
                        sums[i] += part.Weight * values[i];
                }
            }
        }
        for (int y = 0, i = 0; y < window.Height; y++)
        {
            for (int x = 0; x < window.Width; x++, i++)
                if (!double.IsPositiveInfinity(sums[i]))
                    target[y * stride + x] = (float)sums[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToShares(Span<float> row, float most)
    {
        Vector<int> positive = default;
        Vector<float> largest = default;
        int x = 0;
        for (; x <= row.Length - Vector<float>.Count; x += Vector<float>.Count)
        {
            var v = new Vector<float>(row[x..]);
            if (Vector.GreaterThanAny(v, new Vector<float>(most)))
                break;
            Vector<int> some = Vector.GreaterThan(v, Vector<float>.Zero);
            v &= Vector.AsVectorSingle(some);
            (positive, largest) = (positive - some, Vector.MaxNative(largest, v));
            Vector.MinNative(v, Vector<float>.One).CopyTo(row[x..]);
        }
        (int count, float max) = (Vector.Sum(positive), 0);
        for (int lane = 0; lane < Vector<float>.Count; lane++)
            max = float.MaxNative(max, largest[lane]);
        for (; x < row.Length; x++)
        {
            float v = row[x];
            if (v > most && float.IsFinite(v))
                Rejected += MapStatistics.Of(v);
            bool some = v > 0 && v <= most;
            if (some)
                (count, max) = (count + 1, float.MaxNative(max, v));
            row[x] = some ? float.MinNative(v, 1) : 0;
        }
        Positive += new MapStatistics(count, 0, 0, 0, max);
    }
}
