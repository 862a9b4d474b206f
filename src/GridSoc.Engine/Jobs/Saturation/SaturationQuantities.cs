using GridSoc.Engine.Contract;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>What the saturation job gives results.csv, and how each is read from its sums.</summary>
internal static class SaturationQuantities
{
    public const string Mineral = "mineral_carbon";

    public static readonly Quantity Existing = Of(Stock.Existing, "Existing");

    public static readonly Quantity Saturation = Of(Stock.Saturation, "Saturation");

    public static readonly Quantity Potential = Of(Stock.Potential, "Potential") with
    {
        Difference = (Saturation.Id, Existing.Id),
        HasProbability = true,
        IsMain = true,
        Palette = Palette.Signed,
    };

    public static readonly Quantity PositivePotential = new("positive_potential", "Positive potential")
    {
        Read = (sums, land) =>
        {
            StockSums own = SaturationSums.Of(sums, Names.Parse<LandType>(land));
            return new(own[LandSum.AreaHa], own[LandSum.PositivePotentialT]);
        },
    };

    public static readonly Quantity MineralCarbon = new(Mineral, "Mineral-associated carbon")
    {
        Read = (sums, land) =>
        {
            StockSums own = SaturationSums.Of(sums, Names.Parse<LandType>(land));
            double variance = sums[SaturationSums.NameOf(land, MineralSum.MineralCarbonTVariance)];
            return new(
                own[LandSum.AreaHa],
                own[LandSum.SaturationT] - own[LandSum.PotentialT],
                sums[SaturationSums.NameOf(land, MineralSum.MineralCarbonTSd)],
                Math.Sqrt(variance)
            );
        },
    };

    /// <summary>Under a mineral line, it is the capacity less the mineral-associated carbon.</summary>
    public static readonly Quantity MineralPotential = Potential with
    {
        Difference = (Saturation.Id, Mineral),
        Read = (sums, land) =>
            Potential.Read!(sums, land) with
            {
                SdIndependent = Math.Sqrt(sums[SaturationSums.NameOf(land, MineralSum.PotentialTVariance)]),
            },
    };

    /// <summary>The first three are by <see cref="Stock"/>.</summary>
    public static readonly Quantity[] OfStocks = [Existing, Saturation, Potential, PositivePotential];

    public static readonly Quantity[] OfAScenario =
    [
        new("stock", "Final stock"),
        new("gain", "Gain"),
        new("gain_over_baseline", "Over baseline"),
    ];

    public static IEnumerable<Quantity> Of(ScenarioInfo scenario)
    {
        int years = scenario.Schedule.Years;
        Total Read(ZoneSums sums, string land, string name)
        {
            ScenarioSums own = SaturationSums.Of(sums, scenario, Names.Parse<LandType>(land));
            (double areaHa, Estimate total) = name switch
            {
                "stock" => (own.AreaHa, own.Stock(years)),
                "gain" => (own.AreaHa, own.Gain(years)),
                _ => (own.ComparedHa, own.GainOverBaseline(years)),
            };
            return new(areaHa, total.Value, total.Sd);
        }
        return OfAScenario
            .SkipLast(scenario.Baseline is null ? 1 : 0)
            .Select(quantity =>
                quantity with
                {
                    Scenario = scenario.Name,
                    Year = years,
                    HasErrors = false,
                    Read = (sums, land) => Read(sums, land, quantity.Name),
                }
            );
    }

    private static Quantity Of(Stock stock, string title) =>
        new(Names.Of(stock), title)
        {
            Preview = SaturationMaps.NameOf(stock, LandType.Cropland),
            Read = (sums, land) =>
            {
                StockSums own = SaturationSums.Of(sums, Names.Parse<LandType>(land));
                Estimate total = own.Total(stock);
                return new(own[LandSum.AreaHa], total.Value, total.Sd, own.IndependentSd(stock))
                {
                    OwnEffects = stock == Stock.Existing ? [] : own.CoefficientEffects,
                };
            },
        };
}
