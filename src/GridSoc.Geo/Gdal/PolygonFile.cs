using System.Globalization;
using System.Text;
using GridSoc.Diagnostics;
using GridSoc.Geo.Regions;

namespace GridSoc.Geo.Gdal;

/// <summary>
/// The named features of a vector layer, in the file's order. A feature that is not a surface has no polygons.
/// </summary>
internal sealed record PolygonFile(
    Crs Crs,
    List<(string Name, List<Ring[]> Polygons)> Features,
    string[] Files,
    List<Diagnostic> Notes
)
{
    private const int NoGeometry = 100,
        RealField = 2;

    public static PolygonFile Read(
        string path,
        string? field,
        string? layerName = null,
        string? encodingName = null,
        Crs? crs = null
    )
    {
        // An empty ENCODING leaves a shapefile's bytes as they are: its language byte is too often wrong to go by.
        using DatasetHandle dataset = GdalFiles.Open(
            path,
            GdalFiles.Locate(path, raster: false),
            raster: false,
            "ENCODING="
        );
        using var errors = new GdalErrors();
        nint layer = ChooseLayer(dataset, path, layerName);
        crs ??= Crs.Of(Native.OGR_L_GetSpatialRef(layer)) ?? throw new InputException(Messages.RegionsLackCrs(path));
        nint definition = Native.OGR_L_GetLayerDefn(layer);
        nint[] fields =
        [
            .. Enumerable
                .Range(0, Native.OGR_FD_GetFieldCount(definition))
                .Select(i => Native.OGR_FD_GetFieldDefn(definition, i)),
        ];
        List<Diagnostic> notes = [];
        string[] names = Decode(
            [.. fields.Select(f => Native.Bytes(Native.OGR_Fld_GetNameRef(f)))],
            layer,
            path,
            encodingName,
            []
        );
        int index = Array.IndexOf(names, field) is >= 0 and int exact
            ? exact
            : Array.FindIndex(names, n => n.Equals(field, StringComparison.OrdinalIgnoreCase));
        if (index < 0)
        {
            string choices = string.Join(", ", names);
            throw new InputException(
                field is null ? Messages.NameFieldRequired(path, choices) : Messages.FieldUnknown(path, field, choices)
            );
        }
        List<(byte[] Name, List<Ring[]> Polygons)> features = ReadFeatures(
            layer,
            index,
            Native.OGR_Fld_GetType(fields[index]) == RealField,
            path,
            crs
        );
        if (GdalErrors.Failure is not null)
            throw GdalFiles.Damaged(path, GdalErrors.Cause);
        string[] decoded = Decode([.. features.Select(f => f.Name)], layer, path, encodingName, notes);
        return new(
            crs,
            [.. features.Select((f, i) => (decoded[i], f.Polygons))],
            GdalFiles.FilesOf(dataset, path),
            notes
        );
    }

    /// <summary>The fields of the first layer, for drafting a run file.</summary>
    public static string[] Fields(string path)
    {
        using DatasetHandle dataset = GdalFiles.Open(path, GdalFiles.Locate(path, raster: false), raster: false);
        nint definition = Native.OGR_L_GetLayerDefn(ChooseLayer(dataset, path, null));
        return
        [
            .. Enumerable
                .Range(0, Native.OGR_FD_GetFieldCount(definition))
                .Select(i => Native.Text(Native.OGR_Fld_GetNameRef(Native.OGR_FD_GetFieldDefn(definition, i)))),
        ];
    }

    private static nint ChooseLayer(DatasetHandle dataset, string path, string? name)
    {
        (nint Layer, string Name)[] layers =
        [
            .. Enumerable
                .Range(0, Native.GDALDatasetGetLayerCount(dataset))
                .Select(i => Native.GDALDatasetGetLayer(dataset, i))
                .Where(layer => Native.OGR_L_GetGeomType(layer) != NoGeometry)
                .Select(layer => (layer, Native.Text(Native.OGR_L_GetName(layer)))),
        ];
        if (layers.Length == 0)
            throw new InputException(Messages.NoGeometry(path));
        nint chosen =
            name is null && layers.Length == 1 ? layers[0].Layer : layers.FirstOrDefault(l => l.Name == name).Layer;
        if (chosen != 0)
            return chosen;
        string choices = string.Join(", ", layers.Select(layer => layer.Name));
        throw new InputException(
            name is null
                ? Messages.SeveralVectorLayers(path, choices)
                : Messages.VectorLayerUnknown(path, name, choices)
        );
    }

    private static List<(byte[], List<Ring[]>)> ReadFeatures(nint layer, int field, bool isReal, string path, Crs crs)
    {
        List<(byte[], List<Ring[]>)> features = [];
        long vertices = 0;
        for (nint feature; (feature = Native.OGR_L_GetNextFeature(layer)) != 0; )
        {
            byte[] name =
                isReal && Native.OGR_F_IsFieldSetAndNotNull(feature, field) != 0
                    ? Encoding.UTF8.GetBytes(
                        Native
                            .OGR_F_GetFieldAsDouble(feature, field)
                            .ToString("0.###############", CultureInfo.InvariantCulture)
                    )
                    : Native.Bytes(Native.OGR_F_GetFieldAsString(feature, field));
            List<Ring[]> polygons = [];
            Collect(Native.OGR_F_GetGeometryRef(feature), polygons);
            Native.OGR_F_Destroy(feature);
            foreach (Ring[] polygon in polygons)
            {
                foreach (Ring ring in polygon)
                {
                    if (
                        !double.IsFinite(ring.SignedArea)
                        || (crs.IsGeographic && Math.Max(ring.Bounds.North, -ring.Bounds.South) > crs.Period / 4 + 1)
                    )
                        throw new InputException(
                            Messages.CoordinatesOutsideCrs(path, ring.Bounds.ToString(), crs.Name)
                        );
                    ring.Unwrap(crs.Period, polygon[0].X[0]);
                    vertices += ring.X.Length;
                }
            }
            if (vertices > Limits.Vertices)
                throw new InputException(Messages.TooManyVertices(path, Limits.Vertices));
            features.Add((name, polygons));
        }
        return features;
    }

    private static void Collect(nint geometry, List<Ring[]> polygons)
    {
        if (geometry == 0 || Native.OGR_G_GetDimension(geometry) < 2)
            return;
        if (Native.OGR_G_HasCurveGeometry(geometry, 0) != 0)
        {
            nint straight = Native.OGR_G_GetLinearGeometry(geometry, 1, 0);
            Collect(straight, polygons);
            Native.OGR_G_DestroyGeometry(straight);
            return;
        }
        nint[] parts =
        [
            .. Enumerable
                .Range(0, Native.OGR_G_GetGeometryCount(geometry))
                .Select(i => Native.OGR_G_GetGeometryRef(geometry, i)),
        ];
        if (parts.Any(part => Native.OGR_G_GetDimension(part) == 2))
        {
            foreach (nint part in parts)
                Collect(part, polygons);
        }
        else if (parts.Length > 0 && Native.OGR_G_GetPointCount(parts[0]) >= 3)
        {
            polygons.Add([.. parts.Where(ring => Native.OGR_G_GetPointCount(ring) >= 3).Select(ReadRing)]);
        }
    }

    private static unsafe Ring ReadRing(nint ring)
    {
        double[] x = new double[Native.OGR_G_GetPointCount(ring)],
            y = new double[x.Length];
        fixed (
            double* px = x,
                py = y
        )
            _ = Native.OGR_G_GetPoints(ring, px, sizeof(double), py, sizeof(double), null, 0);
        return x[0] == x[^1] && y[0] == y[^1] && x.Length > 3 ? new(x, y) : new([.. x, x[0]], [.. y, y[0]]);
    }

    private static string[] Decode(byte[][] texts, nint layer, string path, string? given, List<Diagnostic> notes)
    {
        string Declared(string item) => Native.Text(Native.GDALGetMetadataItem(layer, item, "SHAPEFILE"));
        byte[] all = [.. texts.SelectMany(text => text.Append((byte)'\n'))];
        Encoding? guess = TextDecoding.Guess(all),
            language = TextDecoding.Named(Declared("ENCODING_FROM_LDID"));
        Encoding? encoding =
            given is not null ? TextDecoding.Named(given) ?? throw new InputException(Messages.EncodingUnknown(given))
            : guess == Encoding.UTF8 ? guess
            : TextDecoding.Named(Declared("ENCODING_FROM_CPG"))
                ?? (guess?.CodePage is null or 1252 ? language ?? guess : guess);
        try
        {
            string[] names =
            [
                .. texts.Select(text =>
                    (encoding ?? throw new DecoderFallbackException()).GetString(text).Trim().Composed()
                ),
            ];
            if (given is null && encoding != Encoding.UTF8 && Declared("CPG_VALUE") == "")
                notes.Add(
                    Messages.EncodingGuessed(path, encoding!.WebName, names.FirstOrDefault(n => !Ascii.IsValid(n)))
                );
            return names;
        }
        catch (DecoderFallbackException)
        {
            throw new InputException(Messages.NamesUndecodable(path, encoding?.WebName ?? "UTF-8"));
        }
    }
}
