using System.Runtime.InteropServices;
using GridSoc.Diagnostics;

namespace GridSoc.Geo.Gdal;

/// <summary>A library that was found. If it has a <c>Fault</c>, it is not loaded.</summary>
internal sealed record GdalCandidate(string Location, nint Library, string? Version, Diagnostic? Fault);

/// <summary>Looks for GDAL where its installers put it.</summary>
internal static class GdalSearch
{
    public const string Variable = "GRIDSOC_GDAL";

    private const int OldestVersion = 3_06_00_00;

    /// <summary>The file or folder that the user has named, if any.</summary>
    public static string? Chosen => EnvironmentPath.Of(Variable);

    /// <summary>Where the Linux archive that has GDAL inside keeps it.</summary>
    private static string Bundled => Path.Combine(AppContext.BaseDirectory, "..", "gdal", "lib");

    /// <summary>Loads each library in turn, from the most to the least preferred.</summary>
    public static IEnumerable<GdalCandidate> TryAll()
    {
        HashSet<string> tried = [];
        HashSet<nint> loaded = [];
        foreach (string file in Files())
        {
            if (!tried.Add(LinkTarget(file)))
                continue;
            GdalCandidate found = Try(file);
            loaded.Add(found.Library);
            yield return found;
        }
        foreach (string name in Chosen is null ? SystemNames() : [])
        {
            if (!IsWorthTrying(name))
                continue;
            GdalCandidate found = Try(name);
            if (found.Fault is not null || loaded.Add(found.Library))
                yield return found;
        }
    }

    /// <summary>Where Windows' installers put GDAL: OSGeo4W for all users and for one, and then QGIS, the newest first.</summary>
    public static IEnumerable<string> InstallersFolders(string osgeo4W, string programFiles, string localAppData)
    {
        string own = Path.Combine(localAppData, "Programs");
        string[] roots = [osgeo4W, Path.Combine(own, "OSGeo4W"), .. QgisIn(programFiles), .. QgisIn(own)];
        return roots.Select(root => Path.Combine(root, "bin"));
    }

    /// <summary>On Linux: the folder of the GDAL that would be tried first, if it brings its own C++ library.</summary>
    public static string? FolderWithOwnLibraries()
    {
        bool mayHaveOne =
            Chosen is not null || EnvironmentPath.Of("CONDA_PREFIX") is not null || Directory.Exists(Bundled);
        string? folder = mayHaveOne ? Path.GetDirectoryName(Files().FirstOrDefault()) : null;
        return
            folder is [_, ..]
            && !folder.StartsWith("/usr/lib", StringComparison.Ordinal)
            && File.Exists(Path.Combine(folder, "libstdc++.so.6"))
            ? folder
            : null;
    }

    private static IEnumerable<string> Files() =>
        Chosen switch
        {
            null => Folders().SelectMany(LibrariesIn),
            { } folder when Directory.Exists(folder) => ((string[])["", "bin", "lib"]).SelectMany(part =>
                LibrariesIn(Path.Combine(folder, part))
            ),
            { } file => [File.Exists(file) ? Path.GetFullPath(file) : file],
        };

    /// <summary>
    /// Most names are not there, and asking for the loader's reason would cost every run an exception. An old GDAL is
    /// never loaded to see whether it is there.
    /// </summary>
    private static bool IsWorthTrying(string name) =>
        IsOnSystem(name) || (OldVersionInName(name) is null && NativeLibrary.TryLoad(name, out _));

    private static unsafe GdalCandidate Try(string location)
    {
        // An old GDAL cannot be wholly unloaded, and the next one would be given its PROJ.
        if (OldVersionInName(LinkTarget(location)) is { } old)
            return new(location, 0, old, Messages.GdalTooOld(location, old));

        nint library;
        try
        {
            library = NativeLibrary.Load(location);
        }
        catch (Exception e) when (e is DllNotFoundException or BadImageFormatException)
        {
            return new(location, 0, null, LoadFailure(location, LoadersReason(e)));
        }
        if (!NativeLibrary.TryGetExport(library, "GDALVersionInfo", out nint versionInfo))
        {
            NativeLibrary.Free(library);
            return new(location, 0, null, Messages.NotGdal(location));
        }
        string Ask(ReadOnlySpan<byte> request)
        {
            fixed (byte* text = request)
                return Native.Text(((delegate* unmanaged<byte*, nint>)versionInfo)(text));
        }
        string version = Ask("RELEASE_NAME"u8);
        if (int.TryParse(Ask("VERSION_NUM"u8), out int number) && number >= OldestVersion)
            return new(location, library, version, null);
        NativeLibrary.Free(library);
        return new(location, 0, version, Messages.GdalTooOld(location, version));
    }

