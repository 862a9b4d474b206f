using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Figures;
using SkiaSharp;

namespace GridSoc.Reporting.Maps;

/// <summary>Draws a run's regions in the units of a figure, from the map's corner: their land, borders and names. Thread-safe.</summary>
internal sealed class RegionDrawing
{
    /// <summary>From this many, outlines are drawn faintly, so that they do not hide the cells.</summary>
    private const int ManyRegions = 300;

    private readonly Zone[] regions;
    private readonly Grid grid;
    private readonly SKMatrix toFigure;
    private readonly SKPoint[][][] rings;
    private readonly SKPoint[][] groupBorders;

    public RegionDrawing(CoarseMaps maps, SKSize size)
    {
        grid = maps.Grid;
        regions = [.. maps.Zones.Where(zone => zone.Shape is not null)];
        toFigure = SKMatrix.CreateScale(size.Width / grid.Width, size.Height / grid.Height);
        float tolerance = 1 / toFigure.ScaleX;
        rings =
        [
            .. regions.Select(region =>
                Borders.Of(region.Shape!, grid, tolerance).Select(ring => toFigure.MapPoints(ring)).ToArray()
            ),
        ];
        groupBorders =
        [
            .. from region in regions
            where region.Group is not null
            group region.Shape! by region.Group into members
            from line in Borders.Around([.. members], grid, tolerance)
            select toFigure.MapPoints(line),
        ];
    }

    public int Count => regions.Length;

    public void Fill(SKCanvas canvas, Func<int, SKColor> colourOf)
    {
        using var paint = new SKPaint();
        for (int region = 0; region < Count; region++)
        {
            using SKPath path = PathOf(rings[region], isClosed: true);
            paint.Color = colourOf(region);
            canvas.DrawPath(path, paint);
        }
    }

    public void DrawBorders(SKCanvas canvas, float thinWidth)
    {
        bool isFaint = Count > ManyRegions || groupBorders.Length > 0;
        using SKPaint thin = MapPainter.Stroke(isFaint ? 0x70333333 : 0xFF444444, thinWidth);
        foreach (SKPoint[][] region in rings)
        {
            using SKPath outline = PathOf(region, isClosed: true);
            canvas.DrawPath(outline, thin);
        }
        using SKPaint thick = MapPainter.Stroke(0xFF222222, 1.5f);
        using SKPath groups = PathOf(groupBorders, isClosed: false);
        canvas.DrawPath(groups, thick);
    }

    /// <summary>The names to draw, and a font that has their letters.</summary>
    public (string[] Labels, SKTypeface Font) Labels(List<Diagnostic> warnings) =>
        Lettering.Labels(regions.Select(region => region.Name), warnings);

    /// <summary>The largest regions are named first, and a name that would run into another is left out.</summary>
    public void DrawNames(SKCanvas canvas, (string[] Labels, SKTypeface Font) names)
    {
        using var font = new SKFont(names.Font, Count > 40 ? 13 : 18) { Subpixel = true };
        using var ink = new SKPaint { IsAntialias = true };
        using var ground = new SKPaint { Color = 0xA0FFFFFF, IsAntialias = true };
        SKRect map = toFigure.MapRect(SKRect.Create(grid.Width, grid.Height));
        List<SKRect> taken = [];
        foreach (
            int region in Enumerable
                .Range(0, Count)
                .OrderByDescending(region =>
                    regions[region].Shape!.Polygons.Sum(polygon => Math.Abs(polygon[0].SignedArea))
                )
        )
        {
            SKPoint middle = toFigure.MapPoint(Borders.MiddleOf(regions[region].Shape!, grid));
            float width = font.MeasureText(names.Labels[region]);
            var box = SKRect.Create(middle.X - width / 2, middle.Y - font.Size / 2, width, font.Size);
            if (!map.Contains(box) || taken.Exists(box.IntersectsWith))
                continue;
            taken.Add(SKRect.Inflate(box, 3, 1));
            canvas.DrawRoundRect(SKRect.Inflate(box, 2, 1), 3, 3, ground);
            canvas.DrawText(
                names.Labels[region],
                middle.X,
                middle.Y + 0.35f * font.Size,
                SKTextAlign.Center,
                font,
                ink
            );
        }
    }

    private static SKPath PathOf(SKPoint[][] lines, bool isClosed)
    {
        var path = new SKPath { FillType = SKPathFillType.EvenOdd };
        foreach (SKPoint[] line in lines)
            path.AddPoly(line, isClosed);
        return path;
    }
}
