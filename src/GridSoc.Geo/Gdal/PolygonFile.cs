using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using GridSoc.Diagnostics;
using GridSoc.Geo.Regions;

namespace GridSoc.Geo.Gdal;

/// <summary>One feature. One that is not a surface has no polygons.</summary>
/// <param name="Name">From the naming fields.</param>
/// <param name="Polygons">Each a shell and its holes.</param>
internal sealed record Feature(string Name, List<Ring[]> Polygons)
{
    /// <summary>The values of <see cref="FieldChoice.Further"/>, in their order.</summary>
    public string[] Values { get; init; } = [];

    /// <summary>A digest of each of the file's <see cref="PolygonFile.OtherFields"/>.</summary>
    public int[] OtherValues { get; init; } = [];
}

/// <summary>The fields to read: those whose values make a name, with " / " between them, and further ones.</summary>
internal sealed record FieldChoice(string[] Naming, string[] Further);

/// <summary>The named features of a vector file, in the file's order.</summary>
internal sealed record PolygonFile(Crs Crs, List<Feature> Features, string[] Files, List<Diagnostic> Notes)
{
    private const int NoGeometry = 100,
        RealField = 2,
        TextField = 4;

    /// <summary>Fields that number the features, and say nothing of the place.</summary>
    private static readonly string[] Counters =
    [
        "fid",
        "id",
        "objectid",
        "objectid_1",
        "oid",
        "ogc_fid",
        "gid",
        "cat",
        "description",
        "tessellate",
        "extrude",
        "visibility",
    ];

    /// <summary>The fields that may tell features of one name apart.</summary>
    public (string Name, bool IsText)[] OtherFields { get; private set; } = [];

    public static PolygonFile Read(
        string path,
        FieldChoice wanted,
        string? layerName = null,
        string? encodingName = null,
        Crs? crs = null
    )
    {
        string gdalName = GdalFiles.Locate(path, raster: false);
        using var errors = new GdalErrors();
        // An empty ENCODING leaves a shapefile's bytes as they are: its language byte is too often wrong to go by.
        using DatasetHandle dataset = GdalFiles.Open(path, gdalName, raster: false, "ENCODING=");
        CheckShapefileIsWhole(path, gdalName);
        nint[] layers = ChooseLayers(dataset, path, layerName);
        crs ??= Crs.Of(Native.OGR_L_GetSpatialRef(layers[0]))
            ?? throw new InputException(Messages.RegionsLackCrs(path));
        var file = new PolygonFile(crs, [], GdalFiles.FilesOf(dataset, path), []);
        foreach (nint layer in layers)
            file.ReadLayer(layer, path, wanted, encodingName);
        if (GdalErrors.Failure is not null)
            throw GdalFiles.Damaged(path, GdalErrors.Cause);
        file.Notes.AddRange(GdalErrors.WarningsAbout(path));
        return file;
    }

    public static string NameOf(IEnumerable<string> parts) => string.Join(" / ", parts.Where(part => part != ""));

    /// <summary>The fields of the first layer, for drafting a run file.</summary>
    public static string[] Fields(string path)
    {
        using var errors = new GdalErrors();
        using DatasetHandle dataset = GdalFiles.Open(path, GdalFiles.Locate(path, raster: false), raster: false);
        return
        [
            .. Native
                .Fields(ChooseLayers(dataset, path, null)[0])
                .Select(field => Native.Text(Native.OGR_Fld_GetNameRef(field))),
        ];
    }

    /// <summary>One layer; but GDAL makes a layer of each folder of a KML file, and those are all read.</summary>
    private static nint[] ChooseLayers(DatasetHandle dataset, string path, string? name)
    {
        static string NameOf(nint layer) => Native.Text(Native.OGR_L_GetName(layer));
        nint[] layers =
        [
            .. Enumerable
                .Range(0, Native.GDALDatasetGetLayerCount(dataset))
                .Select(i => Native.GDALDatasetGetLayer(dataset, i))
                .Where(layer => Native.OGR_L_GetGeomType(layer) != NoGeometry),
        ];
        if (layers.Length == 0)
            throw new InputException(Messages.NoGeometry(path));
        bool isKml =
            Native.Text(Native.GDALGetDriverShortName(Native.GDALGetDatasetDriver(dataset))) is "KML" or "LIBKML";
        if (name is null && (layers.Length == 1 || isKml))
            return layers;
        if (layers.FirstOrDefault(layer => NameOf(layer) == name) is not 0 and nint chosen)
            return [chosen];
        string choices = string.Join(", ", layers.Select(NameOf));
        throw new InputException(
            name is null
                ? Messages.SeveralVectorLayers(path, choices)
                : Messages.VectorLayerUnknown(path, name, choices)
        );
    }

