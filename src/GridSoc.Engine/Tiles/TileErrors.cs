using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Kernels;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Rasters;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// Sums the correlated errors of up to eight lanes over the pairs of cells within a tile, zone by zone, and leaves
/// what the pairs between tiles need in the summary. One for each thread.
/// </summary>
internal sealed class TileErrors
{
    private readonly Plan plan;
    private readonly CellPacker packer;
    private readonly double[] counted;
    private readonly int set;
    private readonly PairSumming summing;
    private readonly ErrorTree treeOfBlocks,
        treeOfCells;
    private readonly NearPairs? near;
    private readonly double[][] onFirst,
        onRest;
    private readonly Dictionary<int, ZoneBlocks> byZone = [],
        singlesByZone = [];
    private readonly Stack<ZoneBlocks> spare = [];
    private readonly Stack<ErrorBlock[]> sparePages = [];
    private ErrorCloud[] leaves = [];

    /// <param name="plan">The run.</param>
    /// <param name="packer">Where each batch is found.</param>
    /// <param name="kernel">Gives the effects.</param>
    /// <param name="set">Which eight lanes to sum.</param>
    public TileErrors(Plan plan, CellPacker packer, SummedKernel kernel, int set)
    {
        const int Width = CorrelationTable.Width;
        this.plan = plan;
        this.packer = packer;
        counted = kernel.Counted;
        this.set = set;
        summing = plan.Summing[set];
        treeOfBlocks = new(summing.WithinTiles);
        treeOfCells = new(summing.Whole);
        if (summing.ShortLanes.Length > 0)
            near = new(plan.Grid, plan.Side, summing, kernel.Lanes[(set * Width)..]);
        double[] zeros = PackedCells.NewColumn();
        LaneEffects?[] own = [.. Enumerable.Range(set * Width, Width).Select(kernel.Lanes.ElementAtOrDefault)];
        onFirst = [.. own.Select(lane => lane?.First ?? zeros)];
        onRest = [.. own.Select(lane => lane?.Rest ?? zeros)];
    }

    /// <summary>
    /// Adds an evaluated batch to a zone. <paramref name="hectares"/> is as <see cref="IKernel.AddTo"/> takes it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int zone, double[] hectares)
    {
        ZoneBlocks blocks = BlocksOf(zone);
        double[][] shares = packer.Cells.Shares;
        Vector256<double> origin = packer.Places.At(0, 0);
        int side = plan.Side,
            sideBits = BitOperations.Log2((uint)side);
        int firstEntry = near?.Count ?? 0;
        for (int i = 0; i < packer.Count; i++)
        {
            double cellHa = hectares[i] * counted[i];
            double landHa = 0;
            foreach (double[] share in shares)
                landHa += cellHa * share[i];
            if (!(landHa > 0))
                continue;
            int cell = packer.Index[i];
            int column = cell & (side - 1);
            int row = cell >> sideBits;
            int toEdge = Math.Min(Math.Min(column, row), side - 1 - Math.Max(column, row));
            int inBlock = (1 << summing.BlockBitsAt(toEdge)) - 1;
            int corner = cell & ~(inBlock | inBlock << sideBits);
            Vector256<double> place = packer.Places.At(column, row) - origin;
            blocks.At(corner).Add(place, landHa, cellHa * Lanes(onFirst, i), cellHa * Lanes(onRest, i));
            blocks.Cells++;
            near?.Add(cell, i, cellHa);
            if (IsFew(blocks))
                SinglesOf(zone).At(cell).Add(place, landHa, cellHa * Lanes(onFirst, i), cellHa * Lanes(onRest, i));
        }
        if (near is not null)
            blocks.NearEntries.Add(firstEntry..near.Count);
    }

    /// <summary>Adds all that a region has so far to a group or the total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRegionTo(int region, int zone)
    {
        if (!byZone.TryGetValue(region, out ZoneBlocks? own))
            return;
        ZoneBlocks others = BlocksOf(zone);
        others.Add(own);
        if (IsFew(others) && singlesByZone.TryGetValue(region, out ZoneBlocks? singles))
            SinglesOf(zone).Add(singles);
    }

    public void Finish(Window tile, Summary summary)
    {
        foreach ((int zone, ZoneBlocks blocks) in byZone.Where(zone => zone.Value.Cells > 0))
            Finish(tile, zone, IsFew(blocks) ? singlesByZone[zone] : blocks, IsFew(blocks), summary);
        foreach (ZoneBlocks blocks in byZone.Values.Concat(singlesByZone.Values))
        {
            blocks.Clear();
            spare.Push(blocks);
        }
        byZone.Clear();
        singlesByZone.Clear();
        near?.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Lanes(double[][] columns, int i) =>
        Vector512.Create(
            columns[0][i],
            columns[1][i],
            columns[2][i],
            columns[3][i],
            columns[4][i],
            columns[5][i],
            columns[6][i],
            columns[7][i]
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(Window tile, int zone, ZoneBlocks blocks, bool areSingle, Summary summary)
    {
        ErrorTree tree = areSingle ? treeOfCells : treeOfBlocks;
        long[] keys =
        [
            .. blocks.Slots.Keys.Select(corner =>
                ErrorCloud.KeyOf(tile.X + corner % plan.Side, tile.Y + corner / plan.Side)
            ),
        ];
        int[] slots = [.. blocks.Slots.Values];
        Array.Sort(keys, slots);
        if (leaves.Length < keys.Length)
            leaves = new ErrorCloud[keys.Length * 3 / 2];
        PairSums sums = default;
        Vector256<double> origin = packer.Places.At(0, 0);
        for (int i = 0; i < keys.Length; i++)
            leaves[i] = blocks.InSlot(slots[i]).Finish(keys[i], origin, summing.WithinTiles, ref sums);
        tree.Opening = summing.OpeningFor(blocks.Cells);
        tree.Build(leaves.AsSpan(0, keys.Length));
        tree.AddPairs(ref sums);
        if (!areSingle)
            near?.AddPairs(tile, blocks.NearEntries, ref sums);
        sums.AddTo(CorrelatedErrors.VariancesOf(summary, zone, set));
        summary.Trim();

        bool endsHere =
            zone < plan.SelectedRegions && plan.Outlines![zone].Cells.Intersect(tile) == plan.Outlines[zone].Cells;
        if (!endsHere)
            summary.Clouds.Add(new(zone, set, tree.SeenFromOutside(plan.Side)));
    }

    /// <summary>Over a short range, a few cells leave the errors of blocks too little to average out, and so stay single.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsFew(ZoneBlocks blocks) => near is not null && blocks.Cells <= PairSumming.FewParts;

    private ZoneBlocks BlocksOf(int zone) => Open(byZone, zone);

    private ZoneBlocks SinglesOf(int zone) => Open(singlesByZone, zone);

    private ZoneBlocks Open(Dictionary<int, ZoneBlocks> zones, int zone)
    {
        if (!zones.TryGetValue(zone, out ZoneBlocks? blocks))
            zones[zone] = blocks = spare.Count > 0 ? spare.Pop() : new(sparePages);
        return blocks;
    }
}
