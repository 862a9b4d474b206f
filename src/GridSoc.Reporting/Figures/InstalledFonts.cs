using GridSoc.Geo;
using SkiaSharp;

namespace GridSoc.Reporting.Figures;

/// <summary>The fonts that figures may use, the best first. Each is loaded when those before it have not served.</summary>
internal static class InstalledFonts
{
    /// <summary>Names a folder whose fonts are used instead of the system's.</summary>
    private const string Variable = "GRIDSOC_FONTS";

    private static readonly string[] Preferred =
    [
        "Segoe UI",
        "Helvetica Neue",
        "Liberation Sans",
        "Arial",
        "DejaVu Sans",
        "Microsoft YaHei",
        "PingFang SC",
        "Noto Sans CJK SC",
        "WenQuanYi Micro Hei",
    ];

    private static readonly string[] Endings = [".ttf", ".ttc", ".otf", ".otc"];

    private static readonly string? ChosenFolder = EnvironmentPath.Of(Variable);

    private static readonly Lazy<Lazy<SKTypeface>[]> OfTheSystem = new(ListTheSystems);

    private static readonly Lazy<SKTypeface[]> InFolders = new(() =>
        Load(ChosenFolder is null ? UsersFolders() : [ChosenFolder])
    );

    /// <summary>Null if no font has all its letters.</summary>
    public static SKTypeface? For(string text)
    {
        bool Serves(SKTypeface? font) => font is not null && font.ContainsGlyphs(text);
        if (ChosenFolder is null && OfTheSystem.Value.Select(font => font.Value).FirstOrDefault(Serves) is { } found)
            return found;
        return InFolders.Value.FirstOrDefault(Serves);
    }

    private static Lazy<SKTypeface>[] ListTheSystems()
    {
        string[] families = [.. SKFontManager.Default.FontFamilies];
        IEnumerable<string> bestFirst = Preferred.Intersect(families).Union(families);
        return [.. bestFirst.Select(family => new Lazy<SKTypeface>(() => SKTypeface.FromFamilyName(family)))];
    }

    /// <summary>On Linux, Skia looks only in /usr/share/fonts, where a cluster's user may not write.</summary>
    private static List<string> UsersFolders()
    {
        if (!OperatingSystem.IsLinux())
            return [];
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string data = EnvironmentPath.Of("XDG_DATA_HOME") ?? Path.Combine(home, ".local", "share");
        List<string> folders = [Path.Combine(data, "fonts"), Path.Combine(home, ".fonts"), "/usr/local/share/fonts"];
        if (EnvironmentPath.Of("CONDA_PREFIX") is { } conda)
            folders.Add(Path.Combine(conda, "fonts"));
        return folders;
    }

    /// <summary>Upright letters of normal weight and width come first. A file that is no font is passed over.</summary>
    private static SKTypeface[] Load(List<string> folders) =>
        [
            .. folders
                .Where(Directory.Exists)
                .SelectMany(FontFiles)
                .Select(path => SKTypeface.FromFile(path))
                .OfType<SKTypeface>()
                .OrderBy(font => font.IsItalic)
                .ThenBy(font => Math.Abs(font.FontWeight - (int)SKFontStyleWeight.Normal))
                .ThenBy(font => Math.Abs(font.FontWidth - (int)SKFontStyleWidth.Normal))
                .ThenBy(font => !Preferred.Contains(font.FamilyName))
                .ThenBy(font => Array.IndexOf(Preferred, font.FamilyName)),
        ];

    private static IEnumerable<string> FontFiles(string folder) =>
        Directory
            .EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true })
            .Where(path => Endings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            .Order(StringComparer.Ordinal);
}
