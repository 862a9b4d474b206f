using GridSoc.Engine;
using GridSoc.Engine.Sites;

namespace GridSoc.Tests.Runs;

public class ScenarioTests : TinyRun
{
    [Theory]
    [InlineData("model = 'rate'\nrate = 'straw-return'")]
    [InlineData("model = 'first-order'\ninput = 2.8\nk1 = 0.15\nk2 = 0.012\nchanges = [{ year = 10, input = 6 }]")]
    [InlineData("model = 'c-saturation'\ninput = 2.8\nk2 = 0.012")]
    [InlineData("model = 'kinetic-to-saturation'\ninput = 4\nk1 = 0.18\nk2 = 0.012")]
    [InlineData("model = 'kinetic-to-saturation'\ninput = 12\nk1 = 0.6\nk2 = 0.02")]
    [InlineData("model = 'icbm'\nclass = 'F'\nley_share = 0.6\nclay = 23.2")]
    [InlineData("model = 'static'\nclass = 'E'")]
    public void A_cell_follows_the_path_that_simulate_gives(string keys)
    {
        More = $"[[scenario]]\nname = 's'\nyears = 40\n{keys}\n";
        Simulation site = Simulation.Read(
            Write("site.toml", $"{More}initial = {Paper.Stock(10):R}\ncapacity = {Paper.Saturation():R}"),
            new()
        )[0];
        More = More.Replace("clay = 23.2", "clay = 'cell'");
        Run();
        Dictionary<string, string>[] rows = [.. Table("out/scenarios.csv").Where(row => row["land"] == "cropland")];
        Assert.Equal(41, rows.Length);
        foreach ((Dictionary<string, string> row, (double stock, _)) in rows.Zip(site.Years))
            Close(stock * 1600 * 44 / 12, row.Number("stock_t_co2"), 1e-8);
        Close(site.Years[^1].Stock, Map("s_stock_cropland")[0]);
        Close((site.Years[^1].Stock - Paper.Stock(10)) / 40, Map("s_rate_cropland")[0]);
        Close(site.YearsToShare, Map("s_years_cropland")[0]);
    }

    [Theory]
    [InlineData("B", 27.25)]
    [InlineData("C", 55.35)]
    [InlineData("D", 31.80)]
    [InlineData("E", 86.92)]
    public void Icbm_classes_have_their_check_steady_states(string name, double steady) =>
        Near(steady, SteadyState($"class = '{name}'\nclay = 25"), 0.0051);

    [Fact]
    public void A_rotation_weights_input_and_r_by_its_years()
    {
        double input = 1 + 1.76 * 0.5 + 3.82 * 0.3,
            h = (0.125 * (input - 1) + 0.31) / input,
            r = 1.41 * 0.5 + 2.38 * 0.3 + 2.69 * 0.2;
        Close(
            input / r * (1 / 0.8 + h / 0.006),
            SteadyState("class = 'G'\nley_share = 0.3\nfallow_share = 0.2\nmanure_input = 1")
        );
    }

    [Fact]
    public void A_difference_of_scenarios_cancels_the_errors_that_they_share()
    {
        More = string.Concat(
            new[] { ("low", 2, ""), ("high", 5, "baseline = 'low'") }.Select(s =>
                $"[[scenario]]\nname = '{s.Item1}'\nmodel = 'first-order'\nyears = 30\ninput = {s.Item2}\n"
                + $"k1 = 0.2\nk2 = 0.02\n{s.Item3}\n"
            )
        );
        Run();
        double left = Math.Exp(-0.6),
            gain = 3 * 10 * (1 - left),
            byK2 = 3 * 10 * 0.6 * left - gain;
        Close(gain, Map("high_gain_over_baseline_cropland")[0]);
        Close(0.05 * Math.Sqrt(2 * gain * gain + byK2 * byK2), Map("high_gain_over_baseline_cropland_sd")[0]);
        double built = 20 * (1 - left),
            stockByK2 = 20 * 0.6 * left - built - 0.6 * left * Paper.Existing,
            parameters = 0.05 * Math.Sqrt(2 * built * built + stockByK2 * stockByK2);
        Close(double.Hypot(2.0381 * left, parameters), Map("low_stock_cropland_sd")[0], 1e-4);
        Close(double.Hypot(2.0381 * (1 - left), parameters), Map("low_gain_cropland_sd")[0], 1e-4);
    }

