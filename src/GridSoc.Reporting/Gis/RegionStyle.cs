using System.Xml.Linq;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;
using static GridSoc.Reporting.Gis.QgisStyle;

namespace GridSoc.Reporting.Gis;

/// <summary>How QGIS shows regions.gpkg: as borders over the maps, with readable names for its fields.</summary>
internal static class RegionStyle
{
    public const string File = "regions.qml";

    public static void Write(string path, Result result, IEnumerable<string> fields) =>
        Save(path, "Symbology|Fields", Borders(), Aliases(result, fields));

    public static XElement Borders()
    {
        static XElement Property(string name, string value) =>
            Element("Option", [("name", name), ("value", value), ("type", "QString")]);
        XElement outline = Element(
            "layer",
            [("class", "SimpleFill"), ("enabled", 1)],
            Element(
                "Option",
                [("type", "Map")],
                Property("style", "no"),
                Property("outline_color", "60,60,60,255"),
                Property("outline_width", "0.2"),
                Property("outline_width_unit", "MM")
            )
        );
        return Element(
            "renderer-v2",
            [("type", "singleSymbol")],
            new XElement("symbols", Element("symbol", [("name", "0"), ("type", "fill"), ("alpha", 1)], outline))
        );
    }

    public static XElement Aliases(Result result, IEnumerable<string> fields) =>
        new("aliases", fields.Select(field => Element("alias", [("field", field), ("name", AliasOf(field, result))])));

    /// <summary>A field is a land class, a quantity and what is given of it. Any other keeps its own words.</summary>
    private static string AliasOf(string field, Result result)
    {
        string? land = Array.Find(result.Schema.Job.LandsAndAll, name =>
            field.StartsWith($"{name}_", StringComparison.Ordinal)
        );
        string rest = land is null ? field : field[(land.Length + 1)..];
        Quantity? quantity = result
            .Schema.Quantities.Where(own => rest.StartsWith(own.Column, StringComparison.Ordinal))
            .MaxBy(own => own.Column.Length);
        string alias = quantity is null ? OfOtherField(rest) : OfQuantity(quantity, rest[quantity.Column.Length..]);
        return land is null ? alias : Tr($"{Names.Capital(Term(land))}: {alias}");
    }

    private static string OfQuantity(Quantity quantity, string ending)
    {
        bool isDensity = ending.StartsWith("_ha", StringComparison.Ordinal);
        string what = (isDensity ? ending[3..] : ending) switch
        {
            "" => "",
            "_sd" => " ±",
            "_sd_independent" => Tr(" ±, if independent"),
            "_sd_correlated" => Tr(" ±, as correlated"),
            string quantile => $", {quantile[1..]}",
        };
        return $"{quantity.Heading}{what} ({(isDensity ? quantity.UnitPerHa : quantity.Unit)})";
    }

    private static string OfOtherField(string field) =>
        field switch
        {
            "name" => Tr("Name"),
            "group_name" => Names.Capital(Term(Zone.GroupLevel)),
            "caution" => Tr("Caution"),
            "area_ha" => $"{Tr("Area")} (ha)",
            "missing_area_ha" => $"{Tr("Missing")} (ha)",
            "extrapolated_area_ha" => $"{Tr("Extrapolated")} (ha)",
            _ => Names.Capital(field.Replace("_ha", " (ha)", StringComparison.Ordinal).Replace('_', ' ')),
        };
}
