using GridSoc.Engine;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Gdal;
using GridSoc.Reporting.Tables;
using GridSoc.Science;

namespace GridSoc.Reporting.Saturation;

/// <summary>
/// regions.gpkg: one feature for each region. Cropland's columns are named as in regions.csv; upland's and paddy's have
/// that in front.
/// </summary>
internal static class RegionPackage
{
    public static void Write(string path, Headline headline)
    {
        RunResult result = headline.Result;
        LandType[] lands = [LandType.Cropland, .. result.Settings.Lands[..^1]];
        Zone[] zones = result.Manifest.Zones;
        (Column Column, Func<RegionRow, double> Value)[] columns = RegionColumns.For(result);
        GeoPackageWriter.Write(
            path,
            "regions",
            Crs.Parse(result.Settings.Grid.Crs),
            ["name", "group_name", "caution"],
            [
                .. lands.SelectMany(land =>
                    columns.Select(column =>
                        land == LandType.Cropland ? column.Column.Name : $"{Names.Of(land)}_{column.Column.Name}"
                    )
                ),
            ],
            zones
                .Where(zone => zone.Shape is not null)
                .Select(zone =>
                    (
                        zone.Shape!,
                        (string[])
                            [
                                zone.Name,
                                zone.Group is { } group ? zones[group].Name : "",
                                Headline.CautionFor(headline.Row(zone)),
                            ],
                        lands
                            .SelectMany(land => columns.Select(column => column.Value(headline.Row(zone, land))))
                            .ToArray()
                    )
                )
        );
    }
}
