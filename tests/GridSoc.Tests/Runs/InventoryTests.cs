using GridSoc.Engine;
using GridSoc.Science.Ipcc;

namespace GridSoc.Tests.Runs;

/// <summary>The IPCC's Tier 1, on synthetic cells of 100 ha in a row.</summary>
public class InventoryTests : TinyRun
{
    private const string Legend = """
        code,name,category,land_use,management,input
        1,grass,grassland,,,
        2,tilled,cropland,,,
        3,no-till,Cropland,cultivated,no till,high
        4,forest,forest,,,
        5,rice,cropland,paddy,,
        6,lake,,,,
        7,tilled too,cropland,cultivated,full_till,medium
        """;

    /// <summary>The first case of the method's specification: 1,000, 500 and 200 ha, with three maps.</summary>
    public InventoryTests()
    {
        Inputs.Clear();
        Model = "ipcc2019";
        Write("legend.csv", Legend);
        Write("soils.csv", "code,wrb,soil\n1,Luvisols,\n2,AC,\n3,histosol,\n4,,spodic");
        int[][] histories =
        [
            [1, 2, 2],
            [2, 7, 3],
            [4, 2, 5],
        ];
        Maps([2000, 2010, 2020], (map, x) => histories[UnitOf(x)][map], 17);
        Layer("soil_group", "legend = 'soils.csv'", (x, _) => UnitOf(x) == 2 ? 2 : 1, Cells(17, 1));
        Layer("climate_zone", "numbering = 'hill'", (x, _) => UnitOf(x) == 1 ? 6 : 5, Cells(17, 1));
    }

    [Fact]
    public void The_first_case_matches_in_its_totals_errors_rows_and_maps()
    {
        More = "[ipcc]\nyears = [2020, 2021]";
        Run();
        Dictionary<string, string> total = Row("2020", "all", "all");
        foreach (
            (string column, double expected) in new[]
            {
                ("stock_t", 65724.596),
                ("stock_u95", 7883.973),
                ("change_t_yr", -677.040),
                ("change_u95", 335.360),
                ("potential_t", 12908.956),
                ("potential_u95", 6009.824),
                ("co2_kt_yr", 0.67704 * 44 / 12),
            }
        )
            Near(expected, total.Number(column), 0.001);
        Assert.Equal(
            [1000, 200, 500, 1700],
            new[]
            {
                Row("2020", "cropland", "grassland"),
                Row("2020", "cropland", "forest"),
                Row("2020", "cropland", "remaining"),
                Row("2021", "cropland", "remaining"),
            }.Select(row => Math.Round(row.Number("area_ha"), 4))
        );

        More = "";
        ResultRow change = Run().Table.Rows.Single(row => row is { Land: "cropland", Quantity: "change" });
        Near(335.360 / 1.96, change.Sd, 0.001);
        Assert.Equal([44.16f, 18.984192f, 60.3625f], [Map("stock")[0], Map("stock")[10], Map("stock")[15]]);
        Assert.Equal(
            [5, 6, 1, 2],
            [Map("climate_zone")[0], Map("climate_zone")[10], Map("soil_class")[0], Map("soil_class")[15]]
        );
        Close(
            1000,
            Table("out/land_use_changes.csv")
                .Single(row => row["from_year"] == "2000" && row["from"] == "grassland")
                .Number("to_cropland_ha")
        );
        Says(
            Do("gridsoc explain run.toml --at 0.165,0.004"),
            "warm temperate moist",
            "55 × 1.35 = 74.25",
            "60.36",
            "converted from forest"
        );
    }

    [Fact]
    public void Maps_that_are_finer_than_the_grid_keep_their_areas()
    {
        var random = new Random(3);
        int[] codes = [.. Enumerable.Range(0, 3 * 900).Select(_ => random.Next(1, 7))];
        foreach (int map in Enumerable.Range(0, 3))
            Raster($"land_{2000 + 10 * map}.tif", (x, y) => codes[900 * map + 30 * y + x], Cells(30, 30, 100));
        Inputs["soil_group"] = "value = 1, legend = 'soils.csv'";
        Inputs["climate_zone"] = "value = 5, numbering = 'hill'";
        Run();
        Dictionary<string, string>[] fine = Table("out/inventory.csv");
        More = "[grid]\nresolution = 1000";
        Run();
        Assert.Equal(9, Map("stock").Length);
        Assert.Equal(fine.Length, Table("out/inventory.csv").Length);
        foreach (
            (Dictionary<string, string> expected, Dictionary<string, string> coarse) in fine.Zip(
                Table("out/inventory.csv")
            )
        )
        foreach (string column in expected.Keys.Skip(5).Where(column => expected[column] != ""))
            Near(expected.Number(column), coarse.Number(column), 1e-4);
        Close(Row("2020", "all", "all").Number("change_t_yr"), Map("change_t_per_cell").Sum(), 1e-4);
    }

