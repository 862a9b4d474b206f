using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Rasters;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Results;

/// <summary>
/// What the report's figures are drawn from: coarse maps, histograms and variance shares. Its size does not grow with
/// the grid.
/// </summary>
internal sealed class Pictures
{
    /// <summary>
    /// Histogram bins are 1 t/ha wide from this value up; the first and last also hold what lies beyond.
    /// </summary>
    public const int LowestBin = -300,
        Bins = 800;

    private const int MostPixels = 1280;

    // A pixel holds, for each land type, its hectares and then hectares × each stock; and last, hectares × cropland
    // potential's σ.
    private const int PerLand = 4,
        Channels = 3 * PerLand + 1;

    private readonly int side;
    private readonly float[] pixels;
    private readonly double[] histograms = new double[9 * Bins];

    public Pictures(GridInfo grid, Window cells)
    {
        side = grid.Tile;
        Step = (int)BitOperations.RoundUpToPowerOf2((uint)((Math.Max(grid.Width, grid.Height) - 1) / MostPixels + 1));
        Frame = new(cells.X / Step, cells.Y / Step, (cells.Width - 1) / Step + 1, (cells.Height - 1) / Step + 1);
        pixels = new float[Frame.Cells * Channels];
    }

    /// <summary>The side of a pixel, in cells.</summary>
    public int Step { get; }

    /// <summary>In pixels.</summary>
    public Window Frame { get; }

    /// <summary>
    /// Σ hectares × the variance of cropland potential from each source of <see cref="CellBatch.VarianceFrom"/>.
    /// </summary>
    public double[] Variance { get; } = new double[CellBatch.Sources];

    public ReadOnlySpan<double> Histogram(LandType land, Stock stock) =>
        histograms.AsSpan(((int)land * 3 + (int)stock) * Bins, Bins);

    /// <summary>Area-weighted means by pixel, NaN where there is no such land.</summary>
    public float[] Map(LandType land, Stock stock) => Mean((int)land * PerLand + 1 + (int)stock, land);

    public float[] PotentialSd() => Mean(Channels - 1, LandType.Cropland);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(CellBatch batch, int[] index, double[] hectares)
    {
        int sideBits = BitOperations.Log2((uint)side),
            stepBits = BitOperations.Log2((uint)Step);
        for (LandType land = LandType.Upland; land <= LandType.Cropland; land++)
        {
            LandResults results = batch[land];
            for (int i = 0; i < batch.Count; i++)
            {
                double weight = hectares[i] * results.Share[i] * batch.Complete[i];
                if (weight == 0)
                    continue;
                int at =
                    (((index[i] >> sideBits) >> stepBits) * Frame.Width + ((index[i] & (side - 1)) >> stepBits))
                        * Channels
                    + (int)land * PerLand;
                pixels[at] += (float)weight;
                for (int stock = 0; stock < 3; stock++)
                {
                    double value = results.Value[stock][i];
                    pixels[at + 1 + stock] += (float)(weight * value);
                    histograms[((int)land * 3 + stock) * Bins + Math.Clamp((int)(value - LowestBin), 0, Bins - 1)] +=
                        weight;
                }
                if (land == LandType.Cropland)
                    pixels[at + PerLand] += (float)(weight * results.Sd[(int)Stock.Potential][i]);
            }
        }
        for (int source = 0; source < Variance.Length; source++)
            Variance[source] += StockSums.Weighted(batch, LandType.Cropland, hectares, batch.VarianceFrom[source]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Pictures tile)
    {
        Summary.AddTo(histograms, tile.histograms);
        Summary.AddTo(Variance, tile.Variance);
        for (int y = 0, from = 0; y < tile.Frame.Height; y++)
        {
            Span<float> row = pixels.AsSpan(
                ((tile.Frame.Y + y) * Frame.Width + tile.Frame.X) * Channels,
                tile.Frame.Width * Channels
            );
            for (int i = 0; i < row.Length; i++)
                row[i] += tile.pixels[from++];
        }
    }

    public void EachArray(Action<Span<byte>> use)
    {
        use(MemoryMarshal.AsBytes(pixels.AsSpan()));
        use(MemoryMarshal.AsBytes(histograms.AsSpan()));
        use(MemoryMarshal.AsBytes(Variance.AsSpan()));
    }

    private float[] Mean(int channel, LandType land)
    {
        float[] mean = new float[Frame.Cells];
        for (int i = 0; i < mean.Length; i++)
            mean[i] = pixels[i * Channels + channel] / pixels[i * Channels + (int)land * PerLand];
        return mean;
    }
}
