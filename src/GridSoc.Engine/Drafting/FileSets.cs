using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Time;

namespace GridSoc.Engine.Drafting;

/// <summary>Files that make one layer, and a wildcard for them.</summary>
internal sealed record FileSet(string Pattern, string[] Files);

/// <summary>Finds a folder's files, and which of its rasters belong together.</summary>
internal static partial class FileSets
{
    private const int MostFiles = Limits.FilesInALayer;

    /// <summary>Relative to the folder. A folder within it that holds a result, or a run file of its own, is left out.</summary>
    public static string[] FilesIn(string folder)
    {
        if (!Directory.Exists(folder))
            throw new InputException(Messages.NotAFolder(folder));
        string[] files =
        [
            .. Directory
                .EnumerateFiles(
                    folder,
                    "*",
                    new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2 }
                )
                .Take(MostFiles + 1)
                .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'))
                .InNaturalOrder(path => path),
        ];
        if (files.Length > MostFiles)
            throw new InputException(Messages.TooManyFiles(folder, MostFiles));
        string[] results =
        [
            .. files
                .Where(path =>
                    Path.GetFileName(path) is Output.RunRecord.Name or "run.toml"
                    && path.Contains('/', StringComparison.Ordinal)
                )
                .Select(path => path[..^Path.GetFileName(path).Length]),
        ];
        return [.. files.Where(path => !results.Any(result => path.StartsWith(result, StringComparison.Ordinal)))];
    }

    /// <summary>
    /// A mosaic's tiles, a soil's depths and the steps of a series each become one set. Only the
    /// <paramref name="stepped"/> kinds come in steps: land cover of two years is two maps.
    /// </summary>
    public static FileSet[] Of(IEnumerable<string> rasters, LayerKind[] stepped)
    {
        string Pattern(string path)
        {
            string name = Path.GetFileName(path);
            string wild = Depths().Replace(TileName().Replace(name, "*"), "*");
            bool Says(string pattern) => Regex.IsMatch(name, pattern, RegexOptions.IgnoreCase);
            bool hasSteps = !Says("bio") && stepped.Any(kind => Says(kind.Names) && !Says(kind.OtherNames));
            return path[..^name.Length] + (hasSteps ? StepNames().Replace(wild, "*") : wild);
        }
        return
        [
            .. rasters.GroupBy(Pattern).Select(set => new FileSet(set.Count() == 1 ? set.First() : set.Key, [.. set])),
        ];
    }

    /// <summary>The value of <c>path</c>: the wildcard if it matches these files and no others, and else their list.</summary>
    public static string PathOf(FileSet set, string folder)
    {
        string[]? matched = new Findings().Try(null, () => FileList.Expand([Path.Combine(folder, set.Pattern)]));
        return matched?.Length == set.Files.Length
            ? Toml.Quote(set.Pattern)
            : $"[{string.Join(", ", set.Files.Select(Toml.Quote))}]";
    }

    [GeneratedRegex(
        @"\d+(?:cm)?(?:[-_]|\.\.|to)\d+(?=cm)|(?<![\d.])\d+(?=cm)|(?<=(?<![a-z])s[ld])[1-7](?!\d)|(?<=[a-z]_)\d{1,3}[-_]\d{1,2}[05]?(?<=[05])(?=\.[a-z]+$|_[a-z])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Depths();

    /// <summary>As WorldCover, Earth Engine, MODIS and others name their tiles.</summary>
    [GeneratedRegex(
        @"(?<![A-Za-z])(?:[NS]\d{1,2}_?[EW]\d{1,3}|[EW]\d{1,3}_?[NS]\d{1,2}|\d{1,3}[NS]_?\d{1,3}[EW]|[EW]\d{3}|h\d\dv\d\d(?:\.\d+\.\d+)?|\d{10}-\d{10}|(?<=tile[-_]?)\d+(?:[-_]\d+)?)"
    )]
    private static partial Regex TileName();

    /// <summary>Dates, years and months, but not a version or a resolution such as 2.1 or 30s.</summary>
    [GeneratedRegex(
        @"(?<![0-9])(?:(?:19|20)\d\d(?:[-_.]?\d+)*|(?<![0-9]\.|[vV]\.?)\d{1,2}(?=\.[A-Za-z]\w+$|_(?:19|20)\d\d))|(?i:"
            + DateInName.MonthWord
            + ")"
    )]
    private static partial Regex StepNames();
}
