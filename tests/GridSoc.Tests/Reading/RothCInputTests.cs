using GridSoc.Diagnostics;
using GridSoc.Reporting;

namespace GridSoc.Tests.Reading;

/// <summary>What the RothC job and its draft make of monthly files.</summary>
public class RothCInputTests : HenanRun
{
    private static readonly double[] Cover = [0, 0, 0.2, 0.6, 1, 1, 1, 1, 0.8, 0.2, 0, 0];
    private static readonly string[] MonthNames = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".Split(' ');

    public RothCInputTests()
    {
        Model = "gsocseq";
        More = "[rothc]\ncountry = 'X'\nspin_up = [2001, 2001]\nwarm_up = [2002, 2003]\n";
        Inputs.Clear();
        Band("d/soc_stock.vrt", 40);
        Band("d/clay.vrt", 23);
        Band("d/land_cover_12clases.vrt", 2);
        Series("temperature", month => 14.5 - 13 * Math.Cos(month * Math.PI / 6), "degC");
        Series("precipitation", month => 55 - 45 * Math.Cos(month * Math.PI / 6), "mm");
        Series("pet", month => 85 - 60 * Math.Cos(month * Math.PI / 6), "mm");
        Bands("cover.vrt", Cover.Select(share => (share, "")));
        Inputs["soc_stock"] = "path = 'd/soc_stock.vrt', unit = 't/ha'";
        Inputs["clay"] = "path = 'd/clay.vrt', unit = '%'";
        Inputs["land_cover"] = "path = 'd/land_cover_12clases.vrt', preset = 'gsocseq'";
        Inputs["cover"] = "path = 'cover.vrt', unit = 'fraction'";
    }

    [Fact]
    public void Cover_is_put_in_order_by_its_dates_its_names_or_start()
    {
        double expected = Gain();
        int[] fromJuly = [.. Enumerable.Range(6, 12)];
        Bands("undated.vrt", fromJuly.Select(month => (Cover[month % 12], "")));
        Bands(
            "dated.vrt",
            fromJuly.Select(month => (Cover[month % 12], Named($"{2015 + month / 12}-{month % 12 + 1:00}")))
        );
        foreach ((int month, string name) in MonthNames.Index())
            Band($"cover_{name}.vrt", Cover[month]);
        foreach (
            string keys in (string[])
                ["path = 'undated.vrt', start = '2015-07'", "path = 'dated.vrt'", "path = 'cover_*.vrt'"]
        )
        {
            Inputs["cover"] = keys + ", unit = 'fraction'";
            Assert.Equal(expected, Gain());
        }
        Inputs["cover"] = "path = 'undated.vrt', unit = 'fraction'";
        Assert.NotEqual(expected, Gain(), 0.01 * expected);
    }

    [Fact]
    public void Negative_evaporation_is_refused_with_the_unit_that_reads_it()
    {
        double expected = Gain();
        Series("pet", month => -(85 - 60 * Math.Cos(month * Math.PI / 6)), "mm");
        string unit = Read("pet", Inputs["pet"]).Has("would-fit-sign")["unit"];
        Inputs["pet"] = $"path = 'd/pet.nc', unit = '{unit}'";
        Close(expected, Gain());
    }

    [Fact]
    public void ERA5s_monthly_metres_are_a_days()
    {
        NetCdf(
            "d/precipitation.nc",
            "tp",
            [.. Enumerable.Repeat(0.0018, 36)],
            MonthStarts(36),
            "tp:units = \"m\"; tp:GRIB_stepType = \"avgad\";"
        );
        Read("precipitation", "path = 'd/precipitation.nc', unit = 'm'")
            .Has("monthly-metres-are-a-rate", Severity.Alarm);
        Says(Draft(), "precipitation = { path = \"precipitation.nc\", unit = \"m/day\" }");
    }

    [Fact]
    public void The_cap_says_where_it_is_extrapolated_or_has_no_pH()
    {
        Read("ph", "value = 7").Lacks("cap-extrapolated");
        Read("ph", "value = 10").Has("cap-extrapolated");
        Raster("ph.tif", (x, _) => x < 2 ? 7 : -9999, Henan);
        Outcome outcome = Read("ph", "path = 'ph.tif'");
        outcome.Has("gaps-are-not-capped");
        outcome.Lacks("gaps-are-estimated");
    }

