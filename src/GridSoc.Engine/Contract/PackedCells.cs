using GridSoc.Engine.Inputs;

namespace GridSoc.Engine.Contract;

/// <summary>
/// A batch of cells with their inputs side by side for a kernel. The arrays stay the same from batch to batch, and a kernel
/// must not change them. One for each thread.
/// </summary>
internal sealed class PackedCells
{
    /// <summary>The most cells in a batch. A batch then fits the processor's cache.</summary>
    public const int Capacity = 256;

    /// <summary>The widest vector.</summary>
    public const int Padding = 8;

    /// <summary>By layer, then by time step.</summary>
    private readonly Dictionary<LayerSpec, double[][]> values = new(ReferenceEqualityComparer.Instance);
    private readonly List<ErrorColumn> errors = [];
    private readonly Dictionary<string, double[]> deviates = [];

    public PackedCells(IEnumerable<(LayerSpec Spec, int Steps)> layers, int lands)
    {
        Shares = NewColumns(lands);
        foreach ((LayerSpec layer, int steps) in layers)
        {
            values[layer] = NewColumns(steps);
            for (int step = 0; layer.Value is not null && step < steps; step++)
                Array.Fill(values[layer][step], layer.ValueAt(step));
        }
    }

    /// <summary>The same cells, with arrays of their own for the layers that are to be shifted.</summary>
    public PackedCells(PackedCells source, IEnumerable<LayerSpec> shifted)
    {
        values = new(source.values, ReferenceEqualityComparer.Instance);
        Shares = source.Shares;
        Hectares = source.Hectares;
        CellAreaHa = source.CellAreaHa;
        CroplandHa = source.CroplandHa;
        Complete = source.Complete;
        Filled = source.Filled;
        foreach (LayerSpec layer in shifted)
            values[layer] = NewColumns(values[layer].Length);
    }

    public int Count { get; set; }

    /// <summary><see cref="Count"/>, rounded up to whole vectors. The padding repeats the first cell, and has no area.</summary>
    public int Padded => (Count + Padding - 1) / Padding * Padding;

    /// <summary>By land class: its share of each cell.</summary>
    public double[][] Shares { get; }

    /// <summary>The area of each cell that lies in the regions.</summary>
    public double[] Hectares { get; } = new double[Capacity + Padding];

    public double[] CellAreaHa { get; } = NewColumn();

    /// <summary>Each cell's land of any class in the regions.</summary>
    public double[] CroplandHa { get; } = NewColumn();

    /// <summary>1 where every required input has a value, and otherwise 0.</summary>
    public double[] Complete { get; } = NewColumn();

    /// <summary>1 where an input is from its fallback or from a neighbour, and otherwise 0.</summary>
    public double[] Filled { get; } = NewColumn();

    /// <summary>By cell: what the layer that <see cref="LayerSpec.KeepsAreas"/> has in it. Null unless that is finer than the grid.</summary>
    public List<ClassShare>[]? Mixtures { get; init; }

    public IEnumerable<LayerSpec> Layers => values.Keys;

    public static double[] NewColumn() => new double[Capacity];

    public static double[][] NewColumns(int count) => [.. Enumerable.Range(0, count).Select(_ => NewColumn())];

    /// <summary>A layer's values in its own unit, NaN where missing.</summary>
    public double[] Values(LayerSpec layer) => values[layer][0];

    /// <summary>The same for each month or time step.</summary>
    public double[][] Steps(LayerSpec layer) => values[layer];

    /// <summary>A layer's standard deviations, 0 where it is missing. Only those that were asked for are computed.</summary>
    public double[] Errors(LayerSpec layer, int step = 0)
    {
        double[] of = values[layer][step];
        if (errors.Find(column => column.Values == of) is { } known)
            return known.Sd;
        double[]? ValuesIfAny(LayerSpec? spec) => spec is null ? null : Values(spec);
        errors.Add(
            new(of, layer.Error, ValuesIfAny(layer.Error.Layer), ValuesIfAny(layer.Error.Low))
            {
                Factors = ValuesIfAny(layer.Multiply),
                Amounts = ValuesIfAny(layer.Add),
            }
        );
        return errors[^1].Sd;
    }

    /// <summary>In a draw: a source's error in each cell, in standard deviations. Otherwise it is 0.</summary>
    public double[] Deviates(string source)
    {
        deviates.TryAdd(source, NewColumn());
        return deviates[source];
    }

    /// <summary>Call it once the values are in place.</summary>
    public void ComputeErrors()
    {
        foreach (ErrorColumn column in errors)
            column.Compute(Padded);
    }
}
