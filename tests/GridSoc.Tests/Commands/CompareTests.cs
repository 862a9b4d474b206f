namespace GridSoc.Tests.Commands;

public class CompareTests : TinyRun
{
    [Fact]
    public void Each_change_is_made_alone_and_the_rest_is_together()
    {
        WestAndEast("<West>");
        Write("a.toml", RunText);
        // The same relative path, in another folder, is another file.
        Raster("b/soc.tif", (x, _) => x < 2 ? 14 : 10);
        Inputs["precipitation"] = "value = 900, unit = 'mm'";
        Inputs["upland"] = "value = 0.5, unit = 'fraction'";
        Inputs["clay"] += ", error = '30%'";
        More = More.Replace("'regions.geojson'", "'../regions.geojson'") + "[grid]\nresolution = 500";
        Write("b/b.toml", RunText);
        Do("gridsoc compare a.toml b/b.toml --out why && gridsoc compare a.toml b/b.toml --out why --overwrite");

        Dictionary<string, Dictionary<string, string>> west = Table("why/attribution.csv")
            .Where(row => row["name"] == "<West>" && row["land"] == "cropland")
            .ToDictionary(row => row["change"]);
        Assert.Equal(["from", "precipitation", "soc", "upland", "grid", "together", "to"], west.Keys);
        double wetter = Paper.Saturation(mm: 900) - Paper.Saturation();
        Close(800 * wetter, west["precipitation"].Number("potential_t"));
        Close(800 * (Paper.Stock(14) - Paper.Stock(10)), west["soc"].Number("existing_t"));
        Close(-400, west["upland"].Number("area_ha"));
        Close(-400 * wetter, west["together"].Number("saturation_t"));
        Close(400 * Paper.Saturation(mm: 900), west["to"].Number("saturation_t"));
        Says(File.ReadAllText(At("why/compare.html")), "&lt;West&gt;", "figure-waterfall", "figure-difference");
    }

    [Fact]
    public void A_model_of_another_depth_raises_an_alarm()
    {
        Write("a.toml", RunText);
        Model = "qin2010";
        Says(Sh("gridsoc compare a.toml run.toml --out why").Succeeded().Errors, "depths-differ: 20 | 30");
    }

    [Fact]
    public void A_change_that_needs_another_is_counted_as_together()
    {
        Write("a.toml", RunText);
        WestAndEast();
        Write("water.csv", "region,mm\nWest,100\nEast,100");
        Inputs["irrigation"] = "table = 'water.csv', column = 'mm', unit = 'mm'";
        Says(
            Sh("gridsoc compare a.toml run.toml --out why").Succeeded().Errors,
            "change-cannot-stand-alone: irrigation"
        );
        Dictionary<string, string> together = Table("why/attribution.csv")[^2];
        Close(1600 * (Paper.Saturation(mm: 850) - Paper.Saturation()), together.Number("potential_t"));
    }

    [Fact]
    public async Task The_page_says_what_changed_and_its_regions_sort()
    {
        WestAndEast();
        Raster("other/soc.tif", (x, _) => x < 2 ? 14 : 10);
        Write("b.toml", "extends = 'run.toml'\ninputs.soc = { path = 'other/soc.tif', unit = 'g/kg' }");
        Do("gridsoc compare run.toml b.toml --out why");
        Near(Paper.Stock(10) - Paper.Stock(14), Map("potential_change", "why")[0], 1e-4);
        Assert.Equal(0, Map("potential_change", "why")[3]);

        await using OfflinePage browser = await OfflinePage.Open(At("why/compare.html"));
        Says(await browser.Text("#keys tbody"), "path = \"soc.tif\"", "path = \"other/soc.tif\"");
        Assert.Equal("West", await browser.Text("#regions tbody th"));
        await browser.Page.ClickAsync("#regions thead th:last-child");
        Assert.Equal("East", await browser.Text("#regions tbody th"));
    }
}
