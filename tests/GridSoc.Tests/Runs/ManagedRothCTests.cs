using GridSoc.Engine;
using GridSoc.Geo.Rasters;

namespace GridSoc.Tests.Runs;

/// <summary>RothC with a country's own management, on one synthetic cell, against the site model and plain arithmetic.</summary>
public class ManagedRothCTests : TinyRun
{
    private const string Scenario =
        "[[scenario]]\nname = 'own'\ngain = '-10%'\nadded_input = 0.5\nmanure = 1.2\ncover = 1\nirrigation = 240\ntemperature_add = 1.5\nprecipitation_multiply = 0.9\npet_multiply = 1.1\n";
    private static readonly double[] Covered = [0, 0, 0, 1, 1, 1, 1, 1, 1, 0, 0, 0];

    /// <summary>Two years of spin-up under grass, and four of warm-up, of which the last two are ploughed.</summary>
    public ManagedRothCTests()
    {
        Inputs.Clear();
        Grid cell = Cells(1, 1);
        Layer("soc_stock", "unit = 't/ha'", (_, _) => 60, cell);
        Inputs["clay"] = "value = 23.2, unit = '%'";
        Raster("land_2000.tif", (_, _) => 3, cell);
        Raster("land_2005.tif", (_, _) => 2, cell);
        Inputs["land_cover"] = "path = 'land_*.tif', preset = 'gsocseq'";
        Inputs["cover"] = $"value = [{string.Join(", ", Covered)}], unit = 'fraction'";
        Inputs["manure"] = "value = 0.4, unit = 't/ha'";
        Inputs["irrigation"] = "value = 120, unit = 'mm'";
        foreach ((int quantity, string key) in ((string[])["temperature", "precipitation", "pet"]).Index())
        {
            for (int month = 0; month < 72; month++)
                Raster($"{key}_{2001 + month / 12}{month % 12 + 1:00}.tif", (_, _) => Weather(month)[quantity], cell);
            Inputs[key] = $"path = '{key}_*.tif', unit = '{(quantity == 0 ? "degC" : "mm")}'";
        }
        Model = "rothc";
        More =
            "[checks]\nsecond_opinion = false\n[rothc]\ncountry = 'XYZ'\nspin_up = [2001, 2002]\nwarm_up = [2003, 2006]\n";
    }

    [Theory]
    [InlineData("manure = 15", "manure-too-high")]
    [InlineData("manure = { value = 0.5, unit = 'kg/ha' }", "looks-like-unit: t/ha")]
    [InlineData("added_input = 12", "added-input-too-high")]
    [InlineData("gain = 1.1", "gain-looks-like-factor")]
    [InlineData("gain = { value = 0.1, unit = '%' }", "gain-looks-like-fraction")]
    [InlineData("temperature_add = 15", "warming-too-large")]
    [InlineData("precipitation_multiply = 0.1", "factor-looks-like-change")]
    [InlineData("irrigation = 3000", "irrigation-too-high")]
    public void A_scenarios_number_in_another_unit_raises_an_alarm(string change, string advice)
    {
        More += $"[[scenario]]\nname = 'own'\n{change}";
        Says(Run().Warnings, "doubtful-unit: own.", advice);
    }

    [Theory]
    [InlineData("gains = ['20%', '10%', '5%']", "gains-do-not-rise")]
    [InlineData("gains = ['105%', '110%', '120%']", "gain-is-large: 120")]
    [InlineData("gains = [{ value = 1.05, unit = 'fraction' }, '10%', '20%']", "gain-looks-like-factor")]
    [InlineData("dpm_rpm = { upland = 59 }", "ratio-looks-like-percent: 59")]
    public void A_protocols_number_in_another_form_raises_an_alarm(string key, string alarm)
    {
        More += key;
        Says(Run().Warnings, alarm);
    }

    [Fact]
    public void Usual_changes_raise_no_alarm_and_twelve_numbers_are_judged_together()
    {
        More +=
            Scenario
            + "[[scenario]]\nname = 'dry january'\ngain = '100%'\nirrigation = 0\nmanure = 0\nprecipitation_multiply = [0.2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]";
        Assert.DoesNotContain(Run().Notices, notice => notice.Code == "doubtful-unit");
    }

