using System.Runtime.InteropServices;
using GridSoc.Diagnostics;

namespace GridSoc.Geo.Gdal;

/// <summary>
/// Catches what GDAL reports on this thread while in scope. Before 3.7 closing a file returns nothing, so this is the
/// only sign of a failed write; and the first failure is kept because later ones hide its cause.
/// </summary>
internal readonly unsafe ref struct GdalErrors : IDisposable
{
    private const int FailureLevel = 3;

    [ThreadStatic]
    private static string? first;

    private readonly string? outer;

    public GdalErrors()
    {
        GdalLibrary.Load();
        (outer, first) = (first, null);
        Native.CPLPushErrorHandler(&Record);
    }

    public static string? Failure => first;

    public static string Cause => (first ?? "GDAL gave no reason").Trim().TrimEnd('.');

    public void Dispose()
    {
        Native.CPLPopErrorHandler();
        first = outer;
    }

    /// <summary>Throws if the last calls failed to write <paramref name="path"/>.</summary>
    public static void CheckWritten(string path, bool succeeded = true)
    {
        if (!succeeded || first is not null)
            throw new IOException(Messages.WriteFailed(path, Cause).Text);
    }

    [UnmanagedCallersOnly]
    public static void Record(int level, int number, byte* message)
    {
        if (level >= FailureLevel)
            first ??= Native.Text((nint)message);
    }
}
