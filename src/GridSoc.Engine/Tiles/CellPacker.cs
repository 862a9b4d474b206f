using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Tiles;

/// <summary>Picks cells from a tile, and fills a batch with their inputs. One for each thread.</summary>
internal sealed class CellPacker
{
    private const int Capacity = PackedCells.Capacity,
        Padding = PackedCells.Padding;

    private readonly Plan plan;
    private readonly TileInputs inputs;
    private readonly int batchSize;
    private readonly float[] picked = new float[Capacity + Padding];
    private readonly PackedGroup[] groups = new PackedGroup[Capacity];
    private readonly InputTally tally;

    /// <summary>By layer, then by time step.</summary>
    private readonly double[][][] values;

    private CellPlaces? places;
    private Window? placedTile;
    private int groupCount;

    public CellPacker(Plan plan, TileInputs inputs)
    {
        this.plan = plan;
        this.inputs = inputs;
        batchSize = plan.Job.BatchSize;
        Cells = new(plan.Layers.Select(layer => (layer.Spec, layer.StepCount)), inputs.Shares.Length)
        {
            Mixtures = inputs.Mixtures is null ? null : new List<ClassShare>[Capacity],
        };
        values = [.. plan.Layers.Select(layer => Cells.Steps(layer.Spec))];
        tally = new(plan.Layers, Cells);
    }

    /// <summary>Until <see cref="Gather"/>, its hectares are the share of each cell that lies in the regions.</summary>
    public PackedCells Cells { get; }

    public int Count => Cells.Count;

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
    public ReadOnlySpan<PackedGroup> Groups => groups.AsSpan(0, groupCount);

    /// <summary>A cell's column and row in the grid.</summary>
    public (int Column, int Row) Position(int cell) =>
        (Tile.X + Index[cell] % plan.Side, Tile.Y + Index[cell] / plan.Side);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int cell, double coverage) => AddGroup(cell & ~7, 1u << (cell & 7), coverage);

    /// <summary>Adds the chosen ones of eight neighbours, and returns those for which there was no room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint AddGroup(int first, uint chosen, double coverage)
    {
        uint left = 0;
        if (BitOperations.PopCount(chosen) > batchSize - Count)
        {
            left = chosen;
            for (int room = batchSize - Count; room > 0; room--)
                left &= left - 1;
            chosen -= left;
        }
        groups[groupCount++] = new(first, (byte)chosen, Count);
        (PackedGroup.Packing[chosen] + Vector256.Create(first)).CopyTo(Index, Count);
        Vector256.Create(coverage).CopyTo(Cells.Hectares, Count);
        Vector256.Create(coverage).CopyTo(Cells.Hectares, Count + 4);
        Cells.Count += BitOperations.PopCount(chosen);
        return left;
    }

    public void Clear() => Cells.Count = groupCount = 0;

    /// <summary>Fills the batch from the tile, and counts its values in <paramref name="summary"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(Summary summary)
    {
        Index.AsSpan(Count).Fill(Index[0]);

        GatherAreas();
        for (int land = 0; land < inputs.Shares.Length; land++)
            Pick(inputs.Shares[land], Cells.Shares[land]);
        for (int i = 0; inputs.Mixtures is not null && i < Count; i++)
            Cells.Mixtures![i] = inputs.Mixtures[Index[i]];
        if (inputs.Filled is { } filled)
            Pick(filled, Cells.Filled);
        tally.StartBatch(summary);
        for (int layer = 0; layer < values.Length; layer++)
            if (plan.Layers[layer].Spec.Role != LayerRole.Share)
                GatherLayer(layer);
        Cells.ComputeErrors();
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherAreas()
    {
        if (inputs.AreaHa is { } areas)
        {
            for (int i = 0; i < Count; i++)
                Cells.CellAreaHa[i] = areas[Index[i]];
        }
        else
        {
            Array.Fill(Cells.CellAreaHa, plan.Areas.ConstantHa!.Value);
        }
        Cells.Hectares.AsSpan(Count).Clear();
        for (int i = 0; i < Cells.Padded; i += Vector<double>.Count)
            (new Vector<double>(Cells.Hectares, i) * new Vector<double>(Cells.CellAreaHa, i)).CopyTo(Cells.Hectares, i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherLayer(int layer)
    {
        double[][] steps = values[layer];
        if (inputs.Values[layer] is not { } tiles)
        {
            tally.AddConstant(layer, steps);
            return;
        }
        SeriesBlend? coarse = inputs.Coarse[layer];
        coarse?.Choose(Index.AsSpan(0, Count));
        for (int step = 0; step < steps.Length; step++)
        {
            if (coarse is null)
                Pick(tiles[Math.Min(step, tiles.Length - 1)]); // A table has one value for all the steps.
            else
                coarse.Blend(step, picked);
            Pad();
            if (tiles.Length > 1 && tally.TryWidenStep(picked, steps[step]))
                continue;
            Widen(steps[step]);
            tally.AddStep(layer, steps.Length, picked.AsSpan(0, Count), steps[step]);
        }
        tally.FinishLayer(layer);
    }

    private void Pick(float[] tile, double[] packed)
    {
        Pick(tile);
        Pad();
        Widen(packed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pick(float[] tile)
    {
        float[] narrow = picked;
        Vector256<int>[] packing = PackedGroup.Packing;
        foreach (PackedGroup group in Groups)
            Vector256
                .ShuffleNative(Vector256.Create(tile, group.Cell), packing[group.Chosen])
                .CopyTo(narrow, group.Packed);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pad() => Vector256.Create(picked[0]).CopyTo(picked, Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Widen(double[] packed)
    {
        float[] narrow = picked;
        for (int i = 0, end = Cells.Padded; i < end; i += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(narrow, i), out Vector<double> low, out Vector<double> high);
            low.CopyTo(packed, i);
            high.CopyTo(packed, i + Vector<double>.Count);
        }
    }

    /// <summary>Gives each cell's centre, in km from the Earth's, and a number that no other cell of the grid has.</summary>
    public void Locate(Vector256<double>[] centres, long[] numbers)
    {
        for (int i = 0; i < Count; i++)
        {
            (int column, int row) = Position(i);
            centres[i] = Places.At(column - Tile.X, row - Tile.Y);
            numbers[i] = (long)row << 32 | (uint)column;
        }
    }
}
