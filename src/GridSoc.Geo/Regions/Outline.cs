using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Regions;

/// <summary>A region's rings in a grid's cell coordinates, cut into short chains so that a tile visits only those near it. Thread-safe.</summary>
internal sealed class Outline
{
    private const int ChainLength = 64;

    private readonly List<Chain> chains = [];

    public Outline(Shape shape, Grid grid)
    {
        Bounds all = Bounds.None;
        foreach (Ring[] polygon in shape.Polygons)
        {
            // On a geographic grid a polygon also stands one turn to the east and west.
            for (int turn = -1; turn <= 1; turn++)
            {
                double shift = turn * grid.Crs.Period;
                if ((turn != 0 && shift == 0) || polygon[0].Bounds.Shift(shift).Intersect(grid.Bounds).IsEmpty) continue;
                for (int i = 0; i < polygon.Length; i++) all = all.Union(Add(polygon[i], grid, shift, reverse: polygon[i].SignedArea < 0 == (i == 0)));
            }
        }
        all = all.Intersect(new(0, 0, grid.Width, grid.Height));
        int x = (int)all.West, y = (int)all.South;
        Cells = all.IsEmpty ? default : new(x, y, (int)Math.Ceiling(all.East) - x, (int)Math.Ceiling(all.North) - y);
    }

    /// <summary>The cells of the grid that the region's box touches.</summary>
    public Window Cells { get; }

    /// <summary>Appends the region's runs inside a tile, counted from the tile's corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cover(Window tile, AreaAccumulator accumulator, List<Run> runs)
    {
        Window part = tile.Intersect(Cells);
        if (part.IsEmpty) return;
        accumulator.Begin(part.Width, part.Height);
        foreach (ref readonly Chain chain in CollectionsMarshal.AsSpan(chains))
        {
            if (chain.Box.North <= part.Y || chain.Box.South >= part.Bottom || chain.Box.West >= part.Right) continue;
            (double[] x, double[] y) = (chain.X, chain.Y);
            // Left of the tile only a chain's net rise matters.
            int step = chain.Box.East <= part.X ? chain.Last - chain.First : 1;
            for (int i = chain.First; i < chain.Last; i += step) accumulator.Edge(x[i] - part.X, y[i] - part.Y, x[i + step] - part.X, y[i + step] - part.Y);
        }
        int first = runs.Count;
        accumulator.End(runs);
        foreach (ref Run run in CollectionsMarshal.AsSpan(runs)[first..]) run = run with { Row = run.Row + part.Y - tile.Y, Column = run.Column + part.X - tile.X };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Bounds Add(Ring ring, Grid grid, double shift, bool reverse)
    {
        double[] x = new double[ring.X.Length], y = new double[x.Length];
        // A border drawn along a cell's edge must not touch the next cell through rounding.
        static double Snap(double v) => Math.Abs(v - Math.Round(v)) < 1e-8 ? Math.Round(v) : v;
        for (int i = 0; i < x.Length; i++)
        {
            int from = reverse ? x.Length - 1 - i : i;
            (x[i], y[i]) = (Snap((ring.X[from] + shift - grid.West) / grid.CellWidth), Snap((grid.North - ring.Y[from]) / grid.CellHeight));
        }
        Bounds all = Bounds.None;
        for (int first = 0; first < x.Length - 1; first += ChainLength)
        {
            int last = Math.Min(first + ChainLength, x.Length - 1);
            chains.Add(new(x, y, first, last, Ring.BoundsOf(x.AsSpan(first..(last + 1)), y.AsSpan(first..(last + 1)))));
            all = all.Union(chains[^1].Box);
        }
        return all;
    }

    private readonly record struct Chain(double[] X, double[] Y, int First, int Last, Bounds Box);
}
