using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic RegionsLackCrs(string path) =>
        Error($"{path} has no CRS. Restore its .prj file, or give the `crs` key, such as crs = \"EPSG:4326\".");

    public static Diagnostic NameFieldRequired(string path, string choices) =>
        Error($"{path} needs the field that names its regions. Set name = \"…\" to one of: {choices}.");

    public static Diagnostic FieldUnknown(string path, string field, string choices) =>
        Error($"{path} has no field '{field}'. Set name = \"…\" to one of: {choices}.");

    public static Diagnostic NoGeometry(string path) => Error($"{path} holds no geometry. Name a file of polygons.");

    public static Diagnostic SeveralVectorLayers(string path, string choices) =>
        Error($"{path} holds several layers. Choose one with layer = \"…\": {choices}.");

    public static Diagnostic VectorLayerUnknown(string path, string name, string choices) =>
        Error($"{path} has no layer '{name}'. Choose one with layer = \"…\": {choices}.");

    public static Diagnostic CoordinatesOutsideCrs(string path, string bounds, string name) =>
        Error($"{path} has coordinates in {bounds}, which cannot be in {name}. Give its true CRS with the `crs` key.");

    public static Diagnostic TooManyVertices(string path, int vertices) =>
        Error($"{path} has over {vertices:N0} vertices, the limit. Simplify it in a GIS.");

    public static Diagnostic EncodingUnknown(string given) =>
        Error($"encoding = \"{given}\" is not known. Give one such as \"GBK\", \"UTF-8\" or \"windows-1252\".");

    public static Diagnostic EncodingGuessed(string path, string webName, string? names) =>
        Warning(
            $"{path} declares no encoding; its names were read as {webName}, such as '{names}'. "
                + $"If that is wrong, set `encoding`."
        );

    public static Diagnostic NamesUndecodable(string path, string encoding) =>
        Error($"{path} has names that are not {encoding}. Set the `encoding` key, such as encoding = \"GBK\".");

    public static Diagnostic FeaturesUnnamed(int count, string? field) =>
        Warning(
            $"{count} feature(s) have no {field}, and are reported together as the region (unnamed). They count in the total. To list them apart, name them in the file."
        );

    public static Diagnostic FeaturesEmpty(int count, Diagnostic names) =>
        Warning(
            $"{count} feature(s) are empty, points or lines, and have no area to count: {names}. They add nothing to the totals. If they should, give them polygons."
        );

    public static Diagnostic NoPolygons(string path) =>
        Error($"{path} holds no polygons. Regions must be polygons, not points or lines.");

    public static Diagnostic TooManyRegions(string path, int count, int regions) =>
        Error($"{path} has {count:N0} regions, past the limit of {regions:N0}. Name a coarser field.");

    public static Diagnostic RegionUnknown(string path, string name, Diagnostic? hint, Diagnostic names) =>
        Error($"{path} has no region '{name}'.{hint} Its names include: {names}.");

    public static Diagnostic RegionsRepaired(int count, Diagnostic names) =>
        Warning(
            $"{count} region(s) had an invalid outline, such as one that crosses itself, and were repaired: {names}. They count with the repaired outline. Nothing is needed unless their areas look wrong."
        );

    public static Diagnostic RegionOutsideCrs(string name, string path, string crs) =>
        Error(
            $"the region '{name}' of {path} has no place in the grid's CRS, {crs}. "
                + $"Check `crs`, or choose regions with `only`."
        );

    public static Diagnostic GroupIsEmpty() => Error($"it is empty. Give every region a group.");

    public static Diagnostic TableValueImpossible(double given, string unit, string layer) =>
        Error($"{given} {unit} is not possible for {layer}. Check it and the `unit`.");

    public static Diagnostic RegionInTwoRows(string name, int line) =>
        Error($"'{name}' is also in row {line}, with another value. Keep one row for each region.");

    public static Diagnostic RegionLacksRow(string path, string name, Diagnostic? hint) =>
        Error($"{path} has no row for the region '{name}'.{hint} Add a row, or correct the name.");

    public static Diagnostic MoreRegionsLackRows(string path, int count) =>
        Error($"{path} lacks {count:N0} more regions.");

    public static Diagnostic RowMatchesNoRegion(string name, Diagnostic? hint) =>
        Warning($"'{name}' matches no region, and was not used.{hint} If it is for another place, nothing is needed.");

    public static Diagnostic MoreRowsMatchNoRegion(string path, int count) =>
        Warning(
            $"{path}: {count:N0} more names match no region. Their rows were not used. If they are for other places, nothing is needed."
        );

    public static Diagnostic ShapefileRowsDiffer(string path, int shapes, int rows) =>
        Error(
            $"{path} has {shapes} shapes, but its .dbf has {rows} rows, so names and shapes may not match. "
                + $"A spreadsheet may have changed the .dbf: export the layer again."
        );

    public static Diagnostic FeaturesShareName(string path, string field, Diagnostic names, string list) =>
        Warning(
            $"{path}: features that differ in {field} share a name, and are joined into one region: {names}. "
                + $"If they are different places, write name = [{list}]."
        );

    public static Diagnostic ZonesAreNoCodes(string path) =>
        Error(
            $"{path} is no raster of zones. It must have one band of whole codes below 2,147,483,647, on an even grid. Save it so as a GeoTIFF, or give a file of polygons."
        );

    public static Diagnostic LegendNeedsRaster(string path) =>
        Error(
            $"`legend` is for a raster of zones, but {path} has polygons. Remove it, and name their fields in `name`, `levels` or `keep`."
        );

    public static Diagnostic ZonesNotInLegend(string path, Diagnostic codes) =>
        Warning(
            $"{path} lacks these codes: {codes}. Each is a zone named by its code, and counts in the total. Add its row, or make it the raster's nodata."
        );

    public static Diagnostic NoFeatureHasValue(
        string path,
        string field,
        string value,
        Diagnostic? hint,
        Diagnostic values
    ) =>
        Error($"no feature of {path} that `where` leaves has {field} = '{value}'.{hint} Its values include: {values}.");

    public static Diagnostic NameOnTwoLevels(string name, string taken, string other) =>
        Warning(
            $"'{name}' is a name on two levels, and the totals are for the {taken}. For the other, select {other}={name}."
        );

    public static Diagnostic GroupsPartlySelected(Diagnostic names) =>
        Warning(
            $"The rows of these groups hold only their selected regions: {names}. For a whole group, select it by its name."
        );

    public static Diagnostic RegionsInSeveralGroups(string path, Diagnostic names) =>
        Warning(
            $"{path} puts these regions in several groups: {names}. Each group counts them and the total counts them once, so do not add the groups up."
        );

    public static Diagnostic GroupsCrossLevel(string field, Diagnostic names, string other) =>
        Warning(
            $"These values of {field} lie in more than one {other}: {names}. Each is summed as one group. If they are different places, take a field of codes as the level."
        );

    public static Diagnostic TableRegionsElsewhere(string path) =>
        Error(
            $"no polygon of {path} lies under the run's regions, so the table would give no values. Check the file and its CRS."
        );

    public static Diagnostic VolumeBeyondGrid(string path) =>
        Warning(
            $"a region of {path} reaches beyond the grid. Its water is spread over the cropland on the grid alone, which is too deep if it has more outside. If so, widen the grid or give depths in mm."
        );

    public static Diagnostic ZoneZeroCounts(string path) =>
        Warning(
            $"{path} has the code 0, which is a zone and counts in the total. If it is the land outside your zones, make it the raster's nodata, or list the others under `only`."
        );
}
