using CsCheck;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Science.Calibration;
using GridSoc.Science.Interpolation;
using GridSoc.Science.Statistics;
using MathNet.Numerics.Distributions;

namespace GridSoc.Tests.Science;

/// <summary>
/// The data here are synthetic. Expected statistics were computed with SciPy, and distances with PROJ's geodesic.
/// </summary>
public class StatisticsTests
{
    private static readonly double[] Observed = [31.2, 45.0, 52.3, 38.8, 61.5, 47.1, 55.9, 29.4],
        Modelled = [34.0, 41.2, 55.1, 36.0, 57.3, 50.6, 51.8, 33.3];

    private static readonly double[][] Sites =
    [
        .. Shell
            .Csv(File.ReadAllText(Repo.At("data/long-term-sites.csv")))
            .Select(row =>
                new[] { row.Number("temperature_c"), row.Number("water_mm"), row.Number("clay_pct"), row.Number("ph") }
            ),
    ];

    [Fact]
    public void Agreement_matches_SciPy()
    {
        var a = Agreement.Of([.. Observed.Zip(Modelled)]);
        double[] expected =
        [
            3.5332350615,
            3.4875,
            0.8915423210,
            0.9678978853,
            0.8175159097,
            8.0016566756,
            0.8995057347,
            100 * 3.5332350615 / 45.15,
        ];
        foreach (
            (double e, double got) in expected.Zip([
                a.Rmse,
                a.Mae,
                a.Efficiency,
                a.IndexOfAgreement,
                a.Slope,
                a.Intercept,
                a.RSquared,
                a.RmsePct,
            ])
        )
            Close(e, got, 1e-9);
    }

    [Fact]
    public void Correlations_match_SciPy()
    {
        double[] ph = [5.1, 6.3, 7.7, 5.0, 7.9, 6.0, 8.2, 6.6];
        (Correlation pearson, Correlation partial) = (
            Correlation.Of(ph, Observed),
            Correlation.Of(ph, Observed, Modelled)
        );
        foreach (
            (double e, double got) in new[] { 0.7677607746, 0.0261135761, 0.1484105316, 0.7508159459 }.Zip([
                pearson.R,
                pearson.P,
                partial.R,
                partial.P,
            ])
        )
            Close(e, got, 1e-8);
        Assert.Equal(double.NaN, Correlation.Of([.. ph.Select(_ => 6.6)], Observed).R);
    }

    [Fact]
    public void Lack_of_fit_matches_SciPy()
    {
        var test = LackOfFit.Of([([10.1, 11.0, 9.4], 10.9), ([14.2, 13.1, 15.0], 13.2), ([18.3, 19.9, 18.8], 20.1)]);
        foreach (
            (double e, double got) in new[] { 7.6733333333, 3.4512743628, 0.0918669584, 14.8280877397 }.Zip([
                test.SumOfSquares,
                test.F,
                test.P,
                test.Rmse95Pct,
            ])
        )
            Close(e, got, 1e-7);
    }

    [Fact]
    public void Calibration_recovers_any_plausible_coefficients_without_a_start() =>
        ForAll(Between(0.4, 2.2).Array[8], 25, factors =>
        {
            double[] truth =
            [
                .. (factors[0] > 1.3 ? Paper.UplandCoefficients : Paper.PaddyCoefficients).Zip(factors, (c, factor) =>
                    c * factor
                ),
            ];
            Observation[] sites = Synthetic(truth, () => 0);
            var fit = new SaturationFit(sites, 1);
            Assert.All(sites, site => Near(site.StockTHa, site.Predict(fit.Model.Coefficients), 0.01));
        });

