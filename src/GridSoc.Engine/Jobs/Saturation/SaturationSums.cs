using GridSoc.Engine.Contract;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>What a mineral line adds up for each land type, beside <see cref="LandSum"/>.</summary>
internal enum MineralSum
{
    MineralCarbonTSd,
    MineralCarbonTVariance,
    PotentialTVariance,

    /// <summary>Where the map of mineral-associated carbon has more than all the existing carbon.</summary>
    CutAreaHa,
}

/// <summary>The sums that the saturation kernel keeps for a zone: the stocks, the dry area, and each scenario.</summary>
internal static class SaturationSums
{
    /// <summary>Cropland with less rain than any calibration site had water.</summary>
    public const string DryArea = "cropland.dry_area_ha";

    /// <summary>
    /// Σ hectares × the variance of cropland potential from each source. Only shards of format 1 have them, in place of the
    /// effects that the error budget needs.
    /// </summary>
    public static readonly string[] Variances =
    [
        .. "temperature precipitation irrigation clay ph carbon bulk_density coarse_fragments model coefficients"
            .Split(' ')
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

    public static IEnumerable<SumSpec> All(SaturationSettings settings) =>
        [
            .. OfStocks,
            new(DryArea),
            .. Variances
                .Where(_ => settings.Uncertainty.Sources is null)
                .Select(name => new SumSpec(name) { IsOptional = true }),
            .. from land in settings.Mineral is null ? [] : Lands
            from sum in Enum.GetValues<MineralSum>()
            select new SumSpec(NameOf(Names.Of(land), sum)),
            .. OfScenarios(settings.Scenarios),
        ];

    public static string NameOf(string land, MineralSum sum) => $"{land}.{Names.Of(sum)}";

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
