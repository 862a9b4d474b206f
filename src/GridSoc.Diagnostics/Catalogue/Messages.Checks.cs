using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic MayBeFillValue() => Phrase($"If that is a fill value, add it to `nodata`.");

    public static Diagnostic CheckShareUnit() => Phrase($"Check `unit` (fraction, % or ha) and `scale`.");

    public static Diagnostic WouldFitUnit(string unit) => Phrase($"They would fit as unit = \"{unit}\".");

    public static Diagnostic WouldFitScale(double scale) => Phrase($"They would fit with scale = {scale:G6}.");

    public static Diagnostic WouldFitUnitAndScale(string unit, double scale) =>
        Phrase($"They would fit as unit = \"{unit}\" with scale = {scale:G6}.");

    public static Diagnostic MoreProblems(int count) => Error($"There are {count:N0} more problems.");

    public static Diagnostic SharesAboveLand(double count, double max) =>
        Phrase($"{count:N0} cells hold more cropland than land, up to {max:G4} times as much.");

    public static Diagnostic ManyImpossibleShares(Diagnostic found, Diagnostic advice) => Error($"{found} {advice}");

    public static Diagnostic FewImpossibleShares(Diagnostic found, Diagnostic advice) =>
        Warning($"{found} They count as having none. {advice}");

    public static Diagnostic SharesLookLikeFractions(double percent) =>
        Alarm(
            $"CHECK THE UNIT. No cell is over {percent:G3} % cropland. "
                + $"If the file holds fractions, set unit = \"fraction\"."
        );

    public static Diagnostic ShareIsZero() => Warning($"it is 0 in every cell here. Check that this is meant.");

    public static Diagnostic NoValueOnCropland() =>
        Error($"it has no value on any cropland. Check its extent, `crs`, `band` and `nodata`.");

    public static Diagnostic RangeSeen(double min, double max, string unit, double mean) =>
        Phrase($"{min:G4} to {max:G4} {unit}, mean {mean:G4}");

    public static Diagnostic WrongUnit(Diagnostic range, Diagnostic advice) =>
        Error($"under cropland it is {range}. {advice}");

    public static Diagnostic DoubtfulUnit(Diagnostic range, Diagnostic advice) =>
        Alarm($"CHECK THE UNIT. Under cropland it is {range}. {advice}");

    public static Diagnostic OptionalLayerHasGaps(Diagnostic share, Diagnostic effect) =>
        Warning(
            $"it has no value on {share} of the cropland. {effect} If that is not meant, give it a `fallback` or a wider source."
        );

    public static Diagnostic CheckUnitAndNodata() => Phrase($"Check `unit`, `scale` and `nodata`.");

    public static Diagnostic ImpossibleValues(
        double count,
        Diagnostic share,
        string range,
        string unit,
        string possible
    ) =>
        Phrase($"{count:N0} cropland cell(s), {share}, hold impossible values ({range} {unit}; possible: {possible}).");

    public static Diagnostic ManyImpossibleValues(Diagnostic found, Diagnostic advice) => Error($"{found} {advice}");

    public static Diagnostic FewImpossibleValues(Diagnostic found, Diagnostic advice) =>
        Warning($"{found} They count as missing. {advice}");

    public static Diagnostic GapsAreEstimated() => Phrase($"There it is estimated from carbon.");

    public static Diagnostic GapsTakeDefaultError() => Phrase($"There the default input error applies.");

    public static Diagnostic GapsAreNotProjected() => Phrase($"That land is left out of the scenario.");

    public static Diagnostic GapsAreZero() => Phrase($"There it counts as 0.");

    public static Diagnostic InsideRegions() => Phrase($" inside the regions");

    public static Diagnostic AndThreshold() => Phrase($", and the threshold");

    public static Diagnostic NoCropland(Diagnostic? where, Diagnostic? threshold) =>
        Error($"no cell holds cropland{where}. Check the cropland layer's unit or classes{threshold}.");

    public static Diagnostic NoCompleteCell() =>
        Error(
            $"no cropland cell has all the inputs. Check that the layers cover the same land; "
                + $"`gridsoc check` shows each one's share."
        );

    public static Diagnostic LayerAndShare(string name, Diagnostic share) => Phrase($"{name} {share}");

    public static Diagnostic CroplandLacksInput(double hectares, Diagnostic share, Diagnostic causes) =>
        Warning(
            $"{hectares:N0} ha of cropland ({share}) lacks an input and is left out of the stocks: {causes}. To count it, give those layers a `fallback` or `fill_km`."
        );

    public static Diagnostic RegionsOverlap(double hectares) =>
        Warning(
            $"Regions overlap on {hectares:N0} ha of cropland. "
                + $"Each region counts it, but groups and the total count it once. Unless that is meant, mend the boundaries."
        );

    public static Diagnostic SharesClamped(double max) =>
        Warning(
            $"some cells hold up to {max:G3} times as much cropland as land, as with several harvests a year. "
                + $"They count as full. If the layer is of harvested area, nothing is needed; otherwise check its unit."
        );

    public static Diagnostic ClassesMayBeAttributes(Diagnostic names) =>
        Phrase($" Its attribute table has the columns {names}; to match classes in one, add attribute = \"COLUMN\".");

    public static Diagnostic NoCellOfClasses(string classes, Diagnostic present, Diagnostic? table) =>
        Alarm($"no cell here has the classes {classes}. A sample of its cells holds: {present}.{table}");

    public static Diagnostic ZerosOnCropland(Diagnostic share) =>
        Warning(
            $"it is exactly 0 on {share} of the cropland. If 0 marks a gap or land without soil, add nodata = [0]."
        );

    public static Diagnostic PaddyCut(double hectares) =>
        Warning(
            $"{hectares:N0} ha of paddy were cut, because their cells hold less cropland than that, or have "
                + $"no room beside the upland. A rice map of harvested area counts a double crop twice. The totals use the smaller area. If the rice map is right, give a cropland layer that holds it."
        );

    public static Diagnostic OneValueSeen(double value, string unit) => Phrase($"{value:G4} {unit}");

    public static Diagnostic AfterAdjustment(Diagnostic advice) =>
        Phrase($"These values are after `add` and `multiply`, so check those first. {advice}");

    public static Diagnostic TextureOverWhole(Diagnostic share) =>
        Warning(
            $"On {share} of the land, clay and silt or sand add up to more than 100 %. That land counts; a mineral line cuts its silt to what is left. Check that the maps are of one source and depth, and that silt does not include the clay."
        );
}
