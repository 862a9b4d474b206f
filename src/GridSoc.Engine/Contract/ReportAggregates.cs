using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Contract;

/// <summary>
/// What the report's figures are drawn from: a coarse copy and a histogram of each preview. Its size does not grow with
/// the grid.
/// </summary>
internal sealed class ReportAggregates
{
    /// <summary>
    /// Histogram bins are one unit wide from this value up; the first and last also hold what lies beyond.
    /// </summary>
    public const int LowestBin = -300,
        Bins = 800;

    /// <summary>Among a pixel's <see cref="Flags"/>: it has land of the run, with a result or without.</summary>
    public const int HasLand = 256;

    private const int MostPixels = 1280;

    private readonly int tileSide;
    private readonly MapSpec[] previews;

    /// <summary>The previews that share their weights: those of a land type. A scenario's has its own.</summary>
    private readonly int[][] byWeight;

    /// <summary>One channel after another.</summary>
    private readonly float[] pixels;

    public ReportAggregates(ResultSchema schema, Window cells)
    {
        GridInfo grid = schema.Grid;
        tileSide = grid.Tile;
        previews = schema.Previews;
        byWeight =
        [
            .. previews
                .Index()
                .GroupBy(preview => WeightName(preview.Item), preview => preview.Index)
                .Select(land => land.ToArray()),
        ];
        Channels = byWeight.Length + previews.Length + 1;
        Step = StepOf(grid);
        Frame = FrameOf(grid, cells);
        pixels = new float[Frame.Cells * Channels];
        Histograms = new double[previews.Length * Bins];
    }

    public IEnumerable<MapSpec> Previews => previews;

    /// <summary>The side of a pixel, in cells.</summary>
    public int Step { get; }

    /// <summary>In pixels.</summary>
    public Window Frame { get; }

    /// <summary>The number of <see cref="ChannelNames"/>.</summary>
    public int Channels { get; }

    /// <summary>By pixel: the bits that any of its cells has. NaN from shards that were made before they were kept.</summary>
    public Span<float> Flags => Channel(Channels - 1);

    /// <summary>Hectares by preview, then by bin.</summary>
    public double[] Histograms { get; }

    /// <summary>For each land type, its hectares, and then hectares × each of its previews. The flags come last.</summary>
    public static string[] ChannelNames(IEnumerable<MapSpec> previews) =>
        [
            .. previews.GroupBy(WeightName).SelectMany(land => land.Select(preview => preview.Name).Prepend(land.Key)),
            "flags",
        ];

    /// <summary>The pixels that hold a window of cells.</summary>
    public static Window FrameOf(GridInfo grid, Window cells)
    {
        int step = StepOf(grid);
        return new(cells.X / step, cells.Y / step, (cells.Width - 1) / step + 1, (cells.Height - 1) / step + 1);
    }

    public ReadOnlySpan<double> Histogram(string preview) => Histograms.AsSpan(IndexOf(preview) * Bins, Bins);

    /// <summary>Row by row.</summary>
    public Span<float> Channel(int channel) => pixels.AsSpan(channel * (int)Frame.Cells, (int)Frame.Cells);

    /// <summary>False if the run was merged from shards that were made before there was such a preview.</summary>
    public bool Has(string preview) => MapStatistics.Of(Channel(preview), float.NaN).Count == Frame.Cells;

    /// <summary>Area-weighted means by pixel, NaN where there is no such land.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Map(string preview)
    {
        ReadOnlySpan<float> sums = Channel(preview),
            weights = Hectares(preview);
        float[] mean = new float[sums.Length];
        for (int i = 0; i < mean.Length; i++)
            mean[i] = sums[i] / weights[i];
        return mean;
    }

    /// <summary>By pixel, the land that a preview's value stands for.</summary>
    public ReadOnlySpan<float> Hectares(string preview) => Channel(WeightName(previews[IndexOf(preview)]));

    /// <summary>By pixel, <see cref="Hectares"/> × the preview's value.</summary>
    public ReadOnlySpan<float> Sums(string preview) => Channel(preview);

