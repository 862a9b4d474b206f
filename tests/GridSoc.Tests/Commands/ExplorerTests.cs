using System.Globalization;
using System.Text.RegularExpressions;
using GridSoc.Geo.Rasters;

namespace GridSoc.Tests.Commands;

/// <summary>The report's map, driven as a reader drives it, and held to the GeoTIFFs and the table.</summary>
public class ExplorerTests : TinyRun
{
    private const string Hostile = "</script><img src=x onerror=alert(1)>\"'&amp;<!--";
    private const int Columns = 40,
        Rows = 30;

    public ExplorerTests()
    {
        Output = "";
        Grid grid = Cells(Columns, Rows);
        Raster("soc.tif", (x, y) => 4 + x * 0.4 + y * 0.013, grid);
        Layer(
            "upland",
            "unit = 'fraction'",
            (x, y) =>
                y < 2 ? 0
                : x < 3 ? 0.005
                : 0.6,
            grid
        );
        Layer("paddy", "unit = 'fraction'", (x, y) => y < 2 || x < 3 ? 0 : 0.25, grid);
        Regions(
            EqualArea,
            ("West", Polygon(Box(0, 0, 20_000, 30_000))),
            (Hostile, Polygon(Box(20_000, 0, 40_000, 30_000)))
        );
    }

    [Fact]
    public async Task A_cell_reads_as_in_the_GeoTIFF_in_every_layer_and_scenario()
    {
        More += "[[scenario]]\nname = 'more'\nmodel = 'first-order'\nyears = 20\ninput = 4\nk1 = 0.2\nk2 = 0.01";
        await using OfflinePage browser = await Open();
        foreach ((int column, int row) in ((int, int)[])[(3, 29), (17, 8), (39, 2)])
        {
            await Click(browser, column, row);
            Says(await browser.Text("#place-name"), $"column {column}, row {row}");
            Dictionary<string, string[]> shown = (await Values(browser)).ToDictionary(
                layer => layer.Key == "uncertainty-map" ? "potential_cropland_sd" : layer.Key,
                layer => layer.Value
            );
            Assert.Superset(
                new HashSet<string>
                {
                    "existing_upland",
                    "saturation_paddy",
                    "potential_cropland_sd",
                    "more_gain_cropland",
                },
                shown.Keys.ToHashSet()
            );
            Assert.All(shown, layer => Near(Map(layer.Key)[row * Columns + column], Number(layer.Value[0]), 0.0051));
            Assert.Equal(["60.00", "25.00"], [shown["potential_upland"][1], shown["potential_paddy"][1]]);
        }
        await Click(browser, 10, 0);
        Assert.Empty(await Values(browser));
        Assert.Null(await browser.Ask<string>("document.querySelector('.map-note')?.textContent"));
    }

    [Fact]
    public async Task A_layer_has_its_own_colours_and_legend_and_a_trace_of_land_is_faint()
    {
        await using OfflinePage browser = await Open();
        int[] potential = await Colour(browser, 36, 15);
        string legend = await browser.Text(".legend");
        await browser.Page.SelectAsync("#layer", "existing_upland");
        Assert.NotEqual(potential, await Colour(browser, 36, 15));
        Assert.NotEqual(legend, await browser.Text(".legend"));

        async Task<int> FromGrey(int column) =>
            (await Colour(browser, column, 15)).Sum(channel => Math.Abs(channel - 0xe6));
        Assert.True(5 * await FromGrey(2) < await FromGrey(3));
        await browser.Page.ClickAsync("#fade");
        Near(await FromGrey(3), await FromGrey(2), 10);
    }

    [Fact]
    public async Task Zooming_and_dragging_move_the_cells_under_the_pointer()
    {
        await using OfflinePage browser = await Open();
        await browser.Page.ClickAsync("#zoom-in");
        Assert.Equal("2", await browser.Ask<string>("map.dataset.zoom"));
        // Twice as large about the centre: where 30.5, 21.5 was, there is now 25.25, 18.25.
        await Click(browser, 30, 21);
        Says(await browser.Text("#place-name"), "column 25, row 18");

        ((decimal x, decimal y), (decimal toX, _)) = (await Spot(browser, 30, 21), await Spot(browser, 20, 21));
        await browser.Page.Mouse.MoveAsync(x, y);
        await browser.Page.Mouse.DownAsync();
        await browser.Page.Mouse.MoveAsync(toX, y, new() { Steps = 4 });
        await browser.Page.Mouse.UpAsync();
        await Click(browser, 30, 21);
        Says(await browser.Text("#place-name"), "column 30, row 18");
        Near(Map("existing_upland")[18 * Columns + 30], Number((await Values(browser))["existing_upland"][0]), 0.0051);

        await browser.Page.ClickAsync("#zoom-all");
        await Click(browser, 30, 21);
        Says(await browser.Text("#place-name"), "column 30, row 21");
    }

