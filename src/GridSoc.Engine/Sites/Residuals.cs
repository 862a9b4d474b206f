using System.Runtime.Intrinsics;
using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Science.Numerics;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Sites;

/// <summary>A map's errors at sampled points, and the variogram that they give.</summary>
internal static class Residuals
{
    private const int FewestPoints = 30,
        EnoughPoints = 100;

    /// <summary>Without <paramref name="map"/>, the table has the column <c>predicted</c>.</summary>
    public static Variogram Fit(
        TableFile file,
        string? crs,
        string? map,
        double? scale,
        CorrelationShape shape,
        Findings findings
    )
    {
        var table = Table.Read(
            file,
            findings,
            [.. TablePlaces.Columns, "observed", .. map is null ? ["predicted"] : (string[])[]]
        );
        Row[] rows = table.Rows;
        if (rows.Length > Limits.VariogramPoints)
            throw new InputException(Messages.TooManyPoints(file.Path, rows.Length, Limits.VariogramPoints));
        double[] Column(string name, Interval possible) =>
            [.. rows.Select(row => table.Number(row, name, possible) ?? double.NaN)];
        var any = new Interval(double.MinValue, double.MaxValue);
        (double[] longitudes, double[] latitudes) = TablePlaces.Read(table, rows, crs, required: false);
        double[] observed = Column("observed", any);
        double[] predicted = map is null
            ? Column("predicted", any)
            : Sample(map, scale, [.. longitudes], [.. latitudes]);
        findings.ThrowIfAny();
        table.WarnOfUnusedColumns();

        int[] usable =
        [
            .. Enumerable
                .Range(0, rows.Length)
                .Where(i => double.IsFinite(longitudes[i] + latitudes[i] + observed[i] + predicted[i])),
        ];
        if (usable.Length < rows.Length)
            findings.Add(Messages.PointsLeftOut(file.Path, rows.Length - usable.Length));
        if (usable.Length < FewestPoints)
            throw new InputException(Messages.TooFewPoints(file.Path, usable.Length, FewestPoints, EnoughPoints));
        double[] Usable(double[] values) => [.. usable.Select(i => values[i])];
        Vector256<double>[] places = CellPlaces.Of(Crs.Parse("EPSG:4326"), Usable(longitudes), Usable(latitudes));
        Variogram fit = Variogram.Fit(places, [.. usable.Select(i => observed[i] - predicted[i])], shape)
            ?? throw new InputException(Messages.NoVariogram(file.Path));
        findings.Add(
            Doubts(fit, usable.Length, Usable(observed).Average() / Usable(predicted).Average())
                .Select(doubt => doubt.At(new(file.Path)))
        );
        return fit;
    }

    private static IEnumerable<Diagnostic> Doubts(Variogram fit, int points, double observedOverPredicted)
    {
        SpatialCorrelation correlation = fit.Correlation;
        if (points < EnoughPoints)
            yield return Messages.FewPoints(points);
        if (observedOverPredicted is > 3 or < 1.0 / 3)
            yield return Messages.ResidualUnitsDiffer(observedOverPredicted);
        double fadeAtSpacing = SpatialCorrelation.Fade(correlation.Shape, fit.SpacingKm / correlation.RangeKm);
        if (fadeAtSpacing < 0.5 || correlation.Fading * fadeAtSpacing < 0.4 * (1 - correlation.Shared))
            yield return Messages.PointsTooFarApart(fit.SpacingKm);
        if (correlation.RangeKm > 0.5 * fit.Lags[^1].DistanceKm)
            yield return Messages.RangeBeyondPoints(fit.Lags[^1].DistanceKm);
    }

    private static double[] Sample(string map, double? scale, double[] x, double[] y)
    {
        using RasterFile file = RasterFile.Open(map);
        if (file.Bands.Length > 1 || file.Uneven is not null)
            throw new InputException(Messages.MapIsNotPlain(map));
        Grid grid = file.Grid;
        Crs.Parse("EPSG:4326").To(grid.Crs).Apply(x, y);
        float[] value = new float[1];
        double ValueAt(double east, double north)
        {
            foreach (double turn in (double[])[0, -grid.Crs.Period, grid.Crs.Period])
            {
                (double column, double row) = grid.Cell(east + turn, north);
                if (!(column >= 0 && column < grid.Width && row >= 0 && row < grid.Height))
                    continue;
                file.Read(file.Bands[0], new() { Scale = scale }, new((int)column, (int)row, 1, 1), value, 1);
                return value[0];
            }
            return double.NaN;
        }
        return [.. x.Zip(y, ValueAt)];
    }
}
