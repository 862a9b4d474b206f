using System.Text.RegularExpressions;
using GridSoc.Geo.Rasters;

namespace GridSoc.Tests.Commands;

/// <summary>The report as it is handed in: its blank cells, its search, and its print, in two browsers and both languages.</summary>
public class HandInTests : TinyRun
{
    private const int Side = 20;

    /// <summary>Ninety synthetic counties of 2 × 2 km, in three cities. The top two rows lie in none.</summary>
    public HandInTests()
    {
        Grid grid = Cells(Side, Side);
        Raster("soc.tif", (x, y) => (x, y) == (5, 9) ? -9999 : 6 + 0.3 * x, grid);
        Layer("upland", "unit = 'fraction'", (x, y) => (x, y) == (7, 9) ? 0 : 0.8, grid);
        Layer("temperature", "unit = 'degC'", (x, _) => x < 2 ? 35 : 12.4, grid);
        Raster("zones.tif", (x, y) => y < 2 ? -9999 : 100 + 10 * (y / 2) + x / 2, grid);
        Write(
            "zones.csv",
            "code,name,city\n"
                + string.Concat(
                    Enumerable.Range(110, 90).Select(code => $"{code},County{code},City{(code - 110) / 30}\n")
                )
        );
        More =
            "[regions]\npath = 'zones.tif'\nlegend = 'zones.csv'\nlevels = ['city']\nkeep = ['code']\n[grid]\nbounds = [0, 0, 20000, 20000]\n[checks]\nsecond_opinion = false";
        Output = "title = 'Plan <A> & B'";
    }

    [Theory]
    [InlineData(false, "en", "missing input", "no land", "outside", "extrapolated", "Area (ha)", "Find")]
    [InlineData(true, "en", "missing input", "no land", "outside", "extrapolated", "Area (ha)", "Find")]
    [InlineData(false, "zh", "缺少输入", "没有本次运行", "区域之外", "外推", "面积", "查找")]
    [InlineData(true, "zh", "缺少输入", "没有本次运行", "区域之外", "外推", "面积", "查找")]
    public async Task A_blank_cell_gives_its_reason_and_a_region_is_found_and_printed(
        bool inFirefox,
        string language,
        string missing,
        string noLand,
        string outside,
        string flag,
        string area,
        string find
    )
    {
        Do($"gridsoc run run.toml --out out --language {language}");
        await using IOpenPage browser = inFirefox
            ? await FirefoxPage.Open(At("out/report.html"))
            : await OfflinePage.Open(At("out/report.html"));
        Assert.Equal("Plan <A> & B", await browser.Text("h1"));
        Says(await NoteOn(browser, 5, 9), missing);
        Says(await browser.Text("#place-name"), "County142");
        Says(await NoteOn(browser, 7, 9), noLand);
        Says(await NoteOn(browser, 9, 0), outside);
        Says(await NoteOn(browser, 1, 9), flag);
        await Enter(browser, "layer", "quality");
        Says(await browser.Text("#legend-flags:not([hidden])"), missing, flag);
        await Enter(browser, "layer", "potential_cropland");

        await Enter(browser, "find", "140");

        Assert.Equal("County140 †", await browser.Text("#place-name"));
        Assert.True(await browser.Ask<double>("Number(map.dataset.zoom)") >= 4);
        Assert.True(await browser.Ask<int>("Number(map.dataset.names)") > 0);

        string total = await browser.Text("#place-values tr.total td:last-child");
        await browser.Print(At("page.pdf"));
        string[] sheets = Do("pdftotext -layout page.pdf - | tr -s ' '").Split('\f');
        Says(
            sheets.First(sheet =>
                sheet.Contains("County140 †", StringComparison.Ordinal)
                && sheet.Contains(total, StringComparison.Ordinal)
            ),
            area
        );
        Assert.DoesNotContain(find, string.Concat(sheets), StringComparison.Ordinal);
        string[] ofTable = [.. sheets.Where(sheet => Regex.IsMatch(sheet, @"County(\d+)( †)? \1 City"))];
        Assert.True(ofTable.Length > 1);
        Assert.All(ofTable, sheet => Says(sheet, "code city"));

        await Enter(browser, "filter", "city2");
        Assert.Equal(30, await browser.Ask<int>("document.querySelectorAll('#regions tbody tr:not([hidden])').length"));
        Assert.Equal(
            1,
            await browser.Ask<int>("document.querySelectorAll('#level-city tbody tr:not([hidden])').length")
        );
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_the_ranges_and_citations_are_used()
    {
        Output += "\nranges = { potential = [-10, 30] }";
        Inputs["clay"] += ", citation = 'Survey Office (2020). Soil map.'";
        Run();
        string page = File.ReadAllText(At("out/report.html"));
        string[] links = [.. Regex.Matches(page, "<a href=\"([^#\"]+)\"").Select(link => link.Groups[1].Value)];
        Assert.All(links, link => Assert.True(File.Exists(At($"out/{link}")), link));
        Assert.Superset(
            new HashSet<string>
            {
                "regions.xlsx",
                "figures/map-region-totals.svg",
                "figures/potential_cropland.svg",
                "maps/quality.tif",
            },
            links.ToHashSet()
        );
        Says(page, "clay from Survey Office (2020)", "<li>Survey Office (2020). Soil map.</li>");
        Assert.DoesNotContain(Folder, page, StringComparison.Ordinal);
        Says(
            File.ReadAllText(At("out/maps/potential_upland.qml")),
            "classificationMin=\"-10\" classificationMax=\"30\""
        );
        Says(File.ReadAllText(At("out/figures/map-region-totals.svg")), "County155");
        Assert.Equal(
            "mostly extrapolated",
            Table("out/regions.csv").First(row => row["name"] == "County140")["caution"]
        );

        using var book = new ClosedXML.Excel.XLWorkbook(At("out/regions.xlsx"));
        Assert.All(book.Worksheets, sheet =>
            Assert.Equal((1, 1), (sheet.PageSetup.PagesWide > 0 ? 1 : 0, sheet.PageSetup.LastRowToRepeatAtTop))
        );
        Assert.Equal("Area (ha)", book.Worksheet("All columns").Cell(1, 4).GetText());
        Output = "ranges = { potental = [0, 1] }";
        Refused("map-unknown: potental", "'potential'");
    }

    private static Task<bool> Enter(IOpenPage browser, string id, string value) =>
        browser.Ask<bool>(
            $"['input', 'change'].every(kind => Object.assign(document.getElementById('{id}'), {{ value: '{value}' }}).dispatchEvent(new Event(kind)))"
        );

    private static async Task<string> NoteOn(IOpenPage browser, int column, int row)
    {
        decimal[] box = await browser.Ask<decimal[]>(
            "map.scrollIntoView({ block: 'center' }), (box => [box.x, box.y, box.width, box.height])(map.getBoundingClientRect())"
        );
        await browser.Click(box[0] + box[2] * (column + 0.5m) / Side, box[1] + box[3] * (row + 0.5m) / Side);
        return await browser.Text("#place-note");
    }
}
