namespace GridSoc.Tests.Runs;

/// <summary>
/// The synthetic files of ../shared/data/field, which imitate published products. The expected values are those of each
/// folder's right.txt. They are nominal: packing to integers moves a temperature by up to 0.01 K, or 0.04 t/ha.
/// </summary>
public class FieldCaseTests : TinyRun
{
    private const double AllHa = 2_025_409;

    [SharedTheory]
    [InlineData("era5-expver", AllHa, 0, 40, 46.08)]
    [InlineData("kml-folders", AllHa, 0, 40, 46.08)]
    [InlineData("netcdf-axes-refused", 1_620_327, 0, 40, 47.95)]
    [InlineData("netcdf-lon-lat-swapped", 2_218_256, 0, 40, 55.13)]
    [InlineData("netcdf-missing-value", 1_774_521, 250_888, 40, 46.08)]
    [InlineData("netcdf-uneven-or-plain-axes", AllHa, 0, 40, 46.08)]
    [InlineData("overlap-total-too-large", 1_640_588, 0, 40, 46.08)]
    [InlineData("rotated-pole", 1_627_398, 0, 40, 46.07)]
    [InlineData("tiles-of-one-layer", AllHa, 0, 40, 46.08)]
    [InlineData("tiny-negative-rain", AllHa, 0, 40, 46.08)]
    [InlineData("valid-range-unpacked", AllHa, 0, 40, 41.67)]
    public void Gives_the_right_total(string folder, double area, double missing, double existing, double saturation)
    {
        Copy(folder);
        Expect(Total("run"), area, missing, existing, saturation);
    }

    [SharedTheory]
    [InlineData("float-alpha-band", "run", "control")]
    [InlineData("float-alpha-band", "soc", "soc-control")]
    [InlineData("hectares-on-falling-longitudes", "run", "control")]
    [InlineData("netcdf-mercator-rows", "run", "control")]
    [InlineData("netcdf-nan-without-fill", "run", "control")]
    [InlineData("netcdf-nan-without-fill", "default", "control")]
    [InlineData("netcdf-stale-actual-range", "run", "control")]
    [InlineData("netcdf-stale-actual-range", "quiet", "control")]
    [InlineData("netcdf-stale-geotransform", "run", "control")]
    [InlineData("tiff-pages", "mean", "control")]
    public void Equals_its_plain_twin(string folder, string run, string control)
    {
        Copy(folder);
        Dictionary<string, string> expected = Total(control),
            got = Total(run);
        foreach (string column in (string[])["area_ha", "missing_area_ha", "existing_t", "saturation_t"])
            Close(expected.Number(column), got.Number(column), 1e-5);
    }

    [SharedTheory]
    [InlineData("dbf-shorter-than-shp", "shapefile-rows-differ: r.shp | 2")]
    [InlineData("netcdf-cut-short", "file-damaged: t.nc")]
    [InlineData("part-year-temperature", "not-whole-years")]
    [InlineData("preset-of-a-replaced-file", "scale = 0.1 or scale = 1")]
    [InlineData("preset-on-other-property", "preset-of-other-property: soc")]
    [InlineData("tiff-pages", "12 band")]
    [InlineData("tiff-tail-cut", "file-damaged: t.tif")]
    [InlineData("zip-named-nc", "raster-is-zip")]
    public void Is_refused_with_the_cause(string folder, string cause)
    {
        Copy(folder);
        Start("run").Refused(cause);
    }

    [SharedTheory]
    [InlineData("attribute-table-classes", "CODE_18", "s/upland = \\[/attribute = \"CODE_18\", &/", 2_025_331, 0, 40)]
    [InlineData("attribute-table-values", "SOC_T_HA", "s/\"stock.tif\"/&, attribute = \"SOC_T_HA\"/", AllHa, 0, 49.05)]
    [InlineData("zeros-for-no-data", "nodata = [0]", "s/\"stock.tif\"/&, nodata = [0]/", 1_519_057, 506_352, 40)]
    [InlineData("same-name-regions", "NAME_1", "s/= \"NAME_2\"/= [\"NAME_1\", \"NAME_2\"]/", AllHa, 0, 40)]
    [InlineData(
        "rain-as-daily-rate",
        "era5-is-a-rate",
        "/^precip/c precipitation = {path='tp.nc',unit='m/day',combine='annual'}",
        AllHa,
        0,
        40
    )]
    [InlineData(
        "depth-axis-averaged",
        "[0, 4.5, 9.1, 16.6, 28.9",
        "/^som/c som={path='SOM.nc',unit='%',depths_cm=[0,4.5,9.1,16.6,28.9,49.3,82.9,138.3,229.6]}",
        AllHa,
        0,
        40.25
    )]
    public void Following_the_advice_gives_the_right_total(
        string folder,
        string advice,
        string edit,
        double area,
        double missing,
        double existing
    )
    {
        Copy(folder);
        Says(Start("run").Errors, advice);
        Write("edit.sed", edit);
        Shell.Run(Folder, "sed -i -f edit.sed run.toml").Succeeded();
        Expect(Total("run"), area, missing, existing, 46.08);
    }

