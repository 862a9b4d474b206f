using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace GridSoc.Science.Statistics;

/// <summary>How well modelled values match observed ones. A statistic that the data cannot give is NaN.</summary>
internal sealed record Agreement(
    int Count,
    double ObservedMean,
    double ModelledMean,
    double Rmse,
    double Mae,
    double Efficiency,
    double IndexOfAgreement,
    double Slope,
    double Intercept,
    double RSquared
)
{
    public double RmsePct => 100 * Rmse / ObservedMean;

    public static Agreement Of(IReadOnlyList<(double Observed, double Modelled)> pairs)
    {
        static double Ratio(double a, double b) => b > 1e-20 ? a / b : double.NaN;
        double o = pairs.Average(p => p.Observed),
            m = pairs.Average(p => p.Modelled),
            squares = pairs.Sum(p => Math.Pow(p.Modelled - p.Observed, 2));
        double oo = pairs.Sum(p => Math.Pow(p.Observed - o, 2)),
            mm = pairs.Sum(p => Math.Pow(p.Modelled - m, 2)),
            om = pairs.Sum(p => (p.Observed - o) * (p.Modelled - m));
        double potential = pairs.Sum(p => Math.Pow(Math.Abs(p.Modelled - o) + Math.Abs(p.Observed - o), 2));
        return new(
            pairs.Count,
            o,
            m,
            Math.Sqrt(squares / pairs.Count),
            pairs.Average(p => Math.Abs(p.Modelled - p.Observed)),
            1 - Ratio(squares, oo),
            1 - Ratio(squares, potential),
            Ratio(om, oo),
            m - Ratio(om, oo) * o,
            Ratio(om * om, oo * mm)
        );
    }
}

/// <summary>
/// The tests of Smith et al. 1997 for replicated measurements. The model misses by more than the replicates scatter if
/// <c>P</c> is small, or if the RMSE of the means exceeds <c>Rmse95Pct</c>.
/// </summary>
internal sealed record LackOfFit(double SumOfSquares, double F, double P, double RmseOfMeansPct, double Rmse95Pct)
{
    /// <summary>Null if nothing is replicated.</summary>
    public static LackOfFit? Of(IReadOnlyList<(double[] Replicates, double Modelled)> groups)
    {
        static double Scatter(double[] values) => values.PopulationVariance() * values.Length;
        int freedom = groups.Sum(g => g.Replicates.Length - 1);
        if (freedom == 0)
            return null;
        double mean = groups.Average(g => g.Replicates.Average()),
            lack = groups.Sum(g => g.Replicates.Length * Math.Pow(g.Replicates.Average() - g.Modelled, 2));
        double error = groups.Sum(g => Scatter(g.Replicates)),
            f = error > 0 ? lack / groups.Count / (error / freedom) : double.NaN;
        double halfWidths = groups
            .Select(g => g.Replicates)
            .Where(r => r.Length > 1)
            .Average(r =>
                Scatter(r) / (r.Length - 1) / r.Length * Math.Pow(StudentT.InvCDF(0, 1, r.Length - 1, 0.975), 2)
            );
        return new(
            lack,
            f,
            double.IsNaN(f) ? f : 1 - FisherSnedecor.CDF(groups.Count, freedom, f),
            100 * Math.Sqrt(groups.Average(g => Math.Pow(g.Replicates.Average() - g.Modelled, 2))) / mean,
            100 * Math.Sqrt(halfWidths) / mean
        );
    }
}
