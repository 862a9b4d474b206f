using System.Numerics;
using System.Runtime.CompilerServices;

namespace GridSoc.Engine.Tiles;

/// <summary>From the share layers of a cell to its upland and paddy shares.</summary>
internal static class CroplandShares
{
    // Shares are Float32, so 10 % + 20 % can come out a hair above a threshold of 0.3.
    private const float Rounding = 2e-7f;

    /// <summary>
    /// The share of each cell by which <see cref="Settle"/> will cut its paddy. False if that is 0 everywhere.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool FindPaddyCut(
        ReadOnlySpan<float> upland,
        ReadOnlySpan<float> paddy,
        bool uplandIncludesPaddy,
        Span<float> cut
    )
    {
        var room = new Vector<float>(1 + Rounding);
        bool any = false;
        for (int i = 0; i < upland.Length && !any; i += Vector<float>.Count)
        {
            Vector<float> u = new(upland[i..]),
                p = new(paddy[i..]);
            any = uplandIncludesPaddy ? Vector.GreaterThanAny(p, u) : Vector.GreaterThanAny(u + p, room);
        }
        for (int i = 0; any && i < upland.Length; i++)
        {
            float kept = uplandIncludesPaddy
                ? float.MinNative(paddy[i], upland[i])
                : paddy[i] / float.MaxNative(upland[i] + paddy[i], 1);
            cut[i] = paddy[i] - kept;
        }
        return any;
    }

    /// <summary>Settles both spans in place. They hold shares of 0–1, and their length is a multiple of the vector
    /// width.
    /// </summary>
    /// <param name="upland">Upland shares, or cropland shares if <paramref name="uplandIncludesPaddy"/>.</param>
    /// <param name="paddy">Paddy shares.</param>
    /// <param name="uplandIncludesPaddy">Whether paddy is to be taken out of the first span.</param>
    /// <param name="threshold">If given, a cell above it counts whole and any other not at all (Qin and Huang
    /// 2010).</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Settle(Span<float> upland, Span<float> paddy, bool uplandIncludesPaddy, double? threshold)
    {
        var cut = new Vector<float>((float)(threshold ?? 0) * (1 + Rounding));
        for (int i = 0; i < upland.Length; i += Vector<float>.Count)
        {
            Vector<float> u = new(upland[i..]),
                p = new(paddy[i..]);
            if (uplandIncludesPaddy)
            {
                p = Vector.MinNative(p, u);
                u -= p;
            }
            Vector<float> sum = u + p;
            if (threshold is not null)
            {
                Vector<int> counts = Vector.GreaterThan(Vector.MinNative(sum, Vector<float>.One), cut);
                (u, p) = (
                    Vector.ConditionalSelect(counts, u / sum, Vector<float>.Zero),
                    Vector.ConditionalSelect(counts, p / sum, Vector<float>.Zero)
                );
            }
            else if (Vector.GreaterThanAny(sum, Vector<float>.One))
            {
                sum = Vector.MaxNative(sum, Vector<float>.One);
                (u, p) = (u / sum, p / sum);
            }
            u.CopyTo(upland[i..]);
            p.CopyTo(paddy[i..]);
        }
    }
}
