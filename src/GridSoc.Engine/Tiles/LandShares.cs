using System.Numerics;
using System.Runtime.CompilerServices;

namespace GridSoc.Engine.Tiles;

/// <summary>From the share layers of a tile to each land class's share of each cell. One for each thread.</summary>
/// <param name="shares">By land class. They hold 0–1, and their length is a multiple of the vector width.</param>
/// <param name="firstHoldsAll">Whether the first layer is all the land, from which the other classes are to be taken out.</param>
internal sealed class LandShares(float[][] shares, bool firstHoldsAll)
{
    // Shares are Float32, so 10 % + 20 % can come out a hair above a threshold of 0.3.
    private const float Rounding = 2e-7f;

    private readonly float[] first = shares[0];
    private readonly float[][] others = shares[1..];
    private float[]? cut;

    /// <summary>The share of each cell that <see cref="Settle"/> will take from the classes after the first; null if it takes none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[]? FindCut()
    {
        var room = new Vector<float>(1 + Rounding);
        bool any = false;
        for (int i = 0; i < first.Length && !any; i += Vector<float>.Count)
        {
            var ofFirst = new Vector<float>(first, i);
            any = firstHoldsAll
                ? Vector.GreaterThanAny(SumOfOthers(i), ofFirst)
                : Vector.GreaterThanAny(ofFirst + SumOfOthers(i), room);
        }
        if (!any)
            return null;
        cut ??= new float[first.Length];
        for (int i = 0; i < first.Length; i += Vector<float>.Count)
        {
            var ofFirst = new Vector<float>(first, i);
            Vector<float> given = SumOfOthers(i);
            Vector<float> kept = firstHoldsAll
                ? Vector.MinNative(given, ofFirst)
                : given / Vector.MaxNative(ofFirst + given, Vector<float>.One);
            (given - kept).CopyTo(cut, i);
        }
        return cut;
    }

    /// <summary>Makes the shares fit their cells, in place.</summary>
    /// <param name="threshold">If given, a cell above it counts whole and any other not at all (Qin and Huang 2010).</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(double? threshold)
    {
        var least = new Vector<float>((float)(threshold ?? 0) * (1 + Rounding));
        for (int i = 0; i < first.Length; i += Vector<float>.Count)
        {
            if (firstHoldsAll)
                TakeOthersOutOfFirst(i);
            Vector<float> sum = Sum(i);
            if (threshold is not null)
                Divide(i, sum, Vector.GreaterThan(Vector.MinNative(sum, Vector<float>.One), least));
            else if (Vector.GreaterThanAny(sum, Vector<float>.One))
                Divide(i, Vector.MaxNative(sum, Vector<float>.One), Vector<int>.AllBitsSet);
        }
    }

    /// <summary>The share of all classes together, in one vector of cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Sum(int cell) => new Vector<float>(first, cell) + SumOfOthers(cell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> SumOfOthers(int cell)
    {
        Vector<float> sum = default;
        foreach (float[] land in others)
            sum += new Vector<float>(land, cell);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeOthersOutOfFirst(int cell)
    {
        var rest = new Vector<float>(first, cell);
        foreach (float[] land in others)
        {
            Vector<float> taken = Vector.MinNative(new Vector<float>(land, cell), rest);
            taken.CopyTo(land, cell);
            rest -= taken;
        }
        rest.CopyTo(first, cell);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Divide(int cell, Vector<float> sum, Vector<int> counts)
    {
        foreach (float[] land in shares)
            Vector
                .ConditionalSelect(counts, new Vector<float>(land, cell) / sum, Vector<float>.Zero)
                .CopyTo(land, cell);
    }
}
