using GridSoc.Geo.Gdal;

namespace GridSoc.Geo.Rasters;

/// <summary>
/// Where a grid in a world projection leaves the map. Beyond the edge many projections do not fail, but go on round the
/// Earth, to land that the grid also has in its proper place. Thread-safe.
/// </summary>
internal sealed class MapEdge
{
    private readonly Grid grid;

    private MapEdge(Grid grid) => this.grid = grid;

    /// <summary>Null if all of the grid is on the map.</summary>
    public static MapEdge? Of(Grid grid)
    {
        if (grid.Crs.IsGeographic)
            return null;
        var edge = new MapEdge(grid);
        (double[] x, double[] y) = grid.Sample(grid.Crs, 16);
        return edge.OnMap(x, y).Contains(false) ? edge : null;
    }

    /// <summary>For each point in the grid's CRS, whether it is on the map.</summary>
    public bool[] OnMap(double[] x, double[] y)
    {
        double[] backX = [.. x],
            backY = [.. y];
        Crs globe = grid.Crs.Geographic;
        grid.Crs.To(globe).Apply(backX, backY);
        globe.To(grid.Crs).Apply(backX, backY);
        Bounds all = grid.Bounds;
        double tolerance = Math.Max(0.01 * Math.Abs(grid.CellWidth), 10 / grid.Crs.UnitM);
        bool IsOnMap(int i)
        {
            bool cameBack = double.Hypot(backX[i] - x[i], backY[i] - y[i]) < tolerance;
            // A regional map may be drawn on past 180°, where it counts no land twice.
            bool elsewhere = backX[i] < all.West || backX[i] > all.East || backY[i] < all.South || backY[i] > all.North;
            return cameBack || elsewhere;
        }
        return [.. Enumerable.Range(0, x.Length).Select(IsOnMap)];
    }

    /// <summary>Makes the points that are off the map NaN.</summary>
    public void Blank(double[] x, double[] y)
    {
        bool[] onMap = OnMap(x, y);
        for (int i = 0; i < x.Length; i++)
            if (!onMap[i])
                x[i] = y[i] = double.NaN;
    }

    /// <summary>The share of a cell that is on the map, and the middle of that part, in columns and rows.</summary>
    public (double Share, double Column, double Row) PartOnMap(int column, int row)
    {
        const int Across = 12;
        (double Column, double Row)[] points =
        [
            .. Enumerable
                .Range(0, Across * Across)
                .Select(i => (column + (i % Across + 0.5) / Across, row + (i / Across + 0.5) / Across)),
        ];
        (double X, double Y)[] places = [.. points.Select(point => grid.Point(point.Column, point.Row))];
        bool[] onMap = OnMap([.. places.Select(place => place.X)], [.. places.Select(place => place.Y)]);
        (double Column, double Row)[] inside = [.. points.Where((_, i) => onMap[i])];
        if (inside.Length == 0)
            return default;
        (double meanColumn, double meanRow) = (
            inside.Average(point => point.Column),
            inside.Average(point => point.Row)
        );
        (double nearColumn, double nearRow) = inside.MinBy(point =>
            double.Hypot(point.Column - meanColumn, point.Row - meanRow)
        );
        return ((double)inside.Length / points.Length, nearColumn, nearRow);
    }

    /// <summary>
    /// For each cell of a window, how many of its corners are on the map. Corners are tested in squares, and one by one
    /// only near the edge.
    /// </summary>
    public byte[] CornersOnMap(Window window)
    {
        const int Square = 32;
        byte[] corners = new byte[window.Cells];
        foreach (Window square in window.Split(Square))
        {
            int step = square is { Width: Square, Height: Square } && IsUniform(square) ? Square : 1;
            bool[] onMap = Lattice(square, step);
            int across = square.Width / step + 1;
            for (int i = 0; i < square.Cells; i++)
            {
                (int y, int x) = Math.DivRem(i, square.Width);
                int at = y / step * across + x / step;
                int count = (
                    (ReadOnlySpan<bool>)[onMap[at], onMap[at + 1], onMap[at + across], onMap[at + across + 1]]
                ).Count(true);
                corners[(square.Y - window.Y + y) * window.Width + square.X - window.X + x] = (byte)count;
            }
        }
        return corners;
    }

    private bool IsUniform(Window square) => Lattice(square, 4).Distinct().Count() == 1;

    private bool[] Lattice(Window square, int step)
    {
        int across = square.Width / step + 1;
        double[] x = new double[across * (square.Height / step + 1)],
            y = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
            (x[i], y[i]) = grid.Point(square.X + i % across * step, square.Y + i / across * step);
        return OnMap(x, y);
    }
}
