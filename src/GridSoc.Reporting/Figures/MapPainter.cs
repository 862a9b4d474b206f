using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;
using GridSoc.Science.Interpolation;
using SkiaSharp;

namespace GridSoc.Reporting.Figures;

/// <summary>Draws a run's coarse maps with region outlines, a legend and a scale bar.</summary>
internal sealed class MapPainter : IDisposable
{
    private const int Width = 1100,
        Margin = 30,
        Top = 80,
        Bottom = 150;

    private static readonly SKColor Ink = 0xFF222222;

    private readonly Grid grid;
    private readonly ReportAggregates aggregates;
    private readonly SKRect frame;
    private readonly SKPath outlines = new() { FillType = SKPathFillType.EvenOdd };
    private readonly int regions;

    /// <summary>What lies under and over every map.</summary>
    private SKImage? land,
        borders;

    public MapPainter(Manifest manifest, ReportAggregates aggregates)
    {
        grid = manifest.Settings.Grid.ToGrid();
        this.aggregates = aggregates;
        // Degrees of longitude are narrower than those of latitude.
        double narrowing = grid.Crs.IsGeographic
            ? Math.Max(0.2, Math.Cos(grid.Point(0, grid.Height / 2.0).Y * grid.Crs.UnitSize))
            : 1;
        double aspect = Math.Clamp(
                grid.Height * grid.CellHeight / (grid.Width * grid.CellWidth * narrowing),
                0.01,
                100
            ),
            width = Math.Min(Width - 2 * Margin, 1100 / aspect);
        frame = SKRect.Create((float)(Width - width) / 2, Top, (float)width, (float)(width * aspect));
        foreach (Shape shape in manifest.Zones.Select(zone => zone.Shape).OfType<Shape>())
        {
            regions++;
            foreach (Ring ring in shape.Polygons.SelectMany(polygon => polygon))
            foreach (double shift in ((double[])[0, -grid.Crs.Period, grid.Crs.Period]).Distinct())
                Trace(ring, shift);
        }
    }

    public Panel Paint(string title, float[] values, Ramp ramp, string unit)
    {
        using SKSurface surface = Figure.Blank(Width, (int)frame.Bottom + Bottom);
        SKCanvas canvas = surface.Canvas;
        using var bitmap = new SKBitmap(aggregates.Frame.Width, aggregates.Frame.Height)
        {
            Pixels = [.. values.Select(v => float.IsNaN(v) ? SKColors.Transparent : ramp.At(v))],
        };
        using var image = SKImage.FromBitmap(bitmap);
        canvas.Save();
        canvas.ClipRect(SKRect.Inflate(frame, 1, 1));
        canvas.DrawImage(land ??= DrawOnce(DrawLand), 0, 0);
        var place = SKRect.Create(
            frame.Location,
            new(
                frame.Width * bitmap.Width * aggregates.Step / grid.Width,
                frame.Height * bitmap.Height * aggregates.Step / grid.Height
            )
        );
        canvas.DrawImage(
            image,
            place,
            new SKSamplingOptions(bitmap.Width > frame.Width ? SKFilterMode.Linear : SKFilterMode.Nearest)
        );
        canvas.DrawImage(borders ??= DrawOnce(DrawBorders), 0, 0);
        canvas.Restore();
        Write(canvas, title, Margin, 52, 42, SKTextAlign.Left);
        Legend(canvas, ramp, unit, values.Any(v => v < ramp.Min), values.Any(v => v > ramp.Max));
        ScaleBar(canvas);
        return new(title, surface.Snapshot());
    }

    public void Dispose()
    {
        outlines.Dispose();
        land?.Dispose();
        borders?.Dispose();
    }

    private SKImage DrawOnce(Action<SKCanvas> draw)
    {
        using var surface = SKSurface.Create(new SKImageInfo(Width, (int)frame.Bottom + 2, SKColorType.Rgba8888));
        surface.Canvas.Clear();
        draw(surface.Canvas);
        return surface.Snapshot();
    }

    private void DrawLand(SKCanvas canvas)
    {
        using var grey = new SKPaint { Color = 0xFFDDDDDD };
        if (regions > 0)
            canvas.DrawPath(outlines, grey);
        else
            canvas.DrawRect(frame, grey);
    }

