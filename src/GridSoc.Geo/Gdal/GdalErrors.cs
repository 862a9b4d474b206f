using System.Runtime.InteropServices;
using GridSoc.Diagnostics;

namespace GridSoc.Geo.Gdal;

/// <summary>
/// Catches what GDAL reports on this thread while in scope. Before 3.7 closing a file returns nothing, so this is the
/// only sign of a failed write; and the first failure is kept because later ones hide its cause.
/// </summary>
internal readonly unsafe ref struct GdalErrors : IDisposable
{
    private const int WarningLevel = 2,
        FailureLevel = 3,
        MostWarnings = 5;

    /// <summary>GDAL's words for a part of a file that is lost, which it passes over with only a warning.</summary>
    private static readonly string[] SignsOfDamage = ["IO error", "Premature", "truncated", "cannot be read"];

    /// <summary>Its words for what changes no value and no place.</summary>
    private static readonly string[] Harmless =
    [
        "Unknown field with tag",
        "ExtraSamples",
        "null byte",
        "tags are not sorted",
        "Non closed ring",
        "organizePolygons",
        "does not support open option",
        "Several features with id",
        "COG layout",
        "LAYOUT",
        "dimension #",
        "Several drivers matching",
    ];

    [ThreadStatic]
    private static List<string>? warnings;

    [ThreadStatic]
    private static string? first;

    private readonly string? outer;
    private readonly List<string>? outerWarnings;

    public GdalErrors()
    {
        GdalLibrary.Load();
        (outer, first) = (first, null);
        (outerWarnings, warnings) = (warnings, null);
        Native.CPLPushErrorHandler(&Record);
    }

    public static string? Failure => first;

    public static string Cause => (first ?? "GDAL gave no reason").Trim().TrimEnd('.');

    public void Dispose()
    {
        Native.CPLPopErrorHandler();
        first = outer;
        warnings = outerWarnings;
    }

    /// <summary>
    /// What GDAL has warned of in this scope, for the user. Throws if that shows the file to be damaged.
    /// </summary>
    public static Diagnostic[] WarningsAbout(string path)
    {
        string[] all = [.. (warnings ?? []).Select(warning => warning.Trim().TrimEnd('.'))];
        if (all.FirstOrDefault(warning => Mentions(warning, SignsOfDamage)) is { } damage)
            throw GdalFiles.Damaged(path, damage);
        return [.. all.Select(text => Messages.GdalWarning(path, text))];
    }

    /// <summary>Drops a failure that has been got over.</summary>
    public static void Forget() => first = null;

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
        if (level != WarningLevel)
            return;
        string warning = Native.Text((nint)message);
        warnings ??= [];
        if (warnings.Count < MostWarnings && !warnings.Contains(warning) && !Mentions(warning, Harmless))
            warnings.Add(warning);
    }

    private static bool Mentions(string warning, string[] words) =>
        words.Any(word => warning.Contains(word, StringComparison.OrdinalIgnoreCase));
}
