using GridSoc.Diagnostics;
using GridSoc.Reporting.Tables;
using SkiaSharp;

namespace GridSoc.Reporting.Figures;

/// <summary>Chooses the font for a text, so that no letter shows as a box.</summary>
internal static class Lettering
{
    public static readonly SKColor Ink = 0xFF222222;

    private const int LongestLabel = 32;

    private const string LatinLetters = "A±−°",
        ChineseLetters = "A±°碳潜饱";

    private static readonly Lazy<SKTypeface?> LatinFont = new(() => InstalledFonts.For(LatinLetters)),
        ChineseFont = new(() => InstalledFonts.For(ChineseLetters));

    /// <summary>Null if none is installed.</summary>
    public static SKTypeface? Latin => LatinFont.Value;

    public static SKTypeface? Chinese => ChineseFont.Value;

    /// <summary>The font for GridSoc's own words.</summary>
    public static SKTypeface Plain => (Language.IsChinese ? Chinese : null) ?? Latin ?? SKTypeface.Default;

    /// <summary>Draws in English if no font has Chinese letters. A want of fonts joins the figure's warnings.</summary>
    public static Figure? Draw(Func<Figure?> draw)
    {
        if ((Language.IsChinese ? Chinese : Latin) is not null)
            return draw();
        using IDisposable english = Language.Use(Language.English);
        Figure? figure = draw();
        figure?.Warnings.Add(Latin is null ? Messages.NoFont() : Messages.NoChineseFont());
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
    public static (string[] Labels, SKTypeface Font) Labels(IEnumerable<string> names, List<Diagnostic> warnings)
    {
        string[] labels =
        [
            .. names
                .Select(Sheet.Printable)
                .Select(name => name.Length > LongestLabel ? name[..(LongestLabel - 1)].TrimEnd() + "…" : name),
        ];
        if (InstalledFonts.For(string.Concat(labels) + (Language.IsChinese ? ChineseLetters : "")) is { } font)
            return (labels, font);
        // With no font at all, numbers would not show either.
        if (Latin is null)
            return (labels, Plain);
        string[] shown = [.. labels.Select((label, i) => Plain.ContainsGlyphs(label) ? label : $"#{i + 1}")];
        warnings.Add(
            Messages.NoFontForNames(
                string.Join(
                    ", ",
                    shown.Zip(labels).Where(l => l.First != l.Second).Select(l => $"{l.First} {l.Second}")
                )
            )
        );
        return (shown, Plain);
    }
}
