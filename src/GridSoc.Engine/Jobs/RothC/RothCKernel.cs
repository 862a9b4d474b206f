using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Science;
using GridSoc.Science.Numerics;
using GridSoc.Science.RothC;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>Joins the packed cells to the <see cref="Protocol"/>, and makes the products of its three runs.</summary>
internal sealed class RothCKernel : IKernel
{
    private const double MostAtStart = 800,
        MostAtEnd = 300;

    /// <summary>
    /// By how much the low and the high run's SSM2 input differs from the central one's, as a share of the usual input.
    /// </summary>
    private const double GainSpread = 0.15;

    private const int Ssm2 = 2;
    private const RothCQuality NoResult = RothCQuality.MissingInput | RothCQuality.Frozen | RothCQuality.OutOfRange;

    private readonly ProtocolBatch batch;
    private readonly double[]? ph;
    private readonly PackedCells cells;
    private readonly Protocol protocol;
    private readonly double[] gains;
    private readonly Product[] products,
        limited;
    private readonly List<(Product Product, double[] Values)> columns = [];
    private readonly CellOutcome[] outcomes =
    [
        .. Enumerable.Range(0, PackedCells.Capacity).Select(_ => new CellOutcome()),
    ];
    private readonly double[] hasResult = new double[PackedCells.Capacity];

    /// <summary>FAO blanks each map by its own limits, so a cell that is out of range may still be in some.</summary>
    private readonly double[] wasModelled = new double[PackedCells.Capacity];

    private readonly RothCSlots[] slots;
    private readonly SumSlot capExtrapolated;
    private readonly Dictionary<Quantity, double[]> quantities = [];

    public RothCKernel(ResultSchema schema, ProtocolBatch batch, double[]? ph, PackedCells cells)
    {
        var settings = (RothCSettings)schema.Settings.JobSettings;
        slots = [.. Enum.GetValues<RothCLand>().Select(land => new RothCSlots(schema, land))];
        capExtrapolated = schema.Slot(RothCSums.CapExtrapolated);
        this.batch = batch;
        this.ph = ph;
        this.cells = cells;
        protocol = Protocol.For(batch, settings.Variant == RothCSettings.Scripts, settings.Protocol.Years);
        gains = [0, .. settings.Protocol.Gains];
        products = [.. RothCProducts.All(settings.Protocol), .. RothCProducts.Previews(settings.Protocol)];
        limited = [.. products.Where(product => product.Shown is not null)];
    }

    public double[] Counted => hasResult;

    public double[] Flags { get; } = PackedCells.NewColumn();

    /// <summary>A cell is of one class, so all classes have the same values.</summary>
    public double[] ValuesOf(Quantity quantity, int land) => ValuesOnAllLand(quantity);

    public double[] ValuesOnAllLand(Quantity quantity)
    {
        quantities.TryAdd(quantity, PackedCells.NewColumn());
        return quantities[quantity];
    }

    public MapColumn ColumnOf(MapSpec map)
    {
        Product product = products.First(product => product.Map.Name == map.Name);
        columns.Add((product, new double[PackedCells.Capacity]));
        double[] share = product.IsFaos ? wasModelled : hasResult;
        return new(columns[^1].Values, share);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        protocol.Evaluate(cells.Padded);
        for (int i = 0; i < cells.Count; i++)
        {
            Fill(outcomes[i], i);
            outcomes[i].Quality = QualityOf(outcomes[i], i);
            Flags[i] = (int)outcomes[i].Quality;
            hasResult[i] = (outcomes[i].Quality & NoResult) == 0 ? 1 : 0;
            wasModelled[i] = outcomes[i].Quality == RothCQuality.OutOfRange ? 1 : hasResult[i];
            if (outcomes[i].Quality == RothCQuality.OutOfRange)
                BlankStocksOutOfRange(outcomes[i]);
        }
        foreach ((Product product, double[] values) in columns)
        {
            for (int i = 0; i < cells.Count; i++)
            {
                double value = product.Value(outcomes[i]);
                values[i] = product.Shown?.Contains(value) == false ? double.NaN : value;
            }
        }
        foreach ((Quantity quantity, double[] values) in quantities)
        {
            int scenario = Math.Max(0, Array.IndexOf(ProtocolInfo.Scenarios, quantity.Scenario));
            for (int i = 0; i < cells.Count; i++)
                values[i] = RothCQuantities.ValueOf(
                    quantity.Name,
                    outcomes[i].Start,
                    outcomes[i].Final[scenario],
                    outcomes[i].Final[0]
                );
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
                sums[capExtrapolated] += hasResult[i] * hectares[i];
        }
    }

