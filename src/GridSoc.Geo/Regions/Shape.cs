using System.Runtime.CompilerServices;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Regions;

/// <summary>A closed ring: its last point repeats the first.</summary>
internal sealed record Ring(double[] X, double[] Y)
{
    internal Bounds Bounds => BoundsOf(X, Y);

    internal double SignedArea
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            double twice = 0;
            for (int i = 1; i < X.Length; i++)
                twice += (X[i - 1] + X[i] - 2 * X[0]) * (Y[i] - Y[i - 1]);
            return twice / 2;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Bounds BoundsOf(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double west = x[0],
            east = x[0],
            south = y[0],
            north = y[0];
        for (int i = 1; i < x.Length; i++)
            (west, east, south, north) = (
                double.MinNative(west, x[i]),
                double.MaxNative(east, x[i]),
                double.MinNative(south, y[i]),
                double.MaxNative(north, y[i])
            );
        return new(west, south, east, north);
    }

    /// <summary>Removes the jumps where longitudes cross 180°. An edge from −180 to 180 is meant as drawn.</summary>
    public void Unwrap(double period, double near)
    {
        if (period == 0)
            return;
        double[] x = [.. X];
        double shift = period * Math.Round((near - X[0]) / period);
        for (int i = 0; i < x.Length; i++)
        {
            double jump = i == 0 ? 0 : X[i] - X[i - 1];
            if (Math.Abs(jump) > period / 2 && Math.Abs(Math.Abs(jump) - period) > 1e-6)
                shift -= period * Math.Round(jump / period);
            x[i] += shift;
        }
        if (Math.Abs(x[^1] - x[0]) < 1e-9)
            x.CopyTo(X, 0);
    }
}

/// <summary>Polygons that do not overlap, each a shell followed by its holes.</summary>
internal sealed record Shape(Ring[][] Polygons)
{
    /// <summary>An edge this short is still straight, to a fraction of a metre, in another CRS.</summary>
    private const double LongestEdgeM = 2_000;

    internal Bounds Bounds => Polygons.Aggregate(Bounds.None, (all, polygon) => all.Union(polygon[0].Bounds));

    /// <summary>By the even-odd rule.</summary>
    public bool Contains(double x, double y)
    {
        bool isInside = false;
        foreach (Ring ring in Polygons.SelectMany(polygon => polygon))
        {
            for (int i = 1; i < ring.X.Length; i++)
            {
                if (ring.Y[i] > y == ring.Y[i - 1] > y)
                    continue;
                double along = (y - ring.Y[i - 1]) / (ring.Y[i] - ring.Y[i - 1]);
                isInside ^= x < double.Lerp(ring.X[i - 1], ring.X[i], along);
            }
        }
        return isInside;
    }

    /// <summary>The shape in another CRS, with edges densified; null if part of it has no place there.</summary>
    public Shape? Transform(Crs from, Crs to)
    {
        if (from.To(to).IsIdentity)
            return this;
        List<Ring[]> moved = [];
        foreach (Ring[] polygon in Polygons)
        {
            if (MapCuts.Transform(polygon, from, to) is not { } pieces)
                return null;
            moved.AddRange(pieces);
        }
        return new([.. moved]);
    }

    /// <summary>One polygon in another CRS, point by point; null if part of it has no place there.</summary>
    public static Ring[]? Move(Ring[] polygon, Crs from, Crs to)
    {
        Ring[] moved = Densify(polygon, from);
        foreach (Ring ring in moved)
        {
            from.To(to).Apply(ring.X, ring.Y);
            if (ring.X.Any(double.IsNaN))
                return null;
            ring.Unwrap(to.Period, moved[0].X[0]);
        }
        return moved;
    }

    public static Ring[] Densify(Ring[] polygon, Crs crs) =>
        [.. polygon.Select(ring => Densify(ring, LongestEdgeM / crs.UnitM))];

    private static Ring Densify(Ring ring, double longest)
    {
        List<double> x = [ring.X[0]],
            y = [ring.Y[0]];
        for (int i = 1; i < ring.X.Length; i++)
        {
            double parts = Math.Clamp(
                Math.Ceiling(double.Hypot(ring.X[i] - ring.X[i - 1], ring.Y[i] - ring.Y[i - 1]) / longest),
                1,
                20_000
            );
            for (int k = 1; k <= parts; k++)
            {
                x.Add(k == parts ? ring.X[i] : double.Lerp(ring.X[i - 1], ring.X[i], k / parts));
                y.Add(k == parts ? ring.Y[i] : double.Lerp(ring.Y[i - 1], ring.Y[i], k / parts));
            }
        }
        return new([.. x], [.. y]);
    }
}