    /// <summary>Adds an evaluated batch. <paramref name="columns"/> is by preview, and <paramref name="inTile"/> has each cell's place in its tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PackedCells cells, int[] inTile, MapColumn[] columns, double[] flags)
    {
        Span<double> weights = stackalloc double[cells.Padded];
        Span<PixelRun> room = stackalloc PixelRun[cells.Count];
        ReadOnlySpan<PixelRun> runs = room[..FindRuns(inTile.AsSpan(0, cells.Count), room)];
        AddFlags(runs, flags);
        // Running totals, from which a run's sum is one subtraction.
        Span<double> totals = stackalloc double[cells.Padded + 1];

        int channel = 0;
        foreach (int[] land in byWeight)
        {
            if (Weigh(cells.Hectares, columns[land[0]], weights))
            {
                double total = 0;
                for (int i = 0; i < weights.Length; i++)
                    totals[i + 1] = total += weights[i];
                AddRuns(runs, totals, Channel(channel));
                for (int k = 0; k < land.Length; k++)
                {
                    AddValues(columns[land[k]].Values, weights, totals[1..], Histograms.AsSpan(land[k] * Bins, Bins));
                    AddRuns(runs, totals, Channel(channel + 1 + k));
                }
            }
            channel += 1 + land.Length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReportAggregates tile)
    {
        Summary.AddTo(Histograms, tile.Histograms);
        for (int channel = 0; channel < Channels; channel++)
        {
            for (int y = 0; y < tile.Frame.Height; y++)
            {
                ReadOnlySpan<float> from = tile.Channel(channel).Slice(y * tile.Frame.Width, tile.Frame.Width);
                Span<float> row = Channel(channel).Slice((tile.Frame.Y + y) * Frame.Width + tile.Frame.X, from.Length);
                bool isFlags = channel == Channels - 1;
                for (int i = 0; i < row.Length; i++)
                    row[i] = isFlags && !float.IsNaN(from[i]) ? (int)row[i] | (int)from[i] : row[i] + from[i];
            }
        }
    }

    private static int StepOf(GridInfo grid) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)((Math.Max(grid.Width, grid.Height) - 1) / MostPixels + 1));

    /// <summary>A scenario may leave out some of its land.</summary>
    public static string WeightName(MapSpec preview) =>
        preview.Scenario is null ? $"{preview.Land}_ha" : $"{preview.Name}_ha";

    /// <summary>False if the batch has none of this land.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Weigh(double[] hectares, MapColumn column, Span<double> weights)
    {
        Vector<double> any = default;
        for (int i = 0; i < weights.Length; i += Vector<double>.Count)
        {
            Vector<double> land = new Vector<double>(hectares, i) * new Vector<double>(column.Share, i);
            Vector<double> weight = Vector.AndNot(land, Vector.IsNaN(new Vector<double>(column.Values, i)));
            any |= weight;
            weight.CopyTo(weights[i..]);
        }
        return any != Vector<double>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddValues(
        double[] values,
        ReadOnlySpan<double> weights,
        Span<double> totals,
        Span<double> histogram
    )
    {
        Span<int> bins = stackalloc int[weights.Length];
        totals = totals[..weights.Length];
        for (int i = 0; i < weights.Length; i += Vector<int>.Count)
        {
            int next = i + Vector<double>.Count;
            Vector<float> bin = Vector.Narrow(BinOf(values, weights, i, totals), BinOf(values, weights, next, totals));
            Vector.ConvertToInt32Native(bin).CopyTo(bins[i..]);
        }
        double total = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            totals[i] = total += totals[i];
            histogram[bins[i]] += weights[i];
        }
    }

    /// <summary>Also stores weight × value. A cell without weight may hold anything, and counts as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> BinOf(double[] values, ReadOnlySpan<double> weights, int i, Span<double> products)
    {
        var weight = new Vector<double>(weights[i..]);
        Vector<double> value = Vector.AndNot(new Vector<double>(values, i), Vector.IsZero(weight));
        (weight * value).CopyTo(products[i..]);
        Vector<double> bin = Vector.Floor(value) - new Vector<double>(LowestBin);
        // A comparison with NaN is false, so that no bin can lie outside the histogram.
        bin &= Vector.AsVectorDouble(Vector.GreaterThan(bin, Vector<double>.Zero));
        return Vector.MinNative(bin, new Vector<double>(Bins - 1));
    }

    /// <summary>Returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindRuns(ReadOnlySpan<int> cells, Span<PixelRun> runs)
    {
        int sideBits = BitOperations.Log2((uint)tileSide),
            stepBits = BitOperations.Log2((uint)Step),
            width = Frame.Width;
        int last = -1,
            previous = -1;
        for (int i = 0; i < cells.Length; i++)
        {
            int row = cells[i] >> sideBits,
                column = cells[i] & (tileSide - 1);
            int pixel = (row >> stepBits) * width + (column >> stepBits);
            last += pixel == previous ? 0 : 1;
            runs[last] = new(pixel, i + 1);
            previous = pixel;
        }
        return last + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRuns(ReadOnlySpan<PixelRun> runs, ReadOnlySpan<double> totals, Span<float> channel)
    {
        double before = 0;
        foreach (PixelRun run in runs)
        {
            channel[run.Pixel] += (float)(totals[run.End] - before);
            before = totals[run.End];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFlags(ReadOnlySpan<PixelRun> runs, double[] flags)
    {
        Span<float> channel = Flags;
        int cell = 0;
        foreach (PixelRun run in runs)
        {
            int bits = HasLand | float.ConvertToIntegerNative<int>(channel[run.Pixel]);
            for (; cell < run.End; cell++)
                bits |= double.ConvertToIntegerNative<int>(flags[cell]);
            channel[run.Pixel] = bits;
        }
    }

    private Span<float> Channel(string name) => Channel(Array.IndexOf(ChannelNames(previews), name));

    private int IndexOf(string preview) => Array.FindIndex(previews, map => map.Name == preview);

    /// <summary>Cells that follow each other in a batch, up to <c>End</c>, and lie in one pixel.</summary>
    private readonly record struct PixelRun(int Pixel, int End);
}