    [Fact]
    public void At_saturation_a_mixed_cell_has_saturations_own_error()
    {
        (Inputs["upland"], Inputs["paddy"]) = ("value = 0.6, unit = 'fraction'", "value = 0.2, unit = 'fraction'");
        More = "[[scenario]]\nname = 'full'\nmodel = 'rate'\nyears = 50\nrate = 1";
        Run();
        Near(2.8000, Map("full_stock_cropland_sd")[0], 1e-4);
        Near(3.4632, Map("full_gain_cropland_sd")[0], 1e-4);
        Near(13.8210, Map("full_years_cropland")[0], 1e-4);
    }

    [Fact]
    public void A_parameter_may_be_a_raster_or_a_table_and_differ_by_land()
    {
        WestAndEast();
        (Inputs["upland"], Inputs["paddy"]) = ("value = 0.5, unit = 'fraction'", "value = 0.5, unit = 'fraction'");
        Raster("rate.tif", (x, _) => x == 3 ? -9999 : 100 * (x + 1));
        Write("rate.csv", "region,rate\nWest,0.5\nEast,0.7");
        More +=
            "[[scenario]]\nname = 's'\nmodel = 'rate'\nyears = 10\nrate.upland = { path = 'rate.tif', unit = "
            + "'kg/ha/yr' }\nrate.paddy = { table = 'rate.csv', column = 'rate' }";
        Says(Run().Warnings, "scenario-leaves-out: 200");
        Assert.Equal([3, 3.5, 5, 7], Map("s_gain_cropland")[..4].Select(v => Math.Round(v, 4)));
    }

    [Fact]
    public void Cells_without_capacity_are_left_out_and_flagged_and_those_above_it_gain_nothing_by_rate()
    {
        Layer("precipitation", "unit = 'mm'", (x, _) => new[] { 20, 300, 750, 750 }[x]);
        More =
            "[[scenario]]\nname = 'r'\nmodel = 'rate'\nyears = 5\nrate = 1\n[[scenario]]\nname = 'k'\n"
            + "model = 'kinetic-to-saturation'\nyears = 50\ninput = 3\nk1 = 0.2\nk2 = 0.012";
        RunResult result = Run();
        Assert.Equal([0, 0, 5, 5], Map("r_gain_cropland")[..4]);
        Assert.Equal([1, 2, 0, 0], Map("k_flags_cropland")[..4]);
        Assert.Equal([false, true, true, true], Map("k_stock_cropland_sd")[..4].Select(sd => sd > 0));
        Says(result.Warnings, "scenario-leaves-out: 400");
        Warns(result, "scenario-passes-saturation");
        Assert.All(Table("out/scenarios.csv"), row =>
            Assert.True(row.Number("stock_t") > 0 && row.Number("gain_t_sd") >= 0)
        );
    }

    [Theory]
    [InlineData("model = 'rate'\nrate = 300", "form-number-in-range: 0 to 20")]
    [InlineData("model = 'rate'\nrate = 0.3\nbaseline = 'other'", "baseline-unknown")]
    [InlineData("model = 'rate'\nrate = 0.3\ninitial = 30", "key-is-for-sites")]
    [InlineData("model = 'first-order'\ninput = 3\nk1 = 0.2", "parameter-required: k2")]
    [InlineData("model = 'first order'\ninput = 3", "'first-order'")]
    [InlineData("model = 'icbm'\nclass = 'F'", "ley_share")]
    [InlineData("model = 'static'\nclass = 'B'\nk1 = 0.2", "key-unknown: k1")]
    [InlineData(
        "model = 'static'\nclass = 'B'\n[[scenario]]\nname = '../x'\nmodel = 'static'\nclass = 'B'\nyears = 5",
        "scenario-name-form"
    )]
    public void A_wrong_scenario_is_refused(string keys, string words)
    {
        More = $"[[scenario]]\nname = 's'\nyears = 40\n{keys}";
        Refused(words);
    }

