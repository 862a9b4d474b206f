using System.Text.RegularExpressions;
using GridSoc.Diagnostics;

namespace GridSoc.Tests;

/// <summary>The rules of docs/architecture.md that the compiler cannot hold.</summary>
public class StructureTests
{
    /// <summary>Engine's folders. Each may use only those before it.</summary>
    private static readonly string[] Folders =
    [
        "Text",
        "World",
        "Inputs",
        "Contract",
        "Planning",
        "Kernels",
        "Tiles",
        "Results",
        "Output",
        "Running",
        "Shards",
        "Explaining",
        "Comparing",
        "Studies",
        "Drafting",
        "Jobs",
        "Sites",
    ];

    private static readonly string Engine = Repo.At("src/GridSoc.Engine");

    [Fact]
    public void Engines_folders_import_one_way()
    {
        Assert.Equal(
            Folders.Order(),
            Directory.GetDirectories(Engine).Select(Path.GetFileName).Except(["bin", "obj"]).Order()
        );
        Dictionary<string, string> sources = Repo.Sources(Engine).ToDictionary(file => file, File.ReadAllText);
        // Some types are in the root namespace whatever their folder, and need no `using`.
        (string Folder, string Type)[] inRoot =
        [
            .. from source in sources
            where source.Value.Contains("namespace GridSoc.Engine;")
            from type in Regex.Matches(source.Value, @"(?m)^(?:public|internal)[a-z ]* (?:class|record) (\w+)")
            select (FolderOf(source.Key), type.Groups[1].Value),
        ];
        string[] forAll = ["Names", "Workers", "RunOptions"];
        foreach ((string file, string text) in sources.Where(source => Folders.Contains(FolderOf(source.Key))))
        {
            string[] later = Folders[(Array.IndexOf(Folders, FolderOf(file)) + 1)..];
            IEnumerable<string> names = later
                .Select(folder => $@"Engine\.{folder}|(?<![.\w]){folder}\.[A-Z]\w+\.[A-Z]")
                .Concat(
                    inRoot
                        .Where(type =>
                            !forAll.Contains(type.Type)
                            && (later.Contains(type.Folder) || !Folders.Contains(type.Folder))
                        )
                        .Select(type => $@"(?<![.\w]){type.Type}[.(>? ]+\w")
                );
            string code = Regex.Replace(text, @"//.*", "");
            Assert.All(names.Where(name => !name.Contains("WarmUp")), name =>
                Assert.False(Regex.IsMatch(code, name), $"{file} uses {name}")
            );
        }
    }

    [Fact]
    public void The_pipeline_names_no_model_and_no_land_class()
    {
        const string Models = @"(?i)saturation|rothc|qin\s?20|Science\.Dynamics";
        foreach (string folder in Folders.TakeWhile(folder => folder != "Jobs"))
        {
            foreach (string file in Repo.Sources(Path.Combine(Engine, folder)))
            {
                string text = File.ReadAllText(file);
                Assert.False(Regex.IsMatch(text, Models), file);
                // A draft's advice gives examples, and a pattern of file names may exclude a word.
                string code =
                    folder == "Drafting"
                        ? Regex.Replace(text, "\".*\"", "")
                        : Regex.Replace(text, "OtherNames = \".*\"", "");
                Assert.False(Regex.IsMatch(code, "(?i)upland|paddy|grassland|irrig|LandType"), file);
            }
        }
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
                    || Regex.IsMatch(elsewhere, $@"Messages\.{method.Name}\b")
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

    private static string FolderOf(string file) =>
        Path.GetRelativePath(Engine, file).Split(Path.DirectorySeparatorChar)[0];
}
