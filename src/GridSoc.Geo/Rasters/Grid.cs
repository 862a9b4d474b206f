using GridSoc.Diagnostics;
using GridSoc.Geo.Gdal;

namespace GridSoc.Geo.Rasters;

/// <summary>A rectangle of cells. It may reach outside its grid.</summary>
internal readonly record struct Window(int X, int Y, int Width, int Height)
{
    public int Right => X + Width;
    public int Bottom => Y + Height;
    public long Cells => (long)Width * Height;
    public bool IsEmpty => Width <= 0 || Height <= 0;

    public Window Intersect(Window other)
    {
        int x = Math.Max(X, other.X),
            y = Math.Max(Y, other.Y);
        return new(x, y, Math.Min(Right, other.Right) - x, Math.Min(Bottom, other.Bottom) - y);
    }

    /// <summary>The squares of a side that cover this window, row by row.</summary>
    public IEnumerable<Window> Split(int side)
    {
        for (int y = Y; y < Bottom; y += side)
        for (int x = X; x < Right; x += side)
            yield return Intersect(new(x, y, side, side));
    }
}

/// <summary>A rectangle in a CRS's units.</summary>
internal readonly record struct Bounds(double West, double South, double East, double North)
{
    public static readonly Bounds None = new(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);

    public bool IsEmpty => !(East > West && North > South);

    public Bounds With(double x, double y) => double.IsNaN(x) ? this : Union(new(x, y, x, y));

    public Bounds Union(Bounds b) =>
        new(Math.Min(West, b.West), Math.Min(South, b.South), Math.Max(East, b.East), Math.Max(North, b.North));

    public Bounds Intersect(Bounds b) =>
        new(Math.Max(West, b.West), Math.Max(South, b.South), Math.Min(East, b.East), Math.Min(North, b.North));

    public Bounds Shift(double x) => this with { West = West + x, East = East + x };

    /// <summary>
    /// The part that <paramref name="other"/> covers, where x repeats after <paramref name="period"/>.
    /// </summary>
    public Bounds Intersect(Bounds other, double period)
    {
        Bounds covered = None;
        for (int turn = -1; turn <= 1; turn++)
            if (Intersect(other.Shift(turn * period)) is { IsEmpty: false } part)
                covered = covered.Union(part);
        return covered;
    }

    public override string ToString() => $"[{West:G7}, {South:G7}, {East:G7}, {North:G7}]";
}

/// <summary>
/// Cells laid out from a corner. Only a source file's grid can be skewed; GridSoc's own are north-up.
/// </summary>
internal sealed record Grid(
    Crs Crs,
    double West,
    double North,
    double CellWidth,
    double CellHeight,
    int Width,
    int Height,
    double SkewX = 0,
    double SkewY = 0
)
{
    public Window All => new(0, 0, Width, Height);

    public bool IsSkewed => SkewX != 0 || SkewY != 0;

    public Bounds Bounds => BoundsIn(Crs, 1);

    public (double X, double Y) Point(double column, double row) =>
        (West + column * CellWidth + row * SkewX, North - row * CellHeight + column * SkewY);

    public (double Column, double Row) Cell(double x, double y)
    {
        double dx = x - West,
            dy = North - y,
            determinant = CellWidth * CellHeight + SkewX * SkewY;
        return ((dx * CellHeight - dy * SkewX) / determinant, (dy * CellWidth + dx * SkewY) / determinant);
    }

    /// <summary>The cell that holds a place in WGS 84; null if none does.</summary>
    public (int Column, int Row)? CellAt(double longitude, double latitude)
    {
        double[] x = [longitude],
            y = [latitude];
        Crs.Wgs84.To(Crs).Apply(x, y);
        foreach (double shift in (double[])[0, Crs.Period, -Crs.Period])
        {
            (double column, double row) = Cell(x[0] + shift, y[0]);
            if (column >= 0 && column < Width && row >= 0 && row < Height)
                return ((int)column, (int)row);
        }
        return null;
    }

    /// <summary>Points spread evenly over the grid, edges included, in another CRS.</summary>
    public (double[] X, double[] Y) Sample(Crs crs, int steps)
    {
        double[] x = new double[(steps + 1) * (steps + 1)],
            y = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
            (x[i], y[i]) = Point((double)Width * (i % (steps + 1)) / steps, (double)Height * (i / (steps + 1)) / steps);
        Crs.To(crs).Apply(x, y);
        return (x, y);
    }

    public Bounds BoundsIn(Crs crs, int steps = 40)
    {
        (double[] x, double[] y) = Sample(crs, steps);
        Bounds bounds = Bounds.None;
        for (int i = 0; i < x.Length; i++)
            bounds = bounds.With(x[i], y[i]);
        return bounds;
    }

    /// <summary>The cells of this north-up grid's lattice that cover <paramref name="bounds"/>.</summary>
    public Grid Over(Bounds bounds)
    {
        const double Slack = 1e-3;
        double left = Math.Floor((bounds.West - West) / CellWidth + Slack),
            top = Math.Floor((North - bounds.North) / CellHeight + Slack);
        double width = Math.Max(1, Math.Ceiling((bounds.East - West) / CellWidth - Slack) - left);
        double height = Math.Max(1, Math.Ceiling((North - bounds.South) / CellHeight - Slack) - top);
        if (!(width * height <= Limits.Cells && Math.Max(width, height) <= Limits.CellsOnASide))
        {
            throw new InputException(
                Messages.GridTooLarge(
                    width,
                    height,
                    width * height,
                    CellWidth,
                    Crs.UnitName,
                    Limits.Cells,
                    Limits.CellsOnASide
                )
            );
        }
        return new(
            Crs,
            West + left * CellWidth,
            North - top * CellHeight,
            CellWidth,
            CellHeight,
            (int)width,
            (int)height
        );
    }

    public override string ToString()
    {
        bool isSquare = Math.Abs(CellWidth / CellHeight - 1) < 1e-6;
        string size = isSquare ? $"{CellWidth:G6}" : $"{CellWidth:G6} × {CellHeight:G6}";
        return Tr($"{Width} × {Height} cells of {size} {Crs.UnitName}, {Crs.Name}");
    }
}
