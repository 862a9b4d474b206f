using System.Diagnostics;
using System.Security.Cryptography;
using GridSoc.Diagnostics;

namespace GridSoc.Tests.Commands;

/// <summary>The real program, when things go wrong.</summary>
public class SafeOutputTests : TinyRun
{
    private const string Again = "gridsoc run run.toml --out out --overwrite";

    [Theory]
    [InlineData("false")]
    [InlineData("true")]
    public void A_failed_write_leaves_the_earlier_result(string overviews) =>
        EarlierResultSurvives(() =>
        {
            Raster("soc.tif", (x, y) => 12 + Math.Sin(x * y), Cells(300, 300));
            Output = $"report = false\noverviews = {overviews}";
            // The runtime maps its code through a file, which the size limit would also stop.
            CommandOutcome full = Sh($"ulimit -f 100; DOTNET_EnableWriteXorExecute=0 {Again}");
            Assert.Equal(1, full.Exit);
            Says(full.Errors, "write-failed");
        });

    [Fact]
    public void A_quota_that_shows_only_on_syncing_leaves_the_earlier_result() =>
        EarlierResultSurvives(() =>
        {
            CommandOutcome full = Sh($"strace -f -o /dev/null -e trace=fsync -e inject=fsync:error=EDQUOT {Again}");
            Assert.Equal(1, full.Exit);
            Says(full.Errors, "quota");
        });

    [Fact]
    public void A_corrupt_input_leaves_the_earlier_result() =>
        EarlierResultSurvives(() =>
        {
            Raster("soc.tif", (x, y) => 12 + Math.Sin(x * y), Cells(600, 600));
            Do("dd if=/dev/zero of=soc.tif bs=1000 seek=300 count=50 conv=notrunc");
            Sh(Again).Refused("file-damaged: soc.tif");
        });

    [Theory]
    [InlineData("KILL", "")]
    [InlineData("INT", "")]
    [InlineData("TERM", "")]
    [InlineData("TERM", "DOTNET_SYSTEM_IO_DISABLEFILELOCKING=1")]
    public void A_run_that_is_stopped_leaves_the_earlier_result_and_keeps_others_out(string signal, string locks) =>
        EarlierResultSurvives(() =>
        {
            More = "[grid]\nresolution = 0.1";
            Write("long.toml", RunText);
            More = "";
            // A shell that is not interactive may have been told to ignore Ctrl-C.
            using Process run = Shell.Start(
                Folder,
                $"exec env --default-signal {locks} gridsoc run long.toml --out out --overwrite --threads 1"
            );
            while (!Directory.Exists(At("out/.gridsoc-staging")) && !run.HasExited)
                Thread.Sleep(20);
            CommandOutcome second = Sh($"{locks} {Again}");
            Do($"kill -{signal} {run.Id}");
            run.WaitForExit();
            second.Refused("folder-in-use");
            Assert.NotEqual(0, run.ExitCode);
            Assert.Equal(signal == "KILL", Directory.Exists(At("out/.gridsoc-staging")));
        });

    [Fact]
    public void A_publication_that_was_cut_short_is_completed_by_the_next_run()
    {
        Run();
        string[] whole = Contents();
        Do(
            "cd out && mkdir -p .gridsoc-staging/ready && mv run.json regions.csv .gridsoc-staging/ready && "
                + "echo run.json > .gridsoc-staging/to-remove.txt"
        );
        Refuses(() => Run(new()), "folder-holds-files: a result");
        Assert.Equal(whole, Contents());
    }

    [Fact]
    public void Overwriting_needs_leave_and_replaces_only_GridSocs_own_files()
    {
        Run();
        Refuses(() => Run(new()), "--overwrite");
        Do("cd out && touch notes.txt maps/mine.tif maps/quality.tif.aux.xml maps/area_upland.tif.ovr");
        Output += "\nmaps = ['quality']";
        Run();
        Assert.Equal(
            ["maps/mine.tif", "maps/quality.tif", "notes.txt", "regions.csv", "results.csv", "run.json"],
            Contents().Select(line => line.Split(' ')[0])
        );
    }

    [Fact]
    public void An_output_that_is_an_input_is_refused()
    {
        WestAndEast();
        More += $"groups = '{Write("regions.csv", "region,group\nWest,A\nEast,A")}'";
        Directory.CreateSymbolicLink(At("link"), Folder);
        Refuses(
            () => Run(new() { OutputFolder = At("link"), Overwrite = true }),
            "result-would-replace-input: regions.csv"
        );
    }

