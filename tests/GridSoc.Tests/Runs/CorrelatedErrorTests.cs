using System.Globalization;
using CsCheck;

namespace GridSoc.Tests.Runs;

/// <summary>
/// Monte Carlo against Taylor, and the ways to state an error. All fields are synthetic.
/// </summary>
public class CorrelatedErrorTests : TinyRun
{
    public CorrelatedErrorTests()
    {
        Inputs.Remove("soc");
        Output += "\nmaps = []";
    }

    [Theory]
    [InlineData("exponential")]
    [InlineData("gaussian")]
    [InlineData("spherical")]
    public void Monte_Carlo_agrees_with_Taylor_for_small_errors(string shape)
    {
        Layer("soc", "unit = 'g/kg'", (x, y) => 10 + Math.Sin(x + y), Cells(24, 24));
        Inputs["paddy"] = "value = 0.3, unit = 'fraction'";
        Inputs["upland"] = "value = 0.5, unit = 'fraction'";
        More =
            $"[uncertainty]\ninput_error = '2%'\nmodel_error = true\ndraws = 2000\ncorrelation = {{ model = "
            + $"'{shape}', range_km = 5, nugget = 0.2, shared = 0.02 }}\n"
            + $"model_correlation = {{ model = '{shape}', range_km = 3 }}";
        Run();
        foreach (Dictionary<string, string> row in Table("out/regions.csv"))
        {
            foreach (string stock in (string[])["existing_t", "saturation_t", "potential_t"])
            {
                // With 2,000 draws the interval's width has a standard error of 2 %.
                double sd = row.Number(stock + "_sd_correlated");
                Close(2 * 1.645 * sd, row.Number(stock + "_p95") - row.Number(stock + "_p05"), 0.07);
                Near(row.Number(stock), (row.Number(stock + "_p95") + row.Number(stock + "_p05")) / 2, 0.2 * sd);
            }
        }
    }

    [Fact]
    public void The_probability_of_a_gain_and_the_positive_potential_follow_the_normal_curve()
    {
        // Existing carbon is one standard deviation below saturation.
        Layer("soc_stock", "unit = 't/ha', error = 10", (_, _) => Paper.Saturation() - 10);
        More = "[uncertainty]\ninput_error = '0%'\ndraws = 4000";
        Output = "report = false";
        Run();
        Near(0.8413, Map("potential_probability_cropland")[5], 0.02);
        Dictionary<string, string> total = Table("out/regions.csv")[^1];
        Assert.Equal(0, total.Number("positive_potential_t_p05"));
        Close(1600 * 26.45, total.Number("positive_potential_t_p95"), 0.04);
    }

    [Fact]
    public void Threads_and_shards_give_the_same_bytes_and_another_seed_does_not()
    {
        Layer("soc", "unit = 'g/kg'", (x, y) => 10 + Math.Sin(x + y), Cells(300, 140, 20));
        WestAndEast();
        Output = "report = false\nmaps = ['potential_probability_cropland']";
        More += "[uncertainty]\ndraws = 20\ninput_error = '30%'\ncorrelation = { range_km = 0.5, nugget = 0.1 }\n";
        Do(
            "gridsoc run run.toml --out one --threads 1 && gridsoc run run.toml --out parts --shard 2/2 && "
                + "gridsoc run run.toml --out parts --shard 1/2 --threads 3 && gridsoc merge parts && cmp "
                + "one/regions.csv parts/regions.csv"
        );
        Assert.Equal(Map("potential_probability_cropland", "one"), Map("potential_probability_cropland", "parts"));
        More += "seed = 2";
        Assert.Equal(1, Sh("gridsoc run run.toml --out other && cmp one/regions.csv other/regions.csv").Exit);
    }

