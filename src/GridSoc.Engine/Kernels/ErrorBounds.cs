using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Kernels;

/// <summary>
/// A quantity's standard deviation in each cell, by a first-order Taylor series, and the sums that bound that of its
/// total.
/// </summary>
internal sealed class ErrorBounds(Quantity quantity, ResultSchema schema, ErrorEffects effects, PackedCells cells)
{
    private readonly double[]?[][] terms =
    [
        .. from term in schema.Errors.Terms
        where term.Source.IsCounted && term.Signs.ContainsKey(quantity.Id)
        select effects.ByTerm[term.Name],
    ];

    private readonly (SumSlot Sd, SumSlot Variance)[] slots =
    [
        .. schema.Job.LandsAndAll.Select(land =>
            (schema.Slot(SumNames.Sd(land, quantity)), schema.Slot(SumNames.Variance(land, quantity)))
        ),
    ];

    private readonly double[] onAllLand = PackedCells.NewColumn();

    /// <summary>By land class, and then on all the land.</summary>
    public double[][] Sd { get; } = PackedCells.NewColumns(cells.Shares.Length + 1);

    /// <summary>A cell's land classes share its inputs, so their effects are averaged before they are squared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        foreach (double[] sd in Sd)
            Array.Clear(sd);
        foreach (double[]?[] byLand in terms)
        {
            QuantityColumns.Average(cells, byLand, onAllLand);
            for (int land = 0; land < Sd.Length; land++)
            {
                double[]? effect = land < byLand.Length ? byLand[land] : onAllLand;
                for (int i = 0; effect is not null && i < cells.Padded; i += Simd.Count)
                    (Simd.Load(Sd[land], i) + Real.Square(Simd.Load(effect, i))).Store(Sd[land], i);
            }
        }
        foreach (double[] variance in Sd)
            for (int i = 0; i < cells.Padded; i += Simd.Count)
                Simd.Sqrt(Simd.Load(variance, i)).Store(variance, i);
    }

    public void AddTo(ZoneSums sums, LandWeights weights)
    {
        for (int land = 0; land < slots.Length; land++)
        {
            sums[slots[land].Sd] += weights.Sum(land, Sd[land]);
            sums[slots[land].Variance] += weights.SumOfSquares(land, Sd[land]);
        }
    }
}
