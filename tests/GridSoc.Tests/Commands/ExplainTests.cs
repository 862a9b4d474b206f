using System.Globalization;
using System.Text.RegularExpressions;

namespace GridSoc.Tests.Commands;

public class ExplainTests : TinyRun
{
    /// <summary>One-degree cells from 4°W, 0°N. This place is in column 1, row 2.</summary>
    private const string Command = "gridsoc explain run.toml --at -2.5 1.5";

    public ExplainTests()
    {
        Raster(
            "soc.tif",
            (x, y) => x == 3 ? double.NaN : 70 + 10 * x + 10 * y,
            Cells(size: 1, west: -4, crs: "EPSG:4326")
        );
        Inputs["soc"] = "path = 'soc.tif', unit = 'dg/kg'";
    }

    [Fact]
    public void A_place_shows_its_stored_value_and_the_papers_terms()
    {
        string text = Do(Command);
        Says(text, "column 1, row 2", "soc.tif: 100 → 10", "in dg/kg; then × 0.1", "0: no flag");
        Close(167.6 * Math.Exp(-0.026 * 12.4), After(text, "× 12.4) = "), 1e-4);
        Close(-118.1 * Math.Exp(-0.373 * 7.5), After(text, "750 / 100) = "), 1e-4);
        Close(-50.4 * Math.Exp(-0.110 * 23.2), After(text, "× 23.2) = "), 1e-4);
        Close(-3.9 * 6.6, After(text, "× 6.6 = "), 1e-4);
        Close(Paper.Existing, After(text, "existing_upland"), 1e-4);
        Close(Paper.Upland - Paper.Existing, After(text, "potential_upland"), 1e-4);
        Assert.False(Directory.Exists(At("out")));
    }

    [Fact]
    public void A_place_without_a_result_says_why()
    {
        Says(Do("gridsoc explain run.toml --at -0.5 1.5"), "soc.tif: nodata", "missing input");
        Sh("gridsoc explain run.toml --at 1.5 -2.5").Refused("outside the grid", "longitude first");
        Sh("gridsoc explain run.toml --at 1,5 2").Refused("is not a place");
        Inputs["precipitation"] = "value = 200, unit = 'mm'";
        Says(Do(Command), "outside the calibration range", "extrapolated");
    }

    [Theory]
    [InlineData("run.toml", "area-weighted mean", 20)]
    [InlineData("rothc/run.toml", "month 12", 30)]
    public void The_results_are_those_in_the_maps(string runFile, string words, int leastMaps)
    {
        const string Place = "117.2 33.1";
        Shell.Run(Folder, $"gridsoc init demo --sample && gridsoc run demo/{runFile} --out out").Succeeded();
        string text = Do($"gridsoc explain demo/{runFile} --at {Place}");
        Says(text, words);
        string results = text[text.LastIndexOf("\nResult\n", StringComparison.Ordinal)..];
        string[][] maps =
        [
            .. Do(
                    $"cd out/maps && for f in *.tif; do echo \"${{f%.tif}} $(gdallocationinfo -valonly -wgs84 $f {Place})\"; done"
                )
                .Trim()
                .Split('\n')
                .Select(line => line.Split(' ')),
        ];
        maps = [.. maps.Where(map => results.Contains($" {map[0]} ", StringComparison.Ordinal))];
        Assert.InRange(maps.Length, leastMaps / 2, 100);
        foreach (string[] map in maps)
        {
            double stored = double.Parse(map[1], CultureInfo.InvariantCulture);
            if (stored is -9999 or -999)
                Assert.Matches($" {map[0]} +no value", results);
            else
                Close(stored, After(results, $" {map[0]} "), 1e-4);
        }
    }

    private static double After(string text, string words) =>
        double.Parse(
            Regex.Match(text, Regex.Escape(words) + @" *([-+0-9.E]+)").Groups[1].Value,
            CultureInfo.InvariantCulture
        );
}
