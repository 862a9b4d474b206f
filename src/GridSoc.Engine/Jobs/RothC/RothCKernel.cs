using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Science.RothC;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>Joins the packed cells to the <see cref="Protocol"/>, and makes the products of its three runs.</summary>
internal sealed class RothCKernel : IKernel
{
    /// <summary>
    /// By how much the low and the high run's SSM2 input differs from the central one's, as a share of the usual input.
    /// </summary>
    private const double GainSpread = 0.15;

    private const int Ssm2 = ProtocolInfo.Ssm2;

    private readonly ProtocolBatch batch;
    private readonly PackedCells cells;
    private readonly RothCStocks stocks;
    private readonly Protocol protocol;
    private readonly GainCap? cap;
    private readonly OfficialCheck? official;
    private readonly YearlySums yearly;
    private readonly string[] scenarios;
    private readonly Product[] products,
        limited;
    private readonly List<(Product Product, double[] Values)> columns = [];
    private readonly CellOutcome[] outcomes;

    /// <summary>FAO blanks each map by its own limits, so a cell that is out of range may still be in some.</summary>
    private readonly double[] wasModelled = new double[PackedCells.Capacity];

    private readonly RothCSlots[] slots;
    private readonly SumSlot capExtrapolated,
        tooMuchManure;

    public RothCKernel(ResultSchema schema, PackedCells cells, ProtocolBatch batch, RothCStocks stocks, GainCap? cap)
    {
        var settings = (RothCSettings)schema.Settings.JobSettings;
        this.batch = batch;
        this.cells = cells;
        this.stocks = stocks;
        this.cap = cap;
        protocol = stocks.Protocol;
        scenarios = settings.Protocol.Scenarios;
        official = settings.Variant == RothCSettings.Scripts ? new(schema, batch, settings.Protocol.Years) : null;
        yearly = new(schema, cells, stocks, scenarios);
        outcomes = [.. Enumerable.Range(0, PackedCells.Capacity).Select(_ => new CellOutcome(scenarios.Length))];
        slots = [.. Enum.GetValues<RothCLand>().Select(land => new RothCSlots(schema, land, scenarios))];
        capExtrapolated = schema.Slot(RothCSums.CapExtrapolated);
        tooMuchManure = schema.Slot(RothCSums.TooMuchManure);
        products = [.. RothCProducts.All(settings.Protocol), .. RothCProducts.Previews(settings.Protocol)];
        limited = [.. products.Where(product => product.Shown is not null)];
    }

    public double[] Counted => stocks.Counted;

    public double[] Flags { get; } = PackedCells.NewColumn();

    public double[] ValuesOf(Quantity quantity, int land) => stocks.ValuesOnAllLand(quantity);

    public double[] ValuesOnAllLand(Quantity quantity) => stocks.ValuesOnAllLand(quantity);