    [Theory]
    [InlineData("cover = 100", "change-form: 0 | 1 | fraction")]
    [InlineData("precipitation_multiply = '-10%'", "change-form: 0 | 5 | factor")]
    public void A_refused_change_gives_its_limits_as_it_is_written(string change, string error)
    {
        More += $"[[scenario]]\nname = 'own'\n{change}";
        Refused(error);
    }

    [Fact]
    public void A_cell_matches_a_site_with_manure_irrigation_a_change_of_use_and_a_scenario()
    {
        More += Scenario;
        Run();
        double[][] spinUp = MeanYear(0, 2);
        double[] want = [.. spinUp.Select(month => Math.Max(month[2] - month[1], 0))];
        double Npp(int year) =>
            Math.Min(
                1 / (1 + Math.Exp(1.315 - 0.119 * MeanYear(year, 1).Average(month => month[0]))),
                1 - Math.Exp(-0.000664 * (120 + MeanYear(year, 1).Sum(month => month[1])))
            );
        double steady = Map("input_eq")[0];
        double UnderGrass(int year) => steady * Npp(year) / ((Npp(0) + Npp(1)) / 2);

        List<string> rows = [];
        void AddYear(
            double[][] weather,
            double irrigation,
            double plants,
            double manure,
            double ratio,
            bool allCovered = false
        ) =>
            rows.AddRange([
                .. weather.Select(
                    (w, m) =>
                        FormattableString.Invariant(
                            $"{2002 + rows.Count / 12},{m + 1},{w[0]},{w[1] + irrigation * want[m] / want.Sum()},{w[2]},{plants / 12},{manure / 12},{(allCovered ? 1 : Covered[m])},{ratio}"
                        )
                ),
            ]);
        AddYear(spinUp, 120, steady, 0.4, 0.67);
        foreach (int year in Enumerable.Range(2, 4))
            AddYear(
                MeanYear(year, 1),
                120,
                UnderGrass(year) * (year < 4 ? 1 : 0.53 / 0.72),
                0.4,
                year < 4 ? 0.67 : 1.44
            );
        double usual = Enumerable.Range(2, 4).Average(UnderGrass) * 0.53 / 0.72;
        for (int year = 0; year < 20; year++)
            AddYear(
                [.. MeanYear(2, 4).Select(w => new[] { w[0] + 1.5, w[1] * 0.9, w[2] * 1.1 })],
                240,
                0.9 * usual + 0.5,
                1.2,
                1.44,
                allCovered: true
            );
        Write(
            "site.csv",
            "year,month,temperature,rain,pet,plant_c,manure_c,covered,dpm_rpm\n" + string.Join('\n', rows)
        );

        CommandOutcome site = Sh("gridsoc rothc site.csv --clay 23.2 --depth-cm 30 --soc 60").Succeeded();
        Says(site.Errors, FormattableString.Invariant($"{steady:F4} t C/ha a year"));
        Close(site.Rows[48].Number("soc_t_ha"), Map("XYZ_GSOCseq_T0_Map030")[0], 1e-5);
        Close(site.Rows[^1].Number("soc_t_ha"), Map("own_final")[0], 1e-5);
        Near(Map("own_final")[0] - Map("XYZ_GSOCseq_finalSOC_BAU_Map030")[0], Map("own_gain_over_bau")[0], 1e-4);
        foreach (Dictionary<string, string> year in Table("out/yearly.csv").Where(row => row["scenario"] == "own"))
            Close(site.Rows[48 + 12 * (int)year.Number("year")].Number("soc_t_ha"), year.Number("stock_t_ha"), 1e-5);
        Dictionary<string, string> gains = Table("out/gains.csv")[^1];
        Close(Map("own_gain_over_bau")[0] / 20, gains.Number("gain_over_bau_t_ha_yr"), 1e-5);
        Close(Map("own_gain_over_bau")[0] * 100 * 44 / 12, gains.Number("gain_over_bau_t_co2"), 1e-5);
    }

