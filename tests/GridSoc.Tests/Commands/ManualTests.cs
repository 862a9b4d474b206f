using System.Text.RegularExpressions;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Running;
using GridSoc.Engine.Text;
using GridSoc.Reporting;

namespace GridSoc.Tests.Commands;

/// <summary>The manual, the templates and the help, held to the program.</summary>
public class ManualTests : TinyRun
{
    private static readonly string[] Pages =
    [
        "README.md",
        "README.zh.md",
        .. Directory.GetFiles(Repo.At("docs"), "*.md").Select(path => "docs/" + Path.GetFileName(path)).Order(),
    ];

    public static TheoryData<string> PagesWithCommands => [.. Pages.Where(page => Commands(page) != "")];

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public void The_commands_on_a_page_run_in_the_sample(string page)
    {
        File.WriteAllText(At("page.sh"), Commands(page));
        Do("gridsoc init demo --sample && cd demo && bash -e ../page.sh");
    }

    [Fact]
    public void Every_piece_of_a_run_file_is_valid()
    {
        string[] pieces = [.. Pages.SelectMany(page => Blocks(page, "toml"))];
        Assert.NotEmpty(pieces);
        foreach (string piece in pieces)
        {
            var findings = new Findings();
            Runner.Read(
                Write("piece.toml", piece.StartsWith('[') ? piece : "[inputs]\n" + piece),
                new() { Jobs = JobTypes.All },
                findings
            );
            Assert.All(findings.Problems, problem => Assert.Equal("input-missing", problem.Code));
        }
    }

    [Theory]
    [InlineData("national", 30, 10)]
    [InlineData("henan", 20, 6)]
    public void A_template_is_valid(string name, double depthCm, int inputs)
    {
        var findings = new Findings();
        RunFile file = Runner.Read(Repo.At($"config/{name}.toml"), new() { Jobs = JobTypes.All }, findings);
        Assert.Empty(findings.Problems);
        Assert.Equal((depthCm, inputs), (((SaturationJob)file.Job).Method.DepthCm, file.Inputs.Count));
    }

    [Fact]
    public void The_reference_names_every_input_unit_and_preset()
    {
        Says(
            File.ReadAllText(Repo.At("docs/run-file.md")),
            [
                .. SaturationJob
                    .Type.Inputs.Concat(SaturationJob.Type.LandInputs)
                    .SelectMany(input => input.Kinds)
                    .SelectMany(kind => kind.Units.Select(unit => unit.Name).Except(["pH", "classes"]).Append(kind.Key))
                    .Select(word => $"`{word}`"),
            ]
        );
        Says(File.ReadAllText(Repo.At("docs/your-own-data.md")), [.. Presets.All.Select(preset => preset.Name)]);
    }

    [Fact]
    public void Every_link_leads_to_a_file() =>
        Assert.All(Pages, page =>
            Assert.All(Regex.Matches(File.ReadAllText(Repo.At(page)), @"\]\(([^)#:]+)[)#]"), link =>
                Assert.True(
                    Path.Exists(Path.Combine(Path.GetDirectoryName(Repo.At(page)), link.Groups[1].Value)),
                    link.Value
                )
            )
        );

    [Fact]
    public void Every_command_has_an_example_in_its_help() =>
        Assert.All(Cli.Program.Commands().Subcommands, command =>
            Assert.Matches($"Example:\n  gridsoc {command.Name}\\s", Do($"gridsoc {command.Name} --help"))
        );

    [Fact]
    public void The_library_example_is_the_one_shown_and_runs()
    {
        Assert.Equal(
            File.ReadAllText(Repo.At("examples/Library/Program.cs")),
            Blocks("docs/library.md", "csharp").Single()
        );
        Says(Do("Library run.toml"), "Total: room for 14.9 t C/ha", "59.6 ± 2.6");
    }

    private static IEnumerable<string> Blocks(string page, string language) =>
        Regex
            .Matches(File.ReadAllText(Repo.At(page)), $"```{language}\n(.*?)```", RegexOptions.Singleline)
            .Select(block => block.Groups[1].Value);

    private static string Commands(string page) =>
        string.Concat(Blocks(page, "sh").Where(block => block.StartsWith("gridsoc ", StringComparison.Ordinal)));
}
