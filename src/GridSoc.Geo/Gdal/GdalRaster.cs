using GridSoc.Diagnostics;
using GridSoc.Geo.NetCdf;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Gdal;

/// <summary>A raster in any format that GDAL's classic interface reads rightly.</summary>
internal sealed class GdalRaster : RasterFile
{
    private const int AlphaBand = 6,
        AllValid = 1,
        MaskIsNodata = 8;

    private const int MostCellsInAKeptStrip = 1 << 20;

    // A thread reads one window at a time, so all its rasters share one buffer.
    [ThreadStatic]
    private static byte[]? buffer;

    [ThreadStatic]
    private static byte[]? stripBuffer;

    private readonly string gdalName;
    private readonly bool southUp;
    private readonly int? alphaBand;
    private readonly Func<OpenRaster> open;
    private readonly BlockChecksums? checksums,
        maskChecksums;

    /// <summary>
    /// Null for a tiled GeoTIFF, which every thread reads through a handle of its own. Other layouts share one, so that
    /// a strip is decoded once.
    /// </summary>
    private readonly Lock? gate;

    /// <summary>Whether it is a GeoTIFF of one band in strips, which any handle can read one by one.</summary>
    private readonly bool mayKeepStrips;

    private StripCache? strips;

    /// <param name="path">As the user gave it.</param>
    /// <param name="gdalName">As GDAL opens it.</param>
    /// <param name="raster">The open dataset.</param>
    /// <param name="crs">Replaces the file's own.</param>
    /// <param name="firstPage">For a later page of a TIFF, which may not repeat where it lies.</param>
    public GdalRaster(string path, string gdalName, OpenRaster raster, Crs? crs, GdalRaster? firstPage)
        : base(path)
    {
        this.gdalName = gdalName;
        open = () => new(path, gdalName);
        Files = GdalFiles.FilesOf(raster.Dataset, path);
        Description = raster.Metadata("TIFFTAG_IMAGEDESCRIPTION");
        int[] numbers = [.. Enumerable.Range(1, Native.GDALGetRasterCount(raster.Dataset))];
        int[] alphas =
        [
            .. numbers
                .Skip(1)
                .Where(number => Native.GDALGetRasterColorInterpretation(raster.Band(number)) == AlphaBand),
        ];
        alphaBand = alphas.Length > 0 ? alphas[0] : null;
        Bands = [.. numbers.Except(alphas).Select(number => Describe(raster, number))];
        Native.GDALGetBlockSize(raster.Band(1), out int blockWidth, out int blockHeight);
        (BlockWidth, BlockHeight) = (blockWidth, blockHeight);
        (Grid, southUp) = firstPage is null
            ? Georeference.Read(raster, path, crs, Notes)
            : (firstPage.Grid, firstPage.southUp);
        bool isTiled =
            raster.Driver == "GTiff" && BlockWidth <= 2048 && BlockHeight <= 2048 && BlockWidth != Grid.Width;
        if (!isTiled)
            gate = raster.NeedsLibraryGate ? HandlePool.LibraryGate : new Lock();
        mayKeepStrips =
            raster.Driver == "GTiff"
            && BlockWidth == Grid.Width
            && (long)BlockWidth * BlockHeight <= MostCellsInAKeptStrip
            && Bands is [{ HasMask: false }]
            && alphaBand is null;
        CheckWhole(raster);
        Deflated = gdalName == path ? DeflateBlocks.For(this, raster) : null;
        checksums = gdalName == path ? BlockChecksums.OfValues(this, raster) : null;
        maskChecksums = gdalName == path && Bands[0].HasMask ? BlockChecksums.OfMask(this, raster) : null;
    }

    public int BlockWidth { get; }
    public int BlockHeight { get; }
    public DeflateBlocks? Deflated { get; }

    /// <summary>The stored length of the block that holds a cell; 0 if it is not known.</summary>
    public long StoredBytesAt(int column, int row)
    {
        if (checksums is null or { IsSplitStrip: true })
            return 0;
        using HandlePool.Loan<OpenRaster> loan = HandlePool.Borrow(this, open);
        return DeflateBlocks.Locate(loan.Handle.Band(1), column / BlockWidth, row / BlockHeight).Length;
    }

