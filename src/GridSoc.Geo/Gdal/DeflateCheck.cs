using System.Buffers.Binary;
using System.Collections;
using System.Globalization;
using System.IO.Compression;
using GridSoc.Geo.Rasters;
using Microsoft.Win32.SafeHandles;

namespace GridSoc.Geo.Gdal;

/// <summary>
/// Holds the blocks of a DEFLATE GeoTIFF to their checksums. GDAL stops inflating once a block is full, so damage that makes a block
/// longer is read as numbers, with no error. Thread-safe.
/// </summary>
internal sealed class DeflateCheck(RasterFile file, int predictor, bool blockForEachBand) : IDisposable
{
    private readonly SafeFileHandle bytes = File.OpenHandle(file.Path);
    private readonly Dictionary<int, BitArray> seen = [];

    /// <summary>Null if the file is of another kind, or is not a plain file on disk.</summary>
    public static DeflateCheck? For(RasterFile file, DatasetHandle dataset, string gdalName)
    {
        string Structure(string key) => Native.Text(Native.GDALGetMetadataItem(dataset.Item, key, "IMAGE_STRUCTURE"));
        return file.Driver == "GTiff" && gdalName == file.Path && Structure("COMPRESSION") == "DEFLATE"
            ? new(file, Structure("PREDICTOR") switch { "2" => 2, "3" => 3, _ => 1 }, Structure("INTERLEAVE") == "BAND") : null;
    }

    /// <summary>Checks the blocks under a window, each once. <paramref name="decoded"/> is the window's one whole block, or empty.</summary>
    public void Verify(nint band, BandInfo info, Window window, ReadOnlySpan<byte> decoded)
    {
        for (int y = window.Y / file.BlockHeight; y * file.BlockHeight < window.Bottom; y++)
        {
            for (int x = window.X / file.BlockWidth; x * file.BlockWidth < window.Right; x++)
            {
                if (!IsFirstSight(blockForEachBand ? info.Number : 1, x, y)) continue;
                (long start, long length) = (Number(band, $"BLOCK_OFFSET_{x}_{y}"), Number(band, $"BLOCK_SIZE_{x}_{y}"));
                if (length < sizeof(uint) || (!decoded.IsEmpty && SumAgrees(decoded, Decoder.SizeOf(info.Storage), start + length))) continue;
                if (!Inflates(start)) throw GdalFiles.Damaged(file.Path, $"the block at column {x * file.BlockWidth}, row {y * file.BlockHeight} fails its checksum");
            }
        }
    }

    public void Dispose() => bytes.Dispose();

    private static long Number(nint band, string key)
    {
        using var ignored = new GdalErrors();
        return long.TryParse(Native.Text(Native.GDALGetMetadataItem(band, key, "TIFF")), CultureInfo.InvariantCulture, out long value) ? value : 0;
    }

    private bool IsFirstSight(int band, int x, int y)
    {
        int across = (file.Grid.Width - 1) / file.BlockWidth + 1, down = (file.Grid.Height - 1) / file.BlockHeight + 1;
        lock (seen)
        {
            if (!seen.TryGetValue(band, out BitArray? blocks)) seen[band] = blocks = new(checked(across * down));
            return !blocks[y * across + x] && (blocks[y * across + x] = true);
        }
    }

    /// <summary>A short cut that can only pass a block: the low half of Adler-32 is the sum of the bytes, plus 1.</summary>
    private bool SumAgrees(ReadOnlySpan<byte> decoded, int cellBytes, long end)
    {
        Span<byte> stored = stackalloc byte[sizeof(ushort)];
        return RandomAccess.Read(bytes, stored, end - stored.Length) == stored.Length
            && (1 + PredictedBytes.Sum(decoded, file.BlockWidth * cellBytes, cellBytes, predictor)) % 65521 == BinaryPrimitives.ReadUInt16BigEndian(stored);
    }

    private bool Inflates(long start)
    {
        using FileStream stream = File.OpenRead(file.Path);
        stream.Position = start;
        using var inflated = new ZLibStream(stream, CompressionMode.Decompress);
        try
        {
            inflated.CopyTo(Stream.Null);
            return true;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }
}
