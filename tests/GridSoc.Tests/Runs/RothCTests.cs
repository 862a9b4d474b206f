namespace GridSoc.Tests.Runs;

/// <summary>
/// RothC against Rothamsted's outputs, FAO's scripts and an independent implementation, and on a synthetic grid against
/// the site command.
/// </summary>
public class RothCTests : TinyRun
{
    private static readonly string[] Scenarios = ["BAU", "SSM1", "SSM2", "SSM3"];

    [SharedTheory]
    [InlineData("rothamsted-fortran", "month_results.out", 42.478061)]
    [InlineData("rothamsted-python", "month_results.csv", 37.211184)]
    public void A_site_matches_Rothamsteds_example(string folder, string results, double steadyState)
    {
        Dictionary<string, string>[] got = Sh($"gridsoc rothc '{Data(folder)}/RothC_input.dat'").Rows;
        Dictionary<string, string>[] expected = Shell.Csv(File.ReadAllText($"{Data(folder)}/{results}"))[^828..];
        Near(steadyState, got[0].Number("soc_t_ha"), 1e-6);
        Assert.Equal(829, got.Length);
        foreach ((Dictionary<string, string> theirs, Dictionary<string, string> ours) in expected.Zip(got[1..]))
        foreach (string pool in (string[])["DPM", "RPM", "BIO", "HUM", "SOC"])
            Near(theirs.Number($"{pool}_t_C_ha"), ours.Number($"{pool.ToLowerInvariant()}_t_ha"), 2e-4);
    }

    [SharedTheory]
    [InlineData("unmanured", 4.3)]
    [InlineData("manure", 3.9)]
    [InlineData("manure_1852_1871", 5.6)]
    public void Hoosfield_has_its_known_error(string treatment, double rmse)
    {
        string[] lines = File.ReadAllLines(Data("long-term/hoosfield_monthly_drivers.csv"));
        string[] own = [.. lines.Where(line => line.StartsWith(treatment + ",", StringComparison.Ordinal))];
        IEnumerable<string> steadyYear = own[..12]
            .Select(
                (line, i) =>
                    $",1851,{string.Join(',', line.Split(',')[2..6])},{(i is < 7 or 11 ? "0.212,0,1" : "0,0,0")}"
            );
        Write("site.csv", string.Join('\n', [lines[0], .. steadyYear, .. own]));
        Do($"sed '1s/\\b{treatment}\\b/soc_t_ha/;2d' '{Data("long-term/hoosfield_soc.csv")}' > observed.csv");
        CommandOutcome outcome = Sh(
            "gridsoc rothc site.csv --clay 23.4 --depth-cm 23 --iom 2.7 --observed observed.csv --figure pools.png"
        );
        Dictionary<string, double> decembers = outcome
            .Rows.Where(row => row["month"] == "12")
            .ToDictionary(row => row["year"], row => row.Number("soc_t_ha"));
        foreach (
            Dictionary<string, string> row in Shell.Csv(
                File.ReadAllText(Data("long-term/hoosfield_expected_official.csv"))
            )
        )
            Near(row.Number(treatment), decembers[row["year"]], 1e-5);
        Near(
            rmse,
            double.Parse(outcome.Errors.Split("RMSE is ")[1][..4], System.Globalization.CultureInfo.InvariantCulture),
            0.05
        );
    }

    [Theory]
    [InlineData("2001,30\n1990,31\n2001.5,32", "observed-years-not-run: 1990, 2001.5")]
    [InlineData("2001,\n2002,NA", "nothing-observed")]
    public void Observations_that_cannot_be_compared_are_named(string rows, string warning)
    {
        IEnumerable<string> months = Enumerable.Range(0, 36).Select(i => $"{2000 + i / 12},{i % 12 + 1},9,60,40,0.2,1");
        Write("site.csv", string.Join('\n', ["year,month,temperature,rain,pet,plant_c,covered", .. months]));
        Write("observed.csv", $"year,soc_t_ha\n{rows}");

        CommandOutcome outcome = Sh("gridsoc rothc site.csv --clay 23 --depth-cm 23 --iom 2.7 --observed observed.csv");

        Says(outcome.Errors, "observed.csv", warning);
    }

