using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// A batch of cropland cells picked from a tile, with their inputs side by side for a kernel. The arrays stay the same
/// from batch to batch, and a kernel must not change them. One for each thread.
/// </summary>
internal sealed class PackedCells
{
    /// <summary>The most cells in a batch. A batch then fits the processor's cache.</summary>
    public const int Capacity = 256;

    /// <summary>The widest vector.</summary>
    private const int Padding = 8;

    private readonly Plan plan;
    private readonly TileInputs inputs;
    private readonly int batchSize;
    private readonly float[] picked = new float[Capacity + Padding];
    private readonly EightCells[] eights = new EightCells[Capacity];
    private readonly InputTally tally;

    /// <summary>By layer, then by time step.</summary>
    private readonly double[][][] values;

    private readonly List<ErrorColumn> errors = [];
    private CellPlaces? places;
    private Window? placedTile;
    private int eightCount;

    /// <summary>Whether the batch's cells follow each other in the tile, and need no padding.</summary>
    private bool isUnbroken;

    public PackedCells(Plan plan, TileInputs inputs)
    {
        this.plan = plan;
        this.inputs = inputs;
        batchSize = plan.File.Job.BatchSize;
        values = [.. plan.Layers.Select(NewColumns)];
        tally = new(plan.Layers);
    }

    public int Count { get; private set; }

    /// <summary>
    /// <see cref="Count"/>, rounded up to whole vectors. The padding repeats the first cell, and has no area.
    /// </summary>
    public int Padded => (Count + Padding - 1) / Padding * Padding;

    public bool IsFull => Count == batchSize;

    /// <summary>The tile that the cells are from.</summary>
    public Window Tile { get; set; }

