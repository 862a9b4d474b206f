namespace GridSoc.Geo.Units;

/// <summary>What a unit measures, apart from any time that it is counted over.</summary>
internal enum Dimension
{
    Ratio,
    Length,
    Area,
    Volume,
    Mass,
    MassPerArea,
    Density,
    Temperature,
    Acidity,
    Angle,
    Duration,
}

/// <summary>The time over which a rate is counted.</summary>
internal enum TimeBase
{
    None,
    Second,
    Minute,
    Hour,
    Day,
    Month,
    Year,
}

/// <summary>
/// A unit's meaning. A value in it is value × <c>Size</c> + <c>Zero</c> in kilograms, metres and °C, in each
/// <c>Per</c>. <see cref="UnitText"/> makes them.
/// </summary>
internal sealed record Measure(Dimension Dimension, double Size, TimeBase Per = TimeBase.None, double Zero = 0)
{
    public const double DaysInAYear = 365.25;

    private const double WaterKgPerM3 = 1000;

    /// <summary>How many of its time base make a year; 1 if it has none.</summary>
    public double TimesInAYear => TimesInAYearOf(Per);

    public static double TimesInAYearOf(TimeBase time) =>
        time switch
        {
            TimeBase.Second => 86_400 * DaysInAYear,
            TimeBase.Minute => 1440 * DaysInAYear,
            TimeBase.Hour => 24 * DaysInAYear,
            TimeBase.Day => DaysInAYear,
            TimeBase.Month => 12,
            _ => 1,
        };

    public static bool AreClose(double a, double b) => Math.Abs(a - b) <= 1e-9 * Math.Max(Math.Abs(a), Math.Abs(b));

    /// <summary>A mass of water on an area becomes its depth. Any other measure stays as it is.</summary>
    public Measure AsWaterDepth() =>
        Dimension == Dimension.MassPerArea
            ? this with
            {
                Dimension = Dimension.Length,
                Size = Size / WaterKgPerM3,
            }
            : this;

    /// <summary>Whether the two are one unit, whatever their time bases.</summary>
    public bool HasSizeOf(Measure other) =>
        Dimension == other.Dimension && AreClose(Size, other.Size) && AreClose(Zero, other.Zero);
}
