using System.Globalization;
using CsCheck;
using GridSoc.Engine;
using GridSoc.Geo.Rasters;

namespace GridSoc.Tests.Runs;

/// <summary>One synthetic field of rain gives one result, however it is stored.</summary>
public class LayoutTests : TinyRun
{
    private const int Width = 7,
        Height = 5;

    private static readonly Grid Degrees = Cells(Width, Height, 0.5, west: -20, north: 30, crs: "EPSG:4326");
    private static readonly int[] MonthDays = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

    public LayoutTests() => Raster("soc.tif", (_, _) => 10, Degrees);

    [Fact]
    public void Any_NetCDF_layout_gives_the_same_totals() => ForAll(Gen.Int, 60, seed =>
        {
            var random = new Random(seed);
            double[,] rain = RandomRain(random);
            RunResult expected = RunOnGeoTiff(rain);
            Inputs["precipitation"] = WriteNetCdf(rain, random);
            SameTotals(expected, Run());
        });

    [Theory]
    [InlineData("-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co COMPRESS=DEFLATE -co PREDICTOR=3", "tif")]
    [InlineData("-co BLOCKYSIZE=2 -co COMPRESS=LZW -co ENDIANNESS=BIG -ot Float64", "tif")]
    [InlineData("-ot Int16 -scale 0 1000 -1000 9000 -a_scale 0.1 -a_offset 100", "tif")]
    [InlineData("-of HFA", "img")]
    [InlineData("-of EHdr", "bil")]
    [InlineData("-of netCDF -co FORMAT=NC4C -co WRITE_BOTTOMUP=NO", "nc")]
    public void Any_format_gives_the_same_totals(string options, string extension)
    {
        RunResult expected = RunOnGeoTiff(RandomRain(new(1)));
        Do($"gdal_translate {options} precipitation.tif other.{extension}");
        Inputs["precipitation"] = $"path = 'other.{extension}', unit = 'mm'";
        SameTotals(expected, Run());
    }

    [Fact]
    public void Any_cut_into_tiles_gives_the_same_totals() => ForAll(Gen.Int, 8, seed =>
        {
            var random = new Random(seed);
            double[,] rain = RandomRain(random);
            RunResult expected = RunOnGeoTiff(rain);
            foreach (Window part in Degrees.All.Split(random.Next(1, 5)))
                Raster(
                    $"{seed}/r_{part.X}_{part.Y}.tif",
                    (x, y) => Stored(rain[part.X + x, part.Y + y]),
                    Cells(part.Width, part.Height, 0.5, -20 + 0.5 * part.X, 30 - 0.5 * part.Y, "EPSG:4326")
                );
            Inputs["precipitation"] = $"path = '{seed}/r_*.tif', unit = 'mm'";
            SameTotals(expected, Run());
        });

    [Fact]
    public void A_mosaic_may_have_more_files_than_can_be_open()
    {
        Raster("soc.tif", (_, _) => 10, Cells(40, 25));
        for (int i = 0; i < 1000; i++)
            Raster($"tiles/t{i}.tif", (_, _) => i % 2, Cells(1, 1, west: i % 40 * 1000, north: (i / 40 + 1) * 1000));
        Inputs["upland"] = "path = 'tiles/*.tif', unit = 'fraction'";
        Do("ulimit -n 400 && gridsoc run run.toml --out out");
        Close(500 * 100, Table("out/regions.csv")[0].Number("area_ha"));
    }

    [Theory]
    [InlineData("years = [2002, 2003], ", 900)]
    [InlineData("", 800)]
    public void Monthly_files_give_the_mean_total_of_the_chosen_years(string years, double millimetres)
    {
        Inputs["precipitation"] = $"value = {millimetres}, unit = 'mm'";
        RunResult expected = Run();
        double[] monthly = [50, 70, 80];
        for (int month = 0; month < 36; month++)
            Raster($"pr_{2001 + month / 12}_{month % 12 + 1:00}.tif", (_, _) => monthly[month / 12], Degrees);
        Inputs["precipitation"] = $"path = 'pr_*.tif', {years}combine = 'annual', unit = 'mm'";
        SameTotals(expected, Run());

        Inputs["precipitation"] = "path = 'pr_*.tif', combine = 'sum', unit = 'mm'";
        Refused("combine = \"annual\"");
        Inputs["precipitation"] = "path = 'pr_*.tif', years = [2003, 2004], combine = 'annual', unit = 'mm'";
        Refused("2004");
    }

    [Fact]
    public void Soil_units_take_the_weighted_mean_of_their_rows()
    {
        Raster("units.tif", (x, _) => 7001 + x % 3, Degrees);
        Write("soils.csv", "MU_GLOBAL,SHARE,STOCK\n7001,75,40\n7001,25,80\n7002,60,30\n7002,40,\n");
        float[] stock = AsStock(
            "path = 'units.tif', lookup = { table = 'soils.csv', key = 'MU_GLOBAL', column = 'STOCK', weight "
                + "= 'SHARE' }"
        );
        Assert.Equal([50, 30, float.NaN], stock[..3]);
    }

