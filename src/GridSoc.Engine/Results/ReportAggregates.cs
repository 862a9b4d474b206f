using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Jobs;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Tiles;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Results;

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

    private const int MostPixels = 1280;

    private readonly int tileSide;
    private readonly MapSpec[] previews;

    /// <summary>The previews that share their weights: those of a land type. A scenario's has its own.</summary>
    private readonly int[][] byWeight;

    private readonly int channels;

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
        channels = byWeight.Length + previews.Length;
        Step = StepOf(grid);
        Frame = FrameOf(grid, cells);
        Pixels = new float[Frame.Cells * channels];
        Histograms = new double[previews.Length * Bins];
    }

    /// <summary>The side of a pixel, in cells.</summary>
    public int Step { get; }

    /// <summary>In pixels.</summary>
    public Window Frame { get; }

    /// <summary>Row by row, each pixel's <see cref="ChannelNames"/>.</summary>
    public float[] Pixels { get; }

    /// <summary>Hectares by preview, then by bin.</summary>
    public double[] Histograms { get; }

    /// <summary>For each land type, its hectares, and then hectares × each of its previews.</summary>
    public static string[] ChannelNames(IEnumerable<MapSpec> previews) =>
        [.. previews.GroupBy(WeightName).SelectMany(land => land.Select(preview => preview.Name).Prepend(land.Key))];

    /// <summary>The pixels that hold a window of cells.</summary>
    public static Window FrameOf(GridInfo grid, Window cells)
    {
        int step = StepOf(grid);
        return new(cells.X / step, cells.Y / step, (cells.Width - 1) / step + 1, (cells.Height - 1) / step + 1);
    }

    public ReadOnlySpan<double> Histogram(string preview) => Histograms.AsSpan(IndexOf(preview) * Bins, Bins);

    /// <summary>False if the run was merged from shards that were made before there was such a preview.</summary>
    public bool Has(string preview)
    {
        for (int i = Array.IndexOf(ChannelNames(previews), preview); i < Pixels.Length; i += channels)
            if (float.IsNaN(Pixels[i]))
                return false;
        return true;
    }

    /// <summary>Area-weighted means by pixel, NaN where there is no such land.</summary>
    public float[] Map(string preview)
    {
        string[] names = ChannelNames(previews);
        int sum = Array.IndexOf(names, preview);
        int weight = Array.IndexOf(names, WeightName(previews[IndexOf(preview)]));
        float[] mean = new float[Frame.Cells];
        for (int i = 0; i < mean.Length; i++)
            mean[i] = Pixels[i * channels + sum] / Pixels[i * channels + weight];
        return mean;
    }

    /// <summary>By pixel, the land that a preview's value stands for.</summary>
    public float[] Hectares(string preview)
    {
        int weight = Array.IndexOf(ChannelNames(previews), WeightName(previews[IndexOf(preview)]));
        float[] hectares = new float[Frame.Cells];
        for (int i = 0; i < hectares.Length; i++)
            hectares[i] = Pixels[i * channels + weight];
        return hectares;
    }

    /// <summary>Adds an evaluated batch. <paramref name="columns"/> is by preview.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PackedCells cells, MapColumn[] columns)
    {
        Span<int> pixelOf = stackalloc int[cells.Count];
        Span<double> weights = stackalloc double[cells.Count];
        int sideBits = BitOperations.Log2((uint)tileSide),
            stepBits = BitOperations.Log2((uint)Step);
        for (int i = 0; i < pixelOf.Length; i++)
        {
            int row = cells.Index[i] >> sideBits,
                column = cells.Index[i] & (tileSide - 1);
            pixelOf[i] = ((row >> stepBits) * Frame.Width + (column >> stepBits)) * channels;
        }
        int channel = 0;
        foreach (int[] land in byWeight)
        {
            (double[] values, double[] share) = columns[land[0]];
            for (int i = 0; i < weights.Length; i++)
            {
                weights[i] = double.IsNaN(values[i]) ? 0 : cells.Hectares[i] * share[i];
                Pixels[pixelOf[i] + channel] += (float)weights[i];
            }
            channel++;
            foreach (int preview in land)
            {
                AddValues(
                    columns[preview].Values,
                    weights,
                    pixelOf,
                    Pixels.AsSpan(channel),
                    Histograms.AsSpan(preview * Bins, Bins)
                );
                channel++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReportAggregates tile)
    {
        Summary.AddTo(Histograms, tile.Histograms);
        int rowLength = tile.Frame.Width * channels;
        for (int y = 0; y < tile.Frame.Height; y++)
        {
            ReadOnlySpan<float> from = tile.Pixels.AsSpan(y * rowLength, rowLength);
            Span<float> row = Pixels.AsSpan(((tile.Frame.Y + y) * Frame.Width + tile.Frame.X) * channels, rowLength);
            for (int i = 0; i < row.Length; i++)
                row[i] += from[i];
        }
    }

    private static int StepOf(GridInfo grid) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)((Math.Max(grid.Width, grid.Height) - 1) / MostPixels + 1));

    /// <summary>A scenario may leave out some of its land.</summary>
    public static string WeightName(MapSpec preview) =>
        preview.Scenario is null ? $"{Names.Of(preview.Land)}_ha" : $"{preview.Name}_ha";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddValues(
        double[] values,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<int> pixelOf,
        Span<float> pixels,
        Span<double> histogram
    )
    {
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] == 0)
                continue;
            pixels[pixelOf[i]] += (float)(weights[i] * values[i]);
            histogram[Math.Clamp((int)(values[i] - LowestBin), 0, Bins - 1)] += weights[i];
        }
    }

    private int IndexOf(string preview) => Array.FindIndex(previews, map => map.Name == preview);
}
