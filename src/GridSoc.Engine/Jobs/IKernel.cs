using GridSoc.Engine.Explaining;
using GridSoc.Engine.Results;
using GridSoc.Engine.Tiles;

namespace GridSoc.Engine.Jobs;

/// <summary>
/// A job's arithmetic on a batch of <see cref="PackedCells"/>. It sees no regions. One for each thread.
/// </summary>
internal interface IKernel
{
    /// <summary>
    /// The arrays in which <see cref="Evaluate"/> leaves a map's values. It is asked once for each map and preview.
    /// </summary>
    MapColumn ColumnOf(MapSpec map);

    /// <summary>
    /// The arrays in which <see cref="Evaluate"/> leaves the effect of each of <see cref="JobSettings.Correlations"/>.
    /// </summary>
    ErrorEffects[] Effects => [];

    /// <summary>Computes the batch. Every cell of a run is in exactly one batch.</summary>
    void Evaluate();

    /// <summary>Adds the evaluated batch to a zone's sums. It is called for each zone that the batch touches.</summary>
    /// <param name="sums">In the order of <see cref="JobSettings.Sums"/>.</param>
    /// <param name="hectares">The area of each cell that lies in the zone, cropland or not. It is 0 in the
    /// padding.</param>
    void AddTo(Span<double> sums, double[] hectares);

    /// <summary>The terms that led to the evaluated batch's first cell, for <c>gridsoc explain</c>.</summary>
    IEnumerable<Passage> Explain() => [];
}

/// <summary>
/// The signed change per hectare that one standard deviation of a source makes; null on a land where it makes none.
/// </summary>
internal sealed record ErrorEffects(double[]? Upland, double[]? Paddy);

/// <summary>A map's values for a batch.</summary>
/// <param name="Values">NaN is nodata.</param>
/// <param name="Share">The share of each cell that the value stands for. Where it is 0, the map has nodata.</param>
internal sealed record MapColumn(double[] Values, double[] Share);
