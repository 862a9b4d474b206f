using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Planning;

/// <summary>How finely the pairs of cells are summed, for a set of up to eight lanes. Thread-safe.</summary>
/// <remarks>
/// Cells are gathered in blocks that are small beside the range. A short range would need very many, so within a tile its
/// correlation is split: a peak, which is summed cell by cell, and a smooth rest, which large blocks can take
/// (the multilevel summation of Brandt and Lubrecht 1990).
/// </remarks>
internal sealed class PairSumming
{
    public const int FewParts = 500;

    /// <summary>How far the peak reaches.</summary>
    private const double NearCells = 12;

    /// <summary>Among larger cells, the Earth is not flat within that reach.</summary>
    private const double LargestSplitCellKm = 16;

    private const double BlocksInAScale = 4.5;
    private const int LargestBlockBits = 5;

    /// <summary>A small grid can afford finer sums.</summary>
    private readonly bool isSmall;

    private readonly int edgeBits;

    public PairSumming(SpatialCorrelation[] lanes, double cellKm, long gridCells)
    {
        CellKm = cellKm;
        isSmall = gridCells <= 1 << 20;
        double[] scales = [.. lanes.Select(lane => lane.ScaleKm / cellKm)];
        int[] neededBits = [.. scales.Select(cells => BitsOf(cells / (isSmall ? 16 : BlocksInAScale)))];
        // Blocks of 8 cells serve where the peak leaves next to nothing, or where the range is long enough for them.
        bool takesEight = !isSmall && scales.All(cells => cells is < NearCells / 3 or >= 8 * BlocksInAScale);
        int smoothBits = takesEight ? 3 : 2;
        if (cellKm > LargestSplitCellKm)
            smoothBits = 0;
        ShortLanes = [.. Enumerable.Range(0, lanes.Length).Where(lane => neededBits[lane] < smoothBits)];
        edgeBits = neededBits.Min();
        BlockBits = Math.Max(edgeBits, smoothBits);

        Whole = new([.. lanes.Select(lane => (Func<double, double>)lane.At)]);
        Func<double, double> Smooth(SpatialCorrelation lane, int i) =>
            ShortLanes.Contains(i) ? lane.SmoothWithin(NearKm) : lane.At;
        WithinTiles = ShortLanes.Length == 0 ? Whole : new([.. lanes.Select(Smooth)]);
    }

    public double CellKm { get; }

    public double NearKm => NearCells * CellKm;

    /// <summary>The lanes whose correlation is split.</summary>
    public int[] ShortLanes { get; }

    /// <summary>Most cells are gathered in squares of 2 to this power a side.</summary>
    public int BlockBits { get; }

    /// <summary>The correlations, less their peaks.</summary>
    public CorrelationTable WithinTiles { get; }

    public CorrelationTable Whole { get; }

    /// <summary>For the <see cref="ErrorTree"/> of so many cells or clouds. Few leave less to average out.</summary>
    public double OpeningFor(int parts)
    {
        if (parts <= FewParts)
            return ShortLanes.Length > 0 ? 0.1 : 0.25;
        return isSmall ? 0.25 : 0.7;
    }

    /// <summary>The pairs between tiles have the whole correlation, so blocks get smaller towards a tile's edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BlockBitsAt(int cellsToEdge) =>
        Math.Min(Math.Max(BitOperations.Log2((uint)cellsToEdge), edgeBits), BlockBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> PeakAt(double km2) => Whole.Between(km2, 0) - WithinTiles.Between(km2, 0);

    private static int BitsOf(double cells) => BitOperations.Log2((uint)Math.Clamp(cells, 1, 1 << LargestBlockBits));
}
