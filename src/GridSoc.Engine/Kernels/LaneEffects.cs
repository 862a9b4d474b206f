using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;

namespace GridSoc.Engine.Kernels;

/// <summary>A term's effect for each hectare of a cell: from one land class, and from the others.</summary>
internal sealed class LaneEffects(PackedCells cells, double[]?[] byLand, int firstLand)
{
    public double[] First { get; } = PackedCells.NewColumn();

    public double[] Rest { get; } = PackedCells.NewColumn();

    /// <summary>Call it after each evaluation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        Array.Clear(First);
        Array.Clear(Rest);
        for (int land = 0; land < byLand.Length; land++)
        {
            if (byLand[land] is not { } effects)
                continue;
            double[] shares = cells.Shares[land];
            double[] target = land == firstLand ? First : Rest;
            for (int i = 0, end = cells.Padded; i < end; i += Vector<double>.Count)
                (new Vector<double>(target, i) + new Vector<double>(shares, i) * new Vector<double>(effects, i)).CopyTo(
                    target,
                    i
                );
        }
    }
}
