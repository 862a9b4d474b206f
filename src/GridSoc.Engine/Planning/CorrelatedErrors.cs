using System.Numerics;
using GridSoc.Engine.Contract;
using GridSoc.Geo.Rasters;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Planning;

/// <summary>A run's sources of correlated error, and how finely their pairs of cells are summed. Thread-safe.</summary>
internal sealed class CorrelatedErrors(ResultSchema schema)
{
    private const double BlocksInARange = 4.5;

    /// <summary>A small grid can afford finer sums, and its few cells leave less to average out.</summary>
    private readonly bool isSmall = schema.Grid.All.Cells <= 1 << 20;

    public CorrelationTable[] Tables { get; } =
    [
        .. schema
            .Lanes.Select(lane => lane.Term.Source.Correlation ?? SpatialCorrelation.Full)
            .Chunk(CorrelationTable.Width)
            .Select(sources => new CorrelationTable(sources)),
    ];

    /// <summary>
    /// The cells along a tile's edge are kept in squares of this side or more, so that memory hardly grows with the
    /// grid.
    /// </summary>
    public int LeastKeptSide { get; } = 1 << BitOperations.Log2((ulong)Math.Clamp(schema.Grid.All.Cells >> 21, 1, 64));

    /// <summary>A range of few cells leaves a tile many squares to hold, so the tile must be small.</summary>
    public static int LargestTile(ErrorSettings errors, Grid grid)
    {
        double rangeKm = errors
            .Sources.Select(source => source.Correlation ?? SpatialCorrelation.Full)
            .Where(source => source.Fading > 0)
            .Select(source => source.RangeKm)
            .DefaultIfEmpty(double.MaxValue)
            .Min();
        return 128 << BlockBits(rangeKm / new CellPlaces(grid).CellKm / BlocksInARange);
    }

    public static Span<double> VariancesOf(Summary summary, int zone, int set = 0) =>
        summary.OpenZone(zone).All(SumNames.CorrelatedVariance)[(3 * CorrelationTable.Width * set)..];

    public ErrorTree NewTree(int set) => new(Tables[set], isSmall ? 0.25 : 0.7);

    /// <summary>Cells are gathered in squares of 2 to this power a side.</summary>
    public int BlockBits(int set, double cellKm) =>
        BlockBits(Tables[set].ShortestRangeKm / cellKm / (isSmall ? 16 : BlocksInARange));

    /// <summary>Completes a whole run's variances.</summary>
    public void AddPairsBetweenTiles(Summary summary, RunOptions options)
    {
        int tileBits = BitOperations.Log2((uint)schema.Grid.Tile);
        IGrouping<(int Zone, int Set), ZoneClouds>[] zones =
        [
            .. summary
                .Clouds.GroupBy(part => (part.Zone, part.Set))
                .Where(zone => zone.Count() > 1)
                .OrderByDescending(zone => zone.Count()),
        ];
        Workers.Each(
            zones,
            options.ThreadCount,
            zone =>
            {
                ErrorCloud[] leaves = [.. zone.OrderBy(tile => tile.Clouds[0].Key).SelectMany(tile => tile.Clouds)];
                ErrorTree tree = NewTree(zone.Key.Set);
                tree.Build(leaves);
                PairSums sums = default;
                tree.AddPairs(ref sums, tileBits);
                sums.AddTo(VariancesOf(summary, zone.Key.Zone, zone.Key.Set));
            },
            options.Cancellation
        );
        summary.Clouds.Clear();
    }

    private static int BlockBits(double mostCells) => BitOperations.Log2((uint)Math.Clamp(mostCells, 1, 32));
}
