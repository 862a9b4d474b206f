using GridSoc.Engine;

namespace GridSoc.Tests.Runs;

/// <summary>Studies of the check cell, whose every case and derivative the papers' equations give.</summary>
public class StudyTests : TinyRun
{
    private const string Climates =
        "[vary.climate]\nnow = {}\nwarm = { inputs = { temperature = { add = 2 }, precipitation = { multiply = 0.9 } } }\n";
    private const string Soils =
        "[vary.soil]\n'=first' = {}\nrich = { inputs.soc = { path = 'rich.tif', unit = 'g/kg' } }\n";
    private const string Methods = "[vary.method]\nqin = {}\nhassink = { model.name = 'hassink1997' }\n";

    public StudyTests()
    {
        Raster("rich.tif", (x, _) => x == 0 ? 20 : 12);
        Inputs["silt"] = "value = 40, unit = '%'";
        WestAndEast();
    }

    [Fact]
    public void Add_and_multiply_take_numbers_or_layers_and_keep_the_unchanged_error()
    {
        Raster("ratio.tif", (x, _) => x == 0 ? 0.8 : -9999, Cells(2, 2, 2000));
        Inputs["temperature"] = "value = 54.32, unit = 'degF', add = 3.6, error = '10%'";
        Inputs["precipitation"] =
            "value = 0.75, unit = 'm', error = 0.1, multiply = { path = 'ratio.tif', resampling = 'nearest' }, add = { value = 20, unit = 'mm' }";
        More += "[uncertainty]\ninput_error = '0%'";
        RunResult result = Run();
        Close(Paper.Saturation(t: 14.4, mm: 620), result.Total.Saturation.TonnesPerHa.Value);
        double byHeat = 1.24 * Slope(t => Paper.Saturation(t: 14.4 + t, mm: 620));
        double byRain = 0.8 * 100 * Slope(mm => Paper.Saturation(t: 14.4, mm: 620 + mm));
        Close(double.Hypot(byHeat, byRain), result.Total.Saturation.TonnesPerHa.Sd, 1e-5);
        Close(800, result.Total.MissingAreaHa);
        Warns(result, "regression-in-other-climate");
    }

    [Fact]
    public void Cases_on_other_land_or_to_another_depth_raise_an_alarm()
    {
        Raster("gaps.tif", (x, _) => x == 0 ? -9999 : 10);
        const string Choices =
            "[vary.soil]\nwhole = {}\ngaps = { inputs.soc = { path = 'gaps.tif', unit = 'g/kg' } }\n"
            + "[vary.model]\nnew = {}\nold = { model.name = 'qin2010' }\n";
        Write("study.toml", RunText + Choices);
        string errors = Sh("gridsoc study study.toml").Succeeded().Errors;
        Says(errors, "cases-count-other-land: soil | 25", "depths-differ: 20 | 30");
        Assert.False(Catalogue.Shows(errors, "cases-count-other-land: model"));
    }

    [Fact]
    public void Differences_are_paired_and_their_draws_agree()
    {
        More += "[uncertainty]\ninput_error = '1%'\ndraws = 2000\n";
        Study(Climates + Soils);
        double[] Effects(double t, double mm, double ratio) =>
            [
                0.124 * Slope(d => Paper.Saturation(t + d, mm)),
                7.5 * ratio * Slope(d => Paper.Saturation(t, mm + d)),
                0.232 * Slope(d => Paper.Saturation(t, mm, 23.2 + d)),
            ];
        // Soil carbon and pH have the same effects in both climates, and cancel.
        double ofClimate =
            1600
            * Math.Sqrt(
                Effects(14.4, 675, 0.9).Zip(Effects(12.4, 750, 1), (warm, now) => Math.Pow(warm - now, 2)).Sum()
            );
        Dictionary<string, string> warming = Difference("climate", "warm", "'=first");
        Close(1600 * (Paper.Saturation(14.4, 675) - Paper.Saturation()), warming.Number("value"));
        Close(ofClimate, warming.Number("sd"), 1e-3);
        Close(2 * 1.645 * ofClimate, warming.Number("p95") - warming.Number("p05"), 0.08);

        // Two maps have errors of their own.
        static double OfMap(params double[] carbon) =>
            400 * carbon.Sum(soc => 0.01 * soc * Slope(d => Paper.Stock(soc + d)));
        double ofMaps = double.Hypot(OfMap(10, 10, 10, 10), OfMap(20, 12, 12, 12));
        Dictionary<string, string> otherMap = Difference("soil", "now", "rich");
        Close(ofMaps, otherMap.Number("sd"), 1e-3);
        Close(2 * 1.645 * ofMaps, otherMap.Number("p95") - otherMap.Number("p05"), 0.08);
    }

