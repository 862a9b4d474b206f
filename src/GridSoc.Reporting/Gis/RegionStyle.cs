using System.Xml.Linq;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Tables;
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
        new(
            "aliases",
            fields.Select(field => Element("alias", [("field", field), ("name", ColumnTitles.Of(field, result))]))
        );
}
