using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic LooksLikeUnit(string unit) => Phrase($"That looks like {unit}: try unit = \"{unit}\".");

    public static Diagnostic InputGivenTwice(string other) =>
        Error($"`{other}` already gives the same thing. Keep one of them.");

    public static Diagnostic InputMissing(string keys) =>
        Error($"{keys} is missing. Add it under [inputs], as {{ path = \"…\", unit = \"…\" }}.");

    public static Diagnostic CrsAndLike() => Error($"give `crs` or `like`, not both.");

    public static Diagnostic ResolutionForm() =>
        Error($"must be a positive cell size in the CRS's unit, or two: [width, height].");

    public static Diagnostic BoundsForm() => Error($"must be [west, south, east, north], with south below north.");

    public static Diagnostic RegionsNeedPath() => Error($"is required: the file of polygons.");

    public static Diagnostic OnlyIsEmpty() => Error($"is empty. Name some regions, or remove it for all.");

    public static Diagnostic ConcentrationTooHigh() =>
        Phrase($"That looks ten times too high: try unit = \"dg/kg\", or \"g/kg\" in place of \"%\".");

    public static Diagnostic TemperatureTooHigh() =>
        Phrase($"That looks like °F or tenths of a degree: set `scale` and `offset`.");

    public static Diagnostic RainPerSecond() => Phrase($"That looks like kg/m2/s: set scale = 31557600 for mm a year.");

    public static Diagnostic RainPerDay() =>
        Phrase($"That looks like mm a day (scale = 365.25), metres (scale = 1000) or hundreds of mm (scale = 100).");

    public static Diagnostic RainPerMonth() =>
        Phrase(
            $"Unless this is desert, that looks like mm a month (scale = 12, or combine = \"sum\") or cm (scale = 10)."
        );

    public static Diagnostic RainTooHigh() => Phrase($"That looks like tenths of a mm: try scale = 0.1.");

    public static Diagnostic IrrigationTooHigh() => Phrase($"That looks like m3/ha: try scale = 0.1.");

    public static Diagnostic ClayTooLow() =>
        Phrase($"That looks like a fraction declared as %, or % declared as g/kg: check `unit`.");

    public static Diagnostic StockTooHigh() => Phrase($"That looks ten times too high: check `unit` and `scale`.");

    public static Diagnostic DensityTooLow() =>
        Phrase($"Unless this is peat, that looks ten times too low: check `unit`.");

    public static Diagnostic NoFileMatches(string path) =>
        Error($"no file matches {path}. Check the folder; a wildcard works only in the file's name.");

    public static Diagnostic TooManyMatches(int count, int bandsInALayer) =>
        Error($"{count:N0} files match, past the limit of {bandsInALayer:N0}. Narrow the wildcard.");

    public static Diagnostic FileNamedTwice(string twice) => Error($"{twice} is named twice. Name it once.");

    public static Diagnostic BandMissing(string path, int? band, Diagnostic bands) =>
        Error($"{path} has no band {band}. It has {bands}.");

    public static Diagnostic TooManyBands(string path, int count, int bandsInALayer) =>
        Error($"{path} gives {count:N0} bands, past the limit of {bandsInALayer:N0}. Choose a `band`.");

    public static Diagnostic NeedsTwelveMonths(string path, int count) =>
        Error($"{path} gives {count} band(s). This input needs 12, from January to December.");

    public static Diagnostic DepthCountWrong(int count, int layers) =>
        Error(
            $"depths_cm has {count} numbers for {layers} layers. Give every boundary, such as [0, 5, 15, 30] for three."
        );

    public static Diagnostic DepthsUnknown(string path) =>
        Error($"the names in {path} do not show the depths. Give them, such as depths_cm = [0, 5, 15, 30].");

    public static Diagnostic DepthInNameDiffers(string path, double top, double bottom, double depthCm) =>
        Warning(
            $"the name of {path} says {top}–{bottom} cm, but it is taken as 0–{depthCm} cm. "
                + $"Set `depth_cm`, or give all the layers with a wildcard."
        );

    public static Diagnostic FilesNeedCombine(int count, Diagnostic names, string advice) =>
        Error($"{count} files match ({names}). Say how to join them: combine = {advice}.");

    public static Diagnostic BandsNeedCombine(string path, Diagnostic bands, string advice) =>
        Error($"{path} has {bands}. Choose one with band = N, or join them: combine = {advice}.");

    public static Diagnostic BandsCombined(string method, int count) => Phrase($"{method} of {count} bands");

    public static Diagnostic MeanOfMonthlyWater() =>
        Warning($"the mean of 12 bands is water per month if they are months. Use combine = \"sum\" for the year's.");

    public static Diagnostic SumIsNoYear(int count) =>
        Warning($"this sums {count} band(s), not 12 months. Check that they make exactly one year.");

    public static Diagnostic MeanIsNoYear(int count) =>
        Warning($"this is the mean of {count} band(s). If they are months, check that there are 12.");

    public static Diagnostic SumMeansNothing() =>
        Warning($"a sum of such values means nothing. Use combine = \"mean\".");

    public static Diagnostic DepthsLeaveGaps(string listed, string path, double depthCm) =>
        Error($"the layers {listed} cm of {path} do not fill 0–{depthCm} cm once each. Give one file for each depth.");

    public static Diagnostic DepthsAreNotSummed(string path) =>
        Error($"{path} holds depth layers, which are weighted by thickness, not summed. Remove `combine`.");

    public static Diagnostic DepthsSummed(string listed, double reach) =>
        Phrase($"layers {listed} cm, summed over 0–{reach} cm");

    public static Diagnostic DepthsWeighted(string listed, double reach) =>
        Phrase($"layers {listed} cm, weighted by thickness over 0–{reach} cm");

    public static Diagnostic BandList(int count, Diagnostic names) => Phrase($"{count} band(s): {names}");

    public static Diagnostic LayerNeedsTable(string key, string keys) =>
        Error($"must be a table, such as {key} = {{ {keys} }}.");

    public static Diagnostic LayerHasNoSource() => Error($"needs one of `path`, `value` and `table`.");

    public static Diagnostic LayerHasSeveralSources(string keys) => Error($"has {keys}. Keep one of them.");

    public static Diagnostic PathListLength(int limit) => Error($"must name from 1 to {limit} files.");

    public static Diagnostic TableNeedsColumn() =>
        Error($"`table` and `column` go together. Name the column that holds the numbers.");

    public static Diagnostic KeyNeedsRaster() => Error($"applies only to a raster. Remove it.");

    public static Diagnostic UnitNeedsRaster() => Error($"hectares and classes need a raster. Give a `path`.");

    public static Diagnostic ScaleIsZero() =>
        Error($"0 would erase the layer. Give the factor that turns a stored number into the unit.");

    public static Diagnostic ValueImpossible(double value, string unit, string allowed, string ownUnit) =>
        Error($"{value} {unit} is not possible ({allowed} {ownUnit}). Check it and its `unit`.");

    public static Diagnostic UnitUnknown(string name, string key, string choices) =>
        Error($"'{name}' is not a unit of {key}. Choose from {choices}, and use `scale` for any other.");

    public static Diagnostic UnitRequired(string choices) => Error($"is required. Choose from: {choices}.");

    public static Diagnostic SharesResampleByArea() =>
        Error($"cropland is always resampled by area, so that none is gained or lost. Remove this key.");

    public static Diagnostic ErrorForm() =>
        Error(
            $"must be a standard deviation in the layer's unit (0.5), a share in quotes (\"10%\"), or a "
                + $"raster ({{ path = \"sd.tif\" }})."
        );

    public static Diagnostic EsaCciHasNoPaddy() =>
        Warning(
            $"ESA CCI does not tell paddy from other irrigated land (class 20), so all counts as upland; "
                + $"the mosaics (30, 40) are left out."
        );

    public static Diagnostic LayerOutsideGrid(string source, string bounds, string name, string grid) =>
        Error(
            $"{source} lies outside the grid. It spans {bounds} in {name}, where the grid spans {grid}. "
                + $"Check the file, its `crs`, and the grid's bounds."
        );

    public static Diagnostic SyntheticSample() =>
        Alarm($"from GridSoc's synthetic sample, so these results describe no real place.");

    public static Diagnostic FilesOnOtherGrids(string path, string grid, string firstPath, string? firstGrid) =>
        Error(
            $"{path} ({grid}) is not on the grid of {firstPath} ({firstGrid}). "
                + $"Files that are combined must share one; check the wildcard."
        );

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
        Warning($"{path} is labelled '{unit}', but the run file says '{name}', which was used. Check `unit`.");

    public static Diagnostic ClassesRequired() =>
        Error($"needs its cropland classes, such as upland = [12], paddy = [11], or a `preset`.");

    public static Diagnostic ClassListedTwice(double code) =>
        Error($"class {code} is both upland and paddy. List it once.");

    public static Diagnostic ClassesAreNotScaled() =>
        Error($"classes are matched as stored. Remove `scale` and `offset`.");
}
