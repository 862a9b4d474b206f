using GridSoc.Engine;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting;
using GridSoc.Science;

namespace GridSoc.Tests.Runs;

/// <summary>The mineral lines and the attainable stock, against the check values of their specification and an independent implementation.</summary>
public class CapacityTests : TinyRun
{
    private const double Mass = 4.478251;

    public CapacityTests()
    {
        Inputs["silt"] = "value = 40, unit = '%'";
        Model = "georgiou2022";
    }

    public static TheoryData<string, string> Variations =>
        new()
        {
            { "hassink1997", "model.name=hassink1997" },
            { "georgiou2022", "model.name=georgiou2022" },
            { "six2024", "model.name=six2024" },
            { "six2002-minerals-50", "model.line={ size_um = 53, high = [14.76, 0.21], low = [5.5, 0.26] }" },
            { "six2002-forest-20", "model.line={ size_um = 20, high = [-2.51, 0.63] }" },
            { "hassink1997/share-0.85", "model.name=hassink1997;model.mineral_share=0.85" },
            { "georgiou2022/no-class-layer", "model.name=georgiou2022;inputs.low_activity.value=0" },
            {
                "georgiou2022/mapped-maoc",
                "model.name=georgiou2022;inputs.mineral_carbon.path=@maoc_10km.tif;inputs.mineral_carbon.unit=t/ha"
            },
            { "attainable", "model.name=attainable" },
            { "attainable/quantile-0.8", "model.name=attainable;model.quantile=0.8" },
            { "attainable/quantile-0.95", "model.name=attainable;model.quantile=0.95" },
            { "attainable/with-wrb", "model.name=attainable;inputs.stratum.path=@wrb_10km.tif" },
        };

    [Theory]
    [InlineData("model.name=hassink1997", 99.8381)]
    [InlineData("model.line={ size_um = 50, high = [7.18, 0.20] }", 88.7589)]
    [InlineData("model.line={ size_um = 20, high = [0, 0.84], low = [0, 0.43] }", 185.0771)]
    [InlineData("inputs.low_activity.value=0", 243.4019)]
    [InlineData("inputs.low_activity={ value = 25, unit = '%' }", 216.5145)]
    [InlineData("inputs.low_activity.value=1", 135.8522)]
    [InlineData("inputs.sand={ value = 36.8, unit = '%' }", 243.4019)]
    [InlineData("inputs.soc_stock={ value = 44.7825, unit = 't/ha' };grid.like=upland", 243.4019)]
    [InlineData("inputs.silt={ value = 26, unit = '%' };model.fine_silt=1", 243.4019)]
    [InlineData("inputs.silt={ value = 90, unit = '%' }", 86 * Mass)]
    public void The_check_cell_has_its_published_capacity(string set, double capacity)
    {
        Layer("upland", "unit = 'fraction'", (_, _) => 0.5);
        Inputs["paddy"] = "value = 0.25, unit = 'fraction'";
        RunResult result = With(set);
        Near(capacity, result.Total.Saturation.TonnesPerHa.Value, 2e-4);
        Near(capacity - 33.5869, Map("potential_paddy")[0], 2e-4);
        Near(33.5869, Map("mineral_carbon_cropland")[0], 1e-4);
        Near(Paper.Existing, result.Total.Existing.TonnesPerHa.Value, 1e-4);
        Close(1200 * 33.5869, Table("out/regions.csv")[^1].Number("mineral_carbon_t"), 1e-5);
    }

    [Fact]
    public void Classes_give_the_low_activity_share_and_a_map_replaces_the_mineral_share()
    {
        Raster("groups.tif", (x, y) => x % 2 + y % 2 == 0 ? 7 : 3, Cells(8, 8, 500));
        Inputs["low_activity"] = "path = 'groups.tif', classes = [7, 9]";
        Layer("mineral_carbon", "unit = '%'", (x, _) => x == 0 ? 1.2 : 0.6);
        RunResult result = Run();
        Near(216.5145, Map("saturation_upland")[0], 1e-4);
        Near(Paper.Existing, Map("mineral_carbon_upland")[0], 1e-4);
        Near(6 * Mass, Map("mineral_carbon_upland")[1], 1e-4);
        Says(result.Warnings, "mineral-carbon-cut: 25");
    }