    [Fact]
    public void A_missing_GDAL_says_how_to_install_it()
    {
        CommandOutcome outcome = Sh("GRIDSOC_GDAL=nowhere.so gridsoc run run.toml");
        Assert.Equal(1, outcome.Exit);
        Says(outcome.Errors, "how-to-install-gdal");
    }

    [Theory]
    [InlineData("run", "--help")]
    [InlineData("runn x", "runn")]
    [InlineData("run nothing.toml", "file-missing")]
    [InlineData("run .", "path-is-folder")]
    [InlineData("run ''", "file-missing")]
    [InlineData("run soc.tif", "not-text")]
    [InlineData("run run.toml --threads 0", "--threads")]
    [InlineData("run run.toml --threads many", "many")]
    [InlineData("run run.toml --shard 0/4", "shard-form")]
    [InlineData("run run.toml --out soc.tif", "output-folder-is-file")]
    [InlineData("run run.toml --out soc.tif/below", "folder-unwritable")]
    [InlineData("run run.toml --region Henan", "region-option-needs-regions")]
    [InlineData("merge .", "no-shards")]
    [InlineData("init nowhere", "not-a-folder")]
    [InlineData("sites run.toml", "column-missing: temperature_c")]
    [InlineData("sites x.csv --depth-cm 2,5", "--depth-cm")]
    [InlineData("sensitivity --model run.toml", "not-a-model-file")]
    [InlineData("simulate run.toml", "no-scenario")]
    public void A_mistake_on_the_command_line_exits_2_with_its_cause(string arguments, string words) =>
        Sh("gridsoc " + arguments).Refused(words);

    private void EarlierResultSurvives(Action mishap)
    {
        Run();
        string[] before = Contents();
        mishap();
        Assert.Equal(before, Contents().Where(line => !line.StartsWith(".gridsoc", StringComparison.Ordinal)));
        Raster("soc.tif", (_, _) => 20);
        Do(Again);
        Close(Paper.Stock(20), Table("out/regions.csv")[0].Number("existing_t_ha"));
        Assert.Empty(Directory.GetFileSystemEntries(At("out"), ".gridsoc*"));
    }

    private string[] Contents() =>
        [
            .. Directory
                .GetFiles(At("out"), "*", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(path =>
                    $"{Path.GetRelativePath(At("out"), path)} "
                    + $"{Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}"
                ),
        ];

    [Fact]
    public void A_users_own_file_in_the_way_is_kept_under_another_name()
    {
        Run();
        Write("out/report.html", "mine");
        Write("out/report.kept-1.html", "older");
        Output = "report = true";
        Warns(Run(), "own-file-kept");
        Assert.Equal(
            ["older", "mine"],
            new[] { "1", "2" }.Select(number => File.ReadAllText(At($"out/report.kept-{number}.html")))
        );
        Assert.DoesNotContain(Run().Notices, said => said.Code == "own-file-kept");
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(17)]
    public void A_move_that_fails_is_taken_back_with_all_before_it(int failing)
    {
        Run();
        const string Listing = "cd out && find . -type f | sort | xargs cksum";
        string before = Do(Listing);
        Inputs["clay"] = "value = 30, unit = '%'";
        CommandOutcome outcome = Sh(
            $"strace -f -o trace -e trace=rename -e inject=rename:error=EACCES:when={failing} gridsoc run run.toml --out out --overwrite"
        );
        Assert.Equal(1, outcome.Exit);
        Assert.Equal(before, Do(Listing));
    }

    [Fact]
    public void Moves_that_cannot_be_taken_back_are_reported_and_completed_by_the_next_run()
    {
        Run();
        CommandOutcome outcome = Sh(
            "strace -f -o trace -e trace=rename -e inject=rename:error=EACCES:when=5+ gridsoc run run.toml --out out --overwrite"
        );
        Says(outcome.Errors, "folder-incomplete");
        Assert.False(File.Exists(At("out/run.json")));
        Sh("gridsoc run run.toml --out out").Refused("folder-holds-files: a result");
    }

    [Fact]
    public void A_limit_on_the_size_of_files_is_a_failed_write()
    {
        Write("b.toml", RunText.Replace("23.2", "30"));
        CommandOutcome outcome = Sh(
            "trap '' XFSZ; ulimit -f 8; DOTNET_EnableWriteXorExecute=0 gridsoc compare run.toml b.toml --out out"
        );
        Assert.Equal(1, outcome.Exit);
        Says(outcome.Errors, Messages.FileGrewTooLarge().Text);
    }
}
