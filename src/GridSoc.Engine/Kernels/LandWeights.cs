using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;

namespace GridSoc.Engine.Kernels;

/// <summary>The hectares with a result that a zone has in each cell of a batch: by land class, and then on all the land.</summary>
internal sealed class LandWeights(PackedCells cells, double[] counted)
{
    private readonly double[][] weights = PackedCells.NewColumns(cells.Shares.Length + 1);
    private readonly double[] areas = new double[cells.Shares.Length + 1];

    /// <summary>The place of all the land, after the classes.</summary>
    public int All => cells.Shares.Length;

    public double AreaHa(int land) => areas[land];

    /// <summary><paramref name="hectares"/> is as <see cref="IKernel.AddTo"/> takes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(double[] hectares)
    {
        double[] all = weights[All];
        Array.Clear(all);
        areas[All] = 0;
        for (int land = 0; land < All; land++)
        {
            double[] share = cells.Shares[land];
            double[] own = weights[land];
            Vector<double> area = default;
            for (int i = 0, end = cells.Padded; i < end; i += Vector<double>.Count)
            {
                Vector<double> weight =
                    new Vector<double>(hectares, i) * new Vector<double>(share, i) * new Vector<double>(counted, i);
                weight.CopyTo(own, i);
                (new Vector<double>(all, i) + weight).CopyTo(all, i);
                area += weight;
            }
            areas[land] = Vector.Sum(area);
            areas[All] += areas[land];
        }
    }

    /// <summary>Σ hectares × value. A cell without such land may hold anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sum(int land, double[] values)
    {
        Vector<double> sum = default;
        for (int i = 0, end = areas[land] == 0 ? 0 : cells.Padded; i < end; i += Vector<double>.Count)
            sum += Weighted(weights[land], values, i);
        return Vector.Sum(sum);
    }

    /// <summary>Σ (hectares × value)².</summary>
    public double SumOfSquares(int land, double[] values)
    {
        Vector<double> sum = default;
        for (int i = 0; i < cells.Padded; i += Vector<double>.Count)
        {
            Vector<double> amount = Weighted(weights[land], values, i);
            sum += amount * amount;
        }
        return Vector.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Weighted(double[] weights, double[] values, int i)
    {
        var weight = new Vector<double>(weights, i);
        return weight * Vector.AndNot(new Vector<double>(values, i), Vector.IsZero(weight));
    }
}
