using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Maps;
using GridSoc.Reporting.Tables;
using static GridSoc.Reporting.Gis.QgisStyle;

namespace GridSoc.Reporting.Gis;

/// <summary>project.qgz: the maps in groups, faded as in the report, under the regions' borders, with a layout to print.</summary>
internal sealed class QgisProject(Result result, Func<string, string> stage)
{
    private const string File = "project.qgz",
        RegionsId = "gridsoc_regions";

    private readonly Grid grid = result.Settings.Grid.ToGrid();
    private readonly MapSpec? main = MainMapOf(result);
    private readonly MapSpec? area = Array.Find(result.Schema.Maps, map => map.Quantity == QuantityMaps.CellArea);

    private bool HasRegions => result.Settings.Regions is not null;

    private double FullShare => field > 0 ? field : field = new CoarseMaps(result).FullShare;

    public static IEnumerable<string> Files(Settings settings) =>
        settings.Output.Report
            ?
            [
                File,
                RegionStyle.File,
                .. settings.Output.Maps.Select(FadedFile),
                .. settings.Output.Maps.Select(FadedStyle),
            ]
            : [];

    public static void Write(Result result, Func<string, string> stage) => new QgisProject(result, stage).Write();

    /// <summary>The one to show first: the main quantity for each hectare of all the land. Null if the run has no maps.</summary>
    public static MapSpec? MainMapOf(Result result)
    {
        Quantity quantity = Quantity.MainOf(result.Schema.Quantities);
        MapSpec[] maps = result.Schema.Maps;
        return Array.Find(maps, map => map.Name == quantity.Preview || map.ShowsQuantity == quantity.Id)
            ?? maps.FirstOrDefault();
    }

    public static string FadedFile(MapSpec map) => $"maps/faded/{map.Name}.vrt";

    /// <summary>Only the main map has one, for a client to open without the project.</summary>
    public static string FadedStyle(MapSpec map) => $"maps/faded/{map.Name}.qml";

    private static string IdOf(MapSpec map) =>
        $"gridsoc_map_{Convert.ToHexStringLower(Encoding.UTF8.GetBytes(map.Name))}";

    private static XElement Node(string id, string name, bool isShown, params object[] content) =>
        Element(
            "layer-tree-layer",
            [
                ("id", id),
                ("name", name),
                ("checked", isShown ? "Qt::Checked" : "Qt::Unchecked"),
                ("expanded", isShown ? 1 : 0),
            ],
            content
        );

    /// <summary>A ramp's legend shows only its second entry, because the first is "Band 1".</summary>
    private XElement Node(MapSpec map)
    {
        XElement rampOnly = new("customproperties", Element("property", [("key", "legend/node-order"), ("value", 1)]));
        return Node(IdOf(map), TitleOf(map), isShown: map == main, map.Flags is null ? [rampOnly] : []);
    }

    private void Write()
    {
        IEnumerable<XElement> groups = result
            .Schema.Maps.GroupBy(GroupOf)
            .OrderBy(group => !group.Contains(main))
            .Select(group =>
                Element(
                    "layer-tree-group",
                    [("name", group.Key), ("checked", "Qt::Checked"), ("expanded", group.Contains(main) ? 1 : 0)],
                    group.Select(Node)
                )
            );
        XElement project = Element(
            "qgis",
            [
                ("projectname", Sheet.Printable(result.Settings.Output.Title ?? result.Settings.JobSettings.Title)),
                ("version", "3.22.0"),
            ],
            new XElement("title", Sheet.Printable(result.Settings.Output.Title ?? result.Settings.JobSettings.Title)),
            new XElement("projectCrs", Crs()),
            new XElement("layer-tree-group", HasRegions ? Node(RegionsId, Tr("Regions"), isShown: true) : null, groups),
            Element(
                "mapcanvas",
                [("name", "theMapCanvas")],
                new XElement("extent", Extent().Select(side => new XElement(side.Name, side.Value))),
                new XElement("destinationsrs", Crs())
            ),
            new XElement("projectlayers", HasRegions ? Regions() : null!, result.Schema.Maps.Select(Layer)),
            new XElement(
                "properties",
                new XElement("Paths", Element("Absolute", [("type", "bool")], "false")),
                new XElement("SpatialRefSys", Element("ProjectionsEnabled", [("type", "int")], 1))
            ),
            new XElement("Layouts", Layout())
        );
        using ZipArchive zip = ZipFile.Open(stage(File), ZipArchiveMode.Create);
        ZipArchiveEntry entry = zip.CreateEntry("project.qgs", CompressionLevel.Fastest);
        // A fixed time, so that a merge gives a whole run's bytes.
        entry.LastWriteTime = new DateTime(2020, 1, 1);
        using Stream stream = entry.Open();
        new XDocument(project).Save(stream);
    }

    private string TitleOf(MapSpec map)
    {
        string? translated = result
            .Settings.JobSettings.Previews()
            .FirstOrDefault(preview => preview.Name == map.Name)
            ?.Description;
        return translated ?? (map.Flags is null ? map.Description : map.Name);
    }

    private string GroupOf(MapSpec map)
    {
        if (map.Flags is not null || map.Unit == "ha")
            return Tr("Land and quality");
        if (map.Palette == Palette.Spread)
            return Tr("Uncertainty");
        return map.Scenario is null ? Tr("Results") : Tr("Scenarios");
    }

    private XElement Crs() => new("spatialrefsys", new XElement("wkt", result.Settings.Grid.Crs));

    private (string Name, object Value)[] Extent() =>
        [
            ("xmin", grid.Bounds.West),
            ("ymin", grid.Bounds.South),
            ("xmax", grid.Bounds.East),
            ("ymax", grid.Bounds.North),
        ];

