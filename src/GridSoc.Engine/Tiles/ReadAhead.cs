using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// Keeps a strip of each step of a coarse series. A tile needs only a few of a block's cells, and without this would
/// unpack the block again for them. One for each thread and layer.
/// </summary>
internal sealed class ReadAhead(Window all, int steps)
{
    private const int MostCells = 8192;

    private readonly (Window Window, float[]? Cells)[] strips = new (Window, float[]?)[steps];

    public delegate void Reader(Window window, Span<float> target, int stride);

    public void Read(int step, Reader source, Window window, Span<float> target, int stride)
    {
        if (window.Cells > MostCells / 2)
        {
            source(window, target, stride);
            return;
        }
        (Window strip, float[]? cells) = strips[step];
        if (cells is null || strip.Intersect(window) != window)
        {
            // Tiles come row by row.
            int width = MostCells / window.Height;
            int left = all.Width <= width ? 0 : window.X;
            strip = all.Intersect(new(left, window.Y, width, MostCells / Math.Min(width, all.Right - left)));
            source(strip, cells ??= new float[MostCells], strip.Width);
            strips[step] = (strip, cells);
        }
        for (int y = 0; y < window.Height; y++)
            cells
                .AsSpan((window.Y - strip.Y + y) * strip.Width + window.X - strip.X, window.Width)
                .CopyTo(target[(y * stride)..]);
    }
}
