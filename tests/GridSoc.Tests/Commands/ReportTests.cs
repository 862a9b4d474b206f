using System.Buffers.Binary;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using ClosedXML.Excel;
using PuppeteerSharp;
using SkiaSharp;

namespace GridSoc.Tests.Commands;

public class ReportTests : TinyRun
{
    private static readonly string[] Hostile = ["=1+1", "<b>x</b>", "[red]湖南", "'s-Hertogenbosch"];

    public ReportTests()
    {
        Output = "";
        Raster("soc.tif", (x, y) => 4 + (x / 150 * 3 % 4) * 4 + y / 100.0, Cells(600, 300));
        Inputs["paddy"] = "value = 0.25, unit = 'fraction'";
        Regions(
            EqualArea,
            [
                .. Hostile.Select(
                    (name, i) => ((object)name, Polygon(Box(150_000 * i, 0, 150_000 * (i + 1), 300_000 - 20_000 * i)))
                ),
            ]
        );
    }

    [Fact]
    public async Task The_page_agrees_with_the_table_sorts_and_has_no_errors()
    {
        Run();
        await using OfflinePage browser = await OfflinePage.Open(At("out/report.html"), width: 380);
        IPage page = browser.Page;

        Dictionary<string, string>[] csv = Table("out/regions.csv");
        string[][] cells = await page.EvaluateExpressionAsync<string[][]>(
            """
            [...document.querySelectorAll('td[data-column]')].filter(c => c.dataset.column).map(c =>
              [c.closest('#stocks') ? 'Total' : c.parentNode.cells[0].textContent, c.parentNode.dataset.land, c.dataset.column, c.dataset.value, c.textContent])
            """
        );
        Assert.Equal(3 * 6 + 4 * 3 * 5, cells.Length);
        foreach (string[] cell in cells)
        {
            Dictionary<string, string> row = csv.Single(r =>
                r["name"].Replace("'=", "=") == cell[0] && r["land"] == cell[1]
            );
            Assert.Equal(row[cell[2]], cell[3]);
            if (cell[2].EndsWith("_t_ha", StringComparison.Ordinal))
                Assert.Equal($"{row.Number(cell[2]):F1} ± {row.Number(cell[2] + "_sd"):F1}", cell[4].Replace('−', '-'));
        }
        Says(
            await page.EvaluateExpressionAsync<string>("lead.textContent"),
            $"{csv[^1].Number("area_ha") / 1e6:F2} Mha",
            $"{csv[^1].Number("existing_t") / 1e6:F1} ±"
        );

        string[] byPotential =
        [
            .. csv.Where(r => r["level"] == "region" && r["land"] == "cropland")
                .OrderByDescending(r => r.Number("potential_t_ha"))
                .Select(r => r["name"].Replace("'=", "=")),
        ];
        foreach (IEnumerable<string> order in new[] { byPotential, byPotential.Reverse() })
        {
            await page.ClickAsync("#regions thead th:nth-child(5)");
            Assert.Equal(
                order,
                await page.EvaluateExpressionAsync<string[]>(
                    "[...regions.tBodies[0].rows].filter(r => !r.hidden).map(r => r.cells[0].textContent)"
                )
            );
        }
        Assert.True(
            await page.EvaluateExpressionAsync<bool>(
                "document.images.length == 16 && [...document.images].every(i => i.naturalWidth > 0)"
            )
        );
        Assert.True(
            await page.EvaluateExpressionAsync<bool>(
                "document.documentElement.scrollWidth <= innerWidth && !document.querySelector('table b')"
            )
        );
    }

