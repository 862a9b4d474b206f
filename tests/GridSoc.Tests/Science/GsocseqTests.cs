using GridSoc.Engine;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting;
using GridSoc.Science.Numerics;
using GridSoc.Science.RothC;

namespace GridSoc.Tests.Science;

/// <summary>
/// FAO's protocol on synthetic cells, against an independent calculation: scripts/bench/gsocseq_fixture.py, which has the same
/// weather.
/// </summary>
public class GsocseqTests : TinyRun
{
    private static readonly double[] Cover = [1, 1, 0.9, 0.7, 0.6, 0.6, 0.6, 0.6, 0.7, 0.9, 1, 1];
    private static readonly Dictionary<string, string>[] Fixture = Shell.Csv(
        File.ReadAllText(Repo.At("tests/GridSoc.Tests/Science/synthetic-gsocseq.csv"))
    );
    private static readonly string[] WeatherKeys = ["temperature", "precipitation", "pet"];

    [Fact]
    public void Every_vector_width_gives_the_independent_values()
    {
        foreach (Protocol protocol in AtEveryWidth(asScripts: true))
        {
            foreach ((int i, Dictionary<string, string> cell) in Fixture.Index())
            {
                foreach (
                    (string name, ProtocolRun run) in new[]
                    {
                        ("central", protocol.Central),
                        ("low", protocol.Low),
                        ("high", protocol.High),
                    }
                )
                {
                    Close(cell.Number($"{name}_start"), run.Start[i], 1e-8);
                    Close(cell.Number($"{name}_usual"), run.Usual[i], 1e-8);
                    Close(cell.Number($"{name}_from_input"), run.FromInput[i], 1e-8);
                }
            }
        }
    }

    /// <summary>Blending gives back weather that changes evenly across the land. A layer with <c>add</c> is blended by the tile.</summary>
    [Theory]
    [InlineData("")]
    [InlineData("inputs.temperature.add=0")]
    public void Coarse_weather_on_patchy_land_gives_the_result_of_the_same_weather_by_cell(string set)
    {
        Grid grid = Cells(150, 9);
        (ResultRow[] Rows, float[] Start) RunWith(Grid weather)
        {
            double Weather(int quantity, int month, int x, int y)
            {
                (double east, double north) = weather.Point(x + 0.5, y + 0.5);
                return WeatherOf(quantity, month, Fixture[0]) * (1 + east / 1e6 + north / 2e5);
            }
            MemoryRaster[] rasters =
            [
                new("soc", grid, (x, _) => 40 + x % 7),
                new("clay", grid, (_, y) => 20 + y),
                new("class", grid, (x, y) => (x * x + 3 * y) % 5 < 3 && x is < 60 or > 110 ? 2 : 0),
                new("cover", grid, 12, (month, _, _) => Cover[month]),
                .. WeatherKeys.Select(
                    (key, quantity) =>
                        new MemoryRaster(key, weather, 480, (month, x, y) => Weather(quantity, month, x, y))
                ),
            ];
            return ([.. RunInMemory(rasters, set == "" ? [] : [set]).Table.Rows], Map("X_GSOCseq_T0_Map030"));
        }
        (ResultRow[] expected, float[] expectedStart) = RunWith(grid);
        (ResultRow[] blended, float[] start) = RunWith(Cells(44, 6, 4000, -8000, 16000));
        Assert.InRange(expectedStart.Count(float.IsFinite), 500, 1000);
        Assert.All(expectedStart.Zip(start), cell => Assert.Equal(cell.First, cell.Second, 1e-3));
        Assert.All(expected.Zip(blended), row =>
            Assert.Equal(row.First.Value, row.Second.Value, 1e-4 * row.First.AreaHa)
        );
    }

    [Fact]
    public void The_official_model_is_the_same_at_every_vector_width()
    {
        Protocol[] widths = AtEveryWidth(asScripts: false);
        foreach (Protocol wide in widths[1..])
        foreach (int i in Enumerable.Range(0, Fixture.Length))
            Close(widths[0].Central.Usual[i], wide.Central.Usual[i], 1e-6);
    }

    [Fact]
    public void A_run_gives_them_by_land_class_to_the_library_and_in_its_maps()
    {
        RunResult result = RunInMemory();
        foreach ((string land, string code) in new[] { ("upland", "2"), ("paddy", "13"), ("grassland", "3") })
        {
            double Tonnes(string column) =>
                100 * Fixture.Where(cell => cell["class"] == code).Sum(cell => cell.Number(column));
            Close(Tonnes("central_start"), Find(result, "t0", null, land).Value, 1e-5);
            Close(Tonnes("central_usual") - Tonnes("central_start"), Find(result, "gain", "BAU", land).Value, 1e-4);
            Close(0.2 * Tonnes("central_from_input"), Find(result, "gain_over_bau", "SSM3", land).Value, 1e-5);
        }
        Assert.Equal(20, Find(result, "final", "SSM1").Year);
        Assert.Equal(
            Find(result, "final", "SSM1").Value,
            Find(GridSocRun.Open(At("out")), "final", "SSM1").Value,
            1e-4
        );
        Assert.Throws<InvalidOperationException>(() => result.Total);
        foreach ((Dictionary<string, string> cell, float mapped) in Fixture.Zip(Map("X_GSOCseq_T0_UncertaintyMap030")))
            Close(
                50 * (cell.Number("high_start") - cell.Number("low_start")) / cell.Number("central_start"),
                mapped,
                1e-5
            );
    }

