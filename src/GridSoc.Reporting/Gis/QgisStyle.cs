using System.Xml.Linq;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Figures;
using SkiaSharp;

namespace GridSoc.Reporting.Gis;

/// <summary>The .qml with which QGIS opens a map already styled.</summary>
internal static class QgisStyle
{
    public static readonly SKColor NoFlag = 0xFFD5DDD5;
    public static readonly SKColor[] FlagColours =
    [
        0xFF000000,
        0xFFE69F00,
        0xFFCC79A7,
        0xFF0072B2,
        0xFF009E73,
        0xFFD55E00,
        0xFF56B4E9,
        0xFFF0E442,
    ];

    public static string File(MapSpec map) => $"maps/{map.Name}.qml";

    /// <summary>Those of the map, and of any others that share its colours.</summary>
    public static MapStatistics ValuesOf(MapSpec map, Result result) =>
        result
            .Schema.Maps.Zip(result.Summary.Maps)
            .Where(other => map.SharesScaleWith(other.First))
            .Aggregate(default(MapStatistics), (all, other) => all + other.Second);

    public static void Write(string path, MapSpec map, MapStatistics values, ReportAggregates? aggregates) =>
        Save(path, "Symbology", new XElement("pipe", Renderer(map, values, aggregates)));

    public static void Save(string path, string categories, params object[] content) =>
        new XDocument(
            new XDocumentType("qgis", "http://mrcc.com/qgis.dtd", "SYSTEM", null),
            Element("qgis", [("version", "3.22"), ("styleCategories", categories)], content)
        ).Save(path);

    public static XElement Renderer(MapSpec map, MapStatistics values, ReportAggregates? aggregates) =>
        map.Flags is { } bits
            ? Paletted(map.AreClasses == true ? Classes(bits) : SumsOfFlags(bits))
            : Gradient(map, Ramp.For(map, values, aggregates), values);

    private static XElement Gradient(MapSpec map, Ramp ramp, MapStatistics values) =>
        Element(
            "rasterrenderer",
            [
                ("type", "singlebandpseudocolor"),
                ("band", 1),
                ("opacity", 1),
                ("classificationMin", ramp.Min),
                ("classificationMax", ramp.Max),
            ],
            new XElement(
                "rastershader",
                Element(
                    "colorrampshader",
                    [
                        ("colorRampType", "INTERPOLATED"),
                        ("clip", 0),
                        ("minimumValue", ramp.Min),
                        ("maximumValue", ramp.Max),
                    ],
                    Enumerable
                        .Range(0, 1 + (int)Math.Round(2 * (ramp.Max - ramp.Min) / ramp.Step))
                        .Select(i => Math.Round(ramp.Min + i * ramp.Step / 2, 10) + 0.0)
                        .Select(value => Entry("item", value, ramp.At(value), LabelOf(value, map, ramp, values))),
                    Element(
                        "rampLegendSettings",
                        [
                            ("useContinuousLegend", 1),
                            ("minimumLabel", LabelOf(ramp.Min, map, ramp, values)),
                            ("maximumLabel", LabelOf(ramp.Max, map, ramp, values)),
                            ("orientation", 2),
                            ("direction", 0),
                        ]
                    )
                )
            )
        );

    /// <summary>An end beyond which values lie is marked.</summary>
    private static string LabelOf(double value, MapSpec map, Ramp ramp, MapStatistics values)
    {
        string below = value <= ramp.Min && values.Min < ramp.Min ? "≤ " : "";
        string above = value >= ramp.Max && values.Max > ramp.Max ? "≥ " : "";
        return $"{below}{above}{value:0.######} {map.Unit}";
    }

    private static XElement Paletted(XElement palette) =>
        Element("rasterrenderer", [("type", "paletted"), ("band", 1), ("opacity", 1)], palette);

    /// <summary>Neighbouring classes share a hue, and differ in lightness.</summary>
    private static XElement Classes(FlagBit[] classes) =>
        new(
            "colorPalette",
            classes.Select(
                (one, i) =>
                    Entry(
                        "paletteEntry",
                        one.Value,
                        SKColor.FromHsl(i / 2 * 600f / classes.Length, 60, i % 2 == 0 ? 40 : 72),
                        $"{one.Value}: {Term(one.Label)}"
                    )
            )
        );

    // A cell with several flags takes the mean of their colours.
    private static XElement SumsOfFlags(FlagBit[] bits)
    {
        var palette = new XElement("colorPalette", Entry("paletteEntry", 0, NoFlag, "0: no flag"));
        for (int value = 1; value <= bits.Sum(bit => bit.Value); value++)
        {
            (FlagBit Bit, SKColor Colour)[] set =
            [
                .. bits.Zip(FlagColours).Where(flag => (flag.First.Value & value) != 0),
            ];
            if (set.Sum(flag => flag.Bit.Value) != value)
                continue;
            if (set.Length > 1 && set.Any(flag => flag.Bit.IsExclusive))
                continue;
            var colour = new SKColor(
                (byte)set.Average(flag => flag.Colour.Red),
                (byte)set.Average(flag => flag.Colour.Green),
                (byte)set.Average(flag => flag.Colour.Blue)
            );
            palette.Add(
                Entry(
                    "paletteEntry",
                    value,
                    colour,
                    $"{value}: {string.Join(", ", set.Select(flag => flag.Bit.Label))}"
                )
            );
        }
        return palette;
    }

    private static XElement Entry(string name, double value, SKColor colour, string label) =>
        Element(
            name,
            [("value", value), ("color", $"#{(uint)colour & 0xFFFFFF:x6}"), ("alpha", 255), ("label", label)]
        );

    public static XElement Element(string name, (string Name, object Value)[] attributes, params object[] content) =>
        new(name, attributes.Select(a => new XAttribute(a.Name, a.Value)), content);
}
