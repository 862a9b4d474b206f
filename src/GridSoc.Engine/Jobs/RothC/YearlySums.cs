using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Kernels;
using GridSoc.Science.RothC;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>Adds each scenario's stock in every year to a zone's sums. One for each thread.</summary>
internal sealed class YearlySums(ResultSchema schema, PackedCells cells, RothCStocks stocks, string[] scenarios)
{
    private readonly LandWeights weights = new(cells, stocks.Counted);
    private readonly double[] withGain = PackedCells.NewColumn();
    private readonly LandWeights gainWeights = new(cells, stocks.Counted);

    /// <summary>By land class, then by scenario.</summary>
    private readonly SumSlot[][] slots =
    [
        .. RothCSums.Classes.Select(land =>
            scenarios.Select(scenario => schema.Slot(RothCSums.YearlyName(land, scenario))).ToArray()
        ),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(ZoneSums sums, double[] hectares)
    {
        ProtocolRun run = stocks.Protocol.Central;
        int ofFao = stocks.Gains.Length;
        weights.Set(hectares);
        Add(sums, weights, run.RestByYear, 0, ofFao);
        Add(sums, weights, run.FromInputByYear, 0, ofFao);
        for (int scenario = 1; scenario < ofFao; scenario++)
        {
            for (int i = 0; i < cells.Padded; i++)
                withGain[i] = hectares[i] > 0 && stocks.Counted[i] > 0 ? hectares[i] * stocks.Gains[scenario][i] : 0;
            gainWeights.Set(withGain);
            Add(sums, gainWeights, run.FromInputByYear, scenario, scenario + 1);
        }
        for (int named = 0; named < run.Scenarios.Length; named++)
            Add(sums, weights, run.Scenarios[named], ofFao + named, ofFao + named + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ZoneSums sums, LandWeights by, double[][] byYear, int firstScenario, int endScenario)
    {
        for (int land = 0; land < slots.Length; land++)
        {
            for (int year = 0; year < byYear.Length && weights.AreaHa(land) > 0; year++)
            {
                double tonnes = by.Sum(land, byYear[year]);
                for (int scenario = firstScenario; scenario < endScenario; scenario++)
                    sums.All(slots[land][scenario])[year] += tonnes;
            }
        }
    }
}
