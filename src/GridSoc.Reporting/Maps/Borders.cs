using System.Runtime.CompilerServices;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;
using SkiaSharp;

namespace GridSoc.Reporting.Maps;

/// <summary>Regions' outlines for drawing, in cells from the grid's corner, with no more points than can be seen.</summary>
internal static class Borders
{
    /// <summary>A shape's rings, without points that lie within a tolerance of the one before.</summary>
    public static List<SKPoint[]> Of(Shape shape, Grid grid, float toleranceCells)
    {
        List<SKPoint[]> rings = [];
        foreach (Ring ring in shape.Polygons.SelectMany(polygon => polygon))
        {
            Bounds bounds = ring.Bounds;
            foreach (double shift in ((double[])[0, -grid.Crs.Period, grid.Crs.Period]).Distinct())
                if (!bounds.Shift(shift).Intersect(grid.Bounds).IsEmpty)
                    rings.Add(InCells(ring, shift, grid));
        }
        return Thinned(rings, toleranceCells);
    }

    /// <summary>Islets vanish, but a region that is smaller than the tolerance keeps its rough shape.</summary>
    public static List<SKPoint[]> Thinned(List<SKPoint[]> rings, float toleranceCells)
    {
        const int FewestPoints = 6;
        List<SKPoint[]> kept = [.. rings.Select(ring => Thinned(ring, toleranceCells)).Where(ring => ring.Length > 3)];
        if (kept.Count == 0 && rings.MaxBy(ring => ring.Length) is { } longest)
            kept.Add([.. longest.Where((_, i) => i % Math.Max(1, longest.Length / FewestPoints) == 0)]);
        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SKPoint[] InCells(Ring ring, double shift, Grid grid)
    {
        var points = new SKPoint[ring.X.Length];
        for (int i = 0; i < points.Length; i++)
        {
            (double column, double row) = grid.Cell(ring.X[i] + shift, ring.Y[i]);
            points[i] = new((float)column, (float)row);
        }
        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SKPoint[] Thinned(SKPoint[] ring, float tolerance)
    {
        List<SKPoint> points = [];
        foreach (SKPoint point in ring)
            if (points.Count == 0 || SKPoint.DistanceSquared(point, points[^1]) > tolerance * tolerance)
                points.Add(point);
        return [.. points];
    }
}