    [Fact]
    public void Areas_add_up_to_each_region_with_what_was_left_out_in_any_shards()
    {
        Maps([2000, 2020], (map, x) => x == 0 && map == 1 ? 6 : 2, 17);
        Layer(
            "soil_group",
            "legend = 'soils.csv'",
            (x, _) =>
                x switch
                {
                    1 => 3,
                    2 => -9999,
                    10 => 4,
                    _ => 1,
                },
            Cells(17, 1)
        );
        Regions(EqualArea, ("West", Polygon(Box(0, 0, 5500, 1000))), ("East", Polygon(Box(5500, 0, 17_000, 1000))));
        Output = "";
        Do(
            "gridsoc run run.toml --out out && gridsoc run run.toml --out parts --shard 1/1 && gridsoc merge parts && cmp out/inventory.csv parts/inventory.csv"
        );
        Assert.Equal(
            [200, 100, 100, 1300],
            new[]
            {
                Row("2020", "left_out", "missing_input"),
                Row("2020", "left_out", "organic_soil"),
                Row("2020", "left_out", "no_factor"),
                Row("2020", "all", "all"),
            }.Select(row => Math.Round(row.Number("area_ha"), 4))
        );
        Close(
            550,
            Table("out/inventory.csv")
                .Where(row => row["name"] == "West" && row["year"] == "2005" && row["category"] is "all" or "left_out")
                .Sum(row => row.Number("area_ha"))
        );
        Assert.Equal([1, 2, 1, 0], Map("quality")[..4]);

        using var book = new ClosedXML.Excel.XLWorkbook(At("out/inventory.xlsx"));
        ClosedXML.Excel.IXLWorksheet sheet = book.Worksheet(1);
        Assert.Equal(
            ["4.B", "4.B.1", "4.B.2", "4.B.2.1", "4.B.2.5"],
            ((int[])[2, 3, 4, 5, 9]).Select(row => sheet.Cell(row, 4).GetText())
        );
        Near(0.1, sheet.Cell(3, 7).GetDouble(), 1e-9);
        Assert.Equal("NO", sheet.Cell(4, 6).GetText());
        Says(File.ReadAllText(At("out/report.html")), "claims no conformity", "default, from two programs");
    }

    /// <summary>With so many maps, a kind of land no longer fits one number.</summary>
    [Fact]
    public void A_map_for_every_year_gives_the_first_case_too()
    {
        int[][] histories =
        [
            [1, 2, 2],
            [2, 7, 3],
            [4, 2, 5],
        ];
        Maps([.. Enumerable.Range(2000, 21)], (map, x) => histories[UnitOf(x)][(map + 9) / 10], 17);
        Run();
        Near(65724.596, Row("2020", "all", "all").Number("stock_t"), 1e-3);
        Near(-677.040, Row("2020", "all", "all").Number("change_t_yr"), 1e-3);
    }

    [Fact]
    public void A_legends_factor_without_an_error_is_reported()
    {
        Write(
            "legend.csv",
            "code,category,factor\n1,grassland,\n2,cropland,\n3,cropland,\n4,forest,\n5,settlements,0.8\n7,cropland,"
        );
        Warns(Run(), "factor-has-no-error");
    }

    [Theory]
    [InlineData("region\nland_use,paddy,all,1.2,10,North", "places-unused: region")]
    [InlineData("\nsoc_ref,hac,5,6.4,10", "factor-far-from-default: 6.4 | 64")]
    [InlineData("\ninput,high,all,0.11,10", "factor-far-from-default: 0.11")]
    [InlineData("\nland_use,paddy,all,1.2,0.1", "percent-looks-like-fraction: 0.1")]
    [InlineData("\nland_use,paddy,1,1.2,10", "own-factors-unused: land_use paddy (1)")]
    public void A_national_factor_that_may_not_be_meant_so_is_reported(string rest, string warning)
    {
        Write("national.csv", $"factor,level,zones,value,u95_pct,{rest}");
        More = "[ipcc]\nfactors = 'national.csv'";
        Says(Run().Warnings, warning);
    }

