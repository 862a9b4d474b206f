using System.Buffers;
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
    private readonly CorrelatedErrors errors;
    private readonly ErrorTree tree;
    private readonly int blockBits;
    private readonly double[][] onFirst,
        onRest;
    private readonly Dictionary<int, Blocks> byZone = [];
    private readonly Stack<Blocks> spare = [];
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
        errors = plan.Errors;
        tree = errors.NewTree(set);
        blockBits = errors.BlockBits(set, packer.Places.CellKm);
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
        Blocks blocks = BlocksOf(zone);
        double[][] shares = packer.Cells.Shares;
        Vector256<double> origin = packer.Places.At(0, 0);
        int side = plan.Side,
            sideBits = BitOperations.Log2((uint)side);
        int inBlock = (1 << blockBits) - 1,
            cornerMask = ~(inBlock | inBlock << sideBits);
        for (int i = 0; i < packer.Count; i++)
        {
            double cellHa = hectares[i] * counted[i];
            double landHa = 0;
            foreach (double[] share in shares)
                landHa += cellHa * share[i];
            if (!(landHa > 0))
                continue;
            int cell = packer.Index[i];
            Vector256<double> place = packer.Places.At(cell & (side - 1), cell >> sideBits) - origin;
            blocks.At(cell & cornerMask).Add(place, landHa, cellHa * Lanes(onFirst, i), cellHa * Lanes(onRest, i));
        }
    }

    /// <summary>Adds all that a region has so far to a group or the total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRegionTo(int region, int zone)
    {
        if (!byZone.TryGetValue(region, out Blocks? own))
            return;
        Blocks others = BlocksOf(zone);
        foreach ((int corner, int slot) in own.Slots)
            others.At(corner).Add(own.Items[slot]);
    }

    public void Finish(Window tile, Summary summary)
    {
        foreach ((int zone, Blocks blocks) in byZone)
        {
            if (blocks.Slots.Count > 0)
                Finish(tile, zone, blocks, summary);
            blocks.Clear();
            spare.Push(blocks);
        }
        byZone.Clear();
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
    private void Finish(Window tile, int zone, Blocks blocks, Summary summary)
    {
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
            leaves[i] = blocks.Items[slots[i]].Finish(keys[i], origin, errors.Tables[set], ref sums);
        tree.Build(leaves.AsSpan(0, keys.Length));
        tree.AddPairs(ref sums);
        sums.AddTo(CorrelatedErrors.VariancesOf(summary, zone, set));

        bool endsHere =
            zone < plan.SelectedRegions && plan.Outlines![zone].Cells.Intersect(tile) == plan.Outlines[zone].Cells;
        if (!endsHere)
            summary.Clouds.Add(new(zone, set, tree.SeenFromOutside(plan.Side, errors.LeastKeptSide)));
    }

    private Blocks BlocksOf(int zone)
    {
        if (!byZone.TryGetValue(zone, out Blocks? blocks))
            byZone[zone] = blocks = spare.Count > 0 ? spare.Pop() : new();
        return blocks;
    }

    /// <summary>One zone's blocks in the tile, by the cell at each one's corner.</summary>
    private sealed class Blocks
    {
        private int lastCorner = -1,
            lastSlot;

        public Dictionary<int, int> Slots { get; } = [];
        public ErrorBlock[] Items { get; private set; } = [];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ref ErrorBlock At(int corner)
        {
            if (corner != lastCorner && !Slots.TryGetValue(corner, out lastSlot))
                Open(corner);
            lastCorner = corner;
            return ref Items[lastSlot];
        }

        public void Clear()
        {
            Replace([]);
            Slots.Clear();
            lastCorner = -1;
        }

        private void Open(int corner)
        {
            lastSlot = Slots.Count;
            Slots.Add(corner, lastSlot);
            if (lastSlot == Items.Length)
            {
                ErrorBlock[] more = ArrayPool<ErrorBlock>.Shared.Rent(Math.Max(16, 2 * Items.Length));
                Items.CopyTo(more, 0);
                Replace(more);
            }
            Items[lastSlot] = default;
        }

        // The arrays are pooled by their size, or every small region would come to hold one as large as the total's.
        private void Replace(ErrorBlock[] items)
        {
            ArrayPool<ErrorBlock>.Shared.Return(Items);
            Items = items;
        }
    }
}
