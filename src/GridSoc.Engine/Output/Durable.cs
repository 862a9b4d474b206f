using System.Runtime.InteropServices;
using GridSoc.Diagnostics;
using Microsoft.Win32.SafeHandles;

namespace GridSoc.Engine.Output;

/// <summary>Has a file put on the disk. A network disk may report a full quota only then.</summary>
internal static class Durable
{
    /// <summary>
    /// EINTR; and EINVAL, EROFS and ENOTSUP as Linux and macOS number it, which say that the file system has no such
    /// step.
    /// </summary>
    private const int Interrupted = 4;

    private static readonly int[] NotOffered = [22, 30, 95, 45];

    public static void Sync(string path)
    {
        using SafeFileHandle file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        if (OperatingSystem.IsWindows())
        {
            RandomAccess.FlushToDisk(file);
            return;
        }
        // The runtime's own call does not report a failure on Unix.
        int error;
        do error = Fsync((int)file.DangerousGetHandle()) == 0 ? 0 : Marshal.GetLastPInvokeError();
        while (error == Interrupted);
        if (error != 0 && !NotOffered.Contains(error))
            throw new IOException(Messages.WriteFailed(path, Marshal.GetPInvokeErrorMessage(error)).Text);
    }

    [DllImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static extern int Fsync(int descriptor);
}
