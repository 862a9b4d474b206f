using System.Runtime.CompilerServices;
using GridSoc.Engine.Explaining;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Saturation.Scenarios;
using GridSoc.Engine.Results;
using GridSoc.Engine.Tiles;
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
    private readonly Method method;
    private readonly PackedCells cells;
    private readonly CellBatch batch;
    private readonly CellKernel kernel;
    private readonly ScenarioBinding scenarios;

    /// <summary>By land type: its share of the cell, where the cell has every input.</summary>
    private readonly double[][] completeShares = [NewColumn(), NewColumn(), NewColumn()];

    private readonly List<(double[] Share, double[] Hectares)> areas = [];
    private readonly double[] isDry = NewColumn();

    private readonly GridSimulation? simulation;

    /// <summary>The effects that are summed here, because no correlation is stated.</summary>
    private readonly ErrorEffects[] summedEffects;

    private readonly int errorsAt;

    public SaturationKernel(
        Method method,
        SaturationSettings settings,
        List<LayerSpec> inputs,
        ScenarioSpec[] scenarioSpecs,
        PackedCells cells
    )
    {
        this.method = method;
        this.cells = cells;
        batch = new(PackedCells.Capacity, cells.Upland, cells.Paddy);
        foreach (LayerSpec input in inputs.Where(input => !input.Kind.IsShare))
            batch.Bind(SaturationJob.DriverOf(input.Kind), cells.Values(input), cells.Errors(input));
        kernel = new(method) { SkipsAbsentLand = scenarioSpecs.Length == 0 && settings.Uncertainty.Draws is null };
        scenarios = new(scenarioSpecs, cells);

        ErrorEffects EffectsOf(ErrorSource source)
        {
            if (source.ModelOf is { } land)
                return land == LandType.Upland
                    ? new(batch[land].ModelEffect, null)
                    : new(null, batch[land].ModelEffect);
            int driver = (int)SaturationJob.DriverOf(inputs.Find(input => input.Name == source.Name)!.Kind);
            return new(batch[LandType.Upland].Effects[driver], batch[LandType.Paddy].Effects[driver]);
        }
        Effects = [.. (settings.Uncertainty.Sources ?? []).Select(EffectsOf)];
        summedEffects = settings.Uncertainty.IsCorrelated ? [] : Effects;
        errorsAt = SaturationSums.All(settings.Scenarios).Sum(sum => sum.Length);
        if (settings.Uncertainty.Draws is not null)
            simulation = new(method, settings.Uncertainty, inputs, cells, batch);
    }

    public ErrorEffects[] Effects { get; }

    /// <summary>Has the generic arithmetic compiled, by running it on one cell.</summary>
    public static void WarmUp()
    {
        var cell = new CellBatch(1);
        new CellKernel(new(SaturationModel.Qin2013, SoilDepth.DefaultCm)).Evaluate(cell);
        StockSums.Add(new double[StockSums.Length], cell, NewColumn(), parameterError: false);
    }

    public MapColumn ColumnOf(MapSpec map)
    {
        LandResults land = batch[map.Land];
        double[] completeShare = completeShares[(int)map.Land];
        if (map.Scenario is not null)
            return new(scenarios.ValuesOf(map), completeShare);
        if (map.Quantity == SaturationMaps.Probability)
            return new(simulation!.Probability[(int)map.Land], completeShare);
        // Area and quality are known even where an input is missing.
        if (map.Quantity == SaturationMaps.QualityFlags)
            return new(batch.Flags, land.Share);
        if (map.Quantity == SaturationMaps.Area)
        {
            areas.Add((land.Share, NewColumn()));
            return new(areas[^1].Hectares, land.Share);
        }
        double[][] byStock = map.IsSd ? land.Sd : land.Value;
        return new(byStock[(int)Names.Parse<Stock>(map.Quantity)], completeShare);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        batch.Count = cells.Count;
        kernel.Evaluate(batch);
        scenarios.Evaluate(batch);
        simulation?.Evaluate();
        for (LandType land = LandType.Upland; land <= LandType.Cropland; land++)
            Multiply(batch[land].Share, batch.Complete, completeShares[(int)land]);
        foreach ((double[] share, double[] hectares) in areas)
            Multiply(share, cells.CellAreaHa, hectares);

        double[] rain = batch.Value(Driver.Precipitation);
        Simd driest = DriverRanges.Published.WaterMm.Min;
        for (int i = 0; i < batch.Padded; i += Simd.Count)
            Real.Less(Simd.Load(rain, i), driest).Store(isDry, i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> sums, double[] hectares)
    {
        StockSums.Add(sums, batch, hectares, method.ParameterError);
        sums[SaturationSums.DryAreaAt] += StockSums.Weighted(batch, LandType.Cropland, isDry);
        for (int source = 0; method.SplitVariance && source < CellBatch.Sources; source++)
            sums[SaturationSums.VarianceAt + source] += StockSums.Weighted(
                batch,
                LandType.Cropland,
                batch.VarianceFrom[source]
            );
        scenarios.AddTo(sums[SaturationSums.ScenariosAt..], hectares);
        for (int source = 0; source < summedEffects.Length; source++)
        {
            if (summedEffects[source].Upland is { } upland)
                sums[errorsAt + source] += StockSums.Weighted(batch, LandType.Upland, upland);
            if (summedEffects[source].Paddy is { } paddy)
                sums[errorsAt + source] += StockSums.Weighted(batch, LandType.Paddy, paddy);
        }
        simulation?.AddTo(sums[(errorsAt + summedEffects.Length)..], hectares);
    }

    public IEnumerable<Passage> Explain() => new SaturationTerms(method, batch).All();

    private static double[] NewColumn() => new double[PackedCells.Capacity];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(double[] a, double[] b, double[] product)
    {
        for (int i = 0, end = batch.Padded; i < end; i += Simd.Count)
            (Simd.Load(a, i) * Simd.Load(b, i)).Store(product, i);
    }
}