    [Fact]
    public async Task The_keyboard_zooms_moves_and_reads_on_a_phones_width()
    {
        await using OfflinePage browser = await Open(width: 360);
        await browser.Page.FocusAsync("#map");
        foreach (string key in (string[])["+", "ArrowRight", "ArrowRight", "ArrowUp"])
            await browser.Page.Keyboard.PressAsync(key);
        Says(await browser.Text("#place-name"), "column 22, row 14");
        Assert.Equal("2", await browser.Ask<string>("map.dataset.zoom"));
        await browser.Page.Keyboard.PressAsync("Home");
        Assert.Equal("1", await browser.Ask<string>("map.dataset.zoom"));
        Assert.True(
            await browser.Ask<bool>("document.documentElement.scrollWidth <= innerWidth && map.clientWidth > 300")
        );
    }

    [Fact]
    public async Task A_region_shows_its_totals_and_its_hostile_name_as_text()
    {
        await using OfflinePage browser = await Open();
        await browser.Page.SelectAsync("#mode", "totals");
        Assert.NotEqual(await Colour(browser, 10, 15), await Colour(browser, 30, 15));
        Assert.Equal(await Colour(browser, 25, 5), await Colour(browser, 35, 25));
        foreach ((string name, int column) in ((string, int)[])[("West", 10), (Hostile, 30)])
        {
            await Click(browser, column, 15);
            Assert.Equal(name, await browser.Text("#place-name"));
            Dictionary<string, string> row = Table("out/regions.csv")
                .Single(r => r["name"] == name && r["land"] == "paddy");
            string[] shown = (await Values(browser))["existing_paddy"];
            Close(row.Number("area_ha"), Number(shown[0]), 5e-4);
            Near(row.Number("existing_t_ha"), Number(shown[1]), 0.0051);
            Assert.Equal("Gg C", await browser.Text("#place-values thead th:last-child"));
            Close(row.Number("existing_t") / 1e3, Number(shown[2].Split(' ')[0]), 5e-4);
        }
        Assert.True(await browser.Ask<bool>("!document.querySelector('img[src=x]')"));
    }

    [Fact]
    public async Task A_large_grid_with_3000_regions_stays_under_15_MB_and_says_that_it_is_coarser()
    {
        const int Side = 1200;
        Raster("soc.tif", (x, y) => 5 + (x * 7 + y * 13) % 101 / 10.0, Cells(Side, Side));
        (Inputs["upland"], Inputs["paddy"]) = ("value = 0.5, unit = 'fraction'", "value = 0.25, unit = 'fraction'");
        static (object, object) Star(int i)
        {
            double[] Corner(int k) =>
                [
                    10_000 + i % 60 * 20_000 + (7_000 + k % 2 * 2_900) * Math.Cos(k % 120 * Math.Tau / 120),
                    12_000 + i / 60 * 24_000 + (7_000 + k % 2 * 2_900) * Math.Sin(k % 120 * Math.Tau / 120),
                ];
            return ($"{i}{new string('县', 100)}", Polygon([.. Enumerable.Range(0, 121).Select(Corner)]));
        }
        Output = "maps = ['existing_cropland']";
        Regions(EqualArea, [.. Enumerable.Range(0, 3000).Select(Star)]);
        await using OfflinePage browser = await Open();
        Assert.InRange(new FileInfo(At("out/report.html")).Length, 0, 15_000_000);
        Says(await browser.Text(".map-note"), "coarser");

        // The middle of a region, where its cells count in full.
        (decimal x, decimal y) = await Spot(browser, 610m / Side, 588m / Side);
        await browser.Page.Mouse.ClickAsync(x, y);
        int[] span =
        [
            .. Regex
                .Match(await browser.Text("#place-name"), @"column (\d+)–(\d+), row (\d+)–(\d+)")
                .Groups.Values.Skip(1)
                .Select(g => (int)Number(g.Value)),
        ];
        float[] values = Map("existing_cropland");
        IEnumerable<float> joined =
            from row in Enumerable.Range(span[2], span[3] - span[2] + 1)
            from column in Enumerable.Range(span[0], span[1] - span[0] + 1)
            select values[row * Side + column];
        Near(joined.Average(), Number((await Values(browser))["existing_cropland"][0]), 0.0051);
    }

