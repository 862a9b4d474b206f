using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;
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

    /// <summary>From this many, outlines are drawn faintly, so that they do not hide the cells.</summary>
    private const int ManyRegions = 300;

    private readonly CoarseMaps maps;
    private readonly Grid grid;
    private readonly float letter;
    private readonly SKRect frame,
        key;
    private readonly GraticuleLine[] graticule;
    private readonly double metresPerUnit;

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
    }

    /// <summary><paramref name="values"/> stand for the land of <paramref name="preview"/>, and are in its unit.</summary>
    public Panel Paint(string title, MapSpec preview, float[] values, Ramp ramp)
    {
        string language = Language.Current;
        void Draw(SKCanvas canvas)
        {
            using IDisposable asTheTitle = Language.Use(language);
            using var font = new SKFont(Lettering.Plain, letter) { Subpixel = true };
            using SKBitmap cells = Colour(values, maps.Shares(preview), ramp, out (bool, bool) isExceeded);
            DrawCells(canvas, cells);
            DrawGraticuleLabels(canvas, font);
            MapKey.DrawColours(canvas, key, font, ramp, preview.Unit, isExceeded);
            MapKey.DrawFading(canvas, key, font, ramp.Colours[^2], maps.FullShare);
            MapKey.DrawScale(canvas, key, font, metresPerUnit);
            font.Size *= Math.Min(1.15f, (Width - letter) / font.MeasureText(title));
            canvas.Write(title, new(Width / 2f, 1.5f * letter), font, SKTextAlign.Center);
        }
        return new(title, new(Width, MathF.Ceiling(key.Bottom)), Draw);
    }

    private static SKImage DrawOnce(SKSizeI size, Action<SKCanvas> draw)
    {
        using var surface = SKSurface.Create(new SKImageInfo(size.Width, size.Height));
        surface.Canvas.Clear();
        draw(surface.Canvas);
        return surface.Snapshot();
    }

    private static SKPaint Stroke(SKColor colour, float width) =>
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

    private (SKImage Land, SKImage Lines) DrawBackdrops(SKSizeI size)
    {
        var toPixels = SKMatrix.CreateScale((float)size.Width / grid.Width, (float)size.Height / grid.Height);
        List<SKPath> regions = [];
        foreach (Shape shape in maps.Zones.Select(zone => zone.Shape).OfType<Shape>())
        {
            var path = new SKPath { FillType = SKPathFillType.EvenOdd };
            foreach (SKPoint[] ring in Borders.Of(shape, grid, 1.5f / toPixels.ScaleX))
                path.AddPoly(toPixels.MapPoints(ring));
            regions.Add(path);
        }
        void DrawLand(SKCanvas canvas)
        {
            using var grey = new SKPaint { Color = LandColour };
            canvas.Clear(regions.Count == 0 ? LandColour : SKColors.White);
            regions.ForEach(region => canvas.DrawPath(region, grey));
        }
        void DrawLines(SKCanvas canvas)
        {
            using SKPaint border = Stroke(regions.Count > ManyRegions ? 0x50333333 : 0xFF444444, 0);
            regions.ForEach(region => canvas.DrawPath(region, border));
            DrawGraticule(canvas, size, toPixels);
        }
        (SKImage, SKImage) drawn = (DrawOnce(size, DrawLand), DrawOnce(size, DrawLines));
        regions.ForEach(region => region.Dispose());
        return drawn;
    }

    private void DrawGraticule(SKCanvas canvas, SKSizeI size, SKMatrix toPixels)
    {
        if (graticule.Length == 0)
            return;
        using SKPaint faint = Stroke(0x60505050, 0),
            edge = Stroke(Lettering.Ink, 4);
        foreach (SKPoint[] points in graticule.Select(line => toPixels.MapPoints(line.Points)))
        foreach ((SKPoint from, SKPoint to) in points.Zip(points.Skip(1)))
            if (float.IsFinite(from.X + to.X))
                canvas.DrawLine(from, to, faint);
        canvas.DrawRect(SKRect.Create(size), edge);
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
