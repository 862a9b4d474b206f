using System.Text.RegularExpressions;
using System.Xml.Linq;
using GridSoc.Diagnostics;
using GridSoc.Geo.NetCdf;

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
        ".nc.gz",
        ".grib",
        ".grib2",
        ".grb",
        ".grb2",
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
        {
            // The Climate Data Store sends a zip under the name that was asked for.
            if (raster && IsRaster(path) && ReadStart(path, 4) is [(byte)'P', (byte)'K', 3, 4])
                throw new InputException(
                    Messages.RasterIsZip(
                        path,
                        Messages.Some(Native.Texts(Native.VSIReadDirRecursive($"/vsizip/{{{path}}}"), free: true))
                    )
                );
            return path;
        }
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

    /// <summary>The driver that would open a dataset; empty if none knows it.</summary>
    public static string DriverOf(string gdalName)
    {
        using var ignored = new GdalErrors();
        if (
            ReadStart(gdalName, 2) is [(byte)'I', (byte)'I'] or [(byte)'M', (byte)'M']
            && TiffEnding().IsMatch(gdalName)
        )
            return "GTiff";
        lock (HandlePool.LibraryGate)
            return Native.GDALIdentifyDriver(gdalName, 0) is not 0 and nint driver
                ? Native.Text(Native.GDALGetDriverShortName(driver))
                : "";
    }

    /// <summary>GDAL knows NetCDF 4 by its name's ending, which .gz hides.</summary>
    public static bool IsNetCdf(string gdalName) =>
        PackedNetCdf().IsMatch(gdalName) || DriverOf(gdalName) == NetCdfFile.Driver;

    /// <summary>A file's first bytes, also inside an archive; none if there is no such file.</summary>
    public static unsafe byte[] ReadStart(string gdalName, int count)
    {
        nint file = Native.VSIFOpenL(gdalName, "rb");
        if (file == 0)
            return [];
        byte[] bytes = new byte[count];
        fixed (byte* start = bytes)
            count = (int)Native.VSIFReadL(start, 1, (nuint)count, file);
        _ = Native.VSIFCloseL(file);
        return bytes[..count];
    }

    /// <summary>The index of the wanted variable, or of the only one.</summary>
    public static int ChooseVariable(string path, string[] names, string? wanted)
    {
        int index = wanted is null && names.Length == 1 ? 0 : Array.IndexOf(names, wanted);
        if (index >= 0)
            return index;
        string choices = string.Join(", ", names);
        throw new InputException(
            wanted is null ? Messages.SeveralVariables(path, choices) : Messages.VariableUnknown(path, wanted, choices)
        );
    }

    /// <summary>GDAL's warnings go to the caller's <see cref="GdalErrors"/>.</summary>
    public static DatasetHandle Open(string path, string gdalName, bool raster, params string[] options)
    {
        GdalLibrary.Load();
        GdalErrors.Forget();
        DatasetHandle dataset = Native.GDALOpenEx(
            gdalName,
            (raster ? Native.OpenRaster : Native.OpenVector) | Native.VerboseError,
            null,
            [.. options, null],
            0
        );
        if (!dataset.IsInvalid)
        {
            GdalErrors.Forget();
            return dataset;
        }
        throw new InputException(Messages.DatasetUnreadable(path, KindOf(raster), GdalErrors.Cause));
    }

    /// <summary>Every file on disk that a dataset reads.</summary>
    public static string[] FilesOf(DatasetHandle dataset, string path)
    {
        List<string> files =
        [
            .. Native
                .Texts(Native.GDALGetFileList(dataset), free: true)
                .Prepend(OnDisk(path))
                .Where(File.Exists)
                .Select(Path.GetFullPath)
                .Distinct(),
        ];
        // GDAL lists neither a NetCDF variable's file nor the sources of a VRT inside a VRT.
        HashSet<string> known = [.. files];
        for (int i = 0; i < files.Count; i++)
            if (files[i].EndsWith(".vrt", StringComparison.OrdinalIgnoreCase))
                files.AddRange(SourcesOf(files[i]).Where(known.Add));
        return [.. files];
    }

    public static InputException Damaged(string path, string gdalsCause) =>
        Damaged(path, Messages.Verbatim(gdalsCause));

    public static InputException Damaged(string path, Diagnostic cause) => new(Messages.FileDamaged(path, cause));

    private static Diagnostic KindOf(bool raster) => raster ? Messages.Raster() : Messages.Vector();

    private static string[] SourcesOf(string vrt)
    {
        string OnDiskOf(XElement source)
        {
            string name = OnDisk(Wrapping().Replace(source.Value.Trim(), "$1"));
            return (string?)source.Attribute("relativeToVRT") == "1"
                ? OnDisk(Path.Combine(Path.GetDirectoryName(vrt)!, name))
                : name;
        }
        try
        {
            IEnumerable<XElement> sources = XDocument
                .Load(vrt)
                .Descendants()
                .Where(element => element.Name.LocalName is "SourceFilename" or "SourceDataset");
            return [.. sources.Select(OnDiskOf).Where(File.Exists).Select(Path.GetFullPath)];
        }
        catch (System.Xml.XmlException)
        {
            return [];
        }
    }

    /// <summary>A file's name inside NETCDF:"name":variable, or after /vsizip/.</summary>
    [GeneratedRegex("""^(?:\w{2,}:(?:\w+:)*"?(.+?)"?:[^:]+|/vsi\w+/(?<1>.+))$""")]
    private static partial Regex Wrapping();

    [GeneratedRegex(@"\.nc4?\.gz$", RegexOptions.IgnoreCase)]
    private static partial Regex PackedNetCdf();

    [GeneratedRegex(@"\.tiff?$", RegexOptions.IgnoreCase)]
    private static partial Regex TiffEnding();

    [GeneratedRegex(@"^.*?\.zip(?=[/\\].)", RegexOptions.IgnoreCase)]
    private static partial Regex InsideZip();
}
