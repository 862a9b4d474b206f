using Microsoft.Win32.SafeHandles;

namespace GridSoc.Geo.Gdal;

/// <summary>A dataset that is open through GDAL's classic interface.</summary>
internal sealed class OpenRaster : IDisposable
{
    /// <summary>Formats that need no library but GDAL, and so can be read on several threads at once.</summary>
    private static readonly string[] OwnFormats = ["GTiff", "HFA", "EHdr", "AAIGrid", "AIG", "ENVI"];

    private readonly string path;
    private SafeFileHandle? bytes;

    public OpenRaster(string path, string gdalName)
    {
        this.path = path;
        Driver = GdalFiles.DriverOf(gdalName);
        using (LockIfNeeded())
            Dataset = GdalFiles.Open(path, gdalName, raster: true);
        Driver = Native.Text(Native.GDALGetDriverShortName(Native.GDALGetDatasetDriver(Dataset)));
    }

    public DatasetHandle Dataset { get; }
    public string Driver { get; }

    public bool NeedsLibraryGate => !OwnFormats.Contains(Driver);

    /// <summary>The file itself, for reading its blocks directly.</summary>
    public SafeFileHandle Bytes => bytes ??= File.OpenHandle(path);

    public nint Band(int number) => Native.GDALGetRasterBand(Dataset, number);

    public string Metadata(string key, string? domain = null) =>
        Native.Text(Native.GDALGetMetadataItem(Dataset.Item, key, domain));

    public Lock.Scope LockIfNeeded() => (NeedsLibraryGate ? HandlePool.LibraryGate : new Lock()).EnterScope();

    public void Dispose()
    {
        bytes?.Dispose();
        using (LockIfNeeded())
            Dataset.Dispose();
    }
}
