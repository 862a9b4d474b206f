using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic CroplandCoversPart(string source, Diagnostic share) =>
        Warning(
            $"{source} covers only about {share} of the grid. The rest counts as having no cropland. If there is cropland there, the totals are too low: give a layer that covers it."
        );

    public static Diagnostic RegionsOutsideGrid(string path, string crs, string extent, string bounds) =>
        Error(
            $"{path} lies outside the grid. In {crs} the regions span {extent}, and the grid {bounds}. "
                + $"Check `bounds` and `crs`."
        );

    public static Diagnostic RegionsBeyondGrid(int count, Diagnostic names) =>
        Warning(
            $"{count} region(s) reach beyond the grid, and only their part inside it is counted: {names}. If they have cropland there, widen `bounds` or the layers."
        );

    public static Diagnostic LikeUnknown(string like, string names) =>
        Error($"like = \"{like}\" is not a raster input. Choose from: {names}.");

    public static Diagnostic ResolutionRequired(string unitName) =>
        Error($"`crs` differs from the inputs', so the cell size is not known. Add `resolution`, in {unitName}.");

    public static Diagnostic ResolutionNotDegrees(double width, string name) =>
        Error(
            $"resolution = {width} is in degrees, because the CRS is {name}. "
                + $"Give degrees (0.1 is about 10 km), or a projected `crs`."
        );

    public static Diagnostic GridKeyRequired(string key) =>
        Error($"no input is a raster, so the grid needs `{key}`. Give crs, resolution and bounds under [grid].");

    public static Diagnostic GridBoundsNotDegrees(string bounds, string crs) =>
        Error(
            $"bounds = {bounds} are not degrees of {crs}. Give [west, south, east, north] in longitude and latitude."
        );

    public static Diagnostic BoundsReversed(string bounds) =>
        Error($"bounds = {bounds} has east before west. Give [west, south, east, north].");

    public static Diagnostic RegionsOutsideRasters(
        Diagnostic names,
        string name,
        string wanted,
        string source,
        string bounds
    ) =>
        Error(
            $"the regions ({names}) lie outside the rasters. "
                + $"In {name} they span {wanted}, and {source} spans {bounds}. Check both files and their `crs`."
        );

    public static Diagnostic RegionOptionNeedsRegions(string path) =>
        Error($"{path} has no [regions], so --region cannot apply. Add the section, or drop the option.");

    public static Diagnostic TableNeedsRegions() =>
        Error($"a table is joined on region names, and there are no [regions]. Add them, or give a `value`.");

    public static Diagnostic MapUnknown(string name, Diagnostic? hint, Diagnostic names) =>
        Error($"this run has no map '{name}'.{hint} It has: {names}.");

    public static Diagnostic CompressionUnsupported(string compression) =>
        Error($"this GDAL lacks {compression}. Use \"deflate\".");

    public static Diagnostic VolumeTooLarge(double km3, double hectares, string region, double millimetres) =>
        Error(
            $"{km3:G4} km3 on the {hectares:N0} ha of {region} would be {millimetres:N0} mm. "
                + $"For a table in 10⁸ m³, add scale = 0.1."
        );
}
