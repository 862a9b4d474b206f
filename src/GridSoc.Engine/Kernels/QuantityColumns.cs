using GridSoc.Engine.Contract;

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
    public static void Average(PackedCells cells, IReadOnlyList<double[]?> byLand, double[] mean)
    {
        for (int i = 0; i < cells.Count; i++)
        {
            double sum = 0;
            double allShare = 0;
            for (int land = 0; land < cells.Shares.Length; land++)
            {
                double share = cells.Shares[land][i];
                allShare += share;
                if (share > 0 && byLand[land] is { } values)
                    sum += share * values[i];
            }
            mean[i] = sum / allShare;
        }
    }

    /// <summary>Call it after each evaluation.</summary>
    public void Update()
    {
        if (!kernelGivesAll)
            Average(cells, ByLand, ByLand[^1]);
    }
}
