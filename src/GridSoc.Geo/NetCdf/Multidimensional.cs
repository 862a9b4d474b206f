using System.Runtime.InteropServices;
using GridSoc.Geo.Gdal;

namespace GridSoc.Geo.NetCdf;

/// <summary>The part of GDAL's multidimensional C API that GridSoc calls.</summary>
internal static unsafe partial class Multidimensional
{
    public const int NumericClass = 0;

    private const string Lib = Native.Lib;
    private const StringMarshalling Utf8 = StringMarshalling.Utf8;

    [LibraryImport(Lib)]
    public static partial nint GDALDatasetGetRootGroup(DatasetHandle dataset);

    [LibraryImport(Lib)]
    public static partial void GDALGroupRelease(nint group);

    [LibraryImport(Lib)]
    public static partial nint GDALGroupGetGroupNames(nint group, nint options);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial nint GDALGroupOpenGroup(nint group, string name, nint options);

    [LibraryImport(Lib)]
    public static partial nint GDALGroupGetMDArrayNames(nint group, nint options);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial nint GDALGroupOpenMDArrayFromFullname(nint group, string name, nint options);

    [LibraryImport(Lib)]
    public static partial void GDALMDArrayRelease(nint array);

    [LibraryImport(Lib)]
    public static partial nint* GDALMDArrayGetDimensions(nint array, out nuint count);

    [LibraryImport(Lib)]
    public static partial void GDALReleaseDimensions(nint* dimensions, nuint count);

    [LibraryImport(Lib)]
    public static partial nint GDALDimensionGetFullName(nint dimension);

    [LibraryImport(Lib)]
    public static partial ulong GDALDimensionGetSize(nint dimension);

    [LibraryImport(Lib)]
    public static partial ulong* GDALMDArrayGetBlockSize(nint array, out nuint count);

    [LibraryImport(Lib)]
    public static partial nint GDALMDArrayGetSpatialRef(nint array);

    [LibraryImport(Lib)]
    public static partial nint GDALMDArrayGetDataType(nint array);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial nint GDALMDArrayGetAttribute(nint array, string name);

    [LibraryImport(Lib)]
    public static partial int GDALMDArrayRead(
        nint array,
        ulong[] start,
        nuint[] count,
        nint step,
        nint stride,
        nint type,
        void* buffer,
        nint bufferStart,
        nuint bufferSize
    );

    [LibraryImport(Lib)]
    public static partial void GDALAttributeRelease(nint attribute);

    [LibraryImport(Lib)]
    public static partial nint GDALAttributeGetDataType(nint attribute);

    [LibraryImport(Lib)]
    public static partial nint GDALAttributeReadAsString(nint attribute);

    [LibraryImport(Lib)]
    public static partial double* GDALAttributeReadAsDoubleArray(nint attribute, out nuint count);

    [LibraryImport(Lib)]
    public static partial nint GDALExtendedDataTypeCreate(int type);

    [LibraryImport(Lib)]
    public static partial void GDALExtendedDataTypeRelease(nint type);

    [LibraryImport(Lib)]
    public static partial int GDALExtendedDataTypeGetNumericDataType(nint type);
}
