using System.Text;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Output;
using GridSoc.Engine.Running;
using GridSoc.Engine.Text;
using GridSoc.Geo;

namespace GridSoc.WindowsTests;

/// <summary>What a run does with files on Windows, which no command reaches without GDAL.</summary>
internal sealed class FileTests(string root)
{
    private string Out => At(@"结果\2026");

    public void A_result_is_published_and_replaced_only_when_asked()
    {
        Publish("first", overwrite: false, "regions.csv", "maps/旱地.tif");
        Assert.Throws<InputException>(() => Publish("second", overwrite: false, "regions.csv"));
        Publish("third", overwrite: true, "regions.csv");
        Assert.Equal(["regions.csv", "run.json"], Directory.GetFileSystemEntries(Out).Select(Path.GetFileName).Order());
        Assert.Equal("third", File.ReadAllText(Path.Combine(Out, "regions.csv")));
    }

    public void A_file_that_Excel_holds_open_leaves_the_earlier_result_whole()
    {
        string[] files = ["regions.csv", "regions.xlsx"];
        Publish("first", overwrite: false, files);
        using (File.Open(Path.Combine(Out, "regions.xlsx"), FileMode.Open, FileAccess.ReadWrite, FileShare.Read))
            Assert.Contains(
                "regions.xlsx",
                Assert.Throws<IOException>(() => Publish("second", overwrite: true, files)).Message
            );
        Assert.All(files, file => Assert.Equal("first", File.ReadAllText(Path.Combine(Out, file))));
        Assert.Equal(3, Directory.GetFileSystemEntries(Out).Length);
    }

    public void A_second_run_into_the_folder_is_refused()
    {
        using var first = new OutputFolder(Out, "run.json");
        Assert.Equal("folder-in-use", Refusal(() => Publish("second", overwrite: true, "regions.csv")));
    }

    public void An_input_is_not_replaced_however_its_path_is_spelled()
    {
        using var folder = new OutputFolder(Out, "run.json");
        File.WriteAllText(Path.Combine(Out, "regions.csv"), "an input");
        string input = At("结果/2026/REGIONS.CSV");
        Assert.Equal(
            "result-would-replace-input",
            Refusal(() => folder.Claim(["regions.csv"], [input], overwrite: true))
        );
    }

    public void A_folder_with_a_forbidden_character_is_refused() =>
        Assert.Equal("folder-unwritable", Refusal(() => new OutputFolder(At("a|b"), "run.json").Dispose()));

    public void A_GBK_run_file_finds_its_files_by_backslashes_drives_and_wildcards()
    {
        Directory.CreateDirectory(At("土壤"));
        string[] layers = [At(@"土壤\黏粒_0-5cm.tif"), At(@"土壤\黏粒_5-15cm.tif"), At(@"土壤\黏粒_15-30cm.tif")];
        foreach (string file in layers.Append(layers[0] + ".aux.xml"))
            File.WriteAllText(file, "");
        string text =
            $"[inputs]\r\nclay = {{ path = '土壤\\黏粒_*.TIF*', unit = '%' }}\r\nph = {{ path = \"{layers[0]}\" }}\r\n";
        File.WriteAllText(At("运行.toml"), text, CodePagesEncodingProvider.Instance.GetEncoding("GBK"));
        IReadOnlyList<LayerSpec> inputs = Runner
            .Read(At("运行.toml"), new() { Jobs = [SaturationJob.Type] }, new Findings())
            .Inputs;
        Assert.Equal(layers, FileList.Expand(inputs.Single(input => input.Name == "clay").Paths));
        Assert.Equal([layers[0]], inputs.Single(input => input.Name == "ph").Paths);
    }

    private static string Refusal(Action action) => Assert.Throws<InputException>(action).Diagnostics.Single().Code;

    private string At(string name) => Path.Combine(root, name);

    private void Publish(string text, bool overwrite, params string[] files)
    {
        using var folder = new OutputFolder(Out, "run.json");
        folder.Claim(files, [], overwrite);
        foreach (string file in files)
            File.WriteAllText(folder.Stage(file), text);
        File.WriteAllText(
            folder.Stage("run.json"),
            $$"""{ "format_version": 1, "files": ["{{string.Join("\", \"", folder.Staged())}}"] }"""
        );
        folder.Publish();
    }
}