    /// <summary>A library's number is 20 for GDAL 2, and 26 for 3.0, 27 for 3.1 and so on.</summary>
    private static string? OldVersionInName(string file)
    {
        const int Gdal30 = 26,
            Gdal36 = 32;
        string? inName = Path.GetFileName(file).Split('.') switch
        {
            ["libgdal", "so", string onLinux, ..] => onLinux,
            ["libgdal", string onMacOS, .., "dylib"] => onMacOS,
            _ => null,
        };
        if (!int.TryParse(inName, out int number))
            return null;
        return number switch
        {
            20 => "2",
            >= Gdal30 and < Gdal36 => $"3.{number - Gdal30}",
            _ => null,
        };
    }

    /// <summary>
    /// .NET loads the system's libstdc++ and libssl, and conda's GDAL may need newer ones. The reason then starts with
    /// the system's file.
    /// </summary>
    private static Diagnostic LoadFailure(string location, string reason)
    {
        string folder = Path.GetDirectoryName(location) ?? "";
        bool hasItsOwn =
            reason.Split(": version ") is [string tooOld, _]
            && File.Exists(Path.Combine(folder, Path.GetFileName(tooOld)));
        return hasItsOwn
            ? Messages.GdalNeedsOwnLibraries(location, reason, folder)
            : Messages.GdalDoesNotLoad(location, reason);
    }

    /// <summary>
    /// .NET puts advice of its own before the system's words: on a line of its own, or on Windows before a colon.
    /// </summary>
    private static string LoadersReason(Exception failure)
    {
        const string WindowsLead = "dependencies: ";
        string last = failure.Message.Trim().Split('\n')[^1];
        int lead = last.IndexOf(WindowsLead, StringComparison.Ordinal);
        return (lead < 0 ? last : last[(lead + WindowsLead.Length)..]).Trim().TrimEnd('.');
    }

    private static string LinkTarget(string file) =>
        File.Exists(file) ? File.ResolveLinkTarget(file, returnFinalTarget: true)?.FullName ?? file : file;

    /// <summary>A name that failed to load is worth a word only if there is such a file.</summary>
    private static bool IsOnSystem(string name)
    {
        string processor = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "aarch64" : "x86_64";
        string[] folders =
        [
            .. FoldersIn("LD_LIBRARY_PATH"),
            "/usr/local/lib",
            "/usr/lib",
            "/usr/lib64",
            $"/usr/lib/{processor}-linux-gnu",
        ];
        return folders.Any(folder => File.Exists(Path.Combine(folder, name)));
    }

    private static string[] FoldersIn(string variable) =>
        Environment.GetEnvironmentVariable(variable)?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        ?? [];

    private static List<string> Folders()
    {
        List<string> folders =
        [
            AppContext.BaseDirectory,
            Bundled,
            Path.Combine(AppContext.BaseDirectory, "runtimes", RuntimeInformation.RuntimeIdentifier, "native"),
        ];
        if (EnvironmentPath.Of("CONDA_PREFIX") is { } conda)
            folders.Add(Path.Combine(conda, OperatingSystem.IsWindows() ? @"Library\bin" : "lib"));
        if (OperatingSystem.IsWindows())
        {
            folders.AddRange(
                InstallersFolders(
                    Environment.GetEnvironmentVariable("OSGEO4W_ROOT") ?? @"C:\OSGeo4W",
                    Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles),
                    Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
                )
            );
            folders.AddRange(FoldersIn("PATH").Where(Path.IsPathFullyQualified));
        }
        if (OperatingSystem.IsMacOS())
        {
            foreach (string qgis in QgisIn("/Applications"))
                folders.AddRange(Path.Combine(qgis, "Contents/Frameworks"), Path.Combine(qgis, "Contents/MacOS/lib"));
            folders.AddRange("/opt/homebrew/lib", "/usr/local/lib");
        }
        return folders;
    }

    private static IEnumerable<string> QgisIn(string folder) =>
        Directory.Exists(folder) ? NewestFirst(Directory.GetDirectories(folder, "QGIS*")) : [];

    /// <summary>By the numbers in their names, so that 3.34 comes before 3.4.</summary>
    private static IEnumerable<string> NewestFirst(string[] paths) => paths.InNaturalOrder(path => path).Reverse();

    private static IEnumerable<string> LibrariesIn(string folder)
    {
        string pattern =
            OperatingSystem.IsWindows() ? "gdal*.dll"
            : OperatingSystem.IsMacOS() ? "libgdal*.dylib"
            : "libgdal.so*";
        return Directory.Exists(folder)
            ? NewestFirst(Directory.GetFiles(Path.GetFullPath(folder), pattern, new EnumerationOptions()))
            : [];
    }

    /// <summary>For the system's loader to find. 32 is GDAL 3.6; the older ones are tried only to say so.</summary>
    private static IEnumerable<string> SystemNames() =>
        OperatingSystem.IsWindows() ? []
        : OperatingSystem.IsMacOS() ? ["libgdal.dylib"]
        : Enumerable.Range(26, 26).Reverse().Select(n => $"libgdal.so.{n}").Append("libgdal.so");
}
