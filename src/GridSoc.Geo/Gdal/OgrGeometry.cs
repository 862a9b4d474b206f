using GridSoc.Geo.Regions;

namespace GridSoc.Geo.Gdal;

/// <summary>
/// Takes the polygons out of any of OGR's geometries. Curves are made straight, and heights are dropped.
/// </summary>
internal static class OgrGeometry
{
    public static List<Ring[]> PolygonsOf(nint geometry)
    {
        List<Ring[]> polygons = [];
        Collect(geometry, polygons);
        return polygons;
    }

    private static void Collect(nint geometry, List<Ring[]> polygons)
    {
        if (geometry == 0 || Native.OGR_G_GetDimension(geometry) < 2)
            return;
        if (Native.OGR_G_HasCurveGeometry(geometry, 0) != 0)
        {
            nint straight = Native.OGR_G_GetLinearGeometry(geometry, 1, 0);
            Collect(straight, polygons);
            Native.OGR_G_DestroyGeometry(straight);
            return;
        }
        nint[] parts =
        [
            .. Enumerable
                .Range(0, Native.OGR_G_GetGeometryCount(geometry))
                .Select(i => Native.OGR_G_GetGeometryRef(geometry, i)),
        ];
        if (parts.Any(part => Native.OGR_G_GetDimension(part) == 2))
        {
            foreach (nint part in parts)
                Collect(part, polygons);
        }
        else if (parts.Length > 0 && Native.OGR_G_GetPointCount(parts[0]) >= 3)
        {
            polygons.Add([.. parts.Where(ring => Native.OGR_G_GetPointCount(ring) >= 3).Select(ReadRing)]);
        }
    }

    private static unsafe Ring ReadRing(nint ring)
    {
        double[] x = new double[Native.OGR_G_GetPointCount(ring)],
            y = new double[x.Length];
        fixed (
            double* px = x,
                py = y
        )
            _ = Native.OGR_G_GetPoints(ring, px, sizeof(double), py, sizeof(double), null, 0);
        return x[0] == x[^1] && y[0] == y[^1] && x.Length > 3 ? new(x, y) : new([.. x, x[0]], [.. y, y[0]]);
    }
}