    [Fact]
    public void What_is_assumed_or_overruled_is_said()
    {
        Inputs["land_cover"] += ", dates = [2000, 2005, 2020]";
        More = "[cropland]\nthreshold = 0.5";
        Says(
            Run().Warnings,
            "practice-assumed: 2",
            "map-has-other-year: 2010 | 2005",
            "not-used-by-method: cropland.threshold"
        );
    }

    [Fact]
    public void A_legend_may_head_its_management_as_tillage()
    {
        Write("legend.csv", Legend.Replace("management", "tillage"));
        Run();
        Near(-677.040, Row("2020", "all", "all").Number("change_t_yr"), 0.001);
    }

    [Fact]
    public void National_factors_and_a_measured_stock_replace_the_defaults()
    {
        Write(
            "national.csv",
            "factor,level,zones,value,u95_pct\nsoc_ref,hac,5,50,0\nland_use,cultivated,warm_temperate_moist,0.8,10"
        );
        More = "[ipcc]\nfactors = 'national.csv'";
        Run();
        Close(50 * 0.8, Map("stock")[0]);
        Close(18.984192, Map("stock")[10]);

        // Half-way from grass to tilled land the stock is 0.9 of the reference, and at the end 0.8.
        Maps([2000, 2010, 2020], (map, _) => map == 0 ? 1 : 2, 1);
        Inputs["soc_stock"] = "value = 45, unit = 't/ha', year = 2010";
        Run();
        Close(4000, Row("2020", "all", "all").Number("stock_t"));
        Near(0, Row("2010", "all", "all").Number("stock_u95"), 1e-9);
        static double Final(double factor) => 4500 * factor / ((1 + factor) / 2);
        Close(100 * (Final(0.8004) - Final(0.7996)), Row("2020", "all", "all").Number("stock_u95"), 1e-4);
    }

    [Fact]
    public void One_map_gives_stocks_and_potential_and_zones_come_from_the_climate()
    {
        Raster("cover.tif", (_, _) => 40, Cells(3, 1));
        Inputs.Clear();
        Inputs["land_cover"] = "path = 'cover.tif', preset = 'worldcover'";
        Inputs["precipitation"] = "value = 900, unit = 'mm'";
        Layer("temperature", "unit = 'degC'", (x, _) => new[] { 22, 12, -2 }[x], Cells(3, 1));
        Layer("elevation", "unit = 'm'", (_, _) => 1500, Cells(3, 1));
        More = "[ipcc]\nsoil = 'hac'\n[checks]\nsecond_opinion = false";
        Says(
            Run().Warnings,
            "legend-is-ours",
            "land-lacks-zone: 200",
            "montane-factors-are-ours: 100",
            "no-frost-assumed"
        );
        Assert.Equal("", Row("", "all", "all")["change_t_yr"]);
        Close(51 * 0.8 * (1.07 * 1.08 - 1), Map("potential")[0]);
        Inputs["pet"] = "value = 800, unit = 'mm'";
        Inputs["temperature"] = "value = [-20, -18, -10, 0, 6, 11, 12, 10, 5, -2, -10, -18], unit = 'degC'";
        Run();
        Assert.Equal([9, 9, 9], Map("climate_zone"));
    }

    [Theory]
    [InlineData(
        "5,rice,cropland,paddy,,",
        "5,rice,cropland,paddy,no_till,",
        "practice-not-on-this-land: row 6 | no_till"
    )]
    [InlineData(
        "1,grass,grassland,,,",
        "1,grass,grassland,,nominal,grass_high",
        "practice-not-on-this-land: grass_high"
    )]
    [InlineData("4,forest,forest,,,", "4,forest,forest,cultivated,,", "practice-not-on-this-land: cultivated")]
    [InlineData("4,forest,forest,,,", "4,forest,forrest,,,", "choice-unknown: forrest")]
    [InlineData("4,forest,forest,,,", "", "code-not-in-legend: land_ | 4")]
    [InlineData("4,forest,forest,,,", "2,forest,forest,,,", "code-in-two-rows: 2")]
    public void A_wrong_legend_is_refused(string row, string wrong, string code)
    {
        Write("legend.csv", Legend.Replace(row, wrong));
        Refused(code);
    }

