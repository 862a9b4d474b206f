using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.NetCdf;

/// <summary>
/// A variable's scale, offset and every mark of a missing value, by the CF conventions and the NetCDF user's guide.
/// </summary>
internal static class CfPacking
{
    private const int UInt32 = 4,
        Int32 = 5;

    public static Packing Of(NetCdfVariable variable)
    {
        double scale = variable.Numbers("scale_factor").FirstOrDefault(1),
            offset = variable.Numbers("add_offset").FirstOrDefault();
        bool isUnsigned = variable.Text("_Unsigned").Equals("true", StringComparison.OrdinalIgnoreCase);
        Storage storage =
            isUnsigned && variable.Type == Native.Int16 ? Storage.UInt16 : Native.StorageOf(variable.Type);
        double AsStored(double value) =>
            isUnsigned && value < 0 && storage is Storage.Byte or Storage.UInt16
                ? value + (1 << 8 * Decoder.SizeOf(storage))
                : value;

        double[] fill = variable.Numbers("_FillValue");
        double[] nodata =
        [
            .. fill.Length > 0 ? fill : DefaultFill(variable.Type),
            .. variable.Numbers("missing_value"),
        ];

        // A limit of a packed variable is in stored numbers, unless it is a float and they are integers.
        double[] Limits(string attribute)
        {
            bool isUnpacked =
                IsFloat(variable.TypeOf(attribute)) && !IsFloat(variable.Type) && (scale != 1 || offset != 0);
            return
            [
                .. variable
                    .Numbers(attribute)
                    .Select(limit => isUnpacked ? Math.Round((limit - offset) / scale) : AsStored(limit)),
            ];
        }
        double[] range = Limits("valid_range");
        return new(storage, [.. nodata.Select(AsStored).Distinct()], scale, offset)
        {
            ValidMin = range.Length == 2 ? range.Min() : Limits("valid_min").FirstOrDefault(double.NegativeInfinity),
            ValidMax = range.Length == 2 ? range.Max() : Limits("valid_max").FirstOrDefault(double.PositiveInfinity),
        };
    }

    private static bool IsFloat(int type) => type is Native.Float32 or Native.Float64;

    /// <summary>
    /// What the library leaves in cells that were never written. That of floats is too large to be taken for a value.
    /// </summary>
    private static double[] DefaultFill(int type) =>
        type switch
        {
            Native.Int16 => [-32_767],
            Native.UInt16 => [ushort.MaxValue],
            Int32 => [-int.MaxValue],
            UInt32 => [uint.MaxValue],
            _ => [],
        };
}
