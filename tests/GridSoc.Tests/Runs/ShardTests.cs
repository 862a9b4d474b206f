using GridSoc.Engine;
using GridSoc.Engine.Shards;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting;

namespace GridSoc.Tests.Runs;

/// <summary>However the work is divided, the result is the same.</summary>
public class ShardTests : TinyRun
{
    public ShardTests()
    {
        Raster("soc.tif", (x, y) => 12 + 5 * Math.Sin(x * y), Cells(400, 270));
        Layer(
            "upland",
            "unit = 'fraction'",
            (x, y) => Math.Sin(x / 9.0) * Math.Cos(y / 13.0),
            Cells(120, 90, 0.04, -0.2, 2.5, "EPSG:4326")
        );
        Layer("temperature", "unit = 'degC'", (x, y) => 8 + x / 9.0 + y / 7.0, Cells(60, 40, 7777));
        Inputs["paddy"] = "value = 0.1, unit = 'fraction'";
        Regions(
            EqualArea,
            (
                "A",
                Polygon([
                    [0, 0],
                    [4e5, 0],
                    [0, 2.7e5],
                    [0, 0],
                ])
            ),
            (
                "B",
                Polygon([
                    [4e5, 0],
                    [4e5, 2.7e5],
                    [0, 2.7e5],
                    [4e5, 0],
                ])
            )
        );
        More += "[[scenario]]\nname = 's'\nmodel = 'kinetic-to-saturation'\nyears = 3\ninput = 4\nk1 = 0.2\nk2 = 0.012";
    }

    [Fact]
    public void Threads_change_no_cell_and_no_sum() => ForAll(CsCheck.Gen.Int[2, 9], 2, threads =>
        {
            RunResult one = Run(new() { Threads = 1, Overwrite = true }),
                many = Run(
                    new()
                    {
                        Threads = threads,
                        Overwrite = true,
                        OutputFolder = At("other"),
                    }
                );
            Assert.Equal(
                one.Table.Rows.Select(row => (row.Value, row.Sd)),
                many.Table.Rows.Select(row => (row.Value, row.Sd))
            );
            SameResults("*.csv");
        });

    [Fact]
    public void Merged_shards_are_one_run_even_without_the_inputs()
    {
        Output = "";
        Run();
        foreach (int shard in new[] { 3, 1, 2 })
            Assert.True(RunShard(shard, 3) > 0);
        File.Delete(At("soc.tif"));
        Merge();
        SameResults("*.csv", "*.html", "*.png", "*.qml", "*.json");
    }

    [Fact]
    public void Only_the_first_shard_stores_the_outlines()
    {
        Output = "";
        int Outlines(int shard)
        {
            RunShard(shard, 2);
            ShardRecord record = ShardRecord.Read(At($"other/shards/{shard}-of-2"), JobTypes.All);
            return record.Manifest.Zones.Count(zone => zone.Shape is not null);
        }
        Assert.Equal(0, Outlines(2));
        Assert.Equal(2, Outlines(1));
    }

    [Fact]
    public void More_shards_than_tiles_still_merge()
    {
        Raster("soc.tif", (_, _) => 10);
        More = "";
        Run();
        Assert.Equal([16, 0], new[] { RunShard(1, 2), RunShard(2, 2) });
        Merge();
        SameResults("*.csv");
    }

    [Fact]
    public void Merge_names_missing_foreign_and_damaged_shards_and_a_rerun_skips_finished_ones()
    {
        RunShard(1, 3);
        Assert.Null(RunShard(1, 3));
        Refuses(Merge, "2/3, 3/3");
        RunShard(2, 3);
        Raster("soc.tif", (_, _) => 11, Cells(400, 270));
        Inputs["ph"] = "value = 7";
        RunShard(3, 3);
        Refuses(Merge, "shard-differs: 3/3", "inputs.ph.value", "input soc.tif");
        Refuses(() => RunShard(1, 3), "--overwrite");
        Assert.All(new[] { 1, 2 }, shard => Assert.NotNull(RunShard(shard, 3, overwrite: true)));
        Do("printf xy | dd of=other/shards/2-of-3/maps/quality.blocks bs=1 seek=30 conv=notrunc");
        Refuses(Merge, "2-of-3/maps/quality.blocks");
        File.WriteAllText(At("other/shards/2-of-3/maps/quality.blocks"), "cut");
        Refuses(Merge, "shards-missing: 2/3");
        Assert.NotNull(RunShard(2, 3));
        Merge();
        RunShard(1, 2);
        Refuses(Merge, "shards-of-several-splits");
    }

    [Fact]
    public void Shards_share_out_a_patch_of_cropland_evenly()
    {
        Window[] tiles = [.. new Window(0, 0, 40, 40).Split(1)];
        int[] work =
        [
            .. Enumerable
                .Range(1, 8)
                .Select(k =>
                    new Shard(k, 8)
                        .Take(tiles, [.. tiles.Select(_ => 1L)])
                        .Count(tile => tile is { X: > 20 and < 37, Y: < 24 })
                ),
        ];
        Assert.Equal(16 * 24, work.Sum());
        Assert.InRange(work.Max(), 48, 53);
        Assert.Equal([tiles[1]], new Shard(1, 2).Take(tiles[..4], [1, 9, 3, 4]));
    }

    private long? RunShard(int number, int count, bool overwrite = false) =>
        ShardRunner.Run(
            Write("run.toml", RunText),
            new(number, count),
            new()
            {
                Jobs = JobTypes.All,
                OutputFolder = At("other"),
                Overwrite = overwrite,
            }
        );

    private void Merge() => GridSocRun.Merge(At("other"), new());

    private void SameResults(params string[] patterns)
    {
        foreach (string map in Directory.GetFiles(At("out/maps"), "*.tif").Select(Path.GetFileNameWithoutExtension))
            Assert.True(Map(map).AsSpan().SequenceEqual(Map(map, "other")), map);
        foreach (
            string path in patterns.SelectMany(pattern =>
                Directory.GetFiles(At("out"), pattern, SearchOption.AllDirectories)
            )
        )
            Assert.True(
                File.ReadAllBytes(path)
                    .AsSpan()
                    .SequenceEqual(File.ReadAllBytes(At("other/" + Path.GetRelativePath(At("out"), path)))),
                path
            );
    }

    [Theory]
    [InlineData("error = { low = 'soc.tif', high = 'high.tif', interval = 0.9 }", "0.9", "0.5")]
    [InlineData("error = { path = 'soc.tif', unit = 'g/kg' }", "unit = 'g/kg' }", "unit = '% of value' }")]
    [InlineData("logarithm = 'ln', scale = 0.2", "'ln'", "'log1p'")]
    public void Any_key_that_changes_makes_a_shard_out_of_date(string keys, string before, string after)
    {
        Raster("soc.tif", (_, _) => 10);
        Raster("high.tif", (_, _) => 14);
        Inputs["soc"] = "path = 'soc.tif', unit = 'g/kg', " + keys;
        Do("gridsoc run run.toml --out parts --shard 1/1");
        Inputs["soc"] = "path = 'soc.tif', unit = 'g/kg', " + keys.Replace(before, after);
        Sh("gridsoc run run.toml --out parts --shard 1/1").Refused("shard-of-another-run", "inputs.soc.");
    }
}
