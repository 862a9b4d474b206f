using System.Buffers;
using System.Globalization;

namespace GridSoc.Geo.Gdal;

/// <summary>Reads the whole blocks of a DEFLATE GeoTIFF from where GDAL says they lie. Thread-safe.</summary>
internal sealed class DeflateBlocks(GdalRaster file, int predictor)
{
    [ThreadStatic]
    private static byte[]? stored;

    private volatile bool agreed,
        declined;

    /// <summary>
    /// Whether <see cref="TryRead"/> has given GDAL's own cells for a block that could tell, and never others.
    /// </summary>
    public bool ReadsDirectly => agreed && !declined;

    /// <summary>Null if the file is of another kind. It must be a plain file on disk.</summary>
    public static DeflateBlocks? For(GdalRaster file, OpenRaster raster)
    {
        string Structure(string key) => raster.Metadata(key, "IMAGE_STRUCTURE");
        if (raster.Driver != "GTiff" || Structure("COMPRESSION") != "DEFLATE")
            return null;
        var blocks = new DeflateBlocks(
            file,
            Structure("PREDICTOR") switch
            {
                "2" => 2,
                "3" => 3,
                _ => 1,
            }
        );
        Span<byte> order = stackalloc byte[1];
        blocks.declined =
            RandomAccess.Read(raster.Bytes, order, 0) == 0 || order[0] != 'I' || !BitConverter.IsLittleEndian;
        return blocks;
    }

    /// <summary>
    /// Inflates and checks a block of a one-band file in one pass, which is also quicker than GDAL's reading. False for
    /// anything unusual, damage included: GDAL and <see cref="BlockChecksums"/> then take the block.
    /// </summary>
    public unsafe bool TryRead(OpenRaster raster, nint band, int x, int y, Span<byte> cells)
    {
        int cellBytes = cells.Length / (file.BlockWidth * file.BlockHeight);
        if (declined || !Predictor.CanUndo(predictor, cellBytes, file.BlockWidth))
            return false;
        (long start, long length) = Locate(band, x, y);
        if (length == 0 || length > 2 * cells.Length)
            return false;
        if (stored is null || stored.Length < length)
            stored = new byte[length * 3 / 2];
        if (RandomAccess.Read(raster.Bytes, stored.AsSpan(0, (int)length), start) != length)
            return false;
        using var ignored = new GdalErrors();
        fixed (
            byte* from = stored,
                to = cells
        )
            if (
                Native.CPLZLibInflate(from, (nuint)length, to, (nuint)cells.Length, out nuint inflated) == 0
                || inflated != (nuint)cells.Length
            )
                return false;
        Predictor.Undo(predictor, cells, file.BlockWidth * cellBytes, cellBytes);
        return agreed || AgreesWithGdal(band, x, y, cells);
    }

    /// <summary>A block that a sparse file leaves out has no length.</summary>
    public static (long Start, long Length) Locate(nint band, int x, int y)
    {
        using var ignored = new GdalErrors();
        long Number(string key) =>
            long.TryParse(
                Native.Text(Native.GDALGetMetadataItem(band, key, "TIFF")),
                CultureInfo.InvariantCulture,
                out long value
            )
                ? value
                : 0;
        return (Number($"BLOCK_OFFSET_{x}_{y}"), Number($"BLOCK_SIZE_{x}_{y}"));
    }

    // GDAL stays the judge of what a file means. A block of one repeated byte would agree under the wrong predictor
    // too, so it settles nothing.
    private unsafe bool AgreesWithGdal(nint band, int x, int y, ReadOnlySpan<byte> cells)
    {
        byte[] theirs = ArrayPool<byte>.Shared.Rent(cells.Length);
        bool same;
        fixed (byte* to = theirs)
            same = Native.GDALReadBlock(band, x, y, to) == 0 && cells.SequenceEqual(theirs.AsSpan(0, cells.Length));
        ArrayPool<byte>.Shared.Return(theirs);
        if (!same)
            declined = true;
        else if (cells.ContainsAnyExcept(cells[0]))
            agreed = true;
        return same;
    }
}
