using GridSoc.Engine.Contract;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>What the RothC job gives results.csv.</summary>
internal static class RothCQuantities
{
    public const string Start = "t0",
        Final = "final",
        Gain = "gain",
        OverUsual = "gain_over_bau";

    public static readonly Quantity[] Declared =
    [
        new(Start, "Stock at the start (T0)"),
        new(Final, "Final stock"),
        new(Gain, "Gain"),
        new(OverUsual, "Gain over BAU"),
    ];

    public static IEnumerable<Quantity> Of(ProtocolInfo protocol)
    {
        string[] previews = [.. RothCProducts.Previews(protocol).Select(product => product.Map.Name)];
        yield return WithSums(Declared[0], 0) with
        {
            Preview = previews[0],
        };
        foreach ((int scenario, string name) in protocol.Scenarios.Index())
        {
            foreach (Quantity quantity in Declared[1..].Where(quantity => scenario > 0 || quantity.Name != OverUsual))
            {
                bool isMapped = quantity.Name == (scenario == 0 ? Gain : OverUsual);
                yield return WithSums(quantity, scenario) with
                {
                    Scenario = name,
                    Year = protocol.Years,
                    Preview = isMapped ? previews.ElementAtOrDefault(1 + scenario) : null,
                    IsMain = isMapped && scenario == protocol.MainScenario,
                };
            }
        }
    }

    /// <summary>The named scenarios' final stocks and gains over BAU. With errors, they and FAO's scenarios get maps of those.</summary>
    public static IEnumerable<MapSpec> Maps(ProtocolInfo protocol, bool withErrors)
    {
        foreach (Quantity quantity in Of(protocol).Where(quantity => quantity.Name is Final or OverUsual))
        {
            bool isNamed = !ProtocolInfo.OfFao.Contains(quantity.Scenario);
            MapSpec map = QuantityMaps.Of(quantity, Names.Of(RothCLand.All)) with
            {
                Name = quantity.Id,
                Description = quantity.Heading,
            };
            if (isNamed)
                yield return map with
                {
                    Palette = quantity.Name == Final ? Palette.Amount : Palette.Signed,
                    ShowsQuantity = quantity.Id,
                };
            if (withErrors)
                yield return map.Sd() with
                {
                    OnRequest = !isNamed,
                };
        }
    }

    /// <summary>A quantity from the stock at the start, and the final one of its scenario and of BAU.</summary>
    private static double ValueOf(string name, double start, double final, double usual) =>
        name switch
        {
            Start => start,
            Final => final,
            Gain => final - start,
            _ => final - usual,
        };

    private static Quantity WithSums(Quantity quantity, int scenario) =>
        quantity with
        {
            Read = (zone, land) =>
            {
                var sums = new RothCSums(zone, Names.Parse<RothCLand>(land));
                return new(
                    sums[RothCSum.AreaHa],
                    ValueOf(
                        quantity.Name,
                        sums[RothCSum.StartT],
                        sums[scenario, ScenarioSum.FinalT],
                        sums[0, ScenarioSum.FinalT]
                    )
                );
            },
        };
}
