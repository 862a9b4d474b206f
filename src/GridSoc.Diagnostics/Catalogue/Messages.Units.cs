using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

// Units and scales, and values that are unlikely in theirs.
internal static partial class Messages
{
    public static Diagnostic LooksLikeUnit(string unit) => Phrase($"That looks like {unit}: try unit = \"{unit}\".");

    public static Diagnostic ConcentrationTooHigh() =>
        Phrase($"That looks ten times too high: try unit = \"dg/kg\", or \"g/kg\" in place of \"%\".");

    public static Diagnostic TemperatureTooHigh() =>
        Phrase($"That looks like °F or tenths of a degree: set `scale` and `offset`.");

    public static Diagnostic RainPerSecond() =>
        Phrase(
            $"That looks like a rate: try unit = \"kg/m2/s\", or \"m/day\" for ERA5's monthly means, and for "
                + $"a series combine = \"annual\"."
        );

    public static Diagnostic RainPerDay() =>
        Phrase($"That looks like mm a day (unit = \"mm/day\"), metres (unit = \"m\") or hundreds of mm (scale = 100).");

    public static Diagnostic RainPerMonth() =>
        Phrase(
            $"Unless this is desert, that looks like mm a month (scale = 12, or combine = \"annual\") or cm "
                + $"(scale = 10)."
        );

    public static Diagnostic RainTooHigh() =>
        Phrase($"That looks like tenths of a mm (scale = 0.1), or a sum of several years (combine = \"annual\").");

    public static Diagnostic IrrigationTooHigh() => Phrase($"That looks like m3/ha: try scale = 0.1.");

    public static Diagnostic ClayTooLow() =>
        Phrase($"That looks like a fraction declared as %, or % declared as g/kg: check `unit`.");

    public static Diagnostic StockTooHigh() => Phrase($"That looks ten times too high: check `unit` and `scale`.");

    public static Diagnostic DensityTooLow() =>
        Phrase($"Unless this is peat, that looks ten times too low: check `unit`.");

    public static Diagnostic UnitNeedsRaster() => Error($"hectares and classes need a raster. Give a `path`.");

    public static Diagnostic ScaleIsZero() =>
        Error($"0 would erase the layer. Give the factor that turns a stored number into the unit.");

    public static Diagnostic ValueImpossible(double value, string unit, string allowed, string ownUnit) =>
        Error($"{value} {unit} is not possible ({allowed} {ownUnit}). Check it and its `unit`.");

    public static Diagnostic UnitUnknown(string name, string key, string choices) =>
        Error($"'{name}' is not a unit of {key}. Choose from {choices}, and use `scale` for any other.");

    public static Diagnostic UnitRequired(string choices) => Error($"is required. Choose from: {choices}.");

    public static Diagnostic ScaleReplaced(
        string path,
        double scale,
        double offset,
        double usedScale,
        double usedOffset
    ) =>
        Warning(
            $"{path} has its own scale {scale:G6} and offset {offset:G6}; the run file replaces them with "
                + $"{usedScale:G6} and {usedOffset:G6}. They do not apply one after the other."
        );

    public static Diagnostic UnitLabelDiffers(string path, string unit, string name) =>
        Alarm($"{path} is labelled '{unit}', but the run file says '{name}', which was used. Check `unit`.");

    public static Diagnostic WaterLabelDiffers(string path, string label, string used, string unit, Diagnostic? era5) =>
        Error(
            $"{path} is labelled '{label}', but the run file says '{used}'. "
                + $"Write unit = \"{unit}\", combine = \"annual\".{era5} If the label is wrong, add a `scale`."
        );

    public static Diagnostic IrrigationIsAShare() =>
        Phrase(
            $"That looks like a share of the land, not a depth of water. "
                + $"Give it as `irrigated_share`, and the water as `irrigation`."
        );
}
