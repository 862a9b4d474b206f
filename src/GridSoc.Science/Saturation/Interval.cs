using System.Globalization;

namespace GridSoc.Science.Saturation;

/// <summary>A range of values, ends included.</summary>
internal readonly record struct Interval(double Min, double Max)
{
    public bool Contains(double value) => value >= Min && value <= Max;

    /// <summary>Widened so that an end still counts as inside after a raster has stored it as Float32.</summary>
    public Interval WithSingleEnds() => new(Math.Min(Min, (float)Min), Math.Max(Max, (float)Max));

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Min:G6} to {Max:G6}");
}

/// <summary>The values that can occur on Earth. Anything else is a fill value or a wrong unit.</summary>
internal static class Possible
{
    public static readonly Interval TemperatureC = new(-60, 45);
    public static readonly Interval WaterMm = new(0, 15_000);
    public static readonly Interval ClayPct = new(0, 100);
    public static readonly Interval Ph = new(2, 12);
    public static readonly Interval SocGKg = new(0, 600);
    public static readonly Interval StockTHa = new(0, 2_000);
    public static readonly Interval BulkDensityGCm3 = new(0.02, 2.65);
}
