using GridSoc.Engine.Planning;
using GridSoc.Engine.RunFiles;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Tiles;

/// <summary>Joins a run's scenarios to the packed cells' layers. One for each thread.</summary>
internal sealed class TileScenarios
{
    private readonly PackedCells cells;
    private readonly ScenarioKernel? kernel;
    private readonly Dictionary<int, (InputError Error, int ErrorLayer, double[] Sd)> errors = [];
    private readonly bool mapsYears;

    public TileScenarios(Plan plan, PackedCells cells)
    {
        this.cells = cells;
        ScenarioSpec[] specs = plan.File.Scenarios;
        Batches =
        [
            .. specs.Select(spec => new ScenarioBatch(
                spec.Info.Course,
                Array.FindIndex(specs, other => other.Info.Name == spec.Info.Baseline)
            )),
        ];
        foreach ((ScenarioSpec spec, ScenarioBatch batch) in specs.Zip(Batches))
        {
            for (int land = 0; land < spec.Terms.Length; land++)
                foreach ((int term, LayerSpec? layer) in spec.Terms[land].Index())
                    batch.Terms[land][term] = layer is null ? default : Bind(plan, layer);
        }
        kernel = specs.Length == 0 ? null : ScenarioKernel.For(Batches);
        mapsYears = plan.Settings.Output.Maps.Any(map => map.Quantity == Names.Of(Outcome.Years));
    }

    public ScenarioBatch[] Batches { get; }

    /// <summary>Follows the scenarios for a batch whose stocks are evaluated.</summary>
    public void Evaluate(Span<double> sums, bool mapped)
    {
        if (kernel is null)
            return;
        foreach ((int layer, (InputError error, int errorLayer, double[] sd)) in errors)
            cells.Errors(cells.Values[layer], error, errorLayer < 0 ? null : cells.Values[errorLayer], sd);
        kernel.Evaluate(cells.Batch, cells.Hectares, sums, mapped && mapsYears);
    }

    private (double[] Value, double[]? Sd) Bind(Plan plan, LayerSpec spec)
    {
        int layer = plan.IndexOf(spec);
        if (spec.Error is { Absolute: 0, Layer: null } && (spec.Error.Relative == 0 || spec.Value == 0))
            return (cells.Values[layer], null);
        errors.TryAdd(layer, (spec.Error, plan.IndexOf(spec.Error.Layer), new double[CellKernel.MaxCells]));
        return (cells.Values[layer], errors[layer].Sd);
    }
}
