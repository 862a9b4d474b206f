using BenchmarkDotNet.Attributes;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;

namespace GridSoc.Benchmarks;

/// <summary>
/// Time for the exact coverage of one synthetic region, a wavy disc, over 2048 × 2048 cells in tiles of 512.
/// </summary>
public class CoverageBenchmarks
{
    private const int Side = 2048;

    private readonly Grid grid = new(Crs.Parse("EPSG:6933"), 0, Side, 1, 1, Side, Side);
    private readonly AreaAccumulator accumulator = new();
    private readonly List<Run> runs = [];
    private Outline? outline;

    [Params(100, 10_000, 1_000_000)]
    public int Vertices { get; set; }

    [GlobalSetup]
    public void Draw()
    {
        double[] angles = [.. Enumerable.Range(0, Vertices + 1).Select(i => 2 * Math.PI * (i % Vertices) / Vertices)];
        double[] Along(Func<double, double> axis) =>
            [.. angles.Select(a => Side * (0.5 + (0.45 + 0.02 * Math.Sin(40 * a)) * axis(a)))];
        outline = new(
            new([
                [new(Along(Math.Cos), Along(Math.Sin))],
            ]),
            grid
        );
    }

    [Benchmark]
    public int Cover()
    {
        runs.Clear();
        foreach (Window tile in grid.All.Split(512))
            outline!.Cover(tile, accumulator, runs);
        return runs.Count;
    }
}
