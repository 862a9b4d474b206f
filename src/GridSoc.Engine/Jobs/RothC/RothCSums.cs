using GridSoc.Engine.Contract;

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
internal sealed class RothCSums(ZoneSums zone, RothCLand land)
{
    public const string CapExtrapolated = "cap_extrapolated_area_ha";

    public static IEnumerable<SumSpec> All => OfLands.Append(new(CapExtrapolated) { IsOptional = true });

    private static IEnumerable<SumSpec> OfLands =>
        from land in Enum.GetValues<RothCLand>()
        let ofScenarios = ProtocolInfo.Scenarios.SelectMany(
            (_, scenario) => Enum.GetValues<ScenarioSum>().Select(sum => NameOf(land, scenario, sum))
        )
        from name in Enum.GetValues<RothCSum>().Select(sum => NameOf(land, sum)).Concat(ofScenarios)
        select new SumSpec(name);

    public double FilledHa => zone[SumNames.Filled(Names.Of(land))];

    public double this[RothCSum sum] => zone[NameOf(land, sum)];

    public double this[int scenario, ScenarioSum sum] => zone[NameOf(land, scenario, sum)];

    public static string NameOf(RothCLand land, RothCSum sum) => $"{Names.Of(land)}.{Names.Of(sum)}";

    public static string NameOf(RothCLand land, int scenario, ScenarioSum sum) =>
        $"{Names.Of(land)}.{ProtocolInfo.Scenarios[scenario]}.{Names.Of(sum)}";

    public double Gain(int scenario) => this[scenario, ScenarioSum.FinalT] - this[RothCSum.StartT];

    public double GainOverUsual(int scenario) => this[scenario, ScenarioSum.FinalT] - this[0, ScenarioSum.FinalT];

    public double CappedGain(int scenario) => this[scenario, ScenarioSum.CappedFinalT] - this[RothCSum.StartT];
}

/// <summary>Where one land's sums are, looked up once for a kernel.</summary>
internal sealed class RothCSlots(ResultSchema schema, RothCLand land)
{
    private readonly SumSlot[] once =
    [
        .. Enum.GetValues<RothCSum>().Select(sum => schema.Slot(RothCSums.NameOf(land, sum))),
    ];

    private readonly SumSlot[][] byScenario =
    [
        .. ProtocolInfo.Scenarios.Select(
            (_, scenario) =>
                Enum.GetValues<ScenarioSum>()
                    .Select(sum => schema.Slot(RothCSums.NameOf(land, scenario, sum)))
                    .ToArray()
        ),
    ];

    public SumSlot this[RothCSum sum] => once[(int)sum];

    public SumSlot this[int scenario, ScenarioSum sum] => byScenario[scenario][(int)sum];
}
