using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Science.Numerics;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Kernels;

/// <summary>
/// The change that one standard deviation of each source makes to each quantity in a batch. Where the kernel gives no
/// slopes, they are found by shifting the input a little. One for each thread.
/// </summary>
internal sealed class ErrorEffects
{
    /// <summary>In standard deviations.</summary>
    private const double Step = 1e-4;

    private readonly PackedCells cells;
    private readonly ShiftedRun? shifted;
    private readonly List<(ShiftedInput[] Inputs, List<Slope> Slopes)> numeric = [];

    public ErrorEffects(ResultSchema schema, IKernel kernel, PackedCells cells, Lazy<ShiftedRun> shiftedRun)
    {
        this.cells = cells;
        foreach (IGrouping<ErrorSource, ErrorTerm> terms in schema.Errors.Terms.GroupBy(term => term.Source))
        {
            List<Slope> slopes = [];
            foreach (ErrorTerm term in terms)
            {
                double[]?[]? given = kernel.EffectsOf(term);
                ByTerm[term.Name] = given ?? PackedCells.NewColumns(cells.Shares.Length);
                if (given is not null)
                    continue;
                shifted = shiftedRun.Value;
                Quantity quantity = schema.Quantities.First(its => term.Signs.GetValueOrDefault(its.Id) == 1);
                for (int land = 0; land < cells.Shares.Length; land++)
                    slopes.Add(
                        new(
                            kernel.ValuesOf(quantity, land),
                            shifted.Kernel.ValuesOf(quantity, land),
                            ByTerm[term.Name][land]!
                        )
                    );
            }
            if (slopes.Count > 0)
                numeric.Add((shifted!.InputsOf(terms.Key), slopes));
        }
    }

    /// <summary>By a term's name, then by land class: the effect for each hectare, or null where it is 0.</summary>
    public Dictionary<string, double[]?[]> ByTerm { get; } = [];

    /// <summary>Call it after each evaluation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        foreach ((ShiftedInput[] inputs, _) in numeric)
            Shift(inputs, 0);
        foreach ((ShiftedInput[] inputs, List<Slope> slopes) in numeric)
        {
            Shift(inputs, Step);
            shifted!.Evaluate();
            Shift(inputs, 0);
            foreach ((double[] central, double[] moved, double[] effect) in slopes)
            {
                for (int i = 0; i < cells.Count; i++)
                {
                    // A cell on the very edge of having a result has no slope.
                    double change = moved[i] - central[i];
                    effect[i] = double.IsFinite(change) ? change / Step : 0;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shift(ShiftedInput[] inputs, double deviations)
    {
        foreach ((double[] values, double[] sd, _, double[] shiftedValues) in inputs)
            for (int i = 0, end = cells.Padded; i < end; i += Simd.Count)
                (Simd.Load(values, i) + deviations * Simd.Load(sd, i)).Store(shiftedValues, i);
    }

    private sealed record Slope(double[] Central, double[] Shifted, double[] Effect);
}
