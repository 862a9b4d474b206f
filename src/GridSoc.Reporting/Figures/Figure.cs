using GridSoc.Diagnostics;
using SkiaSharp;

namespace GridSoc.Reporting.Figures;

/// <summary>A picture that stands alone, with words for those who cannot see it.</summary>
internal sealed record Panel(string Title, SKImage Image);

/// <summary>
/// Panels of one width in rows. As a file they are one picture; the page lays them out to fit the screen.
/// </summary>
internal sealed record Figure(Panel[] Panels, int Columns) : IDisposable
{
    public List<Diagnostic> Warnings { get; init; } = [];

    public static SKSurface Blank(int width, int height)
    {
        var surface = SKSurface.Create(new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque));
        surface.Canvas.Clear(SKColors.White);
        return surface;
    }

    public static byte[] Png(SKImage image)
    {
        using SKPixmap pixels = image.PeekPixels();
        using SKData data = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.NoFilters, 2))!;
        return data.ToArray();
    }

    public void Save(string path)
    {
        (int width, int height) = (Panels[0].Image.Width, Panels.Max(panel => panel.Image.Height));
        using SKSurface sheet = Blank(width * Columns, height * ((Panels.Length - 1) / Columns + 1));
        foreach ((int i, Panel panel) in Panels.Index())
            sheet.Canvas.DrawImage(panel.Image, i % Columns * width, i / Columns * height);
        using SKImage image = sheet.Snapshot();
        File.WriteAllBytes(path, Png(image));
    }

    public void Dispose()
    {
        foreach (Panel panel in Panels)
            panel.Image.Dispose();
    }
}
