using System.Runtime.InteropServices;
using GridSoc.Geo.Gdal;

namespace GridSoc.Cli;

/// <summary>
/// On Linux, .NET loads the system's C++ library before any of GridSoc runs, and conda's GDAL needs its own newer one. So the
/// program starts again in its own place, with that folder first.
/// </summary>
internal static class OwnLibraries
{
    private const string Variable = "LD_LIBRARY_PATH";

    public static void RestartIfNeeded()
    {
        if (!OperatingSystem.IsLinux() || GdalSearch.FolderWithOwnLibraries() is not { } folder)
            return;
        string[] folders = Environment
            .GetEnvironmentVariable(Variable)
            ?.Split(':', StringSplitOptions.RemoveEmptyEntries)
            ?? [];
        if (folders.Contains(folder) || folder.Contains(':', StringComparison.Ordinal))
            return;
        string[] arguments = File.ReadAllText("/proc/self/cmdline").Split('\0')[..^1];
        _ = SetEnvironment(Variable, string.Join(':', [folder, .. folders]), 1);
        // It returns only if it fails. Loading GDAL then says what is wrong.
        _ = Execute(Environment.ProcessPath!, [.. arguments, null]);
    }

    [DllImport("libc", EntryPoint = "setenv", BestFitMapping = false, ThrowOnUnmappableChar = true)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int SetEnvironment(
        [MarshalAs(UnmanagedType.LPUTF8Str)] string name,
        [MarshalAs(UnmanagedType.LPUTF8Str)] string value,
        int overwrite
    );

    [DllImport("libc", EntryPoint = "execv", BestFitMapping = false, ThrowOnUnmappableChar = true)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Execute(
        [MarshalAs(UnmanagedType.LPUTF8Str)] string program,
        [MarshalAs(UnmanagedType.LPArray, ArraySubType = UnmanagedType.LPStr)] string?[] arguments
    );
}
