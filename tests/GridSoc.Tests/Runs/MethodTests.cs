using GridSoc.Engine;
using GridSoc.Science;

namespace GridSoc.Tests.Runs;

/// <summary>Every way of giving the method its inputs.</summary>
public class MethodTests : TinyRun
{
    [Fact]
    public void The_check_cell_comes_out_in_maps_and_table()
    {
        Layer("upland", "unit = '%'", (_, _) => 60);
        Layer("paddy", "unit = 'ha'", (_, _) => 20);
        RegionRow total = Run().Total;
        Close(16 * 80, total.AreaHa);
        Near(13.8210, total.Potential.TonnesPerHa.Value, 1e-4);
        Close(1280 * 3.4632, total.Potential.Tonnes.Sd, 2e-5);
        Close(4 * 80 * 3.4632, total.Potential.TonnesSdIndependent, 2e-5);
        Assert.All(Map("saturation_paddy_sd"), sd => Near(3.9356, sd, 1e-4));
        Assert.All(Map("area_upland"), hectares => Close(60, hectares));
        Assert.Equal(["upland", "paddy", "cropland"], Table("out/regions.csv").Select(row => row["land"]));
    }

    [Theory]
    [InlineData("som", "value = 1.72413793, unit = '%'", "", 44.7825)]
    [InlineData("soc", "value = 100, unit = 'dg/kg'", "", 44.7825)]
    [InlineData("soc", "value = 10, unit = 'g kg-1', depth_cm = 20", "", 44.7825 * 2 / 3 * 54 / 41)]
    [InlineData("soc", "value = 10, unit = 'g/kg'", "[model]\ndepth_cm = 20", 44.7825 * 41 / 54)]
    [InlineData("soc_stock", "value = 4.2, unit = 'kg/m2'", "", 42)]
    public void Carbon_may_come_in_any_form(string key, string keys, string more, double expected)
    {
        Inputs.Remove("soc");
        (Inputs[key], More) = (keys, more);
        Layer("clay", "unit = 'fraction'", (_, _) => 0.232);
        RegionRow total = Run().Total;
        Near(expected, total.Existing.TonnesPerHa.Value, 1e-4);
        Near(Paper.Upland * (more == "" ? 1 : 41.0 / 54), total.Saturation.TonnesPerHa.Value, 1e-4);
    }

    [Fact]
    public void Gaps_in_bulk_density_are_estimated_and_in_stones_and_irrigation_are_0()
    {
        Layer("bulk_density", "unit = 'kg/m3'", (x, _) => x == 0 ? -9999 : 1300);
        Layer("coarse_fragments", "unit = '%'", (x, _) => x < 2 ? -9999 : 20);
        Layer("irrigation", "unit = 'mm'", (x, _) => x == 0 ? -9999 : 200);
        Assert.Equal(0, Run().Total.MissingAreaHa);
        Assert.Equal([44.7825, 39, 31.2], Map("existing_upland")[..3].Select(v => Math.Round(v, 4)));
        Near(Paper.Upland, Map("saturation_upland")[0], 1e-4);
        Close(Paper.Saturation(mm: 950), Map("saturation_upland")[1]);
        Close(31.2 * 0.05 * Math.Sqrt(2 + 0.25 * 0.25), Map("existing_upland_sd")[2]);
    }

    [Fact]
    public void Errors_may_be_relative_absolute_or_a_raster_in_the_layers_unit()
    {
        More = "[uncertainty]\ninput_error = '0%'";
        Inputs["temperature"] = "value = 285.55, unit = 'K', error = 0.5";
        Inputs["clay"] = "value = 232, unit = 'g/kg', error = '10%'";
        Raster("ph_sd.tif", (x, _) => x == 0 ? -9999 : 3);
        Inputs["ph"] += ", error = { path = 'ph_sd.tif', scale = 0.1 }";
        Run();
        double others = double.Hypot(
            0.5 * 0.026 * 167.6 * Math.Exp(-0.026 * 12.4),
            2.32 * 0.11 * 50.4 * Math.Exp(-0.11 * 23.2)
        );
        Close(others, Map("saturation_upland_sd")[0]);
        Close(double.Hypot(others, 0.3 * 3.9), Map("saturation_upland_sd")[1]);
    }

