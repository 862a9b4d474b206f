using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Science.Numerics;
using GridSoc.Science.RothC;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>
/// Each scenario's stocks from the protocol's central run, as the job's quantities. Alone, it is the kernel for shifted inputs.
/// </summary>
/// <param name="protocol">Over <paramref name="cells"/>.</param>
/// <param name="cells">The batch.</param>
/// <param name="info">The run's.</param>
/// <param name="gains">By FAO's scenario, then by cell: the share by which it raises the input.</param>
internal sealed class RothCStocks(Protocol protocol, PackedCells cells, ProtocolInfo info, double[][] gains) : IKernel
{
    public const double MostAtStart = 800,
        MostAtEnd = 300;

    private readonly Dictionary<string, (int Scenario, string Name, double[] Values)> quantities = [];

    public Protocol Protocol => protocol;

    public double[][] Gains => gains;

    /// <summary>By scenario, then by cell.</summary>
    public double[][] Final { get; } =
    [.. PackedCells.NewColumns(gains.Length), .. protocol.Central.Scenarios.Select(stocks => stocks[^1])];

    public double[] Counted { get; } = PackedCells.NewColumn();

    /// <summary>A cell is of one class, so all classes have the same values.</summary>
    public double[] ValuesOf(Quantity quantity, int land) => ValuesOnAllLand(quantity);

    public double[] ValuesOnAllLand(Quantity quantity)
    {
        quantities.TryAdd(
            quantity.Id,
            (Math.Max(0, Array.IndexOf(info.Scenarios, quantity.Scenario)), quantity.Name, PackedCells.NewColumn())
        );
        return quantities[quantity.Id].Values;
    }

    public void Evaluate()
    {
        protocol.EvaluateCentral(0, cells.Padded);
        Update();
    }

    /// <summary>Call it once the protocol has been evaluated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        ProtocolRun run = protocol.Central;
        for (int scenario = 0; scenario < gains.Length; scenario++)
        for (int i = 0; i < cells.Padded; i += Simd.Count)
            (Simd.Load(run.Usual, i) + Simd.Load(gains[scenario], i) * Simd.Load(run.FromInput, i)).Store(
                Final[scenario],
                i
            );
        for (int i = 0; i < cells.Count; i++)
            Counted[i] = FaultOf(i) == RothCQuality.None ? 1 : 0;

        foreach ((int scenario, string name, double[] values) in quantities.Values)
        {
            double[] from = name == RothCQuantities.Start ? run.Start : Final[scenario];
            double[]? less = name switch
            {
                RothCQuantities.Gain => run.Start,
                RothCQuantities.OverUsual => Final[0],
                _ => null,
            };
            for (int i = 0; i < cells.Padded; i += Simd.Count)
                (Simd.Load(from, i) - (less is null ? 0 : Simd.Load(less, i))).Store(values, i);
        }
    }

    /// <summary>Why a cell has no result. A named scenario takes no cell out, so FAO's maps do not depend on those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RothCQuality FaultOf(int i)
    {
        ProtocolRun run = protocol.Central;
        if (cells.Complete[i] == 0)
            return RothCQuality.MissingInput;
        if (!(run.InputWithoutManure[i] > 1e-9 && double.IsFinite(run.MeanInput[i])))
            return RothCQuality.Frozen;
        bool isInRange = run.Start[i] is >= 0 and <= MostAtStart;
        for (int scenario = 0; scenario < gains.Length; scenario++)
            isInRange &= Final[scenario][i] is >= 0 and <= MostAtEnd;
        return isInRange ? RothCQuality.None : RothCQuality.OutOfRange;
    }
}
