using System.Globalization;

namespace GridSoc.Geo.Gdal;

/// <summary>
/// The attributes of a raster's codes: ArcGIS's .vat.dbf beside the file, or the table that GDAL finds in it.
/// </summary>
internal sealed record AttributeTable(string[] Columns, Dictionary<double, string[]> Rows)
{
    private const int ValueUsage = 5;

    /// <summary>Columns that a GIS adds by itself.</summary>
    private static readonly string[] Bookkeeping =
    [
        "value",
        "count",
        "histogram",
        "oid",
        "oid_",
        "rowid",
        "objectid",
        "red",
        "green",
        "blue",
        "r",
        "g",
        "b",
        "alpha",
        "opacity",
    ];

    /// <summary>The columns of numbers that say something of the land.</summary>
    public string[] DataColumns =>
        [
            .. Columns.Where(
                (name, i) =>
                    !Bookkeeping.Contains(name, StringComparer.OrdinalIgnoreCase)
                    && Rows.Values.Any(row => Number(row[i]) is not null)
            ),
        ];

    public static double? Number(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    /// <summary>Null if the raster has none.</summary>
    public static AttributeTable? Read(OpenRaster raster, string gdalName)
    {
        using var ignored = new GdalErrors();
        return FromSidecar(gdalName + ".vat.dbf") ?? FromBand(raster.Band(1));
    }

    /// <summary>The tables of a mosaic's tiles as one; null unless they have the same columns.</summary>
    public static AttributeTable? Join(AttributeTable?[] tables)
    {
        if (tables[0] is not { } first || tables.Any(table => table?.Columns.SequenceEqual(first.Columns) != true))
            return null;
        return new(first.Columns, tables.SelectMany(table => table!.Rows).DistinctBy(row => row.Key).ToDictionary());
    }

    private static AttributeTable? FromSidecar(string gdalName)
    {
        if (GdalFiles.ReadStart(gdalName, 1).Length == 0)
            return null;
        using DatasetHandle dataset = GdalFiles.Open(gdalName, gdalName, raster: false);
        nint layer = Native.GDALDatasetGetLayer(dataset, 0);
        string[] columns = [.. Native.Fields(layer).Select(field => Native.Text(Native.OGR_Fld_GetNameRef(field)))];
        List<string[]> rows = [];
        while (Native.OGR_L_GetNextFeature(layer) is not 0 and nint feature)
        {
            rows.Add([.. columns.Select((_, i) => Native.Text(Native.OGR_F_GetFieldAsString(feature, i)))]);
            Native.OGR_F_Destroy(feature);
        }
        return Keyed(columns, rows, Math.Max(0, ValueColumn(columns)));
    }

    private static AttributeTable? FromBand(nint band)
    {
        nint table = Native.GDALGetDefaultRAT(band);
        if (table == 0)
            return null;
        string[] columns =
        [
            .. Enumerable
                .Range(0, Native.GDALRATGetColumnCount(table))
                .Select(i => Native.Text(Native.GDALRATGetNameOfCol(table, i))),
        ];
        string[] Row(int row) =>
            [.. columns.Select((_, column) => Native.Text(Native.GDALRATGetValueAsString(table, row, column)))];
        List<string[]> rows = [.. Enumerable.Range(0, Native.GDALRATGetRowCount(table)).Select(Row)];
        int key = Native.GDALRATGetColOfUsage(table, ValueUsage);
        return Keyed(columns, rows, key >= 0 ? key : ValueColumn(columns));
    }

    private static int ValueColumn(string[] columns) =>
        Array.FindIndex(columns, name => name.Equals("value", StringComparison.OrdinalIgnoreCase));

    /// <summary>Without a column of codes, a row's number is its code.</summary>
    private static AttributeTable Keyed(string[] columns, List<string[]> rows, int key)
    {
        Dictionary<double, string[]> byCode = [];
        foreach ((int index, string[] row) in rows.Index())
            if ((key < 0 ? index : Number(row[key])) is double code)
                byCode[code] = row;
        return new(columns, byCode);
    }
}
