using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Reporting.Tables;
using GridSoc.Science;
using GridSoc.Science.Dynamics;

namespace GridSoc.Reporting.Saturation;

/// <summary>scenarios.csv: one row for each scenario, zone, land type and year.</summary>
internal static class ScenarioSheet
{
    public const double Co2PerCarbon = 44.0 / 12;

    private static readonly string[] Quantities = ["stock", "gain", "gain_over_baseline"];
    private static readonly string[] Densities = ["_t_ha", "_t_ha_sd"],
        Amounts = ["_t", "_t_sd", "_t_co2", "_t_co2_sd"];

    private static IEnumerable<Column> ColumnsOf(string quantity) =>
        Densities
            .Select(ending => new Column(quantity + ending, Decimals: 2))
            .Concat(Amounts.Select(ending => new Column(quantity + ending)));

    public static Sheet Of(SaturationResult result, Func<Zone, bool> wanted) =>
        new(
            [
                "scenario",
                "level",
                "name",
                "land",
                "year",
                "area_ha",
                "left_out_area_ha",
                .. Quantities.SelectMany(ColumnsOf),
            ],
            from scenario in result.Method.Scenarios.Index()
            from zone in result.Manifest.Zones.Index()
            where wanted(zone.Item)
            from land in result.Lands
            from year in Enumerable.Range(0, scenario.Item.Schedule.Years + 1)
            select Row(scenario.Item, zone.Item, land, year, result.Scenario(zone.Index, scenario.Item, land))
        );

    private static object?[] Row(ScenarioInfo scenario, Zone zone, LandType land, int year, ScenarioSums sums)
    {
        static object[] Cells(Estimate t, double hectares) =>
            [t.Value / hectares, t.Sd / hectares, t.Value, t.Sd, t.Value * Co2PerCarbon, t.Sd * Co2PerCarbon];
        return
        [
            scenario.Name,
            zone.Level,
            zone.Name,
            Names.Of(land),
            (double)year,
            sums.AreaHa,
            sums.LeftOutHa,
            .. Cells(sums.Stock(year), sums.AreaHa),
            .. Cells(sums.Gain(year), sums.AreaHa),
            .. Cells(
                scenario.Baseline is null ? new(double.NaN, double.NaN) : sums.GainOverBaseline(year),
                sums.ComparedHa
            ),
        ];
    }
}
