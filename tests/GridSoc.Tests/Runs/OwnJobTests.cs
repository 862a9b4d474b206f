using System.Text.Json.Nodes;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Shards;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting;
using GridSoc.Reporting.Comparing;

namespace GridSoc.Tests.Runs;

/// <summary>What the pipeline gives <see cref="SeasonJob"/>, which has no code outside its own file. Its rasters are in memory.</summary>
public class OwnJobTests : TinyRun
{
    private const int Columns = 300,
        Rows = 4;
    private static readonly string[] Lands = ["meadow", "forest", "wetland", "all"];
    private readonly List<MemoryRaster> rasters = [];

    public OwnJobTests()
    {
        Grid grid = Cells(Columns, Rows);
        Inputs.Clear();
        rasters.Add(new("t.tif", grid, 12, Temperature));
        Inputs["temperature"] = "path = 't.tif', unit = 'degC'";
        foreach ((int land, string name) in Lands[..^1].Index())
        {
            rasters.Add(new($"{name}.tif", grid, (x, _) => Share(land, x)));
            Inputs[name] = $"path = '{name}.tif', unit = 'fraction'";
        }
        Regions(
            EqualArea,
            ("West", Polygon(Box(0, 0, 150_500, 4000))),
            ("East", Polygon(Box(150_500, 0, 300_000, 4000)))
        );
        More += "[season]\nbase_c = 5\n[checks]\nsecond_opinion = false\n";
        Model = "growing-season";
        Output = "";
    }

    [Fact]
    public void It_gets_maps_results_a_page_and_merged_shards()
    {
        string runFile = Write("run.toml", RunText);
        RunResult whole = GridSocRun.Execute(runFile, Into("out"));
        foreach (int number in new[] { 2, 1 })
            ShardRunner.Run(runFile, new(number, 2), Into("merged"));
        GridSocRun.Merge(At("merged"), Into("merged"));

        Assert.Equal(["cropland-lacks-input"], whole.Notices.Select(notice => notice.Code));
        Assert.Equal(File.ReadAllText(At("out/results.csv")), File.ReadAllText(At("merged/results.csv")));
        foreach ((int land, string name) in Lands.Index())
        {
            Close(Sum(land, Warmth, InWest), Row("West", name).Number("value"));
            Close(Sum(land, Warmth), Row("Total", name).Number("value"));
            Assert.Equal(
                ("warmth", "K months", ""),
                (Row("Total", name)["quantity"], Row("Total", name)["unit"], Row("Total", name)["sd"])
            );
        }
        Close(
            100 * Enumerable.Range(1, Columns * Rows - 1).Sum(i => Share(2, i % Columns)),
            Row("Total", "wetland").Number("area_ha")
        );
        foreach (string folder in new[] { "out", "merged" })
        {
            float[] forest = Map("warmth_forest", folder);
            Assert.Equal(float.NaN, forest[0]);
            Close(0.5 * Warmth(7, 1), forest[Columns + 7]);
            Close((0.5 + 0.5 * 0.25 + 0.25 * 0.125) / 0.875 * Warmth(7, 1), Map("warmth_all", folder)[Columns + 7]);
            Assert.Equal(5, (double)JsonNode.Parse(File.ReadAllText(At($"{folder}/run.json")))["settings"]["base_c"]);
            Says(File.ReadAllText(At($"{folder}/report.html")), "Wetland", "Warmth", "West", "explorer-data");
        }
        Assert.True(File.Exists(At("out/results.xlsx")));
        Says(Do("ogrinfo -al -so out/regions.gpkg"), "wetland_warmth_K: Real");
        Assert.Equal(
            whole.Table.Rows.Select(row => (row.Name, row.Land)),
            GridSocRun.Open(At("out")).Table.Rows.Select(row => (row.Name, row.Land))
        );
        Assert.Empty(whole.Rows);
    }

    [Fact]
    public void Its_errors_get_bounds_correlated_sums_draws_and_a_budget()
    {
        const double Sd = 0.01,
            RangeKm = 30;
        Inputs["temperature"] += ", error = 0.01, correlation = { range_km = 30 }";
        More += "[uncertainty]\ndraws = 400\n";
        GridSocRun.Execute(Write("run.toml", RunText), Into("out"));

        // One degree more adds one for each month above the base.
        static double Effect(int x, int y) => Sd * Enumerable.Range(0, 12).Count(month => Temperature(month, x, y) > 5);
        foreach ((int land, string name) in Lands.Index())
        {
            (int X, int Y, double Effect)[] cells =
            [
                .. from i in Enumerable.Range(1, Columns * Rows - 1)
                let x = i % Columns
                let y = i / Columns
                select (x, y, Weight(land, x) * Effect(x, y)),
            ];
            // This CRS is true to scale at 30°, and here on the equator a kilometre of x is longer than one of y.
            double pairs = cells.Sum(a =>
                cells.Sum(b =>
                    a.Effect * b.Effect * Math.Exp(-double.Hypot(1.1537 * (a.X - b.X), 0.8668 * (a.Y - b.Y)) / RangeKm)
                )
            );
            Dictionary<string, string> total = Row("Total", name);
            Close(cells.Sum(cell => cell.Effect), total.Number("sd"), 1e-5);
            Close(Math.Sqrt(cells.Sum(cell => cell.Effect * cell.Effect)), total.Number("sd_independent"), 0.002);
            Close(Math.Sqrt(pairs), total.Number("sd_correlated"), 0.01);
            Close(2 * 1.645 * Math.Sqrt(pairs), total.Number("p95") - total.Number("p05"), 0.15);
            Assert.InRange(total.Number("value"), total.Number("p05"), total.Number("p95"));
        }
        Close(0.25 * Effect(7, 1), Map("warmth_wetland_sd")[Columns + 7], 1e-4);
        Assert.Equal(1, Map("warmth_probability_all")[1]);
        Says(File.ReadAllText(At("out/report.html")), "id=\"budget-sources\"", "id=\"intervals\"");
    }

