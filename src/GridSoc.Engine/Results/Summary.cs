using System.Runtime.InteropServices;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Rasters;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Results;

/// <summary>What a tile, or a whole run, adds up to. Its binary form is part of the shard format.</summary>
internal sealed class Summary(Settings settings)
{
    private readonly Dictionary<int, double[]> zones = [];

    /// <summary>By output map.</summary>
    public MapStatistics[] Maps { get; } = new MapStatistics[settings.Output.Maps.Length];

    /// <summary>
    /// By layer: its possible values under cropland. For a share, the count and the largest of its positive source
    /// cells.
    /// </summary>
    public MapStatistics[] Values { get; } = new MapStatistics[settings.Layers.Length];

    /// <summary>By layer: its impossible values.</summary>
    public MapStatistics[] Rejected { get; } = new MapStatistics[settings.Layers.Length];

    /// <summary>By layer: the cropland on which it has no value.</summary>
    public double[] MissingHa { get; } = new double[settings.Layers.Length];

    /// <summary>Cells with cropland.</summary>
    public double Cells { get; set; }

    /// <summary>Cropland with less rain than any calibration site had water.</summary>
    public double DryHa { get; set; }

    public double OverlapHa { get; set; }

    /// <summary>Only with the report.</summary>
    public Pictures? Pictures { get; set; }

    public static int ZoneLength(Settings settings) =>
        StockSums.Length + settings.Scenarios.Sum(scenario => 3 * ScenarioSums.PerLand(scenario.Course));

    public static Summary ForGrid(Settings settings) =>
        new(settings)
        {
            Pictures = settings.Output.Report
                ? new(settings.Grid, new(0, 0, settings.Grid.Width, settings.Grid.Height))
                : null,
        };

    public static void AddTo(Span<double> sums, ReadOnlySpan<double> more)
    {
        for (int i = 0; i < sums.Length; i++)
            sums[i] += more[i];
    }

    public static Summary Read(BinaryReader reader, Settings settings, Window tile)
    {
        var summary = new Summary(settings)
        {
            Cells = reader.ReadDouble(),
            DryHa = reader.ReadDouble(),
            OverlapHa = reader.ReadDouble(),
        };
        for (int count = reader.ReadInt32(); count > 0; count--)
            summary.zones[reader.ReadInt32()] = new double[ZoneLength(settings)];
        if (reader.ReadBoolean())
            summary.Pictures = new(settings.Grid, tile);
        summary.EachArray(bytes => reader.BaseStream.ReadExactly(bytes));
        return summary;
    }

    public void Write(BinaryWriter writer)
    {
        foreach (double value in (ReadOnlySpan<double>)[Cells, DryHa, OverlapHa])
            writer.Write(value);
        writer.Write(zones.Count);
        foreach (int zone in zones.Keys.Order())
            writer.Write(zone);
        writer.Write(Pictures is not null);
        EachArray(bytes => writer.Write(bytes));
    }

    public double[] Zone(int zone) => zones.GetValueOrDefault(zone) ?? new double[ZoneLength(settings)];

    public ScenarioSums Scenario(int zone, int scenario, LandType land) =>
        new(
            Zone(zone)
                .AsSpan(
                    StockSums.Length
                        + settings.Scenarios[..scenario].Sum(s => 3 * ScenarioSums.PerLand(s.Course))
                        + (int)land * ScenarioSums.PerLand(settings.Scenarios[scenario].Course)
                )
        );

    public void AddZone(int zone, ReadOnlySpan<double> sums) => AddTo(zones[zone] = Zone(zone), sums);

    public void Add(Summary tile)
    {
        foreach ((int zone, double[] sums) in tile.zones)
            AddZone(zone, sums);
        for (int i = 0; i < Maps.Length; i++)
            Maps[i] += tile.Maps[i];
        for (int i = 0; i < Values.Length; i++)
            (Values[i], Rejected[i]) = (Values[i] + tile.Values[i], Rejected[i] + tile.Rejected[i]);
        AddTo(MissingHa, tile.MissingHa);
        (Cells, DryHa, OverlapHa) = (Cells + tile.Cells, DryHa + tile.DryHa, OverlapHa + tile.OverlapHa);
        if (tile.Pictures is not null)
            Pictures!.Add(tile.Pictures);
    }

    private void EachArray(Action<Span<byte>> use)
    {
        foreach (MapStatistics[] statistics in (MapStatistics[][])[Maps, Values, Rejected])
            use(MemoryMarshal.AsBytes(statistics.AsSpan()));
        foreach (double[] sums in zones.OrderBy(zone => zone.Key).Select(zone => zone.Value).Prepend(MissingHa))
            use(MemoryMarshal.AsBytes(sums.AsSpan()));
        Pictures?.EachArray(use);
    }
}