    [Theory]
    [InlineData("path = ['land_2010.tif', 'land_2000.tif'], dates = [2000, 2010]", "maps-out-of-order")]
    [InlineData("path = 'land_*.tif', dates = [2020, 2010, 2000]", "dates-form")]
    [InlineData("path = 'land_*.tif', dates = [2000, 2010]", "dates-do-not-count: 2 | 3")]
    [InlineData("path = ['soil_group.tif', 'climate_zone.tif']", "maps-need-dates")]
    public void Maps_out_of_order_or_without_years_are_refused(string keys, string code)
    {
        Inputs["land_cover"] = keys + ", legend = 'legend.csv'";
        Refused(code);
    }

    [Fact]
    public void It_is_drafted_checked_compared_and_studied_like_any_job()
    {
        Says(
            Do("rm soc.tif && gridsoc init . --print"),
            "name = \"ipcc2019\"",
            "land_cover = { path = \"land_*.tif\", legend = \"CHOOSE\" }"
        );
        Says(Do("gridsoc check run.toml"), "2000, 2010, 2020");
        Write("other.csv", Legend.Replace("no till,high", "no till,low"));
        Write("other.toml", "extends = 'run.toml'\n[inputs]\nland_cover = { legend = 'other.csv' }");
        Write(
            "study.toml",
            "extends = 'run.toml'\n[vary.input]\nhigh = {}\nlow = { inputs = { land_cover = { legend = 'other.csv' } } }"
        );
        Do("gridsoc compare run.toml other.toml --out compared && gridsoc study study.toml --out studied");

        // Only the 500 ha differ: half-way to 24 × 0.76 × 1.04 × (0.95 − 1.04), with the errors of five rows.
        const double Common = 500 * 0.5 * 24 * 0.76 * 1.04,
            Change = Common * (0.95 - 1.04);
        Close(
            Change,
            Table("compared/attribution.csv")
                .First(row => row["land"] == "all" && row["change"].Contains("land_cover", StringComparison.Ordinal))
                .Number("stock_t"),
            1e-6
        );
        Dictionary<string, string> difference = Table("studied/differences.csv")
            .Single(row => row["land"] == "all" && row["quantity"] == "stock");
        double[] parts = [0.05 * Change, 0.12 * Change, 0.03 * Change, 0.13 * Common * 0.95, 0.13 * Common * 1.04];
        Close(Math.Sqrt(parts.Sum(part => part * part)) / 1.96, difference.Number("sd"), 1e-6);
    }

    [SharedFact]
    public void The_six_land_units_follow_their_transitions()
    {
        Dictionary<string, string>[] expected = Shell.Csv(
            File.ReadAllText(Repo.Shared("inventory/examples/tier1_six_units.csv"))
        );
        Maps(
            [1990, 1995, 2000, 2005, 2010, 2015, 2020],
            (map, x) =>
                expected[7 * x + map]["use"] switch
                {
                    "forest" => 4,
                    "cropland" => 2,
                    _ => 1,
                },
            6
        );
        Write(
            "national.csv",
            "factor,level,zones,value,u95_pct\nsoc_ref,hac,all,77,0\nland_use,cultivated,all,0.92,0\nland_use,grassland,all,1.05,0"
        );
        Regions(
            EqualArea,
            [.. Enumerable.Range(0, 6).Select(x => ((object)(x + 1), Polygon(Box(1000 * x, 0, 1000 * x + 1000, 1000))))]
        );
        More += "[ipcc]\nfactors = 'national.csv'";
        Run();
        Dictionary<string, string>[] rows = Table("out/inventory.csv");
        foreach (Dictionary<string, string> unit in expected)
            Near(
                unit.Number("stock_t_ha"),
                rows.Single(row => (row["name"], row["year"], row["category"]) == (unit["unit"], unit["year"], "all"))
                    .Number("stock_t") / 100,
                0.00051
            );
    }

    [SharedFact]
    public void The_560_climates_have_their_zones()
    {
        Dictionary<string, string>[] cases = Shell.Csv(
            File.ReadAllText(Repo.Shared("inventory/examples/climate_zone_cases.csv"))
        );
        Assert.Equal(560, cases.Length);
        Assert.All(cases, one =>
            Assert.Equal(
                one.Number("zone"),
                (int)
                    ClimateZones.Of(
                        one.Number("mat_c"),
                        one.Number("warmest_month_c"),
                        one.Number("rain_mm"),
                        one.Number("pet_mm"),
                        one.Number("elevation_m"),
                        one.Number("frost_days")
                    )
            )
        );
    }

