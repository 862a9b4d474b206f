using System.Text.Json.Nodes;

namespace GridSoc.Tests.Runs;

/// <summary>What only a grid of many large tiles shows.</summary>
public class LargeGridTests : TinyRun
{
    [Fact]
    public void Every_cell_of_a_grid_with_the_largest_tiles_agrees_with_a_plain_loop()
    {
        const int Width = 2100,
            Height = 2030;
        static double Soc(int x, int y) => (x * 7 + y) % 997 == 0 ? -9999 : 5 + (x * 31 + y * 17) % 200 / 8.0;
        static double Rain(int x, int y) => 400 + (x + 3 * y) % 1100;
        static double Share(int x, int y) => (x / 300 + y / 170) % 3 == 0 ? 0 : (x + y) % 5 / 4.0;
        Raster("soc.tif", Soc, Cells(Width, Height));
        Layer("precipitation", "unit = 'mm'", Rain, Cells(Width, Height));
        Layer("upland", "unit = 'fraction'", Share, Cells(Width, Height));
        Output += "\nmaps = ['potential_upland', 'area_upland']";
        double total = Run().Total.Potential.Tonnes.Value;

        Assert.Equal(512, (int)JsonNode.Parse(File.ReadAllText(At("out/run.json")))["settings"]["grid"]["tile"]);
        (float[] potentials, float[] areas) = (Map("potential_upland"), Map("area_upland"));
        double expectedTotal = 0;
        for (int i = 0; i < Width * Height; i++)
        {
            (int y, int x) = Math.DivRem(i, Width);
            double area = Share(x, y) > 0 ? 100 * Share(x, y) : double.NaN;
            double potential =
                area > 0 && Soc(x, y) > 0 ? Paper.Saturation(mm: Rain(x, y)) - Paper.Stock(Soc(x, y)) : double.NaN;
            bool agrees = double.IsNaN(potential)
                ? float.IsNaN(potentials[i])
                : Math.Abs(potential - potentials[i]) < 1e-4;
            if (!agrees || !area.Equals(areas[i]))
                Assert.Fail($"Column {x}, row {y}: {potentials[i]} on {areas[i]} ha, not {potential} on {area}.");
            if (!double.IsNaN(potential))
                expectedTotal += area * potential;
        }
        Close(expectedTotal, total, 1e-9);
    }

    // No map can be written under this limit on file size, so only a refusal that comes first can name the unit.
    [Fact]
    public void A_wrong_unit_in_a_long_run_is_refused_before_any_map_is_written()
    {
        More = "[grid]\nresolution = 0.48";
        Layer("ph", "", (x, y) => 65 + x + y);
        Layer("upland", "unit = 'fraction'", (x, y) => x == y ? 1 : 0);
        Sh("ulimit -f 1; DOTNET_EnableWriteXorExecute=0 gridsoc run run.toml --out out")
            .Refused("ph.tif", "scale = 0.1");
    }
}
