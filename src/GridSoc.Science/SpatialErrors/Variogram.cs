using System.Runtime.Intrinsics;

namespace GridSoc.Science.SpatialErrors;

/// <summary>Half the mean squared difference of the pairs of points that are about this far apart.</summary>
internal readonly record struct VariogramLag(double DistanceKm, double Semivariance, long Pairs);

/// <summary>An error and its correlation, fitted to residuals at points.</summary>
/// <param name="Lags">The empirical variogram.</param>
/// <param name="Bias">The mean residual, which is taken as an error that all places share.</param>
/// <param name="Sd">The whole error, with the bias.</param>
/// <param name="Correlation">Its correlation.</param>
/// <param name="SpacingKm">The median distance from a point to its nearest neighbour.</param>
internal sealed record Variogram(
    VariogramLag[] Lags,
    double Bias,
    double Sd,
    SpatialCorrelation Correlation,
    double SpacingKm
)
{
    public const int FewestLags = 4;

    private const int LagCount = 16,
        RangesTried = 400;

    public double Semivariance(double distanceKm) => Sd * Sd * (1 - Correlation.At(distanceKm));

    /// <summary>By weighted least squares. Null if too few lags have pairs.</summary>
    /// <param name="places">In km from the Earth's centre.</param>
    /// <param name="residuals">One for each place.</param>
    /// <param name="shape">How the correlation fades.</param>
    public static Variogram? Fit(Vector256<double>[] places, double[] residuals, CorrelationShape shape)
    {
        (double spacingKm, double widestKm) = Distances(places);
        VariogramLag[] lags = spacingKm < widestKm / 2 ? Measure(places, residuals, spacingKm, widestKm / 2) : [];
        if (lags.Length < FewestLags || lags.All(lag => lag.Semivariance == 0))
            return null;
        double shortest = lags[0].DistanceKm / 3,
            longest = lags[^1].DistanceKm;
        Candidate best = (
            from step in Enumerable.Range(0, RangesTried + 1)
            select FitSills(lags, shape, shortest * Math.Pow(longest / shortest, (double)step / RangesTried))
        ).MinBy(fit => fit.Misfit);
        double bias = residuals.Average();
        double variance = best.Nugget + best.Fading + bias * bias;
        return new(
            lags,
            bias,
            Math.Sqrt(variance),
            new(best.Shape, best.RangeKm, best.Nugget / variance, bias * bias / variance),
            spacingKm
        );
    }

    private static (double Spacing, double Widest) Distances(Vector256<double>[] places)
    {
        double[] nearest = [.. places.Select(_ => double.MaxValue)];
        double widest = 0;
        for (int i = 0; i < places.Length; i++)
        {
            for (int j = 0; j < places.Length; j++)
            {
                double km2 = ErrorCloud.DistanceKm2(places[i], places[j]);
                widest = Math.Max(widest, km2);
                if (km2 > 0)
                    nearest[i] = Math.Min(nearest[i], km2);
            }
        }
        return (Math.Sqrt(nearest.Order().ElementAt(nearest.Length / 2)), Math.Sqrt(widest));
    }

    /// <summary>The lags widen with distance, so that a short range is seen as well as a long one.</summary>
    private static VariogramLag[] Measure(Vector256<double>[] places, double[] residuals, double firstKm, double lastKm)
    {
        var sums = new (double Km, double Squares, long Pairs)[LagCount];
        double perLog = (LagCount - 1) / Math.Log(lastKm / firstKm);
        for (int i = 0; i < places.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double km = Math.Sqrt(ErrorCloud.DistanceKm2(places[i], places[j]));
                if (km >= lastKm)
                    continue;
                int lag = km < firstKm ? 0 : Math.Min(LagCount - 1, 1 + (int)(perLog * Math.Log(km / firstKm)));
                sums[lag].Km += km;
                sums[lag].Squares += (residuals[i] - residuals[j]) * (residuals[i] - residuals[j]);
                sums[lag].Pairs++;
            }
        }
        return
        [
            .. sums.Where(lag => lag.Pairs >= 5 && lag.Km > 0)
                .Select(lag => new VariogramLag(lag.Km / lag.Pairs, lag.Squares / lag.Pairs / 2, lag.Pairs)),
        ];
    }

    /// <summary>For one shape and range, the nugget and the fading variance follow by linear least squares.</summary>
    private static Candidate FitSills(VariogramLag[] lags, CorrelationShape shape, double rangeKm)
    {
        double floor = 1e-3 * lags.Max(lag => lag.Semivariance);
        // The many distant pairs share their points, so a lag counts by the root of its pairs.
        (double Weight, double Rise, double Value)[] points =
        [
            .. lags.Select(lag =>
                (
                    Math.Sqrt(lag.Pairs) / Math.Pow(Math.Max(lag.Semivariance, floor), 2),
                    1 - SpatialCorrelation.Fade(shape, lag.DistanceKm / rangeKm),
                    lag.Semivariance
                )
            ),
        ];
        double Mean(Func<double, double, double> of) =>
            points.Sum(point => point.Weight * of(point.Rise, point.Value)) / points.Sum(point => point.Weight);
        double meanRise = Mean((rise, _) => rise),
            meanValue = Mean((_, value) => value);
        double spread = Mean((rise, _) => (rise - meanRise) * (rise - meanRise));
        double fading = spread < 1e-9 ? 0 : Math.Max(0, Mean((rise, value) => (rise - meanRise) * value) / spread);
        double nugget = meanValue - fading * meanRise;
        if (nugget < 0)
        {
            nugget = 0;
            fading = Mean((rise, value) => rise * value) / Mean((rise, _) => rise * rise);
        }
        return new(shape, rangeKm, nugget, fading, Mean((rise, value) => Math.Pow(value - nugget - fading * rise, 2)));
    }

    private readonly record struct Candidate(
        CorrelationShape Shape,
        double RangeKm,
        double Nugget,
        double Fading,
        double Misfit
    );
}
