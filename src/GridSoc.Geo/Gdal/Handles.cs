using Microsoft.Win32.SafeHandles;

namespace GridSoc.Geo.Gdal;

/// <summary>An open dataset. It belongs to one thread at a time.</summary>
internal sealed class DatasetHandle() : SafeHandleZeroOrMinusOneIsInvalid(true)
{
    /// <summary>For the calls that take a dataset, a band or a driver alike.</summary>
    public nint Item => handle;

    protected override bool ReleaseHandle()
    {
        Native.GDALClose(handle);
        return true;
    }
}

internal sealed class CrsHandle() : SafeHandleZeroOrMinusOneIsInvalid(true)
{
    protected override bool ReleaseHandle()
    {
        Native.OSRRelease(handle);
        return true;
    }
}

internal sealed class TransformHandle() : SafeHandleZeroOrMinusOneIsInvalid(true)
{
    protected override bool ReleaseHandle()
    {
        Native.OCTDestroyCoordinateTransformation(handle);
        return true;
    }
}
