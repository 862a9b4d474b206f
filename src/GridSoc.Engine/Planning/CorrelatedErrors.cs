using GridSoc.Engine.Contract;
using GridSoc.Geo.Rasters;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Planning;

/// <summary>A run's correlated errors, in sets of eight lanes.</summary>
internal static class CorrelatedErrors
{
    public static PairSumming[] SetsOf(ResultSchema schema) =>
        [
            .. schema
                .Lanes.Select(lane => lane.Term.Source.Correlation ?? SpatialCorrelation.Full)
                .Chunk(CorrelationTable.Width)
                .Select(lanes => For(lanes, schema.Grid.ToGrid())),
        ];

    /// <summary>Small blocks leave a tile many to hold, so the tile must be small.</summary>
    public static int LargestTile(ErrorSettings errors, Grid grid)
    {
        SpatialCorrelation? shortest = errors
            .Sources.Select(source => source.Correlation)
            .OfType<SpatialCorrelation>()
            .MinBy(correlation => correlation.ScaleKm);
        return shortest is null ? int.MaxValue : 128 << For([shortest], grid).BlockBits;
    }

    public static Span<double> VariancesOf(Summary summary, int zone, int set) =>
        summary.OpenZone(zone).All(SumNames.CorrelatedVariance)[(3 * CorrelationTable.Width * set)..];

    private static PairSumming For(SpatialCorrelation[] lanes, Grid grid) =>
        new(lanes, new CellPlaces(grid).CellKm, grid.All.Cells);
}
