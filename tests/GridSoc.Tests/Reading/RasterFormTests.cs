using GridSoc.Diagnostics;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Tests.Reading;

/// <summary>Where a file's cells lie, and whether its blocks are whole.</summary>
public class RasterFormTests : HenanRun
{
    [Fact]
    public void Coordinates_on_their_cells_edges_give_way_to_the_bounds()
    {
        Write(
            "c.cdl",
            """
            netcdf c { dimensions: lat = 2; lon = 2; nv = 2;
            variables: double lat(lat); lat:units = "degrees_north"; lat:bounds = "lat_b"; double lat_b(lat, nv);
              double lon(lon); lon:units = "degrees_east"; lon:bounds = "lon_b"; double lon_b(lon, nv); float v(lat, lon);
            data: lat = 30, 31; lat_b = 30, 31, 31, 32; lon = 110, 111; lon_b = 110, 111, 111, 112; v = 1, 2, 3, 4; }
            """
        );
        Do("ncgen -o c.nc c.cdl");
        using var file = RasterFile.Open(At("c.nc"));
        Assert.Equal(new(110, 30, 112, 32), file.Grid.Bounds);
    }

    [Theory]
    [InlineData(500)]
    [InlineData(500_000)]
    public void A_false_easting_beside_axes_in_km_is_in_km_unless_that_is_off_the_Earth(int easting)
    {
        Write(
            "c.cdl",
            $$"""
            netcdf c { dimensions: x = 2; y = 2;
            variables: double x(x); x:units = "km"; double y(y); y:units = "km"; float v(y, x); v:grid_mapping = "crs";
              int crs; crs:grid_mapping_name = "transverse_mercator"; crs:longitude_of_central_meridian = 111.; crs:latitude_of_projection_origin = 0.;
              crs:scale_factor_at_central_meridian = 0.9996; crs:false_easting = {{easting}}.; crs:false_northing = 0.;
            data: x = 495, 505; y = 3800, 3810; v = 1, 2, 3, 4; }
            """
        );
        Do("ncgen -o c.nc c.cdl");
        using var file = RasterFile.Open(At("c.nc"));
        Bounds box = file.Grid.BoundsIn(Crs.Wgs84);
        Near(111, (box.West + box.East) / 2, 1e-6);
    }

    [Theory]
    [InlineData("gzip t.nc", "t.nc.gz")]
    [InlineData("nccopy -4 t.nc u.nc && gzip u.nc", "u.nc.gz")]
    [InlineData("zip -q t.zip t.nc", "t.zip")]
    public void Packed_NetCDF_is_read_from_a_copy_that_is_removed(string pack, string name)
    {
        NetCdf("t.nc", "t", [15.5]);
        Inputs["temperature"] = $"path = '{name}', unit = 'degC'";
        Says(Do($"{pack} && mkdir tmp && TMPDIR=$PWD/tmp gridsoc check run.toml"), "range-seen: 15.5 under cropland");
        Assert.Empty(Directory.GetDirectories(At("tmp"), "gridsoc-*"));
    }

    [Fact]
    public void A_finer_map_of_irrigated_shares_counts_its_gaps_as_none()
    {
        Grid fine = Cells(16, 16, 0.025, 113.8, 34.6, "EPSG:4326");
        Raster("share.tif", (x, y) => x % 4 + y % 4 == 0 ? 80 : -9999, fine);
        Read("irrigation", "path = 'share.tif', unit = 'mm'").Has("irrigation-gaps-not-averaged");
        Inputs["irrigation"] = "value = 300, unit = 'mm'";
        Read("irrigated_share", "path = 'share.tif', unit = '%'").Is(0.05, 1e-3);
    }

    [Fact]
    public void One_long_strip_of_bytes_is_read_and_checked()
    {
        Raster("long.tif", (x, y) => 5 + (7 * x + y) % 11, Cells(50, 2001, 10));
        double expected = Read("soc", "path = 'long.tif', unit = 'g/kg'").Mean;
        Do("gdal_translate -q -ot Byte -a_nodata none -co COMPRESS=DEFLATE -co BLOCKYSIZE=2001 long.tif strip.tif");
        Read("soc", "path = 'strip.tif', unit = 'g/kg'").Is(expected);
        DamageChecksum("strip.tif", band => band);
        Read("soc", Inputs["soc"]).Has("file-damaged", Severity.Error);
    }

    [Theory]
    [InlineData("YES", "masked.tif")]
    [InlineData("NO", "masked.tif.msk")]
    public void A_masks_blocks_are_held_to_their_checksums(string isInternal, string holder)
    {
        Raster("holes.tif", (x, y) => (x * x + y) % 3 == 0 ? -9999 : 10, Cells(70, 70));
        Do(
            $"gdal_translate -q --config GDAL_TIFF_INTERNAL_MASK {isInternal} -mask mask,1 -a_nodata none holes.tif masked.tif"
        );
        Read("soc", "path = 'masked.tif', unit = 'g/kg'").Is(10);
        DamageChecksum("masked.tif", Native.GDALGetMaskBand, holder);
        Read("soc", Inputs["soc"]).Has("file-damaged", Severity.Error);
    }

    [Fact]
    public void GDAL_is_found_in_a_users_own_OSGeo4W_and_the_newest_QGIS_with_its_data_and_drivers()
    {
        Do("mkdir -p 'pf/QGIS 3.4' 'pf/QGIS 3.34/'{bin,apps/gdal/share/gdal,apps/gdal/lib/gdalplugins}");
        Assert.Equal(
            new[] { "all", "local/Programs/OSGeo4W", "pf/QGIS 3.34", "pf/QGIS 3.4" }.Select(root => At(root + "/bin")),
            GdalSearch.InstallersFolders(At("all"), At("pf"), At("local"))
        );
        Assert.Equal(
            new(null, At("pf/QGIS 3.34/apps/gdal/share/gdal"), At("pf/QGIS 3.34/apps/gdal/lib/gdalplugins")),
            GdalFolders.Beside(At("pf/QGIS 3.34/bin"))
        );
    }

    /// <summary>Flips a bit in the last byte of the first block, which is its checksum's.</summary>
    private void DamageChecksum(string name, Func<nint, nint> part, string holder = null)
    {
        long end;
        using (var raster = new OpenRaster(At(name), At(name)))
        {
            (long start, long length) = DeflateBlocks.Locate(part(raster.Band(1)), 0, 0);
            end = start + length;
        }
        byte[] bytes = File.ReadAllBytes(At(holder ?? name));
        bytes[end - 1] ^= 1;
        File.WriteAllBytes(At(holder ?? name), bytes);
    }
}
