using System.Runtime.InteropServices;
using GridSoc.Diagnostics;

namespace GridSoc.Geo.Gdal;

/// <summary>Finds, loads and sets up GDAL, once for the process.</summary>
internal static class GdalLibrary
{
    public const string Variable = "GRIDSOC_GDAL";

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
        UseOwnProjData(location);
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
        string? chosen = Environment.GetEnvironmentVariable(Variable);
        IEnumerable<string> candidates =
            string.IsNullOrEmpty(chosen) ? Folders().SelectMany(LibrariesIn).Concat(SystemNames())
            : Directory.Exists(chosen) ? LibrariesIn(chosen)
            : [chosen];
        foreach (string candidate in candidates)
        {
            if (
                NativeLibrary.TryLoad(candidate, out nint library)
                && NativeLibrary.TryGetExport(library, "OSRSetAxisMappingStrategy", out _)
            )
                return (candidate, library);
        }
        Diagnostic howToInstall = Messages.HowToInstallGdal(Variable);
        Diagnostic problem = string.IsNullOrEmpty(chosen)
            ? Messages.GdalNotFound(howToInstall)
            : Messages.ChosenGdalFails(Variable, chosen, howToInstall);
        throw new DllNotFoundException(problem.Text);
    }

    private static IEnumerable<string> Folders()
    {
        yield return AppContext.BaseDirectory;
        yield return Path.Combine(AppContext.BaseDirectory, "runtimes", RuntimeInformation.RuntimeIdentifier, "native");
        if (Environment.GetEnvironmentVariable("CONDA_PREFIX") is { Length: > 0 } conda)
            yield return Path.Combine(conda, OperatingSystem.IsWindows() ? @"Library\bin" : "lib");
        if (OperatingSystem.IsWindows())
        {
            yield return Path.Combine(Environment.GetEnvironmentVariable("OSGEO4W_ROOT") ?? @"C:\OSGeo4W", "bin");
            foreach (
                string qgis in Directory
                    .GetDirectories(Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles), "QGIS*")
                    .OrderDescending()
            )
                yield return Path.Combine(qgis, "bin");
        }
        if (!OperatingSystem.IsMacOS())
            yield break;
        foreach (
            string folder in (string[])
                ["/Applications/QGIS.app/Contents/MacOS/lib", "/opt/homebrew/lib", "/usr/local/lib"]
        )
            yield return folder;
    }

    private static IEnumerable<string> LibrariesIn(string folder) =>
        Directory.Exists(folder)
            ? Directory
                .GetFiles(
                    folder,
                    OperatingSystem.IsWindows() ? "gdal*.dll"
                        : OperatingSystem.IsMacOS() ? "libgdal*.dylib"
                        : "libgdal.so*"
                )
                .OrderDescending()
            : [];

    private static IEnumerable<string> SystemNames() =>
        OperatingSystem.IsWindows()
            ? Enumerable.Range(306, 20).Reverse().Select(n => $"gdal{n}.dll").Prepend("gdal.dll")
        : OperatingSystem.IsMacOS() ? ["libgdal.dylib"]
        : Enumerable.Range(32, 20).Reverse().Select(n => $"libgdal.so.{n}").Append("libgdal.so");

    // A proj.db from another installation, often named by PROJ_LIB, makes every CRS fail. So the one that came with the
    // library wins.
    private static void UseOwnProjData(string location)
    {
        if (Path.GetDirectoryName(location) is not { Length: > 0 } folder)
            return;
        string[] places =
        [
            "maxrev.gdal.core.libshared",
            "../../any/native/maxrev.gdal.core.libshared",
            "../share/proj",
            "../../Resources/proj",
        ];
        string? own = places
            .Select(place => Path.GetFullPath(Path.Combine(folder, place)))
            .FirstOrDefault(p => File.Exists(Path.Combine(p, "proj.db")));
        if (own is not null)
            Native.OSRSetPROJSearchPaths([own, null]);
    }
}
