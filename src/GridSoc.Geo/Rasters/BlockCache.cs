namespace GridSoc.Geo.Rasters;

/// <summary>
/// Keeps blocks of a layer, so that each is made once and not for every tile: of one that is slow to read, such as a sum over
/// thousands of days, or of one step of a coarse series. Its memory does not depend on what a block is made from. Thread-safe.
/// </summary>
/// <param name="area">The cells that will be wanted. Any others are read directly.</param>
/// <param name="blockWidth">In cells.</param>
/// <param name="blockHeight">In cells.</param>
/// <param name="capacity">The most blocks to keep.</param>
internal sealed class BlockCache(Window area, int blockWidth, int blockHeight, int capacity)
{
    private const int UsualSide = 1024,
        LongestSide = 4096;
    private const long MostBytes = 192 << 20;

    /// <summary>The one that was used last comes last.</summary>
    private readonly OrderedDictionary<Window, Lazy<float[]>> blocks = [];

    /// <summary><paramref name="chunk"/> is the block in which the cells are stored.</summary>
    public static BlockCache ForSlowLayer(Window area, (int Width, int Height) chunk)
    {
        // Whole chunks, so that none is unpacked twice.
        static int SideFor(int chunkSide) => Math.Min(LongestSide, Math.Max(1, UsualSide / chunkSide) * chunkSide);
        int width = SideFor(chunk.Width);
        int height = SideFor(chunk.Height);
        // Tiles go row by row, so two rows of blocks are in use at once.
        int across = area.Width / width + 2;
        long blockBytes =
            sizeof(float) * Math.Max(1, area.Intersect(area with { Width = width, Height = height }).Cells);
        return new(area, width, height, (int)Math.Clamp(MostBytes / blockBytes, 4, 2 * across));
    }

    /// <summary>
    /// A series has hundreds of steps, so each keeps only the strips that the threads are working on. Null if a tile needs so
    /// many cells that reading them directly is as quick.
    /// </summary>
    public static BlockCache? ForTimeStep(Window area, double cellsAcrossATile, int threads)
    {
        const int Width = 256,
            MostAcrossATile = 64;
        // A narrow area affords taller strips, for which the file's blocks are inflated less often.
        int height = 32 * Math.Max(1, Width / Math.Max(1, area.Width));
        int across = 2 + (int)(threads * cellsAcrossATile / Width);
        return cellsAcrossATile > MostAcrossATile ? null : new(area, Width, height, 2 * across);
    }

    public void Read(WindowReader read, Window window, Span<float> target, int stride)
    {
        if (window.Intersect(area) != window)
        {
            read(window, target, stride);
            return;
        }
        for (int y = window.Y / blockHeight * blockHeight; y < window.Bottom; y += blockHeight)
        {
            for (int x = window.X / blockWidth * blockWidth; x < window.Right; x += blockWidth)
            {
                Window block = area.Intersect(new(x, y, blockWidth, blockHeight));
                Window part = block.Intersect(window);
                float[] cells = Find(block, read).Value;
                for (int row = part.Y; row < part.Bottom; row++)
                    cells
                        .AsSpan((row - block.Y) * block.Width + part.X - block.X, part.Width)
                        .CopyTo(target[((row - window.Y) * stride + part.X - window.X)..]);
            }
        }
    }

    private Lazy<float[]> Find(Window block, WindowReader read)
    {
        float[] Make()
        {
            float[] cells = new float[block.Cells];
            read(block, cells, block.Width);
            return cells;
        }
        lock (blocks)
        {
            if (!blocks.Remove(block, out Lazy<float[]>? cells))
                cells = new(Make);
            blocks.Add(block, cells);
            if (blocks.Count > capacity)
                blocks.RemoveAt(0);
            return cells;
        }
    }
}
