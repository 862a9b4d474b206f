namespace GridSoc.Geo.Rasters;

/// <summary>One thread's access to a layer of values on its own grid.</summary>
internal interface IRasterReader : IDisposable
{
    /// <summary>
    /// Reads a window that lies inside the grid, with NaN where there is no value. Rows start <paramref name="stride"/>
    /// apart.
    /// </summary>
    void Read(Window window, Span<float> target, int stride);
}
