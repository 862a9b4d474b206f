using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.RothC;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Saturation;
using GridSoc.Reporting.Tables;
using SkiaSharp;

namespace GridSoc.Reporting.RothC;

/// <summary>The RothC tables to hand in: gains as rates and as CO₂ with their errors, and the stock of every year.</summary>
internal static class GainSheets
{
    public const string Gains = "gains.csv",
        Yearly = "yearly.csv";

    private static readonly string[] Amounts = [RothCQuantities.Gain, RothCQuantities.OverUsual];

    public static Sheet OfGains(SequestrationTables tables)
    {
        ProtocolInfo protocol = tables.Settings.Protocol;
        ErrorPlan errors = tables.Result.Schema.Errors;
        List<(string Ending, Func<ZoneTotal, double> Value)> further = [];
        if (errors.IsCorrelated)
            further.Add(("_t_sd_correlated", total => total.CorrelatedSd));
        if (errors.Settings.Draws is not null)
            further.AddRange([("_t_p05", total => total.Quantile(0.05)), ("_t_p95", total => total.Quantile(0.95))]);

        IEnumerable<Column> ColumnsOf(string name) =>
            [
                $"{name}_t",
                $"{name}_t_sd",
                new($"{name}_t_ha_yr", 3),
                new($"{name}_t_ha_yr_sd", 3),
                $"{name}_t_co2",
                $"{name}_t_co2_sd",
                .. further.Select(column => name + column.Ending),
            ];
        IEnumerable<object?> CellsOf(ZoneTotal? found)
        {
            (double areaHa, double tonnes, double sd, _) = found?.Total ?? new(double.NaN, double.NaN);
            double hectareYears = areaHa * protocol.Years;
            return
            [
                tonnes,
                sd,
                tonnes / hectareYears,
                sd / hectareYears,
                tonnes * ScenarioSheet.Co2PerCarbon,
                sd * ScenarioSheet.Co2PerCarbon,
                .. further.Select(column => (object?)(found is null ? null : column.Value(found))),
            ];
        }
        return new Sheet(
            ["level", "name", "land", "scenario", "area_ha", .. Amounts.SelectMany(ColumnsOf)],
            from row in Rows(tables)
            select (object?[])
                [
                    .. row.Key,
                    tables.SumsOf(row.Zone, row.Land)[RothCSum.AreaHa],
                    .. Amounts.SelectMany(name => CellsOf(tables.TotalOf(row.Zone, row.Land, row.Scenario, name))),
                ]
        ).WithFields(tables.Result);
    }

    /// <summary>Years are counted from T0, as in results.csv, and the calendar's stand beside them.</summary>
    public static Sheet OfYears(SequestrationTables tables, Func<int, bool> isWanted) =>
        new Sheet(
            [
                "level",
                "name",
                "land",
                "scenario",
                "year",
                "calendar_year",
                "area_ha",
                "stock_t",
                new("stock_t_ha", 2),
                "gain_over_bau_t",
            ],
            from row in Rows(tables)
            where isWanted(row.Zone)
            let sums = tables.SumsOf(row.Zone, row.Land)
            let areaHa = sums[RothCSum.AreaHa]
            where areaHa > 0
            from year in sums.Yearly(row.Scenario).Zip(sums.Yearly(0)).Index()
            select (object?[])
                [
                    .. row.Key,
                    (double)year.Index,
                    $"{tables.Settings.Protocol.StartYear + year.Index}",
                    areaHa,
                    year.Item.First,
                    year.Item.First / areaHa,
                    year.Item.First - year.Item.Second,
                ]
        ).WithFields(tables.Result);

    public static Figure? ChartOf(SequestrationTables tables)
    {
        ProtocolInfo protocol = tables.Settings.Protocol;
        if (tables.Total.Yearly(0).Any(double.IsNaN))
            return null;
        List<Diagnostic> warnings = [];
        (string[] labels, SKTypeface font) = Lettering.Labels(protocol.Scenarios, warnings);
        double[] years = [.. Enumerable.Range(protocol.StartYear, protocol.Years + 1).Select(year => (double)year)];
        void Fill(ScottPlot.Plot plot)
        {
            foreach ((int scenario, string label) in labels.Index())
                plot.Line(
                    scenario,
                    label,
                    years,
                    [.. tables.Total.Yearly(scenario).Select(tonnes => tonnes / tables.Total[RothCSum.AreaHa])]
                );
            plot.YearTicks(protocol.StartYear, protocol.StartYear + protocol.Years);
        }
        return new(
            [Chart.Draw(Tr("Mean soil carbon, 0–30 cm"), Tr("Year"), Scale.Density.Unit, Fill, font, width: 560)],
            1
        )
        {
            Warnings = warnings,
        };
    }

    private static IEnumerable<(int Zone, RothCLand Land, int Scenario, object?[] Key)> Rows(
        SequestrationTables tables
    ) =>
        from zone in tables.Result.Manifest.Zones.Index()
        from land in Enum.GetValues<RothCLand>()
        from scenario in tables.Settings.Protocol.Scenarios.Index()
        select (
            zone.Index,
            land,
            scenario.Index,
            (object?[])[zone.Item.Level, zone.Item.Name, Names.Of(land), scenario.Item]
        );
}