    [Theory]
    [InlineData(18.1, 25, 2000, double.NaN, 1000, 7, ClimateZone.TropicalMoist)]
    [InlineData(18.1, 25, 2001, double.NaN, 1001, 0, ClimateZone.TropicalMontane)]
    [InlineData(18.1, 25, 900, 900, 0, 8, ClimateZone.WarmTemperateDry)]
    [InlineData(10, double.NaN, 901, 900, 0, 100, ClimateZone.CoolTemperateMoist)]
    [InlineData(0, 10, 300, 400, 0, 200, ClimateZone.BorealDry)]
    [InlineData(0, 9.9, 500, 400, 0, 200, ClimateZone.PolarMoist)]
    [InlineData(0, double.NaN, 500, 400, 0, 200, ClimateZone.Unknown)]
    [InlineData(18, 25, 900, double.NaN, 0, 0, ClimateZone.Unknown)]
    internal void A_climate_needs_only_what_its_branch_reads(
        double mean,
        double warmest,
        double rain,
        double pet,
        double height,
        double frost,
        ClimateZone zone
    ) => Assert.Equal(zone, ClimateZones.Of(mean, warmest, rain, pet, height, frost));

    [SharedFact]
    public void Sumba_matches_the_independent_table_but_for_true_cell_areas()
    {
        static string Data(string name) => Repo.Shared($"inventory/{name}");
        Inputs.Clear();
        Inputs["land_cover"] = $"path = '{Data("sumba/aligned/land_*.tif")}', legend = '{Data("sumba/legend.csv")}'";
        Inputs["soil_group"] = $"path = '{Data("sumba/aligned/soil_group.tif")}', legend = '{Data("soil_groups.csv")}'";
        foreach (
            (string key, string file, string unit) in new[]
            {
                ("sand", "sand", "%"),
                ("clay", "clay", "%"),
                ("temperature", "temperature", "degC"),
                ("precipitation", "rain", "mm"),
            }
        )
            Inputs[key] = $"path = '{Data($"sumba/aligned/{file}.tif")}', unit = '{unit}'";
        More = $"[regions]\npath = '{Data("sumba/aligned/regency.tif")}'\n[ipcc]\nyears = [1990, 2005, 2020]";
        Run();
        Dictionary<string, string>[] expected = Shell.Csv(File.ReadAllText(Data("sumba/expected.csv")));
        Dictionary<string, string>[] got = Table("out/inventory.csv");
        Assert.Equal(expected.Length, got.Length);
        foreach (Dictionary<string, string> row in expected)
        {
            Dictionary<string, string> ours = got.Single(own =>
                (own["name"].ToUpperInvariant(), own["year"], own["category"], own["from"])
                == (row["region"].ToUpperInvariant(), row["year"], row["category"], row["from"])
            );
            // A change is a difference of gains and losses, so its own error says how large those are.
            double changes = row["change_u95"] == "" ? 0 : row.Number("change_u95");
            foreach (string column in row.Keys.Skip(4).Where(column => row[column] != ""))
                Near(
                    row.Number(column),
                    ours.Number(column),
                    1e-6
                        + 0.005
                            * Math.Max(
                                Math.Abs(row.Number(column)),
                                column switch
                                {
                                    "change_t_yr" => changes,
                                    "co2_kt_yr" => changes * 44 / 12_000,
                                    _ => 0,
                                }
                            )
                );
        }
    }

    private static int UnitOf(int x) =>
        x < 10 ? 0
        : x < 15 ? 1
        : 2;

    private void Maps(int[] years, Func<int, int, double> code, int width)
    {
        Array.ForEach(Directory.GetFiles(Folder, "land_*.tif"), File.Delete);
        foreach ((int map, int year) in years.Index())
            Raster($"land_{year}.tif", (x, _) => code(map, x), Cells(width, 1));
        Inputs["land_cover"] = "path = 'land_*.tif', legend = 'legend.csv'";
    }

    private Dictionary<string, string> Row(string year, string category, string from) =>
        Table("out/inventory.csv")
            .Single(row =>
                (row["level"], row["year"], row["category"], row["from"]) == ("total", year, category, from)
            );
}
