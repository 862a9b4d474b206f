using System.Runtime.CompilerServices;

namespace GridSoc.Science.Interpolation;

internal enum Weighting
{
    Nearest,
    Idw,
    Gaussian,
}

/// <summary>A station, at Earth-centred coordinates in metres on the ellipsoid's surface.</summary>
internal readonly record struct Station((double X, double Y, double Z) Place, double Value, double ElevationM);

/// <summary>
/// Values between stations. <c>Shape</c> is the power of inverse distance, or α of the truncated Gaussian of Thornton,
/// Running and White 1997. The Gaussian's radius is the distance to the first station beyond the neighbours, where that
/// paper iterates on station density. With <c>Elevation</c>, each station is moved to the point's height by
/// <c>LapsePerM</c>, or without one by the neighbours' own weighted slope.
/// </summary>
internal sealed record InterpolationMethod(
    Weighting Weighting,
    int Neighbours,
    double Shape,
    bool Elevation = false,
    double? LapsePerM = null
);

/// <summary>Thread-safe.</summary>
internal sealed class Interpolator(Station[] stations, InterpolationMethod method)
{
    public const int MostNeighbours = 200;

    private const double EarthRadiusM = 6_371_008.8;

    /// <summary>Neighbours whose heights spread less than this cannot show a slope.</summary>
    private const double LeastReliefM = 10;

    private readonly PointIndex index = new(stations.Select(station => station.Place));
    private readonly double rim = Math.Exp(-method.Shape);

    /// <summary>The arc over a chord. Up to 2,000 km it is within 0.01 % of the geodesic.</summary>
    public static double GroundDistanceM(double chordSquared) =>
        2 * EarthRadiusM * Math.Asin(Math.Min(1, Math.Sqrt(chordSquared) / (2 * EarthRadiusM)));

    /// <summary>What the other stations give at a station.</summary>
    public double LeaveOneOut(int station) => At(stations[station].Place, stations[station].ElevationM, station);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At((double X, double Y, double Z) place, double elevationM, int without = -1)
    {
        int available = stations.Length - (without < 0 ? 0 : 1),
            used = Math.Min(available, method.Weighting == Weighting.Nearest ? 1 : method.Neighbours);
        Span<(double Squared, int Id)> near =
            stackalloc (double, int)[method.Weighting == Weighting.Gaussian ? Math.Min(available, used + 1) : used];
        index.Nearest(place, without, near);
        double radius = (GroundDistanceM(near[^1].Squared) + 1e-3) * (near.Length > used ? 1 : 1.5),
            nearest = Math.Max(GroundDistanceM(near[0].Squared), 1e-6);
        double weights = 0,
            value = 0,
            height = 0,
            heightSquares = 0,
            products = 0;
        foreach ((double squared, int id) in near[..used])
        {
            double distance = Math.Max(GroundDistanceM(squared), 1e-6),
                v = stations[id].Value,
                z = method.Elevation ? stations[id].ElevationM - elevationM : 0;
            double w =
                method.Weighting == Weighting.Gaussian
                    ? Math.Exp(-method.Shape * distance * distance / (radius * radius)) - rim
                    : Math.Pow(nearest / distance, method.Shape);
            (weights, value, height, heightSquares, products) = (
                weights + w,
                value + w * v,
                height + w * z,
                heightSquares + w * z * z,
                products + w * z * v
            );
        }
        (value, height) = (value / weights, height / weights);
        // Thornton regresses the differences of all pairs, weighted by the product of their weights, which comes to
        // this slope.
        double relief = heightSquares / weights - height * height;
        return value
            - height
                * (
                    method.LapsePerM
                    ?? (relief > LeastReliefM * LeastReliefM ? (products / weights - height * value) / relief : 0)
                );
    }
}
