using System.Globalization;
using CsCheck;
using GridSoc.Geo.Rasters;

namespace GridSoc.Tests.Runs;

/// <summary>Correlated errors against a sum over all pairs. All fields but China's are synthetic.</summary>
public class PairSumTests : TinyRun
{
    private const string Sphere = "+proj=longlat +R=6371000";
    private const string Sinusoidal = "+proj=sinu +R=6371000";
    private const double RadiusKm = 6371;

    public PairSumTests()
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

    /// <summary>Fields of a few cells, in one small district: on the corner of four tiles, or within one.</summary>
    [Theory]
    [InlineData("exponential")]
    [InlineData("gaussian")]
    [InlineData("spherical")]
    public void A_range_of_a_few_cells_matches_on_stretched_and_sheared_cells(string shape) =>
        ForAll(Gen.Int, 12, seed =>
        {
            var random = new Random(seed);
            double rangeKm = Math.Pow(10, -0.2 + 2.4 * random.NextDouble());
            int side = random.Next(3) == 0 ? 600 : 1030;
            Grid grid =
                random.Next(2) == 0
                    ? Cells(side, side, 0.009, 100, random.Next(-50, 80), Sphere)
                    : Cells(side, side, 1000, 1e6 * random.Next(9), 1e6 * random.Next(6), Sinusoidal);
            int middle = random.Next(2) == 0 ? 512 : 400;
            int radius = random.Next(8, 35);
            int field = random.Next(1, 6);
            bool[] isFarmed = [.. Enumerable.Range(0, 997).Select(_ => random.Next(2) == 0)];
            Compare(shape, rangeKm, grid, random, (x, y) =>
                double.Hypot(x - middle, y - middle) < radius && isFarmed[(x / field + 71 * (y / field)) % 997]
            );
        });

    /// <summary>
    /// With the same effect in every cell, the sum is one over the lags. So many cells lie at the tiles' edges that their pairs
    /// are summed row by row.
    /// </summary>
    [Fact]
    public void A_wide_grid_with_a_short_and_a_long_range_matches_the_sum_over_all_lags_in_any_shards()
    {
        const int Width = 3000,
            Height = 800;
        Layer(
            "soc_stock",
            "unit = 't/ha', error = 10, correlation = { range_km = 0.1 }",
            (_, _) => 40,
            Cells(Width, Height, 100, -150_000, crs: "+proj=tmerc +R=6371000")
        );
        Inputs["ph"] += ", error = 0.5, correlation = { range_km = 30 }";
        More = "[uncertainty]\ninput_error = '0%'";
        Do(
            "gridsoc run run.toml --out out && gridsoc run run.toml --out parts --shard 1/2 --threads 1 && "
                + "gridsoc run run.toml --out parts --shard 2/2 && gridsoc merge parts && cmp out/regions.csv parts/regions.csv"
        );

        static double RootOfPairs(double rangeCells)
        {
            double sum = 0;
            for (int down = 1 - Height; down < Height; down++)
            for (int across = 1 - Width; across < Width; across++)
                sum +=
                    (double)(Width - Math.Abs(across))
                    * (Height - Math.Abs(down))
                    * Math.Exp(-Math.Sqrt(across * across + down * down) / rangeCells);
            return Math.Sqrt(sum);
        }
        Dictionary<string, string> total = Table("out/regions.csv")[^1];
        double ofPh = Paper.Saturation(ph: 6.1) - Paper.Saturation();
        Close(10 * RootOfPairs(1), total.Number("existing_t_sd_correlated"), 0.005);
        Close(ofPh * RootOfPairs(300), total.Number("saturation_t_sd_correlated"), 0.005);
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

        (double Longitude, double Latitude, double AreaHa) Measure(int column, int row)
        {
            (double x, double y) = grid.Point(column + 0.5, row + 0.5);
            if (!grid.Crs.IsGeographic)
                return (x / 6371000 / Math.Cos(y / 6371000), y / 6371000, grid.CellWidth * grid.CellHeight / 1e4);
            double step = double.DegreesToRadians(grid.CellWidth);
            double latitude = double.DegreesToRadians(y);
            double band = Math.Sin(latitude + step / 2) - Math.Sin(latitude - step / 2);
            return (double.DegreesToRadians(x), latitude, 100 * RadiusKm * RadiusKm * step * band);
        }
        (double X, double Y, double Z, double[] Effects)[] all =
        [
            .. cells.Select(cell =>
            {
                (double longitude, double latitude, double areaHa) = Measure(cell.Key.X, cell.Key.Y);
                double sd = 0.2 * cell.Value.Stock * areaHa;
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
