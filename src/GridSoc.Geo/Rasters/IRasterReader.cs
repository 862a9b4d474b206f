namespace GridSoc.Geo.Rasters;

/// <summary>Fills a window, with NaN where there is no value. Rows start <paramref name="stride"/> apart.</summary>
internal delegate void WindowReader(Window window, Span<float> target, int stride);

/// <summary>One thread's access to a layer of values on its own grid.</summary>
internal interface IRasterReader
{
    /// <summary>A <see cref="WindowReader"/> for any window inside the grid.</summary>
    void Read(Window window, Span<float> target, int stride);
}
