using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Saturation.Scenarios;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>
/// Joins the packed cells to the equations of <see cref="CellKernel"/> and <see cref="ScenarioKernel"/>.
/// </summary>
internal sealed class SaturationKernel : IKernel
{
    private readonly PackedCells cells;
    private readonly StockColumns columns;
    private readonly CellKernel kernel;
    private readonly ScenarioBinding scenarios;
    private readonly StockError[] errors;

    /// <summary>By land type: its share of the cell, where the cell has every input.</summary>
    private readonly double[][] completeShares = PackedCells.NewColumns(3);
    private readonly List<(double[] Share, double[] Hectares)> areas = [];
    private readonly double[] isDry = PackedCells.NewColumn();
    private readonly SumSlot stockSums,
        dryArea,
        scenarioSums;
    private readonly SumSlot[] variances;

    public SaturationKernel(Method method, ResultSchema schema, ScenarioSpec[] scenarioSpecs, PackedCells cells)
    {
        var settings = (SaturationSettings)schema.Settings.JobSettings;
        Method = method;
        this.cells = cells;
        columns = new(cells, withErrors: true);
        Batch = columns.Batch;
        kernel = new(method) { SkipsAbsentLand = scenarioSpecs.Length == 0 && settings.Uncertainty.Draws is null };
        scenarios = new(scenarioSpecs, cells);
        errors = settings.Uncertainty.Sources ?? [];
        stockSums = SaturationSums.StockSlots(schema);
        dryArea = schema.Slot(SaturationSums.DryArea);
        variances = method.SplitVariance ? [.. SaturationSums.Variances.Select(schema.Slot)] : [];
        if (SaturationSums.OfScenarios(settings.Scenarios).ToArray() is [SumSpec first, .., SumSpec last])
            scenarioSums = schema.Slots(first.Name, last.Name);
    }

    public Method Method { get; }

    public CellBatch Batch { get; }

    /// <summary>Has the generic arithmetic compiled, by running it on one cell.</summary>
    public static void WarmUp()
    {
        var cell = new CellBatch(1);
        new CellKernel(new(SaturationModel.Qin2013, SoilDepth.DefaultCm)).Evaluate(cell);
        StockSums.Add(new double[StockSums.Length], cell, PackedCells.NewColumn(), parameterError: false);
    }

    public double[] ValuesOf(Quantity quantity, int land) => columns.Of(quantity, (LandType)land);

    public double[] ValuesOnAllLand(Quantity quantity) => columns.Of(quantity, LandType.Cropland);

    public double[]?[] EffectsOf(ErrorTerm term)
    {
        LandType[] lands = [LandType.Upland, LandType.Paddy];
        return errors.First(error => error.Name == term.Source.Name).ModelOf is { } modelled
            ? [.. lands.Select(land => land == modelled ? Batch[land].ModelEffect : null)]
            : [.. lands.Select(land => Batch[land].Effects[(int)SaturationJob.DriverOf(term.Source.Name)])];
    }

    public MapColumn? ColumnOf(MapSpec map)
    {
        LandType type = Names.Parse<LandType>(map.Land);
        LandResults land = Batch[type];
        double[] completeShare = completeShares[(int)type];
        if (map.Scenario is not null)
            return new(scenarios.ValuesOf(map), completeShare);
        if (map.Quantity == SaturationMaps.Probability)
            return null;
        // Area and quality are known even where an input is missing.
        if (map.Quantity == SaturationMaps.QualityFlags)
            return new(Batch.Flags, land.Share);
        if (map.Quantity == SaturationMaps.Area)
        {
            areas.Add((land.Share, PackedCells.NewColumn()));
            return new(areas[^1].Hectares, land.Share);
        }
        double[][] byStock = map.IsSd ? land.Sd : land.Value;
        return new(byStock[(int)Names.Parse<Stock>(map.Quantity)], completeShare);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        Batch.Count = cells.Count;
        kernel.Evaluate(Batch);
        scenarios.Evaluate(Batch);
        columns.Update();
        for (LandType land = LandType.Upland; land <= LandType.Cropland; land++)
            Multiply(Batch[land].Share, Batch.Complete, completeShares[(int)land]);
        foreach ((double[] share, double[] hectares) in areas)
            Multiply(share, cells.CellAreaHa, hectares);

        double[] rain = Batch.Value(Driver.Precipitation);
        Simd driest = DriverRanges.Published.WaterMm.Min;
        for (int i = 0; i < Batch.Padded; i += Simd.Count)
            Real.Less(Simd.Load(rain, i), driest).Store(isDry, i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(ZoneSums sums, double[] hectares)
    {
        StockSums.Add(sums.All(stockSums), Batch, hectares, Method.ParameterError);
        sums[dryArea] += StockSums.Weighted(Batch, LandType.Cropland, isDry);
        for (int source = 0; source < variances.Length; source++)
            sums[variances[source]] += StockSums.Weighted(Batch, LandType.Cropland, Batch.VarianceFrom[source]);
        scenarios.AddTo(sums.All(scenarioSums), hectares);
    }

    public IEnumerable<TextBlock> Explain() => new SaturationTerms(Method, Batch).All();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(double[] a, double[] b, double[] product)
    {
        for (int i = 0, end = Batch.Padded; i < end; i += Simd.Count)
            (Simd.Load(a, i) * Simd.Load(b, i)).Store(product, i);
    }
}
