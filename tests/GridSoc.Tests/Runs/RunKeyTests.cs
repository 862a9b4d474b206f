using System.Text.Json.Nodes;
using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Reporting;
using GridSoc.Science.Dynamics;

namespace GridSoc.Tests.Runs;

/// <summary>Where a run's keys come from: <c>extends</c>, <c>--set</c> and run.json; and how they are described.</summary>
public class RunKeyTests : TinyRun
{
    [Fact]
    public void A_file_extends_another_key_by_key_and_each_path_is_relative_to_its_own_file()
    {
        Inputs["clay"] = "value = 232, unit = 'g/kg', error = '10%'";
        Inputs["bulk_density"] = "value = 1.2, unit = 'g/cm3'";
        Write("run.toml", RunText);
        Raster("variants/stock.tif", (_, _) => 30);
        Write(
            "variants/warm.toml",
            "extends = '../run.toml'\n[inputs]\ntemperature = { value = 15, unit = 'degC' }\nclay.scale = 0.5"
        );
        Write("variants/stock.toml", "extends = 'warm.toml'\ninputs.soc_stock = { path = 'stock.tif', unit = 't/ha' }");

        RegionRow warm = Of("variants/warm.toml").Total;
        Close(Paper.Saturation(t: 15, clay: 11.6), warm.Saturation.TonnesPerHa.Value);
        Close(Paper.Stock(10, 1.2), warm.Existing.TonnesPerHa.Value);
        Close(30, Of("variants/stock.toml").Total.Existing.TonnesPerHa.Value);
    }

    [Fact]
    public void An_input_with_a_new_source_keeps_none_of_its_earlier_keys()
    {
        Write("run.toml", RunText);
        Write("other.toml", "extends = 'run.toml'\n\n[inputs]\nclay = { value = 23 }");
        Notice problem = Assert.Single(GridSocRun.Check(At("other.toml")));
        Assert.Equal(("unit-required", "error", "inputs.clay.unit"), (problem.Code, problem.Severity, problem.Key));
        Says(problem.Text, "other.toml, line 4");
    }

    [Theory]
    [InlineData("extends = 'b.toml'", "extends-in-a-circle")]
    [InlineData("extends = 'none.toml'", "file-missing")]
    [InlineData("extends = 3", "value-form-not-this")]
    [InlineData("extends = 'run.toml'\ninputs.clay.eror = 1", "key-unknown: error")]
    public void A_fault_in_an_extended_file_is_named_there(string text, string problem)
    {
        Write("run.toml", RunText);
        Write("a.toml", text);
        Write("b.toml", "extends = 'a.toml'");
        Refuses(() => Of("b.toml"), problem, "a.toml, line");
    }

    [Fact]
    public void Set_takes_numbers_text_and_tables_on_every_command()
    {
        Raster("my data/rich#1.tif", (_, _) => 2);
        const string Set =
            "--set inputs.soc.unit=% --set 'inputs.soc.path=my data/rich#1.tif' --set inputs.soc.error=20% --set 'inputs.ph={ value = 7 }' --set output.maps=existing_upland";
        Do($"gridsoc run run.toml {Set} --out out");
        RegionRow total = GridSocRun.Open(At("out")).Total;
        Close(Paper.Stock(20), total.Existing.TonnesPerHa.Value);
        Close(0.2 * 20 * (Paper.Stock(20.001) - Paper.Stock(19.999)) / 0.002, total.Existing.TonnesPerHa.Sd);
        Close(Paper.Saturation(ph: 7), total.Saturation.TonnesPerHa.Value);
        Says(Do($"gridsoc check run.toml {Set}"), "rich#1.tif");
        Says(Do($"gridsoc explain run.toml --at 0.01 0.01 {Set}"), "rich#1.tif");
        Sh("gridsoc check run.toml --set inputs.clay.eror=1").Refused("--set, inputs.clay.eror", "key-unknown: error");
        Sh("gridsoc check run.toml --set inputs.clay").Refused("setting-form");
        Sh("gridsoc check run.toml --set 'inputs.clay={ value = 2'").Refused("invalid-toml");
    }

