using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace GridSoc.Science.SpatialErrors;

/// <summary>Gathers the cells of a square that is small beside the range into one <see cref="ErrorCloud"/>.</summary>
internal struct ErrorBlock
{
    private Vector256<double> places,
        squaredPlaces;
    private double weight,
        squaredWeights;
    private Lanes first,
        rest;
    private PairSums cellsAlone;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector256<double> place, double hectares, Lanes firstEffects, Lanes restEffects)
    {
        places += hectares * place;
        squaredPlaces += hectares * place * place;
        weight += hectares;
        squaredWeights += hectares * hectares;
        first += firstEffects;
        rest += restEffects;
        cellsAlone.AddSquares(firstEffects, restEffects);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in ErrorBlock other)
    {
        places += other.places;
        squaredPlaces += other.squaredPlaces;
        weight += other.weight;
        squaredWeights += other.squaredWeights;
        first += other.first;
        rest += other.rest;
        cellsAlone.Add(other.cellsAlone, Lanes.One);
    }

    /// <summary>
    /// Adds the pairs within the block to <paramref name="sums"/>. The places were counted from
    /// <paramref name="origin"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly ErrorCloud Finish(long key, Vector256<double> origin, CorrelationTable table, ref PairSums sums)
    {
        Vector256<double> centre = places / weight;
        double shareOfDistinctPairs = 1 - squaredWeights / (weight * weight);
        double spreadKm2 = 0;
        Lanes correlation = Lanes.Zero;
        if (shareOfDistinctPairs > 1e-9)
        {
            spreadKm2 = Math.Max(0, Vector256.Sum(squaredPlaces / weight - centre * centre));
            correlation = table.Between(0, 2 * spreadKm2 / shareOfDistinctPairs);
        }
        PairSums allPairs = default;
        allPairs.AddSquares(first, rest);
        sums.Add(allPairs, correlation);
        sums.Add(cellsAlone, Lanes.One - correlation);
        // The radius is that of a full square.
        return new()
        {
            Centre = origin + centre,
            SpreadKm2 = spreadKm2,
            RadiusKm = Math.Sqrt(3 * spreadKm2),
            Weight = weight,
            Key = key,
            First = first,
            Rest = rest,
        };
    }
}