    public IEnumerable<TextBlock> Explain() =>
        cells.Complete[0] == 0 ? [] : RothCTerms.Of(protocol, batch, LandOf(0), gains);

    private static double Uncertainty(double value, double low, double high) => 100 * (high - low) / (2 * value);

    private static void BlankStocksOutOfRange(CellOutcome cell)
    {
        if (cell.Start is not (>= 0 and <= MostAtStart))
            cell.Start = cell.StartUncertainty = double.NaN;
        for (int scenario = 0; scenario < cell.Final.Length; scenario++)
            if (cell.Final[scenario] is not (>= 0 and <= MostAtEnd))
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
        for (int scenario = 0; scenario < gains.Length; scenario++)
            cell.Final[scenario] = central.Usual[i] + gains[scenario] * central.FromInput[i];

        double improvedLow = low.Usual[i] + (gains[Ssm2] - GainSpread) * low.FromInput[i];
        double improvedHigh = high.Usual[i] + (gains[Ssm2] + GainSpread) * high.FromInput[i];
        bool boundsInRange = improvedLow is >= 0 and <= MostAtEnd && improvedHigh is >= 0 and <= MostAtEnd;
        cell.StartUncertainty = Uncertainty(cell.Start, low.Start[i], high.Start[i]);
        cell.UsualUncertainty = Uncertainty(cell.Final[0], low.Usual[i], high.Usual[i]);
        cell.ImprovedUncertainty = boundsInRange
            ? Uncertainty(cell.Final[Ssm2], improvedLow, improvedHigh)
            : double.NaN;
        cell.Saturation = double.NaN;
        cell.IsCapExtrapolated = false;
        if (ph is not null && !double.IsNaN(ph[i]) && LandOf(i) != RothCLand.Grassland)
            FillSaturation(cell, i, ph[i]);
    }

    /// <summary>By Qin et al. 2013, under the warm-up's mean weather.</summary>
    private void FillSaturation(CellOutcome cell, int i, double cellPh)
    {
        SaturationModel model = SaturationModel.Qin2013;
        LandModel land = model.For(LandOf(i) == RothCLand.Paddy ? LandType.Paddy : LandType.Upland)!;
        double celsius = protocol.MeanWarmUp.TemperatureC.Average(month => month[i]),
            rainMm = protocol.MeanWarmUp.RainMm.Sum(month => month[i]);
        double saturation = SaturationEquation
            .Evaluate<Scalar>(land.Coefficients, celsius, rainMm, batch.Clay[i], cellPh)
            .Value.Value;
        cell.Saturation = ExistingCarbon.DepthFactor(model.DepthCm, Protocol.DepthCm) * Math.Max(saturation, 0);
        DriverRanges range = land.Range;
        cell.IsCapExtrapolated = !(
            range.TemperatureC.Contains(celsius)
            && range.WaterMm.Contains(rainMm)
            && range.ClayPct.Contains(batch.Clay[i])
            && range.Ph.Contains(cellPh)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RothCQuality QualityOf(CellOutcome cell, int i)
    {
        if (cells.Complete[i] == 0)
            return RothCQuality.MissingInput;
        if (!(cell.SteadyInput > 1e-9 && double.IsFinite(cell.MeanInput)))
            return RothCQuality.Frozen;
        if (
            cell.Start is not (>= 0 and <= MostAtStart)
            || Array.Exists(cell.Final, stock => stock is not (>= 0 and <= MostAtEnd))
        )
            return RothCQuality.OutOfRange;

        RothCQuality quality =
            protocol.Central.HighestRate[i] > Protocol.HighestStableRate ? RothCQuality.Unstable : RothCQuality.None;
        foreach (Product product in limited)
            if (!product.Shown!.Value.Contains(product.Value(cell)))
                quality |= RothCQuality.Masked;
        return cell.Final[^1] > cell.Saturation ? quality | RothCQuality.AboveSaturation : quality;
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
        for (int scenario = 0; scenario < gains.Length; scenario++)
        {
            sums[land[scenario, ScenarioSum.FinalT]] += hectares * cell.Final[scenario];
            sums[land[scenario, ScenarioSum.CappedFinalT]] += hectares * cell.CappedFinal(scenario);
            if (cell.Final[scenario] > cell.Saturation)
                sums[land[scenario, ScenarioSum.AboveSaturationHa]] += hectares;
        }
    }
}
