using System.Runtime.InteropServices;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Gdal;

/// <summary>How a GeoTIFF is stored. A sparse file leaves empty blocks out, which only GDAL reads.</summary>
internal sealed record MapFormat(string Compression, bool Sparse = false);

/// <summary>
/// Writes a tiled GeoTIFF through GDAL, block by block, in any order. A run's maps go through
/// <see cref="Tiff.TileEncoder"/> instead. A block that is never written holds nodata.
/// </summary>
internal sealed class MapWriter : IDisposable
{
    public const int SmallBlock = 128,
        UsualBlock = 256;
    public const float Nodata = -9999;
    public const byte ByteNodata = 255;

    private readonly DatasetHandle dataset;
    private readonly nint band;
    private readonly string path;
    private readonly Grid grid;

    public unsafe MapWriter(string path, Grid grid, MapFormat format, string description, string unit)
    {
        this.path = path;
        this.grid = grid;
        using var errors = new GdalErrors();
        dataset = Native.GDALCreate(
            Native.GDALGetDriverByName("GTiff"),
            path,
            grid.Width,
            grid.Height,
            1,
            Native.Float32,
            [
                "TILED=YES",
                $"BLOCKXSIZE={Block}",
                $"BLOCKYSIZE={Block}",
                "ZLEVEL=1",
                "ZSTD_LEVEL=1",
                $"SPARSE_OK={format.Sparse}",
                .. Options(grid, format),
                null,
            ]
        );
        GdalErrors.CheckWritten(path, !dataset.IsInvalid);
        double* transform = stackalloc[] { grid.West, grid.CellWidth, 0, grid.North, 0, -grid.CellHeight };
        band = Native.GDALGetRasterBand(dataset, 1);
        int status =
            Native.GDALSetGeoTransform(dataset, transform)
            | Native.GDALSetRasterUnitType(band, unit)
            | Native.GDALSetRasterNoDataValue(band, Nodata);
        lock (Crs.Gate)
            status |= Native.GDALSetSpatialRef(dataset, grid.Crs.Handle);
        Native.GDALSetDescription(band, description);
        GdalErrors.CheckWritten(path, status == 0);
    }

    public int Block { get; } = UsualBlock;

    /// <summary>Whoever calls <see cref="Write"/> from several threads holds this.</summary>
    public Lock Gate { get; } = new();

    /// <summary>A classic TIFF ends at 4 GB. LZW can enlarge noisy data.</summary>
    private static bool NeedsBigTiff(Grid grid) => grid.All.Cells * sizeof(float) > 2_000_000_000;

    /// <summary>
    /// Writes the block whose corner is that of <paramref name="at"/>, from <see cref="Block"/>² values, which may be
    /// overwritten.
    /// </summary>
    public unsafe void Write(Window at, Span<float> values)
    {
        using var errors = new GdalErrors();
        fixed (byte* data = MemoryMarshal.AsBytes(values))
            GdalErrors.CheckWritten(path, Native.GDALWriteBlock(band, at.X / Block, at.Y / Block, data) == 0);
    }

    public void Finish(MapStatistics statistics)
    {
        using var errors = new GdalErrors();
        if (statistics.Count > 0)
        {
            GdalErrors.CheckWritten(
                path,
                0
                    == (
                        Native.GDALSetRasterStatistics(
                            band,
                            statistics.Min,
                            statistics.Max,
                            statistics.Mean,
                            statistics.Sd
                        )
                        | Native.GDALSetMetadataItem(
                            band,
                            "STATISTICS_VALID_PERCENT",
                            FormattableString.Invariant($"{100 * statistics.Count / grid.All.Cells:G4}"),
                            null
                        )
                    )
            );
        }
        dataset.Dispose();
        GdalErrors.CheckWritten(path);
    }

    public void Dispose()
    {
        using var errors = new GdalErrors();
        dataset.Dispose();
    }

    private static string[] Options(Grid grid, MapFormat format) =>
        [$"COMPRESS={format.Compression}", $"BIGTIFF={(NeedsBigTiff(grid) ? "YES" : "NO")}"];
}
