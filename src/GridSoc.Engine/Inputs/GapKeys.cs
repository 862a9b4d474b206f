using GridSoc.Diagnostics;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Inputs;

/// <summary>Reads what a layer's empty cells take: <c>fallback</c>, and then <c>fill_km</c>.</summary>
internal static class GapKeys
{
    public static readonly Key Fallback = new(
        "fallback",
        KeyForm.Any,
        "Second layer",
        "It gives the cells where the first has no value."
    );

    public static readonly Key FillKm = new(
        "fill_km",
        KeyForm.Number,
        "Fill gaps within",
        "An empty cell takes the nearest value within this distance."
    )
    {
        Range = new(0.001, 1000),
        Unit = "km",
    };

    public static LayerSpec Read(Section layer, LayerSpec spec)
    {
        double? fillKm = layer.Number(FillKm);
        if (fillKm is not null && spec.Paths.Length == 0)
            layer.Report(FillKm.Name, Messages.KeyNeedsRaster());
        return spec with { FillKm = fillKm, Fallback = ReadFallback(layer, spec) };
    }

    private static LayerSpec? ReadFallback(Section layer, LayerSpec first)
    {
        if (layer.Table(Fallback.Name) is not { } section)
            return null;
        // Another product has a unit of its own, but a bare number is in the first layer's.
        var reader = new LayerSpecReader(section, first.Kind, LayerRole.Fallback)
        {
            DefaultUnit = section.Has("value") && first.Preset is null ? first.Unit : null,
            Timing = first.Timing,
        };
        if (reader.Read($"{first.Name}.{Fallback.Name}") is not { } second)
            return null;
        if (first.Unit.IsVolume || second.Unit.IsVolume)
            layer.Report(Fallback.Name, Messages.VolumeHasNoFallback());
        return second with { DepthCm = second.DepthCm ?? first.DepthCm };
    }
}
