using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// Finds the share of each cell that each sequence of classes takes, in maps that are finer than the grid. It reads them on a
/// lattice that divides each cell at least as finely as they do, so the shares are exact where their cells nest in the grid's.
/// One for each thread.
/// </summary>
internal sealed class MixtureReader
{
    private readonly int side;
    private readonly int parts;
    private readonly LayerReader source;
    private readonly AlignedReader reader;
    private readonly CancellationToken cancel;
    private readonly CellMask wanted;
    private readonly float[][] steps;

    /// <summary>Each sequence that has been met, by the bits of its codes.</summary>
    private readonly Dictionary<string, float[]> sequences = [];

    private readonly float[] codes;

    public MixtureReader(Layer layer, Plan plan, CancellationToken cancel)
    {
        this.cancel = cancel;
        side = plan.Side;
        Grid grid = plan.Grid;
        double across = layer.Placement!.SourceCellsPerCell;
        int whole = (int)Math.Round(across);
        Grid Divided(int by) =>
            new(
                grid.Crs,
                grid.West,
                grid.North,
                grid.CellWidth / by,
                grid.CellHeight / by,
                grid.Width * by,
                grid.Height * by
            );
        // Where the cells do not nest, a lattice twice as fine halves the error at their edges.
        parts = new Placement(layer.Grid!, Divided(whole)).Offset is not null ? whole : 2 * (int)Math.Ceiling(across);
        Grid fine = Divided(parts);
        source = new(layer, cancel);
        reader = new(source, new(layer.Grid!, fine), Resampling.Nearest, layer.Rule, new(fine, side, cancel));
        wanted = new(side);
        steps = [.. layer.Steps.Select(_ => new float[side * side])];
        codes = new float[steps.Length];
        ByCell = new List<ClassShare>[side * side];
    }

    /// <summary>Only the cells that were wanted have theirs.</summary>
    public List<ClassShare>[] ByCell { get; }

    public void Read(Window tile, CellMask cells)
    {
        for (int cell = cells.Next(0, ByCell.Length); cell < ByCell.Length; cell = cells.Next(cell + 1, ByCell.Length))
            (ByCell[cell] ??= []).Clear();
        foreach (Window within in new Window(0, 0, tile.Width * parts, tile.Height * parts).Split(side))
        {
            cancel.ThrowIfCancellationRequested();
            Want(within, cells);
            if (!wanted.Any)
                continue;
            Window window = within with { X = tile.X * parts + within.X, Y = tile.Y * parts + within.Y };
            for (int step = 0; step < steps.Length; step++)
            {
                source.Begin(step);
                reader.Read(window, wanted, steps[step]);
            }
            Count(within);
        }
    }

    private int CellOf(Window within, int x, int y) => (within.Y + y) / parts * side + (within.X + x) / parts;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Want(Window within, CellMask cells)
    {
        wanted.Clear();
        for (int y = 0; y < within.Height; y++)
        for (int x = 0; x < within.Width; x++)
            if (cells[CellOf(within, x, y)])
                wanted.Set(y * side + x);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(Window within)
    {
        Dictionary<string, float[]>.AlternateLookup<ReadOnlySpan<char>> known = sequences.GetAlternateLookup<
            ReadOnlySpan<char>
        >();
        double share = 1.0 / parts / parts;
        float[] sequence = [];
        for (int at = wanted.Next(0, ByCell.Length); at < ByCell.Length; at = wanted.Next(at + 1, ByCell.Length))
        {
            for (int step = 0; step < steps.Length; step++)
                codes[step] = steps[step][at];
            ReadOnlySpan<char> bits = MemoryMarshal.Cast<float, char>(codes);
            if (
                !bits.SequenceEqual(MemoryMarshal.Cast<float, char>(sequence))
                && !known.TryGetValue(bits, out sequence!)
            )
                known[bits] = sequence = [.. codes];

            List<ClassShare> mixture = ByCell[CellOf(within, at % side, at / side)];
            int place = mixture.Count - 1;
            while (place >= 0 && mixture[place].Codes != sequence)
                place--;
            if (place < 0)
                mixture.Add(new(sequence, share));
            else
                mixture[place] = new(sequence, mixture[place].Share + share);
        }
    }
}
