using System.Text.Json;
using GridSoc.Engine;
using GridSoc.Reporting;
using GridSoc.Science;

namespace GridSoc.Tests.Runs;

/// <summary>Regions from an office's own file: a choice of its features, its levels and codes, and tables on other boundaries.</summary>
public class LevelTests : TinyRun
{
    /// <summary>Four synthetic counties, each one column of 400 ha. Two are named alike.</summary>
    public LevelTests()
    {
        (string Name, string Code, string City, string Province)[] counties =
        [
            ("Suburb", "011", "Ay", "West"),
            ("Hill", "012", "Ay", "West"),
            ("Suburb", "021", "Bee", "West"),
            ("Lake", "031", "Sea", "East"),
        ];
        Write(
            "counties.geojson",
            JsonSerializer.Serialize(
                new
                {
                    type = "FeatureCollection",
                    crs = new { type = "name", properties = new { name = EqualArea } },
                    features = counties.Select(
                        (county, x) =>
                            new
                            {
                                type = "Feature",
                                properties = new
                                {
                                    name = county.Name,
                                    code = county.Code,
                                    city = county.City,
                                    city_code = county.Code[..2],
                                    province = county.Province,
                                },
                                geometry = Polygon(Box(1000 * x, 0, 1000 * x + 1000, 4000)),
                            }
                    ),
                }
            )
        );
        More =
            "[regions]\npath = 'counties.geojson'\nname = 'name'\nlevels = ['city', 'province']\nkeep = ['code', 'city_code']\n";
    }

    [Fact]
    public void One_province_comes_by_counties_and_cities_with_their_codes()
    {
        More += "where = { province = 'West' }";
        Do(
            "gridsoc run run.toml --out out && gridsoc run run.toml --out parts --shard 1/1 && gridsoc merge parts && cmp out/regions.csv parts/regions.csv"
        );
        Assert.Equal(
            [
                "region Ay / Suburb 400 011 01",
                "region Bee / Suburb 400 021 02",
                "region Hill 400 012 01",
                "city Ay 800  01",
                "city Bee 400  02",
                "province West 1200  ",
                "total Total 1200  ",
            ],
            Table("out/regions.csv")
                .Where(row => row["land"] == "cropland")
                .Select(row =>
                    $"{row["level"]} {row["name"]} {row.Number("area_ha"):F0} {row["code"]} {row["city_code"]}"
                )
        );
        Assert.Equal("011", Table("out/results.csv")[0]["code"]);
        Assert.Equal(["sd_independent"], GridSocRun.Open(At("out")).Table.Rows[0].OtherErrors.Keys);
        More = More.Replace("'West'", "'Wets'");
        Refused("no-feature-has-value: province | Wets", "'West'");
    }

    [Theory]
    [InlineData("West", 3)]
    [InlineData("Ay", 2)]
    [InlineData("city=Sea", 1)]
    public void A_name_of_any_level_selects_its_regions_and_crops_the_frame(string name, int columns)
    {
        More += "[grid]\nbounds = [-50000, -50000, 50000, 50000]";
        Close(400 * columns, Run(new() { Regions = [name] }).Total.AreaHa);
        Assert.Equal(4 * columns, Map("quality").Length);
    }

    [Fact]
    public void A_region_counts_in_each_of_its_groups_and_once_in_the_total()
    {
        WestAndEast();
        More = More.Replace("regions.geojson'", "regions.geojson'\ngroups = 'g.csv'") + "[grid]\nresolution = 800";
        Write("g.csv", "region,group\nWest,Plain\nEast,Plain\nEast,Coast");
        Dictionary<string, double> areas = Run()
            .Rows.Where(row => row.Land == LandType.Cropland)
            .ToDictionary(row => row.Name, row => Math.Round(row.AreaHa, 3));
        Assert.Equal([1600, 800, 1600], [areas["Plain"], areas["Coast"], areas["Total"]]);
    }

    [Theory]
    [InlineData("100", "mm")]
    [InlineData("0.0012", "km3")]
    public void A_provinces_table_serves_a_run_of_one_of_its_cities(string water, string unit)
    {
        // 0.0012 km³ on all of the province's 1,200 ha are 100 mm.
        Write("water.csv", $"province,water\nWest,{water}");
        Inputs["irrigation"] =
            $"table = 'water.csv', column = 'water', unit = '{unit}', regions = {{ path = 'counties.geojson', name = 'province' }}";
        Close(Paper.Saturation(mm: 850), Run(new() { Regions = ["Bee"] }).Total.Saturation.TonnesPerHa.Value, 1e-5);
        Refused("region-lacks-row: water.csv | East");
    }

    [Fact]
    public void Zones_come_from_a_raster_of_codes()
    {
        Raster("zones.tif", (x, y) => x == 3 ? -9999
            : y == 1 && x == 1 ? 7
            : 410_100);
        More = "[regions]\npath = 'zones.tif'";
        Assert.Equal(
            ["7 100", "410100 1100", "Total 1200"],
            Run().Rows.Where(row => row.Land == LandType.Cropland).Select(row => $"{row.Name} {row.AreaHa:F0}")
        );
        Write("zones.csv", "code,name\n7,Pond");
        More += "\nlegend = 'zones.csv'";
        RunResult named = Run();
        Warns(named, "zones-not-in-legend");
        Assert.Contains(named.Rows, row => row.Name == "Pond");
        Raster("zones.tif", (x, _) => x + 0.5);
        Refused("zones-are-no-codes");
    }
}
