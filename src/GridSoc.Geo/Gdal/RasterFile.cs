using GridSoc.Diagnostics;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Gdal;

/// <summary>What a file says of one band. <c>Number</c> counts from 1.</summary>
internal sealed record BandInfo(
    int Number,
    string Description,
    string Unit,
    Storage Storage,
    double? Nodata,
    double Scale,
    double Offset,
    bool HasMask
);

/// <summary>
/// A raster file that was opened and found whole. Its grid has the north at the top, however the file stores its rows.
/// </summary>
internal sealed class RasterFile : IDisposable
{
    private const int AlphaBand = 6,
        AllValid = 1,
        MaskIsNodata = 8;

    /// <summary>
    /// The netCDF and HDF libraries are not thread-safe, even across files, and a VRT may hide either.
    /// </summary>
    private static readonly Lock LibraryGate = new();

    private readonly DatasetHandle shared;
    private readonly string gdalName;

    private RasterFile(string path, string gdalName, DatasetHandle dataset, Crs? crs)
    {
        (Path, this.gdalName, shared) = (path, gdalName, dataset);
        Driver = Native.Text(Native.GDALGetDriverShortName(Native.GDALGetDatasetDriver(dataset)));
        Gate = Driver is "GTiff" or "HFA" or "EHdr" or "AAIGrid" or "AIG" or "ENVI" ? new Lock() : LibraryGate;
        Files = GdalFiles.FilesOf(dataset, path);
        Description = Native.Text(Native.GDALGetMetadataItem(dataset.Item, "TIFFTAG_IMAGEDESCRIPTION", null));
        Bands =
        [
            .. Enumerable
                .Range(1, Native.GDALGetRasterCount(dataset))
                .Where(n =>
                    n == 1 || Native.GDALGetRasterColorInterpretation(Native.GDALGetRasterBand(dataset, n)) != AlphaBand
                )
                .Select(Describe),
        ];
        Native.GDALGetBlockSize(Native.GDALGetRasterBand(dataset, 1), out int blockWidth, out int blockHeight);
        (BlockWidth, BlockHeight) = (blockWidth, blockHeight);
        Grid = ReadGrid(crs);
        CheckWhole();
        Deflated = DeflateBlocks.For(this, dataset, gdalName);
    }

    public string Path { get; }
    public string Driver { get; }
    public string[] Files { get; }
    public string Description { get; }
    public BandInfo[] Bands { get; }
    public Grid Grid { get; }
    public int BlockWidth { get; }
    public int BlockHeight { get; }
    public bool SouthUp { get; private set; }
    public List<Diagnostic> Notes { get; } = [];
    public DeflateBlocks? Deflated { get; }

    /// <summary>Guards the shared handle.</summary>
    public Lock Gate { get; }

    /// <summary>
    /// A tiled GeoTIFF gets a handle for each thread. Other layouts share one, so that a strip is decoded once.
    /// </summary>
    public bool IsTiled => Driver == "GTiff" && BlockWidth <= 2048 && BlockHeight <= 2048 && BlockWidth != Grid.Width;

    public static RasterFile Open(string path, string? variable = null, Crs? crs = null)
    {
        string name = GdalFiles.Locate(path, raster: true);
        lock (LibraryGate)
        {
            DatasetHandle dataset = GdalFiles.Open(path, name, raster: true);
            try
            {
                if (ChooseVariable(dataset, path, variable) is { } inner)
                {
                    dataset.Dispose();
                    dataset = GdalFiles.Open(path, name = inner, raster: true);
                }
                using var errors = new GdalErrors();
                return new RasterFile(path, name, dataset, crs);
            }
            catch
            {
                dataset.Dispose();
                throw;
            }
        }
    }

    /// <summary>The variables of a file that holds several.</summary>
    public static string[] Variables(string path)
    {
        lock (LibraryGate)
        {
            using DatasetHandle dataset = GdalFiles.Open(path, GdalFiles.Locate(path, raster: true), raster: true);
            return [.. Inner(dataset).Select(Short)];
        }
    }

    /// <summary>A handle for one thread to keep, or the shared one, which <see cref="Gate"/> guards.</summary>
    public DatasetHandle Handle() => IsTiled ? GdalFiles.Open(Path, gdalName, raster: true) : shared;