    [Fact]
    public void Each_map_and_chart_is_a_figure_at_300_dpi_and_each_chart_is_also_an_SVG()
    {
        Run();
        string[] charts = ["histograms", "regions", "regions-by-land", "variance"];
        string[] maps =
        [
            .. from stock in (string[])["existing", "saturation", "potential"]
            from land in (string[])["upland", "paddy", "cropland"]
            select $"{stock}_{land}",
        ];
        foreach (string name in charts.Concat(maps))
        {
            byte[] png = File.ReadAllBytes(At($"out/figures/{name}.png"));
            int pixelsPerMetre = BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(png.AsSpan().IndexOf("pHYs"u8) + 4));
            Near(300, pixelsPerMetre * 0.0254, 0.01);
            using SKBitmap picture = SKBitmap.Decode(png);
            Assert.InRange(picture.Width, 1000, 3000);
            Assert.True(picture.Pixels.Distinct().Count() > 50, name);
        }
        Assert.All(charts, name =>
            Assert.Contains(XDocument.Load(At($"out/figures/{name}.svg")).Descendants(), part =>
                part.Name.LocalName == "path"
            )
        );
    }

    [Fact]
    public void Text_in_a_workbook_reads_back_as_it_was()
    {
        string[] texts = ["_x0041_", "a_x005F_b", " two  spaces ", "'quoted", "007", "<&>\"", "𠀀"];
        var book = new GridSoc.Reporting.Tables.Workbook();
        book.Add("Names", new(["name"], texts.Select(text => new object[] { text })), frozenColumns: 1);

        book.Save(At("names.xlsx"));

        using var read = new XLWorkbook(At("names.xlsx"));
        // ECMA-376 (ST_Xstring) has a reader decode _xHHHH_, which ClosedXML does only for shared strings.
        IEnumerable<IXLCell> cells = read.Worksheet(1).Column(1).CellsUsed().Skip(1);
        Assert.Equal(texts, cells.Select(cell => System.Xml.XmlConvert.DecodeName(cell.GetText())));
    }

    [Fact]
    public void The_files_for_GIS_and_Excel_hold_the_same_result()
    {
        Says(Do("gridsoc run run.toml --out out"), Hostile);
        Dictionary<string, string> first = Table("out/regions.csv")
            .Single(row => row["name"] == "'=1+1" && row["land"] == "cropland");

        using var book = new XLWorkbook(At("out/regions.xlsx"));
        IXLWorksheet all = book.Worksheet("All columns");
        Assert.Empty(Hostile.Except(all.Column(2).CellsUsed().Select(cell => cell.GetText())));
        Assert.DoesNotContain(book.Worksheets.SelectMany(sheet => sheet.CellsUsed()), cell => cell.HasFormula);
        Close(first.Number("area_ha"), all.RowsUsed().Last(row => row.Cell(2).GetText() == "=1+1").Cell(4).GetDouble());
        Assert.Equal(1, all.SheetView.SplitRow);
        Assert.True(all.AutoFilter.IsEnabled);
        Assert.Equal("#,##0", all.Cell(2, 4).Style.NumberFormat.Format);

        Dictionary<string, string> feature = Sh(
            "ogr2ogr -f CSV /vsistdout/ out/regions.gpkg -sql 'select *, ST_MaxX(geom) as east from regions'"
        )
            .Rows.Single(row => row["name"] == "=1+1");
        Close(first.Number("potential_t"), feature.Number("potential_t"));
        Assert.Equal(150_000, feature.Number("east"));

        JsonNode info = JsonNode.Parse(Do("gdalinfo -json out/maps/potential_cropland.tif")),
            band = info["bands"][0];
        Assert.Equal(
            ("COG", "t C/ha", -9999, 2),
            (
                (string)info["metadata"]["IMAGE_STRUCTURE"]["LAYOUT"],
                (string)band["unit"],
                (double)band["noDataValue"],
                band["overviews"].AsArray().Count
            )
        );
        Dictionary<string, string> statistics = band["metadata"]
            [""]
            .AsObject()
            .ToDictionary(item => item.Key, item => (string)item.Value);
        double[] cells = [.. Map("potential_cropland").Where(float.IsFinite).Select(v => (double)v)];
        Close(cells.Average(), statistics.Number("STATISTICS_MEAN"), 1e-10);
        Close(cells.Min(), statistics.Number("STATISTICS_MINIMUM"), 1e-10);

        double[] stops =
        [
            .. XDocument
                .Load(At("out/maps/potential_cropland.qml"))
                .Descendants("item")
                .Select(item => (double)item.Attribute("value")),
        ];
        Assert.Equal(-stops[0], stops[^1]);
        Says(File.ReadAllText(At("out/maps/quality.qml")), "10: extrapolated, existing above saturation");
        Assert.Equal(
            Directory
                .GetFiles(At("out"), "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(At("out"), path))
                .Where(name => name != "run.json")
                .Order(StringComparer.Ordinal),
            JsonNode.Parse(File.ReadAllText(At("out/run.json")))["files"].AsArray().Select(file => (string)file)
        );
    }

    [Fact]
    public void One_layer_left_from_the_sample_is_named_at_the_top_of_the_page_and_under_the_figures()
    {
        Assert.DoesNotContain(Run().Warnings, warning => warning.Contains("synthetic"));
        Assert.DoesNotContain("synthetic", File.ReadAllText(At("out/figures/histograms.svg")));
        (Inputs["soc"], Inputs["ph"]) = (
            "value = 10, unit = 'g/kg'",
            $"path = '{Repo.At("sample-rasters/ph.tif")}', scale = 0.1"
        );
        More = "[grid]\nlike = 'ph'";
        Says(Run().Warnings, "synthetic-sample");
        Says(File.ReadAllText(At("out/report.html")), "run.toml, ph: from GridSoc&#39;s synthetic sample");
        Says(File.ReadAllText(At("out/figures/histograms.svg")), "synthetic sample");
    }

    [Fact]
    public void A_doubtful_unit_is_a_banner_above_the_figures_and_a_lesser_warning_is_not()
    {
        More += "[checks]\nsecond_opinion = false";
        Inputs["precipitation"] = "value = 7.5, unit = 'mm'";
        Says(Run().Warnings, "dry-without-irrigation");
        string page = File.ReadAllText(At("out/report.html"));
        string top = page[
            page.IndexOf("<main>", StringComparison.Ordinal)..page.IndexOf("class=\"cards\"", StringComparison.Ordinal)
        ];
        Says(top, "class=\"alarm\"", "precipitation", "mm a day");
        Assert.DoesNotContain("dry-without-irrigation", top);

        JsonNode record = JsonNode.Parse(File.ReadAllText(At("out/run.json"))),
            first = record["diagnostics"][0];
        Assert.Equal(record["warnings"].AsArray().Count, record["diagnostics"].AsArray().Count);
        Assert.Equal(
            ("doubtful-unit", "alarm", "precipitation"),
            ((string)first["code"], (string)first["severity"], (string)first["places"][0]["key"])
        );
    }
}
