using GridSoc.Engine.Contract;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>The sums that the saturation kernel keeps for a zone: the stocks, the dry area, the sources of variance, and each scenario.</summary>
internal static class SaturationSums
{
    /// <summary>Cropland with less rain than any calibration site had water.</summary>
    public const string DryArea = "cropland.dry_area_ha";

    /// <summary>Σ hectares × the variance of cropland potential, for each source of <see cref="CellBatch.VarianceFrom"/>.</summary>
    public static readonly string[] Variances =
    [
        .. Enum.GetValues<Driver>()[..CellBatch.ModelSource]
            .Select(Names.Of)
            .Concat(["model", "coefficients"])
            .Select(source => $"cropland.variance_from_{source}"),
    ];

    private static readonly LandType[] Lands = Enum.GetValues<LandType>();

    /// <summary>In the order of <see cref="StockSums"/>.</summary>
    public static readonly SumSpec[] OfStocks =
    [
        .. from land in Lands
        from sum in Enum.GetValues<LandSum>()
        select new SumSpec($"{Names.Of(land)}.{Names.Of(sum)}"),
        new("upland.coefficient_effects_t", Coefficients.Count),
        new("paddy.coefficient_effects_t", Coefficients.Count),
    ];

    public static IEnumerable<SumSpec> All(ScenarioInfo[] scenarios) =>
        [.. OfStocks, new(DryArea), .. Variances.Select(name => new SumSpec(name)), .. OfScenarios(scenarios)];

    /// <summary>In the order of <see cref="ScenarioKernel"/>.</summary>
    public static IEnumerable<SumSpec> OfScenarios(ScenarioInfo[] scenarios)
    {
        foreach (ScenarioInfo scenario in scenarios)
        {
            foreach (LandType land in Lands)
            {
                foreach (ScenarioSums.Whole sum in Enum.GetValues<ScenarioSums.Whole>())
                    yield return new(NameOf(scenario, land, sum));
                foreach (ScenarioSums.Yearly sum in Enum.GetValues<ScenarioSums.Yearly>())
                    yield return new(NameOf(scenario, land, sum), scenario.Schedule.Years + 1);
            }
        }
    }

    public static SumSlot StockSlots(ResultSchema schema) => schema.Slots(OfStocks[0].Name, OfStocks[^1].Name);

    public static StockSums Of(ZoneSums sums, LandType land) => new(sums.All(StockSlots(sums.Schema)), land);

    public static ScenarioSums Of(ZoneSums sums, ScenarioInfo scenario, LandType land)
    {
        SumSlot all = sums.Schema.Slots(
            NameOf(scenario, land, ScenarioSums.Whole.AreaHa),
            NameOf(scenario, land, ScenarioSums.Yearly.OverBaselineSdT)
        );
        return new(sums.All(all), scenario.Schedule.Years);
    }

    private static string NameOf<T>(ScenarioInfo scenario, LandType land, T sum)
        where T : struct, Enum => $"scenario.{scenario.Name}.{Names.Of(land)}.{Names.Of(sum)}";
}