    /// <summary>The block cache that holds a band of rows across a file whose blocks span its width.</summary>
    public long CacheBytes(double rows, int bands) =>
        IsTiled
            ? 0
            : (long)(
                Math.Min(Grid.Height, Math.Min(rows, 4096) + 2.0 * BlockHeight)
                * (BlockWidth == Grid.Width ? Grid.Width : Math.Min(Grid.Width, 4 * BlockWidth))
                * bands
                * Decoder.SizeOf(Bands[0].Storage)
                * 1.1
            );

    public void Dispose()
    {
        Deflated?.Dispose();
        lock (Gate)
            shared.Dispose();
    }

    private static string[] Inner(DatasetHandle dataset) =>
        [
            .. Native
                .Texts(Native.GDALGetMetadata(dataset.Item, "SUBDATASETS"))
                .Where(entry => entry.Contains("_NAME=", StringComparison.Ordinal))
                .Select(entry => entry.Split('=', 2)[1]),
        ];

    private static string Short(string innerName) => innerName[(innerName.LastIndexOf(':') + 1)..].TrimStart('/');

    private static string? ChooseVariable(DatasetHandle dataset, string path, string? variable)
    {
        string[] inner = Inner(dataset);
        if (Native.GDALGetRasterCount(dataset) > 0)
        {
            string only = Native.Text(
                Native.GDALGetMetadataItem(Native.GDALGetRasterBand(dataset, 1), "NETCDF_VARNAME", null)
            );
            return variable is null || variable == only
                ? null
                : throw new InputException(
                    only == ""
                        ? Messages.FileHasNoVariables(path, variable)
                        : Messages.VariableUnknown(path, variable, only)
                );
        }
        string[] data =
        [
            .. inner.Where(n =>
                !n.EndsWith("_bnds", StringComparison.Ordinal) && !n.EndsWith("_bounds", StringComparison.Ordinal)
            ),
        ];
        if (data.Length == 0)
            throw new InputException(Messages.NoRaster(path));
        return (variable is null && data.Length == 1 ? data[0] : inner.FirstOrDefault(n => Short(n) == variable))
            ?? throw new InputException(
                variable is null
                    ? Messages.SeveralVariables(path, string.Join(", ", data.Select(Short)))
                    : Messages.VariableUnknown(path, variable, string.Join(", ", data.Select(Short)))
            );
    }

    private BandInfo Describe(int number)
    {
        nint band = Native.GDALGetRasterBand(shared, number);
        Storage storage = Native.GDALGetRasterDataType(band) switch
        {
            Native.Byte => Native.Text(Native.GDALGetMetadataItem(band, "PIXELTYPE", "IMAGE_STRUCTURE")) == "SIGNEDBYTE"
                ? Storage.SignedByte
                : Storage.Byte,
            Native.Int8 => Storage.SignedByte,
            Native.UInt16 => Storage.UInt16,
            Native.Int16 => Storage.Int16,
            Native.Float32 => Storage.Float32,
            _ => Storage.Float64,
        };
        double nodata = Native.GDALGetRasterNoDataValue(band, out int hasNodata);
        if (storage == Storage.SignedByte && nodata > sbyte.MaxValue)
            nodata -= 256;
        return new(
            number,
            Native.Text(Native.GDALGetDescription(band)),
            Native.Text(Native.GDALGetRasterUnitType(band)),
            storage,
            hasNodata != 0 ? nodata : null,
            Native.GDALGetRasterScale(band, out _),
            Native.GDALGetRasterOffset(band, out _),
            (Native.GDALGetMaskFlags(band) & (AllValid | MaskIsNodata)) == 0
        );
    }

