using GridSoc.Engine.Results;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>
/// The names and the order of a zone's sums: the stocks, the dry area, the sources of variance, and then each scenario.
/// </summary>
internal static class SaturationSums
{
    /// <summary>Cropland with less rain than any calibration site had water.</summary>
    public const string DryArea = "cropland.dry_area_ha";

    public const int DryAreaAt = StockSums.Length,
        VarianceAt = DryAreaAt + 1,
        ScenariosAt = VarianceAt + CellBatch.Sources;

    /// <summary>
    /// Σ hectares × the variance of cropland potential, for each source of <see cref="CellBatch.VarianceFrom"/>.
    /// </summary>
    public static readonly string[] Variances =
    [
        .. Enum.GetValues<Driver>()[..CellBatch.ModelSource]
            .Select(Names.Of)
            .Concat(["model", "coefficients"])
            .Select(source => $"cropland.variance_from_{source}"),
    ];

    private static readonly LandType[] Lands = Enum.GetValues<LandType>();

    public static IEnumerable<SumSpec> All(ScenarioInfo[] scenarios)
    {
        foreach (LandType land in Lands)
        {
            foreach (string name in StockSums.LandSumNames)
                yield return new($"{Names.Of(land)}.{name}");
        }
        yield return new("upland.coefficient_effects_t", Coefficients.Count);
        yield return new("paddy.coefficient_effects_t", Coefficients.Count);
        yield return new(DryArea);
        foreach (string name in Variances)
            yield return new(name);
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

    /// <summary>They follow the scenarios'. The pipeline itself sums errors that have a stated correlation.</summary>
    public static IEnumerable<SumSpec> OfErrors(UncertaintyInfo settings)
    {
        IEnumerable<SumSpec> effects = settings.IsCorrelated
            ? []
            : (settings.Sources ?? []).Select(source => new SumSpec(EffectOf(source)));
        return settings.Draws is { } draws ? effects.Concat(GridSimulation.Sums(draws)) : effects;
    }

    /// <summary>Σ hectares × a source's signed effect, on all cropland.</summary>
    public static string EffectOf(ErrorSource source) => $"cropland.effect_of_{source.Name}_t";

    public static string NameOf<T>(ScenarioInfo scenario, LandType land, T sum)
        where T : struct, Enum => $"scenario.{scenario.Name}.{Names.Of(land)}.{Names.Of(sum)}";

    public static ScenarioSums Of(Summary summary, int zone, ScenarioInfo scenario, LandType land) =>
        new(summary.Sums(zone, NameOf(scenario, land, ScenarioSums.Whole.AreaHa)), scenario.Schedule.Years);
}
