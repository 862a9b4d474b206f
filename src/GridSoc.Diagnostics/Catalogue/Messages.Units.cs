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
        Error($"'{name}' is not a unit of {key}. Write one such as {choices}.");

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
        Alarm(
            $"{path} is labelled '{unit}', but the run file says '{name}', which was used. Write the label as the `unit`, or, if the label is wrong, add the file's `scale` (1 if it has none)."
        );

    public static Diagnostic WaterLabelDiffers(
        string path,
        string label,
        string used,
        string unit,
        Diagnostic? combine,
        Diagnostic? era5
    ) =>
        Error(
            $"{path} is labelled '{label}', but the run file says '{used}'. Write unit = \"{unit}\"{combine}.{era5} If the label is wrong, add a `scale`."
        );

    public static Diagnostic AndCombineAnnual() => Phrase($", combine = \"annual\"");

    public static Diagnostic LabelOfOtherQuantity(string path, string label, string key) =>
        Alarm(
            $"{path} is labelled '{label}', which is no unit of {key}, so it may hold another quantity. The run file's unit was used. If the label is wrong, add the file's `scale` (1 if it has none)."
        );

    public static Diagnostic LabelUnused(string path, string label) =>
        Warning(
            $"{path} is labelled '{label}', which GridSoc could not use as this layer's unit. Check `unit` against it."
        );

    public static Diagnostic ScaleInMetadata(string path, double scale) =>
        Warning(
            $"{path} has scale_factor = {scale:G6} in its metadata, which was not applied. If its numbers are still packed, add that `scale`, and any add_offset as `offset`."
        );

    public static Diagnostic YearlyUnitOnShortSteps(string path, string unit) =>
        Warning(
            $"the unit is {unit}, but the steps of {path} are shorter than a year. Each was taken as its own step's total. If that is right, write the unit without the year."
        );

    public static Diagnostic MonthlyMetresAreARate(string path) =>
        Alarm(
            $"CHECK THE UNIT. {path} looks like ERA5's monthly means, which are labelled m but are metres a day. Write unit = \"m/day\". If each step is the month's total, add the file's `scale` (1 if it has none)."
        );

    public static Diagnostic AccumulationUnknown(string path, double hours) =>
        Alarm(
            $"{path} holds accumulations at steps of {hours} hours, and does not say how many hours each covers. Each was taken as its whole step's. In ERA5's hourly data each covers one hour: write unit = \"m/h\". ERA5-Land's run on from midnight: keep only those of 00:00, and write unit = \"m/day\"."
        );

    public static Diagnostic CellMethodIsNoMean(string path, string method) =>
        Alarm(
            $"the cell_methods of {path} say that its values are a {method}, and not the mean or total that is needed. Give the file of the means."
        );

    public static Diagnostic NameOfOtherQuantity(string path, string word, string key) =>
        Warning(
            $"{path} has '{word}' in its name, so it may hold something else than {key}. It was used as {key}: check that it is the right file and band."
        );

    public static Diagnostic MayBeLogarithm(string path) =>
        Alarm(
            $"the name of {path} says that it stores a logarithm, but its numbers were read as they are. For 10 ln(x + 1), as in iSDAsoil, write scale = 0.1, logarithm = \"log1p\". If it has been transformed back, rename it."
        );

    public static Diagnostic ErrorIsNoLogarithm() =>
        Warning(
            $"the layer is stored as a logarithm, but this error was taken in the unit of its values. An error of 0.2 in the natural logarithm is about error = \"20%\"."
        );

    public static Diagnostic WouldFitSign(string unit) =>
        Phrase($"They have the other sign, as ECMWF counts evaporation as negative: write unit = \"{unit}\".");

    public static Diagnostic WouldFitScaleAndOffset(double scale, double offset) =>
        Phrase($"They would fit with scale = {scale:G9}, offset = {offset:G9}.");

    public static Diagnostic IrrigationIsAShare() =>
        Phrase(
            $"That looks like a share of the land, not a depth of water. "
                + $"Give it as `irrigated_share`, and the water as `irrigation`."
        );
}
