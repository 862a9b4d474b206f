using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Gdal;

/// <summary>
/// Keeps the decoded strips under a row of tiles, so that each is decoded once, and threads that need the same ones share
/// the work. Thread-safe.
/// </summary>
internal sealed class StripCache
{
    /// <summary>Strips are kept in slabs of this many rows or more.</summary>
    private const int LeastRows = 32;

    private readonly Func<int, byte[]> readStrip;
    private readonly Window area;
    private readonly int fileWidth;
    private readonly int stripRows;
    private readonly int slabRows;
    private readonly int cellBytes;

    /// <summary>A ring: each slab of the file has one place, which it takes from the slab that was there.</summary>
    private readonly Slab[] slabs;

    /// <param name="readStrip">Gives the cells of the strip that starts at a row. They need last only until the thread's next call.</param>
    /// <param name="strip">The file's first strip.</param>
    /// <param name="cellBytes">Of one cell.</param>
    /// <param name="area">The cells to keep.</param>
    /// <param name="rows">How many rows are in use at once.</param>
    public StripCache(Func<int, byte[]> readStrip, Window strip, int cellBytes, Window area, int rows)
    {
        this.readStrip = readStrip;
        this.area = area;
        this.cellBytes = cellBytes;
        fileWidth = strip.Width;
        stripRows = strip.Height;
        slabRows = (LeastRows + stripRows - 1) / stripRows * stripRows;
        slabs = [.. Enumerable.Range(0, rows / slabRows + 2).Select(_ => new Slab())];
    }

    /// <summary>Copies a window's cells, row after row. False if it passes the area.</summary>
    public bool TryCopy(Window window, Span<byte> cells)
    {
        if (window.Intersect(area) != window)
            return false;

        // A slab that another thread is decoding is put off, so that both threads decode.
        List<int> putOff = [];
        for (int number = window.Y / slabRows; number * slabRows < window.Bottom; number++)
            if (!TryCopySlab(number, window, cells, TimeSpan.Zero))
                putOff.Add(number);
        foreach (int number in putOff)
            TryCopySlab(number, window, cells, Timeout.InfiniteTimeSpan);
        return true;
    }

    private bool TryCopySlab(int number, Window window, Span<byte> cells, TimeSpan wait)
    {
        Slab slab = slabs[number % slabs.Length];
        if (!slab.Gate.TryEnter(wait))
            return false;
        try
        {
            Window held = area.Intersect(new(0, number * slabRows, fileWidth, slabRows));
            if (slab.Number != number)
                Decode(slab, number, held);
            Copy(slab.Cells, held, cells, window);
            return true;
        }
        finally
        {
            slab.Gate.Exit();
        }
    }

    private void Decode(Slab slab, int number, Window held)
    {
        slab.Number = null;
        slab.Cells ??= GC.AllocateUninitializedArray<byte>(slabRows * area.Width * cellBytes);
        for (int row = held.Y / stripRows * stripRows; row < held.Bottom; row += stripRows)
            Copy(readStrip(row), new(0, row, fileWidth, stripRows), slab.Cells, held);
        slab.Number = number;
    }

    /// <summary>Copies the cells that two windows have in common.</summary>
    private void Copy(ReadOnlySpan<byte> source, Window from, Span<byte> target, Window to)
    {
        Window common = from.Intersect(to);
        int StartIn(Window window, int row) => ((row - window.Y) * window.Width + common.X - window.X) * cellBytes;
        for (int row = common.Y; row < common.Bottom; row++)
            source.Slice(StartIn(from, row), common.Width * cellBytes).CopyTo(target[StartIn(to, row)..]);
    }

    private sealed class Slab
    {
        public Lock Gate { get; } = new();

        public int? Number { get; set; }

        public byte[]? Cells { get; set; }
    }
}
