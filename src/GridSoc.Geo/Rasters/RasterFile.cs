using GridSoc.Diagnostics;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.NetCdf;

namespace GridSoc.Geo.Rasters;

/// <summary>
/// A raster that was opened and found whole. Its grid has the north at the top, however the file stores its cells.
/// Thread-safe. It holds no file open: <see cref="HandlePool"/> lends one for each read.
/// </summary>
internal abstract class RasterFile(string path) : IDisposable
{
    private UnpackedFile? unpacked;

    public string Path => path;

    /// <summary>Every file on disk that it reads.</summary>
    public string[] Files { get; protected set; } = [];

    public string Description { get; protected init; } = "";
    public BandInfo[] Bands { get; protected init; } = [];
    public Grid Grid { get; protected init; } = null!;

    /// <summary>
    /// If its cells are not evenly spaced: where they lie. <see cref="Grid"/> is then an even grid over them.
    /// </summary>
    public UnevenAxes? Uneven { get; protected init; }

    /// <summary>What was assumed, and what GDAL warned of.</summary>
    public List<Diagnostic> Notes { get; } = [];

    /// <summary>The block in which its cells are stored, if GDAL keeps none in its own cache.</summary>
    public virtual (int Width, int Height)? UncachedChunk => null;

    /// <summary>The cells that <see cref="Read"/> can be asked for.</summary>
    public Window StoredCells => Uneven?.Stored ?? Grid.All;

    public static RasterFile Open(string path, string? variable = null, Crs? crs = null)
    {
        string gdalName = GdalFiles.Locate(path, raster: true);
        if (!GdalFiles.IsNetCdf(gdalName))
            return GdalDatasets.Open(path, gdalName, variable, crs);
        UnpackedFile? unpacked = UnpackedFile.Of(path, gdalName);
        try
        {
            gdalName = unpacked?.Path ?? gdalName;
            RasterFile file = NetCdfRaster.TryOpen(path, gdalName, variable, crs)
                ?? GdalDatasets.Open(path, gdalName, variable, crs);
            file.unpacked = unpacked;
            file.Files = [.. file.Files.Where(name => name != unpacked?.Path)];
            return file;
        }
        catch
        {
            unpacked?.Dispose();
            throw;
        }
    }

    /// <summary>The variables of a file that may hold several.</summary>
    public static string[] Variables(string path)
    {
        string gdalName = GdalFiles.Locate(path, raster: true);
        if (!GdalFiles.IsNetCdf(gdalName))
            return GdalDatasets.Variables(path, gdalName);
        using UnpackedFile? unpacked = UnpackedFile.Of(path, gdalName);
        return NetCdfRaster.Variables(path, unpacked?.Path ?? gdalName);
    }

    /// <summary>
    /// Reads a window of <see cref="StoredCells"/>, with NaN where there is no value. Rows start
    /// <paramref name="stride"/> apart.
    /// </summary>
    public abstract void Read(BandInfo band, Decoding decoding, Window window, Span<float> target, int stride);

    /// <summary>
    /// Before any thread reads: asks a file in strips to keep so many decoded rows of an area, for the tiles that lie side by side.
    /// </summary>
    public virtual void KeepStrips(Window area, int rows) { }

    /// <summary>The block cache that holds a run of rows of one band, for a file whose blocks are wide.</summary>
    public virtual long CacheBytes(double rows) => 0;

    /// <summary>The table of its codes' attributes, with the header first; null if it has none.</summary>
    public virtual AttributeTable? ReadAttributes() => null;

    public virtual void Dispose()
    {
        HandlePool.CloseAll(this);
        unpacked?.Dispose();
        unpacked = null;
    }
}
