using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic NoTransformation(string source, string target, string cause) =>
        Error($"Coordinates cannot be transformed from the CRS '{source}' to '{target}': {cause}. Check `crs`.");

    public static Diagnostic BlockFailsChecksum(int x, int y) =>
        Phrase($"the block at column {x}, row {y} fails its checksum");

    public static Diagnostic FileHasNoVariables(string path, string variable) =>
        Error($"{path} has no variables, so variable = \"{variable}\" cannot apply. Remove it, or use `band`.");

    public static Diagnostic NoRaster(string path) => Error($"{path} holds no raster. Name a raster file.");

    public static Diagnostic SeveralVariables(string path, string names) =>
        Error($"{path} holds several variables. Choose one with variable = \"…\": {names}.");

    public static Diagnostic VariableUnknown(string path, string variable, string names) =>
        Error($"{path} has no variable '{variable}'. Choose one with variable = \"…\": {names}.");

    public static Diagnostic NoGeotransform(string path) =>
        Error(
            $"{path} has no geotransform, so its cells have no place, and `crs` alone cannot give them one. "
                + $"Export it again with its georeferencing, or put its world file (.tfw) beside it."
        );

    public static Diagnostic CrsReplaced(string name) =>
        Warning($"`crs` replaces the file's own, {name}. If that was meant, nothing is needed; otherwise remove it.");

    public static Diagnostic Wgs84Assumed() =>
        Warning(
            $"it has latitude and longitude axes but no CRS, so WGS 84 is assumed. Nothing is needed, unless it has another datum: then set `crs`."
        );

    public static Diagnostic RasterLacksCrs(string path) =>
        Error(
            $"{path} has no CRS. Give it with the `crs` key, such as crs = \"EPSG:4326\" for longitude and latitude."
        );

    public static Diagnostic BoundsAreNotDegrees(string path, string bounds, string name) =>
        Error($"{path} spans {bounds}, which cannot be degrees of {name}. Give its true CRS with the `crs` key.");

    public static Diagnostic FileTooShort(long count, long needed) =>
        Phrase($"it has {count:N0} bytes, and its cells need {needed:N0}");

    public static Diagnostic HowToInstallGdal(string variable) =>
        Phrase(
            $"Install it (Debian or Ubuntu: sudo apt install gdal-bin; macOS: brew install gdal; Windows: "
                + $"QGIS or OSGeo4W; anywhere: conda install -c conda-forge gdal), or set {variable} to the "
                + $"library's file."
        );

    public static Diagnostic GdalNotFound(Diagnostic howToInstall) =>
        Error($"No GDAL 3.6 or later that works was found. {howToInstall}");

    public static Diagnostic GdalDoesNotLoad(string path, string reason) => Phrase($"{path} does not load: {reason}.");

    public static Diagnostic GdalNeedsOwnLibraries(string path, string reason, string folder) =>
        Phrase(
            $"{path} does not load: {reason}. It needs the libraries that came with it, so start GridSoc with LD_LIBRARY_PATH={folder}."
        );

    public static Diagnostic NotGdal(string path) => Phrase($"{path} is not the GDAL library.");

    public static Diagnostic GdalTooOld(string path, string version) =>
        Phrase($"{path} is GDAL {version}, which is older than 3.6.");

    public static Diagnostic ChosenGdalFails(string variable, string chosen, Diagnostic howToInstall) =>
        Error($"{variable} is '{chosen}', which is no GDAL 3.6 or later that loads here. {howToInstall}");

    public static Diagnostic WriteFailed(string path, string cause) =>
        Error($"{path} could not be written: {cause}. Check that the disk has room and the folder is writable.");

    public static Diagnostic DatasetMissing(string path) =>
        Error($"{path} does not exist. Check the spelling; paths are relative to the run file.");

    public static Diagnostic ZipHoldsNothing(string path, Diagnostic kind) =>
        Error($"{path} holds no {kind}, or is damaged. Unzip it and name the file.");

    public static Diagnostic ZipHoldsSeveral(string path, string names, string zip, string member) =>
        Error($"{path} holds several files: {names}. Name one, as \"{zip}/{member}\".");

    public static Diagnostic DatasetUnreadable(string path, Diagnostic kind, string cause) =>
        Error(
            $"{path} cannot be read as {kind} data: {cause}. "
                + $"Check that it is the right file, whole, and beside its companions (.hdr, .shx, .dbf)."
        );

    public static Diagnostic FileDamaged(string path, Diagnostic cause) =>
        Error($"{path} is damaged or cut short: {cause}. Download or export it again.");

    public static Diagnostic Raster() => Phrase($"raster");

    public static Diagnostic Vector() => Phrase($"vector");

    public static Diagnostic ProjDatabaseUnusable(string cause) =>
        Error(
            $"PROJ's database cannot be used ({cause}). Unset PROJ_LIB and PROJ_DATA, or point them at the "
                + $"one that came with GDAL."
        );

    public static Diagnostic CrsUnknown(string text) =>
        Error($"'{text}' is not a map CRS that GDAL knows. Give a code such as \"EPSG:4326\", a PROJ string or WKT.");

    public static Diagnostic GridTooLarge(
        double width,
        double height,
        double cells,
        double cellWidth,
        string unitName,
        long limit,
        int sideLimit
    ) =>
        Error(
            $"The grid would be {width:N0} × {height:N0} = {cells:G3} cells of {cellWidth:G6} {unitName}, "
                + $"past the limit of {limit:N0} ({sideLimit:N0} a side). "
                + $"Give resolution and bounds in the CRS's own unit, {unitName}."
        );

    public static Diagnostic GdalWarning(string path, string text) =>
        Warning(
            $"GDAL warns of {path}: {text}. The file was read all the same. Look at it in a GIS if its values seem wrong."
        );

    public static Diagnostic RasterIsZip(string path, Diagnostic names) =>
        Error(
            $"{path} is a zip archive, whatever its name. It holds: {names}. "
                + $"Rename it to end in .zip, unzip it, and name the file inside."
        );

    public static Diagnostic ModisSphereUsed() =>
        Warning(
            $"it is labelled MODIS Sinusoidal on an ellipsoid, but that grid lies on a sphere, which was "
                + $"used. If this file differs, give its `crs`."
        );

    public static Diagnostic FilesOnOtherLattices(string path, string grid, string firstPath, string firstGrid) =>
        Error(
            $"{path} ({grid}) does not line up with {firstPath} ({firstGrid}). The files of one layer must "
                + $"share a CRS, a cell size and the lines of their cells. "
                + $"Check the wildcard, or join them with gdalwarp."
        );

    public static Diagnostic TilesDiffer(string path, int count, string firstPath, int firstCount) =>
        Error(
            $"the tiles of {path} ({count} band(s)) and of {firstPath} ({firstCount}) do not have the same "
                + $"bands or dates. Check the wildcard, and that no file is missing."
        );

    public static Diagnostic TilesOverlap(string path, string otherPath) =>
        Error(
            $"{path} and {otherPath} cover much of the same land, but not the same cells. Tiles must lie side "
                + $"by side, and files that are combined must have one extent. Check the wildcard."
        );
}
