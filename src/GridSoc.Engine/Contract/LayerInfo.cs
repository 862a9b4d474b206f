using System.Text.Json.Serialization;
using GridSoc.Engine.Inputs;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Rasters;
using GridSoc.Science;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Contract;

/// <summary>
/// One layer as it was used. <c>Possible</c> is in <c>OwnUnit</c>, which <c>Scale</c>, <c>Offset</c> and <c>Unit</c>
/// lead to.
/// </summary>
internal sealed record LayerInfo(
    string Name,
    string Source,
    string Unit,
    string OwnUnit,
    Interval Possible,
    string Error
)
{
    /// <summary>The name of its <see cref="LayerRole"/>; for a layer of shares, that of its land class.</summary>
    [JsonPropertyName("role")]
    public string RoleOrLand { get; init; } = "";

    /// <summary>The key of its <see cref="LayerKind"/>; null for a layer of errors or a parameter.</summary>
    public string? Kind { get; init; }

    public bool HasError { get; init; }
    public string[] Paths { get; init; } = [];
    public double? Value { get; init; }
    public string? Column { get; init; }
    public string? Variable { get; init; }
    public int[] Bands { get; init; } = [];
    public double[] Weights { get; init; } = [];

    /// <summary>The values that each cell has, if it has several.</summary>
    public int? Steps { get; init; }

    public string? Combined { get; init; }

    /// <summary>The first and last day that were read.</summary>
    public string[]? Period { get; init; }

    /// <summary>The years of its class maps, if it has several.</summary>
    public int[]? Dates { get; init; }

    public int? MosaicOf { get; init; }
    public string? Attribute { get; init; }
    public Lookup? Lookup { get; init; }
    public double[]? ClassesSeen { get; init; }
    public string[]? UnusedAttributes { get; init; }
    public double Scale { get; init; } = 1;
    public double Offset { get; init; }
    public string[] Nodata { get; init; } = [];
    public double[]? Classes { get; init; }
    public double? DepthCm { get; init; }
    public string? Crs { get; init; }
    public string? Grid { get; init; }
    public Resampling? Resampling { get; init; }
    public string[] Notes { get; init; } = [];
    public double? FillKm { get; init; }
    public string? Citation { get; init; }

    /// <summary>Whether it fills its own gaps, or another layer's.</summary>
    internal bool Fills => FillKm is not null || Role == LayerRole.Fallback;

    internal LayerRole Role =>
        Enum.GetValues<LayerRole>().FirstOrDefault(role => Names.Of(role) == RoleOrLand, LayerRole.Share);

    internal bool IsShare => Role == LayerRole.Share;

    internal bool IsConstantParameter => Role is LayerRole.Parameter or LayerRole.Change && Value is not null;

    public static LayerInfo Of(Layer layer)
    {
        LayerSpec spec = layer.Spec;
        Packing? first = layer.Parts.FirstOrDefault()?.Band.Packing;
        double[] nodata = [.. first?.Nodata ?? [], .. spec.Nodata];
        string? error = Describe(spec);
        return new(spec.Name, layer.Source, spec.Unit.Name, spec.Kind.OwnUnit, spec.Kind.Possible, error ?? Tr("none"))
        {
            RoleOrLand = spec.Land ?? Names.Of(spec.Role),
            Kind =
                spec.Role is LayerRole.Error or LayerRole.Parameter or LayerRole.Change || spec.IsAdjustment
                    ? null
                    : spec.Kind.Key,
            HasError = error is not null,
            FillKm = spec.FillKm,
            Citation = spec.Citation,
            Paths = spec.Table is null ? [.. layer.Files.Select(file => file.Path)] : [spec.Table],
            Value = spec.Value,
            Column = spec.Column,
            Variable = spec.Variable,
            Bands = [.. layer.Parts.Select(part => part.Band.Number)],
            Weights = [.. layer.Parts.Select(part => part.Weight)],
            Steps = layer.Steps.Length > 1 ? layer.Steps.Length : null,
            Combined = layer.Combined?.Text,
            Period = layer.Period,
            Dates = spec.Timing == Timing.Dated ? layer.Dates : null,
            MosaicOf = layer.MosaicOf,
            Attribute = spec.Attribute,
            Lookup = spec.Lookup,
            ClassesSeen = layer.ClassesSeen,
            UnusedAttributes = layer.UnusedAttributes,
            Scale = spec.Scale ?? first?.Scale ?? 1,
            Offset = spec.Offset ?? first?.Offset ?? 0,
            Nodata = [.. nodata.Select(value => $"{value:R}")],
            Classes = spec.Classes,
            DepthCm = layer.DepthCm ?? (spec.Kind.HasDepth ? SoilDepth.DefaultCm : null),
            Crs = spec.Crs,
            Grid = layer.Grid?.ToString(),
            Resampling = first is null ? null : layer.Resampling,
            Notes = [.. layer.Notes.Select(note => note.Text)],
        };
    }

    private static string? Describe(LayerSpec spec) =>
        spec.Error switch
        {
            { Low: not null } => Tr("from quantiles"),
            { Layer: not null } => Tr("a layer"),
            { Absolute: > 0 } => $"{spec.Error.Absolute:G10} {spec.Kind.OwnUnit}",
            { Relative: > 0 } => $"{100 * spec.Error.Relative:G10} %",
            _ => null,
        };
}
