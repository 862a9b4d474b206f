using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Cropland;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>
/// The maps of the stocks and of the scenarios. A map's quantity is a <see cref="Stock"/>, an <see cref="Outcome"/>,
/// the area or the quality.
/// </summary>
internal static class SaturationMaps
{
    public const string Area = "area",
        Probability = "potential_probability";

    private const string Density = "t C/ha";

    /// <summary>Each takes up to 13 MB of memory.</summary>
    private const int MostScenarioPreviews = 16;

    public static readonly FlagBit[] QualityBits =
    [
        new((int)Quality.MissingInput, "missing input", IsExclusive: true),
        new((int)Quality.Extrapolated, "extrapolated"),
        new((int)Quality.SaturationFloored, "saturation floored"),
        new((int)Quality.AboveSaturation, "existing above saturation"),
    ];

    public static readonly FlagBit[] ScenarioBits =
    [
        new((int)ScenarioQuality.LeftOut, "left out"),
        new((int)ScenarioQuality.Unstable, "steady state above capacity"),
    ];

    public static string NameOf(Stock stock, LandType land) => $"{Names.Of(stock)}_{Names.Of(land)}";

    public static IEnumerable<MapSpec> All(SaturationSettings settings, string[] landNames)
    {
        LandType[] lands = [.. landNames.Select(Names.Parse<LandType>)];
        foreach (MapSpec map in Stocks(lands, settings.Model.DepthCm))
        {
            yield return map;
            yield return map.Sd();
        }
        foreach (string land in settings.Mineral is null ? [] : landNames)
        {
            MapSpec map = QuantityMaps.Of(SaturationQuantities.MineralCarbon, land);
            yield return map;
            yield return map.Sd();
        }
        foreach (LandType land in lands.Where(land => land != LandType.Cropland))
            yield return new(
                $"{Area}_{Names.Of(land)}",
                Tr($"Area of {Names.InWords(land)} in the cell"),
                "ha",
                Area,
                Names.Of(land)
            );
        yield return new MapSpec(MapSpec.Quality, "", "", MapSpec.Quality, CroplandInputs.Cropland).AsFlags(
            QualityBits
        );
        foreach (LandType land in settings.Uncertainty.Draws is null ? [] : lands)
            yield return new(
                $"{Probability}_{Names.Of(land)}",
                Tr($"Probability that the potential of {Names.InWords(land)} is above 0"),
                "fraction",
                Probability,
                Names.Of(land)
            );
        foreach (MapSpec map in settings.Scenarios.SelectMany(scenario => Of(scenario, lands)))
            yield return map;
    }

    public static IEnumerable<MapSpec> Previews(SaturationSettings settings)
    {
        double depthCm = settings.Model.DepthCm;
        IEnumerable<MapSpec> gains = settings
            .Scenarios.SelectMany(scenario => Of(scenario, [LandType.Cropland]))
            .Where(map => !map.IsSd && Names.Parse<Outcome>(map.Quantity) is Outcome.Gain or Outcome.GainOverBaseline);
        return
        [
            .. Stocks(Enum.GetValues<LandType>(), depthCm),
            Of(Stock.Potential, LandType.Cropland, depthCm).Sd(),
            .. gains.Take(MostScenarioPreviews),
        ];
    }

    /// <summary>
    /// Existing carbon and saturation share a range of colours, so that they can be compared; potential diverges about
    /// 0.
    /// </summary>
    public static MapSpec Of(Stock stock, LandType land, double depthCm)
    {
        string what = stock switch
        {
            Stock.Existing => Tr("Existing soil carbon"),
            Stock.Saturation => Tr("Soil carbon at saturation"),
            _ => Tr("Sequestration potential"),
        };
        Stock[] compared = stock == Stock.Potential ? [stock] : [Stock.Existing, Stock.Saturation];
        return new(
            NameOf(stock, land),
            Tr($"{what} of {Names.InWords(land)}, 0-{depthCm} cm"),
            Density,
            Names.Of(stock),
            Names.Of(land)
        )
        {
            Palette = stock == Stock.Potential ? Palette.Signed : Palette.Amount,
            RangeFrom = [.. compared.Select(other => NameOf(other, LandType.Cropland))],
        };
    }

    private static IEnumerable<MapSpec> Stocks(LandType[] lands, double depthCm) =>
        Enum.GetValues<Stock>().SelectMany(stock => lands.Select(land => Of(stock, land, depthCm)));

    private static IEnumerable<MapSpec> Of(ScenarioInfo scenario, LandType[] lands)
    {
        foreach (Outcome outcome in Enum.GetValues<Outcome>())
        {
            if (outcome == Outcome.GainOverBaseline && scenario.Baseline is null)
                continue;
            if (outcome == Outcome.Flags && scenario.Schedule.Dynamics.Capacity != CapacityUse.Divisor)
                continue;
            (string what, string unit, Palette palette) = Describe(scenario, outcome);
            foreach (LandType land in lands)
            {
                var map = new MapSpec(
                    $"{scenario.Name}_{Names.Of(outcome)}_{Names.Of(land)}",
                    Tr($"{what}: {scenario.Name}, {Names.InWords(land)}"),
                    unit,
                    Names.Of(outcome),
                    Names.Of(land),
                    Scenario: scenario.Name
                )
                {
                    Palette = palette,
                    OnRequest = land != LandType.Cropland,
                };
                yield return outcome == Outcome.Flags ? map.AsFlags(ScenarioBits) : map;
                if (outcome is not (Outcome.Years or Outcome.Flags))
                    yield return map.Sd();
            }
        }
    }

    private static (string What, string Unit, Palette Palette) Describe(ScenarioInfo scenario, Outcome outcome)
    {
        (_, int years, _, double share) = scenario.Schedule;
        return outcome switch
        {
            Outcome.Stock => (Tr($"Soil carbon after {years} years"), Density, Palette.Amount),
            Outcome.Gain => (Tr($"Gain in {years} years"), Density, Palette.Signed),
            Outcome.Rate => (Tr($"Mean yearly gain over {years} years"), "t C/ha/yr", Palette.Signed),
            Outcome.GainOverBaseline => (
                Tr($"Gain over {scenario.Baseline} after {years} years"),
                Density,
                Palette.Signed
            ),
            Outcome.Years => (
                share == 1 ? Tr("Years to saturation") : Tr($"Years to {100 * share:G4} % of the gain"),
                "years",
                Palette.Amount
            ),
            _ => (MapSpec.Describe(ScenarioBits), "", Palette.Amount),
        };
    }
}
