using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Alignment;

/// <summary>
/// The quick way for most of a <see cref="Warper"/>'s cells: those that need one source cell, or a blend of four, and
/// find them valid. A footprint wider than <paramref name="seamThreshold"/> is never plain.
/// </summary>
internal sealed class PlainSampler(Resampling resampling, ValueRule rule, double seamThreshold)
{
    private const int WordCells = 64;

    /// <summary>For the cells of one word of the mask: the first source cell to take, or −1, and how far past it the centre lies.</summary>
    private readonly double[] first = new double[WordCells],
        across = new double[WordCells],
        down = new double[WordCells];

    /// <summary>Finds where the wanted ones of 64 cells lie in the chunk. <paramref name="corner"/> is the first one's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place(CornerLattice lattice, int corner, ulong wanted, in SourceCells source, Window chunk)
    {
        Vector<double> half = new(0.5),
            seam = new(seamThreshold);
        ulong oneVector = (1UL << Vector<double>.Count) - 1;
        for (int i = 0; i < WordCells; i += Vector<double>.Count)
        {
            if ((wanted >> i & oneVector) == 0)
                continue;
            (Vector<double> x0, Vector<double> y0) = source.At(lattice, corner + i);
            (Vector<double> x1, Vector<double> y1) = source.At(lattice, corner + i + 1);
            (Vector<double> x2, Vector<double> y2) = source.At(lattice, corner + i + lattice.Stride + 1);
            (Vector<double> x3, Vector<double> y3) = source.At(lattice, corner + i + lattice.Stride);
            Vector<double> left = Vector.MinNative(Vector.MinNative(x0, x1), Vector.MinNative(x2, x3)),
                right = Vector.MaxNative(Vector.MaxNative(x0, x1), Vector.MaxNative(x2, x3)),
                top = Vector.MinNative(Vector.MinNative(y0, y1), Vector.MinNative(y2, y3)),
                bottom = Vector.MaxNative(Vector.MaxNative(y0, y1), Vector.MaxNative(y2, y3));
            Vector<double> x = (x0 + x1 + x2 + x3) * 0.25 - new Vector<double>(chunk.X),
                y = (y0 + y1 + y2 + y3) * 0.25 - new Vector<double>(chunk.Y);

            Vector<long> isPlain =
                Vector.LessThan(right - left, seam)
                & Vector.LessThan(bottom - top, seam)
                & Vector.GreaterThanOrEqual(x, half)
                & Vector.GreaterThanOrEqual(y, half)
                & Vector.LessThan(x, new Vector<double>(chunk.Width - 0.5))
                & Vector.LessThan(y, new Vector<double>(chunk.Height - 0.5));
            // A mean is one source cell's value only if the footprint lies within it.
            if (resampling == Resampling.Mean)
                isPlain &=
                    Vector.GreaterThanOrEqual(Vector.Floor(left) + Vector<double>.One, right)
                    & Vector.GreaterThanOrEqual(Vector.Floor(top) + Vector<double>.One, bottom);
            if (resampling == Resampling.Bilinear)
            {
                x -= half;
                y -= half;
            }
            Vector<double> index = Vector.Floor(y) * chunk.Width + Vector.Floor(x);
            Vector.ConditionalSelect(isPlain, index, new Vector<double>(-1)).CopyTo(first, i);
            (x - Vector.Floor(x)).CopyTo(across, i);
            (y - Vector.Floor(y)).CopyTo(down, i);
        }
    }

    /// <summary>Fills the cells that were placed, and returns the bits of those that it could not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Sample(float[] chunk, int chunkWidth, ulong wanted, Span<float> values)
    {
        Vector128<float> min = Vector128.Create(rule.Min),
            max = Vector128.Create(rule.Max);
        bool blends = resampling == Resampling.Bilinear;
        ulong left = 0;
        for (; wanted != 0; wanted &= wanted - 1)
        {
            int i = BitOperations.TrailingZeroCount(wanted);
            int at = double.ConvertToIntegerNative<int>(first[i]);
            Vector128<float> four =
                at < 0 ? Vector128.Create(float.NaN)
                : blends
                    ? Vector128.Create(chunk[at], chunk[at + 1], chunk[at + chunkWidth], chunk[at + chunkWidth + 1])
                : Vector128.Create(chunk[at]);
            if (!Vector128.GreaterThanOrEqualAll(four, min) || !Vector128.LessThanOrEqualAll(four, max))
            {
                left |= 1UL << i;
                continue;
            }
            Vector128<double> upper = Vector128.WidenLower(four);
            Vector128<double> sides = upper + down[i] * (Vector128.WidenUpper(four) - upper);
            values[i] = (float)(sides[0] + across[i] * (sides[1] - sides[0]));
        }
        return left;
    }
}
