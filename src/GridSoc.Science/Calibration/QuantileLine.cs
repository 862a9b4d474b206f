namespace GridSoc.Science.Calibration;

/// <summary>A line through the origin that a given share of the samples lie under: an envelope of carbon on the fine fraction.</summary>
internal static class QuantileLine
{
    private const int Resamples = 1000;

    /// <summary>The first ratio of carbon to fine fraction, going up, at which the running fine fraction reaches the quantile of all.</summary>
    public static double Slope(IEnumerable<(double FinePct, double CarbonGKg)> samples, double quantile)
    {
        (double FinePct, double CarbonGKg)[] rising = [.. samples.OrderBy(sample => sample.CarbonGKg / sample.FinePct)];
        double wanted = quantile * rising.Sum(sample => sample.FinePct);
        double running = 0;
        (double fine, double carbon) = rising.FirstOrDefault(
            sample => (running += sample.FinePct) >= wanted,
            rising[^1]
        );
        return carbon / fine;
    }

    /// <summary>By resampling whole groups, such as studies, whose samples are alike.</summary>
    public static double SlopeSd((double FinePct, double CarbonGKg)[][] groups, double quantile, int seed)
    {
        var random = new Random(seed);
        IEnumerable<double> slopes = Enumerable
            .Range(0, Resamples)
            .Select(_ => Slope(random.GetItems(groups, groups.Length).SelectMany(group => group), quantile));
        return MathNet.Numerics.Statistics.Statistics.StandardDeviation(slopes);
    }
}
