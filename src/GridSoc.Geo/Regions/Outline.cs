using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Regions;

/// <summary>
/// A region's rings on a grid, cut into short chains so that a tile visits only those near it. Thread-safe.
/// </summary>
internal sealed class Outline
{
    private const int ChainLength = 64;

    private readonly List<Chain> chains = [];
    private readonly Grid grid;

    public Outline(Shape shape, Grid grid)
    {
        this.grid = grid;
        Bounds all = Bounds.None;
        foreach (Ring[] polygon in shape.Polygons)
        {
            // On a geographic grid a polygon also stands one turn to the east and west.
            for (int turn = -1; turn <= 1; turn++)
            {
                double shift = turn * grid.Crs.Period;
                if ((turn != 0 && shift == 0) || polygon[0].Bounds.Shift(shift).Intersect(grid.Bounds).IsEmpty)
                    continue;
                for (int i = 0; i < polygon.Length; i++)
                    all = all.Union(Add(polygon[i], shift, reverse: polygon[i].SignedArea < 0 == (i == 0)));
            }
        }
        all = all.Intersect(new(0, 0, grid.Width, grid.Height));
        int x = (int)all.West,
            y = (int)all.South;
        Cells = all.IsEmpty ? default : new(x, y, (int)Math.Ceiling(all.East) - x, (int)Math.Ceiling(all.North) - y);
    }

    /// <summary>The cells of the grid that the region's box touches.</summary>
    public Window Cells { get; }

    /// <summary>Appends the region's runs inside a tile, counted from the tile's corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cover(Window tile, AreaAccumulator accumulator, List<Run> runs)
    {
        Window part = tile.Intersect(Cells);
        if (part.IsEmpty)
            return;
        accumulator.Begin(part.Width, part.Height);
        Trace(part, accumulator);
        int first = runs.Count;
        accumulator.End(runs);
        foreach (ref Run run in CollectionsMarshal.AsSpan(runs)[first..])
            run = run with { Row = run.Row + part.Y - tile.Y, Column = run.Column + part.X - tile.X };
    }

    /// <summary>Passes on the edges that bear on a window, counted from its corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(Window part, IEdgeSink edges)
    {
        foreach (ref readonly Chain chain in CollectionsMarshal.AsSpan(chains))
        {
            if (chain.Box.North <= part.Y || chain.Box.South >= part.Bottom || chain.Box.West >= part.Right)
                continue;
            // Left of the tile only a chain's net rise matters.
            int step = chain.Box.East <= part.X ? chain.Last - chain.First : 1;
            (double[] x, double[] y) = (chain.Ring.X, chain.Ring.Y);
            double x0 = Column(x[chain.First] + chain.Shift) - part.X,
                y0 = Row(y[chain.First]) - part.Y;
            for (int i = chain.First + step; i <= chain.Last; i += step)
            {
                double x1 = Column(x[i] + chain.Shift) - part.X,
                    y1 = Row(y[i]) - part.Y;
                if (chain.Reverse)
                    edges.Edge(x1, y1, x0, y0);
                else
                    edges.Edge(x0, y0, x1, y1);
                (x0, y0) = (x1, y1);
            }
        }
    }

    // A border drawn along a cell's edge must not touch the next cell through rounding.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Snap(double v) => Math.Abs(v - Math.Round(v)) < 1e-8 ? Math.Round(v) : v;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Column(double x) => Snap((x - grid.West) / grid.CellWidth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Row(double y) => Snap((grid.North - y) / grid.CellHeight);

    private Bounds Add(Ring ring, double shift, bool reverse)
    {
        Bounds all = Bounds.None;
        for (int first = 0; first < ring.X.Length - 1; first += ChainLength)
        {
            int last = Math.Min(first + ChainLength, ring.X.Length - 1);
            Bounds box = Ring.BoundsOf(ring.X.AsSpan(first..(last + 1)), ring.Y.AsSpan(first..(last + 1))).Shift(shift);
            chains.Add(
                new(
                    ring,
                    shift,
                    reverse,
                    first,
                    last,
                    Bounds.None.With(Column(box.West), Row(box.North)).With(Column(box.East), Row(box.South))
                )
            );
            all = all.Union(chains[^1].Box);
        }
        return all;
    }

    /// <summary>
    /// <c>Box</c> is in cells. The points stay in their ring, so that a large file of regions is held only once.
    /// </summary>
    private readonly record struct Chain(Ring Ring, double Shift, bool Reverse, int First, int Last, Bounds Box);
}
