using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;
using GridSoc.Science.Statistics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace GridSoc.Science.Calibration;

/// <summary>A site's drivers, in °C, mm, % and pH, and the carbon that was measured there at saturation.</summary>
internal sealed record Observation(double[] Drivers, double StockTHa)
{
    public double Predict(Coefficients c) =>
        SaturationEquation.Evaluate<Scalar>(c, Drivers[0], Drivers[1], Drivers[2], Drivers[3]).Value.Value;
}

/// <summary>
/// The eight coefficients by least squares. Given the three rates, the other five are linear and are solved exactly
/// (variable projection, Golub and Pereyra 1973). So a seeded search and Levenberg–Marquardt need cover only three
/// dimensions, and no start is needed.
/// </summary>
internal sealed class SaturationFit
{
    public const int FewestSites = Coefficients.Count + 2;

    private const int Trials = 150,
        Starts = 5;

    /// <summary>
    /// How many e-folds a term may make over the sites' span. Past this it fits one site alone; and at 0 it would be
    /// the intercept.
    /// </summary>
    private const double Steepest = 25,
        Flattest = 1e-3;

    private static readonly double[] UnitsPerDriver = [1, SaturationEquation.WaterUnitsPerMm, 1];

    /// <summary>What a model file allows, so that no possible input overflows.</summary>
    public static readonly Interval[] RateLimits = [new(-2, 2), new(-20, 1), new(-2, 2)];

    private readonly IReadOnlyList<Observation> sites;
    private readonly Interval[] spans;
    private readonly double[] observed;

    public SaturationFit(IReadOnlyList<Observation> sites, int seed)
    {
        (this.sites, observed) = (sites, [.. sites.Select(site => site.StockTHa)]);
        spans =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(d => new Interval(sites.Min(site => site.Drivers[d]), sites.Max(site => site.Drivers[d]))),
        ];
        var random = new Random(seed);
        double[] best = Enumerable
            .Range(0, Trials)
            .Select(_ => Enumerable.Range(0, 3).Select(_ => Math.Sinh(random.NextDouble() * 5.2 - 3.4)).ToArray())
            .OrderBy(Squares)
            .Take(Starts)
            .Select(start => LeastSquares.Minimise(folds => Project(folds).Predicted, observed, start))
            .MinBy(Squares)!;
        Coefficients c = Project(best).Coefficients;

        var slopes = new Scalar[Coefficients.Count];
        var jacobian = new LeastSquares(
            Matrix<double>.Build.DenseOfRows(
                sites
                    .Select(site =>
                    {
                        SaturationEquation.ByCoefficients<Scalar>(
                            c,
                            site.Drivers[0],
                            site.Drivers[1],
                            site.Drivers[2],
                            site.Drivers[3],
                            slopes
                        );
                        return slopes.Select(slope => slope.Value).ToArray();
                    })
                    .ToArray()
            )
        );
        double variance = Squares(best) / (sites.Count - jacobian.Rank);
        Model = new(
            c,
            new(spans[0], spans[1], spans[2], spans[3]),
            RmseTHa: Math.Sqrt(variance),
            Covariance: jacobian.Covariance(variance)
        );
        StandardErrors =
        [
            .. Enumerable
                .Range(0, Coefficients.Count)
                .Select(k => jacobian.IsIdentifiable(k) ? Math.Sqrt(Model.Covariance![k][k]) : double.NaN),
        ];
        T95 = StudentT.InvCDF(0, 1, sites.Count - jacobian.Rank, 0.975);
    }

    /// <summary>Its RMSE is the residual standard error.</summary>
    public LandModel Model { get; }

    /// <summary>NaN for a coefficient that the sites cannot tell from the others at all.</summary>
    public double[] StandardErrors { get; }

    /// <summary>The half-width of a 95 % interval, in standard errors.</summary>
    public double T95 { get; }

    private double Squares(double[] folds) => Project(folds).Predicted.Zip(observed, (p, o) => (p - o) * (p - o)).Sum();

    /// <summary>The best coefficients for three rates, each given as e-folds over its driver's span.</summary>
    private (Coefficients Coefficients, double[] Predicted) Project(double[] folds)
    {
        double[] rates =
        [
            .. folds.Select(
                (f, d) =>
                {
                    double span = (spans[d].Max - spans[d].Min) * UnitsPerDriver[d],
                        bounded = double.IsFinite(f) ? Steepest * Math.Tanh(f / Steepest) : Flattest;
                    return span == 0
                        ? 0
                        : Math.Clamp(
                            Math.CopySign(Math.Max(Math.Abs(bounded), Flattest), bounded) / span,
                            RateLimits[d].Min,
                            RateLimits[d].Max
                        );
                }
            ),
        ];
        // Each term is measured from its value at the lowest site, which keeps it apart from the intercept even when it
        // is nearly flat.
        Matrix<double> design = Matrix<double>.Build.Dense(sites.Count, 5, (i, d) => d == 4 ? 1
            : d == 3 ? sites[i].Drivers[3] - spans[3].Min
            : Math.Exp(rates[d] * UnitsPerDriver[d] * (sites[i].Drivers[d] - spans[d].Min)) - 1);
        Vector<double> x = new LeastSquares(design).Solve(observed);
        double Amplitude(int d) => x[d] * Math.Exp(-rates[d] * UnitsPerDriver[d] * spans[d].Min);
        return (
            new(
                Amplitude(0),
                rates[0],
                Amplitude(1),
                rates[1],
                Amplitude(2),
                rates[2],
                x[3],
                x[4] - x[0] - x[1] - x[2] - x[3] * spans[3].Min
            ),
            (design * x).ToArray()
        );
    }
}
