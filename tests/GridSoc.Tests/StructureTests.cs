using System.Globalization;
using System.Reflection;
using GridSoc.Diagnostics;

namespace GridSoc.Tests;

/// <summary>The rules of docs/architecture.md that the compiler cannot hold.</summary>
public class StructureTests
{
    private static readonly MethodInfo[] Catalogue =
    [
        .. typeof(Messages)
            .GetMethods(BindingFlags.Public | BindingFlags.Static)
            .Where(method =>
                method.Name is not (nameof(Messages.Some) or nameof(Messages.Joined) or nameof(Messages.Percent))
            ),
    ];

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
        Assert.All(File.Exists(path) ? [path] : Sources(path), file =>
            Assert.DoesNotMatch(@"(?i)saturation|rothc|qin\s?20|Science\.Dynamics|Jobs\.\w+;", File.ReadAllText(file))
        );
    }

    [Fact]
    public void Every_message_is_made_in_the_catalogue_and_used_outside_it()
    {
        ILookup<bool, string> sources = Sources(Repo.At("src"))
            .ToLookup(file => file.Contains("Catalogue"), File.ReadAllText);
        string elsewhere = string.Concat(sources[false]);
        Assert.DoesNotMatch(@"\bDiagnostic\.(Error|Alarm|Warning|Phrase)\(", elsewhere);
        string shared = File.ReadAllText(Repo.At("src/GridSoc.Diagnostics/Catalogue/Messages.cs"));
        Assert.All(Catalogue, method =>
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
        static object Sample(ParameterInfo parameter)
        {
            Type type = Nullable.GetUnderlyingType(parameter.ParameterType) ?? parameter.ParameterType;
            return type == typeof(Diagnostic)
                ? Messages.Verbatim("7")
                : Convert.ChangeType("7", type, CultureInfo.InvariantCulture);
        }
        Diagnostic[] all =
        [
            .. Catalogue.Select(method => (Diagnostic)method.Invoke(null, [.. method.GetParameters().Select(Sample)])),
        ];
        Assert.Distinct(all.Select(message => message.Code));
        Assert.All(all.Zip(Catalogue), pair =>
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

    private static IEnumerable<string> Sources(string folder) =>
        Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories).Where(file => !file.Contains("/obj/"));
}
