using GridSoc.Diagnostics;
using GridSoc.Engine.Output;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Science.Interpolation;
using GridSoc.Science.Statistics;

namespace GridSoc.Engine.Sites;

/// <summary>A column of a station table, as a raster.</summary>
internal sealed class StationGrid
{
    private const int Side = MapWriter.UsualBlock;

    private readonly string column;
    private readonly Station[] stations;
    private readonly Interpolator interpolator;
    private readonly Findings findings;
    private readonly double floor;

    /// <summary><paramref name="crs"/> is that of the table's places, if they are not in WGS 84.</summary>
    public StationGrid(TableFile file, string column, string? crs, InterpolationMethod method, Findings findings)
    {
        this.column = column;
        this.findings = findings;
        stations = StationTable.Read(file, column, crs, method.Elevation, findings);
        interpolator = new(stations, method);
        // A lapse rate must not make rain negative.
        floor =
            column.EndsWith("_mm", StringComparison.OrdinalIgnoreCase) && stations.All(station => station.Value >= 0)
                ? 0
                : double.MinValue;
    }

    public Agreement LeaveOneOut =>
        Agreement.Of([
            .. stations.Select((station, i) => (station.Value, Math.Max(floor, interpolator.LeaveOneOut(i)))),
        ]);

    public void Write(OutputFile output, Grid grid, RasterFile? elevation, RunOptions options)
    {
        Placement? placement = elevation is null ? null : new(elevation.Grid, grid);
        if (placement?.Overlaps == false || elevation?.Bands.Length > 1)
            throw new InputException(Messages.ElevationForm(elevation!.Path, grid.Bounds.ToString()));
        WarnIfFar(grid);
        Window[] tiles = [.. grid.All.Split(Side)];
        var statistics = new MapStatistics[tiles.Length];
        output.Write(path =>
        {
            using var writer = new MapWriter(
                path,
                grid,
                new("deflate"),
                $"{column}, interpolated from {stations.Length} stations",
                ""
            );
            Workers.Run(
                tiles.Length,
                options.ThreadCount,
                (jobs, cancel) =>
                {
                    var scratch = new AlignmentScratch(grid, Side, cancel);
                    AlignedReader? heights = elevation is null
                        ? null
                        : new(
                            new SingleBandReader(elevation, elevation.Bands[0]),
                            placement!,
                            placement!.Default,
                            new((float)StationTable.ElevationsM.Min, (float)StationTable.ElevationsM.Max),
                            scratch
                        );
                    var everywhere = new CellMask(Side);
                    Array.Fill(everywhere.Words, ulong.MaxValue);
                    float[] values = new float[Side * Side];
                    foreach (int job in jobs)
                    {
                        Array.Clear(values);
                        heights?.Read(tiles[job], everywhere, values);
                        Fill(grid, tiles[job], values);
                        statistics[job] = MapStatistics.Of(values, MapWriter.Nodata);
                        lock (writer.Gate)
                            writer.Write(tiles[job], values);
                    }
                },
                options.Cancellation
            );
            writer.Finish(statistics.Aggregate((a, b) => a + b));
        });
    }

    /// <summary>Replaces each cell's height with the value at its centre.</summary>
    private void Fill(Grid grid, Window tile, float[] cells)
    {
        double[] x = new double[tile.Cells],
            y = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
            (x[i], y[i]) = grid.Point(tile.X + i % tile.Width + 0.5, tile.Y + i / tile.Width + 0.5);
        grid.Crs.To(Crs.Wgs84).Apply(x, y);
        for (int cell = 0, i = 0; cell < cells.Length; cell++)
        {
            bool inside = cell % Side < tile.Width && cell / Side < tile.Height;
            cells[cell] =
                inside && !double.IsNaN(x[i] + cells[cell])
                    ? (float)Math.Max(floor, interpolator.At(StationTable.Place(x[i], y[i]), cells[cell]))
                    : MapWriter.Nodata;
            if (inside)
                i++;
        }
    }

    private void WarnIfFar(Grid grid)
    {
        Bounds box = grid.BoundsIn(Crs.Wgs84);
        bool Inside((double X, double Y, double Z) p) =>
            double.RadiansToDegrees(Math.Atan2(p.Y, p.X)) is var x
            && double.RadiansToDegrees(Math.Atan2(p.Z, double.Hypot(p.X, p.Y))) is var y
            && !box.Intersect(new(x - 1, y - 1, x + 1, y + 1), 360).IsEmpty;
        if (!stations.Any(station => Inside(station.Place)))
            findings.Add(Messages.NoStationNear(box.ToString()));
    }
}
