using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace GridSoc.Science.SpatialErrors;

/// <summary>
/// Neighbouring cells of a zone, with the signed effect in tonnes that each source's error has on them.
/// </summary>
internal struct ErrorCloud
{
    /// <summary>The weighted mean of the cells' places, in km from the Earth's centre.</summary>
    public Vector256<double> Centre;

    /// <summary>The weighted mean of their squared distances from it.</summary>
    public double SpreadKm2;

    /// <summary>No cell is farther from it.</summary>
    public double RadiusKm;

    public double Weight;

    /// <summary>The bits of one cell's column and row in turn, so that sorting brings neighbours together.</summary>
    public long Key;

    /// <summary>The summed effects on one land class, and on the other classes. One lane for each source.</summary>
    public Lanes First,
        Rest;

    public static long KeyOf(int column, int row) => Spaced(column) | Spaced(row) << 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double DistanceKm2(Vector256<double> a, Vector256<double> b) => Vector256.Dot(a - b, a - b);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ErrorCloud Join(in ErrorCloud a, in ErrorCloud b)
    {
        double weight = a.Weight + b.Weight;
        double partB = b.Weight / weight,
            partA = 1 - partB;
        double apartKm2 = DistanceKm2(a.Centre, b.Centre),
            apartKm = Math.Sqrt(apartKm2);
        return new()
        {
            Centre = partA * a.Centre + partB * b.Centre,
            SpreadKm2 = partA * a.SpreadKm2 + partB * b.SpreadKm2 + partA * partB * apartKm2,
            RadiusKm = Math.Max(a.RadiusKm + partB * apartKm, b.RadiusKm + partA * apartKm),
            Weight = weight,
            Key = a.Key,
            First = a.First + b.First,
            Rest = a.Rest + b.Rest,
        };
    }

    /// <summary>The column and row that a key was made from.</summary>
    public static (int Column, int Row) CellOf(long key) => (Unspaced(key), Unspaced(key >> 1));

    private static int Unspaced(long bits)
    {
        bits &= 0x5555_5555_5555_5555;
        bits = (bits | bits >> 1) & 0x3333_3333_3333_3333;
        bits = (bits | bits >> 2) & 0x0F0F_0F0F_0F0F_0F0F;
        bits = (bits | bits >> 4) & 0x00FF_00FF_00FF_00FF;
        bits = (bits | bits >> 8) & 0x0000_FFFF_0000_FFFF;
        return (int)(bits | bits >> 16);
    }

    private static long Spaced(long bits)
    {
        bits = (bits | bits << 16) & 0x0000_FFFF_0000_FFFF;
        bits = (bits | bits << 8) & 0x00FF_00FF_00FF_00FF;
        bits = (bits | bits << 4) & 0x0F0F_0F0F_0F0F_0F0F;
        bits = (bits | bits << 2) & 0x3333_3333_3333_3333;
        return (bits | bits << 1) & 0x5555_5555_5555_5555;
    }
}

/// <summary>Σ aᵢ aⱼ ρ over pairs of cells, for each source: within one land class, within the rest, and between the two.</summary>
internal struct PairSums
{
    public Lanes First,
        Rest,
        Between;

    /// <summary>Adds the pairs of two clouds, taken both ways round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddPairs(in ErrorCloud a, in ErrorCloud b, Lanes correlation)
    {
        Lanes first = 2 * correlation * b.First,
            rest = 2 * correlation * b.Rest;
        First += a.First * first;
        Rest += a.Rest * rest;
        Between += a.First * rest + a.Rest * first;
    }

    /// <summary>The same for one lane, from sums that have each pair once.</summary>
    public void AddPairs(int lane, double first, double rest, double between)
    {
        Lanes twice = Lanes.Zero.WithElement(lane, 2);
        First += first * twice;
        Rest += rest * twice;
        Between += between * twice;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSquares(Lanes first, Lanes rest)
    {
        First += first * first;
        Rest += rest * rest;
        Between += 2 * first * rest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in PairSums more, Lanes times)
    {
        First += times * more.First;
        Rest += times * more.Rest;
        Between += times * more.Between;
    }

    /// <summary>Adds to variances that are listed by source, and then as the first class, the rest, and all.</summary>
    public readonly void AddTo(Span<double> variances)
    {
        for (int source = 0; source < Math.Min(CorrelationTable.Width, variances.Length / 3); source++)
        {
            variances[3 * source] += First[source];
            variances[3 * source + 1] += Rest[source];
            variances[3 * source + 2] += First[source] + Rest[source] + Between[source];
        }
    }
}