    [Fact]
    public void A_models_error_cancels_only_within_that_model()
    {
        More += "[uncertainty]\ninput_error = '0%'\nmodel_error = true\n";
        Study(Methods + Climates);
        Dictionary<string, string>[] rows = [.. Table("study/differences.csv").Where(IsTotalPotential)];
        Close(
            1600 * 0.176 * (Paper.Saturation() - Paper.Saturation(14.4, 675)),
            rows.Single(row => (row["factor"], row["method"]) == ("climate", "qin")).Number("sd"),
            1e-5
        );
        double[] own = [0.176 * Paper.Upland, 4.478251 * 49.2 * 0.04, 0.1 * Paper.Existing];
        Close(
            1600 * Math.Sqrt(own.Sum(sd => sd * sd)),
            rows.Single(row => (row["factor"], row["climate"]) == ("method", "now")).Number("sd"),
            1e-5
        );
    }

    [Fact]
    public void Spread_and_maps_stay_within_each_kind()
    {
        Study(Methods + Climates + Soils);
        Assert.Equal(8, Table("study/study.csv").Count(IsTotalPotential));
        double climate = Paper.Saturation() - Paper.Saturation(14.4, 675);
        double soil = (Paper.Stock(20) + 3 * Paper.Stock(12)) / 4 - Paper.Stock(10);
        Dictionary<string, string> spread = Table("study/spread.csv")
            .Single(row => IsTotalPotential(row) && row["kind"] == "attainable");
        Close(climate * climate / (climate * climate + soil * soil), spread.Number("climate"), 1e-5);
        Near(0, spread.Number("together"), 1e-6);
        Assert.Equal(("qin, warm, rich", "qin, now, =first"), (spread["lowest_case"], spread["highest_case"]));
        Assert.Equal(
            1,
            Table("study/spread.csv")
                .Single(row => IsTotalPotential(row) && row["kind"] == "mineral_mean")
                .Number("soil")
        );

        Near(Paper.Saturation(14.4, 675) - Paper.Stock(20), Map("attainable_lowest", "study")[0], 1e-4);
        Near(Paper.Upland - Paper.Existing, Map("attainable_highest", "study")[0], 1e-4);
        Assert.Equal(0.5, Map("attainable_agreement", "study")[0]);
        Assert.Equal(1, Map("mineral_mean_agreement", "study")[0]);
        Says(
            File.ReadAllText(At("study/study.html")),
            "figure-cases",
            "figure-spread",
            "figure-range",
            "now → warm",
            "regression across sites"
        );
    }

    [Fact]
    public void Parts_are_joined_and_a_finished_case_is_not_computed_again()
    {
        Study(Climates + Soils);
        Do("gridsoc study study.toml --out parts --shard 2/3");
        string record = At("parts/cases/0002/shards/1-of-1/shard.json");
        DateTime written = File.GetLastWriteTimeUtc(record);
        // As a kill in the middle of a case leaves it.
        Directory.CreateDirectory(At("parts/cases/0003/shards/1-of-1/.gridsoc-staging/ready"));
        Do(
            "gridsoc study study.toml --out parts && for f in study.csv differences.csv spread.csv maps/attainable_lowest.tif; do cmp study/$f parts/$f || exit 1; done"
        );
        Assert.Equal(written, File.GetLastWriteTimeUtc(record));

        Sh("gridsoc study study.toml --out parts").Refused("folder-holds-files");
        Raster("rich.tif", (_, _) => 15);
        Do("gridsoc study study.toml --out parts --overwrite");
        Close(
            1600 * Paper.Stock(15),
            Table("parts/study.csv").Last(row => row["quantity"] == "existing").Number("value")
        );
    }

