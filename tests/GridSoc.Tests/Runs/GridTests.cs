using GridSoc.Engine;
using GridSoc.Engine.Running;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting;

namespace GridSoc.Tests.Runs;

/// <summary>Layers on other grids, and in other formats.</summary>
public class GridTests : TinyRun
{
    private const string OnTheUsualGrid = "[grid]\ncrs = 'EPSG:6933'\nresolution = 1000\nbounds = [0, 0, 4000, 4000]\n",
        Degrees = "EPSG:4326";

    private static readonly float[] Slope = [.. Enumerable.Range(0, 16).Select(i => 40f + i)];

    [Theory]
    [InlineData(1e-9, 1.0 / 12, "none")]
    [InlineData(0, 0.0833333, "none")]
    [InlineData(0.1, 1.0 / 12, "bilinear")]
    [InlineData(0.5, 1.0 / 12, "bilinear")]
    public void Only_a_real_shift_is_resampled_and_check_says_so(double shift, double size, string resampling)
    {
        Raster("soc.tif", (_, _) => 10, Cells(4320, 2, 1.0 / 12, -180, 30, Degrees));
        Layer("clay", "unit = '%'", (_, _) => 23.2, Cells(4320, 2, size, -180 + shift / 12, 30, Degrees));
        Assert.Equal(
            resampling,
            Names.Of(
                Runner
                    .Check(Write("run.toml", RunText), new() { Jobs = JobTypes.All })
                    .Settings.Layers.Single(layer => layer.Name == "clay")
                    .Resampling.Value
            )
        );
    }

