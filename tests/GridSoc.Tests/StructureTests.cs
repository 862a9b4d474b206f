using GridSoc.Diagnostics;

namespace GridSoc.Tests;

/// <summary>The rules of docs/architecture.md that the compiler cannot hold.</summary>
public class StructureTests
{
    [Theory]
    [InlineData("Inputs")]
    [InlineData("Planning")]
    [InlineData("Tiles")]
    [InlineData("Results")]
    [InlineData("Shards")]
    [InlineData("Output")]
    [InlineData("Diagnostics")]
    [InlineData("Text")]
    [InlineData("Runner.cs")]
    [InlineData("Jobs/Job.cs")]
    public void The_pipeline_names_no_model(string part)
    {
        string path = Repo.At($"src/GridSoc.Engine/{part}");
        Assert.All(File.Exists(path) ? [path] : Repo.Sources(path), file =>
            Assert.DoesNotMatch(@"(?i)saturation|rothc|qin\s?20|Science\.Dynamics|Jobs\.\w+;", File.ReadAllText(file))
        );
    }

    [Fact]
    public void Every_message_is_made_in_the_catalogue_and_used_outside_it()
    {
        ILookup<bool, string> sources = Repo.Sources(Repo.At("src"))
            .ToLookup(file => file.Contains("Catalogue"), File.ReadAllText);
        string elsewhere = string.Concat(sources[false]);
        Assert.DoesNotMatch(@"\bDiagnostic\.(Error|Alarm|Warning|Phrase)\(", elsewhere);
        string shared = File.ReadAllText(Repo.At("src/GridSoc.Diagnostics/Catalogue/Messages.cs"));
        Assert.All(Catalogue.Methods, method =>
            Assert.True(
                elsewhere.Contains($".{method.Name}(")
                    || shared.Contains($"? {method.Name}(")
                    || shared.Contains($"=> {method.Name}("),
                method.Name
            )
        );
    }

    [Fact]
    public void Every_message_has_its_own_code_and_shows_all_its_arguments()
    {
        Diagnostic[] all = Catalogue.Samples();
        Assert.Distinct(all.Select(message => message.Code));
        Assert.All(all.Zip(Catalogue.Methods), pair =>
            Assert.Equal(pair.Second.GetParameters().Length, pair.First.Arguments.Length)
        );
        Assert.All(all, message => Assert.DoesNotMatch(@"\{\w+\}", message.Text));
    }

    [Fact]
    public void A_diagnostic_keeps_its_parts_and_users_braces_stay_text()
    {
        Diagnostic message = Messages.FileMissing("{path}.tif").At(new("run.toml") { Line = 3, Key = "inputs.clay" });
        Assert.Equal(("file-missing", Severity.Error), (message.Code, message.Severity));
        Assert.Equal([new("path", "{path}.tif")], message.Arguments);
        Assert.StartsWith("run.toml, line 3, inputs.clay: {path}.tif does not exist", message.Text);
    }
}
