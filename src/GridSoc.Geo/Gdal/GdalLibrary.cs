using System.Runtime.InteropServices;
using GridSoc.Diagnostics;

namespace GridSoc.Geo.Gdal;

/// <summary>Worded when it is shown, because GDAL is looked for before the run file's language is known.</summary>
internal sealed class GdalMissingException(List<Diagnostic> faults) : DllNotFoundException
{
    public override string Message => Paragraph(faults.Select(fault => fault.Text));
}

/// <summary>Finds, loads and sets up GDAL, once for the process.</summary>
internal static class GdalLibrary
{
    private const long BaseCacheBytes = 32 << 20;

    private static readonly Lazy<string> Loaded = new(Start);

    private static nint handle;

    /// <summary>The file or name that was loaded.</summary>
    public static string Location => Loaded.Value;

    public static string Version
    {
        get
        {
            Load();
            return Native.Text(Native.GDALVersionInfo("RELEASE_NAME"));
        }
    }

    public static bool IsAvailable
    {
        get
        {
            try
            {
                Load();
                return true;
            }
            catch (DllNotFoundException)
            {
                return false;
            }
        }
    }

    public static bool HasDriver(string name)
    {
        Load();
        return Native.GDALGetDriverByName(name) != 0;
    }

    public static void Load() => _ = Loaded.Value;

    /// <summary>Grows the block cache, so that it holds this much beyond its base size.</summary>
    public static void ReserveCache(long bytes) =>
        Native.GDALSetCacheMax64(Math.Max(Native.GDALGetCacheMax64(), BaseCacheBytes + bytes));

    /// <summary>
    /// NetCDF 4.9 silences HDF5 only on the thread that loaded it, so on others HDF5 prints a stack for each optional
    /// attribute that a file lacks. Real failures still come back through GDAL.
    /// </summary>
    public static unsafe void SilenceHdf5OnThisThread()
    {
        if (NativeLibrary.TryGetExport(handle, "H5Eset_auto2", out nint setHandler))
            _ = ((delegate* unmanaged<long, nint, nint, int>)setHandler)(0, 0, 0);
    }

    private static unsafe string Start()
    {
        (string location, nint library) = Find();
        handle = library;
        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (name, _, _) => name == Native.Lib ? library : 0);
        Native.CPLSetErrorHandler(&GdalErrors.Record);
        UseOwnData(location);
        Native.CPLSetConfigOption("VRT_SHARED_SOURCE", "0");
        Native.CPLSetConfigOption("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
        // Without this, a raw file that is cut short reads as zeros.
        Native.CPLSetConfigOption("RAW_CHECK_FILE_SIZE", "YES");
        Native.CPLSetConfigOption("OGR_GEOJSON_MAX_OBJ_SIZE", "0");

        Native.GDALSetCacheMax64(BaseCacheBytes);
        Native.GDALAllRegister();
        return location;
    }

    private static (string Location, nint Library) Find()
    {
        List<Diagnostic> faults = [];
        foreach (GdalCandidate found in GdalSearch.TryAll())
        {
            if (found.Fault is null)
                return (found.Location, found.Library);
            faults.Add(found.Fault);
        }
        Diagnostic howToInstall = Messages.HowToInstallGdal(GdalSearch.Variable);
        faults.Add(
            GdalSearch.Chosen is { } chosen
                ? Messages.ChosenGdalFails(GdalSearch.Variable, chosen, howToInstall)
                : Messages.GdalNotFound(howToInstall)
        );
        throw new GdalMissingException(faults);
    }

    private static void UseOwnData(string location)
    {
        if (Path.GetDirectoryName(location) is not { Length: > 0 } folder)
            return;
        var own = GdalFolders.Beside(folder);
        // A proj.db from another installation, often named by PROJ_LIB, makes every CRS fail. So the library's own wins.
        if (own.Proj is not null)
            Native.OSRSetPROJSearchPaths([own.Proj, null]);
        // Only an installation's own shell sets these. Without them, its NetCDF driver and GRIB's tables are not found.
        foreach (
            (string variable, string? path) in ((string, string?)[])
                [("GDAL_DATA", own.Data), ("GDAL_DRIVER_PATH", own.Drivers)]
        )
            if (path is not null && EnvironmentPath.Of(variable) is null)
                Native.CPLSetConfigOption(variable, path);
    }
}
