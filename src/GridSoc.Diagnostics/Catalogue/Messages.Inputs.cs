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
        Warning(
            $"the mean of 12 bands is water per month if they are months. Use combine = \"annual\" for the year's."
        );

    public static Diagnostic SumIsNoYear(int count) =>
        Warning(
            $"this sums {count} band(s), not 12 months. Check that they make exactly one year. "
                + $"For the months of several years, write combine = \"annual\" and `start`."
        );

    public static Diagnostic MeanIsNoYear(int count) =>
        Warning($"this is the mean of {count} band(s). If they are months or days, check that they make whole years.");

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

    public static Diagnostic ClassesRequired() =>
        Error($"needs its cropland classes, such as upland = [12], paddy = [11], or a `preset`.");

    public static Diagnostic ClassListedTwice(double code) =>
        Error($"class {code} is both upland and paddy. List it once.");

    public static Diagnostic ClassesAreNotScaled() =>
        Error($"classes are matched as stored. Remove `scale` and `offset`.");

    public static Diagnostic AnnualIsForClimate() =>
        Error($"\"annual\" is for temperature and water. Use \"mean\", with `years` for a period.");

    public static Diagnostic AttributeAndLookup() => Error($"give `attribute` or `lookup`, not both.");

    public static Diagnostic KeyNeedsTable() => Error($"applies only to a table. Remove it.");

    public static Diagnostic YearsForm() => Error($"must be the first and the last year, such as [1991, 2020].");

    public static Diagnostic StartForm() => Error($"must be a year and a month, such as \"1981-01\".");

    public static Diagnostic LookupForm() =>
        Error($"needs `table`, `key` (the column of the map's codes) and `column` (that of the values).");

    public static Diagnostic PresetOfOtherProperty(string name, string input, string preset) =>
        Error(
            $"the name '{name}' says that it holds another property than {input}, so the preset {preset} "
                + $"would misread it. Use it for its own input, or give `unit` in place of `preset`."
        );

    public static Diagnostic PresetOfOtherProduct(string name, string likely, string preset) =>
        Error(
            $"the name '{name}' says that it is of {likely}, whose classes differ from those of {preset}. "
                + $"Change `preset`, or list the classes in its place."
        );

    public static Diagnostic PresetScaleUnclear(string path, string preset) =>
        Error(
            $"{path} states no scale, and {preset} has been published both in tenths of a mm and in whole mm. "
                + $"Look at a place that you know, and add scale = 0.1 or scale = 1."
        );

    public static Diagnostic PresetLegendDiffers(string source, Diagnostic names, string preset) =>
        Error(
            $"{source} holds the classes {names}, which {preset} does not have. "
                + $"Change `preset`, list the classes in its place, or add a fill value to `nodata`."
        );

    public static Diagnostic AttributeTableUnused(string path, Diagnostic names) =>
        Alarm(
            $"{path} has an attribute table, with the columns {names}, but its cells were read as the values. "
                + $"If they are codes, add attribute = \"COLUMN\"."
        );

    public static Diagnostic StartContradictsDates(string path, string first) =>
        Error(
            $"{path} has dates of its own, from {first}, which `start` contradicts. Remove `start`; "
                + $"`years` chooses a period."
        );

    public static Diagnostic CalendarsDiffer(string path) =>
        Error($"the files from {path} on do not all have the same calendar. Check the wildcard.");

    public static Diagnostic DateGivenTwice(string date, int band, string path, int otherBand, string otherPath) =>
        Error(
            $"{date} is given twice: by band {band} of {path}, and by band {otherBand} of {otherPath}. "
                + $"Check the wildcard, or keep one level or member of the file."
        );

    public static Diagnostic WorldCoverHasNoPaddy() =>
        Warning(
            $"WorldCover has no class for paddy, so all its cropland (40) counts as upland. "
                + $"Add a `paddy` layer where rice is grown."
        );

    public static Diagnostic ModisHasNoPaddy() =>
        Warning(
            $"MODIS has no class for paddy, so all its cropland (12) counts as upland; the mosaic of fields "
                + $"and natural land (14) is left out. Add a `paddy` layer where rice is grown."
        );

    public static Diagnostic GlobeLandHasNoPaddy() =>
        Warning(
            $"GlobeLand30 has no class for paddy, so all its cultivated land (10) counts as upland. "
                + $"Add a `paddy` layer where rice is grown."
        );

    public static Diagnostic CorineClasses() =>
        Warning(
            $"CORINE's arable land, permanent crops and mixed fields (211–223, 241, 242) count as cropland, "
                + $"with 213 as paddy. Pastures and the mosaics 243 and 244 are left out."
        );

    public static Diagnostic PaddyGivenTwice() =>
        Error(
            $"the input `paddy` already gives the paddy. List all the cropland's classes under `upland`, or "
                + $"remove that input."
        );

    public static Diagnostic RatesAreNotSummed(string unit) =>
        Error($"{unit} is a rate, so each step counts by its length. Write combine = \"annual\".");

    public static Diagnostic YearsNeedDates(string path) =>
        Error(
            $"{path} has no dates, so `years` cannot choose from it. "
                + $"If its bands are months, give the first, such as start = \"1981-01\"."
        );

    public static Diagnostic YearsNotWhole(string path, string first, string last, Diagnostic names) =>
        Error(
            $"{path} runs from {first} to {last}, and lacks all or part of {names}. "
                + $"Change `years`, or add the missing files."
        );

    public static Diagnostic AnnualNeedsDates(string path, int count) =>
        Error(
            $"{path} gives {count} band(s) with no dates, which are not the months or days of one year. If "
                + $"they are months, give the first, such as start = \"1981-01\". "
                + $"If a band is already a year's value, remove `combine`, or use \"mean\" for several years."
        );

    public static Diagnostic NoWholeYear(string path, int count, string first, string last) =>
        Error(
            $"{path} has {count} step(s) from {first} to {last}, and no whole year among them. Add the rest of a year."
        );

    public static Diagnostic PartYearsLeftOut(string path, Diagnostic names) =>
        Warning($"{path} has only part of {names}, which was left out. `years` chooses the period.");

    public static Diagnostic MeanAnnualTotal(int count, int years) =>
        Phrase($"mean annual total of {count} steps in {years} year(s)");

    public static Diagnostic AnnualMean(int count, int years) => Phrase($"mean of {count} steps in {years} year(s)");

    public static Diagnostic BandIsPartOfYear(string path, string first, string last) =>
        Alarm(
            $"this band of {path} is for {first} to {last}, and a year's value is needed. "
                + $"Give all the steps of a year, with combine = \"annual\"."
        );

    public static Diagnostic NotWholeYears(string path, int count, string first, string last) =>
        Error(
            $"{path} has {count} steps from {first} to {last}, which are not whole years. "
                + $"Write combine = \"annual\", which takes the whole years among them."
        );

    public static Diagnostic SumOfSeveralYears(string path, string first, string last) =>
        Error(
            $"this adds up {path} from {first} to {last}, and one year's total is needed. "
                + $"Write combine = \"annual\", and keep `scale` only if the file stores its numbers scaled."
        );

    public static Diagnostic MeanOfWaterSteps(string path) =>
        Error($"the mean of {path} is the water of one time step, and a year's is needed. Write combine = \"annual\".");

    public static Diagnostic NoAttributeTable(string path) =>
        Error($"{path} has no attribute table. Put its .vat.dbf or .aux.xml beside it, or give a table with `lookup`.");

    public static Diagnostic AttributeUnknown(string path, string name, Diagnostic? hint, Diagnostic names) =>
        Error($"the attribute table of {path} has no column of numbers named '{name}'.{hint} It has: {names}.");

    public static Diagnostic CodeHasSeveralValues(double? code, int row) =>
        Error(
            $"the code {code} has another value in row {row}. "
                + $"Add `weight`, the column of each row's share of the unit, or keep one row."
        );

    public static Diagnostic Era5IsARate() =>
        Phrase($" For ERA5's monthly means, which are metres a day, write unit = \"m/day\".");

    public static Diagnostic WaterLabelDiffers(string path, string label, string used, string unit, Diagnostic? era5) =>
        Error(
            $"{path} is labelled '{label}', but the run file says '{used}'. "
                + $"Write unit = \"{unit}\", combine = \"annual\".{era5} If the label is wrong, add a `scale`."
        );

    public static Diagnostic DepthAxisHasNoBounds(string path, string bottoms, string middles) =>
        Error(
            $"{path} has an axis of depth, so its layers must be weighted by thickness, but it does not say "
                + $"where they begin and end. If its depths are the layers' bottoms, write depths_cm = {bottoms}. "
                + $"If they are their middles, write depths_cm = {middles}."
        );

    public static Diagnostic PresetScaleGuessed(string path) =>
        Warning(
            $"{path} states no scale. Its values are too high for whole mm, so they were taken as tenths. "
                + $"Add scale = 0.1 or scale = 1 to settle it."
        );

    public static Diagnostic IrrigationIsAShare() =>
        Phrase(
            $"That looks like a share of the land, not a depth of water. "
                + $"Give it as `irrigated_share`, and the water as `irrigation`."
        );

    public static Diagnostic VolumeNeedsTable() =>
        Error($"a volume is spread over a region's cropland, so it needs a `table` of regions.");

    public static Diagnostic CorrelationNeedsRange() =>
        Error($"a correlation needs its range, as in range_km = 40. `gridsoc variogram` finds it from sampled points.");

    public static Diagnostic CorrelationSharesTooLarge() =>
        Error($"`nugget` and `shared` are shares of the variance, so together they cannot pass 1.");

    public static Diagnostic VolumeErrorIsRelative() => Error($"give a volume's error as a share, such as \"20%\".");

    public static Diagnostic QuantilesForm() =>
        Error(
            $"quantiles go with a raster, and need `low`, `high` and `interval`, which is 0.9 for the 5 % and "
                + $"95 % layers."
        );

    public static Diagnostic NeedsMonthlySteps(string path, double days) =>
        Error(
            $"{path} has steps of {days:G3} days, and this model needs months. "
                + $"Make monthly values of it first, for example with `cdo monmean`."
        );
}
