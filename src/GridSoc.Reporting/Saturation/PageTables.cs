using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Reporting.Saturation;

/// <summary>The tables of report.html.</summary>
internal sealed class PageTables(Headline headline)
{
    private const string Dash = "–";

    private static readonly Stock[] Stocks = Enum.GetValues<Stock>();

    private readonly SaturationResult result = headline.Result;

    public PageTable Areas()
    {
        var area = Scale.ForRows(
            "ha",
            headline.Zones.DefaultIfEmpty(headline.Total).Select(zone => headline.Row(zone).AreaHa)
        );
        PageRow Row(Zone zone) =>
            new(
                [
                    Headline.Marked(zone.Title, headline.Row(zone)),
                    .. headline.Lands.Select(land => (Cell)area.Format(headline.Row(zone, land).AreaHa)),
                ],
                zone.Level
            );
        return new(["", .. LandHeadings(area.Unit)], headline.Zones.Append(headline.Total).Select(Row));
    }

    public PageTable StocksByLand()
    {
        PageRow Row(LandType land)
        {
            RegionRow row = headline.Row(headline.Total, land);
            Cell[] cells =
            [
                Headline.Marked(Names.Title(land), row),
                .. Stocks.Select(stock => Density(row, stock)),
                .. Stocks.Select(stock => Amount(row, stock, headline.Carbon)),
            ];
            return new(cells, land == LandType.Cropland ? Zone.Total : "", Names.Of(land));
        }
        return new(
            ["", .. StockHeadings(Scale.Density.Unit), .. StockHeadings(headline.Carbon.Unit)],
            headline.Lands.Select(Row)
        );
    }

    public RegionalTables? Regions()
    {
        RegionalColumn[] columns =
        [
            new(Tr("Area"), "ha", "area_ha"),
            .. Stocks.Select(stock => new RegionalColumn(Names.Title(stock), "", $"{Names.Of(stock)}_t_ha")
            {
                Scale = Scale.Density,
            }),
            new(Tr("Potential"), "t C", "potential_t"),
            new(Tr("Extrapolated"), "") { Scale = new(Tr("% of area"), 0.01, 0) },
        ];
        static RegionalRow Row(RegionRow row) =>
            new(
                row.Zone,
                Names.Of(row.Land),
                [
                    new(row.AreaHa, double.NaN),
                    .. Stocks.Select(stock => row[stock].TonnesPerHa),
                    row.Potential.Tonnes,
                    new(row.ExtrapolatedAreaHa / row.AreaHa, double.NaN),
                ]
            )
            {
                IsMarked = Headline.CautionFor(row) != "",
            };
        IEnumerable<RegionRow> rows = result.Manifest.Zones.SelectMany(zone =>
            headline.Lands.Reverse().Select(land => headline.Row(zone, land))
        );
        return RegionalTables.Of(columns, rows.Select(Row), result.Settings.Regions?.Fields);
    }

    public PageTable Trust()
    {
        RegionRow total = result.Total;
        PageRow Row(string what, string meaning, double hectares)
        {
            var scale = Scale.ForArea(hectares);
            string area = hectares == 0 ? "0" : $"{scale.Format(hectares)} {scale.Unit}";
            return new([what, meaning, area, Messages.Percent(hectares / (total.AreaHa + total.MissingAreaHa)).Text]);
        }
        PageRow[] rows =
        [
            Row(
                Tr("Missing"),
                Tr("An input has no value, so the land is left out of every stock."),
                total.MissingAreaHa
            ),
            Row(
                Tr("Extrapolated"),
                result.Method switch
                {
                    { Mineral: not null } => Tr("The soil is organic, and the line is for mineral soils."),
                    { Strata: not null } => Tr("The stratum has too few cells for a sure target."),
                    _ => Tr("Climate or soil lies outside the range of the model's sites."),
                },
                total.ExtrapolatedAreaHa
            ),
            Row(Tr("Floored"), Tr("The equation gives a negative saturation, and 0 is used."), total.FlooredHa),
            Row(Tr("Over-saturated"), Tr("The soil holds more than its modelled saturation."), total.AboveSaturationHa),
        ];
        if (result.Settings.Fills)
            rows =
            [
                .. rows,
                Row(
                    Tr("Filled"),
                    Tr("An input is from a second layer, or from a neighbouring cell."),
                    result.Whole.FilledHa(result.TotalZone)
                ),
            ];
        return new(["", Tr("What it means"), Tr("Area"), Tr("Share")], rows, TextColumns: 2);
    }