    [Theory]
    [InlineData("spin_up = [2003, 2003]\nwarm_up = [2001, 2002]", "spin-up-after-warm-up")]
    [InlineData("spin_up = [2001, 2002]\nwarm_up = [2001, 2002]", "periods-do-not-meet")]
    public void The_spin_up_comes_first(string periods, string code)
    {
        More = $"[rothc]\ncountry = 'X'\n{periods}";
        Read("clay", Inputs["clay"]).Has(code);
    }

    [Fact]
    public void Only_FAOs_own_grid_gets_no_note()
    {
        Read("clay", Inputs["clay"]).Has("grid-is-not-faos");
        More += "[grid]\ncrs = 'EPSG:4326'\nresolution = 0.00833333333";
        Read("clay", Inputs["clay"]).Lacks("grid-is-not-faos");
    }

    [Fact]
    public void A_stock_whose_layers_end_above_30_cm_is_refused()
    {
        Band("ocs_0-5cm.vrt", 10);
        Band("ocs_5-15cm.vrt", 15);
        Read("soc_stock", "path = 'ocs_*.vrt', unit = 't/ha'").Has("protocol-depth", Severity.Error);
    }

    [Fact]
    public void Peat_keeps_its_T0_where_FAO_blanks_only_the_final_stocks()
    {
        Raster("peat.tif", (x, _) => x < 2 ? 40 : 420, Henan);
        Inputs["soc_stock"] = "path = 'peat.tif', unit = 't/ha'";
        Gain();
        Close(420, Map("X_GSOCseq_T0_Map030")[3], 0.05);
        Assert.Equal(float.NaN, Map("X_GSOCseq_finalSOC_BAU_Map030")[3]);
        Assert.Equal(4, Map("quality")[3]);
    }

    [Fact]
    public void Another_products_grassland_is_modelled_too()
    {
        Raster("classes.tif", (x, _) => x < 1 ? 40 : 30, Henan);
        Assert.Equal(
            "[20, 30]",
            Read("land_cover", "path = 'classes.tif', preset = 'worldcover'").Has("classes-are-not-faos")["grassland"]
        );
        Gain();
        Close(3 * Total("upland").Number("area_ha"), Total("grassland").Number("area_ha"));
    }

    [Fact]
    public void The_draft_joins_twelve_files_and_leaves_a_stack_of_means_out_of_the_series()
    {
        double expected = Gain();
        foreach (int month in Enumerable.Range(0, 12))
            Band($"d/cover_{month + 1}.vrt", Cover[month]);
        File.Delete(At("d/pet.nc"));
        (double, string) Pet(int month) =>
            (85 - 60 * Math.Cos(month * Math.PI / 6), Named($"{2001 + month / 12}-{month % 12 + 1:00}"));
        Bands("d/PET_2001-2001.vrt", Enumerable.Range(0, 12).Select(Pet));
        Bands("d/PET_2002-2003.vrt", Enumerable.Range(12, 24).Select(Pet));
        Bands("d/PET_Stack.vrt", Enumerable.Repeat((85.0, ""), 12));
        string draft = Draft()
            .Replace("\"CHOOSE\"", "'X'")
            .Replace("[1981, 2000]", "[2001, 2001]")
            .Replace("[2001, 2003]", "[2002, 2003]");
        Write("d/run.toml", draft);
        Do("gridsoc run d/run.toml --out out --overwrite");
        Close(expected, Total("all").Number("gain_over_bau_t"));
    }

    private void Series(string key, Func<int, double> value, string unit)
    {
        NetCdf($"d/{key}.nc", key, [.. Enumerable.Range(0, 36).Select(value)], MonthStarts(36));
        Inputs[key] = $"path = 'd/{key}.nc', unit = '{unit}'";
    }

    private Dictionary<string, string> Total(string land) =>
        Table("out/sequestration.csv")
            .Single(row => (row["level"], row["land"], row["scenario"]) == ("total", land, "SSM3"));

    private double Gain()
    {
        GridSocRun.Run(Write("run.toml", RunText), new() { OutputFolder = At("out"), Overwrite = true });
        return Total("all").Number("gain_over_bau_t");
    }
}
