using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Time;
using GridSoc.Geo.Units;

namespace GridSoc.Geo.NetCdf;

internal enum AxisKind
{
    Other,
    X,
    Y,
    Time,
    Depth,
}

/// <summary>Finds what a variable's dimensions mean, by the CF conventions and else by their usual names.</summary>
internal static partial class CfAxes
{
    /// <summary>
    /// The dimension's coordinate variable, or a variable on that dimension alone that is clearly an axis.
    /// </summary>
    public static NetCdfVariable? CoordinatesOf(NetCdfVariable variable, NetCdfDimension dimension)
    {
        bool Fits(NetCdfVariable? other) => other is { Type: not 0, Dimensions: [var only] } && only == dimension;
        NetCdfVariable? own = variable.File.Find(dimension.Name);
        return Fits(own)
            ? own
            : variable.File.All.FirstOrDefault(other => Fits(other) && KindOf(other) != AxisKind.Other);
    }

    public static AxisKind KindOf(NetCdfVariable? axis)
    {
        if (axis is null)
            return AxisKind.Other;
        string units = axis.Text("units"),
            standard = axis.Text("standard_name"),
            letter = axis.Text("axis").ToUpperInvariant();
        if (
            EastUnits().IsMatch(units)
            || standard is "longitude" or "grid_longitude" or "projection_x_coordinate"
            || letter == "X"
        )
            return AxisKind.X;
        if (
            NorthUnits().IsMatch(units)
            || standard is "latitude" or "grid_latitude" or "projection_y_coordinate"
            || letter == "Y"
        )
            return AxisKind.Y;
        if (units.Contains(" since ", StringComparison.OrdinalIgnoreCase) || letter == "T")
            return AxisKind.Time;
        if (
            CentimetresIn(units) is not null
            && (axis.Text("positive").Equals("down", StringComparison.OrdinalIgnoreCase) || standard == "depth")
        )
            return AxisKind.Depth;
        return axis.Name.ToUpperInvariant() switch
        {
            "LON" or "LONG" or "LONGITUDE" or "X" or "EASTING" or "RLON" => AxisKind.X,
            "LAT" or "LATITUDE" or "Y" or "NORTHING" or "RLAT" => AxisKind.Y,
            "TIME" or "YEAR" => AxisKind.Time,
            "DEPTH" or "SDEPTH" or "SOIL_DEPTH" or "LEVSOI" or "LEVGRND" => AxisKind.Depth,
            _ => AxisKind.Other,
        };
    }

    /// <summary>Whether it is true latitude, and not that of a rotated grid.</summary>
    public static bool IsLatitude(NetCdfVariable axis) =>
        NorthUnits().IsMatch(axis.Text("units"))
        || axis.Text("standard_name") == "latitude"
        || axis.Name.StartsWith("lat", StringComparison.OrdinalIgnoreCase);

    /// <summary>Null if it is no unit of length.</summary>
    public static double? CentimetresIn(string unit) =>
        UnitText.Parse(unit) is { Dimension: Dimension.Length, Per: TimeBase.None } length
            ? Math.Round(100 * length.Size, 9)
            : null;

    /// <summary>The two bounds of each cell, the lower first; null if the file gives none that fit.</summary>
    public static (double Low, double High)[]? BoundsOf(NetCdfVariable axis)
    {
        if (
            axis.NamedBy("bounds") is not { Dimensions: [var along, { Size: 2 }] } bounds
            || along != axis.Dimensions[0]
        )
            return null;
        (double Low, double High)[] pairs = [.. bounds.ReadAll().Chunk(2).Select(pair => (pair.Min(), pair.Max()))];
        return pairs.All(pair => pair.High > pair.Low && Math.Abs(pair.High) + Math.Abs(pair.Low) < 1e30)
            ? pairs
            : null;
    }

    /// <summary>Null if the axis has no dates. What was not understood goes into <paramref name="notes"/>.</summary>
    public static TimeStamp[]? Times(NetCdfVariable axis, List<Diagnostic> notes)
    {
        double[] values = axis.ReadAll();
        (string units, string calendar) = (axis.Text("units"), axis.Text("calendar"));
        if (CfTime.Parse(units, calendar) is not { } time)
        {
            bool hasOrigin = units.Contains(" since ", StringComparison.OrdinalIgnoreCase);
            if (hasOrigin)
                notes.Add(Messages.TimeAxisUnread(axis.File.Path, $"{units} {calendar}".Trim()));
            bool areYears = !hasOrigin && values.All(value => value is >= 1700 and <= 2300 && value % 1 == 0);
            return areYears
                ? [.. values.Select(year => TimeStamp.OfMonths(Calendars.MonthNumber((int)year, 1), Calendars.Months))]
                : null;
        }
        if (time.Unread is { } remark)
            notes.Add(Messages.TimeRemarkUnread(axis.File.Path, units, remark));
        const double FurthestDay = 1e8;
        if (
            !values.All(value => Math.Abs(value) < 1e15)
            || !values.All(value => time.CountsDays ? Math.Abs(time.Day(value)) < FurthestDay : Math.Abs(value) < 1e6)
        )
            return null;
        (double Low, double High)[]? bounds = BoundsOf(axis);
        bool hasLostBounds = bounds is null && axis.Text("bounds") != "";
        return
        [
            .. values.Select(
                (value, i) =>
                    new TimeStamp(
                        time.Calendar,
                        time.Day(value),
                        bounds is null ? null : (time.Day(bounds[i].Low), time.Day(bounds[i].High))
                    )
                    {
                        HasLostBounds = hasLostBounds,
                    }
            ),
        ];
    }

    public static SoilLevel[] Depths(NetCdfVariable axis)
    {
        double size = CentimetresIn(axis.Text("units")) ?? 1;
        double Cm(double value) => Math.Round(Math.Abs(value) * size, 3);
        (double Low, double High)[]? bounds = CentimetresIn(axis.Text("units")) is null ? null : BoundsOf(axis);
        (double, double)? Layer(int i) =>
            bounds is null
                ? null
                : (Math.Min(Cm(bounds[i].Low), Cm(bounds[i].High)), Math.Max(Cm(bounds[i].Low), Cm(bounds[i].High)));
        return [.. axis.ReadAll().Select((value, i) => new SoilLevel(Cm(value), Layer(i)))];
    }

    [GeneratedRegex("^degrees?[_ ]?(east|e)$", RegexOptions.IgnoreCase)]
    private static partial Regex EastUnits();

    [GeneratedRegex("^degrees?[_ ]?(north|n)$", RegexOptions.IgnoreCase)]
    private static partial Regex NorthUnits();
}
