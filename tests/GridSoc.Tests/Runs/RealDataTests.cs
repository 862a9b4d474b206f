using System.Globalization;
using GridSoc.Engine;

namespace GridSoc.Tests.Runs;

/// <summary>
/// Public datasets as they are published. Expected values come from an independent implementation, or from GDAL's own
/// tools.
/// </summary>
public class RealDataTests : TinyRun
{
    [SharedTheory]
    [InlineData("china-10km/run", 1e-5)]
    [InlineData("china-10km/henan", 1e-5)]
    [InlineData("china/run", 0.01)]
    public void China_matches_the_independent_tables(string name, double tolerance)
    {
        Do($"gridsoc run '{Repo.Shared(name)}.toml' --out out");
        Dictionary<string, string>[] expected = Shell.Csv(File.ReadAllText(Repo.Shared(name + ".expected.csv"))),
            got = Table("out/regions.csv");
        Assert.Equal(expected.Length, got.Length);
        Assert.Equal([.. expected[0].Keys, "caution"], got[0].Keys);
        foreach (
            Dictionary<string, string> row in expected.Where(row =>
                tolerance < 0.01 || (row["level"] != "region" && row["land"] == "cropland")
            )
        )
        {
            Dictionary<string, string> own = got.Single(other => other.Take(3).SequenceEqual(row.Take(3)));
            foreach (string column in row.Keys.Skip(3))
            {
                string scale = column switch
                {
                    "potential_t_ha" => "saturation_t_ha",
                    "potential_t" or "positive_potential_t" => "saturation_t",
                    "missing_area_ha" or "extrapolated_area_ha" => "area_ha",
                    _ => column,
                };
                if (row[column] == "")
                    Assert.Equal("", own[column]);
                else
                    Near(row.Number(column), own.Number(column), tolerance * row.Number(scale));
            }
        }
    }

    [SharedFact]
    public void The_GBK_shapefile_gives_Hunans_area()
    {
        More =
            $"[grid]\ncrs = 'EPSG:4326'\nresolution = 0.1\n[regions]\npath = '{Awkward("省级行政区.shp")}'\n"
            + $"name = 'NAME'\nonly = ['湖南']";
        Inputs["soc"] = "value = 10, unit = 'g/kg'";
        // OGR's area of the polygons in an Albers projection on their own ellipsoid.
        Close(21_145_737, Run().Total.AreaHa, 2e-4);
    }

    [SharedFact]
    public void Bands_of_npp_give_the_climate()
    {
        Inputs["precipitation"] = $"path = '{Awkward("npp.tif")}', band = 2, scale = 0.1, unit = 'mm'";
        Inputs["temperature"] = $"path = '{Awkward("npp.tif")}', band = 3, scale = 0.1, unit = 'degC'";
        (Inputs["soc"], More) = ("value = 10, unit = 'g/kg'", "[grid]\nlike = 'temperature'");
        Run();
        double[] bands = InHenan(Awkward("npp.tif"));
        Close(Paper.Saturation(bands[2] / 10, bands[1] / 10), InHenan("out/maps/saturation_upland.tif")[0]);
    }

    [SharedFact]
    public void Bands_of_soil_give_the_soil_and_the_sea_is_missing()
    {
        foreach (
            (string key, string keys) in new[]
            {
                ("ph", "band = 1, scale = 0.1"),
                ("clay", "band = 2, unit = 'g/kg'"),
                ("soc", "band = 3, unit = 'dg/kg'"),
            }
        )
            Inputs[key] = $"path = '{Awkward("soil.tif")}', nodata = [0], {keys}";
        More = "[grid]\nbounds = [110, 30, 125, 40]";
        Assert.True(Run().Total.MissingAreaHa > 1e7);
        double[] bands = InHenan(Awkward("soil.tif"));
        Close(
            Paper.Saturation(clay: bands[1] / 10, ph: bands[0] / 10) - Paper.Stock(bands[2] / 10),
            InHenan("out/maps/potential_upland.tif")[0],
            1e-5
        );
    }

    [SharedFact]
    public void Float_classes_keep_their_area_on_a_coarser_grid()
    {
        Inputs.Remove("upland");
        (Inputs["soc"], Inputs["land_cover"]) = (
            "value = 10, unit = 'g/kg'",
            $"path = '{Awkward("cropland83km_v2.tif")}', upland = [10], paddy = [20]"
        );
        More = "[grid]\nresolution = 0.6\nbounds = [-180, -90, 180, 90]";
        IReadOnlyList<RegionRow> rows = Run().Rows;
        // NumPy's sums of each class's cells on WGS 84.
        Close(886_429_776, rows[0].AreaHa, 1e-4);
        Close(246_301_481, rows[1].AreaHa, 1e-4);
    }

    [SharedFact]
    public void The_sinusoidal_stock_map_lands_in_its_place()
    {
        More = "[grid]\ncrs = 'EPSG:4326'\nresolution = 0.02\nbounds = [114, 33.5, 114.5, 34]";
        AsStock($"path = '{Awkward("SOCS_0_30cm_year_2010AD_10km_sin.tif")}', resampling = 'nearest'");
        Assert.Equal(InHenan(Awkward("SOCS_0_30cm_year_2010AD_10km_sin.tif")), InHenan("out/maps/existing_upland.tif"));
    }

    [SharedFact]
    public void Bulk_density_with_a_bound_CRS_is_used()
    {
        (Inputs["soc"], Inputs["bulk_density"]) = (
            "value = 10, unit = 'g/kg'",
            $"path = '{Awkward("BulkDensity_5min.tif")}', unit = 'cg/cm3'"
        );
        More = "[grid]\nbounds = [110, 30, 125, 40]";
        Run();
        Close(
            Paper.Stock(10, InHenan(Awkward("BulkDensity_5min.tif"))[0] / 100),
            InHenan("out/maps/existing_upland.tif")[0]
        );
    }

    private static string Awkward(string name) => Repo.Shared("awkward/" + name);

    private double[] InHenan(string raster) =>
        [
            .. Do($"gdallocationinfo -valonly -wgs84 '{raster}' 114.21 33.79")
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(v => double.Parse(v, CultureInfo.InvariantCulture)),
        ];
}