    public override void Read(BandInfo band, Decoding decoding, Window window, Span<float> target, int stride)
    {
        Decoder decoder = decoding.For(band.Packing);
        Window stored = AsStored(window);
        Span<float> Row(Span<float> all, int row) =>
            all.Slice((southUp ? stored.Bottom - 1 - row : row - stored.Y) * stride, window.Width);
        int cellBytes = Decoder.SizeOf(band.Packing.Storage);
        bool wholeBlocks = gate is null && StartsAndEndsOnBlocks(stored);
        (int stepX, int stepY) = wholeBlocks ? (BlockWidth, BlockHeight) : (stored.Width, stored.Height);
        for (int y = stored.Y; y < stored.Bottom; y += stepY)
        {
            for (int x = stored.X; x < stored.Right; x += stepX)
            {
                ReadOnlySpan<byte> bytes = Fetch(band, new(x, y, stepX, stepY), wholeBlocks ? Part.Block : Part.Window);
                for (int row = y; row < Math.Min(y + stepY, stored.Bottom); row++)
                    decoder.Decode(
                        bytes[((row - y) * stepX * cellBytes)..],
                        Row(target, row).Slice(x - stored.X, Math.Min(stepX, stored.Right - x))
                    );
            }
        }
        if (band.HasMask)
            ApplyMask(Part.Mask, target);
        if (alphaBand is not null)
            ApplyMask(Part.Alpha, target);

        void ApplyMask(Part mask, Span<float> all)
        {
            ReadOnlySpan<byte> valid = Fetch(band, stored, mask);
            for (int y = 0; y < stored.Height; y++)
            {
                Span<float> row = Row(all, stored.Y + y);
                for (int x = 0; x < row.Length; x++)
                    if (valid[y * row.Length + x] == 0)
                        row[x] = float.NaN;
            }
        }
    }

    public override void KeepStrips(Window area, int rows)
    {
        if (!mayKeepStrips || area.IsEmpty)
            return;
        // GDAL serves one long strip as if it were many, but only in order. Such a file has no second strip on disk.
        using (var spare = new OpenRaster(Path, gdalName))
            if (DeflateBlocks.Locate(spare.Band(1), 0, 1).Length == 0)
                return;
        var strip = new Window(0, 0, BlockWidth, BlockHeight);
        byte[] ReadStrip(int row) => Fetch(Bands[0], strip with { Y = row }, Part.Block, ref stripBuffer, null);
        strips = new(ReadStrip, strip, Decoder.SizeOf(Bands[0].Packing.Storage), AsStored(area), rows);
    }

    public override long CacheBytes(double rows)
    {
        if (gate is null || strips is not null)
            return 0;
        double heldRows = Math.Min(Grid.Height, Math.Min(rows, 4096) + 2.0 * BlockHeight);
        int heldColumns = BlockWidth == Grid.Width ? Grid.Width : Math.Min(Grid.Width, 4 * BlockWidth);
        return (long)(1.1 * heldRows * heldColumns * Decoder.SizeOf(Bands[0].Packing.Storage));
    }

    public override AttributeTable? ReadAttributes()
    {
        using HandlePool.Loan<OpenRaster> loan = HandlePool.Borrow(this, open);
        using (loan.Handle.LockIfNeeded())
            return AttributeTable.Read(loan.Handle, gdalName);
    }

    private static BandInfo Describe(OpenRaster raster, int number)
    {
        nint band = raster.Band(number);
        // Asked for this item by name, GDAL 3.7 and later warn about every band of bytes.
        bool signed = Native.Texts(Native.GDALGetMetadata(band, "IMAGE_STRUCTURE")).Contains("PIXELTYPE=SIGNEDBYTE");
        Storage storage = signed ? Storage.SignedByte : Native.StorageOf(Native.GDALGetRasterDataType(band));
        double nodata = Native.GDALGetRasterNoDataValue(band, out int hasNodata);
        if (storage == Storage.SignedByte && nodata > sbyte.MaxValue)
            nodata -= 256;
        var packing = new Packing(
            storage,
            hasNodata != 0 ? [nodata] : [],
            Native.GDALGetRasterScale(band, out _),
            Native.GDALGetRasterOffset(band, out _)
        );
        var metadata = new BandMetadata(raster, band);
        return new(number, Native.Text(Native.GDALGetDescription(band)), metadata.Unit, packing)
        {
            HasMask = (Native.GDALGetMaskFlags(band) & (AllValid | MaskIsNodata)) == 0,
            Time = metadata.Time(),
            Meaning = metadata.Meaning(packing),
        };
    }

