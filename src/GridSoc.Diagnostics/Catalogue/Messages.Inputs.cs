using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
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

    public static Diagnostic NoFileMatches(string path) =>
        Error($"no file matches {path}. Check the folder; a wildcard works only in the file's name.");

    public static Diagnostic TooManyMatches(int count, int bandsInALayer) =>
        Error($"{count:N0} files match, past the limit of {bandsInALayer:N0}. Narrow the wildcard.");

    public static Diagnostic FileNamedTwice(string twice) => Error($"{twice} is named twice. Name it once.");

    public static Diagnostic BandMissing(string path, int? band, Diagnostic bands) =>
        Error($"{path} has no band {band}. It has {bands}.");

    public static Diagnostic FilesNeedCombine(int count, Diagnostic names, Diagnostic advice) =>
        Error($"{count} files match ({names}). {advice}");

    public static Diagnostic BandsNeedCombine(string path, Diagnostic bands, Diagnostic advice) =>
        Error($"{path} has {bands}. {advice}");

    public static Diagnostic BandList(int count, Diagnostic names) => Phrase($"{count} band(s): {names}");

    public static Diagnostic LayerNeedsTable(string key, string keys) =>
        Error($"must be a table, such as {key} = {{ {keys} }}.");

    public static Diagnostic LayerHasNoSource() => Error($"needs one of `path`, `value` and `table`.");

    public static Diagnostic LayerHasSeveralSources(string keys) => Error($"has {keys}. Keep one of them.");

    public static Diagnostic PathListLength(int limit) => Error($"must name from 1 to {limit} files.");

    public static Diagnostic TableNeedsColumn() =>
        Error($"`table` and `column` go together. Name the column that holds the numbers.");

    public static Diagnostic KeyNeedsRaster() => Error($"applies only to a raster. Remove it.");

    public static Diagnostic SharesResampleByArea() =>
        Error($"cropland is always resampled by area, so that none is gained or lost. Remove this key.");

    public static Diagnostic ErrorForm() =>
        Error(
            $"must be a standard deviation in the layer's unit (0.5), a share in quotes (\"10%\"), or a "
                + $"raster ({{ path = \"sd.tif\" }})."
        );

    public static Diagnostic LayerOutsideGrid(string source, string bounds, string name, string grid) =>
        Error(
            $"{source} lies outside the grid. It spans {bounds} in {name}, where the grid spans {grid}. "
                + $"Check the file, its `crs`, and the grid's bounds."
        );

    public static Diagnostic SyntheticSample() =>
        Alarm(
            $"from GridSoc's synthetic sample, so these results describe no real place. Replace the sample's files with your own before you quote a figure."
        );

    public static Diagnostic ClassesRequired() =>
        Error($"needs its cropland classes, such as upland = [12], paddy = [11], or a `preset`.");

    public static Diagnostic ClassListedTwice(double code) =>
        Error($"class {code} is both upland and paddy. List it once.");

    public static Diagnostic ClassesAreNotScaled() =>
        Error($"classes are matched as stored. Remove `scale` and `offset`.");

    public static Diagnostic AttributeAndLookup() => Error($"give `attribute` or `lookup`, not both.");

    public static Diagnostic KeyNeedsTable() => Error($"applies only to a table. Remove it.");

    public static Diagnostic LookupForm() =>
        Error($"needs `table`, `key` (the column of the map's codes) and `column` (that of the values).");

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

    public static Diagnostic PaddyGivenTwice() =>
        Error(
            $"the input `paddy` already gives the paddy. List all the cropland's classes under `upland`, or "
                + $"remove that input."
        );

    public static Diagnostic YearsNotWhole(string path, string first, string last, Diagnostic names) =>
        Error(
            $"{path} runs from {first} to {last}, and lacks all or part of {names}. "
                + $"Change `years`, or add the missing files."
        );

    public static Diagnostic PartYearsLeftOut(string path, Diagnostic names) =>
        Warning($"{path} has only part of {names}, which was left out. `years` chooses the period.");

    public static Diagnostic NoAttributeTable(string path) =>
        Error($"{path} has no attribute table. Put its .vat.dbf or .aux.xml beside it, or give a table with `lookup`.");

    public static Diagnostic AttributeUnknown(string path, string name, Diagnostic? hint, Diagnostic names) =>
        Error($"the attribute table of {path} has no column of numbers named '{name}'.{hint} It has: {names}.");

    public static Diagnostic CodeHasSeveralValues(double? code, int row) =>
        Error(
            $"the code {code} has another value in row {row}. "
                + $"Add `weight`, the column of each row's share of the unit, or keep one row."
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

    public static Diagnostic VolumeHasNoFallback() =>
        Error($"a volume has no gaps to fill. Remove `fallback`, or give both layers as depths.");

    public static Diagnostic FallbackDepthDiffers(double own, double first) =>
        Error($"it is for 0–{own} cm, but the layer that it fills is for 0–{first} cm. Give both for one depth.");

    public static Diagnostic FallbackStepsDiffer(int own, int first) =>
        Error($"it has {own} time steps, but the layer that it fills has {first}. Give both for the same months.");

    public static Diagnostic FillTooFar(int cells, double km) =>
        Error($"`fill_km` may reach {cells} cells, which on this grid are {km:G3} km. Lower it, or give a `fallback`.");

    public static Diagnostic RangeForm() =>
        Error($"a range is the lowest and then the highest value, such as [-40, 40].");

    public static Diagnostic ErrorLooksLikeShare(double amount, string unit, double percent) =>
        Alarm(
            $"CHECK THIS ERROR. It is read as {amount} {unit}, which adds almost nothing to the ±. For a share of the value, write \"{percent:G6}%\"."
        );
}
