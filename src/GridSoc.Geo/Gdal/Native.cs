using System.Runtime.InteropServices;
using System.Text;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Gdal;

/// <summary>
/// The part of GDAL's C API that GridSoc calls. String lists end with null. <see cref="GdalLibrary.Load"/> comes first.
/// </summary>
internal static unsafe partial class Native
{
    public const string Lib = "gdal";
    public const int Byte = 1,
        UInt16 = 2,
        Int16 = 3,
        Float32 = 6,
        Float64 = 7,
        Int8 = 14;
    public const uint OpenRaster = 0x02,
        OpenVector = 0x04,
        OpenMultidimensional = 0x10,
        VerboseError = 0x40;

    private const StringMarshalling Utf8 = StringMarshalling.Utf8;

    public static string Text(nint text) => Encoding.UTF8.GetString(Bytes(text));

    public static byte[] Bytes(nint text) => MemoryMarshal.CreateReadOnlySpanFromNullTerminated((byte*)text).ToArray();

    public static List<string> Texts(nint list, bool free = false)
    {
        List<string> texts = [];
        for (nint* item = (nint*)list; item != null && *item != 0; item++)
            texts.Add(Text(*item));
        if (free)
            CSLDestroy(list);
        return texts;
    }

    /// <summary>Wider types are read as doubles.</summary>
    public static Storage StorageOf(int type) =>
        type switch
        {
            Byte => Storage.Byte,
            Int8 => Storage.SignedByte,
            UInt16 => Storage.UInt16,
            Int16 => Storage.Int16,
            Float32 => Storage.Float32,
            _ => Storage.Float64,
        };

    public static nint[] Fields(nint layer)
    {
        nint definition = OGR_L_GetLayerDefn(layer);
        return
        [
            .. Enumerable.Range(0, OGR_FD_GetFieldCount(definition)).Select(i => OGR_FD_GetFieldDefn(definition, i)),
        ];
    }

    [LibraryImport(Lib)]
    public static partial void GDALAllRegister();

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial nint GDALIdentifyDriver(string path, nint siblings);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial nint VSIFOpenL(string path, string access);

    [LibraryImport(Lib)]
    public static partial nuint VSIFReadL(void* buffer, nuint size, nuint count, nint file);

    [LibraryImport(Lib)]
    public static partial int VSIFCloseL(nint file);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial nint VSIFileFromMemBuffer(string path, byte* bytes, ulong length, int takeOwnership);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial int VSIUnlink(string path);

    [LibraryImport(Lib)]
    public static partial nint GDALGetDefaultRAT(nint band);

    [LibraryImport(Lib)]
    public static partial int GDALRATGetColumnCount(nint table);

    [LibraryImport(Lib)]
    public static partial int GDALRATGetRowCount(nint table);

    [LibraryImport(Lib)]
    public static partial int GDALRATGetColOfUsage(nint table, int usage);

    [LibraryImport(Lib)]
    public static partial nint GDALRATGetNameOfCol(nint table, int column);

    [LibraryImport(Lib)]
    public static partial nint GDALRATGetValueAsString(nint table, int row, int column);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial nint GDALVersionInfo(string request);

    [LibraryImport(Lib)]
    public static partial void GDALSetCacheMax64(long bytes);

    [LibraryImport(Lib)]
    public static partial long GDALGetCacheMax64();

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial void CPLSetConfigOption(string key, string? value);

    [LibraryImport(Lib)]
    public static partial nint CPLSetErrorHandler(delegate* unmanaged<int, int, byte*, void> handler);

    [LibraryImport(Lib)]
    public static partial void CPLPushErrorHandler(delegate* unmanaged<int, int, byte*, void> handler);

    [LibraryImport(Lib)]
    public static partial void CPLPopErrorHandler();

    [LibraryImport(Lib)]
    public static partial nint CPLZLibInflate(void* source, nuint bytes, void* target, nuint room, out nuint inflated);

    [LibraryImport(Lib)]
    public static partial void VSIFree(nint memory);

    [LibraryImport(Lib, StringMarshalling = StringMarshalling.Utf8)]
    public static partial Compressor* CPLGetCompressor(string name);

    /// <summary>GDAL's CPLCompressor.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Compressor
    {
        public int Version;
        public byte* Name;
        public int Type;
        public byte** Metadata;
        public delegate* unmanaged<byte*, nuint, byte**, nuint*, byte**, void*, byte> Compress;
        public void* UserData;
    }

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial nint VSIReadDirRecursive(string path);

    [LibraryImport(Lib)]
    public static partial void CSLDestroy(nint list);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial nint GDALGetDriverByName(string name);

    [LibraryImport(Lib)]
    public static partial nint GDALGetDatasetDriver(DatasetHandle dataset);

    [LibraryImport(Lib)]
    public static partial nint GDALGetDriverShortName(nint driver);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial DatasetHandle GDALOpenEx(
        string path,
        uint flags,
        string?[]? drivers,
        string?[]? options,
        nint siblings
    );

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial DatasetHandle GDALCreate(
        nint driver,
        string path,
        int width,
        int height,
        int bands,
        int type,
        string?[] options
    );

