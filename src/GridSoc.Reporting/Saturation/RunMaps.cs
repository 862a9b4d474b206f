using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Maps;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Reporting.Saturation;

/// <summary>The maps that the saturation job's report shows.</summary>
internal static class RunMaps
{
    private const string Uncertainty = "uncertainty-map";

    public static string FileOf(MapSpec preview) => preview.IsSd ? Uncertainty : preview.Name;

    public static string Title(Stock stock, LandType land)
    {
        string what = stock == Stock.Existing ? Tr("Existing carbon") : Names.Title(stock);
        return Tr($"{what}, {Names.InWords(land)}");
    }

    public static ReportMap[] Of(Headline headline, CoarseMaps maps) =>
        [
            .. maps
                .Previews.Where(preview => headline.Lands.Contains(LandOf(preview)))
                .Select(preview =>
                    preview.Scenario is null
                        ? OfStock(headline, maps, preview)
                        : OfScenario(headline.Result, maps, preview)
                ),
        ];

    private static LandType LandOf(MapSpec preview) => Names.Parse<LandType>(preview.Land);

    private static ReportMap OfStock(Headline headline, CoarseMaps maps, MapSpec preview)
    {
        Stock stock = Names.Parse<Stock>(preview.Quantity);
        RegionTotal TotalOf(int zone)
        {
            RegionRow row = headline.Row(maps.Zones[zone], LandOf(preview));
            (double tonnes, double sd) = row[stock].Tonnes;
            return preview.IsSd ? new(row.AreaHa, sd) : new(row.AreaHa, tonnes, sd);
        }
        string title = preview.IsSd ? Tr("Standard deviation of potential, cropland") : Title(stock, LandOf(preview));
        return new(preview, FileOf(preview), title, Names.Title(stock), Ramp.For(preview, maps.Aggregates), TotalOf);
    }

    private static ReportMap OfScenario(SaturationResult result, CoarseMaps maps, MapSpec preview)
    {
        ScenarioInfo scenario = result.Method.Scenarios.First(other => other.Name == preview.Scenario);
        bool isOverBaseline = Names.Parse<Outcome>(preview.Quantity) == Outcome.GainOverBaseline;
        RegionTotal TotalOf(int zone)
        {
            ScenarioSums sums = result.Scenario(zone, scenario, LandOf(preview));
            int years = scenario.Schedule.Years;
            Estimate gain = isOverBaseline ? sums.GainOverBaseline(years) : sums.Gain(years);
            return new(isOverBaseline ? sums.ComparedHa : sums.AreaHa, gain.Value, gain.Sd);
        }
        return new(
            preview,
            FileOf(preview),
            preview.Description,
            Tr("Scenarios"),
            Ramp.For(preview, maps.Aggregates),
            TotalOf
        );
    }
}
