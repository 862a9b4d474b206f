using System.Text;
using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using SkiaSharp;

namespace GridSoc.Reporting.Figures;

/// <summary>A picture that stands alone, with words for those who cannot see it. It can be drawn at any scale.</summary>
internal sealed record Panel(string Title, SKSize Size, Action<SKCanvas> Draw)
{
    /// <summary>For a panel whose <c>Draw</c> makes a picture of its lines too: the same with the lines kept as lines.</summary>
    public Action<SKCanvas>? DrawWithLines { get; init; }
}

/// <summary>
/// Panels of one width in rows. As a file they are one picture; the page lays them out to fit the screen.
/// </summary>
internal sealed partial record Figure(Panel[] Panels, int Columns)
{
    /// <summary>At 300 dpi these are 127 mm, and a journal page's 180 mm.</summary>
    private const int OnePanelPixels = 1500,
        PagePixels = 2124;

    /// <summary>The height of the note's line, as a share of the figure's width.</summary>
    private const float NoteHeight = 1 / 32f;

    public List<Diagnostic> Warnings { get; init; } = [];

    /// <summary>A page shows a map as a picture. Its SVG is large, and is written only if it is asked for.</summary>
    public bool IsMap { get; init; }

    /// <summary>A line under the panels.</summary>
    public string? Note { get; init; }

    private SKSize Cell => new(Panels[0].Size.Width, Panels.Max(panel => panel.Size.Height));

    private int Rows => (Panels.Length - 1) / Columns + 1;

    public byte[] ToPng()
    {
        int cellWidth = Columns == 1 ? OnePanelPixels : PagePixels / Columns;
        float scale = cellWidth / Cell.Width;
        int cellHeight = (int)Math.Ceiling(scale * Cell.Height);
        SKSizeI size = SizeWith(new(cellWidth, cellHeight)).ToSizeI();
        using var sheet = SKSurface.Create(new SKImageInfo(size.Width, size.Height, SKImageInfo.PlatformColorType));
        sheet.Canvas.Clear(SKColors.White);
        DrawPanels(sheet.Canvas, new(cellWidth, cellHeight), scale);
        using SKPixmap pixels = sheet.PeekPixels();
        using var file = new MemoryStream();
        Png.Write(file, pixels);
        return file.ToArray();
    }

    public byte[] ToSvg()
    {
        SKSize size = SizeWith(Cell);
        using var file = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(size), file))
            (
                this with
                {
                    Panels = [.. Panels.Select(panel => panel with { Draw = panel.DrawWithLines ?? panel.Draw })],
                }
            ).DrawPanels(canvas, Cell, 1);
        string svg = WithClipsCountedFromZero(Encoding.UTF8.GetString(file.ToArray()));
        // Without a view box, it would be cut off where it should be scaled.
        int attributes = svg.IndexOf("<svg ", StringComparison.Ordinal) + "<svg ".Length;
        return Encoding.UTF8.GetBytes(svg.Insert(attributes, $"viewBox=\"0 0 {size.Width} {size.Height}\" "));
    }

    /// <summary>Skia counts its clips through the whole process, so one chart would differ from run to run.</summary>
    private static string WithClipsCountedFromZero(string svg)
    {
        Dictionary<string, int> numbers = [];
        return ClipName()
            .Replace(svg, name =>
            {
                numbers.TryAdd(name.Value, numbers.Count);
                return $"cl_{numbers[name.Value]}";
            });
    }

    [GeneratedRegex("""(?<=<clipPath id="|clip-path="url\(#)cl_[0-9a-f]+""")]
    private static partial Regex ClipName();

    private SKSize SizeWith(SKSize cell)
    {
        float width = Columns * cell.Width;
        float noteHeight = Note is null ? 0 : MathF.Ceiling(NoteHeight * width);
        return new(width, Rows * cell.Height + noteHeight);
    }

    private void DrawNote(SKCanvas canvas, SKSize size)
    {
        if (Note is null)
            return;
        float line = NoteHeight * size.Width;
        using var font = new SKFont(Lettering.Plain, 0.6f * line) { Subpixel = true };
        canvas.Write(Note, new(size.Width / 2, size.Height - 0.3f * line), font, SKTextAlign.Center);
    }

    private void DrawPanels(SKCanvas canvas, SKSize cell, float scale)
    {
        foreach ((int i, Panel panel) in Panels.Index())
        {
            canvas.Save();
            canvas.Translate(i % Columns * cell.Width, i / Columns * cell.Height);
            canvas.Scale(scale);
            panel.Draw(canvas);
            canvas.Restore();
        }
        DrawNote(canvas, SizeWith(cell));
    }
}
