using GridSoc.Science.Numerics;
using static GridSoc.Science.RothC.RothCEquations;

namespace GridSoc.Science.RothC;

/// <summary>One month's weather and management at a site.</summary>
internal sealed record SiteMonth(
    int Year,
    int Month,
    double TemperatureC,
    double RainMm,
    double PetMm,
    double PlantCarbon,
    double ManureCarbon,
    bool IsCovered,
    double DpmToRpm
);

/// <summary>A site at the end of a month. <c>Co2</c> is all the carbon that has left since the steady state.</summary>
internal sealed record SiteState(SiteMonth Month, Pools<Scalar> Pools, double Inert, double DeficitMm, double Co2)
{
    public double Soc => Pools.Total.Value + Inert;
}

/// <summary>RothC at one site. Its first twelve months are the year that it is in equilibrium with.</summary>
internal sealed class RothCSite
{
    private readonly SiteMonth[] months;
    private readonly Scalar greatestDeficit,
        shareKept,
        steadyDeficit;
    private readonly Pools<Scalar> fromPlants,
        fromManure;
    private readonly double inert;

    public RothCSite(SiteMonth[] months, double clay, double depthCm, double inert)
    {
        this.months = months;
        this.inert = inert;
        greatestDeficit = GreatestDeficit<Scalar>(clay, depthCm);
        shareKept = ShareKept<Scalar>(clay);
        SiteMonth[] year = months[..Months];
        steadyDeficit = SteadyDeficit([.. year.Select(Water)], greatestDeficit, [.. year.Select(IsBare)]);
        Scalar deficit = steadyDeficit;
        Pools<Scalar>[] losses = [.. year.Select(month => LossesIn(month, ref deficit))];
        fromPlants = SteadyState(losses, shareKept, [.. year.Select(Plants)]);
        fromManure = SteadyState(losses, shareKept, [.. year.Select(Manure)]);
    }

    /// <summary>False if nothing decays in the equilibrium year.</summary>
    public bool HasSteadyState => double.IsFinite(fromPlants.Total.Value);

    /// <summary>What the equilibrium year's plant input must be multiplied by to hold a stock.</summary>
    public double PlantFactorFor(double socTHa) => (socTHa - inert - fromManure.Total.Value) / fromPlants.Total.Value;

    /// <summary>The steady state, and then each later month.</summary>
    public IEnumerable<SiteState> Run(double plantFactor = 1)
    {
        var state = new SiteState(
            months[Months - 1],
            (Scalar)plantFactor * fromPlants + fromManure,
            inert,
            steadyDeficit.Value,
            0
        );
        yield return state;
        foreach (SiteMonth month in months[Months..])
        {
            Scalar deficit = state.DeficitMm;
            Pools<Scalar> input = Plants(month) + Manure(month);
            Pools<Scalar> pools = Step(state.Pools, LossesIn(month, ref deficit), shareKept, input);
            yield return state = new(
                month,
                pools,
                inert,
                deficit.Value,
                state.Co2 + (state.Pools.Total + input.Total - pools.Total).Value
            );
        }
    }

    private static Scalar Water(SiteMonth month) => month.RainMm - month.PetMm;

    private static Scalar IsBare(SiteMonth month) => month.IsCovered ? 0 : 1;

    private static Pools<Scalar> Plants(SiteMonth month) =>
        (Scalar)month.PlantCarbon * PlantInput<Scalar>(month.DpmToRpm);

    private static Pools<Scalar> Manure(SiteMonth month) => (Scalar)month.ManureCarbon * ManureInput<Scalar>();

    private Pools<Scalar> LossesIn(SiteMonth month, ref Scalar deficit)
    {
        deficit = NextDeficit(deficit, Water(month), greatestDeficit, IsBare(month));
        return Losses(
            TemperatureFactor<Scalar>(month.TemperatureC)
                * MoistureFactor(deficit, greatestDeficit)
                * (month.IsCovered ? CoveredFactor : 1)
        );
    }
}
