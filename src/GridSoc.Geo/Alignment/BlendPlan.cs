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

/// <summary>Which of the four holds each cell's centre, row by row.</summary>
private readonly byte[] own = new byte[cellCount];

    /// <summary>
    /// The cells that <see cref="Blend"/> left, because they are not to be blended, or their own source cell has no valid value.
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
own[cell] = (byte)((shareAcross < 0.5 ? 0 : 1) + (shareDown < 0.5 ? 0 : 2));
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
Vector128<float> isValid = Vector128.GreaterThanOrEqual(four, min) & Vector128.LessThanOrEqual(four, max);
uint valid = isValid.ExtractMostSignificantBits();
if (valid == 0b1111) {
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
{
    if ((valid >> own[cell] & 1) == 0)
        Left.Add(cell);
    else
        values[cell] = BlendValid(four, isValid, across[cell], down[cell]);
}
}
}

/// <summary>Invalid neighbours are left out of the blend.</summary>
[MethodImpl(MethodImplOptions.AggressiveInlining)]
private static float BlendValid(Vector128<float> four, Vector128<float> isValid, float right, float below)
{
    Vector128<float> weights = Vector128.Create(1 - right, right, 1 - right, right) * Vector128.Create(1 - below, 1 - below, below, below);
    return Vector128.Sum(weights * four & isValid) / Vector128.Sum(weights & isValid);
}

    private readonly record struct Stretch(int First, int End, int Source);
}
