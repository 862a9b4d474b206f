using GridSoc.Geo.Rasters;
using GridSoc.Science;

namespace GridSoc.Tests.Runs;

/// <summary>
/// A run passes over land that a batch lacks, and encodes a tile once for maps that agree on it. Here each tile has
/// another mix of lands, in speckles, and every cell is held to the paper's equation.
/// </summary>
public class PatchworkTests : TinyRun
{
    private const int Columns = 600,
        Rows = 300;

    [Fact]
    public void Every_cell_has_its_own_values_whichever_lands_its_neighbours_hold()
    {
        static bool Speck(int x, int y, int salt) => (x * x * 7 + y * 13 + x * y + salt) % 11 < 7;
        static float Upland(int x, int y) => x / 128 % 3 != 1 && Speck(x, y, 0) ? 0.5f : 0;
        static float Paddy(int x, int y) => x / 128 % 3 != 0 && y > 100 && Speck(x, y, 5) ? 0.25f : 0;
        static float Celsius(int x, int y) => 5 + x / 50f + y / 997f;
        Grid grid = Cells(Columns, Rows);
        Raster("soc.tif", (_, _) => 10, grid);
        Layer("temperature", "unit = 'degC'", (x, y) => Celsius(x, y), grid);
        Layer("upland", "unit = 'fraction'", (x, y) => Upland(x, y), grid);
        Layer("paddy", "unit = 'fraction'", (x, y) => Paddy(x, y), grid);
        Regions(
            EqualArea,
            ("West", Polygon(Box(0, 0, 203_400, 300_000))),
            ("East", Polygon(Box(203_400, 0, 600_000, 300_000)))
        );

        double total = Run().Total.Saturation.Tonnes.Value;

        float[] upland = Map("saturation_upland"),
            paddy = Map("saturation_paddy"),
            cropland = Map("saturation_cropland"),
            uplandSd = Map("saturation_upland_sd");
        double tonnes = 0;
        for (int i = 0; i < cropland.Length; i++)
        {
            (int y, int x) = Math.DivRem(i, Columns);
            Estimate ofUpland = ByThePaper(Celsius(x, y), Paper.UplandCoefficients),
                ofPaddy = ByThePaper(Celsius(x, y), Paper.PaddyCoefficients);
            double weighted = Upland(x, y) * ofUpland.Value + Paddy(x, y) * ofPaddy.Value;
            Holds(Upland(x, y) > 0 ? ofUpland.Value : double.NaN, upland[i]);
            Holds(Upland(x, y) > 0 ? ofUpland.Sd : double.NaN, uplandSd[i]);
            Holds(Paddy(x, y) > 0 ? ofPaddy.Value : double.NaN, paddy[i]);
            Holds(weighted / (Upland(x, y) + Paddy(x, y)), cropland[i]);
            tonnes += 100 * weighted;
        }
        Close(tonnes, total);
    }

    /// <summary>With 5 % errors in the four drivers, and slopes by central differences.</summary>
    private static Estimate ByThePaper(double celsius, double[] coefficients)
    {
        double With(int driver, double factor)
        {
            double[] drivers = [celsius, 750, 23.2, 6.6];
            drivers[driver] *= factor;
            return Paper.Saturation(drivers[0], drivers[1], drivers[2], drivers[3], coefficients);
        }
        double variance = Enumerable
            .Range(0, 4)
            .Sum(driver => Math.Pow(0.05 * (With(driver, 1 + 1e-5) - With(driver, 1 - 1e-5)) / 2e-5, 2));
        return new(With(0, 1), Math.Sqrt(variance));
    }

    private static void Holds(double expected, float found) => Assert.Equal(expected, found, 1e-5);
}
