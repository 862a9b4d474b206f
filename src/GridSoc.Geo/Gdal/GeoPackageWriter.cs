using GridSoc.Geo.Regions;

namespace GridSoc.Geo.Gdal;

/// <summary>Writes one layer of polygons with text and number fields.</summary>
internal static class GeoPackageWriter
{
    private const int MultiPolygon = 6,
        RealField = 2,
        TextField = 4;

    /// <summary>A NaN among the numbers is written as NULL.</summary>
    public static void Write(
        string path,
        string layerName,
        Crs crs,
        string[] textFields,
        string[] numberFields,
        IEnumerable<(Shape Shape, string[] Texts, double[] Numbers)> features
    )
    {
        using var errors = new GdalErrors();
        using (DatasetHandle dataset = Native.GDALCreate(Native.GDALGetDriverByName("GPKG"), path, 0, 0, 0, 0, [null]))
        {
            GdalErrors.CheckWritten(path, !dataset.IsInvalid);
            nint layer;
            lock (Crs.Gate)
                layer = Native.GDALDatasetCreateLayer(dataset, layerName, crs.Handle, MultiPolygon, [null]);
            GdalErrors.CheckWritten(path, layer != 0);
            int status = 0;
            foreach (
                (string name, int type) in textFields
                    .Select(n => (n, TextField))
                    .Concat(numberFields.Select(n => (n, RealField)))
            )
            {
                nint field = Native.OGR_Fld_Create(name, type);
                status |= Native.OGR_L_CreateField(layer, field, 1);
                Native.OGR_Fld_Destroy(field);
            }
            status |= Native.GDALDatasetStartTransaction(dataset, 0);
            foreach ((Shape shape, string[] texts, double[] numbers) in features)
            {
                nint feature = Native.OGR_F_Create(Native.OGR_L_GetLayerDefn(layer));
                for (int i = 0; i < texts.Length; i++)
                    Native.OGR_F_SetFieldString(feature, i, texts[i]);
                for (int i = 0; i < numbers.Length; i++)
                    if (!double.IsNaN(numbers[i]))
                        Native.OGR_F_SetFieldDouble(feature, texts.Length + i, numbers[i]);
                byte[] wkb = ShapeRepair.ToGeometry(shape.Polygons).AsBinary();
                status |= Native.OGR_G_CreateFromWkb(wkb, 0, out nint geometry, wkb.Length);
                status |=
                    Native.OGR_F_SetGeometryDirectly(feature, geometry) | Native.OGR_L_CreateFeature(layer, feature);
                Native.OGR_F_Destroy(feature);
            }
            GdalErrors.CheckWritten(path, (status | Native.GDALDatasetCommitTransaction(dataset)) == 0);
        }
        GdalErrors.CheckWritten(path);
    }
}
