namespace GridSoc.Geo.Rasters;

/// <summary>
/// Keeps large blocks of a layer that is slow to read, such as a sum over thousands of days, so that each is made once
/// and not for every tile. Its memory does not depend on what a block is made from. Thread-safe.
/// </summary>
internal sealed class BlockCache
{
    private const int UsualSide = 1024,
        LongestSide = 4096;
    private const long MostBytes = 192 << 20;

    private readonly Window area;
    private readonly int blockWidth,
        blockHeight,
        capacity;

    /// <summary>The one that was used last comes last.</summary>
    private readonly OrderedDictionary<Window, Lazy<float[]>> blocks = [];

    /// <param name="area">The cells that will be wanted. Any others are read directly.</param>
    /// <param name="chunk">The block in which the cells are stored.</param>
    public BlockCache(Window area, (int Width, int Height) chunk)
    {
        // Whole chunks, so that none is unpacked twice.
        static int SideFor(int chunkSide) => Math.Min(LongestSide, Math.Max(1, UsualSide / chunkSide) * chunkSide);
        this.area = area;
        blockWidth = SideFor(chunk.Width);
        blockHeight = SideFor(chunk.Height);
        // Tiles go row by row, so two rows of blocks are in use at once.
        int across = area.Width / blockWidth + 2;
        long blockBytes =
            sizeof(float) * Math.Max(1, area.Intersect(area with { Width = blockWidth, Height = blockHeight }).Cells);
        capacity = (int)Math.Clamp(MostBytes / blockBytes, 4, 2 * across);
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

    public void Clear()
    {
        lock (blocks)
            blocks.Clear();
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