    private unsafe Grid ReadGrid(Crs? given)
    {
        double* t = stackalloc double[6];
        int width = Native.GDALGetRasterXSize(shared),
            height = Native.GDALGetRasterYSize(shared);
        if (Native.GDALGetGeoTransform(shared, t) != 0 || !(Math.Abs(t[1] * t[5] - t[2] * t[4]) > 0))
        {
            throw new InputException(Messages.NoGeotransform(Path));
        }
        Crs? own = Crs.Of(Native.GDALGetSpatialRef(shared)),
            crs = given ?? own;
        if (given is not null && own is not null && !own.To(given).IsIdentity)
            Notes.Add(Messages.CrsReplaced(own.Name));
        if (crs is null && Driver == "netCDF" && HasDegreeAxes())
        {
            crs = Crs.Wgs84;
            Notes.Add(Messages.Wgs84Assumed());
        }
        if (crs is null)
            throw new InputException(Messages.RasterLacksCrs(Path));
        SouthUp = t[5] > 0 && t[2] == 0 && t[4] == 0;
        var grid = new Grid(
            crs,
            t[0],
            SouthUp ? t[3] + t[5] * height : t[3],
            t[1],
            SouthUp ? t[5] : -t[5],
            width,
            height,
            t[2],
            t[4]
        );
        if (
            crs.IsGeographic
            && Math.Max(-grid.Bounds.South, grid.Bounds.North) > crs.Period / 4 + Math.Min(10, Math.Abs(t[5]))
        )
            throw new InputException(Messages.BoundsAreNotDegrees(Path, grid.Bounds.ToString(), crs.Name));
        return grid;
    }

    private bool HasDegreeAxes() =>
        Native
            .Texts(Native.GDALGetMetadata(shared.Item, null))
            .Any(item =>
                item.Contains("#units=degree", StringComparison.OrdinalIgnoreCase)
                && item.EndsWith("north", StringComparison.OrdinalIgnoreCase)
            )
        || Native
            .Texts(Native.GDALGetMetadata(shared.Item, null))
            .Any(item => item.StartsWith("lat", StringComparison.OrdinalIgnoreCase) && item.Contains('#'));

    // A file that is cut short is refused even if the run would not reach the lost part. Classic netCDF and ENVI read
    // it as zeros.
    private unsafe void CheckWhole()
    {
        nint band = Native.GDALGetRasterBand(shared, Bands[^1].Number);
        if (Driver is "ENVI" or "netCDF" && Files.Length > 0 && !gdalName.Contains("/vsi", StringComparison.Ordinal))
        {
            using FileStream stream = File.OpenRead(Files[0]);
            long cells =
                Grid.All.Cells * Bands.Length * Native.GDALGetDataTypeSizeBytes(Native.GDALGetRasterDataType(band));
            long needed =
                Driver == "ENVI" ? cells
                : stream.ReadByte() == 'C' ? ClassicNetCdfBytes()
                : 0;
            if (stream.Length < needed)
                throw GdalFiles.Damaged(Path, Messages.FileTooShort(stream.Length, needed));
        }
        if (Driver is "netCDF" or "VRT")
            return;
        double last;
        // A text grid is read in order: asked to skip to a lost row, GDAL 3.6 takes twice as long for each lost row
        // before it.
        for (int row = Driver is "AAIGrid" or "GRASSASCIIGrid" or "ISG" ? 0 : Grid.Height - 1; row < Grid.Height; row++)
        {
            if (Native.GDALRasterIO(band, 0, Grid.Width - 1, row, 1, 1, &last, 1, 1, Native.Float64, 0, 0) != 0)
                throw GdalFiles.Damaged(Path, GdalErrors.Cause);
        }
    }

    // The header's own size is unknown, so this is a lower bound: every variable's cells.
    private long ClassicNetCdfBytes()
    {
        static long Bytes(DatasetHandle d) =>
            Native.GDALGetRasterCount(d) == 0
                ? 0
                : (long)Native.GDALGetRasterXSize(d)
                    * Native.GDALGetRasterYSize(d)
                    * Native.GDALGetRasterCount(d)
                    * Native.GDALGetDataTypeSizeBytes(Native.GDALGetRasterDataType(Native.GDALGetRasterBand(d, 1)));
        using DatasetHandle root = GdalFiles.Open(Path, Files[0], raster: true);
        long total = Bytes(root) + 4L * (Grid.Width + Grid.Height);
        foreach (string name in Inner(root))
        {
            using DatasetHandle variable = Native.GDALOpenEx(name, Native.OpenRaster, null, null, 0);
            if (!variable.IsInvalid)
                total += Bytes(variable);
        }
        return total;
    }
}
