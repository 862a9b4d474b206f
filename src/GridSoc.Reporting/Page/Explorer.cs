using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using GridSoc.Engine.Contract;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Gis;
using GridSoc.Reporting.Maps;
using GridSoc.Reporting.Tables;
using SkiaSharp;

namespace GridSoc.Reporting.Page;

/// <summary>The data of the page's map, which explorer.js reads, and what a reader must be told of them.</summary>
internal sealed record Explorer(ReadOnlyMemory<byte> Json, string[] Notes, bool HasRegions)
{
    public const int MostRegions = 3_000;

    /// <summary>With these, the page stays under 15 MB. A region takes room in its table too.</summary>
    private const int MostCellBytes = 6_500_000,
        BytesForARegion = 1_100,
        MostBorderPoints = 150_000;

    /// <summary>Longitude and latitude are interpolated between points this many to a side.</summary>
    private const int LatticeSteps = 64;

    /// <summary><paramref name="cautionOf"/> says why a zone's figures need care, and is empty if they do not.</summary>
    public static Explorer Of(CoarseMaps maps, MapFigures figures, Func<int, string>? cautionOf = null)
    {
        ReportMap[] layers = figures.Layers;
        ReportMap first = layers[figures.Main];
        int[] allRegions =
        [
            .. Enumerable.Range(0, maps.Zones.Length).Where(zone => maps.Zones[zone].Shape is not null),
        ];
        int[] regions = [.. allRegions.OrderByDescending(zone => first.TotalOf(zone).AreaHa).Take(MostRegions)];
        MapSpec[] lands = [.. layers.Select(layer => layer.Preview).DistinctBy(ReportAggregates.WeightName)];
        var cells = new ExplorerCells(
            maps,
            layers.Length + lands.Length,
            MostCellBytes - BytesForARegion * regions.Length
        );

        var carbon = Scale.For(
            maps.TotalUnit,
            regions.Select(zone => Math.Abs(first.TotalOf(zone).Tonnes)).Where(double.IsFinite).DefaultIfEmpty().Max()
        );

        // Base64 adds a third. Room that is never written costs no memory, as growing would.
        var text = new ArrayBufferWriter<byte>(2 * MostCellBytes);
        // The writer escapes <, so no name can end the script that holds this.
        using (var json = new Utf8JsonWriter(text))
        {
            json.WriteStartObject();
            cells.WriteFrame(json);
            WritePlace(json, maps);
            json.WriteNumber("first", figures.Main);
            WriteFlags(json, maps);
            json.WriteString("totalUnit", carbon.Unit);
            json.WriteNumber("totalSize", carbon.Size);
            json.WriteStartObject("shares");
            foreach (MapSpec land in lands)
            {
                json.WritePropertyName(ReportAggregates.WeightName(land));
                cells.WriteShares(json, land);
            }
            json.WriteEndObject();
            json.WriteStartArray("layers");
            foreach (ReportMap layer in layers)
                WriteLayer(json, layer, cells, regions, carbon);
            json.WriteEndArray();
            WriteRegions(json, maps, regions, cautionOf);
            WriteGroups(json, maps.Zones, regions);
            json.WriteEndObject();
        }

        List<string> notes = [];
        if (cells.Step > 1)
            notes.Add(
                Tr(
                    $"This map is coarser than the result: each of its cells is the mean of {cells.Step} × {cells.Step} "
                        + $"cells, weighted by their land. It has the flags that any of them has. The files in maps/ have every cell."
                )
            );
        if (regions.Length < allRegions.Length)
            notes.Add(Tr($"It shows the {regions.Length:N0} regions with most land, of {allRegions.Length:N0}."));
        return new(text.WrittenMemory, [.. notes], regions.Length > 0);
    }

