using GridSoc.Science.Saturation;

namespace GridSoc.Science.Dynamics;

/// <summary>What is mapped for a scenario, at its last year.</summary>
internal enum Outcome
{
    Stock,
    Gain,
    Rate,
    GainOverBaseline,
    Years,
    Flags,
}

/// <summary>The bits of <see cref="Outcome.Flags"/>.</summary>
[Flags]
internal enum ScenarioQuality
{
    None = 0,
    LeftOut = 1,
    Unstable = 2,
}

/// <summary>A parameter's value in each cell of a batch. Without <c>Sd</c> it has no error.</summary>
internal sealed record ParameterColumn(double[] Value, double[]? Sd);

/// <summary>One scenario's parameters and results for the cells of a <see cref="CellBatch"/>.</summary>
/// <param name="schedule">The scenario.</param>
/// <param name="baseline">The index of the scenario that it is compared with, if any.</param>
internal sealed class ScenarioBatch(ScenarioSchedule schedule, int? baseline)
{
    private const int Lands = 3,
        Outcomes = (int)Outcome.Flags + 1;

    private readonly double[][] values = NewColumns(),
        sds = NewColumns();

    public ScenarioSchedule Schedule => schedule;
    public int? Baseline => baseline;

    /// <summary>By upland or paddy, then by <see cref="Parameter"/>; null for one that is not given.</summary>
    public ParameterColumn?[][] Parameters { get; } =
    [new ParameterColumn?[schedule.ParameterCount], new ParameterColumn?[schedule.ParameterCount]];

    /// <summary>NaN where a cell is left out.</summary>
    public double[] Result(LandType land, Outcome outcome, bool sd = false) =>
        (sd ? sds : values)[(int)land * Outcomes + (int)outcome];

    private static double[][] NewColumns() =>
        [.. Enumerable.Range(0, Lands * Outcomes).Select(_ => new double[CellKernel.MaxCells])];
}