    private XElement LayerOf(
        string type,
        string id,
        string name,
        string source,
        string provider,
        params object[] style
    ) =>
        Element(
            "maplayer",
            [("type", type)],
            new XElement("id", id),
            new XElement("datasource", $"./{source}"),
            new XElement("layername", name),
            new XElement("srs", Crs()),
            new XElement("provider", provider),
            style
        );

    private XElement Regions()
    {
        XElement layer = LayerOf(
            "vector",
            RegionsId,
            Tr("Regions"),
            "regions.gpkg|layername=regions",
            "ogr",
            XElement.Load(stage(RegionStyle.File)).Elements()
        );
        layer.SetAttributeValue("geometry", "Polygon");
        return layer;
    }

    /// <summary>A value for each hectare fades where its cell has little land. A cell's total needs no fading.</summary>
    private XElement Layer(MapSpec map)
    {
        XElement renderer = Renderer(map, ValuesOf(map, result), result.Summary.Aggregates);
        bool fades =
            area is not null && map.Flags is null && map.Unit != "ha" && map.Quantity != QuantityMaps.CellTotal;
        if (fades)
        {
            WriteFaded(map);
            renderer.SetAttributeValue("alphaBand", 2);
            if (map == main)
                Save(stage(FadedStyle(map)), "Symbology", new XElement("pipe", renderer));
        }
        return LayerOf(
            "raster",
            IdOf(map),
            TitleOf(map),
            fades ? FadedFile(map) : map.File,
            "gdal",
            new XElement("pipe", renderer)
        );
    }

    /// <summary>A view of the map with a second band of opacity, from the cell's land over the area of the grid's middle cell.</summary>
    private void WriteFaded(MapSpec map)
    {
        double[] middle = new double[1];
        new CellAreas(grid).Fill(new(grid.Width / 2, grid.Height / 2, 1, 1), middle, 1);
        static XElement Source(MapSpec of, params object[] more) =>
            new(
                "ComplexSource",
                Element("SourceFilename", [("relativeToVRT", 1)], $"../{of.Name}.tif"),
                new XElement("SourceBand", 1),
                new XElement("NODATA", MapWriter.Nodata),
                more
            );
        string opacity = FormattableString.Invariant(
            $"0:{255 * CoarseMaps.Faintest:F0},{Math.Max(1e-9, FullShare * Math.Abs(middle[0])):G6}:255"
        );
        Element(
                "VRTDataset",
                [("rasterXSize", grid.Width), ("rasterYSize", grid.Height)],
                new XElement("SRS", result.Settings.Grid.Crs),
                new XElement(
                    "GeoTransform",
                    FormattableString.Invariant(
                        $"{grid.West:R}, {grid.CellWidth:R}, 0, {grid.North:R}, 0, {-grid.CellHeight:R}"
                    )
                ),
                Element(
                    "VRTRasterBand",
                    [("dataType", "Float32"), ("band", 1)],
                    new XElement("NoDataValue", MapWriter.Nodata),
                    Source(map)
                ),
                Element(
                    "VRTRasterBand",
                    [("dataType", "Float32"), ("band", 2)],
                    new XElement("Description", "opacity"),
                    Source(area!, new XElement("LUT", opacity))
                )
            )
            .Save(stage(FadedFile(map)));
    }

    /// <summary>A4 across: a title, the map with whichever layers are on, and their legend. Sizes are in mm.</summary>
    private XElement Layout()
    {
        const int Page = 65638,
            Map = 65639,
            Label = 65641,
            Legend = 65642;
        const string MapId = "{6d2f5c1e-0000-4000-8000-000000000001}";
        static XElement Item(
            int type,
            int number,
            string position,
            string size,
            (string, object)[] own,
            params object[] content
        ) =>
            Element(
                "LayoutItem",
                [
                    ("type", type),
                    ("uuid", $"{{6d2f5c1e-0000-4000-8000-00000000000{number}}}"),
                    ("position", $"{position},mm"),
                    ("size", $"{size},mm"),
                    ("zValue", number),
                    ("visibility", 1),
                    .. own,
                ],
                content
            );
        Bounds bounds = grid.Bounds;
        double aspect = (bounds.North - bounds.South) / (bounds.East - bounds.West);
        double width = Math.Min(200, 175 / aspect);
        return Element(
            "Layout",
            [("name", Tr("Map")), ("units", "mm"), ("printResolution", 300)],
            new XElement("PageCollection", Item(Page, 0, "0,0", "297,210", [])),
            Item(
                Map,
                1,
                "10,25",
                FormattableString.Invariant($"{width:F2},{width * aspect:F2}"),
                [("keepLayerSet", "false")],
                Element("Extent", Extent())
            ),
            Item(
                Label,
                2,
                "10,10",
                "277,12",
                [("labelText", main is null ? "" : TitleOf(main).Replace("[%", "[ %", StringComparison.Ordinal))],
                Element("LabelFont", [("description", "Sans,16,-1,5,50,0,0,0,0,0")])
            ),
            Item(
                Label,
                4,
                "10,201",
                "277,6",
                [
                    (
                        "labelText",
                        area is null ? "" : Tr("Values for each hectare are paler where a cell holds little such land.")
                    ),
                ],
                Element("LabelFont", [("description", "Sans,9,-1,5,50,0,0,0,0,0")])
            ),
            Item(
                Legend,
                3,
                "215,25",
                "75,100",
                [("map_uuid", MapId), ("legendFilterByMap", 1), ("resizeToContents", 1), ("wrapChar", ", ")]
            )
        );
    }
}