    /// <summary>Shards of an earlier version kept no flags.</summary>
    private static void WriteFlags(Utf8JsonWriter json, CoarseMaps maps)
    {
        bool areKnown = !maps.Aggregates.Flags.Contains(float.NaN);
        json.WriteNumber("noFlag", (uint)QgisStyle.NoFlag & 0xFFFFFF);
        json.WriteStartArray("bits");
        foreach (
            (FlagBit bit, SKColor colour) in maps.Settings.QualityBits.Zip(QgisStyle.FlagColours).Where(_ => areKnown)
        )
        {
            json.WriteStartObject();
            json.WriteNumber("value", bit.Value);
            json.WriteString("label", Term(bit.Label));
            json.WriteNumber("colour", (uint)colour & 0xFFFFFF);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    /// <summary>For the search. A member is a place among the page's regions.</summary>
    private static void WriteGroups(Utf8JsonWriter json, Zone[] zones, int[] regions)
    {
        json.WriteStartArray("groups");
        foreach (
            IGrouping<int, int> members in from region in regions.Index()
            from zone in zones[region.Item].Groups
            group region.Index by zone
        )
        {
            json.WriteStartObject();
            json.WriteString("name", PageRenderer.Shortened(zones[members.Key].Name));
            json.WriteString("level", Term(zones[members.Key].Level));
            json.WriteBase64String("members", MemoryMarshal.AsBytes(members.ToArray().AsSpan()));
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void WritePlace(Utf8JsonWriter json, CoarseMaps maps)
    {
        json.WriteNumber("columns", maps.Grid.Width);
        json.WriteNumber("rows", maps.Grid.Height);
        json.WriteNumber("aspect", maps.Aspect);
        json.WriteNumber("fullShare", 100 * maps.FullShare);
        json.WriteNumber("faintest", CoarseMaps.Faintest);
        (double[] longitudes, double[] latitudes) = Graticule.Lattice(maps.Grid, LatticeSteps);
        json.WriteBase64String("longitudes", MemoryMarshal.AsBytes(longitudes.AsSpan()));
        json.WriteBase64String("latitudes", MemoryMarshal.AsBytes(latitudes.AsSpan()));
    }

    private static void WriteLayer(
        Utf8JsonWriter json,
        ReportMap layer,
        ExplorerCells cells,
        int[] regions,
        Scale carbon
    )
    {
        json.WriteStartObject();
        json.WriteString("name", layer.File);
        json.WriteString("title", layer.Title);
        json.WriteString("group", layer.Group);
        json.WriteString("unit", layer.Preview.Unit);
        json.WriteString("land", ReportAggregates.WeightName(layer.Preview));
        WriteRamp(json, "ramp", layer.Ramp);
        json.WritePropertyName("cells");
        cells.WriteValues(json, layer.Preview);

        RegionTotal[] totals = [.. regions.Select(layer.TotalOf)];
        double[] tonnes = [.. totals.Where(total => total.AreaHa > 0).Select(total => total.Tonnes)];

        MapStatistics spread = tonnes.Aggregate(MapStatistics.Of(0), (all, one) =>
            all + MapStatistics.Of(one / carbon.Size)
        );
        WriteRamp(json, "totalRamp", Ramp.For(layer.Preview, spread, null));
        float[] numbers =
        [
            .. totals.SelectMany(total => (float[])[(float)total.AreaHa, (float)total.Tonnes, (float)total.Sd]),
        ];
        json.WriteBase64String("totals", MemoryMarshal.AsBytes(numbers.AsSpan()));
        json.WriteEndObject();
    }

    private static void WriteRamp(Utf8JsonWriter json, string name, Ramp ramp)
    {
        json.WriteStartObject(name);
        json.WriteNumber("min", ramp.Min);
        json.WriteNumber("max", ramp.Max);
        json.WriteStartArray("colours");
        foreach (SKColor colour in ramp.Colours)
            json.WriteNumberValue((uint)colour & 0xFFFFFF);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteRegions(Utf8JsonWriter json, CoarseMaps maps, int[] regions, Func<int, string>? cautionOf)
    {
        float tolerance = Math.Max(maps.Grid.Width, maps.Grid.Height) / 8000f;
        List<SKPoint[]>[] borders =
        [
            .. regions.Select(zone => Borders.Of(maps.Zones[zone].Shape!, maps.Grid, tolerance)),
        ];
        while (borders.Sum(rings => rings.Sum(ring => ring.Length)) > MostBorderPoints)
        {
            tolerance *= 1.5f;
            borders = [.. borders.Select(rings => Borders.Thinned(rings, tolerance))];
        }
        json.WriteStartArray("regions");
        foreach ((int zone, List<SKPoint[]> rings) in regions.Zip(borders))
        {
            json.WriteStartObject();
            json.WriteString("name", PageRenderer.Shortened(maps.Zones[zone].Name));
            json.WriteString("caution", Term(cautionOf?.Invoke(zone) ?? ""));
            json.WriteString("fields", PageRenderer.Shortened(string.Join(" · ", maps.Zones[zone].Fields ?? [])));
            SKPoint middle = Borders.MiddleOf(maps.Zones[zone].Shape!, maps.Grid);
            json.WriteNumber("column", float.IsFinite(middle.X) ? middle.X : 0);
            json.WriteNumber("row", float.IsFinite(middle.Y) ? middle.Y : 0);
            json.WriteStartArray("rings");
            foreach (SKPoint[] ring in rings)
                json.WriteBase64StringValue(MemoryMarshal.AsBytes(ring.AsSpan()));
            json.WriteEndArray();
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