    private void DrawBorders(SKCanvas canvas)
    {
        using var line = new SKPaint
        {
            Color = regions > 300 ? 0x60333333 : 0xFF444444,
            IsStroke = true,
            StrokeWidth = regions > 300 ? 0 : 1,
            IsAntialias = true,
        };
        canvas.DrawPath(outlines, line);
    }

    private static void Write(SKCanvas canvas, string text, float x, float y, float size, SKTextAlign align)
    {
        using var font = new SKFont(Lettering.Plain, size) { Subpixel = true };
        using var paint = new SKPaint { Color = Ink, IsAntialias = true };
        canvas.DrawText(text, x, y, align, font, paint);
    }

    // Points less than a pixel apart are dropped, so a detailed boundary costs no more to draw than a coarse one.
    private void Trace(Ring ring, double shift)
    {
        if (ring.Bounds.Shift(shift).Intersect(grid.Bounds).IsEmpty)
            return;
        List<SKPoint> points = [];
        for (int i = 0; i < ring.X.Length; i++)
        {
            (double column, double row) = grid.Cell(ring.X[i] + shift, ring.Y[i]);
            var point = new SKPoint(
                frame.Left + (float)(column / grid.Width * frame.Width),
                frame.Top + (float)(row / grid.Height * frame.Height)
            );
            if (points.Count == 0 || SKPoint.DistanceSquared(point, points[^1]) > 1)
                points.Add(point);
        }
        if (points.Count > 2)
            outlines.AddPoly([.. points]);
    }

    private void Legend(SKCanvas canvas, Ramp ramp, string unit, bool anyBelow, bool anyAbove)
    {
        var bar = SKRect.Create(Margin + 40, frame.Bottom + 40, 560, 30);
        using var paint = new SKPaint
        {
            Shader = SKShader.CreateLinearGradient(
                new(bar.Left, 0),
                new(bar.Right, 0),
                ramp.Colours,
                SKShaderTileMode.Clamp
            ),
        };
        using var line = new SKPaint
        {
            Color = Ink,
            IsStroke = true,
            StrokeWidth = 1.5f,
        };
        canvas.DrawRect(bar, paint);
        canvas.DrawRect(bar, line);
        int steps = (int)Math.Round((ramp.Max - ramp.Min) / ramp.Step);
        for (int i = 0; i <= steps; i++)
        {
            float x = bar.Left + bar.Width * i / steps;
            string beyond =
                i == 0 && anyBelow ? "≤"
                : i == steps && anyAbove ? "≥"
                : "";
            canvas.DrawLine(x, bar.Bottom, x, bar.Bottom + 8, line);
            if (steps < 6 || i % (steps == 6 ? 3 : 2) == 0)
                Write(
                    canvas,
                    beyond + $"{Math.Round(ramp.Min + i * ramp.Step, 9) + 0:G6}".Replace('-', '−'),
                    x,
                    bar.Bottom + 42,
                    32,
                    SKTextAlign.Center
                );
        }
        Write(canvas, unit, bar.Right + 18, bar.Bottom - 3, 32, SKTextAlign.Left);
    }

    // True along the middle row of the map.
    private void ScaleBar(SKCanvas canvas)
    {
        Crs globe = grid.Crs.Geographic;
        double[] x = new double[2],
            y = new double[2];
        for (int i = 0; i < 2; i++)
            (x[i], y[i]) = grid.Point(grid.Width * (0.5 + i / frame.Width), grid.Height / 2.0);
        grid.Crs.To(globe).Apply(x, y);
        (double X, double Y, double Z)[] ends =
        [
            .. x.Zip(y, (lon, lat) => CellAreas.Geocentric(globe, lon * globe.UnitSize, lat * globe.UnitSize)),
        ];
        double perPixel = Interpolator.GroundDistanceM(
            Math.Pow(ends[1].X - ends[0].X, 2) + Math.Pow(ends[1].Y - ends[0].Y, 2) + Math.Pow(ends[1].Z - ends[0].Z, 2)
        );
        if (!(perPixel > 0))
            return;
        double metres = Ramp.Round(95 * perPixel);
        float length = (float)(metres / perPixel),
            middle = Width - Margin - 125;
        using var paint = new SKPaint { Color = Ink };
        canvas.DrawRect(middle - length / 2, frame.Bottom + 60, length, 8, paint);
        Write(
            canvas,
            metres >= 1000 ? $"{metres / 1000:N0} km" : $"{metres:G3} m",
            middle,
            frame.Bottom + 112,
            32,
            SKTextAlign.Center
        );
    }
}
