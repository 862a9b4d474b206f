using System.Text.Json.Nodes;

namespace GridSoc.Tests.Commands;

public sealed class JsonTests : TinyRun
{
    [Fact]
    public void A_run_tells_its_progress_and_files_and_ends_with_its_result()
    {
        JsonNode[] events = Events(Sh("gridsoc run run.toml --out out --json").Succeeded());

        Assert.Equal("progress", (string)events[0]["event"]);
        Assert.Equal("done", (string)events[^1]["status"]);
        string[] paths = [.. events.Where(one => (string)one["event"] == "output").Select(one => (string)one["path"])];
        Assert.Contains(At("out/results.csv"), paths);
        Assert.All(paths, path => Assert.True(File.Exists(path), path));
    }

    [Fact]
    public void A_refusal_has_its_code_key_and_numbers()
    {
        CommandOutcome outcome = Sh("gridsoc check run.toml --set inputs.soc.scale=1000 --json");

        JsonNode[] events = Events(outcome);
        JsonNode error = events.First(one => (string)one["severity"] == "error");
        Assert.Equal(2, outcome.Exit);
        Assert.Equal("refused", (string)events[^1]["status"]);
        Assert.Equal("inputs.soc", (string)error["key"]);
        Assert.Equal(16, (int)error["arguments"]["found"]["arguments"]["count"]);
    }

    [Fact]
    public void The_line_cancel_stops_a_run_and_the_end_of_the_input_does_not()
    {
        Assert.Equal(
            "cancelled",
            (string)Events(Sh("echo cancel | gridsoc run run.toml --out out --json"))[^1]["status"]
        );
        Assert.False(Directory.Exists(At("out")));
        Assert.Equal("done", (string)Events(Sh("true | gridsoc run run.toml --out out --json"))[^1]["status"]);
    }

    [Fact]
    public void Init_can_print_its_draft_and_leave_the_run_file_alone()
    {
        Write("run.toml", RunText);

        Assert.Contains("soc.tif", (string)Events(Sh("gridsoc init --print --json"))[^1]["text"]);
        Assert.Equal(RunText, File.ReadAllText(At("run.toml")));
    }

    private static JsonNode[] Events(CommandOutcome outcome) =>
        [.. outcome.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line))];
}