    [Fact]
    public void The_Slurm_script_spreads_the_cases_and_joins_them()
    {
        Study(Climates + Soils);
        // A stand-in for sbatch, which runs each task of a job at once.
        Write(
            "sbatch",
            "#!/bin/bash\ntasks=1\nwhile [[ $1 == -* ]]; do [[ $1 != --array=* ]] || tasks=${1#*1-}; shift; done\n"
                + "for ((task = 1; task <= tasks; task++)); do SLURM_ARRAY_TASK_ID=$task bash \"$@\" >&2 || exit 1; done\necho 7\n"
        );
        Do(
            $"chmod +x sbatch && PATH=$PWD:$PATH bash '{Repo.At("scripts/slurm.sh")}' --study study.toml 3 cluster && cmp study/differences.csv cluster/differences.csv"
        );
    }

    [Theory]
    [InlineData("", "nothing-varies")]
    [InlineData("[vary]\nclimate = 2", "factor-form")]
    [InlineData("[vary.year]\na = {}", "factor-name-taken")]
    [InlineData(
        "[vary.a]\nx = { model.name = 'six2024' }\n[vary.b]\ny = { model.name = 'qin2010' }",
        "factors-clash: model.name"
    )]
    [InlineData("[vary.a]\nx = {}\ny = { inputs.clay.ad = 2 }", "key-unknown: inputs.clay.ad")]
    [InlineData(
        "[vary.a]\nx = {}\nlast = { inputs.clay = { path = 'none.tif', unit = '%' } }",
        "dataset-missing: last | none.tif"
    )]
    [InlineData(
        "[vary.a]\nx = {}\nlast = { inputs.ph = { path = 'rich.tif', scale = 10 } }",
        "many-impossible-values: last"
    )]
    public void A_fault_in_any_case_is_found_before_the_first_runs(string vary, string problem)
    {
        Write("run.toml", RunText);
        Write("study.toml", $"extends = 'run.toml'\n{vary}");
        Sh("gridsoc study study.toml --out study").Refused(problem);
        Assert.False(Directory.Exists(At("study")));
    }

    [Fact]
    public void A_wrong_unit_is_found_first_on_a_grid_that_is_only_sampled()
    {
        Raster("soc.tif", (_, _) => 10, Cells(64 * 128, 2));
        More = "";
        Write("run.toml", RunText);
        Write(
            "study.toml",
            "extends = 'run.toml'\n[vary.a]\nx = {}\nlast = { inputs.ph = { path = 'soc.tif', scale = 10 } }"
        );
        Sh("gridsoc study study.toml --out study").Refused("many-impossible-values: last");
        Assert.False(Directory.Exists(At("study")));
    }

    [Fact]
    public void Too_many_cases_are_refused_and_a_study_is_no_run()
    {
        Write("run.toml", RunText);
        Write(
            "study.toml",
            "extends = 'run.toml'\n"
                + string.Concat(Enumerable.Range(0, 64).Select(i => $"[vary.f{i}]\na = {{}}\nb = {{}}\n"))
        );
        Sh("gridsoc study study.toml").Refused("too-many-cases");
        Sh("gridsoc run study.toml").Refused("file-is-a-study");
    }

    private static double Slope(Func<double, double> value) => (value(1e-4) - value(-1e-4)) / 2e-4;

    private static bool IsTotalPotential(Dictionary<string, string> row) =>
        (row["level"], row["land"], row["quantity"]) == ("total", "cropland", "potential");

    private Dictionary<string, string> Difference(string factor, string climate, string soil) =>
        Table("study/differences.csv")
            .Single(row =>
                IsTotalPotential(row) && (row["factor"], row["climate"], row["soil"]) == (factor, climate, soil)
            );

    private void Study(string vary)
    {
        Write("run.toml", RunText);
        Write("study.toml", $"extends = 'run.toml'\n{vary}");
        Do("gridsoc study study.toml --out study");
    }
}
