using GridSoc.Engine;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting;

namespace GridSoc.Tests.Runs;

/// <summary>What a program that calls GridSoc gets: the table, the codes, progress and cancelling.</summary>
public class LibraryTests : TinyRun
{
    [Fact]
    public void Results_csv_has_what_the_jobs_own_tables_have_and_reopens_the_same()
    {
        WestAndEast("=West", "East, \"far\"");
        More +=
            "[uncertainty]\ndraws = 20\ncorrelation = { range_km = 2 }\n"
            + "[[scenario]]\nname = 'none'\nmodel = 'rate'\nyears = 10\nrate = 0.1\n[[scenario]]\nname = 'straw'\nmodel = 'rate'\nyears = 10\nrate = 0.3\nbaseline = 'none'";
        RunResult result = Run();
        ResultRow Last(string quantity) => result.Table.Rows.Last(row => row.Quantity == quantity);
        Close(1600 * (Paper.Upland - Paper.Existing), Last("potential").Value, 1e-5);
        Close(1600 * 10 * 0.2, Last("gain_over_baseline").Value);
        Assert.Equal(
            ("straw", 10, "t C", "cropland"),
            (Last("gain").Scenario, Last("gain").Year, Last("gain").Unit, Last("gain").Land)
        );
        Dictionary<string, string> wide = Table("out/regions.csv")[^1];
        Assert.All(Last("potential").OtherErrors, error =>
            Close(wide.Number($"potential_t_{error.Key}"), error.Value, 1e-9)
        );
        Assert.StartsWith(
            "level,name,land,scenario,year,quantity,unit,area_ha,value,sd,",
            File.ReadAllText(At("out/results.csv"))
        );

        Same(result, GridSocRun.Open(At("out")));
        // An earlier version wrote the other tables alone.
        Write("out/run.json", File.ReadAllText(At("out/run.json")).Replace("\"results.csv\"", "\"none\""));
        Same(result, GridSocRun.Open(At("out")));
    }

    [Fact]
    public void A_folder_without_a_whole_result_is_refused()
    {
        Refuses(() => GridSocRun.Open(At("out")), "file-missing: run.json");
        Run();
        Write("out/results.csv", File.ReadAllText(At("out/results.csv")).Replace(",1600,", ",many,"));
        Refuses(() => GridSocRun.Open(At("out")), "result-damaged: results.csv");
    }

    [Fact]
    public void Check_gives_codes_and_keys_and_writes_nothing()
    {
        Layer("ph", "", (x, _) => x == 0 ? -9999 : 6.6);
        Assert.Contains(GridSocRun.Check(Write("run.toml", RunText)), notice =>
            notice is { Code: "cropland-lacks-input", Severity: "warning" }
        );
        Inputs["clay"] = "path = 'none.tif', unit = '%'";
        Assert.Contains(GridSocRun.Check(Write("run.toml", RunText)), notice =>
            notice is { Code: "dataset-missing", Severity: "error", Key: "inputs.clay" }
        );
        Assert.Equal("dataset-missing", Assert.Throws<InputException>(() => Run()).Notices[^1].Code);
        Assert.False(Directory.Exists(At("out")));
    }

    [Fact]
    public void Progress_rises_to_1_and_cancelling_among_the_tiles_keeps_the_earlier_result()
    {
        Raster("soc.tif", (_, _) => 10, Cells(600, 300));
        List<double> shares = [];
        Run(new() { Progress = new Told(shares.Add) });
        Assert.Equal(shares.Order(), shares);
        Assert.Equal((15, 1), (shares.Count, shares[^1]));

        string earlier = File.ReadAllText(At("out/results.csv"));
        Inputs["ph"] = "value = 7";
        using var stop = new CancellationTokenSource();
        int tiles = 0;
        var progress = new Told(_ =>
        {
            tiles++;
            stop.Cancel();
        });
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Run(
                new()
                {
                    Overwrite = true,
                    Threads = 1,
                    Progress = progress,
                    Cancellation = stop.Token,
                }
            )
        );
        Assert.Equal(1, tiles);
        Assert.Equal(earlier, File.ReadAllText(At("out/results.csv")));
    }

    [Fact]
    public void Cancelling_while_the_layers_are_opened_opens_no_more()
    {
        Layer("ph", "", (_, _) => 6.6);
        using var stop = new CancellationTokenSource();
        int opened = 0;
        RasterFile Open(string path, string variable, Crs crs)
        {
            opened++;
            stop.Cancel();
            return RasterFile.Open(path, variable, crs);
        }
        Assert.ThrowsAny<OperationCanceledException>(() => Run(new() { OpenRaster = Open, Cancellation = stop.Token }));
        Assert.Equal(1, opened);
        Assert.False(Directory.Exists(At("out")));
    }

    private static void Same(RunResult made, RunResult opened)
    {
        Assert.Equal(
            made.Notices.Select(notice => (notice.Code, notice.Key, notice.Text)),
            opened.Notices.Select(notice => (notice.Code, notice.Key, notice.Text))
        );
        Assert.Equal(
            made.Table.Rows.Select(row => (row.Name, row.Land, row.Scenario, row.Year, row.Quantity)),
            opened.Table.Rows.Select(row => (row.Name, row.Land, row.Scenario, row.Year, row.Quantity))
        );
        foreach ((ResultRow first, ResultRow second) in made.Table.Rows.Zip(opened.Table.Rows))
        {
            Assert.Equal(first.Value, second.Value, 1e-4);
            Assert.Equal(first.AreaHa, second.AreaHa, 1e-4);
            Assert.Equal(first.Sd, second.Sd, 1e-4);
            Assert.Equal(first.OtherErrors["p05"], second.OtherErrors.GetValueOrDefault("p05", double.NaN), 1e-4);
        }
        Close(made.Total.Potential.TonnesPerHa.Sd, opened.Total.Potential.TonnesPerHa.Sd);
    }

    /// <summary>Is told on the run's own thread, unlike <see cref="Progress{T}"/>.</summary>
    private sealed class Told(Action<double> told) : IProgress<double>
    {
        public void Report(double value) => told(value);
    }
}
