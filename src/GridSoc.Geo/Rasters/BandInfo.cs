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

    public BandMeaning Meaning { get; init; } = BandMeaning.Unstated;
}

/// <summary>What a file's attributes say that a band holds. What it does not state is empty.</summary>
/// <param name="Variable">A NetCDF variable's name, or a GRIB element's.</param>
/// <param name="LongName">The quantity in words.</param>
/// <param name="CellMethods">How the values were made of finer ones, by CF (7.3).</param>
/// <param name="StepType">How ECMWF made a time step: accum, avgad, instant and others.</param>
internal sealed record BandMeaning(string Variable, string LongName, string CellMethods, string StepType)
{
    public static readonly BandMeaning Unstated = new("", "", "", "");

    /// <summary>Whether its file may hold other variables as further bands, as GRIB does.</summary>
    public bool SharesFile { get; init; }

    /// <summary>A scale that stands in the metadata, where GDAL does not apply it.</summary>
    public double? UnappliedScale { get; init; }

    public static BandMeaning Of(string variable, Func<string, string> attribute) =>
        new(variable, attribute("long_name"), attribute("cell_methods"), attribute("GRIB_stepType"));
}

/// <summary>
/// A depth below the surface. The top and bottom of its layer are known only if the file gives bounds. They are equal for
/// a value at one depth.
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