    [Theory]
    [InlineData("hassink1997", "")]
    [InlineData(
        "georgiou2022",
        "inputs.bulk_density={ value = 1.3, unit = 'g/cm3' };inputs.mineral_carbon={ value = 20, unit = 't/ha' }"
    )]
    [InlineData("six2024", "inputs.soc_stock={ path = 'stock.tif', unit = 't/ha' }")]
    public void Standard_deviations_match_numeric_derivatives_and_draws(string model, string set)
    {
        Raster("stock.tif", (_, _) => 50);
        Model = model;
        Inputs["low_activity"] = "value = 0.3";
        Inputs["coarse_fragments"] = "value = 10, unit = '%'";
        More = "[[scenario]]\nname = 'full'\nmodel = 'rate'\nyears = 1000\nrate = { value = 5, error = 0 }\n";
        set = set.Replace("stock.tif", At("stock.tif"));
        string[] inputs =
        [
            "clay",
            "silt",
            "low_activity",
            set.Contains("soc_stock") ? "soc_stock" : "soc",
            .. set.Contains("soc_stock") ? [] : new[] { "coarse_fragments" },
            .. set.Contains("bulk") ? ["bulk_density", "mineral_carbon"] : Array.Empty<string>(),
        ];
        RunResult[][] moved =
        [
            .. inputs.Select(input =>
                new[] { With($"{set};inputs.{input}.multiply=1.01"), With($"{set};inputs.{input}.multiply=0.99") }
            ),
        ];
        RunResult result = With($"{set};uncertainty.draws=1000;uncertainty.correlation={{ range_km = 1, shared = 1 }}");
        foreach (string quantity in new[] { "existing", "saturation", "mineral_carbon", "potential", "stock", "gain" })
        {
            double sd = Math.Sqrt(
                moved.Sum(pair => Math.Pow(2.5 * (Last(pair[0], quantity).Value - Last(pair[1], quantity).Value), 2))
            );
            ResultRow row = Last(result, quantity);
            Close(sd, row.Sd, 1e-3);
            if (row.Scenario is not null)
                continue;
            Close(sd, row.OtherErrors["sd_correlated"], 1e-3);
            Close(sd / 4, row.OtherErrors["sd_independent"], 1e-3);
            Close(2 * 1.645 * sd, row.OtherErrors["p95"] - row.OtherErrors["p05"], 0.1);
        }
        // A scenario that fills the soil gains the potential.
        Close(Last(result, "potential").Value, Last(result, "gain").Value);
    }

    [Fact]
    public void The_lines_and_the_shares_errors_are_counted_on_request()
    {
        Inputs["low_activity"] = "value = 0.25";
        Inputs["paddy"] = "value = 0.5, unit = 'fraction'";
        Inputs["upland"] = "value = 0.5, unit = 'fraction'";
        RunResult result = With("uncertainty.input_error=0%;uncertainty.model_error=true;uncertainty.draws=2000");
        double ofLine = 1600 * Mass * 63.2 * (0.75 * 0.09 + 0.25 * 0.06);
        double ofShare = 1600 * 0.1 * Paper.Existing;
        Close(ofLine, Last(result, "saturation").Sd, 1e-5);
        Close(double.Hypot(ofLine, ofShare), Last(result, "potential").Sd, 1e-5);
        Close(
            2 * 1.645 * ofLine,
            Last(result, "saturation").OtherErrors["p95"] - Last(result, "saturation").OtherErrors["p05"],
            0.08
        );
        Close(
            2 * 1.645 * ofShare,
            Last(result, "mineral_carbon").OtherErrors["p95"] - Last(result, "mineral_carbon").OtherErrors["p05"],
            0.08
        );
    }

    [Fact]
    public void An_input_of_another_method_is_noted_and_not_opened_and_a_needed_one_is_asked_for()
    {
        Inputs["ph"] = "path = 'nowhere.tif'";
        Assert.Contains(Run().Notices, notice => notice is { Code: "not-used-by-method", Key: "inputs.ph" });
        Inputs.Remove("silt");
        Refused("input-missing: silt");
    }

    [Theory]
    [InlineData("model.line={ size_um = 35, high = [0, 0.8] }", "line-form")]
    [InlineData("model.line={ size_um = 20, high = [86] }", "line-form")]
    [InlineData("model.line={ size_um = 20, high = [0, 0.8] };uncertainty.model_error=true", "line-lacks-error")]
    [InlineData("model.name=attainable;model.strata.clay=[30, 20]", "edges-form")]
    [InlineData("model.name=attainable;model.strata.sand=[30]", "input-missing: sand")]
    [InlineData("model.mineral_share=75", "form-number-in-range")]
    [InlineData("inputs.clay.multiply=5", "many-impossible-values")]
    [InlineData("inputs.low_activity={ value = 0, multiply = { value = 2 } }", "adjustment-needs-number")]
    public void A_wrong_key_is_refused(string set, string problem) => Refuses(() => With(set), problem);

