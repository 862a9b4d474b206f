using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation.Scenarios;

/// <summary>Joins a run's scenarios to the packed cells' layers. One for each thread.</summary>
internal sealed class ScenarioBinding
{
    private readonly Dictionary<string, ScenarioBatch> batches = [];
    private readonly ScenarioKernel? kernel;
    private bool mapsYears;

    public ScenarioBinding(ScenarioSpec[] specs, PackedCells cells)
    {
        string[] names = [.. specs.Select(spec => spec.Info.Name)];
        foreach (ScenarioSpec spec in specs)
        {
            var batch = new ScenarioBatch(
                spec.Info.Schedule,
                spec.Info.Baseline is { } baseline ? Array.IndexOf(names, baseline) : null
            );
            foreach ((LayerSpec?[] layers, ParameterColumn?[] columns) in spec.Parameters.Zip(batch.Parameters))
            {
                for (int i = 0; i < layers.Length; i++)
                    columns[i] = layers[i] is { } layer ? Bind(layer, cells) : null;
            }
            batches[spec.Info.Name] = batch;
        }
        kernel = specs.Length == 0 ? null : ScenarioKernel.For([.. names.Select(name => batches[name])]);
    }

    public double[] ValuesOf(MapSpec map)
    {
        Outcome outcome = Names.Parse<Outcome>(map.Quantity);
        mapsYears |= outcome == Outcome.Years;
        return batches[map.Scenario!].Result(Names.Parse<LandType>(map.Land), outcome, map.IsSd);
    }

    /// <summary>Follows the scenarios for a batch whose stocks are evaluated.</summary>
    public void Evaluate(CellBatch cells) => kernel?.Evaluate(cells, mapsYears);

    public void AddTo(Span<double> sums, double[] hectares) => kernel?.AddTo(sums, hectares);

    private static ParameterColumn Bind(LayerSpec layer, PackedCells cells)
    {
        bool isExact = layer.Error is { Absolute: 0, Layer: null } && (layer.Error.Relative == 0 || layer.Value == 0);
        return new(cells.Values(layer), isExact ? null : cells.Errors(layer));
    }
}
