using GridSoc.Diagnostics;

namespace GridSoc.Tests.Reading;

/// <summary>Depths, logarithms and lookups of soil layers.</summary>
public class SoilDepthTests : HenanRun
{
    [Fact]
    public void Values_at_single_depths_follow_the_trapezoid_rule()
    {
        foreach ((int level, double value) in new[] { (1, 22.0), (2, 16), (3, 11), (4, 8), (5, 3) })
            Band($"ORCDRC_M_sl{level}_250m.vrt", value);
        Read("soc", "path = 'ORCDRC*.vrt', unit = 'g/kg', combine = 'mean'").Is((19 * 5 + 13.5 * 10 + 9.5 * 15) / 30);

        Bands("olm.vrt", [(20, Named("b0")), (15, Named("b10")), (10, Named("b30")), (5, Named("b60"))]);
        Read("soc", "path = 'olm.vrt', unit = 'g/kg'").Is((17.5 * 10 + 12.5 * 20) / 30);
        // The line passes 12.5 at 20 cm.
        Read("soc", "path = 'olm.vrt', unit = 'g/kg', depth_cm = 20").Is((17.5 * 10 + 13.75 * 10) / 20);
        Read("soc", "path = 'olm.vrt', unit = 'g/kg', band = 1").Has("value-at-one-depth", Severity.Alarm);
    }

    [Fact]
    public void Bands_that_are_only_numbered_are_no_depths_and_their_mean_is_in_doubt()
    {
        Bands("c.vrt", [(20, Named("b5")), (10, Named("b10"))]);
        Read("soc", "path = 'c.vrt', unit = 'g/kg'").Has("join-soil-bands");
        Read("soc", "path = 'c.vrt', unit = 'g/kg', combine = 'mean'").Has("plain-mean-of-soil", Severity.Alarm);
        Read("soc", "path = 'c.vrt', unit = 'g/kg', depths_cm = [0, 10, 30]").Is(40.0 / 3);
    }

    [Theory]
    [InlineData("clay", "%", "clay_30-60cm_mean.vrt", "layer-lies-below")]
    [InlineData("clay", "%", "S_CLAY.vrt", "layer-lies-below")]
    [InlineData("clay", "%", "clay_0-5cm.vrt", "layer-stands-for-all")]
    [InlineData("clay", "%", "sand.vrt", "name-of-other-quantity")]
    [InlineData("soc", "g/kg", "soc_mean_0_5.vrt", "depth-in-name-differs")]
    [InlineData("soc", "g/kg", "soc_0-5cm_of_0-30cm.vrt", "depth-in-name-unclear")]
    [InlineData("soc", "g/kg", "organic_matter.vrt", "name-of-other-quantity")]
    [InlineData("soc", "g/kg", "soc_uncertainty.vrt", "name-of-other-quantity")]
    [InlineData("soc", "g/kg", "log_soc.vrt", "may-be-logarithm")]
    public void What_a_name_says_against_a_layer_is_reported(string key, string unit, string name, string code)
    {
        Band(name, 20);
        Read(key, $"path = '{name}', unit = '{unit}'").Has(code);
    }

    [Fact]
    public void Layers_that_end_early_or_contradict_the_key_are_reported()
    {
        Band("clay_0-5cm.vrt", 20);
        Band("clay_5-15cm.vrt", 26);
        Read("clay", "path = 'clay_*.vrt', unit = '%'").Is(24).Has("layers-end-above");
        Read("clay", "path = 'clay_*.vrt', unit = '%', depths_cm = [0, 10, 30]").Has("depths-contradict-names");
    }

    [Fact]
    public void A_logarithm_is_undone_and_init_knows_iSDAs()
    {
        Bands(
            "d/isda_carbon_organic.vrt",
            [(24, Named("mean_0_20")), (18, Named("mean_20_50")), (2, Named("stdev_0_20"))],
            type: "Byte"
        );
        Says(Draft(), "band = 1, depth_cm = 20, preset = \"isda\" }");
        const string Keys = "path = 'd/isda_carbon_organic.vrt', band = 1, depth_cm = 20";
        Read("soc", Keys + ", preset = 'isda'").Is(Math.Exp(2.4) - 1);
        Read("soc", Keys + ", unit = 'g/kg'").Has("may-be-logarithm", Severity.Alarm);
        Band("ten.vrt", 0.1);
        Read("soc", "path = 'ten.vrt', unit = '%', logarithm = 'log10'").Is(10 * Math.Pow(10, 0.1));
    }

    [Fact]
    public void Init_asks_about_a_copy_of_SoilGrids_that_may_be_rescaled()
    {
        Band("d/soc_0-30cm_mean.vrt", 52);
        Says(Draft(), "preset = \"soilgrids2\"");
        Band("d/soc_0-30cm_mean.vrt", 52.3);
        Says(Draft(), "unit = \"CHOOSE\"");
    }

    [Fact]
    public void Init_takes_a_bands_depth_and_drafts_no_density_beside_a_stock()
    {
        Bands(
            "d/soil.vrt",
            [(230, Named("isric_clay_mean_0_5")), (42, Named("soc_stock_0_20")), (1.3, Named("bulk_density"))]
        );
        Says(Draft(), "\nsoc_stock = { path = \"soil.vrt\", band = 2, depth_cm = 20", "\n# bulk_density = ");
    }

    [Theory]
    [InlineData("id,TOPDEP,BOTDEP,c,share\n1,0,20,12,1\n", "lookup-leaves-depth-open")]
    [InlineData("id,c,share\n1,8,50\n,12,50\n", "rows-lack-key")]
    [InlineData("id,upper_depth,c,share\n1,0,12,1\n1,60,3,1\n", "lookup-columns-unused")]
    [InlineData("id,c,share\n,%,\n1,1,1\n2,1,1\n", "table-unit-differs")]
    public void What_a_lookup_cannot_use_is_reported(string table, string code)
    {
        Write("t.csv", table);
        Read(
                "soc",
                "path = 'one.tif', unit = 'g/kg', lookup = { table = 't.csv', key = 'id', column = 'c', weight = 'share' }"
            )
            .Has(code);
    }

    [Fact]
    public void A_code_in_merged_cells_holds_for_all_their_rows()
    {
        using (var book = new ClosedXML.Excel.XLWorkbook())
        {
            ClosedXML.Excel.IXLWorksheet sheet = book.AddWorksheet();
            sheet.Cell(1, 1).InsertData(new object[][] { ["id", "c", "share"], [1, 8, 50], [null, 12, 50] });
            sheet.Range("A2:A3").Merge();
            book.SaveAs(At("t.xlsx"));
        }
        Read(
                "soc",
                "path = 'one.tif', unit = 'g/kg', lookup = { table = 't.xlsx', key = 'id', column = 'c', weight = 'share' }"
            )
            .Is(10);
    }
}
