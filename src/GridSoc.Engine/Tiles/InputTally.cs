using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// Counts what a batch's inputs hold, for the checks and the report: their ranges and means, and the cropland on which
/// they are zero or missing. One for each thread.
/// </summary>
internal sealed class InputTally(Layer[] layers, PackedCells cells)
{
    /// <summary>1 where a step of the layer so far has no value, and otherwise 0.</summary>
    private readonly double[] missing = PackedCells.NewColumn();

    private readonly double[]? clay = ValuesOf(layers, cells, LayerKinds.Clay);
    private readonly double[]? siltOrSand = ValuesOf(layers, cells, LayerKinds.Silt)
        ?? ValuesOf(layers, cells, LayerKinds.Sand);
    private Summary summary = null!;
    private int count,
        padded;
    private bool anyMissing;
    private SeriesSums series = new();

    private double[] CroplandHa { get; } = cells.CroplandHa;

    private double[] Complete { get; } = cells.Complete;

    /// <summary>The batch must have its areas and shares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StartBatch(Summary ofTheTile)
    {
        summary = ofTheTile;
        count = cells.Count;
        padded = cells.Padded;
        for (int i = 0; i < padded; i += Vector<double>.Count)
        {
            Vector<double> share = default;
            foreach (double[] ofLand in cells.Shares)
                share += new Vector<double>(ofLand, i);
            (new Vector<double>(cells.Hectares, i) * share).CopyTo(CroplandHa, i);
        }
        Array.Fill(Complete, 1);
    }

    /// <summary>For a layer that is one value everywhere.</summary>
    public void AddConstant(int layer, double[][] steps)
    {
        foreach (double[] values in steps)
            Add(layer, MapStatistics.Of(values[0], count), WeightedSum(values) / steps.Length);
    }

    /// <summary>One of a layer's <paramref name="steps"/>, as it was read and as it was widened.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddStep(int layer, int steps, ReadOnlySpan<float> read, double[] widened)
    {
        var seen = MapStatistics.Of(read, float.NaN);
        Add(layer, seen, WeightedSum(widened) / steps);
        if (seen is { Count: > 0, Min: 0 } && layers[layer].Spec is { Kind.ZeroIsSuspect: true, Timing: Timing.Fixed })
            CountZeros(layer, read);
        if (seen.Count == count)
            return;
        anyMissing = true;
        for (int i = 0; i < padded; i += Vector<double>.Count)
            (
                new Vector<double>(missing, i) | (Vector.IsNaN(new Vector<double>(widened, i)) & Vector<double>.One)
            ).CopyTo(missing, i);
    }

    /// <summary>
    /// A series has hundreds of steps, so each is widened and counted in one pass. False if it may have a gap: then it is not counted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryWidenStep(float[] read, double[] widened)
    {
        // A gap is likely to recur in the later steps.
        if (anyMissing)
            return false;
        double[] croplandHa = CroplandHa;
        SeriesSums sums = series;
        for (int i = 0, end = padded, half = Vector<double>.Count; i < end; i += Vector<float>.Count)
        {
            var narrow = Vector.LoadUnsafe(ref read[i]);
            sums.Min = Vector.MinNative(sums.Min, narrow);
            sums.Max = Vector.MaxNative(sums.Max, narrow);
            Vector.Widen(narrow, out Vector<double> low, out Vector<double> high);
            low.StoreUnsafe(ref widened[i]);
            high.StoreUnsafe(ref widened[i + half]);
            sums.Sum += low + high;
            sums.Squares += low * low + high * high;
            sums.Weighted +=
                low * Vector.LoadUnsafe(ref croplandHa[i]) + high * Vector.LoadUnsafe(ref croplandHa[i + half]);
        }
        if (!Vector.EqualsAll(sums.Sum, sums.Sum))
            return false;
        double first = read[0];
        sums.PaddingSum += (padded - count) * first;
        sums.PaddingSquares += (padded - count) * first * first;
        sums.Steps++;
        series = sums;
        return true;
    }

    /// <summary><paramref name="weightedSum"/> is Σ cropland × value, over the count of the layer's steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int layer, MapStatistics seen, double weightedSum)
    {
        summary.Values[layer] += seen;
        summary.WeightedSums[layer] += weightedSum;
    }

    /// <summary>A cell that lacks any of the layer's steps counts once as missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FinishLayer(int layer)
    {
        if (series.Steps > 0)
        {
            Add(layer, series.Statistics(count), Vector.Sum(series.Weighted) / layers[layer].StepCount);
            series = new();
        }
        if (!anyMissing)
            return;
        anyMissing = false;
        bool isRequired = layers[layer].Spec.Role == LayerRole.Required;
        summary.MissingHa[layer] += WeightedSum(missing);
        for (int i = 0; isRequired && i < count; i++)
            Complete[i] *= 1 - missing[i];
        Array.Clear(missing);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FinishBatch()
    {
        Vector<double> cropland = default,
            incomplete = default;
        for (int i = 0; i < padded; i += Vector<double>.Count)
        {
            var hectares = new Vector<double>(CroplandHa, i);
            cropland += hectares;
            incomplete += hectares * (Vector<double>.One - new Vector<double>(Complete, i));
        }
        summary[Tally.Cells] += count;
        summary[Tally.CroplandHa] += Vector.Sum(cropland);
        summary[Tally.IncompleteHa] += Vector.Sum(incomplete);
        if (clay is not null && siltOrSand is not null)
            CountTextureOverWhole(clay, siltOrSand);
    }

    private static double[]? ValuesOf(Layer[] layers, PackedCells cells, LayerKind kind) =>
        Array.Find(layers, layer => layer.Spec.Name == kind.Key) is { } found ? cells.Values(found.Spec) : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountTextureOverWhole(double[] clayPct, double[] otherPct)
    {
        for (int i = 0; i < count; i++)
            if (clayPct[i] + otherPct[i] > LayerKinds.WholeSoilPct)
                summary[Tally.TextureOverWholeHa] += CroplandHa[i];
    }

    /// <summary>Σ cropland × value, where there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WeightedSum(double[] values)
    {
        Vector<double> sum = default;
        for (int i = 0; i < padded; i += Vector<double>.Count)
        {
            var value = new Vector<double>(values, i);
            sum += new Vector<double>(CroplandHa, i) * Vector.AndNot(value, Vector.IsNaN(value));
        }
        return Vector.Sum(sum);
    }

    private void CountZeros(int layer, ReadOnlySpan<float> values)
    {
        for (int i = 0; i < count; i++)
            if (values[i] == 0)
                summary.ZeroHa[layer] += CroplandHa[i];
    }

    /// <summary>Lane by lane, over the steps that have no gap. The padding, which repeats the first cell, is in them too.</summary>
    private struct SeriesSums()
    {
        public Vector<float> Min = new(float.MaxValue),
            Max = new(float.MinValue);
        public Vector<double> Sum,
            Squares,
            Weighted;
        public double PaddingSum,
            PaddingSquares;
        public int Steps;

        public readonly MapStatistics Statistics(int cells) =>
            MapStatistics.OfLanes(
                cells * Steps,
                Vector.Sum(Sum) - PaddingSum,
                Vector.Sum(Squares) - PaddingSquares,
                Min,
                Max
            );
    }
}