    [Theory]
    [InlineData("rothc")]
    [InlineData("gsocseq")]
    public void Each_standard_deviation_is_the_slope_of_a_whole_run_and_gains_are_paired(string model)
    {
        Model = model;
        More += Scenario;
        double[] Values(params string[] set) => [.. Totals(set).Select(row => row.Value)];
        foreach (
            string input in (string[])
                ["soc_stock", "clay", "temperature", "precipitation", "pet", "manure", "irrigation"]
        )
        {
            double[] above = Values($"inputs.{input}.scale=1.002");
            double[] below = Values($"inputs.{input}.scale=0.998");
            foreach ((int i, ResultRow row) in Totals($"inputs.{input}.error=10%").Index())
                Near(Math.Abs(above[i] - below[i]) * 25, row.Sd, 0.01 * row.Sd + 0.005);
        }
    }

    [Theory]
    [InlineData("rothc")]
    [InlineData("gsocseq")]
    public void A_scenario_leaves_FAOs_maps_as_they_are_and_can_repeat_one_of_them(string model)
    {
        Model = model;
        Do("gridsoc run run.toml --out plain");
        More += "[[scenario]]\nname = 'same'\ngain = 0.2\n" + Scenario;
        Do(
            "gridsoc run run.toml --out out && for map in plain/maps/XYZ*; do cmp $map out/maps/${map##*/} || exit; done"
        );
        Close(Map("XYZ_GSOCseq_finalSOC_SSM3_Map030")[0], Map("same_final")[0]);
        double[] Years(string scenario) =>
            [.. Table("out/yearly.csv").Where(row => row["scenario"] == scenario).Select(row => row.Number("stock_t"))];
        Assert.All(Years("SSM3").Zip(Years("same")), pair => Close(pair.First, pair.Second, 1e-8));
    }

    [Theory]
    [InlineData("rothc", 1e-6)]
    [InlineData("gsocseq", 0.01)]
    public void Without_a_warm_up_the_map_is_T0_and_stays_in_equilibrium_with_its_manure(string model, double within)
    {
        Model = model;
        More = More.Replace("[2003, 2006]", "false");
        Warns(Run(), "later-maps-unused");
        Close(60, Map("XYZ_GSOCseq_T0_Map030")[0]);
        Close(60, Map("XYZ_GSOCseq_finalSOC_BAU_Map030")[0], within);
        Inputs["soc_stock"] += ", error = 3";
        Run();
        Close(100 * 1.96 * 3 / 60, Map("XYZ_GSOCseq_T0_UncertaintyMap030")[0], 1e-5);
        Inputs["manure"] = "value = 7, unit = 't/ha'";
        Warns(Run(), "manure-holds-more");
        Close(60, Map("XYZ_GSOCseq_T0_Map030")[0]);
        Assert.Equal((0, 64), (Map("input_eq")[0], (int)Map("quality")[0] & 64));
    }

    [Fact]
    public void Gains_may_differ_by_region_and_a_class_without_a_ratio_leaves_its_cell_out()
    {
        string protocol = More;
        Regions(EqualArea, ("Only", Polygon(Box(0, 0, 1000, 1000))));
        Write("gains.csv", "region,high\nOnly,40");
        More += protocol + "gains = ['5%', '10%', { table = 'gains.csv', column = 'high', unit = '%' }]";
        Run();
        Close(8 * Map("XYZ_GSOCseq_RelDiff_SSM1_Map030")[0], Map("XYZ_GSOCseq_RelDiff_SSM3_Map030")[0], 1e-5);
        Raster("land_2000.tif", (_, _) => 1, Cells(1, 1));
        Refused("no-complete-cell");
        Inputs["land_cover"] = "path = ['land_2005.tif', 'land_2000.tif'], dates = [2000, 2005], preset = 'gsocseq'";
        Refused("maps-out-of-order: land_2000.tif");
    }

    [Fact]
    public void The_cap_takes_irrigation_and_any_method()
    {
        Inputs["ph"] = "value = 6.6";
        Inputs["silt"] = "value = 40, unit = '%'";
        Run();
        Close(
            Paper.Saturation(
                t: MeanYear(2, 4).Average(month => month[0]),
                mm: 120 + MeanYear(2, 4).Sum(month => month[1])
            ),
            Map("saturation")[0],
            1e-5
        );
        Run(new() { Overwrite = true, Set = ["rothc.cap.name=attainable"] });
        Close(60, Map("saturation")[0]);

        Run(new() { Overwrite = true, Set = ["rothc.cap.name=georgiou2022"] });
        float cap = Map("saturation")[0];
        foreach (string key in Inputs.Keys.Except(["soc_stock", "clay", "silt"]).ToArray())
            Inputs.Remove(key);
        Inputs["upland"] = "value = 1, unit = 'fraction'";
        (Model, More) = ("georgiou2022", "");
        Close(60 + Run().Total.Potential.TonnesPerHa.Value, cap, 1e-5);
    }

