using GridSoc.Diagnostics;
using GridSoc.Reporting.Tables;
using SkiaSharp;

namespace GridSoc.Reporting.Figures;

/// <summary>Finds an installed font for a text, so that no letter shows as a box.</summary>
internal static class Lettering
{
    public static readonly SKColor Ink = 0xFF222222;

    private const int LongestLabel = 32;

    private const string LatinLetters = "A±−°",
        ChineseLetters = "A±°碳潜饱";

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

    private static readonly Lazy<SKTypeface?> LatinFont = new(() => For(LatinLetters)),
        ChineseFont = new(() => For(ChineseLetters));

    /// <summary>Null if none is installed.</summary>
    public static SKTypeface? Latin => LatinFont.Value;

    public static SKTypeface? Chinese => ChineseFont.Value;

    /// <summary>The font for GridSoc's own words.</summary>
    public static SKTypeface Plain => (Language.IsChinese ? Chinese : null) ?? Latin ?? SKTypeface.Default;

    /// <summary>Draws in English, and says so, if no font has Chinese letters.</summary>
    public static Figure? Draw(Func<Figure?> draw)
    {
        if (!Language.IsChinese || Chinese is not null)
            return draw();
        using IDisposable english = Language.Use(Language.English);
        Figure? figure = draw();
        figure?.Warnings.Add(Messages.NoChineseFont());
        return figure;
    }

    public static void Write(this SKCanvas canvas, string text, SKPoint at, SKFont font, SKTextAlign align)
    {
        using var paint = new SKPaint { Color = Ink, IsAntialias = true };
        canvas.DrawText(text, at, align, font, paint);
    }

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
        if (For(string.Concat(labels) + (Language.IsChinese ? ChineseLetters : "")) is { } font)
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
