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

    /// <summary>By land type, then by <see cref="MineralSum"/>.</summary>
    private readonly SumSlot[][] mineralSums = [];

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
        if (method.Mineral is not null)
            mineralSums =
            [
                .. schema.Job.LandsAndAll.Select(land =>
                    Enum.GetValues<MineralSum>().Select(sum => schema.Slot(SaturationSums.NameOf(land, sum))).ToArray()
                ),
            ];
        if (SaturationSums.OfScenarios(settings.Scenarios).ToArray() is [SumSpec first, .., SumSpec last])
            scenarioSums = schema.Slots(first.Name, last.Name);
    }

    public Method Method { get; }

    public CellBatch Batch { get; }

    public double[] Flags => Batch.Flags;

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
        if (errors.First(error => error.Name == term.Source.Name).ModelOf is { } modelled)
            return
            [
                .. lands.Select(land =>
                    modelled == land || modelled == LandType.Cropland ? Batch[land].ModelEffect : null
                ),
            ];
        if (term.Source.Name == StockError.OfShare)
            return [Batch.Mineral.ShareEffect, Batch.Mineral.ShareEffect];
        double[][] ByDriver(LandType land) =>
            term.Signs.First().Key switch
            {
                "existing" => Batch.ExistingEffects,
                "saturation" => Batch[land].Effects,
                SaturationQuantities.Mineral => Batch.Mineral.Effects,
                _ => Batch.Mineral.PotentialEffects,
            };
        return [.. lands.Select(land => ByDriver(land)[(int)SaturationInputs.DriverOf(term.Source.Name)])];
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
        // The area is known even where an input is missing.
        if (map.Quantity == SaturationMaps.Area)
        {
            areas.Add((land.Share, PackedCells.NewColumn()));
            return new(areas[^1].Hectares, land.Share);
        }
        if (map.Quantity == SaturationQuantities.Mineral)
            return new(map.IsSd ? Batch.Mineral.Sd : Batch.Mineral.Value, completeShare);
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
        for (int land = 0; land < mineralSums.Length; land++)
            AddMineral(sums, (LandType)land, mineralSums[land]);
        scenarios.AddTo(sums.All(scenarioSums), hectares);
    }

    public IEnumerable<TextBlock> Explain() => new SaturationTerms(Method, Batch).All();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(double[] a, double[] b, double[] product)
    {
        for (int i = 0, end = Batch.Padded; i < end; i += Simd.Count)
            (Simd.Load(a, i) * Simd.Load(b, i)).Store(product, i);
    }

    private void AddMineral(ZoneSums sums, LandType land, SumSlot[] slots)
    {
        sums[slots[(int)MineralSum.MineralCarbonTSd]] += StockSums.Weighted(Batch, land, Batch.Mineral.Sd);
        sums[slots[(int)MineralSum.MineralCarbonTVariance]] += StockSums.WeightedSquares(Batch, land, Batch.Mineral.Sd);
        sums[slots[(int)MineralSum.PotentialTVariance]] += StockSums.WeightedSquares(
            Batch,
            land,
            Batch[land].Sd[(int)Stock.Potential]
        );
        sums[slots[(int)MineralSum.CutAreaHa]] += StockSums.Weighted(Batch, land, Batch.Mineral.IsCut);
    }
}