    [Theory]
    [InlineData(0.85, 40.035)]
    [InlineData(0.95, 60)]
    public void The_attainable_stock_is_the_class_at_the_quantile_of_the_area(double quantile, double target)
    {
        Inputs.Remove("soc");
        Layer("soc_stock", "unit = 't/ha'", (x, _) => new[] { 30, 40.02, 40.08, 60 }[x]);
        Layer("upland", "unit = 'fraction'", (x, y) => y < 2 ? new[] { 0.5, 0.3, 0.1, 0.1 }[x] : 0);
        Layer("paddy", "unit = 'fraction'", (x, y) => y >= 2 && x == 0 ? 1 : 0);
        Model = "attainable";
        Warns(With(FormattableString.Invariant($"model.quantile={quantile}")), "strata-are-thin");
        Near(target, Map("saturation_upland")[0], 1e-4);
        // A uniform stratum has no room.
        Near(0, Map("potential_paddy")[8], 1e-6);
        Assert.Equal(
            [("upland", "2", "1", "1", "8"), ("paddy", "2", "1", "1", "2")],
            Table("out/strata.csv")
                .Select(row =>
                    (row["land"], row["temperature_bin"], row["precipitation_bin"], row["clay_bin"], row["cells"])
                )
        );
    }

    [Fact]
    public void A_cell_takes_the_class_of_greatest_area_and_the_lowest_of_equal_ones()
    {
        // Each cell has nine small ones. Its centre is of class 9, which is never the commonest.
        int[][] nine =
        [
            [5, 5, 5, 5, 9, 2, 2, 2, 1],
            [7, 7, 7, 7, 9, 3, 3, 3, 3],
            [-9999, -9999, -9999, -9999, 9, 4, 4, -9999, -9999],
            [.. Enumerable.Repeat(-9999, 9)],
        ];
        Raster("groups.tif", (x, y) => nine[x / 3][3 * (y % 3) + x % 3], Cells(12, 12, 1000 / 3.0));
        Inputs["stratum"] = "path = 'groups.tif'";
        Model = "attainable";
        Close(400, Run().Total.MissingAreaHa);
        Assert.Equal(
            [("3", "4"), ("4", "4"), ("5", "4")],
            Table("out/strata.csv").Select(row => (row["stratum"], row["cells"]))
        );
    }

    [Theory]
    [InlineData("attainable")]
    [InlineData("hassink1997")]
    public void Threads_and_shards_give_the_same_bytes_and_every_command_works(string model)
    {
        Grid grid = Cells(300, 200);
        Raster("soc.tif", (x, y) => 8 + (x * x + 7 * y) % 23 / 3.0, grid);
        Layer("clay", "unit = '%'", (x, y) => 10 + (x + y) % 30, grid);
        Model = model;
        Output = "";
        Do(
            "gridsoc run run.toml --out one --threads 1 && gridsoc run run.toml --out parts --shard 2/2 --threads 3 && gridsoc run run.toml --out parts --shard 1/2 && gridsoc merge parts"
                + " && for f in one/*.csv one/maps/*.tif one/report.html; do cmp $f parts/${f#one/} || exit 1; done"
        );
        Says(File.ReadAllText(At("one/report.html")), "unconfirmed", "id=\"meaning\"");
        Says(Do("gridsoc explain run.toml --at 0.005 0.005"), model == "attainable" ? "like land" : "4.09 + 0.37");
        Do("gridsoc check run.toml && gridsoc run run.toml --out zh --language zh");
    }

    [Fact]
    public void Sites_take_a_line_and_a_fitted_line_is_read_back()
    {
        Write(
            "sites.csv",
            "clay_pct,sand_pct,activity,soc_g_kg,maoc_g_kg\n23.2,36.8,high,10,\n23.2,36.8,low,10,6\n23.2,36.8,,10,6\n"
        );
        CommandOutcome outcome = Sh("gridsoc sites sites.csv --model georgiou2022 --monte-carlo 20000");
        Near(243.4019 - 33.5869, outcome.Rows[0].Number("potential_t_ha"), 1e-3);
        Near(135.8522 - 6 * Mass, outcome.Rows[1].Number("potential_t_ha"), 1e-3);
        Close(outcome.Rows[0].Number("potential_t_ha_sd"), outcome.Rows[0].Number("potential_t_ha_mc_sd"), 0.03);
        Assert.Equal("missing_input", outcome.Rows[2]["flags"]);
        Says(outcome.Errors, "share-stands-in: 1");

        // Ratios of 0.01 to 1.00 on equal fine fractions.
        Write(
            "fractions.csv",
            "clay_pct,silt_pct,maoc_g_kg\n"
                + string.Concat(Enumerable.Range(1, 100).Select(i => FormattableString.Invariant($"20,30,{i / 2.0}\n")))
        );
        Assert.Equal(0.9, Sh("gridsoc calibrate fractions.csv --quantile 0.9 --out line.toml").Rows[0].Number("slope"));
        Assert.Equal(10, Sh("gridsoc validate fractions.csv --model line.toml").Value("above"));
        Near(
            0.9 * 63.2 * Mass,
            Sh("gridsoc sites sites.csv --model line.toml").Rows[0].Number("saturation_t_ha"),
            1e-3
        );
        Sh("gridsoc validate fractions.csv --model six2024 --figure f.png").Refused("option-not-for-method: --figure");
    }