    [Fact]
    public void It_can_be_compared()
    {
        Write("a.toml", RunText);
        Write(
            "b.toml",
            "extends = 'a.toml'\n[season]\nbase_c = 8\n[inputs]\nforest = { value = 0, unit = 'fraction' }"
        );
        ComparisonFiles.Write(At("a.toml"), At("b.toml"), At("why"), Into("why"));

        Dictionary<string, double> steps = Table("why/attribution.csv")
            .Where(row => (row["name"], row["land"]) == ("Total", "all"))
            .ToDictionary(row => row["change"], row => row.Number("warmth_K"));
        static double Cooler(int x, int y) =>
            Enumerable.Range(0, 12).Sum(month => Math.Max(0, Temperature(month, x, y) - 8));
        Close(-Sum(1, Warmth), steps["forest"]);
        Close(Sum(3, Cooler) - Sum(3, Warmth), steps["season"]);
        Close(Sum(1, Warmth) - Sum(1, Cooler), steps["together"]);
        Close(
            (0.5 + 0.25 * 0.125) / 0.625 * Cooler(7, 1) - (0.5 + 0.5 * 0.25 + 0.25 * 0.125) / 0.875 * Warmth(7, 1),
            Map("warmth_change", "why")[Columns + 7],
            1e-4
        );
        Says(File.ReadAllText(At("why/compare.html")), "base_c = 5", "base_c = 8", "value = 0");
    }

    [Fact]
    public void It_is_described()
    {
        JsonNode job = RunSchema.Of([SeasonJob.Type])["$defs"]["season"];
        Assert.Equal(30, (double)job["properties"]["season"]["properties"]["base_c"]["maximum"]);
        Assert.Equal(
            ["temperature", "meadow", "forest", "wetland"],
            job["properties"]["inputs"]["properties"].AsObject().Select(input => input.Key)
        );
        Assert.Equal(Lands, job["x-lands"].AsArray().Select(land => (string)land["name"]));
        Assert.Equal("K months", (string)job["x-quantities"][0]["unit"]);
    }

    [Fact]
    public void Classes_that_overfill_their_cells_are_scaled_down_with_a_warning()
    {
        Inputs["meadow"] = "value = 1, unit = 'fraction'";
        RunResult result = GridSocRun.Execute(Write("run.toml", RunText), Into("out"));
        Warns(result, "land-cut");
        Close(100 * (Columns * Rows - 1), result.Table.Rows[^1].AreaHa);
    }

    [Fact]
    public void Eleven_months_or_no_land_are_refused()
    {
        rasters.Add(new("t.tif", Cells(Columns, Rows), 11, Temperature));
        Refuses(() => GridSocRun.Execute(Write("run.toml", RunText), Into("out")), "needs-twelve-months: 11");
        foreach (string land in Lands)
            Inputs.Remove(land);
        Refuses(() => GridSocRun.Execute(Write("run.toml", RunText), Into("out")), "input-missing: wetland");
    }

    // The first cell lacks July.
    private static double Temperature(int month, int x, int y) =>
        month == 6 && x + y == 0 ? double.NaN : 20 - 4 * Math.Abs(month - 6) + x / 32.0 + y + 1 / 64.0;

    private static double Warmth(int x, int y) =>
        Enumerable.Range(0, 12).Sum(month => Math.Max(0, Temperature(month, x, y) - 5));

    private static double Share(int land, int x) => new[] { 0.5, x < 200 ? 0.25 : 0, x % 2 == 1 ? 0.125 : 0 }[land];

    private static double InWest(int x) => Math.Clamp(150.5 - x, 0, 1);

    /// <summary>Hectares × exposure, on one class or on all.</summary>
    private static double Weight(int land, int x) =>
        land == 3 ? Enumerable.Range(0, 3).Sum(one => Weight(one, x)) : 100 * Share(land, x) * SeasonJob.Exposure[land];

    private static double Sum(int land, Func<int, int, double> value, Func<int, double> covered = null) =>
        Enumerable
            .Range(1, Columns * Rows - 1)
            .Sum(i =>
                Weight(land, i % Columns) * (covered?.Invoke(i % Columns) ?? 1) * value(i % Columns, i / Columns)
            );

    private Dictionary<string, string> Row(string name, string land) =>
        Table("out/results.csv").Single(row => (row["name"], row["land"]) == (name, land));

    private RunOptions Into(string folder) =>
        new()
        {
            OutputFolder = At(folder),
            Jobs = [SeasonJob.Type],
            OpenRaster = MemoryRaster.Opener(rasters),
        };
}
