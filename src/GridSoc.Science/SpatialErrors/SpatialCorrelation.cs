namespace GridSoc.Science.SpatialErrors;

internal enum CorrelationShape
{
    Exponential,
    Gaussian,
    Spherical,
}

/// <summary>How alike one source's errors are in two cells. Stored in run.json and in shards.</summary>
/// <param name="Shape">How the likeness fades.</param>
/// <param name="RangeKm">The distance by which that is scaled.</param>
/// <param name="Nugget">The share of the variance that each cell has alone.</param>
/// <param name="Shared">The share that all cells have in common.</param>
internal sealed record SpatialCorrelation(CorrelationShape Shape, double RangeKm, double Nugget = 0, double Shared = 0)
{
    /// <summary>One error for all cells.</summary>
    public static readonly SpatialCorrelation Full = new(CorrelationShape.Exponential, 1, Shared: 1);

    /// <summary>Each cell has its own error.</summary>
    public static readonly SpatialCorrelation None = new(CorrelationShape.Exponential, 1, Nugget: 1);

    /// <summary>The share of the variance that fades with distance.</summary>
    internal double Fading => Math.Max(0, 1 - Nugget - Shared);

    /// <summary>Roughly the distance in which that share falls to 1/e.</summary>
    internal double ScaleKm =>
        Fading == 0 ? double.MaxValue
        : Shape == CorrelationShape.Spherical ? RangeKm / 2
        : RangeKm;

    /// <summary>From 1 down to 0, over a distance in ranges.</summary>
    public static double Fade(CorrelationShape shape, double h) =>
        shape switch
        {
            CorrelationShape.Exponential => Math.Exp(-h),
            CorrelationShape.Gaussian => Math.Exp(-h * h),
            _ => h < 1 ? 1 - 1.5 * h + 0.5 * h * h * h : 0,
        };

    /// <summary>The correlation of two different cells.</summary>
    public double At(double distanceKm) => Shared + Fading * Fade(Shape, distanceKm / RangeKm);

    /// <summary>
    /// The same without its peak: within <paramref name="reachKm"/>, its Taylor series in the squared distance, to the second order.
    /// </summary>
    public Func<double, double> SmoothWithin(double reachKm)
    {
        const double Step = 0.01;
        double atReach = At(reachKm);
        double inside = At(reachKm * Math.Sqrt(1 - Step));
        double outside = At(reachKm * Math.Sqrt(1 + Step));
        double slope = (outside - inside) / (2 * Step);
        double curvature = (outside - 2 * atReach + inside) / (Step * Step);
        return km =>
        {
            double past = km * km / (reachKm * reachKm) - 1;
            return past >= 0 ? At(km) : atReach + slope * past + curvature / 2 * past * past;
        };
    }
}
