using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Sites;

/// <summary>Where a table's rows are: in longitude and latitude, or in x and y of a CRS that the user names.</summary>
internal static class TablePlaces
{
    private const string Longitude = "longitude|lon|long|lng|经度",
        Latitude = "latitude|lat|纬度",
        X = "x|easting",
        Y = "y|northing";

    private static readonly Interval Longitudes = new(-180, 360),
        Latitudes = new(-90, 90),
        Any = new(-1e9, 1e9);

    /// <summary>The columns to require of such a table.</summary>
    public static readonly string[] Columns = [$"{Longitude}|{X}", $"{Latitude}|{Y}"];

    /// <summary>Each row's longitude and latitude in WGS 84, with NaN where it has none.</summary>
    public static (double[] Longitudes, double[] Latitudes) Read(Table table, Row[] rows, string? crs, bool required)
    {
        string east = crs is null ? Longitude : $"{X}|{Longitude}",
            north = crs is null ? Latitude : $"{Y}|{Latitude}";
        if (crs is null && (table.Column(east) < 0 || table.Column(north) < 0 || rows.All(IsBeyondDegrees)))
            throw new InputException(Messages.PlacesAreProjected(table.Path));
        bool IsBeyondDegrees(Row row) =>
            table.Number(row, table.Column(east)) is { } value && !Longitudes.Contains(value);

        double[] Numbers(string names, Interval degrees) =>
            [.. rows.Select(row => table.Number(row, names, crs is null ? degrees : Any, required) ?? double.NaN)];
        double[] x = Numbers(east, Longitudes),
            y = Numbers(north, Latitudes);
        if (crs is null)
            return (x, y);
        bool[] isGiven = [.. x.Zip(y, (a, b) => double.IsFinite(a + b))];
        Crs.Parse(crs).To(Crs.Wgs84).Apply(x, y);
        foreach ((int i, Row row) in rows.Index().Where(row => isGiven[row.Index] && double.IsNaN(x[row.Index])))
            table.Report(row, table.Column(east), Messages.PlaceOutsideCrs(crs));
        return (x, y);
    }
}