    [Fact]
    public void With_noise_the_intervals_cover_about_as_often_as_they_claim()
    {
        var noise = new Normal(0, 1.5, new Random(7));
        bool[][] covered =
        [
            .. Enumerable
                .Range(0, 100)
                .Select(_ => new SaturationFit(Synthetic(Paper.UplandCoefficients, noise.Sample), 1))
                .Select(fit =>
                    fit.Model.Coefficients.ToArray()
                        .Select((c, k) => Math.Abs(c - Paper.UplandCoefficients[k]) <= fit.T95 * fit.StandardErrors[k])
                        .ToArray()
                ),
        ];
        // 100 trials at 95 % have a standard deviation of 2.2.
        Assert.All(Enumerable.Range(0, 8), k => Assert.InRange(covered.Count(trial => trial[k]), 88, 100));
        Assert.InRange(covered.Sum(trial => trial.Count(c => c)) / 800.0, 0.92, 0.98);
    }

    [Fact]
    public void A_driver_that_does_not_vary_leaves_its_coefficient_unknown()
    {
        var fit = new SaturationFit(
            [.. Sites.Select(s => new Observation([s[0], s[1], s[2], 6.6], Paper.Saturation(s[0], s[1], s[2])))],
            1
        );
        Assert.Equal([6, 7], Enumerable.Range(0, 8).Where(k => double.IsNaN(fit.StandardErrors[k])));
    }

    [Fact]
    public void The_index_finds_what_a_full_search_finds() =>
        ForAll(Between(-1, 1).Array[3].Array[9, 300], 30, points =>
        {
            var found = new (double Squared, int Id)[7];
            new PointIndex(points.Select(p => (p[0], p[1], p[2]))).Nearest(
                (points[0][0], points[0][1], points[0][2]),
                0,
                found
            );
            Assert.Equal(
                Enumerable
                    .Range(1, points.Length - 1)
                    .OrderBy(i => points[i].Zip(points[0], (a, b) => (a - b) * (a - b)).Sum())
                    .Take(7),
                found.Select(f => f.Id)
            );
        });

    [Theory]
    [InlineData(116.4, 39.9, 121.5, 31.2, 1069819.45)]
    [InlineData(179.5, 60, -179.5, 60, 55799.47)]
    public void Distances_are_true_on_the_ground(double lon1, double lat1, double lon2, double lat2, double metres)
    {
        ((double x, double y, double z), (double u, double v, double w)) = (Place(lon1, lat1), Place(lon2, lat2));
        Close(metres, Interpolator.GroundDistanceM((x - u) * (x - u) + (y - v) * (y - v) + (z - w) * (z - w)), 1e-4);
    }

    [Fact]
    public void Weights_follow_their_formulas()
    {
        Station[] stations = [new(Place(0.1, 0), 10, 0), new(Place(-0.2, 0), 40, 0), new(Place(0.4, 0), 99, 0)];
        double At(Weighting weighting, double shape) =>
            new Interpolator(stations, new(weighting, 2, shape)).At(Place(0, 0), 0);
        (double near, double far) = (Math.Exp(-3.0 / 16) - Math.Exp(-3), Math.Exp(-3.0 / 4) - Math.Exp(-3));
        Assert.Equal(10, At(Weighting.Nearest, 2));
        Close((10 + 40 / 4.0) / 1.25, At(Weighting.Idw, 2));
        Close((10 * near + 40 * far) / (near + far), At(Weighting.Gaussian, 3));
    }

    [Fact]
    public void The_elevation_correction_finds_the_lapse_rate()
    {
        Station[] stations =
        [
            .. Enumerable
                .Range(0, 9)
                .Select(i => new Station(Place(i % 3, i / 3), 20 - 0.006 * (i * i * 20), i * i * 20)),
        ];
        Close(
            20 - 0.006 * 2500,
            new Interpolator(stations, new(Weighting.Gaussian, 6, 3, Elevation: true)).At(Place(0.7, 1.2), 2500)
        );
    }

    private static (double, double, double) Place(double longitude, double latitude) =>
        CellAreas.Geocentric(Crs.Wgs84, longitude * Math.PI / 180, latitude * Math.PI / 180);

    private static Observation[] Synthetic(double[] truth, Func<double> noise) =>
        [.. Sites.Select(s => new Observation(s, Paper.Saturation(s[0], s[1], s[2], s[3], truth) + noise()))];
}
