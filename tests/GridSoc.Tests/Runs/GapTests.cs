using GridSoc.Geo.Rasters;

namespace GridSoc.Tests.Runs;

/// <summary>Gaps that are filled from a second layer, or from the nearest cell.</summary>
public class GapTests : TinyRun
{
    [Fact]
    public void A_gap_is_filled_only_when_asked_and_is_then_flagged_and_summed()
    {
        Layer("clay", "unit = '%'", (x, _) => x == 0 ? 23.2 : -9999);
        Close(400, Run().Total.AreaHa);
        Raster("second.tif", (x, _) => x <= 1 ? 300 : -9999);
        Inputs["clay"] += ", fallback = { path = 'second.tif', unit = 'g/kg' }, fill_km = 1.2";
        Warns(Run(), "gaps-filled");
        float[] saturation = Map("saturation_upland");
        Close(Paper.Saturation(), saturation[0], 1e-5);
        Close(Paper.Saturation(clay: 30), saturation[1], 1e-5);
        Assert.Equal(saturation[1], saturation[2]);
        Assert.Equal([0, 16, 16, 1], Map("quality")[..4].Select(flags => (int)flags & 17));
        Close(800, Table("out/regions.csv")[^1].Number("filled_area_ha"));
        Close(400, Table("out/regions.csv")[^1].Number("missing_area_ha"));
    }

    [Fact]
    public void The_nearest_cell_is_that_of_a_plain_search_whatever_the_tile_shard_or_region()
    {
        const int Width = 300,
            Height = 140;
        var random = new Random(5);
        (int X, int Y)[] known =
        [
            .. Enumerable.Range(0, 150).Select(_ => (random.Next(Width), random.Next(Height))).Distinct(),
        ];
        static double Stock(int x, int y) => 20 + x * 0.1 + y * 0.0005;
        // A transverse Mercator grid at its origin has square cells on the ground.
        Grid grid = Cells(Width, Height, 100, west: 485_000, crs: "EPSG:32650");
        Raster("stock.tif", (x, y) => known.Contains((x, y)) ? Stock(x, y) : -9999, grid);
        float[] filled = AsStock("path = 'stock.tif', fill_km = 1.25");
        foreach ((int cell, float value) in filled.Index())
        {
            (int y, int x) = Math.DivRem(cell, Width);
            double Cells((int X, int Y) other) => double.Hypot(other.X - x, other.Y - y);
            double least = known.Min(Cells);
            if (Math.Abs(least - 12.5) > 0.05)
                Assert.True(
                    least > 12.5
                        ? float.IsNaN(value)
                        : known.Any(other =>
                            Cells(other) < least + 0.01 && Math.Abs(Stock(other.X, other.Y) - value) < 1e-4
                        ),
                    $"{x}, {y}"
                );
        }

        Do(
            "for i in 1 2; do gridsoc run run.toml --out parts --shard $i/2; done && gridsoc merge parts && cmp out/regions.csv parts/regions.csv"
        );
        Regions("EPSG:32650", ("Part", Polygon(Box(495_000, 2000, 500_000, 9000))));
        Run();
        Assert.Equal(filled.Chunk(Width).ToArray()[50..120].SelectMany(row => row[100..150]), Map("existing_upland"));
    }

    [Fact]
    public void A_fallback_of_another_depth_or_too_far_a_reach_is_refused()
    {
        Inputs["soc"] += ", fallback = { path = 'soc.tif', unit = 'g/kg', depth_cm = 20 }, fill_km = 900";
        Refused("fallback-depth-differs: 20 | 30", "fill-too-far");
    }

    [SharedFact]
    public void Bialowieza_leaves_out_under_one_percent_once_it_is_filled()
    {
        CommandOutcome run = Sh(
                $"gridsoc run '{Repo.Shared("rothc/bialowieza/gsocseq.toml")}' --out out --set inputs.clay.fill_km=5 --set inputs.cover.fill_km=5"
            )
            .Succeeded();
        Dictionary<string, string> total = Table("out/sequestration.csv")[^1];
        Assert.True(total.Number("missing_area_ha") < 0.01 * total.Number("area_ha"));
        Near(0.39, total.Number("filled_area_ha") / total.Number("area_ha"), 0.01);
        Says(run.Errors, "gaps-filled");
    }
}
