using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Kernels;

/// <summary>A second kernel over the same cells, whose inputs can be shifted by their errors. One for each thread.</summary>
internal sealed class ShiftedRun
{
    private readonly PackedCells central;
    private readonly ILookup<string, LayerSpec> layersOf;

    public ShiftedRun(Job job, ResultSchema schema, PackedCells central, IKernel centralKernel)
    {
        this.central = central;
        Text = job.File.Text;
        HashSet<string> sources = [.. schema.Errors.Settings.Sources.Select(source => source.Name)];
        layersOf = central
            .Layers.Where(layer => layer.IsInput && sources.Contains(layer.Kind.Key))
            .ToLookup(layer => layer.Kind.Key);
        Cells = new(central, layersOf.SelectMany(layers => layers));
        Kernel = job.CreateShiftedKernel(schema, Cells, centralKernel);
    }

    public RunText Text { get; }

    public PackedCells Cells { get; }

    public IKernel Kernel { get; }

    /// <summary>Every time step of the layers that a source shifts. A source of the job's own has none.</summary>
    public ShiftedInput[] InputsOf(ErrorSource source) =>
        [
            .. from layer in layersOf[source.Name]
            from step in Enumerable.Range(0, central.Steps(layer).Length)
            select new ShiftedInput(
                central.Steps(layer)[step],
                central.Errors(layer, step),
                layer.Kind.Possible,
                Cells.Steps(layer)[step]
            ),
        ];

    public void Evaluate()
    {
        Cells.Count = central.Count;
        Kernel.Evaluate();
    }
}
