using GridSoc.Engine.Results;

namespace GridSoc.Engine.Jobs.RothC;

internal enum RothCLand
{
    Upland,
    Paddy,
    Grassland,
    All,
}

/// <summary>The sums that a land has once.</summary>
internal enum RothCSum
{
    /// <summary>The land that has a result. It includes the unstable and the masked land.</summary>
    AreaHa,
    MissingAreaHa,
    FrozenAreaHa,
    OutOfRangeAreaHa,
    UnstableAreaHa,
    MaskedAreaHa,
    StartT,

    /// <summary>The final stock as usual, under the warm-up's real years.</summary>
    ReplayedT,
}

/// <summary>The sums that it has for each scenario.</summary>
internal enum ScenarioSum
{
    FinalT,
    CappedFinalT,
    AboveSaturationHa,
}

/// <summary>One land's sums among a zone's.</summary>
internal sealed class RothCSums(double[] zone, RothCLand land)
{
    private const int Once = (int)RothCSum.ReplayedT + 1,
        ForEachScenario = (int)ScenarioSum.AboveSaturationHa + 1;

    public static readonly int PerLand = Once + ForEachScenario * ProtocolInfo.Scenarios.Length;

    /// <summary>Among a zone's sums, after those of all the lands.</summary>
    public static readonly int CapExtrapolatedAt = PerLand * Enum.GetValues<RothCLand>().Length;

    public static IEnumerable<SumSpec> All => OfLands.Append(new("cap_extrapolated_area_ha") { IsOptional = true });

    private static IEnumerable<SumSpec> OfLands =>
        from land in Enum.GetValues<RothCLand>()
        from name in Enum.GetValues<RothCSum>()
            .Select(Names.Of)
            .Concat(
                ProtocolInfo.Scenarios.SelectMany(scenario =>
                    Enum.GetValues<ScenarioSum>().Select(sum => $"{scenario}.{Names.Of(sum)}")
                )
            )
        select new SumSpec($"{Names.Of(land)}.{name}");

    public double this[RothCSum sum] => zone[(int)land * PerLand + (int)sum];

    public double this[int scenario, ScenarioSum sum] => zone[(int)land * PerLand + IndexOf(scenario, sum)];

    /// <summary>Among one land's sums.</summary>
    public static int IndexOf(int scenario, ScenarioSum sum) => Once + ForEachScenario * scenario + (int)sum;

    public double Gain(int scenario) => this[scenario, ScenarioSum.FinalT] - this[RothCSum.StartT];

    public double GainOverUsual(int scenario) => this[scenario, ScenarioSum.FinalT] - this[0, ScenarioSum.FinalT];

    public double CappedGain(int scenario) => this[scenario, ScenarioSum.CappedFinalT] - this[RothCSum.StartT];
}
