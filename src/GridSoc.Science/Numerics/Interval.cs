using System.Globalization;

namespace GridSoc.Science.Numerics;

/// <summary>A range of values, ends included.</summary>
internal readonly record struct Interval(double Min, double Max)
{
    public bool Contains(double value) => value >= Min && value <= Max;

    /// <summary>Widened so that an end still counts as inside after a raster has stored it as Float32.</summary>
    public Interval WithSingleEnds() => new(Math.Min(Min, (float)Min), Math.Max(Max, (float)Max));

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Min:G6} to {Max:G6}");
}