    [Fact]
    public void Unstable_land_is_held_against_the_official_model_and_check_says_what_FAO_would_miss()
    {
        Inputs["temperature"] += ", add = 9";
        Run();
        string official = FormattableString.Invariant($"{Map("XYZ_GSOCseq_RelDiff_SSM3_Map030")[0]:F2} t C/ha");
        Model = "gsocseq";
        Says(Run().Warnings, "step-unstable", official);
        Says(
            Do("gridsoc check run.toml"),
            "no: FAO asks for cells of 30 arc-seconds",
            "yes: all 29 products",
            "yes: a surface without gaps"
        );
    }

    [Theory]
    [InlineData("name = 'BAU'\ngain = '5%'", "scenario-name-taken")]
    [InlineData("name = 'a'", "scenario-changes-nothing")]
    [InlineData("name = 'a'\ngain = 10", "gain-form")]
    [InlineData("name = 'a'\ntemperature_add = [1, 2]", "change-form")]
    public void A_wrong_scenario_is_refused(string keys, string code)
    {
        More += $"[[scenario]]\n{keys}";
        Refused(code);
    }

    [SharedFact]
    public void The_Highfield_bare_fallow_has_the_error_that_the_manual_gives()
    {
        Dictionary<string, string>[] Read(string name) =>
            Shell.Csv(File.ReadAllText(Repo.Shared($"rothc/long-term/{name}.csv")));
        (int Year, double Stock)[] measured =
        [
            .. Read("highfield_bare_fallow_soc")
                .GroupBy(row => (int)row.Number("sample_year"))
                .Select(plots => (plots.Key, plots.Average(row => row.Number("SOC_stock")))),
        ];
        IEnumerable<string> months =
            from year in Enumerable.Range(1959, 56)
            from weather in Read("hoosfield_monthly_drivers")[..12]
            select $"{year},{weather["month"]},{weather["temperature"]},{weather["rain"]},{weather["pet"]},{(year == 1959 ? "0.25,1" : "0,0")},0.67";
        Write("site.csv", "year,month,temperature,rain,pet,plant_c,covered,dpm_rpm\n" + string.Join('\n', months));
        Dictionary<string, string>[] run = Sh(
                FormattableString.Invariant(
                    $"gridsoc rothc site.csv --clay 23.4 --depth-cm 23 --soc {measured[0].Stock}"
                )
            )
            .Succeeded()
            .Rows;
        double[] errors =
        [
            .. measured[1..].Select(sample => run[12 * (sample.Year - 1959)].Number("soc_t_ha") - sample.Stock),
        ];
        string stated = FormattableString.Invariant(
            $"RMSE is {Math.Sqrt(errors.Average(error => error * error)):F1} t/ha, and the model is {-errors.Average():F1} t/ha too low"
        );
        Says(File.ReadAllText(Repo.At("docs/rothc.md")), stated);
    }

    /// <summary>Temperature, rain and PET, as single precision holds them.</summary>
    private static double[] Weather(int month)
    {
        double season = -Math.Cos(month * Math.PI / 6);
        return
        [
            (float)(12 + 9 * season + month / 60.0),
            (float)(50 + 15 * season + 12 * Math.Sin(month / 5.0)),
            (float)(55 + 45 * season),
        ];
    }

    private static double[][] MeanYear(int first, int years) =>
        [
            .. Enumerable
                .Range(0, 12)
                .Select(month =>
                    Enumerable
                        .Range(0, 3)
                        .Select(quantity =>
                            Enumerable.Range(first, years).Average(year => Weather(12 * year + month)[quantity])
                        )
                        .ToArray()
                ),
        ];

    private ResultRow[] Totals(params string[] set) =>
        [
            .. Run(new() { Overwrite = true, Set = [.. set, "output.maps=[]"] })
                .Table.Rows.Where(row => row.Land == "all"),
        ];
}