    [Fact]
    public void Bilinear_is_exact_on_a_plane_and_a_finer_layer_is_averaged()
    {
        More = OnTheUsualGrid;
        Raster("coarse.tif", (x, y) => 40 + (2.5 * x - 2.25) + 4 * (2.5 * y - 2.25), Cells(4, 4, 2500, -3000, 7000));
        Assert.Equal(Slope, AsStock("path = 'coarse.tif'"));
        Raster(
            "fine.tif",
            (x, y) => x == 0 && y < 2 ? -9999 : Slope[y / 2 * 4 + x / 2] + (y % 2 * 2 - 1),
            Cells(8, 8, 500)
        );
        Assert.Equal(Slope, AsStock("path = 'fine.tif'"));
        Assert.Equal(41, AsStock("path = 'fine.tif', resampling = 'nearest'")[0]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(300)]
    public void Beyond_a_layers_edge_is_missing(double shift)
    {
        Layer("clay", "unit = '%'", (_, _) => 23.2, Cells(2, 4, west: shift));
        RegionRow total = Run().Total;
        Assert.Equal((800, 800), (total.AreaHa, total.MissingAreaHa));
    }

    [Fact]
    public void Cropland_beyond_the_carbon_layer_is_reported_as_missing()
    {
        Raster("soc.tif", (_, _) => 10, Cells(2, 4));
        Layer("upland", "unit = 'fraction'", (_, _) => 1);
        WestAndEast();
        Assert.Equal(800, Run().Total.MissingAreaHa);
    }

    [Fact]
    public void A_layer_or_regions_that_miss_the_grid_are_refused_with_both_extents()
    {
        Regions(EqualArea, ("Far", Polygon(Box(70_000, 0, 80_000, 4000))));
        More += OnTheUsualGrid;
        Layer("clay", "unit = '%'", (_, _) => 23.2, Cells(west: 50_000));
        Refused(
            "layer-outside-grid: clay.tif",
            "[50000, 0, 54000, 4000]",
            "[0, 0, 4000, 4000]",
            "regions-outside-grid: regions.geojson",
            "[70000, 0, 80000, 4000]"
        );
    }

    [Theory]
    [InlineData("-of AAIGrid", "s.asc")]
    [InlineData("-of EHdr", "s.bil")]
    [InlineData("-of HFA", "s.img")]
    [InlineData("-of VRT", "s.vrt")]
    [InlineData("-of netCDF", "s.nc")]
    [InlineData("-ot Float64 -co BLOCKYSIZE=4 -co COMPRESS=LZW", "s.tif")]
    [InlineData("-ot UInt32 -co TILED=YES", "s.tif")]
    [InlineData("", "/vsizip/s.zip/inner/s.tif")]
    public void Every_format_gives_the_same_cells(string options, string name)
    {
        Raster("plain.tif", (x, y) => Slope[4 * y + x]);
        bool zipped = name.StartsWith('/');
        Do(zipped ? "mkdir -p z/inner && cp plain.tif z/inner" : $"gdal_translate {options} plain.tif {name}");
        if (zipped)
            System.IO.Compression.ZipFile.CreateFromDirectory(At("z"), At(name = "s.zip"));
        Assert.Equal(Slope, AsStock($"path = '{name}'"));
    }

    [Fact]
    public void An_ArcInfo_grid_folder_is_read()
    {
        ArcInfoGrid.Write(At("grid"), Slope, 4, 1000);
        Assert.Equal(Slope, AsStock("path = 'grid', crs = 'EPSG:6933'"));
    }

    [Fact]
    public void South_up_rows_are_turned()
    {
        Raster("plain.tif", (x, y) => Slope[4 * (3 - y) + x]);
        Do("gdal_translate -a_ullr 0 0 4000 4000 plain.tif up.tif");
        Assert.Equal(Slope, AsStock("path = 'up.tif'"));
    }

    [Theory]
    [InlineData(0, 360, "resolution = 1\nbounds = [-2, 0, 2, 1]", new[] { 398f, 399, 40, 41 })]
    [InlineData(250, 20, "resolution = 1\nbounds = [-100, 0, -98, 1]", new[] { 300f, 301 })]
    [InlineData(-180, 360, "resolution = 1\nbounds = [179, 0, -179, 1]", new[] { 219f, 220 })]
    [InlineData(0, 360, "resolution = 2\nbounds = [-1, 0, 1, 2]", new[] { 219.5f })]
    public void Longitudes_wrap(double west, int columns, string grid, float[] expected)
    {
        Raster("s.tif", (x, _) => 40 + (west + x + 360) % 360, Cells(columns, 2, 1, west, 2, Degrees));
        More = "[grid]\n" + grid;
        Assert.Equal(expected, AsStock("path = 's.tif'"));
    }

    [Theory]
    [InlineData(-180, true)]
    [InlineData(-180, false)]
    [InlineData(0, true)]
    public void A_region_across_180_has_its_true_area(double west, bool split)
    {
        Raster("soc.tif", (_, _) => 10, Cells(360, 2, 1, west, 2, Degrees));
        Regions(
            "OGC:CRS84",
            split
                ? [("Isles", Polygon(Box(179, 0, 180, 1))), ("Isles", Polygon(Box(-180, 0, -179, 1)))]
                : [("Isles", Polygon(Box(179, 0, -179, 1)))]
        );
        Close(2 * 1_230_846.4, Run().Total.AreaHa);
        Assert.Equal(2, Map("quality").Length);
    }

    [Fact]
    public void A_file_without_a_CRS_or_a_place_is_refused_unless_it_is_NetCDF_in_degrees()
    {
        Write("s.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n40 41\n42 43\n");
        Refuses(() => AsStock("path = 's.asc'"), "raster-lacks-crs: s.asc", "`crs`");
        Assert.Equal([40, 41, 42, 43], AsStock("path = 's.asc', crs = 'EPSG:4326'"));
        Do("gdal_create -outsize 2 2 -burn 40 nowhere.tif && gdal_translate -of netCDF s.asc s.nc");
        Refuses(() => AsStock("path = 'nowhere.tif'"), "no-geotransform", "`crs`");
        Assert.Equal([40, 41, 42, 43], AsStock("path = 's.nc'"));
        Says(Run().Warnings, "wgs84-assumed");
    }

    [Theory]
    [InlineData("EPSG:3857", 900, 12_950_000, 4_900_000)]
    [InlineData("EPSG:4548", 700, 440_000, 4_450_000)]
    [InlineData("+proj=lcc +lat_1=30 +lat_2=62 +lon_0=105 +datum=WGS84 +units=us-ft", 9000, 3_100_000, 16_400_000)]
    [InlineData("+proj=sinu +datum=WGS84", 400, 9_900_000, 4_450_000)]
    public void Cropland_is_conserved_from_any_CRS(string crs, double size, double west, double north)
    {
        // 5 ha in every third cell, whatever a cell's size; EPSG:4548 gives northing first.
        Layer("upland", "unit = 'ha'", (x, y) => (x + y) % 3 == 0 ? 5 : -9999, Cells(30, 30, size, west, north, crs));
        Raster("soc.tif", (_, _) => 10, Cells(200, 200, 0.02, 115, 42, Degrees));
        Close(300 * 5, Run().Total.AreaHa, 2e-4);
    }

    [Fact]
    public void A_fine_class_map_under_coarse_cells_gives_shares_by_area()
    {
        Inputs.Remove("upland");
        Layer(
            "land_cover",
            "upland = [12], paddy = [11]",
            (x, y) =>
                x % 4 == 0 ? 11
                : y % 2 == 0 ? 12
                : 31,
            Cells(2400, 1200, 30)
        );
        Raster("soc.tif", (_, _) => 10, Cells(2, 1, 36_000));
        Run();
        Assert.All(Map("area_paddy"), hectares => Close(129_600 / 4.0, hectares));
        Assert.All(Map("area_upland"), hectares => Close(129_600 * 3 / 8.0, hectares));
    }

    [Fact]
    public void Warping_agrees_with_gdalwarp()
    {
        Raster(
            "s.tif",
            (x, y) => 60 + 20 * Math.Sin(x / 5.0) * Math.Cos(y / 7.0),
            Cells(80, 80, 0.25, 100, 45, Degrees)
        );
        More = "[grid]\ncrs = 'EPSG:32649'\nresolution = 4000\nbounds = [0, 3200000, 1200000, 4400000]";
        Do("gdalwarp -et 0 -r bilinear -t_srs EPSG:32649 -tr 4000 4000 -te 0 3200000 1200000 4400000 s.tif warped.tif");
        Assert.All(ReadRaster("warped.tif").Zip(AsStock("path = 's.tif'")), cell =>
            Near(cell.First, cell.Second, 0.01)
        );
    }

    [Theory]
    [InlineData("resolution = 0.001", "4,000,000 × 4,000,000")]
    [InlineData("crs = 'EPSG:4326'\nresolution = 1000", "resolution-not-degrees")]
    [InlineData("crs = 'EPSG:4326'", "resolution-required")]
    [InlineData("crs = 'Albers'", "crs-unknown")]
    [InlineData("like = 'clay'", "like-unknown")]
    [InlineData("bounds = [0, 4000, 4000, 0]", "bounds-form")]
    public void An_impossible_grid_is_refused(string keys, string words)
    {
        More = "[grid]\n" + keys;
        Refused(words);
    }

    [Theory]
    [InlineData("-co TILED=YES -co COMPRESS=DEFLATE", "s.tif")]
    [InlineData("-of EHdr", "s.bil")]
    [InlineData("-of ENVI", "s.dat")]
    [InlineData("-of AAIGrid", "s.asc")]
    [InlineData("-of netCDF", "s.nc")]
    [InlineData("-of netCDF -co FORMAT=NC4", "s.nc")]
    public void A_file_that_is_cut_short_is_refused(string options, string name)
    {
        Raster("plain.tif", (x, y) => 50 + Math.Sin(x * y), Cells(300, 300));
        Do($"gdal_translate {options} plain.tif {name} && truncate -s $(( $(stat -c %s {name}) * 8 / 10 )) {name}");
        Refuses(() => AsStock($"path = '{name}'"), name);
    }

    [Fact]
    public void BigTIFF_is_chosen_from_the_uncompressed_size()
    {
        var grid = new Grid(Crs.Wgs84, 0, 50, 0.001, 0.001, 40_000, 30_000);
        new MapWriter(At("big.tif"), grid, new("deflate", Sparse: true), "", "").Finish(default);
        Assert.Equal((43, 42), (File.ReadAllBytes(At("big.tif"))[2], File.ReadAllBytes(At("soc.tif"))[2]));
    }
}