    public MapColumn? ColumnOf(MapSpec map)
    {
        if (Array.Find(products, product => product.Map.Name == map.Name) is not { } product)
            return null;
        columns.Add((product, new double[PackedCells.Capacity]));
        return new(columns[^1].Values, product.IsFaos ? wasModelled : Counted);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        protocol.Evaluate(cells.Padded);
        stocks.Update();
        cap?.Evaluate();
        for (int i = 0; i < cells.Count; i++)
        {
            CellOutcome cell = outcomes[i];
            Fill(cell, i);
            cell.Quality = Counted[i] > 0 ? DoubtsOf(cell, i) : stocks.FaultOf(i);
            Flags[i] = (int)cell.Quality;
            wasModelled[i] = cell.Quality == RothCQuality.OutOfRange ? 1 : Counted[i];
            if (cell.Quality == RothCQuality.OutOfRange)
                BlankStocksOutOfRange(cell);
        }
        official?.Evaluate(outcomes, cells.Count);
        foreach ((Product product, double[] values) in columns)
        {
            for (int i = 0; i < cells.Count; i++)
            {
                double value = product.Value(outcomes[i]);
                values[i] = product.Shown?.Contains(value) == false ? double.NaN : value;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(ZoneSums sums, double[] hectares)
    {
        for (int i = 0; i < cells.Count; i++)
        {
            if (hectares[i] == 0)
                continue;
            AddCell(sums, slots[(int)LandOf(i)], i, hectares[i]);
            AddCell(sums, slots[(int)RothCLand.All], i, hectares[i]);
            if (outcomes[i].IsCapExtrapolated)
                sums[capExtrapolated] += Counted[i] * hectares[i];
            if (outcomes[i].Quality.HasFlag(RothCQuality.TooMuchManure))
                sums[tooMuchManure] += hectares[i];
        }
        yearly.AddTo(sums, hectares);
        official?.AddTo(sums, hectares, outcomes, stocks.Gains[ProtocolInfo.Ssm3]);
    }

    public IEnumerable<TextBlock> Explain() =>
        cells.Complete[0] == 0 ? [] : RothCTerms.Of(stocks, batch, LandOf(0), scenarios);

    private static double Uncertainty(double value, double low, double high) => 100 * (high - low) / (2 * value);

    private static void BlankStocksOutOfRange(CellOutcome cell)
    {
        if (cell.Start is not (>= 0 and <= RothCStocks.MostAtStart))
            cell.Start = cell.StartUncertainty = double.NaN;
        for (int scenario = 0; scenario < cell.Final.Length; scenario++)
            if (cell.Final[scenario] is not (>= 0 and <= RothCStocks.MostAtEnd))
                cell.Final[scenario] = double.NaN;
        if (double.IsNaN(cell.Final[0]))
            cell.UsualUncertainty = double.NaN;
        if (double.IsNaN(cell.Final[Ssm2]))
            cell.ImprovedUncertainty = double.NaN;
    }

    private RothCLand LandOf(int i) =>
        batch.IsPaddy[i] > 0 ? RothCLand.Paddy
        : batch.IsGrass[i] > 0 ? RothCLand.Grassland
        : RothCLand.Upland;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(CellOutcome cell, int i)
    {
        (ProtocolRun central, ProtocolRun low, ProtocolRun high) = (protocol.Central, protocol.Low, protocol.High);
        cell.Start = central.Start[i];
        cell.SteadyInput = central.SteadyInput[i];
        cell.MeanInput = central.MeanInput[i];
        for (int scenario = 0; scenario < cell.Final.Length; scenario++)
            cell.Final[scenario] = stocks.Final[scenario][i];

        double improvedLow = low.Usual[i] + (stocks.Gains[Ssm2][i] - GainSpread) * low.FromInput[i];
        double improvedHigh = high.Usual[i] + (stocks.Gains[Ssm2][i] + GainSpread) * high.FromInput[i];
        bool boundsInRange =
            improvedLow is >= 0 and <= RothCStocks.MostAtEnd && improvedHigh is >= 0 and <= RothCStocks.MostAtEnd;
        cell.StartUncertainty = Uncertainty(cell.Start, low.Start[i], high.Start[i]);
        cell.UsualUncertainty = Uncertainty(cell.Final[0], low.Usual[i], high.Usual[i]);
        cell.ImprovedUncertainty = boundsInRange
            ? Uncertainty(cell.Final[Ssm2], improvedLow, improvedHigh)
            : double.NaN;
        cell.Saturation = cap?.CapacityOf(i) ?? double.NaN;
        cell.IsCapExtrapolated = !double.IsNaN(cell.Saturation) && cap!.IsExtrapolated(i);
    }

    /// <summary>For a cell that has a result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RothCQuality DoubtsOf(CellOutcome cell, int i)
    {
        RothCQuality quality =
            protocol.Central.HighestRate[i] > Protocol.HighestStableRate ? RothCQuality.Unstable : RothCQuality.None;
        foreach (Product product in limited)
            if (!product.Shown!.Value.Contains(product.Value(cell)))
                quality |= RothCQuality.Masked;
        if (cell.SteadyInput == 0)
            quality |= RothCQuality.TooMuchManure;
        return cell.Final[ProtocolInfo.Ssm3] > cell.Saturation ? quality | RothCQuality.AboveSaturation : quality;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCell(ZoneSums sums, RothCSlots land, int i, double hectares)
    {
        CellOutcome cell = outcomes[i];
        RothCSum area = cell.Quality switch
        {
            RothCQuality.MissingInput => RothCSum.MissingAreaHa,
            RothCQuality.Frozen => RothCSum.FrozenAreaHa,
            RothCQuality.OutOfRange => RothCSum.OutOfRangeAreaHa,
            _ => RothCSum.AreaHa,
        };
        sums[land[area]] += hectares;
        if (area != RothCSum.AreaHa)
            return;
        if (cell.Quality.HasFlag(RothCQuality.Unstable))
            sums[land[RothCSum.UnstableAreaHa]] += hectares;
        if (cell.Quality.HasFlag(RothCQuality.Masked))
            sums[land[RothCSum.MaskedAreaHa]] += hectares;
        sums[land[RothCSum.StartT]] += hectares * cell.Start;
        sums[land[RothCSum.ReplayedT]] += hectares * protocol.Central.Replayed[i];
        for (int scenario = 0; scenario < scenarios.Length; scenario++)
        {
            sums[land[scenario, ScenarioSum.FinalT]] += hectares * cell.Final[scenario];
            sums[land[scenario, ScenarioSum.CappedFinalT]] += hectares * cell.CappedFinal(scenario);
            if (cell.Final[scenario] > cell.Saturation)
                sums[land[scenario, ScenarioSum.AboveSaturationHa]] += hectares;
        }
    }
}