    [Fact]
    public void A_processor_without_vectors_gives_the_same_projection()
    {
        Layer("precipitation", "unit = 'mm'", (x, y) => 250 + 200 * x + 30 * y);
        Layer("paddy", "unit = 'fraction'", (x, _) => x % 2 * 0.5);
        More =
            "[[scenario]]\nname = 'k'\nmodel = 'kinetic-to-saturation'\nyears = 20\ninput = 4\nk1 = 0.2\nk2 = 0.012\n"
            + "[[scenario]]\nname = 'i'\nmodel = 'icbm'\nyears = 20\nclass = 'E'\nbaseline = 'k'\n";
        Do("gridsoc run run.toml --out wide && DOTNET_EnableHWIntrinsic=0 gridsoc run run.toml --out plain");
        Dictionary<string, string>[] wide = Table("wide/scenarios.csv"),
            plain = Table("plain/scenarios.csv");
        Assert.Equal(2 * 3 * 21, plain.Length);
        foreach ((Dictionary<string, string> a, Dictionary<string, string> b) in wide.Zip(plain))
        foreach (string column in a.Keys.Skip(4).Where(column => a[column] != ""))
            Near(a.Number(column), b.Number(column), 1e-8 * (1 + Math.Abs(a.Number(column))));
    }

    private double SteadyState(string keys) =>
        Simulation
            .Read(Write("s.toml", $"[[scenario]]\nname = 's'\nmodel = 'icbm'\nyears = 1\ninitial = 40\n{keys}"), new())[
                0
            ]
            .Years[0]
            .Steady;

    /// <summary>These are 50 MB of sums, which go through a temporary file. The regions' borders cross cells and tiles.</summary>
    [Fact]
    public void Many_long_scenarios_in_many_regions_give_each_its_own_sums()
    {
        const int Count = 70;
        Layer("soc", "unit = 'g/kg'", (x, _) => 10 + x / 20.0, Cells(175, 2));
        Regions(
            EqualArea,
            [
                .. Enumerable
                    .Range(0, Count)
                    .Select(i => ((object)$"r{i}", Polygon(Box(2500 * i, 0, 2500 * i + 2500, 2000)))),
            ]
        );
        Output += "\nmaps = []";
        More += string.Concat(
            Enumerable
                .Range(0, 5)
                .Select(i =>
                    $"[[scenario]]\nname = 's{i}'\nmodel = 'first-order'\nyears = 1000\ninput = {i}\nk1 = 0.2\nk2 = 0.001\n"
                )
        );
        Do(
            "mkdir temp && export TMPDIR=$PWD/temp && gridsoc run run.toml --out out --shard 1/1 && gridsoc merge out && "
                + "gridsoc run run.toml --out few --region r0 --region r51 --region r69"
        );
        Assert.Empty(Directory.GetFiles(At("temp"), "*.tmp"));

        ILookup<string, double> Values(string folder) =>
            Table($"{folder}/results.csv")
                .Where(row => row["quantity"] == "stock")
                .ToLookup(row => row["name"], row => row.Number("value"));
        ILookup<string, double> all = Values("out");
        ILookup<string, double> few = Values("few");
        foreach (string name in (string[])["r0", "r51", "r69"])
        {
            Assert.Equal(10, all[name].Count());
            Assert.All(few[name].Zip(all[name]), pair => Close(pair.First, pair.Second, 1e-9));
        }
        Close(Enumerable.Range(0, Count).Sum(i => all[$"r{i}"].Sum()), all["Total"].Sum(), 1e-9);
    }

    [Fact]
    public void A_lack_of_memory_is_named()
    {
        More += string.Concat(
            Enumerable
                .Range(0, 50)
                .Select(i =>
                    $"[[scenario]]\nname = 's{i}'\nmodel = 'first-order'\nyears = 1000\ninput = 4\nk1 = 0.2\nk2 = 0.01\n"
                )
        );
        CommandOutcome outcome = Sh("DOTNET_GCHeapHardLimit=0x3000000 gridsoc check run.toml --threads 1");
        Assert.Equal(1, outcome.Exit);
        Says(outcome.Errors, "out-of-memory");
    }
}