    /// <summary>GDAL reads as many features as the shorter of the two files has, and says nothing.</summary>
    private static void CheckShapefileIsWhole(string path, string gdalName)
    {
        if (!gdalName.EndsWith(".shp", StringComparison.OrdinalIgnoreCase))
            return;
        byte[] Start(string ending, int count) =>
            GdalFiles.ReadStart(
                gdalName[..^3] + (char.IsUpper(gdalName[^1]) ? ending.ToUpperInvariant() : ending),
                count
            );
        byte[] index = Start("shx", 28),
            table = Start("dbf", 8);
        if (index.Length < 28 || table.Length < 8)
            return;
        // The index gives its length in words: 50 for its header, and 4 for each shape.
        int shapes = (BinaryPrimitives.ReadInt32BigEndian(index.AsSpan(24)) - 50) / 4;
        int rows = BinaryPrimitives.ReadInt32LittleEndian(table.AsSpan(4));
        if (shapes != rows)
            throw new InputException(Messages.ShapefileRowsDiffer(path, shapes, rows));
    }

    public static int FindField(string[] fields, string field, string path)
    {
        int index = Array.IndexOf(fields, field);
        if (index < 0)
            index = Array.FindIndex(fields, name => name.Equals(field, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? index
            : throw new InputException(Messages.FieldUnknown(path, field, string.Join(", ", fields)));
    }

    private static byte[] ValueOf(nint feature, int index, nint field)
    {
        if (Native.OGR_Fld_GetType(field) != RealField || Native.OGR_F_IsFieldSetAndNotNull(feature, index) == 0)
            return Native.Bytes(Native.OGR_F_GetFieldAsString(feature, index));
        return Encoding.UTF8.GetBytes(
            Native.OGR_F_GetFieldAsDouble(feature, index).ToString("0.###############", CultureInfo.InvariantCulture)
        );
    }

    private void ReadLayer(nint layer, string path, FieldChoice wanted, string? encodingName)
    {
        nint[] fields = Native.Fields(layer);
        string[] fieldNames = NameDecoding.Decode(
            [.. fields.Select(field => Native.Bytes(Native.OGR_Fld_GetNameRef(field)))],
            layer,
            path,
            encodingName,
            []
        );
        if (wanted.Naming.Length == 0)
            throw new InputException(Messages.NameFieldRequired(path, string.Join(", ", fieldNames)));
        int[] read = [.. wanted.Naming.Concat(wanted.Further).Select(field => FindField(fieldNames, field, path))];
        int naming = wanted.Naming.Length;
        int[] others =
        [
            .. Enumerable
                .Range(0, fields.Length)
                .Except(read[..naming])
                .Where(i =>
                    Native.OGR_Fld_GetType(fields[i]) != RealField
                    && !Counters.Contains(fieldNames[i], StringComparer.OrdinalIgnoreCase)
                ),
        ];

        List<byte[]> texts = [];
        List<List<Ring[]>> polygons = [];
        List<int[]> otherValues = [];
        long vertices = 0;
        while (Native.OGR_L_GetNextFeature(layer) is not 0 and nint feature)
        {
            texts.AddRange(read.Select(i => ValueOf(feature, i, fields[i])));
            otherValues.Add([.. others.Select(i => Hash(ValueOf(feature, i, fields[i])))]);
            polygons.Add(OgrGeometry.PolygonsOf(Native.OGR_F_GetGeometryRef(feature)));
            Native.OGR_F_Destroy(feature);
            vertices += Check(polygons[^1], path);
            if (vertices > Limits.Vertices)
                throw new InputException(Messages.TooManyVertices(path, Limits.Vertices));
        }
        OtherFields = [.. others.Select(i => (fieldNames[i], Native.OGR_Fld_GetType(fields[i]) == TextField))];
        IEnumerable<string[]> rows = NameDecoding
            .Decode([.. texts], layer, path, encodingName, Notes)
            .Chunk(read.Length);
        Features.AddRange(
            rows.Select(
                (row, i) =>
                    new Feature(NameOf(row[..naming]), polygons[i])
                    {
                        Values = row[naming..],
                        OtherValues = otherValues[i],
                    }
            )
        );
    }

    private static int Hash(byte[] value)
    {
        var hash = new HashCode();
        hash.AddBytes(value);
        return hash.ToHashCode();
    }

    /// <summary>Returns the number of vertices.</summary>
    private long Check(List<Ring[]> polygons, string path)
    {
        foreach (Ring[] polygon in polygons)
        {
            foreach (Ring ring in polygon)
            {
                bool pastThePole =
                    Crs.IsGeographic && Math.Max(ring.Bounds.North, -ring.Bounds.South) > Crs.Period / 4 + 1;
                if (!double.IsFinite(ring.SignedArea) || pastThePole)
                    throw new InputException(Messages.CoordinatesOutsideCrs(path, ring.Bounds.ToString(), Crs.Name));
                ring.Unwrap(Crs.Period, polygon[0].X[0]);
            }
        }
        return polygons.Sum(polygon => polygon.Sum(ring => (long)ring.X.Length));
    }
}
