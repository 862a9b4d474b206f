using GridSoc.Engine;
using GridSoc.Science;

namespace GridSoc.Tests.Runs;

public class RegionTests : TinyRun
{
    [Fact]
    public void Edges_in_another_CRS_are_densified()
    {
        Raster("soc.tif", (_, _) => 10, Cells(200, 200, 1000, 300_000, 6_800_000, "EPSG:32631"));
        Regions("OGC:CRS84", ("Cell", Polygon(Box(1, 60, 2, 61))));
        Close(612_314.1, Run().Total.AreaHa, 1e-5);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0x57)]
    [InlineData(0x4D)]
    public void GBK_names_are_read_whatever_the_language_byte(byte language)
    {
        WestAndEast("湖南", "河南");
        Do("ogr2ogr -lco ENCODING=GBK r.shp regions.geojson && rm r.cpg");
        byte[] dbf = File.ReadAllBytes(At("r.dbf"));
        dbf[29] = language;
        File.WriteAllBytes(At("r.dbf"), dbf);
        More = "[regions]\npath = 'r.shp'\nname = 'NAME'\n";
        Assert.Equal(["Total", "河南", "湖南"], Areas().Keys.Order(StringComparer.Ordinal));
        File.Delete(At("r.prj"));
        Refused("regions-lack-crs: r.shp", "regions-lack-crs");
    }

    [Fact]
    public void Parts_heights_holes_and_numeric_names_make_one_region_a_name()
    {
        double[][] WithHeights(double[][] ring) => [.. ring.Select(p => new[] { p[0], p[1], 55 })];
        Regions(
            EqualArea,
            [
                .. Enumerable
                    .Range(0, 200)
                    .Select(i => ((object)410000, Polygon(WithHeights(Box(i * 10, 0, i * 10 + 10, 4000))))),
                (7, Polygon(Box(2000, 0, 4000, 4000), Box(2500, 500, 3500, 1500))),
                (7, Polygon(Box(3000, 3000, 4000, 4000))),
            ]
        );
        Assert.Equal(
            new()
            {
                ["7"] = 700,
                ["410000"] = 800,
                ["Total"] = 1500,
            },
            Areas()
        );
    }

    [Fact]
    public void Nothing_is_dropped_silently()
    {
        Regions(
            EqualArea,
            ("", Polygon(Box(0, 0, 1000, 1000))),
            ("Ghost", null),
            ("Town", new { type = "Point", coordinates = new[] { 5, 5 } })
        );
        Assert.Equal(100, Areas()["(unnamed)"]);
        Says(Run().Warnings, "features-unnamed: name", "Ghost, Town");
        Regions(EqualArea, ("Road", new { type = "LineString", coordinates = Box(0, 0, 9, 9) }));
        Refused("no-polygons");
    }

    [Fact]
    public void A_bow_tie_is_repaired_with_a_warning()
    {
        Regions(
            EqualArea,
            (
                "Tie",
                Polygon([
                    [0, 0],
                    [1000, 1000],
                    [1000, 0],
                    [0, 1000],
                    [0, 0],
                ])
            )
        );
        Assert.Equal(50, Areas()["Tie"]);
        Says(Run().Warnings, "regions-repaired: Tie");
    }

    [Fact]
    public void A_tenth_of_a_cell_has_its_density_and_a_tenth_of_its_stock()
    {
        Regions(EqualArea, ("Plot", Polygon(Box(1200, 1200, 1700, 1400))));
        RegionRow plot = Run().Rows[0];
        Near(Paper.Existing, plot.Existing.TonnesPerHa.Value, 1e-4);
        Near(10 * Paper.Existing, plot.Existing.Tonnes.Value, 1e-3);
    }

    [Fact]
    public void Overlaps_warn_and_count_once_in_a_group_and_the_total()
    {
        Regions(EqualArea, ("A", Polygon(Box(0, 0, 3000, 4000))), ("B", Polygon(Box(1500, 0, 4000, 4000))));
        More += $"groups = '{Write("g.csv", "region,group\nA,Both\nB,Both")}'";
        Assert.Equal(
            new()
            {
                ["A"] = 1200,
                ["B"] = 1000,
                ["Both"] = 1600,
                ["Total"] = 1600,
            },
            Areas()
        );
        Says(Run().Warnings, "regions-overlap: 600");
    }

    [Fact]
    public void A_split_cell_is_one_error_in_the_independent_bound_of_the_total()
    {
        Regions(EqualArea, ("A", Polygon(Box(0, 0, 500, 1000))), ("B", Polygon(Box(500, 0, 1000, 1000))));
        RunResult result = Run();
        Near(50 * 2.0381, result.Rows[0].Existing.TonnesSdIndependent, 0.01);
        Near(100 * 2.0381, result.Total.Existing.TonnesSdIndependent, 0.01);
    }

    [Fact]
    public void A_selected_region_has_the_figures_that_it_has_in_the_whole_run()
    {
        Regions(EqualArea, ("West", Polygon(Box(0, 0, 1500, 4000))), ("East", Polygon(Box(1500, 0, 4000, 4000))));
        Inputs["irrigation"] =
            $"table = '{Write("i.csv", "region,mm\nWest,100\nEast,300")}', column = 'mm', unit = 'mm'";
        double expected = 400 * Paper.Saturation(mm: 850) + 200 * Paper.Saturation(mm: 950);
        Close(expected, Run().Rows.First(row => row.Name == "West").Saturation.Tonnes.Value);
        More += "only = ['East']";
        Close(expected, Run(new() { Regions = ["West"], Overwrite = true }).Total.Saturation.Tonnes.Value);
        Refuses(() => Run(new() { Regions = ["Wets"] }), "region-unknown: Wets", "did-you-mean: West");
    }

    [Fact]
    public void Names_that_do_not_match_a_table_are_reported_with_the_nearest()
    {
        WestAndEast("Henan", "Hebei");
        More += "groups = 'g.csv'";
        Write("g.csv", "region,group\nHenan Province,N\nHebei,N");
        Refused("region-lacks-row: g.csv | Henan", "'Henan Province'");
        Write("g.csv", "region,group\nHenan,N\nHebei,N\nHubei,S");
        Says(Run().Warnings, "row-matches-no-region: row 4 | Hubei", "'Hebei'");
        Write("g.csv", "region,group\nHenan,N\nHebei,N\nHenan,S");
        Warns(Run(), "regions-in-several-groups");
    }

    [Fact]
    public void A_region_without_cropland_has_empty_densities()
    {
        WestAndEast();
        Layer("upland", "unit = 'fraction'", (x, _) => x < 2 ? 1 : 0);
        Run();
        Dictionary<string, string> east = Table("out/regions.csv").First(row => row["name"] == "East");
        Assert.Equal(("0", "", "0"), (east["area_ha"], east["potential_t_ha"], east["potential_t"]));
    }

    private Dictionary<string, double> Areas() =>
        Run()
            .Rows.Where(row => row.Land == LandType.Cropland)
            .ToDictionary(row => row.Name, row => Math.Round(row.AreaHa, 6));
}
