using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Tiff;

/// <summary>A map's levels: its cells, and overviews that each halve the one before.</summary>
/// <param name="Cells">The map's grid.</param>
/// <param name="Block">The side of a block in the file.</param>
/// <param name="Tile">The side of the squares in which it is computed: the block's, times a power of two.</param>
/// <param name="HasOverviews">If not, it has one level.</param>
internal sealed record Pyramid(Window Cells, int Block, int Tile, bool HasOverviews)
{
    private const int SmallestOverview = 256;

    public int Levels { get; } =
        !HasOverviews
            ? 1
            : 1
                + BitOperations.Log2(
                    BitOperations.RoundUpToPowerOf2(
                        (uint)((Math.Max(Cells.Width, Cells.Height) - 1) / SmallestOverview + 1)
                    )
                );

    /// <summary>The levels of which a tile makes whole blocks.</summary>
    public int LevelsInATile => Math.Min(Levels, 1 + BitOperations.Log2((uint)(Tile / Block)));

    public int WidthAt(int level) => ((Cells.Width - 1) >> level) + 1;

    public int HeightAt(int level) => ((Cells.Height - 1) >> level) + 1;

    public int BlocksAcross(int level) => (WidthAt(level) - 1) / Block + 1;

    public int BlocksDown(int level) => (HeightAt(level) - 1) / Block + 1;

    /// <summary>A quarter of a block of the next level, which is the part of it from the given block on.</summary>
    public Span<float> QuarterFor(int column, int row, Span<float> parent) =>
        parent[((row % 2 * Block + column % 2) * Block / 2)..];

    /// <summary>
    /// Each cell gets the mean of the four below it that have a value; for flags, the first of those.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Halve(ReadOnlySpan<float> block, bool isFlags, Span<float> target, int stride)
    {
        Vector256<float> nodata = Vector256.Create(MapWriter.Nodata);
        for (int y = 0; y < Block / 2; y++)
        {
            ReadOnlySpan<float> upper = block.Slice(2 * y * Block, Block),
                lower = block.Slice((2 * y + 1) * Block, Block);
            Span<float> row = target.Slice(y * stride, Block / 2);
            for (int x = 0; x < row.Length; x += 8)
            {
                (Vector256<float> a, Vector256<float> b) = EvenAndOdd(upper[(2 * x)..]);
                (Vector256<float> c, Vector256<float> d) = EvenAndOdd(lower[(2 * x)..]);
                (
                    isFlags ? Either(Either(a, b, nodata), Either(c, d, nodata), nodata) : Mean(a, b, c, d, nodata)
                ).CopyTo(row[x..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector256<float> Even, Vector256<float> Odd) EvenAndOdd(ReadOnlySpan<float> sixteen)
    {
        Vector256<ulong> first = Vector256.Create(sixteen).AsUInt64(),
            second = Vector256.Create(sixteen[8..]).AsUInt64();
        return (Vector256.Narrow(first, second).AsSingle(), Vector256.Narrow(first >> 32, second >> 32).AsSingle());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Either(Vector256<float> first, Vector256<float> second, Vector256<float> nodata) =>
        Vector256.ConditionalSelect(Vector256.Equals(first, nodata), second, first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Mean(
        Vector256<float> a,
        Vector256<float> b,
        Vector256<float> c,
        Vector256<float> d,
        Vector256<float> nodata
    )
    {
        Vector256<float> noA = Vector256.Equals(a, nodata),
            noB = Vector256.Equals(b, nodata),
            noC = Vector256.Equals(c, nodata),
            noD = Vector256.Equals(d, nodata);
        // A true lane is −1.
        Vector256<float> count = Vector256.ConvertToSingle(
            Vector256.Create(4) + noA.AsInt32() + noB.AsInt32() + noC.AsInt32() + noD.AsInt32()
        );
        Vector256<float> sum =
            Vector256.AndNot(a, noA) + Vector256.AndNot(b, noB) + (Vector256.AndNot(c, noC) + Vector256.AndNot(d, noD));
        return Vector256.ConditionalSelect(noA & noB & noC & noD, nodata, sum / count);
    }
}
