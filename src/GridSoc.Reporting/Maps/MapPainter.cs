using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Figures;
using GridSoc.Science.Interpolation;
using SkiaSharp;

namespace GridSoc.Reporting.Maps;

/// <summary>
/// Draws a run's coarse maps, with region outlines and a key. A map that stands alone also has a graticule; one of
/// several on a sheet has larger letters instead. Thread-safe.
/// </summary>
internal sealed class MapPainter
{
    public static readonly SKColor LandColour = 0xFFE6E6E6;

    private const int Width = 1100,
        TallestMap = 1100;

    private readonly CoarseMaps maps;
    private readonly Grid grid;
    private readonly float letter;
    private readonly SKRect frame,
        key;
    private readonly GraticuleLine[] graticule;
    private readonly double metresPerUnit;
    private readonly Lazy<RegionDrawing> regions;

    /// <summary>What lies under and over every map, by the frame's size in pixels.</summary>
    private readonly ConcurrentDictionary<SKSizeI, Lazy<(SKImage Land, SKImage Lines)>> backdrops = [];

    public MapPainter(CoarseMaps maps, bool standsAlone)
    {
        this.maps = maps;
        grid = maps.Grid;
        letter = standsAlone ? 25 : 40;
        graticule = standsAlone ? Graticule.Of(grid) : [];
        int longestLabel = graticule
            .Where(line => !line.IsMeridian)
            .Select(line => line.Label.Length)
            .DefaultIfEmpty()
            .Max();
        float left = letter * (0.75f + 0.6f * longestLabel),
            room = Width - left - 0.75f * letter,
            width = (float)Math.Min(room, TallestMap / maps.Aspect);
        frame = SKRect.Create(left + (room - width) / 2, 2.2f * letter, width, (float)(width * maps.Aspect));
        float keyTop = frame.Bottom + letter * (standsAlone ? 2.4f : 0.8f);
        key = new(100, keyTop, Width - 30, keyTop + MapKey.HeightInLetters * letter);
        metresPerUnit = MetresAcross(grid.Width / frame.Width);
        regions = new(() => new(maps, frame.Size));
    }

    /// <summary><paramref name="values"/> stand for the land of <paramref name="preview"/>, and are in its unit.</summary>
    public Panel Paint(string title, MapSpec preview, float[] values, Ramp ramp)
    {
        void Draw(SKCanvas canvas, SKFont font, bool withLines)
        {
            using SKBitmap cells = Colour(values, maps.Shares(preview), ramp, out (bool, bool) isExceeded);
            if (withLines)
                DrawCellsWithLines(canvas, cells);
            else
                DrawCells(canvas, cells);
            MapKey.DrawColours(canvas, key, font, ramp, preview.Unit, isExceeded);
            MapKey.DrawFading(canvas, key, font, ramp.Colours[^2], maps.FullShare);
        }
        return Framed(title, (canvas, font) => Draw(canvas, font, withLines: false)) with
        {
            DrawWithLines = Framed(title, (canvas, font) => Draw(canvas, font, withLines: true)).Draw,
        };
    }

    /// <summary>Each region in the colour of its value, and grey without one.</summary>
    public Panel PaintRegions(string title, double[] values, Ramp ramp, string unit, List<Diagnostic> warnings)
    {
        (string[], SKTypeface) names = regions.Value.Labels(warnings);
        SKColor ColourOf(int region) => double.IsFinite(values[region]) ? ramp.At(values[region]) : LandColour;
        return Framed(title, (canvas, font) =>
        {
            InFrame(canvas, () =>
            {
                regions.Value.Fill(canvas, ColourOf);
                DrawLines(canvas, thinWidth: 0.6f);
                regions.Value.DrawNames(canvas, names);
            });
            MapKey.DrawColours(
                canvas,
                key,
                font,
                ramp,
                unit,
                (values.Any(value => value < ramp.Min), values.Any(value => value > ramp.Max))
            );
        });
    }

    private static SKImage DrawOnce(SKSizeI size, Action<SKCanvas> draw)
    {
        using var surface = SKSurface.Create(new SKImageInfo(size.Width, size.Height));
        surface.Canvas.Clear();
        draw(surface.Canvas);
        return surface.Snapshot();
    }