    [SharedTheory]
    [InlineData("bialowieza", "gsocseq", "gsocseq")]
    [InlineData("bialowieza", "rothc", "official")]
    [InlineData("bali", "gsocseq", "gsocseq")]
    [InlineData("bali", "rothc", "official")]
    public void The_maps_and_totals_match_the_independent_ones(string place, string model, string expected)
    {
        Do($"gridsoc run '{Data(place)}/{model}.toml' --out out");
        string folder = Data($"{place}/expected/{expected}");
        Assert.Equal(29, Directory.GetFiles(At("out/maps"), "*_GSOCseq_*.tif").Length);
        foreach (string file in Directory.GetFiles(folder, "*.tif"))
        {
            string name = Path.GetFileNameWithoutExtension(file);
            float[] ours = name.StartsWith("input", StringComparison.Ordinal)
                ? Map(name)
                : Product(name.EndsWith("ty", StringComparison.Ordinal) ? name.Replace("_unc", "_Unc") : name + "_");
            foreach ((float theirs, float own) in ReadRaster(file).Zip(ours))
            {
                Assert.True(float.IsNaN(theirs) == float.IsNaN(own), $"{name}: {theirs}, {own}");
                if (!float.IsNaN(own))
                    Close(theirs, own, 1e-5);
            }
        }
        Dictionary<string, string> totals = Shell.Csv(File.ReadAllText($"{folder}/totals.csv"))[0];
        foreach (Dictionary<string, string> row in Table("out/sequestration.csv")[^4..])
        {
            Close(totals.Number("area_ha"), row.Number("area_ha"), 1e-5);
            Close(totals.Number("T0_t"), row.Number("t0_t"), 1e-5);
            Close(totals.Number($"{row["scenario"]}_t"), row.Number("final_t"), 1e-5);
        }
        if (model == "gsocseq")
            MatchesFaosScripts(place);
    }

    [SharedFact]
    public void The_published_files_need_no_preprocessing()
    {
        Do(
            $"cp '{Data("bialowieza/published")}'/* . && rm soc.tif && gridsoc init . "
                + $"&& sed -i 's/\"CHOOSE\"/\"POL\"/' run.* && gridsoc run run.t* --out out"
        );
        foreach (string name in Scenarios.Select(scenario => $"finalSOC_{scenario}").Append("T0"))
        {
            (float Theirs, float Ours)[] both =
            [
                .. ReadRaster(Data($"bialowieza/expected/gsocseq/{name}.tif"))
                    .Zip(Product(name + "_"))
                    .Where(pair => float.IsFinite(pair.First + pair.Second)),
            ];
            Assert.True(both.Length > 400);
            Close(both.Average(pair => pair.Theirs), both.Average(pair => pair.Ours), 0.01);
        }
    }

    [Fact]
    public void Under_steady_weather_a_cell_keeps_its_stock_and_gains_as_a_site_does()
    {
        SyntheticGrid("rothc");
        Do("gridsoc run run.toml --out out");
        Close(50, Product("T0_")[0]);
        Close(50, Product("finalSOC_BAU_")[0]);

        double input = Map("input_eq")[0];
        IEnumerable<string> months = Enumerable
            .Range(0, 21 * 12)
            .Select(i =>
                FormattableString.Invariant(
                    $"{i / 12},{i % 12 + 1},{Celsius(i)},60,{Pet(i)},{(i < 12 ? 1 : 1.2) * input / 12},1"
                )
            );
        Write("site.csv", "year,month,temperature,rain,pet,plant_c,covered\n" + string.Join('\n', months));
        CommandOutcome site = Sh("gridsoc rothc site.csv --clay 23.2 --depth-cm 30 --soc 50");
        Says(site.Errors, FormattableString.Invariant($"{input:F4} t C/ha a year"));
        Close(site.Rows[^1].Number("soc_t_ha"), Product("finalSOC_SSM3_")[0]);
        Close((site.Rows[^1].Number("soc_t_ha") - 50) / 20, Product("RSR_SSM3_")[0], 1e-5);
    }

