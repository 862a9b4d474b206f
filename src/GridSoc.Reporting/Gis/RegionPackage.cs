using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;
using GridSoc.Geo.Gdal;
using GridSoc.Reporting.Tables;

namespace GridSoc.Reporting.Gis;

/// <summary>regions.gpkg: one feature for each region. Each field's value is given by the region's place among the zones.</summary>
internal static class RegionPackage
{
    public static void Write(
        string path,
        Result result,
        (string Name, Func<int, double> Value)[] numbers,
        params (string Name, Func<int, string> Value)[] texts
    )
    {
        Zone[] zones = result.Manifest.Zones;
        texts =
        [
            ("name", zone => zones[zone].Name),
            ("group_name", zone => zones[zone].Group is { } group ? zones[group].Name : ""),
            .. texts,
        ];
        string[] kept = ZoneFields.NamesOf(
            result.Settings,
            [.. texts.Select(field => field.Name), .. numbers.Select(field => field.Name)]
        );
        texts =
        [
            .. texts,
            .. kept.Select((name, field) => (name, (Func<int, string>)(zone => zones[zone].Fields![field]))),
        ];
        RegionStyle.Write(
            Path.Combine(Path.GetDirectoryName(path)!, RegionStyle.File),
            result,
            [.. texts.Select(field => field.Name), .. numbers.Select(field => field.Name)]
        );
        GeoPackageWriter.Write(
            path,
            "regions",
            Crs.Parse(result.Settings.Grid.Crs),
            [.. texts.Select(field => field.Name)],
            [.. numbers.Select(field => field.Name)],
            from zone in zones.Index()
            where zone.Item.Shape is not null
            select (
                zone.Item.Shape!,
                texts.Select(field => field.Value(zone.Index)).ToArray(),
                numbers.Select(field => field.Value(zone.Index)).ToArray()
            )
        );
    }
}
