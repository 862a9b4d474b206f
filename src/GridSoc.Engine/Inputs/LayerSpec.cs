using GridSoc.Diagnostics;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Time;
using GridSoc.Science;
using GridSoc.Science.Numerics;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Inputs;

/// <summary>
/// An input's standard deviation: a share of its value, a fixed amount, or a layer, whose gaps take the share.
/// </summary>
internal sealed record InputError(double Relative, double Absolute = 0, LayerSpec? Layer = null)
{
    /// <summary>Whether the layer holds shares of the value, and not amounts.</summary>
    public bool LayerIsRelative { get; init; }

    /// <summary>If set, <c>Layer</c> is an upper quantile of the value, and this the lower one.</summary>
    public LayerSpec? Low { get; init; }

    /// <summary>How many standard deviations lie between the quantiles of a normal error.</summary>
    public double SdsApart { get; init; }

    /// <summary>Null if the layer states none.</summary>
    public SpatialCorrelation? Correlation { get; init; }

    internal bool IsAny => Layer is not null || Relative > 0 || Absolute > 0;
}

/// <summary>How several bands become one value.</summary>
internal enum Combination
{
    Mean,
    Sum,
    Depth,
    Annual,
}

/// <summary>The logarithm as which a file stores its values.</summary>
internal enum Logarithm
{
    Ln,

    /// <summary>ln(value + 1).</summary>
    Log1p,
    Log10,
}

/// <summary>
/// A table that gives a value for each code of a map. With <c>Weight</c>, a code may have several rows.
/// </summary>
internal sealed record Lookup(string Table, string Key, string Column, string? Weight);

/// <summary>Some land classes, and the layer that gives the share of them which counts; null for all of it.</summary>
internal sealed record SpreadArea(string[] Lands, LayerSpec? Share);

/// <summary>A layer as the run file describes it: rasters, one value, or a column of a table of regions.</summary>
internal sealed record LayerSpec(string Name, Place Place, LayerKind Kind, Unit Unit, LayerRole Role)
{
    /// <summary>For a layer of shares: its land class, or the name of all the classes together.</summary>
    public string? Land { get; init; }

    /// <summary>Its resampled values are multiplied by this layer's, and then those of <see cref="Add"/> are added.</summary>
    public LayerSpec? Multiply { get; init; }

    public LayerSpec? Add { get; init; }

    /// <summary>Whether it is another layer's <see cref="Multiply"/> or <see cref="Add"/>.</summary>
    public bool IsAdjustment { get; init; }

    public bool IsAdjusted => Multiply is not null || Add is not null;

    /// <summary>It gives the cells where this layer has no value.</summary>
    public LayerSpec? Fallback { get; init; }

    /// <summary>A cell that is still empty takes the nearest value within this distance.</summary>
    public double? FillKm { get; init; }

    /// <summary>The boundaries of its table, where they are not the run's regions.</summary>
    public RegionSpec? Regions { get; init; }

    public string? Citation { get; init; }

    /// <summary>For a volume: where it is spread.</summary>
    public SpreadArea? SpreadOver { get; init; }

    public Timing Timing { get; init; }
    public bool SetsGrid { get; init; }

    /// <summary>
    /// For a monthly series: its steps are the twelve calendar months' means, and then each year's mean month. That is
    /// all that some models need, and far less to resample.
    /// </summary>
    public bool IsSummarised { get; init; }
    public string[] Paths { get; init; } = [];
    public double? Value { get; init; }

    /// <summary>A value for each month, whose mean is then <see cref="Value"/>.</summary>
    public double[]? Months { get; init; }

    /// <summary>The years of a series of class maps.</summary>
    public int[]? Dates { get; init; }

    /// <summary>For such a series: only the maps that hold in these years are read.</summary>
    public (int First, int Last)? YearsInUse { get; init; }

    /// <summary>For maps of classes: where they are finer than the grid, a cell gets the share of each, and not one class.</summary>
    public bool KeepsAreas { get; init; }

    /// <summary>Whether the run can do without it if it has one time step.</summary>
    public bool OnlyIfSeveral { get; init; }

    /// <summary>For a map of classes: gives the number that a job wants for a code, or NaN.</summary>
    public Func<double, double>? Recode { get; init; }

    public string? Table { get; init; }
    public string? Column { get; init; }
    public int? Band { get; init; }
    public string? Variable { get; init; }
    public Combination? Combine { get; init; }
    public (int First, int Last)? Years { get; init; }

    /// <summary>The number of the first band's month, as <see cref="Calendars"/> counts them.</summary>
    public int? Start { get; init; }

    public string? Attribute { get; init; }
    public Lookup? Lookup { get; init; }

    /// <summary>Of its table.</summary>
    public string? Encoding { get; init; }

    public double? Scale { get; init; }
    public double? Offset { get; init; }

    /// <summary>It is undone after the scale and offset, and before the unit.</summary>
    public Logarithm? Logarithm { get; init; }
    public double[] Nodata { get; init; } = [];
    public string? Crs { get; init; }
    public Resampling? Resampling { get; init; }
    public double? DepthCm { get; init; }
    public double[]? DepthsCm { get; init; }
    public double[]? Classes { get; init; }
    public Preset? Preset { get; init; }
    public InputError Error { get; init; } = new(0);

    /// <summary>Whether it holds the values of an input, and so bears its kind's key under <c>[inputs]</c>.</summary>
    public bool IsInput =>
        !IsAdjustment && Role is LayerRole.Required or LayerRole.ZeroIfMissing or LayerRole.EstimatedIfMissing;

    /// <summary>What one value, or a table's number, may be. Unlike a raster's, a share there may not pass 1.</summary>
    public Interval Allowed => Kind.IsShare ? Possible.Share : Kind.Possible;

    /// <summary>For a layer of <see cref="Value"/>: that of a time step, in its own unit.</summary>
    public double ValueAt(int step) => Convert(Months?[step] ?? Value!.Value);

    /// <summary>A value or a table's number, in the layer's own unit.</summary>
    public double Convert(double given)
    {
        double scaled = given * (Scale ?? 1) + (Offset ?? 0);
        double value = Logarithm switch
        {
            Inputs.Logarithm.Ln => Math.Exp(scaled),
            Inputs.Logarithm.Log1p => Math.Exp(scaled) - 1,
            Inputs.Logarithm.Log10 => Math.Pow(10, scaled),
            _ => scaled,
        };
        return value * Unit.Scale + Unit.Offset;
    }
}