    [Theory]
    [InlineData("upland", 0.9, 0.3, "", 75, 25)]
    [InlineData("upland", 1.02, -0.08, "", 100, 0)]
    [InlineData("upland", -9999, 0.4, "", 0, 40)]
    [InlineData("cropland", 0.5, 0.2, "", 30, 20)]
    [InlineData("cropland", 0.5, 0.7, "", 0, 50)]
    [InlineData("upland", 0.3, 0.2, "[cropland]\nthreshold = 0.428", 60, 40)]
    public void Shares_are_settled_as_the_method_says(
        string key,
        double first,
        double paddy,
        string more,
        double uplandHa,
        double paddyHa
    )
    {
        Inputs.Remove("upland");
        Layer(key, "unit = 'fraction'", (_, _) => first);
        Layer("paddy", "unit = 'fraction'", (_, _) => paddy);
        More = more;
        IReadOnlyList<RegionRow> rows = Run().Rows;
        Near(16 * uplandHa, rows[0].AreaHa, 1e-3);
        Near(16 * paddyHa, rows[1].AreaHa, 1e-3);
    }

    [Fact]
    public void A_cell_at_the_threshold_does_not_count()
    {
        Layer("upland", "unit = 'fraction'", (x, _) => x == 0 ? 0.43 : 0.428);
        More = "[cropland]\nthreshold = 0.428";
        Close(400, Run().Total.AreaHa);
    }

    [Fact]
    public void A_cell_without_an_input_is_flagged_and_reported_as_missing()
    {
        Raster("soc.tif", (x, y) => x + y == 0 ? -9999
            : x == 3 ? 30
            : 10);
        RegionRow total = Run().Total;
        Assert.Equal((1500, 100), (total.AreaHa, total.MissingAreaHa));
        Assert.Equal([1, 0, 0, 8], Map("quality")[..4]);
        Assert.Equal((float.NaN, 100), (Map("saturation_upland")[0], Map("area_upland")[0]));
        Close(1100 * 14.8612, total.PositivePotentialT, 1e-5);
    }

    [Fact]
    public void A_land_type_without_input_gets_no_maps_or_rows()
    {
        Assert.Equal([LandType.Upland, LandType.Cropland], Run().Rows.Select(row => row.Land));
        Assert.Empty(Directory.GetFiles(At("out/maps"), "*paddy*"));
    }

    [Fact]
    public void Paddy_under_qin2010_is_refused()
    {
        (Inputs["paddy"], More) = ("value = 0.2, unit = 'fraction'", "[model]\nname = 'qin2010'");
        Refused("model-lacks-land: qin2010 | paddy");
    }

    [Fact]
    public void Dry_cropland_without_irrigation_gets_a_warning()
    {
        Inputs["precipitation"] = "value = 300, unit = 'mm'";
        Says(Run().Warnings, "dry-without-irrigation");
        Inputs["irrigation"] = "value = 200, unit = 'mm'";
        Assert.Empty(Run().Warnings);
    }

    [Fact]
    public void Every_problem_of_a_run_file_is_reported_at_once()
    {
        Inputs["temprature"] = Inputs["temperature"];
        Inputs.Remove("temperature");
        (Inputs["clay"], Inputs["ph"], Inputs["precipitation"]) = (
            "value = 20, unit = 'mg'",
            "path = 'nowhere.tif'",
            "value = 750"
        );
        (More, Output) = ("[model]\ndepth_cm = 60\n[uncertainty]\ninput_error = 5", "maps = ['potentail_upland']");
        Refused(
            "run.toml, line",
            "did-you-mean: temperature",
            "unit-unknown: mg",
            "dataset-missing: nowhere.tif",
            "unit-required: precipitation.unit",
            "1 to 40",
            "\"5%\"",
            "'potential_upland'"
        );
    }
}
