using GridSoc.Engine;

namespace GridSoc.Tests.Runs;

/// <summary>Values as users' files hold them: nodata, packing, wrong units, months and depths.</summary>
public class ValueTests : TinyRun
{
    [Theory]
    [InlineData(-3.4028235e38, "-a_nodata -3.4e38")]
    [InlineData(double.NaN, "-a_nodata none")]
    [InlineData(0, "-a_nodata none -mask 1 --config GDAL_TIFF_INTERNAL_MASK YES")]
    [InlineData(0, "-a_nodata none -ot Byte -b 1 -b 1 -colorinterp gray,alpha")]
    public void Every_way_of_marking_a_gap_is_missing(double gap, string options)
    {
        Raster("plain.tif", (x, _) => x == 0 ? gap : 50);
        Do($"gdal_translate {options} plain.tif marked.tif");
        Assert.Equal([float.NaN, 50, 50, 50], AsStock("path = 'marked.tif'")[..4]);
    }

    /// <summary>GDAL 3.6 marks them in the metadata. Later versions have a type for them, and warn if asked for the mark.</summary>
    [Fact]
    public void Signed_bytes_keep_their_sign_and_plain_bytes_bring_no_warning()
    {
        Inputs["temperature"] = "value = -3, unit = 'degC'";
        RunResult expected = Run();
        Raster("stored.tif", (_, _) => 253);
        Layer("upland", "unit = 'fraction'", (_, _) => 1);
        Do("gdal_translate -q -ot Byte -a_nodata none -co PIXELTYPE=SIGNEDBYTE stored.tif signed.tif");
        Do("gdal_translate -q -ot Byte -a_nodata none upland.tif plain.tif");
        Inputs["temperature"] = "path = 'signed.tif', unit = 'degC'";
        Inputs["upland"] = "path = 'plain.tif', unit = 'fraction'";

        RunResult found = Run();

        Assert.Equal(expected.Total.Saturation.Tonnes, found.Total.Saturation.Tonnes);
        Assert.DoesNotContain(found.Warnings, warning => warning.Contains("PIXELTYPE", StringComparison.Ordinal));
    }

    [Fact]
    public void The_run_files_nodata_adds_to_the_files()
    {
        Raster("s.tif", (x, _) => new[] { 0, -9999, 50, 50 }[x]);
        Assert.Equal([float.NaN, float.NaN, 50, 50], AsStock("path = 's.tif', nodata = [0]")[..4]);
    }

    [Theory]
    [InlineData("")]
    [InlineData(", scale = 0.1, offset = -273.15")]
    [InlineData(", preset = 'chelsa2.1'")]
    public void Packed_integers_are_masked_then_scaled_once(string keys)
    {
        Raster("plain.tif", (x, _) => x == 0 ? 2900 : 2881);
        Do("gdal_translate -ot Int16 -a_nodata 2900 -a_scale 0.1 -a_offset -273.15 plain.tif t.tif");
        Inputs["temperature"] = "path = 't.tif', unit = 'degC'" + keys;
        RegionRow total = Run().Total;
        Assert.Equal(400, total.MissingAreaHa);
        Close(Paper.Saturation(t: 14.95), total.Saturation.TonnesPerHa.Value);
    }

    [Theory]
    [InlineData("ph", "", 65, "scale = 0.1")]
    [InlineData("temperature", "unit = 'degC'", 153, "scale = 0.1")]
    [InlineData("temperature", "unit = 'degC'", 285, "unit = \"K\"")]
    [InlineData("temperature", "unit = 'K'", 12, "unit = \"degC\"")]
    [InlineData("temperature", "unit = 'K'", 124, "fit as unit = \"degC\" with scale = 0.1.")]
    [InlineData("temperature", "unit = 'K'", 2855, "fit with scale = 0.1.")]
    [InlineData("temperature", "unit = 'degC'", 2855, "fit as unit = \"K\" with scale = 0.1.")]
    [InlineData("clay", "unit = '%'", 240, "unit = \"g/kg\"")]
    [InlineData("clay", "unit = '%'", 0.3, "unit = \"fraction\"")]
    [InlineData("precipitation", "unit = 'mm'", 3e-5, "rain-per-second")]
    [InlineData("upland", "unit = 'fraction'", 80, "unit = \"%\"")]
    [InlineData("bulk_density", "unit = 'g/cm3'", 130, "cg/cm3")]
    public void A_wrong_unit_is_refused_with_the_likely_one(string key, string keys, double value, string advice)
    {
        Layer(key, keys, (x, _) => value * (1 + x / 100.0));
        Refused($"{key}.tif", advice);
    }

    [Theory]
    [InlineData("precipitation", "unit = 'mm'", 7.5, "rain-per-day")]
    [InlineData("soc", "unit = 'g/kg'", 1.2, "unit = \"%\"")]
    [InlineData("soc", "unit = 'g/kg'", 130, "concentration-too-high")]
    [InlineData("upland", "unit = '%'", 0.8, "shares-look-like-fractions")]
    public void A_doubtful_unit_gets_a_loud_warning(string key, string keys, double value, string advice)
    {
        Layer(key, keys, (_, _) => value);
        Says(Run().Warnings, "CHECK THE UNIT", advice);
    }