    [LibraryImport(Lib)]
    public static partial void GDALClose(nint dataset);

    [LibraryImport(Lib)]
    public static partial nint GDALGetFileList(DatasetHandle dataset);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial nint GDALGetMetadata(nint item, string? domain);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial nint GDALGetMetadataItem(nint item, string name, string? domain);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial int GDALSetMetadataItem(nint item, string name, string value, string? domain);

    [LibraryImport(Lib)]
    public static partial nint GDALGetDescription(nint item);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial void GDALSetDescription(nint item, string text);

    [LibraryImport(Lib)]
    public static partial int GDALGetRasterXSize(DatasetHandle dataset);

    [LibraryImport(Lib)]
    public static partial int GDALGetRasterYSize(DatasetHandle dataset);

    [LibraryImport(Lib)]
    public static partial int GDALGetRasterCount(DatasetHandle dataset);

    [LibraryImport(Lib)]
    public static partial int GDALGetGeoTransform(DatasetHandle dataset, double* transform);

    [LibraryImport(Lib)]
    public static partial int GDALSetGeoTransform(DatasetHandle dataset, double* transform);

    [LibraryImport(Lib)]
    public static partial nint GDALGetSpatialRef(DatasetHandle dataset);

    [LibraryImport(Lib)]
    public static partial int GDALSetSpatialRef(DatasetHandle dataset, CrsHandle crs);

    [LibraryImport(Lib)]
    public static partial nint GDALGetRasterBand(DatasetHandle dataset, int number);

    [LibraryImport(Lib)]
    public static partial int GDALGetRasterDataType(nint band);

    [LibraryImport(Lib)]
    public static partial int GDALGetDataTypeSizeBytes(int type);

    [LibraryImport(Lib)]
    public static partial int GDALGetRasterColorInterpretation(nint band);

    [LibraryImport(Lib)]
    public static partial void GDALGetBlockSize(nint band, out int width, out int height);

    [LibraryImport(Lib)]
    public static partial double GDALGetRasterNoDataValue(nint band, out int present);

    [LibraryImport(Lib)]
    public static partial int GDALSetRasterNoDataValue(nint band, double value);

    [LibraryImport(Lib)]
    public static partial double GDALGetRasterScale(nint band, out int present);

    [LibraryImport(Lib)]
    public static partial double GDALGetRasterOffset(nint band, out int present);

    [LibraryImport(Lib)]
    public static partial nint GDALGetRasterUnitType(nint band);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial int GDALSetRasterUnitType(nint band, string unit);

    [LibraryImport(Lib)]
    public static partial int GDALSetRasterStatistics(nint band, double min, double max, double mean, double sd);

    [LibraryImport(Lib)]
    public static partial int GDALGetMaskFlags(nint band);

    [LibraryImport(Lib)]
    public static partial nint GDALGetMaskBand(nint band);

    [LibraryImport(Lib)]
    public static partial int GDALRasterIO(
        nint band,
        int write,
        int x,
        int y,
        int width,
        int height,
        void* buffer,
        int bufferWidth,
        int bufferHeight,
        int type,
        int pixelSpace,
        int lineSpace
    );

    [LibraryImport(Lib)]
    public static partial int GDALReadBlock(nint band, int column, int row, void* buffer);

    [LibraryImport(Lib)]
    public static partial int GDALWriteBlock(nint band, int column, int row, void* buffer);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial CrsHandle OSRNewSpatialReference(string? wkt);

    [LibraryImport(Lib)]
    public static partial CrsHandle OSRClone(nint crs);

    [LibraryImport(Lib)]
    public static partial CrsHandle OSRCloneGeogCS(CrsHandle crs);

    [LibraryImport(Lib)]
    public static partial void OSRRelease(nint crs);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial int OSRSetNormProjParm(CrsHandle crs, string name, double value);

    [LibraryImport(Lib)]
    public static partial nint GDALGetBandDataset(nint band);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial void OSRSetPROJSearchPaths(string?[] paths);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial int OSRSetFromUserInput(CrsHandle crs, string text);

    [LibraryImport(Lib)]
    public static partial void OSRSetAxisMappingStrategy(CrsHandle crs, int strategy);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial int OSRExportToWktEx(CrsHandle crs, out nint wkt, string?[] options);

    [LibraryImport(Lib)]
    public static partial int OSRExportToProj4(CrsHandle crs, out nint text);

    [LibraryImport(Lib)]
    public static partial nint OSRGetName(CrsHandle crs);

    [LibraryImport(Lib)]
    public static partial int OSRIsGeographic(CrsHandle crs);

    [LibraryImport(Lib)]
    public static partial int OSRIsProjected(CrsHandle crs);

    [LibraryImport(Lib)]
    public static partial int OSRIsSame(CrsHandle a, CrsHandle b);

    [LibraryImport(Lib)]
    public static partial double OSRGetSemiMajor(CrsHandle crs, nint error);

    [LibraryImport(Lib)]
    public static partial double OSRGetSemiMinor(CrsHandle crs, nint error);

