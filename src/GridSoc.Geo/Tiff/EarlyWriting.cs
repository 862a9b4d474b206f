using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace GridSoc.Geo.Tiff;

/// <summary>Asks Linux to start putting a file on the disk, so that the wait at the end of a run is short.</summary>
internal static partial class EarlyWriting
{
    private const uint StartWithoutWaiting = 2;
    private const long Stretch = 2 << 20;

    /// <summary>
    /// Call it after a write. It takes each whole stretch that the write has completed. A failure is left for the final
    /// sync to report.
    /// </summary>
    public static void Start(SafeFileHandle file, long offset, int length)
    {
        long first = offset / Stretch * Stretch,
            end = (offset + length) / Stretch * Stretch;
        if (OperatingSystem.IsLinux() && end > first)
            _ = SyncFileRange((int)file.DangerousGetHandle(), first, end - first, StartWithoutWaiting);
    }

    [LibraryImport("libc", EntryPoint = "sync_file_range")]
    private static partial int SyncFileRange(int descriptor, long offset, long length, uint flags);
}