    [SharedTheory]
    [InlineData("init-stock-as-concentration", AllHa, 46.05, 46.08)] // 40, 44, 48 and 52 t/ha, on shares of 0.4925 to 0.5075.
    [InlineData("init-wrong-legend", 1_003_550, 40, 46.08)]
    [InlineData("init-wrong-quantity", AllHa, 40, 46.08)]
    [InlineData("rain-over-many-years", AllHa, 40, 55.39)]
    public void Init_drafts_it_rightly(string folder, double area, double existing, double saturation)
    {
        Copy(folder);
        Shell.Run(Folder, "rm run.toml && gridsoc init .").Succeeded();
        Expect(Total("run"), area, 0, existing, saturation);
    }

    [SharedFact]
    public void Init_asks_for_depths_that_the_file_leaves_open()
    {
        Copy("depth-axis-averaged");
        Shell.Run(Folder, "rm run.toml && gridsoc init .").Succeeded();
        Start("run").Refused("depths_cm", "CHOOSE");
    }

    [SharedFact]
    public void A_long_series_is_averaged()
    {
        Copy("long-time-series");
        Dictionary<string, string> total = Total("run");
        Near(AllHa, total.Number("area_ha"), 1);
        // The tenths of a degree that the file stores have a mean of 13.97 °C, for a nominal 14.
        Near(46.08, total.Number("saturation_t_ha"), 0.15);
    }

    [SharedFact]
    public void Half_of_the_Earth_has_one_area_in_every_projection()
    {
        Copy("cells-off-the-map");
        foreach (string run in (string[])["run", "ease", "igh", "moll", "robin", "sinu"])
            Close(25.503e9, Total(run).Number("area_ha"), 3e-4);
    }

    [SharedFact]
    public void A_region_across_the_maps_cut_keeps_its_area()
    {
        Copy("region-across-the-cut");
        double expected = Total("geographic").Number("area_ha");
        foreach (
            Dictionary<string, string> total in (Dictionary<string, string>[])
                [Total("run"), Total("jump"), Total("control")]
        )
            Close(expected, total.Number("area_ha") + total.Number("missing_area_ha"), 1e-3);
    }

    [SharedFact]
    public void MODIS_is_placed_on_its_sphere()
    {
        Copy("modis-sinusoidal-on-wgs84");
        Close(2_013_255, Total("run").Number("area_ha"), 0.01);
    }

    [SharedFact]
    public void An_error_layer_may_be_a_percentage_of_the_value()
    {
        Copy("percent-error-layer");
        Near(8, Total("run").Number("existing_t_ha_sd"), 0.005);
    }

    [SharedFact]
    public void A_percent_sign_that_is_only_shown_does_not_scale()
    {
        Copy("xlsx-literal-percent");
        // 0.55 % is 5.5 g/kg.
        Close(Paper.Stock(5.5), Total("run").Number("existing_t_ha"), 1e-5);
    }

    [SharedFact]
    public void The_sources_of_a_VRT_are_recorded()
    {
        Copy("vrt-hidden-source");
        Total("run");
        Says(File.ReadAllText(At("run/run.json")), "t.nc", "clay.tif");
    }

    private static void Expect(
        Dictionary<string, string> total,
        double area,
        double missing,
        double existing,
        double saturation
    )
    {
        Near(area, total.Number("area_ha"), 1);
        Near(missing, total.Number("missing_area_ha"), 1);
        Near(existing, total.Number("existing_t_ha"), 0.01);
        Near(saturation, total.Number("saturation_t_ha"), 0.04);
    }

    private void Copy(string folder) =>
        Shell.Run(Folder, $"rm soc.tif && cp -r '{Repo.Shared("field/" + folder)}'/. . && chmod -R u+w .").Succeeded();

    private CommandOutcome Start(string run) => Shell.Run(Folder, $"gridsoc run {run}.toml --out {run} --overwrite");

    private Dictionary<string, string> Total(string run)
    {
        Assert.DoesNotContain("HDF5-DIAG", Start(run).Succeeded().Errors);
        return Table($"{run}/regions.csv").Single(row => row["level"] == "total" && row["land"] == "cropland");
    }
}
