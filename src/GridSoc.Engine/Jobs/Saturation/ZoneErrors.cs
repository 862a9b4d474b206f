using GridSoc.Engine.Results;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>
/// The errors of one land type in one zone, beyond the two bounds that <see cref="StockSums"/> gives.
/// </summary>
internal sealed class ZoneErrors(UncertaintyInfo settings, Summary summary, int zone, LandType land)
{
    /// <summary>From the errors that the run counts, with their stated correlations.</summary>
    public double CorrelatedSd(Stock stock)
    {
        bool Counts(ErrorSource source) =>
            (stock == Stock.Potential || source.Stock == stock) && (source.ModelOf is null || settings.ModelError);
        double variance = BySource().Where(part => Counts(part.Source)).Sum(part => part.Variance);
        return Math.Sqrt(variance + (stock == Stock.Existing ? 0 : CoefficientVariance));
    }

    /// <summary>Of saturation and potential, from a calibrated model's coefficients.</summary>
    public double CoefficientVariance => new StockSums(summary.Zone(zone), land).CoefficientVariance;

    /// <summary>
    /// The variance in t² that each source gives, whether the run counts it or not. Without a stated correlation it is
    /// known for cropland only.
    /// </summary>
    public IEnumerable<(ErrorSource Source, double Variance)> BySource()
    {
        double VarianceOf(ErrorSource source, int i) =>
            settings.IsCorrelated
                ? Math.Max(0, summary.Sums(zone, CorrelatedErrors.Sum)[3 * i + (int)land])
                : Math.Pow(summary.Sums(zone, SaturationSums.EffectOf(source))[0], 2);
        return (settings.Sources ?? []).Select((source, i) => (source, VarianceOf(source, i)));
    }

    /// <summary>A quantile of a stock's draws, in t.</summary>
    public double Quantile(Stock stock, double share) =>
        QuantileOf(
            stock == Stock.Potential
                ? Draws(1).Zip(Draws(0), (saturation, existing) => saturation - existing)
                : Draws((int)stock),
            share
        );

    public double PositivePotentialQuantile(double share) => QuantileOf(Draws(2), share);

    private static double QuantileOf(IEnumerable<double> draws, double share) =>
        MathNet.Numerics.Statistics.Statistics.Quantile(draws, share);

    private double[] Draws(int quantity) =>
        summary
            .Sums(zone, GridSimulation.SumName(land, GridSimulation.Quantities[quantity]))[..settings.Draws!.Value]
            .ToArray();
}
