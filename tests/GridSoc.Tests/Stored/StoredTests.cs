using System.Text.Json.Nodes;
using System.Xml.Linq;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Science;

namespace GridSoc.Tests.Stored;

/// <summary>
/// Files as each version of a format wrote them, from synthetic inputs. Never write them again: add a folder for a new
/// version. The shards of later versions are of the run in version-1-scenarios.
/// </summary>
public class StoredTests : TinyRun
{
    public StoredTests()
    {
        string stored = Repo.At("tests/GridSoc.Tests/Stored");
        Do($"cp -r '{stored}/version-1' stored && cp -r '{stored}'/version-* .");
    }

    // The folder's result was written by the release itself, as were the shards.
    [Theory]
    [InlineData("gridsoc merge .")]
    [InlineData("rm -r shards && cp -r ../version-2/shards . && gridsoc merge .")]
    [InlineData("rm -r shards && cp -r ../version-3/shards . && gridsoc merge .")]
    [InlineData("rm -r shards && cp -r ../version-4/shards . && gridsoc merge .")]
    [InlineData("gridsoc run run.toml --out .")]
    public void Stored_shards_with_scenarios_give_the_stored_result(string command)
    {
        const string Now = "version-1-scenarios",
            Released = Now + "/result";
        CommandOutcome outcome = Shell.Run(At(Now), command).Succeeded();
        foreach (string table in new[] { "regions.csv", "scenarios.csv" })
            SameTable(Table($"{Released}/{table}"), Table($"{Now}/{table}"));
        string[] maps =
        [
            .. Directory.GetFiles(At($"{Released}/maps"), "*.tif").Select(Path.GetFileNameWithoutExtension),
        ];
        Assert.Equal(5, maps.Length);
        foreach (string map in maps)
            Assert.Equal(Map(map, Released), Map(map, Now), (a, b) =>
                a.Equals(b) || Math.Abs(a - b) <= 1e-6 * Math.Abs(a)
            );
        foreach (string style in Directory.GetFiles(At($"{Released}/maps"), "*.qml").Select(Path.GetFileName))
            Assert.Equal(Stops($"{Released}/maps/{style}"), Stops($"{Now}/maps/{style}"));
        Says(
            outcome.Errors,
            "groups.csv, row 4",
            "Nowhere",
            "impossible-values",
            "dry-without-irrigation",
            "scenario-leaves-out: now"
        );
        Assert.Matches("class=\"alarm\">[^<]*synthetic sample", File.ReadAllText(At($"{Now}/report.html")));
        HasEveryKey(
            JsonNode.Parse(File.ReadAllText(At($"{Released}/run.json"))),
            JsonNode.Parse(File.ReadAllText(At($"{Now}/run.json")))
        );
    }

    [Fact]
    public void Stored_shards_with_draws_and_a_short_range_give_the_stored_result()
    {
        Do("gridsoc merge version-3-draws");
        Dictionary<string, string>[] released = Table("version-3-draws/result/regions.csv");
        Assert.True(released[^1].Number("potential_t_p05") < released[^1].Number("potential_t_p95"));
        SameTable(released, Table("version-3-draws/regions.csv"));
    }

    [Fact]
    public void A_stored_result_is_known_as_one_and_is_replaced_whole()
    {
        Sh("gridsoc run run.toml --out version-1-scenarios/result").Refused("folder-holds-files: a result");
        Do("gridsoc run run.toml --out version-1-scenarios/result --overwrite");
        Assert.False(File.Exists(At("version-1-scenarios/result/maps/now_flags_cropland.tif")));
    }

    [Theory]
    [InlineData("gridsoc merge stored --overwrite")]
    [InlineData("gridsoc run stored/run.toml --out stored --overwrite")]
    public void Stored_shards_and_run_files_give_the_check_cell_over_a_stored_result(string command)
    {
        Do(command);
        Dictionary<string, string> total = Table("stored/regions.csv")[^1];
        Close(200_000, total.Number("area_ha"));
        Near(13.8210, total.Number("potential_t_ha"), 1e-4);
        Near(3.4632, total.Number("potential_t_ha_sd"), 1e-4);
        Near(10 * 0.61, Table("stored/scenarios.csv")[^1].Number("gain_t_ha"), 1e-6);
        Assert.All(Map("potential_cropland", "stored"), cell => Near(13.8210, cell, 1e-4));
    }

    // The expected value is the file's upland equation, worked in Python.
    [Fact]
    public void A_stored_model_opens_whole()
    {
        SaturationModel model = ModelFile.Read(At("stored/model.toml"));
        Near(56.579401, model.Saturation(LandType.Upland, 12.4, 750, 23.2, 6.6).Value, 1e-6);
        Assert.Null(ModelFile.LacksCovariance(model));
    }

    // Another processor may round the tenth digit the other way.
    private static void SameTable(Dictionary<string, string>[] released, Dictionary<string, string>[] now)
    {
        Assert.Equal(released.Length, now.Length);
        foreach ((Dictionary<string, string> before, Dictionary<string, string> after) in released.Zip(now))
        {
            Assert.Equal(before.Keys, after.Keys.Take(before.Count));
            foreach (string column in before.Keys.Where(column => before[column] != after[column]))
                Close(before.Number(column), after.Number(column), 2e-9);
        }
    }

    private static void HasEveryKey(JsonNode released, JsonNode now)
    {
        Assert.True(now is not null, $"{released.GetPath()} is gone.");
        Assert.Equal(released.GetValueKind(), now.GetValueKind());
        if (released is JsonObject members)
        {
            foreach ((string key, JsonNode value) in members)
                HasEveryKey(value, now[key]);
        }
        else if (released is JsonArray { Count: > 0 } items)
        {
            HasEveryKey(items[0], now[0]);
        }
    }

    private string[] Stops(string style) =>
        [
            .. XDocument
                .Load(At(style))
                .Descendants()
                .Where(stop => stop.Attribute("color") is not null)
                .Select(stop => $"{stop.Attribute("value")} {stop.Attribute("color")}"),
        ];
}
