using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.RunFiles;
using GridSoc.Geo.Rasters;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// A batch of cropland cells picked from a tile, with their inputs side by side for the kernel. One for each thread.
/// </summary>
internal sealed class PackedCells
{
    private readonly Plan plan;
    private readonly TileInputs inputs;
    private readonly float[] picked = new float[CellKernel.MaxCells];
    private readonly (Driver Driver, int Layer, InputError Error, int ErrorLayer)[] drivers;

    public PackedCells(Plan plan, TileInputs inputs)
    {
        (this.plan, this.inputs) = (plan, inputs);
        Values =
        [
            .. plan.Layers.Select(layer =>
                layer.Spec.Kind.Driver is { } driver ? Batch.Value(driver) : new double[CellKernel.MaxCells]
            ),
        ];
        for (int i = 0; i < Values.Length; i++)
            if (plan.Layers[i].Spec.Value is { } value)
                Array.Fill(Values[i], plan.Layers[i].Spec.Convert(value));
        drivers =
        [
            .. plan
                .Layers.Select(layer => layer.Spec)
                .Where(spec => spec.Kind.Driver is not null)
                .Select(spec =>
                    (spec.Kind.Driver!.Value, plan.IndexOf(spec), spec.Error, plan.IndexOf(spec.Error.Layer))
                ),
        ];
    }

    public CellBatch Batch { get; } = new(CellKernel.MaxCells) { Count = 0 };

    /// <summary>Each cell's place in the tile.</summary>
    public int[] Index { get; } = new int[CellKernel.MaxCells];

    /// <summary>
    /// Coverage as cells are added; after <see cref="Gather"/>, coverage × cell area, and 0 in the padding.
    /// </summary>
    public double[] Hectares { get; } = new double[CellKernel.MaxCells];

    public double[] CellAreaHa { get; } = new double[CellKernel.MaxCells];

    /// <summary>By layer.</summary>
    public double[][] Values { get; }

    /// <summary>Adds a cell; true if the batch is then full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int cell, double coverage)
    {
        int count = Batch.Count++;
        (Index[count], Hectares[count]) = (cell, coverage);
        return count == CellKernel.MaxCells - 1;
    }

    /// <summary>
    /// Fills the batch from the tile, and counts its values in <paramref name="census"/> if one is given.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(Summary? census)
    {
        int count = Batch.Count;
        // The padding repeats the first cell, so that it holds nothing that the kernel has not seen.
        Index.AsSpan(count).Fill(Index[0]);
        Hectares.AsSpan(count).Clear();
        if (inputs.AreaHa is null)
            Array.Fill(CellAreaHa, plan.Areas.ConstantHa!.Value);
        for (int i = 0; inputs.AreaHa is { } areas && i < count; i++)
            CellAreaHa[i] = areas[Index[i]];
        for (int i = 0; i < count; i++)
            Hectares[i] *= CellAreaHa[i];
        (double[] upland, double[] paddy) = (Batch[LandType.Upland].Share, Batch[LandType.Paddy].Share);
        Pick(inputs.Upland, upland);
        Pick(inputs.Paddy, paddy);
        for (int layer = 0; layer < Values.Length; layer++)
        {
            if (plan.Layers[layer].Spec.Kind.IsShare)
                continue;
            if (inputs.Values[layer] is { } values)
                Pick(values, Values[layer]);
            if (census is null)
                continue;
            MapStatistics seen = inputs.Values[layer] is null
                ? MapStatistics.Of(Values[layer][0], count)
                : MapStatistics.Of(picked.AsSpan(0, count), float.NaN);
            census.Values[layer] += seen;
            for (int i = 0; seen.Count < count && i < count; i++)
                if (float.IsNaN(picked[i]))
                    census.MissingHa[layer] += Hectares[i] * (upland[i] + paddy[i]);
        }
        foreach ((Driver driver, int layer, InputError error, int errorLayer) in drivers)
            Errors(Values[layer], error, errorLayer < 0 ? null : Values[errorLayer], Batch.Sd(driver));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Errors(double[] values, InputError error, double[]? given, double[] sd)
    {
        for (int i = 0, end = Batch.Padded; i < end; i += Vector<double>.Count)
        {
            var value = new Vector<double>(values, i);
            Vector<double> spread = Vector.Abs(value) * error.Relative + new Vector<double>(error.Absolute);
            if (given is not null)
                spread = Vector.ConditionalSelect(
                    Vector.IsNaN(new Vector<double>(given, i)),
                    spread,
                    new Vector<double>(given, i)
                );
            Vector.AndNot(spread, Vector.IsNaN(value)).CopyTo(sd, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pick(float[] tile, double[] packed)
    {
        Span<float> values = picked.AsSpan(0, Batch.Padded);
        ReadOnlySpan<int> index = Index.AsSpan(0, values.Length);
        for (int i = 0; i < values.Length; i++)
            values[i] = tile[index[i]];
        for (int i = 0; i < values.Length; i += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(picked, i), out Vector<double> low, out Vector<double> high);
            low.CopyTo(packed, i);
            high.CopyTo(packed, i + Vector<double>.Count);
        }
    }
}
