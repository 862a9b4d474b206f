using GridSoc.Diagnostics;
using GridSoc.Geo;

namespace GridSoc.Engine.Inputs;

/// <summary>From a layer's paths and wildcards to its files.</summary>
internal static class FileList
{
    private static readonly string[] Sidecars =
    [
        ".xml",
        ".ovr",
        ".hdr",
        ".prj",
        ".tfw",
        ".msk",
        ".stx",
        ".qml",
        ".aux",
        ".rrd",
        ".dbf",
        ".cpg",
        ".blw",
    ];

    public static string[] Expand(IEnumerable<string> paths)
    {
        string[] files = [.. paths.SelectMany(Matches)];
        if (files.Length > Limits.FilesInALayer)
            throw new InputException(Messages.TooManyMatches(files.Length, Limits.FilesInALayer));
        string? twice = files.CountBy(Path.GetFullPath).FirstOrDefault(file => file.Value > 1).Key;
        return twice is null ? files : throw new InputException(Messages.FileNamedTwice(twice));
    }

    private static string[] Matches(string path)
    {
        string pattern = Path.GetFileName(path);
        if (!pattern.AsSpan().ContainsAny('*', '?'))
            return [path];
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
        string[] found = Directory.Exists(folder)
            ? [.. Directory.GetFiles(folder, pattern).Where(IsData).InNaturalOrder(file => file)]
            : [];
        return found.Length > 0 ? found : throw new InputException(Messages.NoFileMatches(path));
    }

    private static bool IsData(string file) =>
        !Path.GetFileName(file).StartsWith('.')
        && !Sidecars.Any(ending => file.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
}
