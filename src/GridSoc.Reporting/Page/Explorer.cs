using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using GridSoc.Engine.Contract;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Figures;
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

    public static Explorer Of(CoarseMaps maps, ReportMap[] layers, string firstShown)
    {
        ReportMap first = layers.First(layer => layer.File == firstShown);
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
            json.WriteNumber("first", Array.IndexOf(layers, first));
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
            WriteRegions(json, maps, regions);
            json.WriteEndObject();
        }

        List<string> notes = [];
        if (cells.Step > 1)
            notes.Add(
                Tr(
                    $"This map is coarser than the result: each of its cells is the mean of {cells.Step} × {cells.Step} "
                        + $"cells, weighted by their land. The files in maps/ have every cell."
                )
            );
        if (regions.Length < allRegions.Length)
            notes.Add(Tr($"It shows the {regions.Length:N0} regions with most land, of {allRegions.Length:N0}."));
        return new(text.WrittenMemory, [.. notes], regions.Length > 0);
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

    private static void WriteRegions(Utf8JsonWriter json, CoarseMaps maps, int[] regions)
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
            json.WriteStartArray("rings");
            foreach (SKPoint[] ring in rings)
                json.WriteBase64StringValue(MemoryMarshal.AsBytes(ring.AsSpan()));
            json.WriteEndArray();
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
