using System.Text.Json;
using System.Text.Json.Nodes;
using GridSoc.Engine;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.Shards;
using GridSoc.Engine.Tiles;
using GridSoc.Reporting;
using GridSoc.Science;

namespace GridSoc.Tests.Runs;

/// <summary>
/// A whole job that the pipeline has never heard of: the growing season's length and warmth, from twelve monthly
/// temperatures.
/// </summary>
public class OwnJobTests : TinyRun
{
    private static readonly JobType Season = new(
        "season",
        ["growing-season"],
        [new(LayerRole.Required, LayerKinds.Temperature) { Timing = Timing.Monthly, SetsGrid = true }],
        file => new SeasonJob(file),
        stored => new SeasonSettings(stored.GetProperty("base_c").GetDouble())
    );

    public OwnJobTests()
    {
        Inputs.Clear();
        for (int month = 1; month <= 12; month++)
            Raster($"t_{month}.tif", (x, y) => Temperature(month, x, y), Cells(300, 4));
        Inputs["temperature"] = "path = 't_*.tif', unit = 'degC'";
        Inputs["upland"] = "value = 0.5, unit = 'fraction'";
        Regions(
            EqualArea,
            ("West", Polygon(Box(0, 0, 150_500, 4000))),
            ("East", Polygon(Box(150_500, 0, 300_000, 4000)))
        );
        More += "[model]\nname = 'growing-season'\n[season]\nbase_c = 5";
        Output = "";
    }

    [Fact]
    public void It_gets_maps_regional_sums_and_merged_shards()
    {
        string runFile = Write("run.toml", RunText);
        Result whole = GridSocRun.Run(runFile, Into("out"));
        foreach (int number in new[] { 2, 1 })
            ShardRunner.Run(runFile, new(number, 2), Into("merged"));
        GridSocRun.Merge(At("merged"), Into("merged"));

        float[] months =
        [
            .. Enumerable
                .Range(0, 1200)
                .Select(i =>
                    i == 0
                        ? float.NaN
                        : Enumerable.Range(1, 12).Count(month => Temperature(month, i % 300, i / 300) > 5)
                ),
        ];
        double west = months.Select((count, i) => i == 0 ? 0 : 50.0 * count * Math.Clamp(150.5 - i % 300, 0, 1)).Sum();
        foreach (string folder in new[] { "out", "merged" })
        {
            Assert.Equal(months, Map("season_months", folder));
            Dictionary<string, Dictionary<string, string>> rows = Table($"{folder}/regions.csv")
                .ToDictionary(row => row["name"]);
            Close(west, rows["West"].Number("month_ha"));
            Close(50.0 * months.Skip(1).Sum(), rows["Total"].Number("month_ha"));
            Assert.Equal(50 * 1199, rows["Total"].Number("area_ha"));
            Assert.True(File.Exists(At($"{folder}/maps/season_months.qml")));
            Assert.Equal(5, (double)JsonNode.Parse(File.ReadAllText(At($"{folder}/run.json")))["settings"]["base_c"]);
        }
        Assert.Equal(["cropland-lacks-input"], whole.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void Eleven_months_are_refused()
    {
        File.Delete(At("t_7.tif"));
        Refuses(() => GridSocRun.Run(Write("run.toml", RunText), Into("out")), "11 band(s)");
    }

    // The first cell lacks July.
    private static double Temperature(int month, int x, int y) =>
        month == 7 && x + y == 0 ? -9999 : 20 - 4 * Math.Abs(month - 7) + x / 32.0 + y;

    private RunOptions Into(string folder) => new() { OutputFolder = At(folder), Jobs = [Season] };

    private sealed record SeasonSettings(double BaseC) : JobSettings
    {
        internal override string Title => "growing season";

        public override IEnumerable<SumSpec> Sums() => [new("area_ha"), new("month_ha")];

        public override JsonElement ToJson() => JsonSerializer.SerializeToElement(new { base_c = BaseC });
    }

    private sealed class SeasonJob(RunFile file) : Job
    {
        public override SeasonSettings Settings { get; } = new(file.Root.TableOrEmpty("season").Number("base_c") ?? 0);

        public override IEnumerable<MapSpec> Maps =>
            [new("season_months", "Months above the base temperature", "months", "season", LandType.Cropland)];

        public override IKernel CreateKernel(Settings settings, PackedCells cells) =>
            new SeasonKernel(cells, cells.Steps(file.Input(LayerKinds.Temperature)), Settings.BaseC);
    }

    private sealed class SeasonKernel(PackedCells cells, double[][] temperatures, double baseC) : IKernel
    {
        private readonly double[] months = new double[PackedCells.Capacity],
            share = new double[PackedCells.Capacity];

        public MapColumn ColumnOf(MapSpec map) => new(months, share);

        public void Evaluate()
        {
            for (int i = 0; i < cells.Count; i++)
            {
                months[i] = temperatures.Count(month => month[i] > baseC);
                share[i] = cells.Complete[i] * (cells.Upland[i] + cells.Paddy[i]);
            }
        }

        public void AddTo(Span<double> sums, double[] hectares)
        {
            for (int i = 0; i < cells.Count; i++)
            {
                sums[0] += hectares[i] * share[i];
                sums[1] += hectares[i] * share[i] * months[i];
            }
        }
    }
}