    [Fact]
    public void Cells_without_a_result_are_marked_and_counted_and_saturation_caps_the_gain()
    {
        SyntheticGrid("rothc");
        double saturation = Paper.Saturation(t: 12, mm: 720);
        Layer("soc_stock", "unit = 't/ha'", (x, _) => new[] { saturation - 0.5, -9999, 0, 400 }[x]);
        Inputs["ph"] = "value = 6.6";
        Output = "";
        WestAndEast();
        More += "[rothc]\ncountry = 'X'\nspin_up = [2001, 2001]\nwarm_up = [2002, 2003]";
        Do(
            "gridsoc run run.toml --out out && gridsoc run run.toml --out parts --shard 1/1 && gridsoc merge "
                + "parts && cmp out/sequestration.csv parts/sequestration.csv"
        );
        Assert.Equal([32, 1, 2, 4], Map("quality")[..4]);
        Dictionary<string, string> total = Table("out/sequestration.csv")[^1];
        foreach (
            string area in (string[])
                ["area_ha", "missing_area_ha", "frozen_area_ha", "out_of_range_area_ha", "above_saturation_area_ha"]
        )
            Close(400, total.Number(area));
        Close(400 * 0.5, total.Number("capped_gain_t"), 1e-4);
        Assert.True(total.Number("gain_t") > 400);
        Says(
            File.ReadAllText(At("out/report.html")),
            "real years of the warm-up",
            "not errors of those differences",
            "West"
        );
    }

    [Fact]
    public void A_series_that_lacks_a_year_is_refused()
    {
        SyntheticGrid("gsocseq");
        More = More.Replace("2003", "2004");
        Sh("gridsoc run run.toml").Refused("temperature", "2004");
    }

    private static string Data(string name) => Repo.Shared($"rothc/{name}");

    private static double Celsius(int month) => 1 + 2 * (month % 12);

    private static double Pet(int month) => 10 * (month % 12);

    private float[] Product(string name) =>
        ReadRaster(Directory.GetFiles(At("out/maps"), $"*_GSOCseq_{name}Map030.tif").Single());

    private void MatchesFaosScripts(string place)
    {
        using var file = GridSoc.Geo.Rasters.RasterFile.Open(Data($"{place}/aligned/soc.tif"));
        foreach (
            Dictionary<string, string> row in Shell.Csv(
                File.ReadAllText(Data($"{place}/expected/fao_scripts_sample.csv"))
            )
        )
        {
            int cell = (int)(row.Number("row") * file.Grid.Width + row.Number("col"));
            Close(row.Number("T0"), Product("T0_")[cell], 1e-5);
            foreach (string scenario in Scenarios)
                Close(row.Number(scenario), Product($"finalSOC_{scenario}_")[cell], 1e-5);
            double HalfGap(string name) => 50 * (row.Number(name + "_high") - row.Number(name + "_low"));
            Close(HalfGap("SSM2") / row.Number("SSM2"), Product("SSM_Uncertainty")[cell], 1e-5);
            Close(
                double.Hypot(HalfGap("BAU"), HalfGap("T0")) / (row.Number("BAU") + row.Number("T0")),
                Product("ASR_BAU_Uncertainty")[cell],
                1e-5
            );
        }
    }

    /// <summary>Three like years, in a file for each month, on a coarser grid.</summary>
    private void SyntheticGrid(string model)
    {
        Inputs.Remove("soc");
        Inputs.Remove("upland");
        Inputs.Remove("ph");
        Layer("soc_stock", "unit = 't/ha'", (_, _) => 50);
        Layer("land_cover", "preset = 'gsocseq'", (_, _) => 2);
        Inputs["cover"] = "value = 1, unit = 'fraction'";
        foreach (
            (string key, string unit, Func<int, double> value) in new (string, string, Func<int, double>)[]
            {
                ("temperature", "degC", Celsius),
                ("precipitation", "mm", _ => 60),
                ("pet", "mm", Pet),
            }
        )
        {
            for (int month = 0; month < 36; month++)
                Raster($"{key}_{2001 + month / 12}{month % 12 + 1:00}.tif", (_, _) => value(month), Cells(2, 2, 2000));
            Inputs[key] = $"path = '{key}_*.tif', unit = '{unit}'";
        }
        Inputs["clay"] = "value = 23.2, unit = '%'";
        More = "[rothc]\ncountry = 'X'\nspin_up = [2001, 2001]\nwarm_up = [2002, 2003]\n";
        Model = model;
    }
}
