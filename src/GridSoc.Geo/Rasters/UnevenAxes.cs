using System.Buffers;
using GridSoc.Geo.Alignment;

namespace GridSoc.Geo.Rasters;

/// <summary>How values move from unevenly spaced cells to even ones.</summary>
internal enum Remapping
{
    /// <summary>Linearly between the cells' centres.</summary>
    Interpolate,

    /// <summary>As a mean by overlap, for shares of a cell.</summary>
    Average,

    /// <summary>Divided by overlap, for amounts in a cell.</summary>
    Divide,
}

/// <summary>
/// An axis of stored cells, and an even axis over them whose cells are no larger than the smallest. Positions rise from
/// 0, in even cells.
/// </summary>
internal sealed class UnevenAxis(double[] centres, double[] edges)
{
    public int Count => centres.Length;

    /// <summary>
    /// The stored cells that make an even one, with their weights. The first is the one that holds its centre.
    /// </summary>
    public (int Cell, double Weight)[] Parts(int even, Remapping remapping)
    {
        double centre = even + 0.5;
        int own = CellAt(centre);
        if (remapping == Remapping.Interpolate)
        {
            int other = centre < centres[own] ? own - 1 : own + 1;
            if (other < 0 || other == Count)
                return [(own, 1)];
            double towardsOther = (centre - centres[own]) / (centres[other] - centres[own]);
            return [(own, 1 - towardsOther), (other, towardsOther)];
        }
        List<(int, double)> parts = [];
        for (int cell = CellAt(even); cell < Count && edges[cell] < even + 1; cell++)
        {
            double overlap = Math.Min(edges[cell + 1], even + 1) - Math.Max(edges[cell], even);
            parts.Add((cell, remapping == Remapping.Divide ? overlap / (edges[cell + 1] - edges[cell]) : overlap));
        }
        return [.. parts];
    }

    public int CellAt(double position)
    {
        int found = Array.BinarySearch(edges, position);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, Count - 1);
    }
}

/// <summary>
/// Shows unevenly spaced cells, such as a climate model's Gaussian rows, as an even grid. Thread-safe.
/// </summary>
internal sealed class UnevenAxes(UnevenAxis columns, UnevenAxis rows)
{
    public Window Stored => new(0, 0, columns.Count, rows.Count);

    /// <summary>The stored cell that holds an even cell's centre.</summary>
    public (int Column, int Row) StoredCell((int Column, int Row) even) =>
        (columns.CellAt(even.Column + 0.5), rows.CellAt(even.Row + 0.5));

    /// <summary>Fills a window of the even grid from a reader of the stored cells.</summary>
    public void Read(
        WindowReader read,
        Remapping remapping,
        ValueRule rule,
        Window window,
        Span<float> target,
        int stride
    )
    {
        (int Cell, double Weight)[][] across =
        [
            .. Enumerable.Range(window.X, window.Width).Select(x => columns.Parts(x, remapping)),
        ];
        (int Cell, double Weight)[][] down =
        [
            .. Enumerable.Range(window.Y, window.Height).Select(y => rows.Parts(y, remapping)),
        ];
        (int left, int width) = Reach(across);
        (int top, int height) = Reach(down);
        var stored = new Window(left, top, width, height);
        float[] cells = ArrayPool<float>.Shared.Rent((int)stored.Cells);
        read(stored, cells, width);
        for (int y = 0; y < window.Height; y++)
        {
            for (int x = 0; x < window.Width; x++)
                target[y * stride + x] = Blend(cells, stored, across[x], down[y], remapping, rule);
        }
        ArrayPool<float>.Shared.Return(cells);
    }

    private static (int First, int Count) Reach((int Cell, double Weight)[][] parts)
    {
        int first = parts.Min(even => even.Min(part => part.Cell));
        return (first, parts.Max(even => even.Max(part => part.Cell)) + 1 - first);
    }

    // As in any resampling, the cell under the centre must be valid, and invalid neighbours are left out. A missing
    // share is 0.
    private static float Blend(
        float[] cells,
        Window stored,
        (int Cell, double Weight)[] across,
        (int Cell, double Weight)[] down,
        Remapping remapping,
        ValueRule rule
    )
    {
        float At(int column, int row) => cells[(row - stored.Y) * stored.Width + column - stored.X];
        bool interpolating = remapping == Remapping.Interpolate;
        float own = At(across[0].Cell, down[0].Cell);
        if (interpolating && !rule.Allows(own))
            return own;
        double sum = 0,
            weights = 0;
        foreach ((int row, double rowWeight) in down)
        {
            foreach ((int column, double columnWeight) in across)
            {
                float value = At(column, row);
                bool counts = interpolating ? rule.Allows(value) : value > 0;
                if (!counts)
                    continue;
                sum += rowWeight * columnWeight * value;
                weights += rowWeight * columnWeight;
            }
        }
        return (float)(interpolating ? sum / weights : sum);
    }
}
