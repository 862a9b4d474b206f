using System.Globalization;
using GridSoc.Diagnostics;
using GridSoc.Geo.Gdal;

namespace GridSoc.Geo.NetCdf;

/// <summary>A variable's CRS, from its grid mapping and its axes.</summary>
internal static class CfCrs
{
    /// <summary>Gauss-Krüger's eastings, which start with their zone's number, stay below this.</summary>
    private const double LargestFalseOriginM = 7e7;

    /// <summary>What was assumed goes into <paramref name="notes"/>.</summary>
    public static Crs Read(NetCdfVariable variable, NetCdfVariable y, Crs? given, List<Diagnostic> notes)
    {
        Crs? own = variable.ReadCrs();
        NetCdfVariable? mapping = variable.NamedBy("grid_mapping");
        if (mapping?.Text("grid_mapping_name") == "rotated_latitude_longitude")
            own = RotatedPole(mapping);
        else if (mapping is not null && own is { IsGeographic: false })
            own = WithFalseOriginInAxisUnits(own, mapping, y);
        bool inDegrees =
            CfAxes.IsLatitude(y)
            || (
                y.Name.Equals("y", StringComparison.OrdinalIgnoreCase)
                && y.Text("units").StartsWith("degree", StringComparison.OrdinalIgnoreCase)
            );
        if (own is null && given is null && !inDegrees)
            RefuseIfCurvilinear(variable.File);
        return Georeference.ChooseCrs(variable.File.Path, own, given, inDegrees, notes);
    }

    public static void RefuseIfCurvilinear(NetCdfFile file)
    {
        if (file.All.Any(variable => variable.Dimensions.Length == 2 && CfAxes.KindOf(variable) == AxisKind.Y))
            throw new InputException(Messages.CurvilinearGrid(file.Path));
    }

    /// <summary>
    /// CF (appendix F) gives the false origin in the unit of the axes, and GDAL 3.6 takes it as metres. Some files do give
    /// metres beside axes in km, which shows in an origin far off the Earth.
    /// </summary>
    private static Crs WithFalseOriginInAxisUnits(Crs crs, NetCdfVariable mapping, NetCdfVariable y)
    {
        double unitM = CfAxes.CentimetresIn(y.Text("units")) / 100 ?? 1;
        double eastM = unitM * mapping.Numbers("false_easting").FirstOrDefault();
        double northM = unitM * mapping.Numbers("false_northing").FirstOrDefault();
        double furthestM = Math.Max(Math.Abs(eastM), Math.Abs(northM));
        bool hasWkt = mapping.Text("crs_wkt") != "" || mapping.Text("spatial_ref") != "";
        return unitM == 1 || hasWkt || furthestM is 0 or > LargestFalseOriginM
            ? crs
            : crs.WithFalseOrigin(eastM, northM);
    }

    // The pole is turned on the axes of WGS 84, so that no change of datum is looked for.
    private static Crs RotatedPole(NetCdfVariable mapping)
    {
        double Angle(string attribute) => mapping.Numbers(attribute).FirstOrDefault();
        return Crs.Parse(
            string.Create(
                CultureInfo.InvariantCulture,
                $"+proj=ob_tran +o_proj=longlat +o_lat_p={Angle("grid_north_pole_latitude")} "
                    + $"+o_lon_p={Angle("north_pole_grid_longitude")} "
                    + $"+lon_0={180 + Angle("grid_north_pole_longitude")} +datum=WGS84"
            )
        );
    }
}
