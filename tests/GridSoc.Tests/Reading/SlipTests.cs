namespace GridSoc.Tests.Reading;

/// <summary>Numbers that are possible, but that were more likely meant in another unit or form.</summary>
public class SlipTests : TinyRun
{
    [Theory]
    [InlineData("silt", "value = 0.4, unit = '%'", "clay-too-low")]
    [InlineData("silt", "value = 40, unit = 'g/kg'", "clay-too-low")]
    [InlineData("sand", "value = 0.3, unit = '%'", "clay-too-low")]
    [InlineData("sand", "value = 85, unit = '%'", "texture-over-whole: 100")]
    [InlineData("mineral_carbon", "value = 0.75, unit = 'g/kg'", "mineral-carbon-is-low: 7.5")]
    public void An_input_of_a_mineral_line_raises_an_alarm(string input, string keys, string alarm)
    {
        Model = "georgiou2022";
        if (input != "sand")
            Inputs["silt"] = "value = 40, unit = '%'";
        Inputs[input] = keys;
        Says(Run().Warnings, alarm);
    }

    // Of four columns, one has 108.2 %, and one only the 101.2 % of rounding.
    [Fact]
    public void The_land_whose_clay_and_silt_pass_the_whole_is_counted_in_any_shards()
    {
        Model = "georgiou2022";
        Layer("silt", "unit = '%'", (x, _) => new[] { 85, 78, 40, 40 }[x]);
        Says(Run().Warnings, "texture-over-whole: 25");
        Says(
            Sh("gridsoc run run.toml --out parts --shard 1/1 && gridsoc merge parts").Succeeded().Errors,
            "texture-over-whole: 25"
        );
    }

    [Theory]
    [InlineData("line = { size_um = 50, high = [0, 0.086] }", "line-is-low: 4.3")]
    [InlineData("name = 'attainable'\nstrata = { clay = [0.15, 0.25] }", "edges-cut-nothing: clay | 0.15, 0.25")]
    public void A_methods_numbers_in_another_unit_are_reported(string keys, string warning)
    {
        Inputs["silt"] = "value = 40, unit = '%'";
        More = $"[model]\n{keys}";
        Says(Run().Warnings, warning);
    }

    [Theory]
    [InlineData("clay", "value = 23.2, unit = '%', error = 0.1", true)]
    [InlineData("precipitation", "value = 750, unit = 'mm', error = 0.2", true)]
    [InlineData("soc", "path = 'soc.tif', unit = 'g/kg', error = 0.2", true)]
    [InlineData("soc", "path = 'soc.tif', scale = 0.1, unit = '%', error = 0.2", false)]
    [InlineData("clay", "value = 0.232, unit = 'fraction', error = 0.05", false)]
    [InlineData("precipitation", "value = 0.75, unit = 'm', error = 0.05", false)]
    [InlineData("temperature", "value = 12.4, unit = 'degC', error = 0.1", false)]
    [InlineData("ph", "value = 6.6, error = 0.1", false)]
    public void An_error_that_is_too_small_for_an_amount_raises_an_alarm(string input, string keys, bool isRaised)
    {
        Inputs[input] = keys;
        Assert.Equal(isRaised, Run().Notices.Any(notice => notice.Code == "error-looks-like-share"));
    }

    [Fact]
    public void Values_that_an_adjustment_spoilt_get_no_advice_on_the_unit_first()
    {
        Layer("precipitation", "unit = 'mm', add = -1000", (x, _) => 750 + x);
        CommandOutcome outcome = Sh("gridsoc run run.toml");
        outcome.Refused("after-adjustment");
        Assert.False(Catalogue.Shows(outcome.Errors, "would-fit-sign"));

        Layer("precipitation", "unit = 'mm', multiply = 0.1", (x, _) => 750 + x);
        Says(Run().Warnings, "after-adjustment", "rain-per-month");
    }

    [Theory]
    [InlineData(7, false)]
    [InlineData(14, true)]
    public void Bound_carbon_for_each_kg_of_the_fraction_raises_an_alarm(int boundGKg, bool isRaised)
    {
        string rows = string.Concat(Enumerable.Range(20, 5).Select(clay => $"{clay},30,10,{boundGKg}\n"));
        Write("fractions.csv", $"clay_pct,silt_pct,soc_g_kg,maoc_g_kg\n{rows}20,30,lost,7");
        string errors = Sh("gridsoc validate fractions.csv --model georgiou2022").Succeeded().Errors;
        Assert.Equal(isRaised, Catalogue.Shows(errors, "bound-carbon-passes-all: 5"));
    }

    [Fact]
    public void What_is_cut_at_a_site_is_said()
    {
        Write("sites.csv", "clay_pct,silt_pct,soc_g_kg,maoc_g_kg\n20,30,10,20\n60,70,10,7\n20,30,10,7");
        string errors = Sh("gridsoc sites sites.csv --model georgiou2022").Succeeded().Errors;
        Says(errors, "mineral-carbon-cut-in-rows: 2", "texture-over-whole-in-rows: silt_pct | 3");
    }

    [Fact]
    public void A_background_of_zero_in_a_raster_of_zones_is_reported()
    {
        Raster("zones.tif", (x, _) => x == 0 ? 7 : 0);
        More = "[regions]\npath = 'zones.tif'\n";
        Warns(Run(), "zone-zero-counts");
        More += "only = [7]";
        Close(400, Run().Total.AreaHa);
    }
}
