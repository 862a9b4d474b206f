using System.Globalization;
using CsCheck;
using GridSoc.Geo.Rasters;

namespace GridSoc.Tests.Runs;

/// <summary>
/// Correlated errors against a sum over all pairs, and Monte Carlo against Taylor. All fields are synthetic.
/// </summary>
public class CorrelatedErrorTests : TinyRun
{
    private const string Sphere = "+proj=longlat +R=6371000";
    private const double RadiusKm = 6371;

    public CorrelatedErrorTests()
    {
        Inputs.Remove("soc");
        Output += "\nmaps = []";
    }

    [SharedFact]
    public void China_matches_the_independent_table()
    {
        Do($"gridsoc run '{Repo.Shared("china-10km/correlated.toml")}' --out out");
        Dictionary<string, string>[] expected = Shell.Csv(
                File.ReadAllText(Repo.Shared("china-10km/correlated.expected.csv"))
            ),
            got = Table("out/regions.csv");
        Assert.Equal([.. expected[0].Keys, "caution"], got[0].Keys);
        foreach (Dictionary<string, string> row in expected)
        foreach (string column in row.Keys.Where(key => key.EndsWith("_correlated", StringComparison.Ordinal)))
            Close(
                row.Number(column),
                got.Single(other => other.Take(3).SequenceEqual(row.Take(3))).Number(column),
                0.01
            );
    }

    [Theory]
    [InlineData("exponential")]
    [InlineData("gaussian")]
    [InlineData("spherical")]
    public void Any_small_grid_matches_the_sum_over_all_pairs(string shape) => ForAll(Gen.Int, 10, seed =>
        {
            var random = new Random(seed);
            double degrees = Math.Pow(10, -2 + 1.5 * random.NextDouble());
            double rangeKm = 111 * degrees * Math.Pow(10, -0.7 + 3.5 * random.NextDouble());
            Compare(
                shape,
                rangeKm,
                Cells(random.Next(2, 280), random.Next(1, 9), degrees, 170, random.Next(-60, 75), Sphere),
                random,
                (_, _) => random.Next(3) > 0
            );
        });

    /// <summary>
    /// A grid this large is summed more coarsely. Its cropland lies in patches, on the corners of tiles and elsewhere.
    /// </summary>
    [Theory]
    [InlineData("exponential", 3)]
    [InlineData("exponential", 45)]
    [InlineData("gaussian", 45)]
    [InlineData("spherical", 45)]
    [InlineData("spherical", 700)]
    public void A_large_grid_matches_the_sum_over_all_pairs(string shape, double rangeKm)
    {
        var random = new Random(5);
        Compare(shape, rangeKm, Cells(1100, 1000, 0.01, 100, 50, Sphere), random, (x, y) =>
            (Math.Abs(x - 512) < 25 && Math.Abs(y - 256) < 20 && random.Next(2) == 0) || (x % 97 < 5 && y % 61 < 3)
        );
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

    private void Compare(string shape, double rangeKm, Grid grid, Random random, Func<int, int, bool> hasCropland)
    {
        double nugget = random.Next(2) * 0.3,
            shared = random.Next(2) * 0.001;
        Dictionary<(int X, int Y), (float Stock, float Upland, float Paddy)> cells = [];
        for (int i = 0; i < grid.All.Cells; i++)
            if (i == 0 || hasCropland(i % grid.Width, i / grid.Width))
                cells[(i % grid.Width, i / grid.Width)] = (
                    20 + 60 * random.NextSingle(),
                    0.6f * random.NextSingle(),
                    random.Next(4) == 0 ? 0.4f * random.NextSingle() : 0
                );
        string correlation = string.Create(
            CultureInfo.InvariantCulture,
            $"model = '{shape}', range_km = {rangeKm}, nugget = {nugget}, shared = {shared}"
        );
        Layer(
            "soc_stock",
            $"unit = 't/ha', error = '20%', correlation = {{ {correlation} }}",
            (x, y) => cells.GetValueOrDefault((x, y)).Stock,
            grid
        );
        Layer("upland", "unit = 'fraction'", (x, y) => cells.GetValueOrDefault((x, y)).Upland, grid);
        Layer("paddy", "unit = 'fraction'", (x, y) => cells.GetValueOrDefault((x, y)).Paddy, grid);
        Run();

        double step = double.DegreesToRadians(grid.CellWidth);
        (double X, double Y, double Z, double[] Effects)[] all =
        [
            .. cells.Select(cell =>
            {
                double longitude = step * cell.Key.X,
                    latitude = double.DegreesToRadians(grid.North) - step * (cell.Key.Y + 0.5);
                double sd =
                    0.2
                    * cell.Value.Stock
                    * 100
                    * RadiusKm
                    * RadiusKm
                    * step
                    * (Math.Sin(latitude + step / 2) - Math.Sin(latitude - step / 2));
                double[] effects =
                [
                    sd * cell.Value.Upland,
                    sd * cell.Value.Paddy,
                    sd * (cell.Value.Upland + cell.Value.Paddy),
                ];
                return (
                    Math.Cos(latitude) * Math.Cos(longitude),
                    Math.Cos(latitude) * Math.Sin(longitude),
                    Math.Sin(latitude),
                    effects
                );
            }),
        ];
        double[] variances = new double[3];
        foreach (var a in all)
        {
            foreach (var b in all)
            {
                double h =
                    RadiusKm
                    * Math.Sqrt((a.X - b.X) * (a.X - b.X) + (a.Y - b.Y) * (a.Y - b.Y) + (a.Z - b.Z) * (a.Z - b.Z))
                    / rangeKm;
                double fade = shape switch
                {
                    "exponential" => Math.Exp(-h),
                    "gaussian" => Math.Exp(-h * h),
                    _ => h < 1 ? 1 - 1.5 * h + 0.5 * h * h * h : 0,
                };
                double rho = a.Effects == b.Effects ? 1 : shared + (1 - nugget - shared) * fade;
                for (int land = 0; land < 3; land++)
                    variances[land] += a.Effects[land] * b.Effects[land] * rho;
            }
        }
        foreach ((double variance, Dictionary<string, string> row) in variances.Zip(Table("out/regions.csv")))
            Close(Math.Sqrt(variance), row.Number("existing_t_sd_correlated"), 0.01);
    }
}