    // A file that is cut short is refused even if the run would not reach the lost part. ENVI reads it as zeros.
    private unsafe void CheckWhole(OpenRaster raster)
    {
        nint band = raster.Band(Bands[^1].Number);
        if (raster.Driver == "ENVI" && !gdalName.Contains("/vsi", StringComparison.Ordinal))
        {
            long length = new FileInfo(Files[0]).Length;
            long needed =
                Grid.All.Cells * Bands.Length * Native.GDALGetDataTypeSizeBytes(Native.GDALGetRasterDataType(band));
            if (length < needed)
                throw GdalFiles.Damaged(Path, Messages.FileTooShort(length, needed));
        }
        if (raster.Driver is NetCdfFile.Driver or "VRT")
            return;
        double last;
        // A text grid is read in order: asked to skip to a lost row, GDAL 3.6 takes twice as long for each lost row
        // before it.
        int firstRow = raster.Driver is "AAIGrid" or "GRASSASCIIGrid" or "ISG" ? 0 : Grid.Height - 1;
        for (int row = firstRow; row < Grid.Height; row++)
        {
            if (Native.GDALRasterIO(band, 0, Grid.Width - 1, row, 1, 1, &last, 1, 1, Native.Float64, 0, 0) != 0)
                throw GdalFiles.Damaged(Path, GdalErrors.Cause);
        }
    }

    private bool StartsAndEndsOnBlocks(Window window)
    {
        bool starts = window.X % BlockWidth == 0 && window.Y % BlockHeight == 0;
        bool endsAcross = window.Width % BlockWidth == 0 || window.Right == Grid.Width;
        bool endsDown = window.Height % BlockHeight == 0 || window.Bottom == Grid.Height;
        return starts && endsAcross && endsDown && Bands.Length == 1 && alphaBand is null;
    }

    private Window AsStored(Window window) => southUp ? window with { Y = Grid.Height - window.Bottom } : window;

    private static Span<byte> Room(ref byte[]? bytes, BandInfo info, Window window)
    {
        int length = checked((int)window.Cells * Decoder.SizeOf(info.Packing.Storage));
        if (bytes is null || bytes.Length < length)
            bytes = new byte[Math.Max(length, 2 << 20)];
        return bytes.AsSpan(0, length);
    }

    private byte[] Fetch(BandInfo info, Window window, Part part) =>
        strips?.TryCopy(window, Room(ref buffer, info, window)) == true
            ? buffer!
            : Fetch(info, window, part, ref buffer, gate);

    /// <summary>Reads into <paramref name="bytes"/>, and returns them. Threads that give the same <paramref name="turn"/> read one at a time.</summary>
    private byte[] Fetch(BandInfo info, Window window, Part part, ref byte[]? bytes, Lock? turn)
    {
        Span<byte> cells = Room(ref bytes, info, window);
        using var errors = new GdalErrors();
        List<StoredInput> toCheck;
        turn?.Enter();
        try
        {
            using HandlePool.Loan<OpenRaster> loan = HandlePool.Borrow(this, open);
            toCheck = Fetch(loan.Handle, info, window, part, cells);
        }
        finally
        {
            turn?.Exit();
        }
        ChecksumsOf(part)?.Verify(toCheck);
        return bytes!;
    }

    /// <summary>Returns the blocks that are still to be checked. Reading a whole block skips GDAL's cache and a copy.</summary>
    private unsafe List<StoredInput> Fetch(OpenRaster raster, BandInfo info, Window window, Part part, Span<byte> cells)
    {
        int number = part == Part.Alpha ? alphaBand!.Value : info.Number;
        nint band = raster.Band(number);
        int ownType = Native.GDALGetRasterDataType(band);
        bool isMask = part is Part.Mask or Part.Alpha;
        int type = info.Packing.Storage == Storage.Float64 ? Native.Float64 : ownType;
        if (isMask)
            type = Native.Byte;
        bool asBlock = part == Part.Block && type == ownType;
        (int column, int row) = (window.X / window.Width, window.Y / window.Height);
        if (asBlock && Deflated?.TryRead(raster, band, column, row, cells) == true)
            return [];

        Window inside = window.Intersect(Grid.All);
        int rowBytes = window.Width * Native.GDALGetDataTypeSizeBytes(type);
        nint source = part == Part.Mask ? Native.GDALGetMaskBand(band) : band;
        fixed (byte* bytes = cells)
        {
            int status = asBlock
                ? Native.GDALReadBlock(band, column, row, bytes)
                : Native.GDALRasterIO(
                    source,
                    0,
                    window.X,
                    window.Y,
                    inside.Width,
                    inside.Height,
                    bytes,
                    inside.Width,
                    inside.Height,
                    type,
                    0,
                    rowBytes
                );
            if (status != 0 || GdalErrors.Failure is not null)
                throw GdalFiles.Damaged(Path, GdalErrors.Cause);
        }
        return ChecksumsOf(part)?.Unchecked(source, number, inside) ?? [];
    }

    private BlockChecksums? ChecksumsOf(Part part) => part == Part.Mask ? maskChecksums : checksums;

    private enum Part
    {
        Block,
        Window,
        Mask,
        Alpha,
    }
}
