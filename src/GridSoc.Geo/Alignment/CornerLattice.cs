using System.Runtime.CompilerServices;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Alignment;

/// <summary>
/// The corners of a tile's cells in another CRS. They are transformed exactly every few cells and interpolated between,
/// to 0.01 of a cell. The result depends only on the tile, so it is the same on any thread. Layers in one CRS share a
/// thread's lattice.
/// </summary>
internal sealed class CornerLattice(Grid grid, Crs crs, int side)
{
    private const double ToleranceCells = 0.01;

    private readonly MapEdge? edge = grid.Crs.To(crs).IsIdentity ? null : MapEdge.Of(grid);
    private Window held;

    public int Stride => side + 1;
    public double[] X { get; } = new double[(side + 1) * (side + 1)];
    public double[] Y { get; } = new double[(side + 1) * (side + 1)];

    public void MoveTo(Window tile)
    {
        if (tile == held)
            return;
        held = tile;
        int step = 32;
        while (!TryFill(tile, step))
            step /= 2;
    }

    // Nodes are transformed at half the step: the odd ones test the step, and then all are used.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFill(Window tile, int testedStep)
    {
        int step = testedStep / 2,
            columns = 2 * ((tile.Width - 1) / testedStep + 1) + 1,
            rows = 2 * ((tile.Height - 1) / testedStep + 1) + 1;
        double[] x = new double[columns * rows],
            y = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
            (x[i], y[i]) = grid.Point(tile.X + i % columns * step, tile.Y + i / columns * step);
        Transformer transformer = grid.Crs.To(crs);
        edge?.Blank(x, y);
        transformer.Apply(x, y);
        if (crs.IsGeographic && !transformer.IsIdentity)
            Unwrap(x, columns);
        for (int i = 0; step > 1 && i < x.Length; i++)
        {
            if (i % columns % 2 == 1 && !IsStraight(x, y, i, 1, step))
                return false;
            if (i / columns % 2 == 1 && !IsStraight(x, y, i, columns, step))
                return false;
        }
        Expand(x, X, tile, step, columns, rows);
        Expand(y, Y, tile, step, columns, rows);
        return true;
    }

    // Halving the spacing quarters the error. A stretch that is wholly off the map has no error; one that leaves it
    // must be exact.
    private static bool IsStraight(double[] x, double[] y, int i, int apart, int step) =>
        (double.IsNaN(x[i - apart]) && double.IsNaN(x[i]) && double.IsNaN(x[i + apart]))
        || double.Hypot((x[i - apart] + x[i + apart]) / 2 - x[i], (y[i - apart] + y[i + apart]) / 2 - y[i]) / 4
            <= ToleranceCells * double.Hypot(x[i + apart] - x[i - apart], y[i + apart] - y[i - apart]) / (2 * step);

    private void Unwrap(double[] x, int columns)
    {
        double last = double.NaN,
            period = crs.Period;
        for (int i = 0; i < x.Length; i++)
        {
            double near = i >= columns && !double.IsNaN(x[i - columns]) ? x[i - columns] : last;
            if (!double.IsNaN(near))
                x[i] += period * Math.Round((near - x[i]) / period);
            if (!double.IsNaN(x[i]))
                last = x[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(double[] nodes, double[] corners, Window tile, int step, int columns, int rows)
    {
        for (int row = 0; row <= tile.Height; row++)
        {
            Span<double> line = corners.AsSpan(row * Stride, tile.Width + 1);
            if (step == 1)
            {
                nodes.AsSpan(row * columns, line.Length).CopyTo(line);
                continue;
            }
            int above = Math.Min(row / step & ~1, rows - 3);
            double down = (double)(row - above * step) / step;
            double Node(int at) => Parabola(nodes[at], nodes[at + columns], nodes[at + 2 * columns], down);
            for (int node = 0, at = above * columns; node < columns - 1; node += 2, at += 2)
            {
                (double left, double middle, double right, double each) = (
                    Node(at),
                    Node(at + 1),
                    Node(at + 2),
                    1.0 / step
                );
                for (int k = 0, end = Math.Min(2 * step, tile.Width - node * step); k <= end; k++)
                    line[node * step + k] = Parabola(left, middle, right, k * each);
            }
        }
    }

    // Straight lines between the nodes would place the corners well enough, but would misjudge a cell's size by parts
    // in a thousand.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Parabola(double at0, double at1, double at2, double t) =>
        at0 + t * (at1 - at0 + (t - 1) * 0.5 * (at2 - 2 * at1 + at0));
}