    [Fact]
    public async Task The_RothC_page_reads_as_its_GeoTIFFs_in_Chinese_too()
    {
        Do("gridsoc init demo --sample && gridsoc run demo/rothc/run.toml --out out --language zh");
        await using OfflinePage browser = await OfflinePage.Open(At("out/report.html"));
        await browser.Page.FocusAsync("#map");
        await browser.Page.Keyboard.PressAsync("Enter");
        Match place = Regex.Match(await browser.Text("#place-name"), @"第 (\d+) 列，第 (\d+) 行");
        double Stored(string product) =>
            Number(
                Do($"gdallocationinfo -valonly out/maps/*_{product}_Map030.tif {place.Groups[1]} {place.Groups[2]}")
            );
        Dictionary<string, string[]> shown = await Values(browser);
        Near(Stored("T0"), Number(shown["t0"][0]), 0.0051);
        Near(Stored("RelDiff_SSM3"), Number(shown["gain_over_bau_SSM3"][0]), 0.0051);
    }

    private static double Number(string shown) => double.Parse(shown.Replace('−', '-'), CultureInfo.InvariantCulture);

    /// <summary>Where a cell's centre is in the window, when the whole map shows.</summary>
    private static Task<(decimal X, decimal Y)> Spot(OfflinePage browser, int column, int row) =>
        Spot(browser, (column + 0.5m) / Columns, (row + 0.5m) / Rows);

    private static async Task<(decimal X, decimal Y)> Spot(OfflinePage browser, decimal across, decimal down)
    {
        decimal[] box = await browser.Ask<decimal[]>(
            "map.scrollIntoView({ block: 'center' }), (box => [box.x, box.y, box.width, box.height])(map.getBoundingClientRect())"
        );
        return (box[0] + box[2] * across, box[1] + box[3] * down);
    }

    private static async Task Click(OfflinePage browser, int column, int row)
    {
        (decimal x, decimal y) = await Spot(browser, column, row);
        await browser.Page.Mouse.ClickAsync(x, y);
    }

    /// <summary>Read from a copy, because Chromium warns of a canvas that is read twice.</summary>
    private static Task<int[]> Colour(OfflinePage browser, int column, int row) =>
        browser.Ask<int[]>(
            $$"""
            (copy => {
              copy.drawImage(map, -Math.round(map.width * ({{column}} + 0.5) / {{Columns}}), -Math.round(map.height * ({{row}} + 0.5) / {{Rows}}));
              return [...copy.getImageData(0, 0, 1, 1).data].slice(0, 3);
            })(document.createElement('canvas').getContext('2d'))
            """
        );

    private static async Task<Dictionary<string, string[]>> Values(OfflinePage browser)
    {
        string[][] rows = await browser.Ask<string[][]>(
            "[...document.querySelectorAll('#place-values [data-layer]')].map(r => [r.dataset.layer, ...[...r.cells].map(c => c.textContent)])"
        );
        return rows.ToDictionary(row => row[0], row => row[2..]);
    }

    private Task<OfflinePage> Open(int width = 1200)
    {
        Run();
        return OfflinePage.Open(At("out/report.html"), width);
    }

    [Fact]
    public async Task After_Back_the_page_shows_what_its_boxes_say()
    {
        await using OfflinePage browser = await Open();
        await browser.Page.SelectAsync("#land", "paddy");
        await browser.Page.SelectAsync("#layer", "existing_paddy");
        await browser.Page.GoToAsync("about:blank");
        await browser.Page.GoBackAsync();
        const string Shown =
            "[...new Set([...document.querySelectorAll('#regions tbody tr:not([hidden])')].map(row => row.dataset.land))].join()";
        Assert.Equal(
            await browser.Ask<string>("document.getElementById('land').value"),
            await browser.Ask<string>(Shown)
        );
        string legend = await browser.Text(".legend");
        await browser.Page.SelectAsync("#layer", await browser.Ask<string>("document.getElementById('layer').value"));
        Assert.Equal(legend, await browser.Text(".legend"));
    }
}
