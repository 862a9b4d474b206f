using GridSoc.Geo.Rasters;
using GridSoc.Geo.Time;

namespace GridSoc.Geo.Gdal;

/// <summary>What GDAL's metadata say of a band: its own, and what a copy has kept of a NetCDF or GRIB file.</summary>
internal sealed class BandMetadata(OpenRaster raster, nint band)
{
    private const string GribEpoch = "seconds since 1970-01-01";

    public string Unit =>
        (
            (string[])[Native.Text(Native.GDALGetRasterUnitType(band)), Attribute("units"), Item("GRIB_UNIT")]
        ).FirstOrDefault(unit => unit != "", "");

    public static string GribElementOf(nint band) =>
        Native.Text(Native.GDALGetMetadataItem(band, "GRIB_ELEMENT", null));

    public BandMeaning Meaning(Packing packing)
    {
        if (GribElementOf(band) is { Length: > 0 } element)
            return new(element, Item("GRIB_COMMENT"), "", "") { SharesFile = true };
        double? scale = AttributeTable.Number(Attribute("scale_factor"));
        bool isStillPacked = packing is { Scale: 1, Storage: not (Storage.Float32 or Storage.Float64) } && scale != 1;
        return BandMeaning.Of(Item("NETCDF_VARNAME"), Attribute) with { UnappliedScale = isStillPacked ? scale : null };
    }

    public TimeStamp? Time() =>
        TimeOnAxis("time")
        ?? TimeOnAxis("valid_time")
        ?? StampOf(Item("GRIB_VALID_TIME").Trim().Split(' ')[0], CfTime.Parse(GribEpoch, ""));

    private static TimeStamp? StampOf(string value, CfTime? time) =>
        time is not null && AttributeTable.Number(value) is > -1e15 and < 1e15 and double number
            ? new(time.Calendar, time.Day(number))
            : null;

    /// <summary>A copy keeps the axis, and the name of its bounds, but not the bounds.</summary>
    private TimeStamp? TimeOnAxis(string axis)
    {
        if (Item($"NETCDF_DIM_{axis}") is not { Length: > 0 } value)
            return null;
        TimeStamp? stamp = StampOf(
            value,
            CfTime.Parse(raster.Metadata($"{axis}#units"), raster.Metadata($"{axis}#calendar"))
        );
        return stamp is null ? null : stamp with { HasLostBounds = raster.Metadata($"{axis}#bounds") != "" };
    }

    private string Attribute(string name) =>
        Item(name) is { Length: > 0 } own ? own : raster.Metadata($"{Item("NETCDF_VARNAME")}#{name}");

    private string Item(string key) => Native.Text(Native.GDALGetMetadataItem(band, key, null));
}
