namespace GridSoc.Tests.Commands;

public sealed class GisTests : TinyRun
{
    [Theory]
    [InlineData("gdal_translate -q -of netCDF soc.tif soc.nc", "NETCDF:\"soc.nc\":Band1")]
    [InlineData("gdal_translate -q -of GPKG -co RASTER_TABLE=carbon soc.tif soc.gpkg", "GPKG:soc.gpkg:carbon")]
    [InlineData("zip -q soc.zip soc.tif", "/vsizip/soc.zip/soc.tif")]
    public void A_layer_named_as_GDAL_names_it_gives_the_same_map(string convert, string source)
    {
        Raster("soc.tif", (x, y) => 8 + x + 4 * y);
        Do($"gridsoc run run.toml --out plain && {convert} && rm soc.tif");
        Write("other.toml", RunText.Replace("\"soc.tif\"", $"'{source}'").Replace("'soc.tif'", $"'{source}'"));

        Do("gridsoc run other.toml --out out");

        Assert.Equal(Map("existing_upland", "plain"), Map("existing_upland"));
    }

    [Fact]
    public void The_maps_of_area_and_of_tonnes_add_up_to_the_totals_where_a_border_crosses_cells()
    {
        Raster("soc.tif", (x, y) => 8 + x + 4 * y);
        Regions(EqualArea, ("Part", Polygon(Box(0, 0, 2500, 3250))));

        Do("gridsoc run run.toml --out out");

        var total = Shell
            .Csv(File.ReadAllText(At("out/results.csv")))
            .Single(row => row["level"] == "total" && row["land"] == "cropland" && row["quantity"] == "potential");
        double Sum(string name) =>
            Map(name).Where(value => float.IsFinite(value) && value != -9999).Sum(value => (double)value);
        Assert.Equal(2500 * 3250 / 1e4, Sum("area_cropland"), 1e-2);
        Assert.Equal(1, Sum("potential_t_per_cell") / total.Number("value"), 1e-5);
    }
}
