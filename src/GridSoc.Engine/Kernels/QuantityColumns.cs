using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Kernels;

/// <summary>A quantity's values in a batch: by land class, and then on all the land.</summary>
internal sealed class QuantityColumns
{
    private readonly PackedCells cells;
    private readonly bool kernelGivesAll;

    public QuantityColumns(Quantity quantity, IKernel kernel, PackedCells cells)
    {
        this.cells = cells;
        double[]? onAllLand = kernel.ValuesOnAllLand(quantity);
        kernelGivesAll = onAllLand is not null;
        ByLand =
        [
            .. cells.Shares.Select((_, land) => kernel.ValuesOf(quantity, land)),
            onAllLand ?? PackedCells.NewColumn(),
        ];
    }

    public double[][] ByLand { get; }

    /// <summary>The mean of the land classes' values, weighted by their shares. A class that is null counts as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Average(PackedCells cells, ReadOnlySpan<double[]?> byLand, double[] mean)
    {
        for (int i = 0; i < cells.Padded; i += Simd.Count)
        {
            Simd sum = 0;
            Simd allShare = 0;
            for (int land = 0; land < cells.Shares.Length; land++)
            {
                var share = Simd.Load(cells.Shares[land], i);
                allShare += share;
                if (byLand[land] is { } values)
                    sum += Real.If(share, share * Simd.Load(values, i), 0);
            }
            (sum / allShare).Store(mean, i);
        }
    }

    /// <summary>Call it after each evaluation.</summary>
    public void Update()
    {
        if (!kernelGivesAll)
            Average(cells, ByLand, ByLand[^1]);
    }
}