    /// <summary>Qin and Huang 2010, Table 3: the mean potential over a practice's rate.</summary>
    public PageTable Practices()
    {
        double[] potentials =
        [
            .. headline.Lands.Select(land => headline.Row(headline.Total, land).Potential.TonnesPerHa.Value),
        ];
        PageRow Row(Practice practice) =>
            new([
                Term(practice.Title),
                $"{1000 * practice.Rate:F0}",
                .. potentials.Select(gap => (Cell)(gap > 0 ? $"{gap / practice.Rate:F0}" : Dash)),
            ]);
        return new(
            [Tr("Practice"), new(Tr("Rate"), "kg C/ha/yr"), .. LandHeadings(Tr("years"))],
            Practice.All.Select(Row)
        );
    }

    public PageTable Scenarios()
    {
        Scale carbon = headline.Carbon;
        static Estimate Times(Estimate estimate, double factor) => new(estimate.Value * factor, estimate.Sd * factor);
        PageRow Row(ScenarioInfo scenario)
        {
            ScenarioSums sums = result.Scenario(result.TotalZone, scenario, LandType.Cropland);
            int years = scenario.Schedule.Years;
            Estimate gain = sums.Gain(years);
            return new([
                scenario.Name,
                Language.IsChinese ? Term(scenario.Schedule.Dynamics.Title) : scenario.Schedule.Model,
                $"{years}",
                Scale.Density.Format(Times(sums.Stock(years), 1 / sums.AreaHa)),
                Scale.Density.Format(Times(gain, 1 / sums.AreaHa)),
                carbon.Format(gain),
                carbon.Format(Times(gain, ScenarioSheet.Co2PerCarbon)),
                scenario.Baseline is null ? Dash : carbon.Format(sums.GainOverBaseline(years)),
            ]);
        }
        Heading[] headings =
        [
            Tr("Scenario"),
            Tr("Model"),
            Tr("Years"),
            new(Tr("Final stock"), Scale.Density.Unit),
            new(Tr("Gain"), Scale.Density.Unit),
            new(Tr("Gain"), carbon.Unit),
            new(Tr("Gain"), $"{carbon.Unit}O₂"),
            new(Tr("Over baseline"), carbon.Unit),
        ];
        return new(headings, result.Method.Scenarios.Select(Row), TextColumns: 2);
    }

    private static IEnumerable<Heading> StockHeadings(string unit) =>
        Stocks.Select(stock => new Heading(Names.Title(stock), unit));

    private static Cell Density(RegionRow row, Stock stock) =>
        new(Scale.Density.Format(row[stock].TonnesPerHa), row[stock].TonnesPerHa.Value, $"{Names.Of(stock)}_t_ha");

    private static Cell Amount(RegionRow row, Stock stock, Scale scale) =>
        new(scale.Format(row[stock].Tonnes), row[stock].Tonnes.Value, $"{Names.Of(stock)}_t");

    private IEnumerable<Heading> LandHeadings(string unit) =>
        headline.Lands.Select(land => new Heading(Names.Title(land), unit));

    /// <summary>The paper's ± of the total potential, and the full one with the model's error.</summary>
    public PageTable ErrorTotals(ErrorBudget budget)
    {
        RegionRow total = result.Total;
        UncertaintyInfo settings = result.Method.Uncertainty;
        PageRow Row(string name, string counted, double sd) =>
            new([name, counted, headline.Carbon.Format(sd), $"{sd / total.AreaHa:F1}"]);
        string spread = settings.IsCorrelated ? Tr("correlated as stated") : Tr("each the same in all cells");
        List<PageRow> rows =
        [
            Row(
                result.Method.IsRegression ? Tr("As in the paper") : Tr("As in the tables"),
                Tr($"From {headline.ErrorsCounted()}; the cells' standard deviations are added up"),
                total.Potential.Tonnes.Sd
            ),
        ];
        if (settings.IsCorrelated && !settings.ModelError)
            rows.Add(
                Row(
                    Tr("With correlation"),
                    Tr($"The same errors, {spread}"),
                    total.ErrorsOf(SaturationQuantities.Potential).CorrelatedSd
                )
            );
        rows.Add(
            Row(Tr("Full"), Tr($"The inputs' errors and the model's, {spread}"), budget.FullSd) with
            {
                Level = Zone.Total,
            }
        );
        return new(
            [
                "",
                Tr("What is counted"),
                new(Tr("Potential ±"), headline.Carbon.Unit),
                new(Tr("Potential ±"), Scale.Density.Unit),
            ],
            rows,
            TextColumns: 2
        );
    }
}