    public static SKPaint Stroke(SKColor colour, float width) =>
        new()
        {
            Color = colour,
            IsStroke = true,
            StrokeWidth = width,
            IsAntialias = true,
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SKBitmap Colour(float[] values, float[] shares, Ramp ramp, out (bool Below, bool Above) isExceeded)
    {
        const int Shades = 512;
        var shades = new SKColor[Shades + 1];
        for (int i = 0; i <= Shades; i++)
            shades[i] = ramp.At(double.Lerp(ramp.Min, ramp.Max, (double)i / Shades));
        Window size = maps.Aggregates.Frame;
        var bitmap = new SKBitmap(size.Width, size.Height, SKColorType.Bgra8888, SKAlphaType.Unpremul);
        Span<uint> pixels = MemoryMarshal.Cast<byte, uint>(bitmap.GetPixelSpan());
        pixels.Clear();
        float least = float.MaxValue,
            most = float.MinValue,
            min = (float)ramp.Min,
            shadesPerUnit = (float)(Shades / (ramp.Max - ramp.Min));
        for (int i = 0; i < values.Length; i++)
        {
            if (float.IsNaN(values[i]))
                continue;
            least = float.MinNative(least, values[i]);
            most = float.MaxNative(most, values[i]);
            float shade = float.ClampNative((values[i] - min) * shadesPerUnit + 0.5f, 0, Shades);
            uint alpha = (uint)float.ConvertToIntegerNative<int>(255 * maps.Opacity(shares[i]));
            pixels[i] = (uint)shades[float.ConvertToIntegerNative<int>(shade)] & 0xFF_FFFF | alpha << 24;
        }
        isExceeded = (least < ramp.Min, most > ramp.Max);
        bitmap.SetImmutable();
        return bitmap;
    }

    // In whole pixels of the picture, so that the backdrops are copied and not resampled.
    private void DrawCells(SKCanvas canvas, SKBitmap cells)
    {
        var place = SKRectI.Round(canvas.TotalMatrix.MapRect(frame));
        (SKImage land, SKImage lines) = backdrops.GetOrAdd(place.Size, size => new(() => DrawBackdrops(size))).Value;
        float step = maps.Aggregates.Step;
        var covered = new SKSize(
            place.Width * cells.Width * step / grid.Width,
            place.Height * cells.Height * step / grid.Height
        );
        using var image = SKImage.FromBitmap(cells);
        canvas.Save();
        canvas.ResetMatrix();
        canvas.ClipRect(place);
        canvas.DrawImage(land, place.Left, place.Top);
        canvas.DrawImage(
            image,
            SKRect.Create(place.Location, covered),
            new SKSamplingOptions(cells.Width > place.Width ? SKFilterMode.Linear : SKFilterMode.Nearest)
        );
        canvas.DrawImage(lines, place.Left, place.Top);
        canvas.Restore();
    }

    /// <summary>Adds what every map has: its title, its scale and the graticule's labels.</summary>
    private Panel Framed(string title, Action<SKCanvas, SKFont> drawMap)
    {
        string language = Language.Current;
        SKTypeface ofTitle = Lettering.Plain.ContainsGlyphs(title)
            ? Lettering.Plain
            : InstalledFonts.For(title) ?? Lettering.Plain;
        void Draw(SKCanvas canvas)
        {
            using IDisposable asTheTitle = Language.Use(language);
            using var font = new SKFont(Lettering.Plain, letter) { Subpixel = true };
            drawMap(canvas, font);
            DrawGraticuleLabels(canvas, font);
            MapKey.DrawScale(canvas, key, font, metresPerUnit);
            font.Typeface = ofTitle;
            font.Size *= Math.Min(1.15f, (Width - letter) / font.MeasureText(title));
            canvas.Write(title, new(Width / 2f, 1.5f * letter), font, SKTextAlign.Center);
        }
        return new(title, new(Width, MathF.Ceiling(key.Bottom)), Draw);
    }

    private void InFrame(SKCanvas canvas, Action draw)
    {
        canvas.Save();
        canvas.ClipRect(frame);
        canvas.Translate(frame.Location);
        draw();
        canvas.Restore();
    }

    /// <summary>A viewer would blur a few large cells, so those are enlarged first.</summary>
    private void DrawCellsWithLines(SKCanvas canvas, SKBitmap cells)
    {
        int times = Math.Max(1, Width / Math.Max(cells.Width, cells.Height));
        using SKBitmap sharp = cells.Resize(
            new SKSizeI(times * cells.Width, times * cells.Height),
            new SKSamplingOptions(SKFilterMode.Nearest)
        );
        using var image = SKImage.FromBitmap(sharp);
        float step = maps.Aggregates.Step;
        InFrame(canvas, () =>
        {
            DrawLand(canvas);
            canvas.DrawImage(
                image,
                SKRect.Create(
                    frame.Width * cells.Width * step / grid.Width,
                    frame.Height * cells.Height * step / grid.Height
                )
            );
            DrawLines(canvas, thinWidth: 0.6f);
        });
    }

    private (SKImage Land, SKImage Lines) DrawBackdrops(SKSizeI size)
    {
        SKImage Backdrop(Action<SKCanvas> draw) => DrawOnce(size, canvas =>
            {
                canvas.Scale(size.Width / frame.Width, size.Height / frame.Height);
                draw(canvas);
            });
        return (Backdrop(DrawLand), Backdrop(canvas => DrawLines(canvas, thinWidth: 0)));
    }

    private void DrawLand(SKCanvas canvas)
    {
        using var ground = new SKPaint { Color = regions.Value.Count == 0 ? LandColour : SKColors.White };
        canvas.DrawRect(SKRect.Create(frame.Size), ground);
        regions.Value.Fill(canvas, _ => LandColour);
    }

    /// <summary>A width of 0 is one pixel.</summary>
    private void DrawLines(SKCanvas canvas, float thinWidth)
    {
        regions.Value.DrawBorders(canvas, thinWidth);
        if (graticule.Length == 0)
            return;
        var toFrame = SKMatrix.CreateScale(frame.Width / grid.Width, frame.Height / grid.Height);
        using var lines = new SKPath();
        foreach (SKPoint[] points in graticule.Select(line => toFrame.MapPoints(line.Points)))
        foreach ((SKPoint from, SKPoint to) in points.Zip(points.Skip(1)))
            if (float.IsFinite(from.X + to.X))
                lines.AddPoly([from, to], close: false);
        using SKPaint faint = Stroke(0x60505050, thinWidth);
        using SKPaint edge = Stroke(Lettering.Ink, 3);
        canvas.DrawPath(lines, faint);
        canvas.DrawRect(SKRect.Create(frame.Size), edge);
    }

    /// <summary>A label that would run into the one before is left out.</summary>
    private void DrawGraticuleLabels(SKCanvas canvas, SKFont font)
    {
        List<SKRect> taken = [];
        foreach (GraticuleLine line in graticule)
        {
            if (line.Crossing(grid) is not { } cells)
                continue;
            float width = font.MeasureText(line.Label);
            SKPoint start = line.IsMeridian
                ? new(frame.Left + cells / grid.Width * frame.Width - width / 2, frame.Bottom + 1.3f * letter)
                : new(
                    frame.Left - width - 0.3f * letter,
                    frame.Top + cells / grid.Height * frame.Height + 0.35f * letter
                );
            var box = SKRect.Create(start.X, start.Y - letter, width + letter / 4, letter);
            if (start.X + width > Width || taken.Exists(box.IntersectsWith))
                continue;
            taken.Add(box);
            canvas.Write(line.Label, start, font, SKTextAlign.Left);
        }
    }

    /// <summary>The true length of so many cells, along the middle row of the map.</summary>
    private double MetresAcross(double cells)
    {
        Crs globe = grid.Crs.Geographic;
        double[] x = new double[2],
            y = new double[2];
        for (int i = 0; i < 2; i++)
            (x[i], y[i]) = grid.Point(grid.Width / 2.0 + i * cells, grid.Height / 2.0);
        grid.Crs.To(globe).Apply(x, y);
        (double X, double Y, double Z)[] ends =
        [
            .. x.Zip(y, (lon, lat) => CellAreas.Geocentric(globe, lon * globe.UnitSize, lat * globe.UnitSize)),
        ];
        return Interpolator.GroundDistanceM(
            Math.Pow(ends[1].X - ends[0].X, 2) + Math.Pow(ends[1].Y - ends[0].Y, 2) + Math.Pow(ends[1].Z - ends[0].Z, 2)
        );
    }
}
