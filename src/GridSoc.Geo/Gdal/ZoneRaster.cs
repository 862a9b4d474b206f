using GridSoc.Diagnostics;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;

namespace GridSoc.Geo.Gdal;

/// <summary>Turns a raster of codes into polygons along its cells' edges.</summary>
internal static class ZoneRaster
{
    private const int IntegerField = 0,
        Polygon = 3;

    /// <summary>Each patch of cells is a feature, named by its code.</summary>
    public static PolygonFile Read(string path, Crs? crs)
    {
        using var raster = RasterFile.Open(path, null, crs);
        float[] sample = RasterSample.Of(raster, raster.Bands[0], new() { Scale = 1, Offset = 0 }, raster.StoredCells);
        bool IsCode(float value) => float.IsNaN(value) || (value % 1 == 0 && Math.Abs(value) < int.MaxValue);
        if (raster.Bands.Length > 1 || raster.Uneven is not null || raster is not GdalRaster || !sample.All(IsCode))
            throw new InputException(Messages.ZonesAreNoCodes(path));

        List<Feature> features = Trace(path);
        // GDAL reads as 0 a NaN that the file does not declare as its nodata.
        if (sample.Any(float.IsNaN) && !sample.Contains(0))
            features.RemoveAll(feature => feature.Name == "0");
        foreach (Ring[] polygon in features.SelectMany(feature => feature.Polygons))
            Array.ForEach(polygon, ring => ring.Unwrap(raster.Grid.Crs.Period, polygon[0].X[0]));
        return new(raster.Grid.Crs, features, raster.Files, raster.Notes);
    }

    private static List<Feature> Trace(string path)
    {
        using var errors = new GdalErrors();
        using DatasetHandle source = GdalFiles.Open(path, GdalFiles.Locate(path, raster: true), raster: true);
        // GDAL 3.11 joined its two drivers for memory under the second name.
        nint driver = Native.GDALGetDriverByName("Memory") is not 0 and nint older
            ? older
            : Native.GDALGetDriverByName("MEM");
        using DatasetHandle memory = Native.GDALCreate(driver, "", 0, 0, 0, 0, [null]);
        nint layer;
        lock (Crs.Gate)
            layer = Native.GDALDatasetCreateLayer(memory, "zones", Crs.Wgs84.Handle, Polygon, [null]);
        nint field = Native.OGR_Fld_Create("code", IntegerField);
        _ = Native.OGR_L_CreateField(layer, field, 1);
        Native.OGR_Fld_Destroy(field);
        nint band = Native.GDALGetRasterBand(source, 1);
        if (Native.GDALPolygonize(band, Native.GDALGetMaskBand(band), layer, 0, 0, 0, 0) != 0)
            throw GdalFiles.Damaged(path, GdalErrors.Cause);

        List<Feature> features = [];
        long vertices = 0;
        while (Native.OGR_L_GetNextFeature(layer) is not 0 and nint feature)
        {
            string code = Native.Text(Native.OGR_F_GetFieldAsString(feature, 0));
            features.Add(new(code, OgrGeometry.PolygonsOf(Native.OGR_F_GetGeometryRef(feature))));
            Native.OGR_F_Destroy(feature);
            vertices += features[^1].Polygons.Sum(polygon => polygon.Sum(ring => ring.X.Length));
            if (vertices > Limits.Vertices)
                throw new InputException(Messages.TooManyVertices(path, Limits.Vertices));
        }
        return features;
    }
}
