using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GridSoc.Geo.Alignment;

/// <summary>
/// Where each cell of a tile lies among the source's cells, kept so that a series' later steps need only blend.
/// Neighbours that lie between the same four source cells are blended a vector at a time.
/// </summary>
internal sealed class BlendPlan(int cellCount)
{
    private readonly float[] across = new float[cellCount],
        down = new float[cellCount];
    private readonly List<Stretch> stretches = [];

    /// <summary>
    /// The cells that <see cref="Blend"/> left, because a source cell beside them has no valid value.
    /// </summary>
    public List<int> Left { get; } = [];

    public void Clear() => stretches.Clear();

    /// <summary>
    /// Cells come in rising order. <paramref name="source"/> is the upper left of the four, or −1 if the cell is not to
    /// be blended.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int cell, int source, double shareAcross, double shareDown)
    {
        across[cell] = (float)shareAcross;
        down[cell] = (float)shareDown;
        if (stretches.Count > 0 && stretches[^1].Source == source && stretches[^1].End == cell)
            stretches[^1] = stretches[^1] with { End = cell + 1 };
        else
            stretches.Add(new(cell, cell + 1, source));
    }

    /// <summary>A vector may run past its stretch, into cells that come later or are not wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Blend(float[] source, int sourceWidth, ValueRule rule, float[] values)
    {
        Left.Clear();
        Vector128<float> min = Vector128.Create(rule.Min),
            max = Vector128.Create(rule.Max);
        foreach ((int first, int end, int at) in CollectionsMarshal.AsSpan(stretches))
        {
            Vector128<float> four =
                at < 0
                    ? Vector128.Create(float.NaN)
                    : Vector128.Create(
                        source[at],
                        source[at + 1],
                        source[at + sourceWidth],
                        source[at + sourceWidth + 1]
                    );
            int cell = first;
            if (Vector128.GreaterThanOrEqualAll(four, min) && Vector128.LessThanOrEqualAll(four, max))
            {
                Vector<float> upperLeft = new(four[0]),
                    upperRise = new(four[1] - four[0]),
                    lowerLeft = new(four[2]),
                    lowerRise = new(four[3] - four[2]);
                for (; cell < end && cell <= cellCount - Vector<float>.Count; cell += Vector<float>.Count)
                {
                    var right = Vector.LoadUnsafe(ref across[cell]);
                    Vector<float> upper = upperLeft + right * upperRise,
                        lower = lowerLeft + right * lowerRise;
                    (upper + Vector.LoadUnsafe(ref down[cell]) * (lower - upper)).CopyTo(values, cell);
                }
            }
            for (; cell < end; cell++)
                Left.Add(cell);
        }
    }

    private readonly record struct Stretch(int First, int End, int Source);
}
