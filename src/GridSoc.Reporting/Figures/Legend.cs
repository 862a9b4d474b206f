using ScottPlot;
using SkiaSharp;

namespace GridSoc.Reporting.Figures;

/// <summary>
/// A legend in centred rows under a chart. ScottPlot's own wraps at the width of the axes, which long names make
/// narrow.
/// </summary>
internal sealed class Legend
{
    private readonly List<List<LegendItem>> rows = [];
    private readonly SKFont font;
    private readonly float width;

    public Legend(LegendItem[] items, SKFont font, float width)
    {
        (this.font, this.width) = (font, width);
        foreach (LegendItem item in items)
        {
            if (rows.Count == 0 || rows[^1].Append(item).Sum(WidthOf) > width)
                rows.Add([]);
            rows[^1].Add(item);
        }
    }

    public float Height => rows.Count == 0 ? 0 : (1.5f * rows.Count + 0.5f) * font.Size;

    public void Draw(SKCanvas canvas, float top)
    {
        using var ink = new SKPaint { Color = SKColors.Black, IsAntialias = true };

        foreach ((int r, List<LegendItem> row) in rows.Index())
        {
            float x = (width - row.Sum(WidthOf) + font.Size) / 2,
                y = top + (1.5f * r + 0.6f) * font.Size;
            foreach (LegendItem item in row)
            {
                bool line = item.LineWidth > 0,
                    marker = !line && item.MarkerStyle.Size > 0 && item.MarkerStyle.Shape != MarkerShape.None;
                using var paint = new SKPaint
                {
                    Color = (
                        line ? item.LineColor
                        : marker ? item.MarkerStyle.FillColor
                        : item.FillColor
                    ).ToSKColor(),
                    StrokeWidth = font.Size * (line ? 0.17f : 0.7f),
                };
                if (line && item.LinePattern.Name != LinePattern.Solid.Name)
                    paint.PathEffect = SKPathEffect.CreateDash([0.35f * font.Size, 0.2f * font.Size], 0);
                canvas.DrawLine(x, y, x + 1.45f * font.Size, y, paint);
                canvas.DrawText(item.LabelText, x + 1.8f * font.Size, y + 0.35f * font.Size, font, ink);
                x += WidthOf(item);
            }
        }
    }

    private float WidthOf(LegendItem item) => font.MeasureText(item.LabelText) + 3 * font.Size;
}