    [Fact]
    public void Quantile_layers_give_the_standard_deviation()
    {
        Raster("low.tif", (x, _) => x == 0 ? 0 : 200);
        Raster("high.tif", (x, _) => x == 0 ? 329 : 529);
        Layer(
            "soc_stock",
            "unit = 't/ha', scale = 0.1, nodata = [0], error = { low = 'low.tif', high = 'high.tif', interval = 0.9 }",
            (_, _) => 300
        );
        Near(10, Run().Total.Existing.TonnesPerHa.Sd, 1e-3);
    }

    [Fact]
    public void The_report_splits_the_full_error_by_source_and_marks_extrapolated_regions()
    {
        Layer("soc_stock", "unit = 't/ha', error = 8", (_, _) => 40);
        Layer("precipitation", "unit = 'mm'", (x, _) => x < 2 ? 750 : 300);
        WestAndEast();
        Output = "maps = []";
        More += "[uncertainty]\ninput_error = '0%'";
        string text = Do("gridsoc run run.toml --out out");
        double model =
            GridSoc.Science.SaturationModel.Qin2013.Upland.RmseShare
            * (Paper.Saturation() + Paper.Saturation(mm: 300))
            / 2;
        Says(text, "East †", $"± {1.6 * Math.Sqrt(64 + model * model):F1}");
        Assert.DoesNotContain("West †", text);
        Says(File.ReadAllText(At("out/report.html")), "Model, upland", "East †", "class=\"caution\"");
    }

    [Fact]
    public void The_variogram_recovers_a_synthetic_fields_parameters()
    {
        // Twelve far-apart patches, each drawn exactly by a Cholesky factor.
        var random = new Random(7);
        List<string> lines = ["longitude,latitude,observed,predicted"];
        for (int patch = 0; patch < 12; patch++)
        {
            (double X, double Y)[] points =
            [
                .. Enumerable.Range(0, 300).Select(_ => (5 * patch + 3 * random.NextDouble(), 3 * random.NextDouble())),
            ];
            var covariance = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(300, 300, (i, j) =>
                i == j
                    ? 16
                    : 16
                        * 0.7
                        * Math.Exp(-111 * double.Hypot(points[i].X - points[j].X, points[i].Y - points[j].Y) / 30)
            );
            var residuals =
                covariance.Cholesky().Factor
                * MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Random(
                    300,
                    new MathNet.Numerics.Distributions.Normal(random)
                );
            lines.AddRange(
                points.Select(
                    (point, i) =>
                        string.Create(CultureInfo.InvariantCulture, $"{point.X},{point.Y},{40 + residuals[i]},40")
                )
            );
        }
        Write("points.csv", string.Join('\n', lines));
        Raster("map.tif", (_, _) => 400, Cells(70, 5, 1, -1, 4, "EPSG:4326"));
        string fitted = Do("gridsoc variogram points.csv --figure v.png");
        double Value(string key) =>
            double.Parse(
                System.Text.RegularExpressions.Regex.Match(fitted, key + @" = ([\d.]+)").Groups[1].Value,
                CultureInfo.InvariantCulture
            );
        Close(4, Value("error"), 0.1);
        Close(30, Value("range_km"), 0.25);
        Near(0.3, Value("nugget"), 0.08);
        Assert.Equal(fitted, Do("gridsoc variogram points.csv --map map.tif --scale 0.1"));

        Layer("soc_stock", "unit = 't/ha', " + fitted.Trim().Replace("\n", ", "), (_, _) => 40);
        Close(Value("error"), Run().Total.Existing.TonnesPerHa.Sd);
        Sh("head -20 points.csv > few.csv && gridsoc variogram few.csv").Refused("too few");
        Says(Sh("awk 'NR % 60 == 1' points.csv > thin.csv && gridsoc variogram thin.csv").Errors, "too few");
        Write(
            "apart.csv",
            lines[0]
                + string.Concat(Enumerable.Range(0, 400).Select(i => $"\n{i % 20},{i / 20},{random.Next(30, 51)},40"))
        );
        Says(Sh("gridsoc variogram apart.csv").Errors, "points-too-far-apart");
    }
}
