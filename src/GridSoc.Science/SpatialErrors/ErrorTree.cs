using System.Numerics;
using System.Runtime.CompilerServices;

namespace GridSoc.Science.SpatialErrors;

/// <summary>
/// Sums aᵢ aⱼ ρ over all pairs of clouds at a cost that grows with their number: clouds are joined into a tree, and two
/// branches that are far apart for their size count as one pair (Barnes and Hut 1986). One for each thread.
/// </summary>
internal sealed class ErrorTree(CorrelationTable table)
{
    /// <summary>Each branch is followed by its first half.</summary>
    private ErrorCloud[] clouds = [];

    private Branch[] branches = [];
    private int count;

    /// <summary>The nodes from here on are a second tree, of clouds whose own pairs were summed earlier.</summary>
    private int firstEarlier;

    /// <summary>Two branches are split while their radii add up to more than this share of their distance.</summary>
    public double Opening { get; set; }

    /// <summary>Each list of clouds must be sorted by their keys, which must differ.</summary>
    /// <param name="leaves">At least one.</param>
    /// <param name="earlier">Further clouds, which pair with the leaves but not with each other.</param>
    public void Build(ReadOnlySpan<ErrorCloud> leaves, ReadOnlySpan<ErrorCloud> earlier = default)
    {
        int nodes = 2 * (leaves.Length + earlier.Length);
        if (clouds.Length < nodes)
        {
            // A tree that is used again grows in large steps, which leaves less garbage.
            int room = Math.Max(nodes, 2 * clouds.Length);
            clouds = new ErrorCloud[room];
            branches = new Branch[room];
        }
        count = 0;
        Grow(leaves);
        firstEarlier = count;
        if (!earlier.IsEmpty)
            Grow(earlier);
    }

    /// <summary>
    /// Adds the pairs of leaves that do not lie in one aligned square of 2^<paramref name="sideBits"/> cells a side.
    /// </summary>
    public void AddPairs(ref PairSums sums, int sideBits = 0)
    {
        for (int node = 0; node < firstEarlier; node++)
            if (branches[node].SideBits > sideBits)
                AddBetween(node + 1, branches[node].Second, ref sums);
        if (firstEarlier < count)
            AddBetween(0, firstEarlier, ref sums);
    }

    /// <summary>The leaves of one tile as other tiles need them: as they are at the edge, and ever coarser within.</summary>
    public ErrorCloud[] SeenFromOutside(int tileSide)
    {
        int ToEdge(int start, int side) => Math.Min(start % tileSide, tileSide - side - start % tileSide);
        return SeenFrom((column, row, side) => Math.Min(ToEdge(column, side), ToEdge(row, side)));
    }

    /// <summary>The leaves as the cells from a row downwards need them.</summary>
    public ErrorCloud[] SeenFromBelow(int firstRow) => SeenFrom((_, row, side) => firstRow - row - side);

    /// <summary><paramref name="cellsAway"/> is given a square's first column and row, and its side.</summary>
    private ErrorCloud[] SeenFrom(Func<int, int, int, int> cellsAway)
    {
        List<int> seen = [];
        void Visit(int node)
        {
            int side = 1 << branches[node].SideBits;
            (int column, int row) = ErrorCloud.CellOf(clouds[node].Key);
            if (side == 1 || side <= Opening * cellsAway(column & -side, row & -side, side))
            {
                seen.Add(node);
                return;
            }
            Visit(node + 1);
            Visit(branches[node].Second);
        }
        Visit(0);
        return [.. seen.Select(node => clouds[node])];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(ReadOnlySpan<ErrorCloud> leaves)
    {
        int node = count++;
        if (leaves.Length == 1)
        {
            clouds[node] = leaves[0];
            branches[node] = default;
            return;
        }
        int highestBit = BitOperations.Log2((ulong)(leaves[0].Key ^ leaves[^1].Key));
        int half = 1;
        while ((leaves[half].Key >> highestBit & 1) == 0)
            half++;
        Grow(leaves[..half]);
        int second = count;
        Grow(leaves[half..]);
        clouds[node] = ErrorCloud.Join(clouds[node + 1], clouds[second]);
        branches[node] = new(second, highestBit / 2 + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBetween(int first, int second, ref PairSums sums)
    {
        ref ErrorCloud a = ref clouds[first],
            b = ref clouds[second];
        double apartKm2 = ErrorCloud.DistanceKm2(a.Centre, b.Centre);
        double reach = a.RadiusKm + b.RadiusKm;
        bool canSplitA = branches[first].Second > 0,
            canSplitB = branches[second].Second > 0;
        if (reach * reach <= Opening * Opening * apartKm2 || !(canSplitA || canSplitB))
        {
            sums.AddPairs(a, b, table.Between(apartKm2, a.SpreadKm2 + b.SpreadKm2));
            return;
        }
        bool splitsA = canSplitA && (!canSplitB || a.RadiusKm >= b.RadiusKm);
        (int split, int whole) = splitsA ? (first, second) : (second, first);
        AddBetween(split + 1, whole, ref sums);
        AddBetween(branches[split].Second, whole, ref sums);
    }

    /// <param name="Second">The node of its second half; 0 for a leaf.</param>
    /// <param name="SideBits">Its leaves lie in an aligned square of 2 to this power cells a side.</param>
    private readonly record struct Branch(int Second, int SideBits);
}
