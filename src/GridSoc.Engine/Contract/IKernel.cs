namespace GridSoc.Engine.Contract;

/// <summary>
/// A job's arithmetic on a batch of <see cref="PackedCells"/>. It sees no regions. One for each thread. The pipeline asks
/// for each array once, and reads it after every <see cref="Evaluate"/>.
/// </summary>
internal interface IKernel
{
    /// <summary>The share of each cell's land that has a result, which for most jobs is 1 or 0. If null, those with every required input have one.</summary>
    double[]? Counted => null;

    /// <summary>Each cell's sum of <see cref="JobSettings.QualityBits"/>. If null, a cell without a result lacks an input.</summary>
    double[]? Flags => null;

    /// <summary>Computes the batch. Every cell of a run is in exactly one batch.</summary>
    void Evaluate();

    /// <summary>A quantity for each hectare of a land class, which is a place in <see cref="JobType.Lands"/>.</summary>
    double[] ValuesOf(Quantity quantity, int land);

    /// <summary>The same for all of a cell's land; null if that is the mean of its classes, weighted by area.</summary>
    double[]? ValuesOnAllLand(Quantity quantity) => null;

    /// <summary>
    /// By land class: slope × standard deviation for each hectare, or null where it is 0. Without these, the pipeline finds
    /// the slopes by shifting the input a little.
    /// </summary>
    double[]?[]? EffectsOf(ErrorTerm term) => null;

    /// <summary>The values of a map or preview; null for one of <see cref="QuantityMaps"/>, which the pipeline fills.</summary>
    MapColumn? ColumnOf(MapSpec map) => null;

    /// <summary>Adds the evaluated batch to <see cref="JobSettings.Sums"/>. It is called for each zone that the batch touches.</summary>
    /// <param name="sums">The zone's.</param>
    /// <param name="hectares">The area of each cell that lies in the zone, whatever its land. It is 0 in the padding.</param>
    void AddTo(ZoneSums sums, double[] hectares) { }

    /// <summary>The terms that led to the evaluated batch's first cell, for <c>gridsoc explain</c>.</summary>
    IEnumerable<TextBlock> Explain() => [];
}

/// <summary>A map's values for a batch.</summary>
/// <param name="Values">NaN is nodata.</param>
/// <param name="Share">The share of each cell that the value stands for. Where it is 0, the map has nodata.</param>
internal sealed record MapColumn(double[] Values, double[] Share);