    [LibraryImport(Lib)]
    public static partial double OSRGetLinearUnits(CrsHandle crs, nint name);

    [LibraryImport(Lib)]
    public static partial double OSRGetAngularUnits(CrsHandle crs, nint name);

    [LibraryImport(Lib)]
    public static partial TransformHandle OCTNewCoordinateTransformation(CrsHandle source, CrsHandle target);

    [LibraryImport(Lib)]
    public static partial void OCTDestroyCoordinateTransformation(nint transform);

    [LibraryImport(Lib)]
    public static partial int OCTTransformEx(
        TransformHandle transform,
        int count,
        double* x,
        double* y,
        double* z,
        int* success
    );

    [LibraryImport(Lib)]
    public static partial int GDALDatasetGetLayerCount(DatasetHandle dataset);

    [LibraryImport(Lib)]
    public static partial nint GDALDatasetGetLayer(DatasetHandle dataset, int index);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial nint GDALDatasetCreateLayer(
        DatasetHandle dataset,
        string name,
        CrsHandle crs,
        int geometryType,
        string?[] options
    );

    [LibraryImport(Lib)]
    public static partial int GDALDatasetStartTransaction(DatasetHandle dataset, int force);

    [LibraryImport(Lib)]
    public static partial int GDALDatasetCommitTransaction(DatasetHandle dataset);

    [LibraryImport(Lib)]
    public static partial nint OGR_L_GetName(nint layer);

    [LibraryImport(Lib)]
    public static partial int OGR_L_GetGeomType(nint layer);

    [LibraryImport(Lib)]
    public static partial nint OGR_L_GetSpatialRef(nint layer);

    [LibraryImport(Lib)]
    public static partial nint OGR_L_GetLayerDefn(nint layer);

    [LibraryImport(Lib)]
    public static partial nint OGR_L_GetNextFeature(nint layer);

    [LibraryImport(Lib)]
    public static partial int OGR_L_CreateField(nint layer, nint field, int approximate);

    [LibraryImport(Lib)]
    public static partial int OGR_L_CreateFeature(nint layer, nint feature);

    [LibraryImport(Lib)]
    public static partial int OGR_FD_GetFieldCount(nint definition);

    [LibraryImport(Lib)]
    public static partial nint OGR_FD_GetFieldDefn(nint definition, int index);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial nint OGR_Fld_Create(string name, int type);

    [LibraryImport(Lib)]
    public static partial void OGR_Fld_Destroy(nint field);

    [LibraryImport(Lib)]
    public static partial nint OGR_Fld_GetNameRef(nint field);

    [LibraryImport(Lib)]
    public static partial int OGR_Fld_GetType(nint field);

    [LibraryImport(Lib)]
    public static partial nint OGR_F_Create(nint definition);

    [LibraryImport(Lib)]
    public static partial void OGR_F_Destroy(nint feature);

    [LibraryImport(Lib)]
    public static partial int OGR_F_IsFieldSetAndNotNull(nint feature, int index);

    [LibraryImport(Lib)]
    public static partial nint OGR_F_GetFieldAsString(nint feature, int index);

    [LibraryImport(Lib)]
    public static partial double OGR_F_GetFieldAsDouble(nint feature, int index);

    [LibraryImport(Lib, StringMarshalling = Utf8)]
    public static partial void OGR_F_SetFieldString(nint feature, int index, string value);

    [LibraryImport(Lib)]
    public static partial void OGR_F_SetFieldDouble(nint feature, int index, double value);

    [LibraryImport(Lib)]
    public static partial nint OGR_F_GetGeometryRef(nint feature);

    [LibraryImport(Lib)]
    public static partial int OGR_F_SetGeometryDirectly(nint feature, nint geometry);

    [LibraryImport(Lib)]
    public static partial nint OGR_G_GetLinearGeometry(nint geometry, double stepDegrees, nint options);

    [LibraryImport(Lib)]
    public static partial int OGR_G_HasCurveGeometry(nint geometry, int nonLinearOnly);

    [LibraryImport(Lib)]
    public static partial int OGR_G_GetDimension(nint geometry);

    [LibraryImport(Lib)]
    public static partial int OGR_G_GetGeometryCount(nint geometry);

    [LibraryImport(Lib)]
    public static partial nint OGR_G_GetGeometryRef(nint geometry, int index);

    [LibraryImport(Lib)]
    public static partial int OGR_G_GetPointCount(nint geometry);

    [LibraryImport(Lib)]
    public static partial int OGR_G_GetPoints(
        nint geometry,
        double* x,
        int xStride,
        double* y,
        int yStride,
        double* z,
        int zStride
    );

    [LibraryImport(Lib)]
    public static partial int OGR_G_CreateFromWkb(byte[] wkb, nint crs, out nint geometry, int bytes);

    [LibraryImport(Lib)]
    public static partial void OGR_G_DestroyGeometry(nint geometry);

    [LibraryImport(Lib)]
    public static partial int GDALPolygonize(
        nint band,
        nint mask,
        nint layer,
        int field,
        nint options,
        nint progress,
        nint progressData
    );
}
