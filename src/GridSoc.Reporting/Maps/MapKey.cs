using GridSoc.Reporting.Figures;
using SkiaSharp;

namespace GridSoc.Reporting.Maps;

/// <summary>What stands under a map: its colours, its fading and its scale. Sizes are in the font's.</summary>
internal static class MapKey
{
    public const float HeightInLetters = 5.6f;

    private const float BarHeight = 0.8f;

    public static void DrawColours(
        SKCanvas canvas,
        SKRect area,
        SKFont font,
        Ramp ramp,
        string unit,
        (bool Below, bool Above) isExceeded
    )
    {
        var bar = SKRect.Create(area.Left, area.Top, 0.75f * area.Width, BarHeight * font.Size);
        DrawBar(canvas, bar, ramp.Colours);
        using SKPaint line = Line();
        int steps = (int)Math.Round((ramp.Max - ramp.Min) / ramp.Step);
        for (int i = 0; i <= steps; i++)
        {
            float x = bar.Left + bar.Width * i / steps;
            canvas.DrawLine(x, bar.Bottom, x, bar.Bottom + font.Size / 4, line);
            if (steps > 6 && i % 2 == 1)
                continue;
            string beyond =
                i == 0 && isExceeded.Below ? "≤"
                : i == steps && isExceeded.Above ? "≥"
                : "";
            string number = $"{Math.Round(ramp.Min + i * ramp.Step, 9) + 0:G6}";
            canvas.Write(
                beyond + WithMinus(number, font),
                new(x, bar.Bottom + 1.25f * font.Size),
                font,
                SKTextAlign.Center
            );
        }
        canvas.Write(unit, new(bar.Right + font.Size / 2, bar.Bottom), font, SKTextAlign.Left);
    }

    public static void DrawFading(SKCanvas canvas, SKRect area, SKFont font, SKColor colour, double fullShare)
    {
        var bar = SKRect.Create(area.Left, area.Top + 3 * font.Size, 4 * font.Size, BarHeight * font.Size);
        using var land = new SKPaint { Color = MapPainter.LandColour };
        canvas.DrawRect(bar, land);
        DrawBar(canvas, bar, [colour.WithAlpha((byte)(255 * CoarseMaps.Faintest)), colour]);
        float baseline = bar.Bottom + 1.1f * font.Size;
        canvas.Write("0", new(bar.Left, baseline), font, SKTextAlign.Center);
        canvas.Write($"≥{100 * fullShare:F0} %", new(bar.Right, baseline), font, SKTextAlign.Center);
        canvas.Write(Tr("share of the cell"), new(bar.Right + font.Size / 2, bar.Bottom), font, SKTextAlign.Left);
    }

    /// <summary>Nothing is drawn if the scale is not known.</summary>
    public static void DrawScale(SKCanvas canvas, SKRect area, SKFont font, double metresPerUnit)
    {
        if (!(metresPerUnit > 0))
            return;
        double metres = Ramp.Round(0.1 * area.Width * metresPerUnit);
        float length = (float)(metres / metresPerUnit),
            middle = area.Right - 0.125f * area.Width,
            top = area.Top + 3.5f * font.Size;
        using var ink = new SKPaint { Color = Lettering.Ink };
        canvas.DrawRect(middle - length / 2, top, length, font.Size / 4, ink);
        string label = metres >= 1000 ? $"{metres / 1000:N0} km" : $"{metres:G3} m";
        canvas.Write(label, new(middle, top + 1.4f * font.Size), font, SKTextAlign.Center);
    }

    /// <summary>Many Chinese fonts lack the true minus.</summary>
    private static string WithMinus(string number, SKFont font) =>
        font.ContainsGlyph('−') ? number.Replace('-', '−') : number;

    private static SKPaint Line() =>
        new()
        {
            Color = Lettering.Ink,
            IsStroke = true,
            StrokeWidth = 1.2f,
            IsAntialias = true,
        };

    private static void DrawBar(SKCanvas canvas, SKRect bar, SKColor[] colours)
    {
        using var gradient = SKShader.CreateLinearGradient(
            new(bar.Left, 0),
            new(bar.Right, 0),
            colours,
            SKShaderTileMode.Clamp
        );
        using var paint = new SKPaint { Shader = gradient };
        using SKPaint line = Line();
        canvas.DrawRect(bar, paint);
        canvas.DrawRect(bar, line);
    }
}
