using System.Text.RegularExpressions;
using GridSoc.Diagnostics;

namespace GridSoc.Geo.Gdal;

/// <summary>From a path as a user gives it to an open dataset.</summary>
internal static partial class GdalFiles
{
    private static readonly string[] RasterEndings =
    [
        ".tif",
        ".tiff",
        ".img",
        ".bil",
        ".bsq",
        ".bip",
        ".asc",
        ".nc",
        ".nc4",
        ".vrt",
        ".flt",
        ".rst",
        "hdr.adf",
    ];
    private static readonly string[] VectorEndings = [".shp", ".gpkg", ".geojson", ".kml", ".fgb", ".gdb"];

    public static bool IsRaster(string path) =>
        RasterEndings.Any(e => path.EndsWith(e, StringComparison.OrdinalIgnoreCase));

    public static bool IsVector(string path) =>
        VectorEndings.Any(e => path.EndsWith(e, StringComparison.OrdinalIgnoreCase));

    /// <summary>The file on disk that holds a path: the archive, for a file inside a zip.</summary>
    public static string OnDisk(string path) =>
        InsideZip().Match(path) is { Success: true } zip && File.Exists(zip.Value) ? zip.Value : path;

    /// <summary>
    /// The name by which GDAL opens a path. A zip must hold one dataset, or the path must go on inside it.
    /// </summary>
    public static string Locate(string path, bool raster)
    {
        GdalLibrary.Load();
        string onDisk = OnDisk(path);
        if (!Path.Exists(onDisk))
            throw new InputException(Messages.DatasetMissing(path));
        if (path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase))
            return "/vsigzip/" + path;
        if (onDisk != path)
            return "/vsizip/" + path;
        if (!path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
            return path;
        string[] members =
        [
            .. Native
                .Texts(Native.VSIReadDirRecursive("/vsizip/" + path), free: true)
                .Where(m =>
                    !m.StartsWith("__MACOSX", StringComparison.Ordinal)
                    && (raster ? IsRaster(m) : IsVector(m.TrimEnd('/')))
                ),
        ];
        return members.Length == 1
            ? $"/vsizip/{path}/{members[0]}"
            : throw new InputException(
                members.Length == 0
                    ? Messages.ZipHoldsNothing(path, KindOf(raster))
                    : Messages.ZipHoldsSeveral(
                        path,
                        string.Join(", ", members.Take(12)),
                        Path.GetFileName(path),
                        members[0]
                    )
            );
    }

    public static DatasetHandle Open(string path, string gdalName, bool raster, params string[] options)
    {
        using var errors = new GdalErrors();
        DatasetHandle dataset = Native.GDALOpenEx(
            gdalName,
            (raster ? Native.OpenRaster : Native.OpenVector) | Native.VerboseError,
            null,
            [.. options, null],
            0
        );
        if (!dataset.IsInvalid)
            return dataset;
        throw new InputException(Messages.DatasetUnreadable(path, KindOf(raster), GdalErrors.Cause));
    }

    /// <summary>Every file on disk that a dataset reads.</summary>
    public static string[] FilesOf(DatasetHandle dataset, string path) =>
        [
            .. Native
                .Texts(Native.GDALGetFileList(dataset), free: true)
                .Prepend(OnDisk(path))
                .Where(File.Exists)
                .Select(Path.GetFullPath)
                .Distinct(),
        ];

    public static InputException Damaged(string path, string gdalsCause) =>
        Damaged(path, Messages.Verbatim(gdalsCause));

    public static InputException Damaged(string path, Diagnostic cause) => new(Messages.FileDamaged(path, cause));

    private static Diagnostic KindOf(bool raster) => raster ? Messages.Raster() : Messages.Vector();

    [GeneratedRegex(@"^.*?\.zip(?=[/\\].)", RegexOptions.IgnoreCase)]
    private static partial Regex InsideZip();
}
