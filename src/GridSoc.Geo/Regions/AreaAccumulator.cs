using System.Numerics;
using System.Runtime.CompilerServices;

namespace GridSoc.Geo.Regions;

/// <summary>Cells in one row that a shape covers by the same fraction.</summary>
internal readonly record struct Run(int Row, int Column, int Length, double Coverage);

/// <summary>Takes the edges of closed rings, in cells. Shells and holes run opposite ways round.</summary>
internal interface IEdgeSink
{
    void Edge(double x0, double y0, double x1, double y1);
}

/// <summary>
/// The exact area that closed rings cover in each cell, by Green's theorem: every edge adds its signed trapezoids to
/// the cells that it crosses, and a running sum along each row gives the coverage. The work grows with the outline, not
/// the area. One thread each.
/// </summary>
internal sealed class AreaAccumulator : IEdgeSink
{
    /// <summary>Rounding leaves far less than this where the true coverage is 0 or 1.</summary>
    private const double Noise = 1e-10;

    private double[] steps = [];
    private ulong[] touched = [];
    private int width,
        height,
        words;

    /// <summary>Starts a shape over cells 0..width × 0..height. Edges may lie anywhere.</summary>
    public void Begin(int columns, int rows)
    {
        (width, height, words) = (columns, rows, (columns + 1) / 64 + 1);
        if (touched.Length < words * rows)
            (touched, steps) = (new ulong[words * rows * 5 / 4], new double[words * rows * 80]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Edge(double x0, double y0, double x1, double y1)
    {
        double sign = 1;
        if (y0 > y1)
            (x0, y0, x1, y1, sign) = (x1, y1, x0, y0, -1);
        double top = Math.Max(y0, 0),
            end = Math.Min(y1, height),
            slope = (x1 - x0) / (y1 - y0);
        for (int row = (int)top; top < end; top = ++row)
        {
            double bottom = Math.Min(row + 1, end),
                a = x0 + (top - y0) * slope,
                b = x0 + (bottom - y0) * slope;
            Segment(row * words * 64, Math.Min(a, b), Math.Max(a, b), sign * (bottom - top));
        }
    }

    /// <summary>Appends the covered runs, row by row, and is ready for the next shape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void End(List<Run> runs)
    {
        for (int row = 0; row < height; row++)
        {
            double sum = 0;
            int from = 0;
            for (int word = row * words; word < (row + 1) * words; touched[word++] = 0)
            {
                for (ulong bits = touched[word]; bits != 0; bits &= bits - 1)
                {
                    int at = word * 64 + BitOperations.TrailingZeroCount(bits),
                        column = Math.Min(at - row * words * 64, width);
                    Emit(runs, row, from, column, sum);
                    (sum, from) = (sum + steps[at], column);
                    steps[at] = 0;
                }
            }
            Emit(runs, row, from, width, sum);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Emit(List<Run> runs, int row, int from, int to, double sum)
    {
        sum = Math.Abs(sum);
        if (to > from && sum > Noise)
            runs.Add(new(row, from, to - from, sum > 1 - Noise ? 1 : sum));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Segment(int rowStart, double left, double right, double rise)
    {
        if (left >= width)
            return;
        if (right <= 0)
        {
            Add(rowStart, rise);
            return;
        }
        int column = (int)Math.Max(left, 0);
        if (left >= 0 && right <= column + 1)
        {
            Trapezoid(rowStart + column, (left + right) / 2 - column, rise);
            return;
        }
        double perColumn = rise / (right - left);
        if (left < 0)
            Add(rowStart, -left * perColumn);
        for (left = Math.Max(left, 0); left < right && column < width; left = ++column)
        {
            double next = Math.Min(column + 1, right);
            Trapezoid(rowStart + column, (left + next) / 2 - column, (next - left) * perColumn);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Trapezoid(int at, double middle, double rise)
    {
        Add(at, rise * (1 - middle));
        Add(at + 1, rise * middle);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int at, double step)
    {
        steps[at] += step;
        touched[at >> 6] |= 1UL << at;
    }
}
