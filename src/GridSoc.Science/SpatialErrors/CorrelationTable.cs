using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace GridSoc.Science.SpatialErrors;

/// <summary>
/// The correlations of up to eight sources, one to a lane, looked up by squared distance. Thread-safe.
/// </summary>
internal sealed class CorrelationTable
{
    public const int Width = 8;

    /// <summary>A double's exponent and its first five bits number 32 entries to each doubling.</summary>
    private const int DroppedBits = 52 - 5;

    private const double LeastKm2 = 1.0 / (1L << 32),
        MostKm2 = 1L << 28;

    private static readonly long First = BitConverter.DoubleToInt64Bits(LeastKm2) >> DroppedBits;

    private readonly Lanes[] entries;

    /// <summary>Each source gives its correlation at a distance in km.</summary>
    public CorrelationTable(Func<double, double>[] sources)
    {
        entries = new Lanes[(BitConverter.DoubleToInt64Bits(MostKm2) >> DroppedBits) - First + 2];
        double[] lanes = new double[Width];
        for (int i = 0; i < entries.Length; i++)
        {
            double km = Math.Sqrt(BitConverter.Int64BitsToDouble((First + i) << DroppedBits));
            for (int source = 0; source < sources.Length; source++)
                lanes[source] = sources[source](km);
            entries[i] = Vector512.Create(lanes);
        }
    }

    /// <summary>
    /// The mean correlation between two clouds of cells. Their squared distances have a known mean and nearly a known
    /// variance, which two points stand in for.
    /// </summary>
    /// <param name="apartKm2">The squared distance between the clouds' centres.</param>
    /// <param name="spreadKm2">The sum of their mean squared radii.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Between(double apartKm2, double spreadKm2)
    {
        // For square clouds; it would be 1 for normal ones.
        const double OfSquares = 0.7;
        if (spreadKm2 == 0)
            return At(apartKm2);
        double mean = apartKm2 + spreadKm2;
        double deviation = Math.Sqrt(spreadKm2 * (2 * apartKm2 + OfSquares * spreadKm2));
        return 0.5 * (At(mean - deviation) + At(mean + deviation));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes At(double km2)
    {
        long bits = BitConverter.DoubleToInt64Bits(double.MinNative(double.MaxNative(km2, LeastKm2), MostKm2));
        long entry = (bits >> DroppedBits) - First;
        double part = (bits & ((1L << DroppedBits) - 1)) * (1.0 / (1L << DroppedBits));
        return entries[entry] + part * (entries[entry + 1] - entries[entry]);
    }
}