    [Fact]
    public void A_result_is_run_again_from_its_record_with_what_the_command_line_chose()
    {
        WestAndEast("西部 \"A\"");
        Inputs["soc"] += ", nodata = [nan, -1e30]";
        More += "[[scenario]]\nname = 'straw'\nmodel = 'rate'\nyears = 10\nrate = { upland = 0.3 }";
        Do("gridsoc run run.toml --region '西部 \"A\"' --set inputs.clay.error=30% --language zh --out out");
        File.Delete(At("run.toml"));
        Do("mkdir elsewhere && cd elsewhere && gridsoc run ../out/run.json --out ../again --language zh");
        Assert.Equal(File.ReadAllText(At("out/results.csv")), File.ReadAllText(At("again/results.csv")));
        Assert.DoesNotContain(Of("out/run.json").Notices, notice => notice.Code == "input-changed");

        Raster("soc.tif", (_, _) => 11);
        Warns(Of("out/run.json"), "input-changed");
    }

    [Theory]
    [InlineData("{ \"format_version\": 1, \"run_file\": \"old.toml\" }", "record-lacks-keys: old.toml")]
    [InlineData("{ \"format_version\": 9 }", "newer-format")]
    [InlineData("{ \"format_version\": 1, \"run\": 3", "result-damaged")]
    [InlineData("[]", "result-damaged")]
    public void A_record_that_cannot_be_run_is_refused(string json, string problem)
    {
        Write("run.json", json);
        Refuses(() => Of("run.json"), problem);
    }

    [Fact]
    public void A_preset_on_an_input_that_has_none_is_refused()
    {
        Inputs["irrigation"] = "value = 100, preset = 'gmia'";
        Refused("key-unknown: inputs.irrigation.preset");
    }

    [Fact]
    public void Reading_a_run_file_sets_no_language()
    {
        using IDisposable unchosen = Language.Use(null);
        Output += "\nlanguage = 'zh'";
        Assert.Equal("zh", Read(RunText).Output.Language);
        Assert.Equal("en", Language.Current);
    }

    /// <summary>Each table is given once, so that its reader asks for all its keys.</summary>
    [Fact]
    public void The_keys_that_are_described_are_those_that_are_read()
    {
        static IEnumerable<(string Name, Key Key)> All(Key[] keys, string table) =>
            keys.SelectMany(key => All(key.Keys, $"{table}{key.Name}.").Prepend((table + key.Name, key)));
        static string Tables(IEnumerable<(string Name, Key Key)> keys) =>
            string.Concat(
                keys.Where(key =>
                        key.Key is { Form: KeyForm.Table, IsList: false }
                        && !key.Name.StartsWith("scenario", StringComparison.Ordinal)
                    )
                    .Select(key => $"[{key.Name}]\n")
            );
        foreach (JobType job in JobTypes.All)
        {
            (string Name, Key Key)[] described = [.. All(RunKeys.Of(job), "")];
            IEnumerable<string> scenarios = DynamicsModel.All.Select(model =>
                $"[[scenario]]\nname = 'a'\nmodel = '{model.Name}'\nyears = 9\nchanges = [{{ year = 2 }}]\n"
            );
            string text =
                Tables(described).Replace("[model]\n", $"[model]\nname = '{job.Models[0]}'\n")
                + job.Name switch
                {
                    "saturation" => string.Concat(scenarios),
                    "rothc" => "[[scenario]]\nname = 'a'\n",
                    _ => "",
                };
            // These are read only to say why they are refused.
            IEnumerable<string> read = Read(text)
                .Root.KnownKeys()
                .Except(["scenario.initial", "scenario.capacity", "rothc.cap.depth_cm"]);
            Assert.Empty(described.Select(key => key.Name).Except(read));
            Assert.Empty(read.Except(described.Select(key => key.Name)));
        }
    }

    [Fact]
    public void Describe_prints_the_schema_in_the_chosen_language()
    {
        JsonNode clay = JsonNode.Parse(Do("gridsoc describe --language zh"))["$defs"]["saturation"]["properties"][
            "inputs"
        ]["properties"]["clay"];
        Assert.Matches(@"\p{IsCJKUnifiedIdeographs}", (string)clay["title"]);
        Assert.Contains("soilgrids2", clay["properties"]["preset"]["enum"].AsArray().Select(name => (string)name));
        Assert.Contains("g/kg", clay["properties"]["unit"]["examples"].AsArray().Select(name => (string)name));
    }

    private static RunFile Read(string text) => new(new("run.toml", Toml.Parse("run.toml", text)), JobTypes.All, new());

    private RunResult Of(string file) =>
        GridSocRun.Execute(At(file), new() { OutputFolder = At("other"), Overwrite = true });
}
