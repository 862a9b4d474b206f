using System.Numerics;
using System.Runtime.CompilerServices;

namespace GridSoc.Science.SpatialErrors;

/// <summary>
/// Sums aᵢ aⱼ ρ over all pairs of clouds at a cost that grows with their number: clouds are joined into a tree, and two
/// branches that are far apart for their size count as one pair (Barnes and Hut 1986). One for each thread.
/// </summary>
/// <param name="table">The correlations.</param>
/// <param name="opening">Two branches are split while their radii add up to more than this share of their
/// distance.</param>
internal sealed class ErrorTree(CorrelationTable table, double opening)
{
    /// <summary>Each branch is followed by its first half.</summary>
    private ErrorCloud[] clouds = [];

    private Branch[] branches = [];
    private int count;

    /// <summary>The clouds must be sorted by their keys, which must differ.</summary>
    public void Build(ReadOnlySpan<ErrorCloud> leaves)
    {
        if (clouds.Length < 2 * leaves.Length)
        {
            clouds = new ErrorCloud[2 * leaves.Length];
            branches = new Branch[clouds.Length];
        }
        count = 0;
        Grow(leaves);
    }

    /// <summary>
    /// Adds the pairs of leaves that do not lie in one aligned square of 2^<paramref name="sideBits"/> cells a side.
    /// </summary>
    public void AddPairs(ref PairSums sums, int sideBits = 0)
    {
        for (int node = 0; node < count; node++)
            if (branches[node].SideBits > sideBits)
                AddBetween(node + 1, branches[node].Second, ref sums);
    }

    /// <summary>
    /// The tree of one tile as other tiles need it: fine at the edge, down to squares of <paramref name="leastSide"/>
    /// cells, and ever coarser within.
    /// </summary>
    public ErrorCloud[] SeenFromOutside(int tileSide, int leastSide)
    {
        List<ErrorCloud> seen = [];
        void Visit(int node)
        {
            int side = 1 << branches[node].SideBits;
            int ToEdge(int shift)
            {
                int start = Unspaced(clouds[node].Key >> shift) & (tileSide - side);
                return Math.Min(start, tileSide - side - start);
            }
            if (side <= leastSide || side <= opening * Math.Min(ToEdge(0), ToEdge(1)))
            {
                seen.Add(clouds[node]);
                return;
            }
            Visit(node + 1);
            Visit(branches[node].Second);
        }
        Visit(0);
        return [.. seen];
    }

    private static int Unspaced(long key)
    {
        int number = 0;
        for (int bit = 0; bit < 10; bit++)
            number |= (int)(key >> 2 * bit & 1) << bit;
        return number;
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
        if (reach * reach <= opening * opening * apartKm2 || !(canSplitA || canSplitB))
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
