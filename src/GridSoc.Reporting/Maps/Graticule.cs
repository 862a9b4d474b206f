using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Figures;
using SkiaSharp;

namespace GridSoc.Reporting.Maps;

/// <summary>A meridian or a parallel, in cells from the grid's corner. A point that is off the map is NaN.</summary>
internal sealed record GraticuleLine(bool IsMeridian, string Label, SKPoint[] Points)
{
    /// <summary>Where a meridian meets the grid's bottom edge, or a parallel its left; null if it does not.</summary>
    public float? Crossing(Grid grid)
    {
        foreach ((SKPoint a, SKPoint b) in Points.Zip(Points.Skip(1)))
        {
            float part = IsMeridian ? (grid.Height - a.Y) / (b.Y - a.Y) : a.X / (a.X - b.X);
            float along = IsMeridian ? float.Lerp(a.X, b.X, part) : float.Lerp(a.Y, b.Y, part);
            if (part is >= 0 and <= 1 && along >= 0 && along <= (IsMeridian ? grid.Width : grid.Height))
                return along;
        }
        return CrossingIfDrawnOn(grid);
    }

    /// <summary>On a map of the world, a line ends short of the grid's edge. A straight one can still be labelled there.</summary>
    private float? CrossingIfDrawnOn(Grid grid)
    {
        const float Straight = 0.002f,
            NearTheBottom = 0.95f;
        SKRect all = SKRect.Create(grid.Width, grid.Height);
        SKPoint[] onGrid = Array.FindAll(Points, all.Contains);
        if (onGrid.Length < Points.Length / 2)
            return null;
        float[] along = [.. onGrid.Select(point => IsMeridian ? point.X : point.Y)];
        bool isStraight = along.Max() - along.Min() < Straight * grid.Width;
        // A meridian that ends at a pole in mid-map has another beyond it.
        bool endsAtAPole = IsMeridian && onGrid.Max(point => point.Y) < NearTheBottom * grid.Height;
        return isStraight && !endsAtAPole ? along[0] : null;
    }
}

/// <summary>Longitude and latitude over a grid.</summary>
internal static class Graticule
{
    private const int PointsInALine = 90;

    public static GraticuleLine[] Of(Grid grid)
    {
        (double[] longitudes, double[] latitudes) = Lattice(grid, 40);
        Bounds box = longitudes.Zip(latitudes).Aggregate(Bounds.None, (all, at) => all.With(at.First, at.Second));
        if (box.IsEmpty)
            return [];
        double width = box.East - box.West,
            height = box.North - box.South;
        // The lines reach a little past the samples, so that they cross the grid's edges.
        (double west, double east) = (box.West - width / 50, box.East + width / 50);
        (double south, double north) = (box.South - height / 50, box.North + height / 50);
        if (!grid.Crs.IsGeographic)
        {
            // A projection has nothing past the poles, and folds what lies past its cut onto the other side.
            double middle = longitudes[longitudes.Length / 2];
            if (east - west > 360 && double.IsFinite(middle))
                (west, east) = (middle - 179.999, middle + 179.999);
            (south, north) = (Math.Max(south, -90), Math.Min(north, 90));
        }
        return
        [
            .. RoundDegrees(box.West, box.East).Select(x => Line(grid, true, x, south, north)),
            .. RoundDegrees(box.South, box.North)
                .Where(y => Math.Abs(y) < 90)
                .Select(y => Line(grid, false, y, west, east)),
        ];
    }

    /// <summary>
    /// Degrees of WGS 84 at points spread evenly over the grid, row by row. Longitudes run on past 180°, and do not jump.
    /// </summary>
    public static (double[] Longitudes, double[] Latitudes) Lattice(Grid grid, int steps)
    {
        (double[] longitudes, double[] latitudes) = grid.Sample(Crs.Wgs84, steps);
        double middle = longitudes[longitudes.Length / 2];
        for (int i = 0; i < longitudes.Length && double.IsFinite(middle); i++)
            if (Math.Abs(longitudes[i] - middle) > 180.001)
                longitudes[i] -= 360 * Math.Round((longitudes[i] - middle) / 360);
        return (longitudes, latitudes);
    }

    private static IEnumerable<double> RoundDegrees(double from, double to)
    {
        double step =
            to - from > 240 ? 60
            : to - from > 120 ? 30
            : Ramp.Round((to - from) / 8.5);
        for (double i = Math.Ceiling(from / step); i * step <= to; i++)
            yield return Math.Round(i * step, 9) + 0;
    }

    private static GraticuleLine Line(Grid grid, bool isMeridian, double degrees, double from, double to)
    {
        double[] along =
        [
            .. Enumerable.Range(0, PointsInALine + 1).Select(i => double.Lerp(from, to, (double)i / PointsInALine)),
        ];
        double[] fixedDegrees = [.. along.Select(_ => degrees)];
        (double[] x, double[] y) = isMeridian ? (fixedDegrees, along) : (along, fixedDegrees);
        // A datum's shift is too small to see, and degrees keep running past 180°.
        if (grid.Crs.IsGeographic)
        {
            double perDegree = grid.Crs.Period / 360;
            double turns =
                grid.Crs.Period
                * Math.Round(
                    (grid.Bounds.West + grid.Bounds.East - (x[0] + x[^1]) * perDegree) / 2 / (grid.Crs.Period + 1e-3)
                );
            (x, y) = ([.. x.Select(value => value * perDegree + turns)], [.. y.Select(value => value * perDegree)]);
        }
        else
        {
            Crs.Wgs84.To(grid.Crs).Apply(x, y);
        }
        SKPoint[] points = [.. x.Zip(y, grid.Cell).Select(at => new SKPoint((float)at.Column, (float)at.Row))];
        // A line that leaves one side of a world map comes back on the other.
        for (int i = 1; i < points.Length; i++)
            if (Math.Abs(points[i].X - points[i - 1].X) > grid.Width / 2.0)
                points[i] = new(float.NaN, float.NaN);
        return new(isMeridian, Label(isMeridian, degrees), points);
    }

    private static string Label(bool isMeridian, double degrees)
    {
        degrees = Math.IEEERemainder(degrees, 360);
        string side = (isMeridian, degrees) switch
        {
            (_, 0 or 180 or -180) => "",
            (true, > 0) => "E",
            (true, _) => "W",
            (false, > 0) => "N",
            (false, _) => "S",
        };
        return $"{Math.Abs(degrees):0.######}°{side}";
    }
}