    [Theory]
    [InlineData("soc_stock")]
    [InlineData("precipitation")]
    public void An_inputs_error_is_carried_through_all_three_phases(string input)
    {
        double Gain(params string[] set) => Find(RunInMemory(set), "gain_over_bau", "SSM3").Value;
        double change = (Gain($"inputs.{input}.scale=1.001") - Gain($"inputs.{input}.scale=0.999")) / 2;
        ResultRow row = Find(
            RunInMemory(
                $"inputs.{input}.error=0.1%",
                "uncertainty.draws=400",
                "uncertainty.correlation={ range_km = 1, shared = 1 }"
            ),
            "gain_over_bau",
            "SSM3"
        );
        Close(Math.Abs(change), row.OtherErrors["sd_correlated"], 0.01);
        Close(2 * 1.645 * Math.Abs(change), row.OtherErrors["p95"] - row.OtherErrors["p05"], 0.15);
        Assert.True(row.Sd >= Math.Abs(change) * 0.99);
    }

    [Fact]
    public void Draws_without_any_error_are_refused() =>
        Refuses(() => RunInMemory("uncertainty.draws=20"), "nothing-to-draw");

    private static ResultRow Find(RunResult result, string quantity, string scenario, string land = "all") =>
        result.Table.Rows.Single(row => (row.Quantity, row.Scenario, row.Land) == (quantity, scenario, land));

    private static double WeatherOf(int quantity, int month, Dictionary<string, string> cell)
    {
        double season = -Math.Cos(month * Math.PI / 6);
        return quantity switch
        {
            0 => cell.Number("celsius") + 9 * season + month / 400.0,
            1 => cell.Number("rain_mm") * (1 + 0.5 * season + 0.3 * Math.Sin(month / 7.0)),
            _ => 60 + 45 * season,
        };
    }

    private static Protocol[] AtEveryWidth(bool asScripts)
    {
        const int Padded = 16;
        static double[] Column(Func<Dictionary<string, string>, double> value) =>
            [.. Enumerable.Range(0, Padded).Select(i => value(Fixture[i % Fixture.Length]))];
        static double[] Mean(int quantity, IEnumerable<int> months) =>
            Column(cell => months.Average(month => WeatherOf(quantity, month, cell)));
        static double[][] SpinUp(int quantity) =>
            [
                .. Enumerable
                    .Range(0, 12)
                    .Select(month => Mean(quantity, Enumerable.Range(0, 20).Select(year => 12 * year + month))),
                .. Enumerable.Range(0, 20).Select(year => Mean(quantity, Enumerable.Range(12 * year, 12))),
            ];
        static double[][] WarmUp(int quantity) =>
            [.. Enumerable.Range(240, 240).Select(month => Mean(quantity, [month]))];
        var batch = new ProtocolBatch(
            Column(cell => cell.Number("soc")),
            Column(cell => cell.Number("clay")),
            [.. Cover.Select(factor => Column(_ => factor))],
            Column(cell => cell["class"] == "3" ? 1 : 0),
            Column(cell => cell["class"] == "13" ? 1 : 0),
            new(SpinUp(0), SpinUp(1), SpinUp(2)),
            new(WarmUp(0), WarmUp(1), WarmUp(2))
        );
        Protocol[] widths =
        [
            Protocol.For<Scalar>(batch, asScripts, 20),
            Protocol.For<Simd>(batch, asScripts, 20),
            Protocol.For<Simd512>(batch, asScripts, 20),
        ];
        foreach (Protocol protocol in widths)
            protocol.Evaluate(Padded);
        return widths;
    }

    private RunResult RunInMemory(params string[] set)
    {
        Grid grid = Cells(Fixture.Length, 1);
        MemoryRaster[] rasters =
        [
            new("soc", grid, (x, _) => Fixture[x].Number("soc")),
            new("clay", grid, (x, _) => Fixture[x].Number("clay")),
            new("class", grid, (x, _) => Fixture[x].Number("class")),
            new("cover", grid, 12, (month, _, _) => Cover[month]),
            .. WeatherKeys.Select(
                (key, quantity) =>
                    new MemoryRaster(key, grid, 480, (month, x, _) => WeatherOf(quantity, month, Fixture[x]))
            ),
        ];
        return RunInMemory(rasters, set);
    }

    private RunResult RunInMemory(MemoryRaster[] rasters, string[] set)
    {
        Inputs.Clear();
        Inputs["soc_stock"] = "path = 'soc', unit = 't/ha'";
        Inputs["clay"] = "path = 'clay', unit = '%'";
        Inputs["land_cover"] = "path = 'class', preset = 'gsocseq'";
        Inputs["cover"] = "path = 'cover', unit = 'factor'";
        foreach (string key in WeatherKeys)
            Inputs[key] = $"path = '{key}', unit = '{(key == "temperature" ? "degC" : "mm")}', start = '1981-01'";
        Model = "gsocseq";
        More = "[rothc]\ncountry = 'X'";
        return Run(
            new()
            {
                Overwrite = true,
                Set = set,
                OpenRaster = MemoryRaster.Opener(rasters),
            }
        );
    }
}
