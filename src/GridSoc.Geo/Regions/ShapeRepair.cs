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
        IEnumerable<Polygon> joined = PolygonExtracter
            .GetPolygons(OverlayNGRobust.Union(parts))
            .Cast<Polygon>()
            .Where(p => !p.IsEmpty);
        return (
            new([
                .. joined.Select(p =>
                    p.Holes.Prepend(p.Shell)
                        .Select(r => new Ring(r.GetOrdinates(Ordinate.X), r.GetOrdinates(Ordinate.Y)))
                        .ToArray()
                ),
            ]),
            !parts.SequenceEqual(all.Geometries, ReferenceEqualityComparer.Instance)
        );
    }

    public static MultiPolygon ToGeometry(IEnumerable<Ring[]> polygons) =>
        new([.. polygons.Select(rings => new Polygon(ToRing(rings[0]), [.. rings.Skip(1).Select(ToRing)]))]);

    private static LinearRing ToRing(Ring ring)
    {
        var points = new Coordinate[ring.X.Length];
        for (int i = 0; i < points.Length; i++)
            points[i] = new(ring.X[i], ring.Y[i]);
        return new(points);
    }
}
