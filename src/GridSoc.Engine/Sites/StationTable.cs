using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Science;
using GridSoc.Science.Interpolation;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Sites;

/// <summary>Reads the stations that have a value in a column, and looks for codes that stand for a missing one.</summary>
internal static class StationTable
{
    public static readonly Interval ElevationsM = new(-500, 9000);

    /// <summary>A value this many times the others' spread away from their median is no measurement.</summary>
    private const double FurthestSpreads = 20;

    private const int FewestForASpread = 10;

    public static Station[] Read(TableFile file, string column, string? crs, bool withElevation, Findings findings)
    {
        var table = Table.Read(
            file,
            findings,
            [.. TablePlaces.Columns, column, .. withElevation ? ["elevation_m"] : (string[])[]]
        );
        table.WarnOfTotals();
        int values = table.Column(column);
        ILookup<bool, Row> known = table.Rows.ToLookup(row => table.Number(row, values) is not null);
        if (known[false].Any())
            findings.Add(
                Messages.StationsLackValue(
                    file.Path,
                    known[false].Count(),
                    column,
                    Messages.Some(known[false].Select(row => $"{row.Line}"))
                )
            );
        Row[] rows = [.. known[true]];
        if (rows.Length < 2)
        {
            findings.Add(Messages.TooFewStations(file.Path, column));
            findings.ThrowIfAny();
        }
        (double[] longitudes, double[] latitudes) = TablePlaces.Read(table, rows, crs, required: true);
        Station[] stations =
        [
            .. rows.Select(
                (row, i) =>
                    new Station(
                        Place(longitudes[i], latitudes[i]),
                        table.Number(row, values)!.Value,
                        withElevation ? table.Number(row, "elevation_m", ElevationsM, required: true) ?? 0 : 0
                    )
            ),
        ];
        Interval plausible = Plausible(column, [.. stations.Select(station => station.Value).Order()]);
        foreach ((Row row, Station station) in rows.Zip(stations).Where(pair => IsFillValue(pair.Second.Value)))
            table.Report(row, values, Messages.MissingValueCode(station.Value));
        foreach (
            (Row row, Station station) in rows.Zip(stations)
                .Where(pair => !IsFillValue(pair.Second.Value) && !plausible.Contains(pair.Second.Value))
                .Take(5)
        )
            table.Report(row, values, Messages.StationValueImplausible(station.Value));
        findings.ThrowIfAny();
        if (stations.Length - stations.DistinctBy(station => station.Place).Count() is > 0 and int repeats)
            findings.Add(Messages.StationsSharePlace(file.Path, repeats));
        return stations;
    }

    public static (double X, double Y, double Z) Place(double longitude, double latitude) =>
        CellAreas.Geocentric(Crs.Wgs84, double.DegreesToRadians(longitude), double.DegreesToRadians(latitude));

    private static bool IsFillValue(double value) =>
        Math.Abs(value) is 999.9 or 9999 or 9999.9 or 32766 or 32767 or 32768 or 65535 or 99999 or 999999 or >= 1e19
        || value is -999 or -99.9;

    /// <summary>What the column's name allows, and what lies near the other stations' values.</summary>
    private static Interval Plausible(string column, double[] sorted)
    {
        Interval byName = ColumnUnits.Of(column) switch
        {
            "degC" => OverTime.StepTemperaturesC,
            "%" => Possible.ClayPct,
            "mm" or "mm/month" or "g/kg" or "t/ha" when sorted[sorted.Length / 4] >= 0 => new(0, double.MaxValue),
            _ => new(double.MinValue, double.MaxValue),
        };
        double median = sorted[sorted.Length / 2];
        double reach = FurthestSpreads * (sorted[^(1 + sorted.Length / 5)] - sorted[sorted.Length / 5]);
        return sorted.Length < FewestForASpread || reach == 0
            ? byName
            : new(Math.Max(byName.Min, median - reach), Math.Min(byName.Max, median + reach));
    }
}