    [Fact]
    public void Paddy_that_does_not_fit_a_class_maps_cropland_is_counted()
    {
        Raster("soc.tif", (_, _) => 10);
        Inputs.Remove("upland");
        Layer("land_cover", "preset = 'worldcover'", (x, _) => x == 0 ? 40 : 10);
        Layer("paddy", "unit = 'fraction'", (x, _) => x < 2 ? 0.5 : 0);
        RunResult result = Run();
        Close(400, result.Total.AreaHa);
        Says(result.Warnings, "paddy-cut: 200");
    }

    private static double Stored(double value) => double.IsNaN(value) ? -9999 : value;

    /// <summary>Whole millimetres, with gaps.</summary>
    private static double[,] RandomRain(Random random)
    {
        double[,] rain = new double[Width, Height];
        for (int i = 0; i < rain.Length; i++)
            rain[i % Width, i / Width] = random.Next(8) == 0 ? double.NaN : random.Next(400, 1400);
        return rain;
    }

    private static void SameTotals(RunResult expected, RunResult got)
    {
        Close(expected.Total.AreaHa, got.Total.AreaHa);
        Close(expected.Total.Saturation.Tonnes.Value, got.Total.Saturation.Tonnes.Value, 1e-5);
    }

    private static string List(IEnumerable<double> values) =>
        string.Join(", ", values.Select(value => value.ToString("R", CultureInfo.InvariantCulture)));

    private RunResult RunOnGeoTiff(double[,] rain)
    {
        Layer("precipitation", "unit = 'mm'", (x, y) => Stored(rain[x, y]), Degrees);
        return Run();
    }

    /// <summary>Writes the rain in a random layout, and returns its keys for the run file.</summary>
    private string WriteNetCdf(double[,] rain, Random random)
    {
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        int[] columns = [.. Enumerable.Range(0, Width).OrderBy(Any<Func<int, int>>(x => x, x => -x))];
        int[] rows = [.. Enumerable.Range(0, Height).OrderBy(Any<Func<int, int>>(y => y, y => -y))];
        double turn = Any(0, 360);
        string calendar = Any("standard", "noleap", "360_day");
        int[] months = calendar == "360_day" ? [.. Enumerable.Repeat(30, 12)] : MonthDays;
        int years = Any(1, 2),
            yearDays = months.Sum();
        int[] oneYear = Any(months, [.. Enumerable.Repeat(1, yearDays)]);
        int[] steps = [.. Enumerable.Repeat(oneYear, years).SelectMany(year => year)];
        double stampAt = Any(0, 0.5);
        (string unit, double perDay) = Any(("mm", 0), ("mm/day", 1), ("m/day", 1e-3), ("kg/m2/s", 1.0 / 86_400));
        (string type, double scale) = Any(("float", 1), ("double", 1), ("int", 1e-5 * (perDay > 0 ? perDay : 1)));
        (string mark, double gap) = Any(("_FillValue", -9), ("missing_value", -7), ("valid_min", -5));

        double Value(int step, int x, int y)
        {
            double daily = rain[x, y] / yearDays;
            double value = perDay > 0 ? daily * perDay : daily * steps[step];
            return double.IsNaN(value) ? gap
                : type == "int" ? Math.Round(value / scale)
                : value;
        }
        string[] order = ["time", "lat", "lon"];
        random.Shuffle(order);
        Dictionary<string, int> sizes = new()
        {
            ["time"] = steps.Length,
            ["lat"] = Height,
            ["lon"] = Width,
        };
        IEnumerable<double> cells =
            from i in Enumerable.Range(0, sizes[order[0]])
            from j in Enumerable.Range(0, sizes[order[1]])
            from k in Enumerable.Range(0, sizes[order[2]])
            let at = order.Zip([i, j, k]).ToDictionary()
            select Value(at["time"], columns[at["lon"]], rows[at["lat"]]);

        string format = Any("nc3", "nc6", "nc4");
        string chunks =
            format == "nc4"
                ? $"pr:_ChunkSizes = {List(order.Select(axis => (double)random.Next(1, sizes[axis] + 1)))};"
                : "";
        Write(
            "rain.cdl",
            $$"""
            netcdf rain {
            dimensions: time = {{steps.Length}}; lat = {{Height}}; lon = {{Width}};
            variables:
              double time(time); time:units = "days since 2001-01-01"; time:calendar = "{{calendar}}";
              float lat(lat); lat:units = "degrees_north";
              float lon(lon); lon:units = "degrees_east";
              {{type}} pr({{string.Join(", ", order)}}); {{type}} pr:{{mark}} = {{(mark == "valid_min" ? 0 : gap)}};
              double pr:scale_factor = {{List([scale])}}; {{chunks}}
            data:
              time = {{List(steps.Select((days, i) => steps[..i].Sum() + stampAt * days))}};
              lat = {{List(rows.Select(y => 29.75 - 0.5 * y))}};
              lon = {{List(columns.Select(x => turn - 19.75 + 0.5 * x))}};
              pr = {{List(cells)}};
            }
            """
        );
        Do($"rm -f rain.nc && ncgen -k {format} -o rain.nc rain.cdl");
        return $"path = 'rain.nc', unit = '{unit}', combine = 'annual'";
    }
}