    /// <summary>Where the tile's cells are on the Earth. They are worked out only for a run that asks.</summary>
    public CellPlaces Places
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => placedTile == Tile ? places! : PlaceTile();
    }

    /// <summary>Each cell's place in the tile.</summary>
    public int[] Index { get; } = new int[Capacity + Padding];

    /// <summary>The same, eight neighbours at a time.</summary>
    public ReadOnlySpan<EightCells> Eights => eights.AsSpan(0, eightCount);

    /// <summary>
    /// The area of each cell that lies in the regions. Until <see cref="Gather"/>, it is the share of the cell.
    /// </summary>
    public double[] Hectares { get; } = new double[Capacity + Padding];

    public double[] CellAreaHa { get; } = new double[Capacity];

    /// <summary>Shares of the cell.</summary>
    public double[] Upland { get; } = new double[Capacity];

    public double[] Paddy { get; } = new double[Capacity];

    /// <summary>1 where every required input has a value, and otherwise 0.</summary>
    public double[] Complete => tally.Complete;

    /// <summary>Each cell's cropland in the regions.</summary>
    public double[] CroplandHa => tally.CroplandHa;

    /// <summary>A cell's column and row in the grid.</summary>
    public (int Column, int Row) Position(int cell) =>
        (Tile.X + Index[cell] % plan.Side, Tile.Y + Index[cell] / plan.Side);

    /// <summary>A layer's values in its own unit, NaN where missing.</summary>
    public double[] Values(LayerSpec layer) => Steps(layer)[0];

    /// <summary>The same for each month or time step.</summary>
    public double[][] Steps(LayerSpec layer) => values[plan.IndexOf(layer)];

    /// <summary>
    /// A layer's standard deviations, 0 where it is missing. Only those that were asked for are computed.
    /// </summary>
    public double[] Errors(LayerSpec layer)
    {
        double[] of = Values(layer);
        if (errors.Find(column => column.Values == of) is { } known)
            return known.Sd;
        double[]? ValuesIfAny(LayerSpec? spec) => spec is null ? null : Values(spec);
        errors.Add(new(of, layer.Error, ValuesIfAny(layer.Error.Layer), ValuesIfAny(layer.Error.Low)));
        return errors[^1].Sd;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int cell, double coverage) => AddEight(cell & ~7, 1u << (cell & 7), coverage);

    /// <summary>Adds the chosen ones of eight neighbours, and returns those for which there was no room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint AddEight(int first, uint chosen, double coverage)
    {
        uint left = 0;
        if (BitOperations.PopCount(chosen) > batchSize - Count)
        {
            left = chosen;
            for (int room = batchSize - Count; room > 0; room--)
                left &= left - 1;
            chosen -= left;
        }
        eights[eightCount++] = new(first, (byte)chosen, Count);
        (EightCells.Packing[chosen] + Vector256.Create(first)).CopyTo(Index, Count);
        Vector256.Create(coverage).CopyTo(Hectares, Count);
        Vector256.Create(coverage).CopyTo(Hectares, Count + 4);
        Count += BitOperations.PopCount(chosen);
        return left;
    }

    public void Clear() => Count = eightCount = 0;

    /// <summary>Fills the batch from the tile, and counts its values in <paramref name="summary"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(Summary summary)
    {
        Index.AsSpan(Count).Fill(Index[0]);
        isUnbroken = Count == Padded && Index[Count - 1] == Index[0] + Count - 1;
        for (int i = 1; isUnbroken && i < Count; i++)
            isUnbroken = Index[i] == Index[0] + i;
        GatherAreas();
        Pick(inputs.Upland, Upland);
        Pick(inputs.Paddy, Paddy);
        tally.StartBatch(this, summary);
        for (int layer = 0; layer < values.Length; layer++)
            if (!plan.Layers[layer].Spec.Kind.IsShare)
                GatherLayer(layer);
        foreach (ErrorColumn column in errors)
            column.Compute(Padded);
        tally.FinishBatch();
    }

    private CellPlaces PlaceTile()
    {
        places ??= new(plan.Grid);
        if (!Tile.IsEmpty)
            places.MoveTo(Tile);
        placedTile = Tile;
        return places;
    }

    private static double[][] NewColumns(Layer layer)
    {
        double[][] columns = [.. Enumerable.Range(0, layer.StepCount).Select(_ => new double[Capacity])];
        if (layer.Spec.Value is not { } value)
            return columns;
        foreach (double[] column in columns)
            Array.Fill(column, layer.Spec.Convert(value));
        return columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherAreas()
    {
        if (inputs.AreaHa is { } areas)
        {
            for (int i = 0; i < Count; i++)
                CellAreaHa[i] = areas[Index[i]];
        }
        else
        {
            Array.Fill(CellAreaHa, plan.Areas.ConstantHa!.Value);
        }
        Hectares.AsSpan(Count).Clear();
        for (int i = 0; i < Padded; i += Vector<double>.Count)
            (new Vector<double>(Hectares, i) * new Vector<double>(CellAreaHa, i)).CopyTo(Hectares, i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherLayer(int layer)
    {
        double[][] steps = values[layer];
        if (inputs.Values[layer] is not { } tiles)
        {
            tally.AddConstant(layer, steps[0]);
            return;
        }
        for (int step = 0; step < steps.Length; step++)
        {
            // A table has one value for all the steps.
            float[] tile = tiles[Math.Min(step, tiles.Length - 1)];
            if (tiles.Length > 1 && isUnbroken && TryCopyStep(tile, layer, step))
                continue;
            Pick(tile, steps[step]);
            tally.AddStep(layer, steps.Length, picked.AsSpan(0, Count), steps[step]);
        }
        tally.FinishLayer(layer);
    }

    /// <summary>
    /// A series has hundreds of steps, so an unbroken batch is widened and counted in one pass. False if it has a gap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryCopyStep(float[] tile, int layer, int step)
    {
        double[] packed = values[layer][step];
        double[] croplandHa = tally.CroplandHa;
        ReadOnlySpan<float> source = tile.AsSpan(Index[0], Count);
        Vector<float> min = new(float.MaxValue),
            max = new(float.MinValue);
        Vector<double> sum = default,
            squares = default,
            weighted = default;
        for (int i = 0, half = Vector<double>.Count; i < source.Length; i += Vector<float>.Count)
        {
            var narrow = new Vector<float>(source[i..]);
            min = Vector.MinNative(min, narrow);
            max = Vector.MaxNative(max, narrow);
            Vector.Widen(narrow, out Vector<double> low, out Vector<double> high);
            low.StoreUnsafe(ref packed[i]);
            high.StoreUnsafe(ref packed[i + half]);
            sum += low + high;
            squares += low * low + high * high;
            weighted += low * Vector.LoadUnsafe(ref croplandHa[i]) + high * Vector.LoadUnsafe(ref croplandHa[i + half]);
        }
        if (double.IsNaN(Vector.Sum(sum)))
            return false;
        float least = min[0],
            most = max[0];
        for (int lane = 1; lane < Vector<float>.Count; lane++)
        {
            least = float.MinNative(least, min[lane]);
            most = float.MaxNative(most, max[lane]);
        }
        var seen = new MapStatistics(Count, Vector.Sum(sum), Vector.Sum(squares), least, most);
        tally.Add(layer, seen, Vector.Sum(weighted) / values[layer].Length);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pick(float[] tile, double[] packed)
    {
        float[] narrow = picked;
        Vector256<int>[] packing = EightCells.Packing;
        foreach (EightCells eight in Eights)
            Vector256
                .ShuffleNative(Vector256.Create(tile, eight.Cell), packing[eight.Chosen])
                .CopyTo(narrow, eight.Packed);
        Vector256.Create(narrow[0]).CopyTo(narrow, Count);
        for (int i = 0, end = Padded; i < end; i += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(narrow, i), out Vector<double> low, out Vector<double> high);
            low.CopyTo(packed, i);
            high.CopyTo(packed, i + Vector<double>.Count);
        }
    }
}
