using GridSoc.Diagnostics;
using GridSoc.Reporting.Tables;
using SkiaSharp;

namespace GridSoc.Reporting.Figures;

/// <summary>Finds an installed font for a text, so that no letter shows as a box.</summary>
internal static class Lettering
{
    private const int LongestLabel = 32;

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

    private static readonly Lazy<Lazy<SKTypeface>[]> Installed = new(() =>
        [
            .. Preferred
                .Intersect(SKFontManager.Default.FontFamilies)
                .Union(SKFontManager.Default.FontFamilies)
                .Select(family => new Lazy<SKTypeface>(() => SKTypeface.FromFamilyName(family))),
        ]
    );

    public static SKTypeface Plain => field ??= For("A±−°") ?? SKTypeface.Default;

    /// <summary>
    /// Users' names as labels, with a font for them all. Where none has their letters, they are numbered, and a warning
    /// gives the key.
    /// </summary>
    public static (string[] Labels, string Font) Labels(IEnumerable<string> names, List<Diagnostic> warnings)
    {
        string[] labels =
        [
            .. names
                .Select(Sheet.Printable)
                .Select(name => name.Length > LongestLabel ? name[..(LongestLabel - 1)].TrimEnd() + "…" : name),
        ];
        if (For(string.Concat(labels)) is { } font)
            return (labels, font.FamilyName);
        string[] shown = [.. labels.Select((label, i) => Plain.ContainsGlyphs(label) ? label : $"#{i + 1}")];
        warnings.Add(
            Messages.NoFontForNames(
                string.Join(
                    ", ",
                    shown.Zip(labels).Where(l => l.First != l.Second).Select(l => $"{l.First} {l.Second}")
                )
            )
        );
        return (shown, Plain.FamilyName);
    }

    private static SKTypeface? For(string text) =>
        Installed
            .Value.Select(font => font.Value)
            .FirstOrDefault(font => font is not null && font.ContainsGlyphs(text));
}
