using GridSoc.Science.Numerics;

namespace GridSoc.Science;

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
    public static readonly Interval Share = new(0, 1);
}
