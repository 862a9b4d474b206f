using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Science;
using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>A <see cref="CellBatch"/> over the packed cells, with its results as the job's quantities.</summary>
internal sealed class StockColumns
{
    /// <summary>By land type. They are only made for a caller that asks.</summary>
    private double[][]? positive;

    /// <summary><paramref name="withErrors"/> says whether the batch gets the inputs' standard deviations too.</summary>
    public StockColumns(PackedCells cells, bool withErrors)
    {
        Batch = new(PackedCells.Capacity, cells.Shares[(int)LandType.Upland], cells.Shares[(int)LandType.Paddy]);
        foreach (LayerSpec input in cells.Layers.Where(layer => layer.IsInput))
        {
            Driver driver = SaturationInputs.DriverOf(input.Kind.Key);
            Batch.Bind(driver, cells.Values(input), withErrors ? cells.Errors(input) : Batch.Sd(driver));
        }
    }

    public CellBatch Batch { get; }

    public double[] Of(Quantity quantity, LandType land)
    {
        if (quantity.Name == SaturationQuantities.Mineral)
            return Batch.Mineral.Value;
        if (quantity != SaturationQuantities.PositivePotential)
            return Batch[land].Value[(int)Names.Parse<Stock>(quantity.Name)];
        positive ??= PackedCells.NewColumns(Enum.GetValues<LandType>().Length);
        return positive[(int)land];
    }

    /// <summary>Call it after each evaluation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        for (int land = 0; land < positive?.Length; land++)
        {
            double[] potential = Batch[(LandType)land].Value[(int)Stock.Potential];
            for (int i = 0, end = Batch.Padded; i < end; i += Simd.Count)
                Real.Max(Simd.Load(potential, i), 0).Store(positive[land], i);
        }
    }
}
