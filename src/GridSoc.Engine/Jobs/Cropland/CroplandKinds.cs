using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Science;

namespace GridSoc.Engine.Jobs.Cropland;

/// <summary>The layers that say where upland and paddy are, and how they are irrigated.</summary>
internal static class CroplandKinds
{
    public static readonly LayerKind Upland = LayerKinds.Share("upland", "upland|dry.?land");
    public static readonly LayerKind Paddy = LayerKinds.Share("paddy", "paddy|rice");
    public static readonly LayerKind Cropland = LayerKinds.Share("cropland", "crop|arable") with
    {
        MayHoldClasses = true,
    };

    public static readonly LayerKind Irrigation = new(
        "irrigation",
        LayerNature.WaterTotal,
        [.. LayerKinds.Water, new("m3/ha", 0.1), new("m3/mu", 1.5), new("km3") { IsVolume = true }],
        Possible.WaterMm,
        new(0, 1500)
    )
    {
        Names = "irrig",
        OtherNames = "area|pct|percent|frac|share|equipped|aei|aai|gmia|mask|_ha([^a-z]|$)",
        UnitDoubt = "it may be a depth of water, or the irrigated area",
        Heuristics =
        [
            new(v => v.Max is > 0 and <= 1.01, Messages.IrrigationIsAShare(), IsCertain: true),
            new(v => v.Mean > 2000, Messages.IrrigationTooHigh()),
        ],
    };

    public static readonly LayerKind IrrigationUpland = Irrigation with
    {
        Key = "irrigation_upland",
        Title = "Irrigation of upland",
        Names = "",
    };
    public static readonly LayerKind IrrigationPaddy = Irrigation with
    {
        Key = "irrigation_paddy",
        Title = "Irrigation of paddy",
        Names = "",
    };

    public static readonly LayerKind IrrigatedShare = LayerKind.Plain(
        "irrigated_share",
        [LayerKinds.Fraction, LayerKinds.Percent(0.01)],
        Possible.Share
    ) with
    {
        GapsAreZero = true,
    };
}
