using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Science.RothC;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>
/// Runs the official model on a sample of the cells in which the scripts' step is unstable, to say how much that matters. One
/// for each thread.
/// </summary>
internal sealed class OfficialCheck(ResultSchema schema, ProtocolBatch batch, int years)
{
    private const int Hectares = 0,
        ScriptsStart = 1,
        OfficialStart = 2,
        ScriptsGain = 3,
        OfficialGain = 4;

    /// <summary>A grid of at most so many cells is not sampled, but taken whole.</summary>
    private const long SmallGrid = 1 << 16;

    public static readonly SumSpec Sums = new("official_check", 5) { IsOptional = true };

    private readonly Protocol official = Protocol.For(batch with { Scenarios = [] }, asScripts: false, years);
    private readonly SumSlot slot = schema.Slot(Sums.Name);

    /// <summary>The first cell of each group that has an unstable one, and after <see cref="Evaluate"/> of those that were run.</summary>
    private readonly List<int> groups = [];

    /// <summary>The number of groups that each of those stands for.</summary>
    private int weight;

    /// <summary>Null for sums from shards of an earlier version.</summary>
    public static Diagnostic? Finding(ZoneSums zone)
    {
        ReadOnlySpan<double> sums = zone.All(Sums.Name);
        return sums[Hectares] > 0
            ? Messages.OfficialModelGives(
                sums[OfficialGain] / sums[Hectares],
                sums[ScriptsGain] / sums[Hectares],
                sums[OfficialStart] / sums[Hectares],
                sums[ScriptsStart] / sums[Hectares]
            )
            : null;
    }

    /// <summary>Of a large grid, it runs the middle one of a batch's groups.</summary>
    public void Evaluate(CellOutcome[] outcomes, int count)
    {
        groups.Clear();
        for (int i = 0; i < count; i++)
            if (
                outcomes[i].Quality.HasFlag(RothCQuality.Unstable)
                && (groups.Count == 0 || i >= groups[^1] + PackedCells.Padding)
            )
                groups.Add(i - i % PackedCells.Padding);
        weight = 1;
        if (groups.Count > 1 && schema.Grid.All.Cells > SmallGrid)
        {
            weight = groups.Count;
            groups[0] = groups[weight / 2];
            groups.RemoveRange(1, weight - 1);
        }
        foreach (int first in groups)
            official.EvaluateCentral(first, first + PackedCells.Padding);
    }

    /// <summary><paramref name="gain"/> is by cell: the share by which SSM3 raises the input.</summary>
    public void AddTo(ZoneSums zone, double[] hectares, CellOutcome[] outcomes, double[] gain)
    {
        Span<double> sums = zone.All(slot);
        foreach (int first in groups)
        {
            for (int i = first; i < first + PackedCells.Padding; i++)
            {
                CellOutcome cell = outcomes[i];
                if (
                    hectares[i] == 0
                    || !cell.Quality.HasFlag(RothCQuality.Unstable)
                    || !double.IsFinite(official.Central.Usual[i])
                )
                    continue;
                double area = weight * hectares[i];
                sums[Hectares] += area;
                sums[ScriptsStart] += area * cell.Start;
                sums[OfficialStart] += area * official.Central.Start[i];
                sums[ScriptsGain] += area * (cell.Final[ProtocolInfo.Ssm3] - cell.Final[0]);
                sums[OfficialGain] += area * gain[i] * official.Central.FromInput[i];
            }
        }
    }
}