    [SharedTheory]
    [MemberData(nameof(Variations))]
    public void China_matches_the_independent_tables(string method, string set)
    {
        string data = Repo.Shared("capacity") + "/";
        set = $"inputs.silt.path=@silt_10km.tif;inputs.silt.unit=%;output.report=false;output.maps=[];{set}";
        if (!set.Contains("low_activity"))
            set += ";inputs.low_activity.path=@low_activity_10km.tif";
        RunResult result = GridSocRun.Execute(
            Repo.Shared("china-10km/run.toml"),
            new() { OutputFolder = At("out"), Set = set.Replace("@", data).Split(';') }
        );
        Dictionary<string, string>[] expected =
        [
            .. Shell.Csv(File.ReadAllText(data + "expected.csv")).Where(row => row["method"] == method),
        ];
        Assert.True(expected.Length > 30);
        foreach (Dictionary<string, string> row in expected)
        {
            RegionRow own = result.Rows.Single(its =>
                (its.Level, its.Name, its.Land) == (row["level"], row["name"], LandType.Cropland)
            );
            double within = 1e-5 * row.Number("capacity_t");
            Near(row.Number("capacity_t"), own.Saturation.Tonnes.Value, within);
            Near(row.Number("deficit_t"), own.Potential.Tonnes.Value, within);
            Near(row.Number("positive_deficit_t"), own.PositivePotentialT, within);
            Close(row.Number("area_ha"), own.AreaHa, 1e-5);
        }
        if (method != "attainable")
            return;
        Dictionary<string, string>[] strata = Shell.Csv(File.ReadAllText(data + "expected-strata.csv"));
        Assert.Equal(strata.Length, Table("out/strata.csv").Length);
        foreach (
            (Dictionary<string, string> theirs, Dictionary<string, string> ours) in strata.Zip(Table("out/strata.csv"))
        )
            Close(theirs.Number("attainable_t_ha"), ours.Number("attainable_t_ha"), 1e-5);
    }

    [SharedFact]
    public void Real_samples_match_the_independent_counts_and_slopes()
    {
        string data = Repo.Shared("capacity");
        Do(
            $"awk -F, 'NR == 1 || $6 == \"Cropland\"' '{data}/fractions.csv' > cropland.csv; cp '{data}/fractions.csv' all.csv"
        );
        foreach (
            Dictionary<string, string> row in Shell
                .Csv(File.ReadAllText($"{data}/expected-samples.csv"))
                .Where(row => MethodKeys.Names.Contains(row["method"]))
        )
        {
            CommandOutcome outcome = Sh($"gridsoc validate {row["samples"]}.csv --model {row["method"]}");
            Assert.Equal((row.Number("n"), row.Number("above")), (outcome.Value("n"), outcome.Value("above")));
            Near(row.Number("saturation"), outcome.Value("saturation"), 1e-4);
        }
        Dictionary<string, string>[] fit = Sh("gridsoc calibrate all.csv --quantile 0.95 --out line.toml").Rows;
        Assert.Equal(
            [(1303, 0.7479), (93, 0.5173)],
            fit.Select(row => (row.Number("n"), Math.Round(row.Number("slope"), 4)))
        );
        Near(165.0 / 311, Sh($"gridsoc validate '{data}/cropland-topsoils.csv'").Value("share_above"), 1e-6);
    }

    private static ResultRow Last(RunResult result, string quantity) =>
        result.Table.Rows.Last(row => row.Quantity == quantity);

    private RunResult With(string set) =>
        Run(new() { Overwrite = true, Set = set.Split(';', StringSplitOptions.RemoveEmptyEntries) });
}
