using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Gdal;

/// <summary>One thread's reader for the bands of a file.</summary>
internal sealed class BandReader(RasterFile file) : IDisposable
{
    // Readers take turns on a thread, so they share one buffer.
    [ThreadStatic]
    private static byte[]? buffer;

    private readonly Lock gate = file.IsTiled ? new Lock() : file.Gate;
    private DatasetHandle? dataset;

    /// <summary>As <see cref="IRasterReader.Read"/>.</summary>
    public void Read(BandInfo info, Decoder decoder, Window window, Span<float> target, int stride)
    {
        dataset ??= file.Handle();
        Window stored = file.SouthUp ? window with { Y = file.Grid.Height - window.Bottom } : window;
        Span<float> Row(Span<float> all, int row) =>
            all.Slice((file.SouthUp ? stored.Bottom - 1 - row : row - stored.Y) * stride, window.Width);
        int size = Decoder.SizeOf(info.Storage);
        bool wholeBlocks = file.IsTiled && StartsAndEndsOnBlocks(stored);
        int stepX = wholeBlocks ? file.BlockWidth : stored.Width,
            stepY = wholeBlocks ? file.BlockHeight : stored.Height;
        for (int y = stored.Y; y < stored.Bottom; y += stepY)
        {
            for (int x = stored.X; x < stored.Right; x += stepX)
            {
                ReadOnlySpan<byte> bytes = Fetch(info, new(x, y, stepX, stepY), wholeBlocks, mask: false);
                for (int row = y; row < Math.Min(y + stepY, stored.Bottom); row++)
                    decoder.Decode(
                        bytes[((row - y) * stepX * size)..],
                        Row(target, row).Slice(x - stored.X, Math.Min(stepX, stored.Right - x))
                    );
            }
        }
        if (!info.HasMask)
            return;
        ReadOnlySpan<byte> valid = Fetch(info, stored, block: false, mask: true);
        for (int i = 0; i < stored.Cells; i++)
            if (valid[i] == 0)
                Row(target, stored.Y + i / stored.Width)[i % stored.Width] = float.NaN;
    }

    public void Dispose()
    {
        if (file.IsTiled)
            dataset?.Dispose();
    }

    private bool StartsAndEndsOnBlocks(Window w) =>
        w.X % file.BlockWidth == 0
        && w.Y % file.BlockHeight == 0
        && file.Bands.Length == 1
        && (w.Width % file.BlockWidth == 0 || w.Right == file.Grid.Width)
        && (w.Height % file.BlockHeight == 0 || w.Bottom == file.Grid.Height);

    // Reading a whole block skips GDAL's cache and a copy.
    private unsafe byte[] Fetch(BandInfo info, Window w, bool block, bool mask)
    {
        int length = checked((int)w.Cells * Decoder.SizeOf(info.Storage));
        if (buffer is null || buffer.Length < length)
            buffer = new byte[Math.Max(length, 2 << 20)];
        using var errors = new GdalErrors();
        lock (gate)
        {
            nint band = Native.GDALGetRasterBand(dataset!, info.Number);
            int own = Native.GDALGetRasterDataType(band),
                type = mask ? Native.Byte
                : info.Storage == Storage.Float64 ? Native.Float64
                : own;
            if (
                block
                && type == own
                && file.Deflated?.TryRead(band, w.X / w.Width, w.Y / w.Height, buffer.AsSpan(0, length)) == true
            )
                return buffer;
            Window inside = w.Intersect(file.Grid.All);
            fixed (byte* bytes = buffer)
            {
                int status =
                    block && type == own
                        ? Native.GDALReadBlock(band, w.X / w.Width, w.Y / w.Height, bytes)
                        : Native.GDALRasterIO(
                            mask ? Native.GDALGetMaskBand(band) : band,
                            0,
                            w.X,
                            w.Y,
                            inside.Width,
                            inside.Height,
                            bytes,
                            inside.Width,
                            inside.Height,
                            type,
                            0,
                            w.Width * Native.GDALGetDataTypeSizeBytes(type)
                        );
                if (status != 0 || GdalErrors.Failure is not null)
                    throw GdalFiles.Damaged(file.Path, GdalErrors.Cause);
            }
            if (!mask)
                file.Deflated?.Verify(band, info, inside);
        }
        return buffer;
    }
}