    [Theory]
    [InlineData(8, 500)]
    [InlineData(2, 2000)]
    public void A_few_impossible_cells_are_counted_and_never_blended(int cells, double size)
    {
        Layer("ph", "", (x, y) => x + y == 0 ? 0 : 6.6, Cells(cells, cells, size));
        Says(Run().Warnings, "ph.tif", "impossible-values");
        float[] known = [.. Map("saturation_upland").Where(float.IsFinite)];
        // Only the cells that the impossible one covers whole have no value.
        Assert.Equal(16 - (size > 1000 ? 4 : 0), known.Length);
        Assert.All(known, value => Near(Paper.Upland, value, 1e-4));
    }

    [Fact]
    public void Months_need_combine_and_then_come_from_files_or_bands()
    {
        for (int month = 1; month <= 12; month++)
            Raster($"rain_{month}.tif", (_, _) => 62.5 + month - 6.5);
        Do("gdalbuildvrt -separate rain.vrt rain_*.tif");
        Write("rain_1.tif.aux.xml", "<PAMDataset/>");
        foreach (string path in new[] { "rain_*", "rain.vrt" })
        {
            Inputs["precipitation"] = $"path = '{path}', unit = 'mm'";
            Refused("12", "combine = \"annual\"");
            Inputs["precipitation"] += ", combine = 'sum'";
            Near(Paper.Upland, Run().Total.Saturation.TonnesPerHa.Value, 1e-4);
        }
        Inputs["precipitation"] = "path = 'rain_?.tif', unit = 'mm', combine = 'sum'";
        Says(Run().Warnings, "sum-is-no-year: 9");
    }

    [Fact]
    public void NetCDF_variables_are_listed_and_chosen()
    {
        Raster("a.tif", (_, _) => 40);
        Raster("b.tif", (_, y) => 50 + y);
        Do("gdalbuildvrt -separate ab.vrt a.tif b.tif && gdal_translate -of netCDF ab.vrt ab.nc");
        Refuses(() => AsStock("path = 'ab.nc'"), "ab.nc", "Band1, Band2");
        Assert.Equal([50, 51, 52, 53], AsStock("path = 'ab.nc', variable = 'Band2'").Where((_, i) => i % 4 == 0));
    }

    [Theory]
    [InlineData("path = 'soc_*cm_mean.tif', preset = 'soilgrids2'")]
    [InlineData("path = 'soc_*cm_mean.tif', unit = 'dg/kg', combine = 'mean'")]
    [InlineData(
        "path = ['soc_0-5cm_mean.tif', 'soc_5-15cm_mean.tif', 'soc_15-30cm_mean.tif'], unit = 'dg/kg', "
            + "depths_cm = [0, 5, 15, 30]"
    )]
    public void Depth_layers_are_weighted_by_thickness(string keys)
    {
        foreach ((string depths, int value) in new[] { ("0-5", 180), ("5-15", 120), ("15-30", 60), ("30-60", 20) })
            Raster($"soc_{depths}cm_mean.tif", (_, _) => value);
        Inputs["soc"] = keys;
        Near(Paper.Existing, Run().Total.Existing.TonnesPerHa.Value, 1e-4);
        File.Delete(At("soc_5-15cm_mean.tif"));
        Refused(keys.Contains('*') ? "depths-leave-gaps: 30" : "dataset-missing");
    }

    [Theory]
    [InlineData("temperature", "worldclim1.4", 124)]
    [InlineData("temperature", "worldclim2.1", 12.4)]
    [InlineData("precipitation", "chelsa2.1", 7500)]
    [InlineData("clay", "soilgrids2", 232)]
    [InlineData("ph", "soilgrids2", 66)]
    [InlineData("soc", "hwsd", 1)]
    public void A_preset_sets_the_unit_and_scale(string key, string preset, double stored)
    {
        Layer(key, $"preset = '{preset}'", (_, _) => stored);
        Near(14.8612, Run().Total.Potential.TonnesPerHa.Value, 1e-4);
    }

    [Fact]
    public void Rain_that_may_be_in_either_of_two_scalings_is_refused()
    {
        Layer("precipitation", "preset = 'chelsa2.1'", (_, _) => 2000);
        Refused("scale = 0.1 or scale = 1");
    }

    [Theory]
    [InlineData("worldcover", 40, 1600)]
    [InlineData("modis-igbp", 12, 1600)]
    [InlineData("globeland30", 10, 1600)]
    [InlineData("corine", 211, 1600)]
    [InlineData("corine", 14, 0)]
    public void A_preset_finds_its_cropland(string preset, double code, double uplandHa)
    {
        Inputs.Remove("upland");
        Layer("land_cover", $"preset = '{preset}'", (_, _) => code);
        RunResult result = Run();
        Assert.Equal((uplandHa, 1600), (result.Rows[0].AreaHa, result.Total.AreaHa));
    }

    [Fact]
    public void A_preset_on_another_legend_is_refused()
    {
        Inputs.Remove("upland");
        Layer("land_cover", "preset = 'esa-cci'", (x, _) => new[] { 1, 5, 12, 17 }[x]);
        Refused("preset-legend-differs: esa-cci");
    }

    [Theory]
    [InlineData("cnlucc", 400, 800)]
    [InlineData("esa-cci", 1200, 1200)]
    public void A_preset_sets_the_classes(string preset, double uplandHa, double croplandHa)
    {
        Inputs.Remove("upland");
        Layer("land_cover", $"preset = '{preset}'", (x, _) => new[] { 11, 12, 20, 30 }[x]);
        RunResult result = Run();
        Assert.Equal((uplandHa, croplandHa), (result.Rows[0].AreaHa, result.Total.AreaHa));
    }
}
