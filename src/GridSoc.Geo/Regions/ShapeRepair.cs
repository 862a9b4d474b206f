using GridSoc.Geo.Rasters;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;

namespace GridSoc.Geo.Regions;

/// <summary>Makes one valid shape from a region's polygons as they were drawn.</summary>
internal static class ShapeRepair
{
    /// <summary>
    /// Joins polygons that overlap or share an edge. <c>Repaired</c> is true if one of them was itself invalid.
    /// </summary>
    public static (Shape Shape, bool Repaired) Dissolve(IReadOnlyList<Ring[]> polygons)
    {
        MultiPolygon all = ToGeometry(polygons);
        if (all.IsValid)
            return (new([.. polygons]), false);
        Geometry[] parts = [.. all.Geometries.Select(part => part.IsValid ? part : GeometryFixer.Fix(part))];
        bool repaired = !parts.SequenceEqual(all.Geometries, ReferenceEqualityComparer.Instance);
        return (new(PolygonsOf(OverlayNGRobust.Union(parts))), repaired);
    }

    /// <summary>A point well inside a shape's largest polygon; NaN if it has none.</summary>
    public static (double X, double Y) InnerPoint(Shape shape)
    {
        if (shape.Polygons.MaxBy(polygon => Math.Abs(polygon[0].SignedArea)) is not { } largest)
            return (double.NaN, double.NaN);
        Coordinate point = NetTopologySuite.Algorithm.InteriorPoint.GetInteriorCoord(ToGeometry([largest]));
        return (point.X, point.Y);
    }

    /// <summary>The parts of a polygon inside a box.</summary>
    public static Ring[][] Clip(Ring[] polygon, Bounds box)
    {
        Geometry whole = GeometryFixer.Fix(ToGeometry([polygon]));
        Geometry frame = whole.Factory.ToGeometry(new Envelope(box.West, box.East, box.South, box.North));
        return PolygonsOf(
            OverlayNGRobust.Overlay(whole, frame, NetTopologySuite.Operation.Overlay.SpatialFunction.Intersection)
        );
    }

    public static MultiPolygon ToGeometry(IEnumerable<Ring[]> polygons) =>
        new([.. polygons.Select(rings => new Polygon(ToRing(rings[0]), [.. rings.Skip(1).Select(ToRing)]))]);

    private static Ring[][] PolygonsOf(Geometry geometry)
    {
        static Ring FromLine(LineString line) => new(line.GetOrdinates(Ordinate.X), line.GetOrdinates(Ordinate.Y));
        IEnumerable<Polygon> polygons = PolygonExtracter
            .GetPolygons(geometry)
            .Cast<Polygon>()
            .Where(polygon => !polygon.IsEmpty);
        return [.. polygons.Select(polygon => polygon.Holes.Prepend(polygon.Shell).Select(FromLine).ToArray())];
    }

    private static LinearRing ToRing(Ring ring)
    {
        var points = new Coordinate[ring.X.Length];
        for (int i = 0; i < points.Length; i++)
            points[i] = new(ring.X[i], ring.Y[i]);
        return new(points);
    }
}
