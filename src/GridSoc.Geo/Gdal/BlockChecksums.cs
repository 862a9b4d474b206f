using System.Collections;
using System.IO.Compression;
using GridSoc.Diagnostics;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Gdal;

/// <summary>A block's first cell, and its place in the file.</summary>
internal sealed record StoredInput(int Column, int Row, long Start);

/// <summary>
/// Holds the DEFLATE blocks of a GeoTIFF's values, or of its mask, to their checksums. GDAL stops inflating once a block
/// is full, so it reads damage that makes a block longer as numbers, with no error. Thread-safe.
/// </summary>
internal sealed class BlockChecksums
{
    /// <summary>GDAL serves a longer strip of bytes row by row.</summary>
    private const int MostRowsUnsplit = 2000;

    private readonly string path;
    private readonly Window cells;
    private readonly int blockWidth,
        blockHeight;
    private readonly bool blockForEachBand;
    private readonly Dictionary<int, BitArray> seen = [];

    /// <summary>Where the only strip starts, if GDAL serves it row by row.</summary>
    private readonly long? splitStripStart;

    private BlockChecksums(string path, GdalRaster file, OpenRaster raster, Func<OpenRaster, nint> bandOf)
    {
        this.path = path;
        cells = file.Grid.All;
        nint band = bandOf(raster);
        Native.GDALGetBlockSize(band, out blockWidth, out blockHeight);
        blockForEachBand = Structure(band, "INTERLEAVE") == "BAND";
        if (blockHeight > 1 || cells.Height <= MostRowsUnsplit || Native.GDALGetRasterDataType(band) != Native.Byte)
            return;
        // Asked where such a strip lies, GDAL 3.6 forgets its rows. So the handle that asks is not used again.
        using var spare = new OpenRaster(file.Path, file.Path);
        if (
            DeflateBlocks.Locate(bandOf(spare), 0, 0) is (long start, > 0)
            && DeflateBlocks.Locate(bandOf(spare), 0, 1).Length == 0
        )
        {
            splitStripStart = start;
            blockHeight = cells.Height;
        }
    }

    /// <summary>Whether GDAL must not be asked where its blocks lie.</summary>
    public bool IsSplitStrip => splitStripStart is not null;

    /// <summary>Null if the values have no checksums. The file must be a plain one on disk.</summary>
    public static BlockChecksums? OfValues(GdalRaster file, OpenRaster raster) =>
        For(file.Path, file, raster, open => open.Band(1));

    /// <summary>The same for its mask, inside the file or beside it.</summary>
    public static BlockChecksums? OfMask(GdalRaster file, OpenRaster raster)
    {
        string? beside = Array.Find(file.Files, name => name.EndsWith(".msk", StringComparison.OrdinalIgnoreCase));
        return For(beside ?? file.Path, file, raster, open => Native.GDALGetMaskBand(open.Band(1)));
    }

    /// <summary>The blocks under a window that GDAL has read, for <see cref="Verify"/>. Each is listed only once.</summary>
    public List<StoredInput> Unchecked(nint band, int number, Window window)
    {
        if (splitStripStart is { } stripStart)
            return IsFirstSight(1, 0, 0) ? [new(0, 0, stripStart)] : [];
        List<StoredInput> blocks = [];
        for (int y = window.Y / blockHeight; y * blockHeight < window.Bottom; y++)
        for (int x = window.X / blockWidth; x * blockWidth < window.Right; x++)
            if (
                IsFirstSight(blockForEachBand ? number : 1, x, y)
                && DeflateBlocks.Locate(band, x, y) is (long start, > 0)
            )
                blocks.Add(new(x * blockWidth, y * blockHeight, start));
        return blocks;
    }

    /// <summary>It needs no handle of GDAL's, so another thread may read meanwhile.</summary>
    public void Verify(List<StoredInput> blocks)
    {
        if (blocks.Count == 0)
            return;
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        foreach (StoredInput block in blocks)
            if (!Inflates(stream, block.Start))
                throw GdalFiles.Damaged(path, Messages.BlockFailsChecksum(block.Column, block.Row));
    }

    private static BlockChecksums? For(
        string path,
        GdalRaster file,
        OpenRaster raster,
        Func<OpenRaster, nint> bandOf
    ) =>
        raster.Driver == "GTiff" && Structure(bandOf(raster), "COMPRESSION") == "DEFLATE"
            ? new(path, file, raster, bandOf)
            : null;

    private static string Structure(nint band, string key) =>
        Native.GDALGetBandDataset(band) is not 0 and nint dataset
            ? Native.Text(Native.GDALGetMetadataItem(dataset, key, "IMAGE_STRUCTURE"))
            : "";

    private static bool Inflates(FileStream stream, long start)
    {
        stream.Position = start;
        using var inflated = new ZLibStream(stream, CompressionMode.Decompress, leaveOpen: true);
        Span<byte> discarded = stackalloc byte[1 << 15];
        try
        {
            // CopyTo would read on to the end of the file, for every block.
            while (inflated.Read(discarded) > 0) { }
            return true;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private bool IsFirstSight(int band, int x, int y)
    {
        int across = (cells.Width - 1) / blockWidth + 1,
            down = (cells.Height - 1) / blockHeight + 1;
        lock (seen)
        {
            if (!seen.TryGetValue(band, out BitArray? blocks))
                seen[band] = blocks = new(checked(across * down));
            bool isFirst = !blocks[y * across + x];
            blocks[y * across + x] = true;
            return isFirst;
        }
    }
}
