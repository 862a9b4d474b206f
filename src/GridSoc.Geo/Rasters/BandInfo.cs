using GridSoc.Geo.Time;

namespace GridSoc.Geo.Rasters;

/// <summary>What a file says of one band. <c>Number</c> counts from 1.</summary>
internal sealed record BandInfo(int Number, string Description, string Unit, Packing Packing)
{
    /// <summary>Whether a mask band, beside any nodata value, marks its gaps.</summary>
    public bool HasMask { get; init; }

    public TimeStamp? Time { get; init; }

    /// <summary>Its place on an axis of depth.</summary>
    public SoilLevel? Depth { get; init; }
}

/// <summary>
/// A depth below the surface. The top and bottom of its layer are known only if the file gives bounds.
/// </summary>
internal sealed record SoilLevel(double Cm, (double Top, double Bottom)? BoundsCm);

/// <summary>How a band's values are stored. Bands that are stored alike share one.</summary>
internal sealed record Packing(Storage Storage, double[] Nodata, double Scale = 1, double Offset = 0)
{
    /// <summary>A stored number outside these is missing.</summary>
    public double ValidMin { get; init; } = double.NegativeInfinity;

    public double ValidMax { get; init; } = double.PositiveInfinity;

    public bool Equals(Packing? other) =>
        other is not null
        && Nodata.SequenceEqual(other.Nodata)
        && (Storage, Scale, Offset, ValidMin, ValidMax)
            == (other.Storage, other.Scale, other.Offset, other.ValidMin, other.ValidMax);

    public override int GetHashCode() => HashCode.Combine(Storage, Scale, Offset);
}
