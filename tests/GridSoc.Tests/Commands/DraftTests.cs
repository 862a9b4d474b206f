namespace GridSoc.Tests.Commands;

/// <summary><c>init</c> and <c>check</c>.</summary>
public class DraftTests : TinyRun
{
    [Fact]
    public void A_draft_from_a_folder_runs_and_marks_its_guesses()
    {
        for (int month = 1; month <= 12; month++)
            Raster($"d/prec_{month:00}.tif", (_, _) => 62.5);
        foreach (string depths in new[] { "0-5", "5-15", "15-30" })
            Raster($"d/soil/clay_{depths}cm_mean.tif", (_, _) => 232);
        foreach (
            (string name, double value) in new[]
            {
                ("bio1", 124),
                ("topsoil_pH", 66),
                ("T_OC", 1),
                ("cropland", 50.5),
                ("slope", 3),
            }
        )
            Raster($"d/{name}.tif", (_, _) => value);
        WestAndEast();
        Do("mv regions.geojson d && gridsoc init d && gridsoc run d/run.toml --out out");
        Dictionary<string, string> total = Table("out/regions.csv")[^1];
        Near(14.8612, total.Number("potential_t_ha"), 1e-4);
        Close(16 * 50.5, total.Number("area_ha"));
        string[] lines = File.ReadAllLines(At("d/run.toml"));
        Assert.All(lines.Index().Where(line => line.Item.Contains("path =")), line =>
            Says(lines[line.Index - 1], "# GUESS")
        );
        Says(lines, "slope.tif");
        Sh("gridsoc init d").Refused("exists");
    }

    [Theory]
    [InlineData(-269, 301, "unit = \"degC\", scale = 0.1 }")]
    [InlineData(246, 301, "unit = \"K\" }")]
    [InlineData(2460, 3010, "unit = \"K\", scale = 0.1 }")]
    [InlineData(-27, 30, "unit = \"degC\" }")]
    public void A_temperature_unit_is_guessed_from_both_ends_of_its_range(double lowest, double highest, string keys)
    {
        Raster("d/bio1.tif", (x, _) => double.Lerp(lowest, highest, x / 3.0));
        Says(Do("gridsoc init d && cat d/run.toml"), keys);
    }

    [Fact]
    public void Check_shows_each_layer_and_every_problem_and_writes_nothing()
    {
        Layer("clay", "unit = 'g/kg'", (x, _) => 200 + 10 * x, Cells(6, 8, 500));
        Says(
            Do("gridsoc check run.toml"),
            "GDAL      3.",
            "16 maps of 4 × 4",
            "6 × 8 cells of 500 m",
            "area-weighted mean",
            "20.5 to 24.5 %",
            "75.0 % of the cropland"
        );
        Layer("ph", "", (_, _) => 65);
        Layer("temperature", "unit = 'degC'", (_, _) => 153);
        Sh("gridsoc check run.toml").Refused("ph.tif", "temperature.tif");
        Assert.False(Directory.Exists(At("out")));
    }
}
