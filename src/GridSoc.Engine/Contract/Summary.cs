using System.Runtime.CompilerServices;
using GridSoc.Engine.World;
using GridSoc.Geo.Rasters;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Contract;

/// <summary>What the pipeline itself counts, in the cells that the regions cover.</summary>
internal enum Tally
{
    /// <summary>Cells with cropland.</summary>
    Cells,
    CroplandHa,

    /// <summary>Cropland that lacks a required input.</summary>
    IncompleteHa,

    /// <summary>Cropland that lies in several regions.</summary>
    OverlapHa,

    /// <summary>Land of the classes after the first, for which its cell had no room.</summary>
    CutHa,

    /// <summary>Cropland whose clay and silt, or clay and sand, are more than all the soil.</summary>
    TextureOverWholeHa,
}

/// <summary>What one tile holds of a zone, for the pairs of cells between tiles. <c>Set</c> says for which eight lanes.</summary>
internal sealed record ZoneClouds(int Zone, int Set, ErrorCloud[] Clouds);

/// <summary>What a tile, or a whole run, adds up to.</summary>
internal sealed class Summary(ResultSchema schema) : IDisposable
{
    private static readonly int TallyCount = Enum.GetValues<Tally>().Length;

    private readonly ZoneStore zones = new(schema);

    public ResultSchema Schema => schema;

    /// <summary>By <see cref="Tally"/>.</summary>
    public double[] Tallies { get; } = new double[TallyCount];

    /// <summary>By output map.</summary>
    public MapStatistics[] Maps { get; } = new MapStatistics[schema.Maps.Length];

    /// <summary>
    /// By layer: its possible values under cropland. For a share, the count and the largest of its positive source
    /// cells.
    /// </summary>
    public MapStatistics[] Values { get; } = new MapStatistics[schema.Layers.Length];

    /// <summary>By layer: its impossible values.</summary>
    public MapStatistics[] Rejected { get; } = new MapStatistics[schema.Layers.Length];

    /// <summary>By layer: the cropland on which it has no value.</summary>
    public double[] MissingHa { get; } = new double[schema.Layers.Length];

    /// <summary>By layer: the cropland on which it is exactly 0, if that is suspect.</summary>
    public double[] ZeroHa { get; } = new double[schema.Layers.Length];

    /// <summary>By layer: Σ hectares of cropland × its value.</summary>
    public double[] WeightedSums { get; } = new double[schema.Layers.Length];

    /// <summary>By layer: what the second opinion is made from.</summary>
    public WorldSums[] World { get; } = new WorldSums[schema.Layers.Length];

    /// <summary>Of one tile: what the pairs of correlated errors between tiles need.</summary>
    public List<ZoneClouds> Clouds { get; } = [];

    /// <summary>Only with the report.</summary>
    public ReportAggregates? Aggregates { get; set; }

    /// <summary>The zones that have any sums.</summary>
    public IEnumerable<int> ZonesMet => zones.Zones;

    public ref double this[Tally tally] => ref Tallies[(int)tally];

    public static Summary ForTile(ResultSchema schema) => new(schema);

    public static Summary ForGrid(ResultSchema schema) =>
        new(schema) { Aggregates = schema.Previews.Length > 0 ? new(schema, schema.Grid.All) : null };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTo(Span<double> sums, ReadOnlySpan<double> more)
    {
        for (int i = 0; i < sums.Length; i++)
            sums[i] += more[i];
    }

    /// <summary>A layer's mean over the cropland on which it has a value, weighted by area.</summary>
    public double MeanOf(int layer) => WeightedSums[layer] / (this[Tally.CroplandHa] - MissingHa[layer]);

    /// <summary>A zone's sums, to read.</summary>
    public ZoneSums SumsOf(int zone) => zones.Read(zone);

    /// <inheritdoc cref="ZoneStore.Open"/>
    public ZoneSums OpenZone(int zone) => zones.Open(zone);

    /// <inheritdoc cref="ZoneStore.Trim"/>
    public void Trim() => zones.Trim();

    /// <summary>Frees any temporary file now, and not when the summary is collected.</summary>
    public void Dispose() => zones.Dispose();

    public void Add(Summary tile)
    {
        foreach (int zone in tile.ZonesMet)
        {
            OpenZone(zone).Add(tile.SumsOf(zone));
            Trim();
        }
        AddTo(Tallies, tile.Tallies);
        AddTo(MissingHa, tile.MissingHa);
        AddTo(ZeroHa, tile.ZeroHa);
        AddTo(WeightedSums, tile.WeightedSums);
        for (int layer = 0; layer < World.Length; layer++)
            World[layer] += tile.World[layer];
        Merge(Maps, tile.Maps);
        Merge(Values, tile.Values);
        Merge(Rejected, tile.Rejected);
        if (tile.Aggregates is not null)
            Aggregates!.Add(tile.Aggregates);
    }

    private static void Merge(MapStatistics[] all, MapStatistics[] more)
    {
        for (int i = 0; i < all.Length; i++)
            all[i] += more[i];
    }
}
