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

    public const string TooMuchManure = "too_much_manure_area_ha";

    /// <summary>The classes that a cell may be of.</summary>
    public static readonly RothCLand[] Classes = Enum.GetValues<RothCLand>()[..^1];

    private readonly string[] scenarios = ((RothCSettings)zone.Schema.Settings.JobSettings).Protocol.Scenarios;

    public static IEnumerable<SumSpec> Of(ProtocolInfo protocol)
    {
        foreach (RothCLand land in Enum.GetValues<RothCLand>())
        {
            foreach (RothCSum sum in Enum.GetValues<RothCSum>())
                yield return new(NameOf(land, sum));
            foreach (string scenario in protocol.Scenarios)
            foreach (ScenarioSum sum in Enum.GetValues<ScenarioSum>())
                yield return new(NameOf(land, scenario, sum));
        }
        foreach (RothCLand land in Classes)
        foreach (string scenario in protocol.Scenarios)
            yield return new(YearlyName(land, scenario), protocol.Years + 1) { IsOptional = true };
        yield return new(CapExtrapolated) { IsOptional = true };
        yield return new(TooMuchManure) { IsOptional = true };
        yield return OfficialCheck.Sums;
    }

    public double FilledHa => zone[SumNames.Filled(Names.Of(land))];

    public double this[RothCSum sum] => zone[NameOf(land, sum)];

    public double this[int scenario, ScenarioSum sum] => zone[NameOf(land, scenarios[scenario], sum)];

    public static string NameOf(RothCLand land, RothCSum sum) => $"{Names.Of(land)}.{Names.Of(sum)}";

    public static string NameOf(RothCLand land, string scenario, ScenarioSum sum) =>
        $"{Names.Of(land)}.{scenario}.{Names.Of(sum)}";

    public static string YearlyName(RothCLand land, string scenario) => $"{Names.Of(land)}.{scenario}.yearly_t";

    /// <summary>The stock in each year from T0. Shards of an earlier version have the first and last alone, and the rest are NaN.</summary>
    public double[] Yearly(int scenario)
    {
        double[] stocks = new double[zone.All(YearlyName(default, scenarios[0])).Length];
        foreach (RothCLand own in Classes.Where(own => land == own || land == RothCLand.All))
            Summary.AddTo(stocks, zone.All(YearlyName(own, scenarios[scenario])));
        if (stocks[0] == 0 && this[RothCSum.StartT] > 0)
            Array.Fill(stocks, double.NaN);
        stocks[0] = this[RothCSum.StartT];
        stocks[^1] = this[scenario, ScenarioSum.FinalT];
        return stocks;
    }

    public double Gain(int scenario) => this[scenario, ScenarioSum.FinalT] - this[RothCSum.StartT];

    public double GainOverUsual(int scenario) => this[scenario, ScenarioSum.FinalT] - this[0, ScenarioSum.FinalT];

    public double CappedGain(int scenario) => this[scenario, ScenarioSum.CappedFinalT] - this[RothCSum.StartT];
}

/// <summary>Where one land's sums are, looked up once for a kernel.</summary>
internal sealed class RothCSlots(ResultSchema schema, RothCLand land, string[] scenarios)
{
    private readonly SumSlot[] once =
    [
        .. Enum.GetValues<RothCSum>().Select(sum => schema.Slot(RothCSums.NameOf(land, sum))),
    ];

    private readonly SumSlot[][] byScenario =
    [
        .. scenarios.Select(scenario =>
            Enum.GetValues<ScenarioSum>().Select(sum => schema.Slot(RothCSums.NameOf(land, scenario, sum))).ToArray()
        ),
    ];

    public SumSlot this[RothCSum sum] => once[(int)sum];

    public SumSlot this[int scenario, ScenarioSum sum] => byScenario[scenario][(int)sum];
}
