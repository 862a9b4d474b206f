using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

// The second opinion of the world map.
internal static partial class Messages
{
    public static Diagnostic MeanAndWorld(double mean, string unit, double low, double high) =>
        Phrase(
            $"its mean under cropland is {mean:0.#} {unit}, but a map of the world has {low:0.#} to {high:0.#} there."
        );

    public static Diagnostic UnlikeTheWorld(Diagnostic found, Diagnostic cause, Diagnostic innocent) =>
        Alarm(
            $"CHECK THIS LAYER: {found} {cause} {innocent} If the layer is right, write second_opinion = false under [checks]."
        );

    public static Diagnostic TemperatureIsOdd(Diagnostic found, Diagnostic cause, Diagnostic innocent) =>
        Warning($"{found} {cause} {innocent}");

    public static Diagnostic Either(Diagnostic first, Diagnostic second) => Phrase($"{first} Or: {second}");

    public static Diagnostic MayNeedFactor(double factor, Diagnostic cause) =>
        Phrase($"It would fit if multiplied by {factor:G4}, {cause}.");

    public static Diagnostic TimesTheWorld(double ratio) =>
        Phrase($"It is {ratio:G2} times the map's mean: check its `unit`, `scale` and `crs`.");

    public static Diagnostic ByUnitOrScale() => Phrase($"as with a wrong `unit` or `scale`");

    public static Diagnostic AsMonthForYear() => Phrase($"as if it were a month's water and not a year's");

    public static Diagnostic AsDayForMonth() =>
        Phrase($"as if each month held the water of one day (unit = \"mm/day\")");

    public static Diagnostic AsDayForYear() => Phrase($"as if it were a day's water (unit = \"mm/day\")");

    public static Diagnostic AsTotalForRate() =>
        Phrase($"as if monthly totals were read as daily rates (unit = \"mm\")");

    public static Diagnostic AsSumOfTotals() => Phrase($"as if yearly totals or running sums were added up");

    public static Diagnostic MayBeMonthOrExtreme() =>
        Phrase($"It may be one month or season, or the daily maxima or minima.");

    public static Diagnostic MayBeOtherClimate() =>
        Phrase($"It may also be right, for a future climate, or in mountains that the map's 1° cells blur.");

    public static Diagnostic MayBeLocalRain() =>
        Phrase($"It may also be right, in a narrow wet belt or dry valley that the map's 1° cells miss.");

    public static Diagnostic MayBePeat() => Phrase($"It may also be right, if this is peat.");

    public static Diagnostic MayBeLocalSoil() =>
        Phrase($"It may also be right, for an unusual soil: the map's soil is only a hint.");
}
