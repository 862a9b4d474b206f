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
        return Thinned(
            [.. shape.Polygons.SelectMany(polygon => polygon).SelectMany(ring => OnGrid(ring, grid))],
            toleranceCells
        );
    }

    /// <summary>The lines around a group: the edges of its members that no two of them share.</summary>
    public static IEnumerable<SKPoint[]> Around(Shape[] members, Grid grid, float toleranceCells)
    {
        SKPoint[][] rings =
        [
            .. members
                .SelectMany(shape => shape.Polygons)
                .SelectMany(polygon => polygon)
                .SelectMany(ring => OnGrid(ring, grid)),
        ];
        static (float, float, float, float) EdgeOf(SKPoint a, SKPoint b) =>
            (a.X + b.X, a.Y + b.Y, Math.Abs(a.X - b.X), Math.Abs(a.Y - b.Y));
        HashSet<(float, float, float, float)> outer = [];
        foreach (SKPoint[] ring in rings)
            for (int i = 1; i < ring.Length; i++)
                if (!outer.Add(EdgeOf(ring[i - 1], ring[i])))
                    outer.Remove(EdgeOf(ring[i - 1], ring[i]));

        foreach (SKPoint[] ring in rings)
        {
            for (int first = 0, end = 1; end <= ring.Length; end++)
            {
                if (end < ring.Length && outer.Contains(EdgeOf(ring[end - 1], ring[end])))
                    continue;
                if (end - first > 1)
                    yield return [.. Thinned(ring[first..(end - 1)], toleranceCells), ring[end - 1]];
                first = end;
            }
        }
    }

    /// <summary>Where a region's name belongs.</summary>
    public static SKPoint MiddleOf(Shape shape, Grid grid)
    {
        (double x, double y) = ShapeRepair.InnerPoint(shape);
        double turns = grid.Crs.Period == 0 ? 0 : Math.Floor((x - grid.West) / grid.Crs.Period);
        (double column, double row) = grid.Cell(x - turns * grid.Crs.Period, y);
        return new((float)column, (float)row);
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

    /// <summary>A ring, at each turn of the globe at which it meets the grid.</summary>
    private static IEnumerable<SKPoint[]> OnGrid(Ring ring, Grid grid)
    {
        Bounds bounds = ring.Bounds;
        return ((double[])[0, -grid.Crs.Period, grid.Crs.Period])
            .Distinct()
            .Where(shift => !bounds.Shift(shift).Intersect(grid.Bounds).IsEmpty)
            .Select(shift => InCells(ring, shift, grid));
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
