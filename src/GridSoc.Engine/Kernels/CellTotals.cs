using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;

namespace GridSoc.Engine.Kernels;

/// <summary>Each cell's land that has a result and lies in the regions, and a quantity's total on it.</summary>
internal sealed class CellTotals(PackedCells cells, double[] counted, double[] perHectare)
{
    public double[] AreaHa { get; } = PackedCells.NewColumn();

    public double[] Totals { get; } = PackedCells.NewColumn();

    /// <summary>Call it after each evaluation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        for (int i = 0, end = cells.Padded; i < end; i += Vector<double>.Count)
        {
            Vector<double> area = new Vector<double>(cells.CroplandHa, i) * new Vector<double>(counted, i);
            area.CopyTo(AreaHa, i);
            (area * new Vector<double>(perHectare, i)).CopyTo(Totals, i);
        }
    }
}
