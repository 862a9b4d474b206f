using System.Xml.Linq;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Figures;
using SkiaSharp;

namespace GridSoc.Reporting.Gis;

/// <summary>The .qml with which QGIS opens a map already styled.</summary>
internal static class QgisStyle
{
    private static readonly (string Label, SKColor Colour)[] QualityBits =
    [
        ("missing input", 0xFF000000),
        ("extrapolated", 0xFFE69F00),
        ("saturation floored", 0xFFCC79A7),
        ("existing above saturation", 0xFF0072B2),
    ];

    private static readonly (string Label, SKColor Colour)[] ScenarioBits =
    [
        ("left out", 0xFF000000),
        ("steady state above capacity", 0xFFE69F00),
    ];

    public static string File(MapSpec map) => $"maps/{map.Name}.qml";

    public static void Write(string path, MapSpec map, MapStatistics values, Pictures pictures) =>
        new XDocument(
            new XDocumentType("qgis", "http://mrcc.com/qgis.dtd", "SYSTEM", null),
            Element(
                "qgis",
                [("version", "3.22"), ("styleCategories", "Symbology")],
                new XElement("pipe", map.IsByte ? Classes(map) : Gradient(map, Ramp.For(map, values, pictures)))
            )
        ).Save(path);

    private static XElement Gradient(MapSpec map, Ramp ramp) =>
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
                        .Select(value => Entry("item", value, ramp.At(value), $"{value:G6} {map.Unit}")),
                    Element(
                        "rampLegendSettings",
                        [("useContinuousLegend", 1), ("suffix", " " + map.Unit), ("orientation", 2), ("direction", 0)]
                    )
                )
            )
        );

    // A cell with several flags takes the mean of their colours. A missing input excludes the other flags.
    private static XElement Classes(MapSpec map)
    {
        (string Label, SKColor Colour)[] bits = map.Scenario is null ? QualityBits : ScenarioBits;
        return Element(
            "rasterrenderer",
            [("type", "paletted"), ("band", 1), ("opacity", 1)],
            new XElement(
                "colorPalette",
                Enumerable
                    .Range(0, 1 << bits.Length)
                    .Where(value => value < 2 || value % 2 == 0 || map.Scenario is not null)
                    .Select(value =>
                    {
                        (string Label, SKColor Colour)[] set =
                        [
                            .. bits.Where((_, bit) => (value >> bit & 1) == 1).DefaultIfEmpty(("no flag", 0xFFD5DDD5)),
                        ];
                        var colour = new SKColor(
                            (byte)set.Average(b => b.Colour.Red),
                            (byte)set.Average(b => b.Colour.Green),
                            (byte)set.Average(b => b.Colour.Blue)
                        );
                        return Entry(
                            "paletteEntry",
                            value,
                            colour,
                            $"{value}: {string.Join(", ", set.Select(b => b.Label))}"
                        );
                    })
            )
        );
    }

    private static XElement Entry(string name, double value, SKColor colour, string label) =>
        Element(
            name,
            [("value", value), ("color", $"#{(uint)colour & 0xFFFFFF:x6}"), ("alpha", 255), ("label", label)]
        );

    private static XElement Element(string name, (string Name, object Value)[] attributes, params object[] content) =>
        new(name, attributes.Select(a => new XAttribute(a.Name, a.Value)), content);
}
