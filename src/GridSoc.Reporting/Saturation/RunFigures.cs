using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Tables;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;
using ScottPlot;
using SkiaSharp;

namespace GridSoc.Reporting.Saturation;

/// <summary>
/// A run's charts, after those of Qin, Huang and Zhuang 2013 (Figs. 3–5) and Qin and Huang 2010 (Fig. 7).
/// </summary>
internal sealed class RunFigures(Headline headline)
{
    /// <summary>Each file's name under figures/, and how to draw it; null where the run has nothing to show.</summary>
    public static readonly (string Name, Func<RunFigures, Figure?> Draw)[] All =
    [
        ("histograms", f => f.Histograms()),
        ("regions-by-land", f => f.Regions([.. f.Lands.Where(land => land != LandType.Cropland)])),
        ("regions", f => f.Regions([LandType.Cropland])),
        ("variance", f => f.Variance()),
        ("scenarios", f => f.Scenarios()),
    ];

    private static readonly Stock[] Stocks = Enum.GetValues<Stock>();

    private readonly SaturationResult result = headline.Result;
    private readonly ReportAggregates aggregates = headline.Result.Summary.Aggregates!;

    /// <summary>By <see cref="SaturationSums.Variances"/>.</summary>
    private static string[] Sources =>
        [
            Tr("Temperature"),
            Tr("Precipitation"),
            Tr("Irrigation"),
            Tr("Clay"),
            "pH",
            Tr("Soil carbon"),
            Tr("Bulk density"),
            Tr("Coarse fragments"),
            Tr("Model"),
            Tr("Coefficients"),
        ];

    private LandType[] Lands => headline.Lands;

    /// <summary>Each source's share of the variance of cropland potential, largest first.</summary>
    public static (string Source, double Share)[] VarianceShares(Headline headline)
    {
        SaturationResult result = headline.Result;
        if (result.Method.Uncertainty.Sources is not null)
            return ErrorBudget.Of(result.Whole, headline.Carbon)?.Shares ?? [];
        double[] variances =
        [
            .. SaturationSums.Variances.Select(name => result.Summary.SumsOf(result.TotalZone)[name]),
        ];
        IEnumerable<(string Source, double Share)> shares = Sources.Zip(variances, (source, variance) =>
            (source, variance / variances.Sum())
        );
        return [.. shares.Where(source => source.Share > 0).OrderByDescending(source => source.Share)];
    }

    private Figure Histograms() =>
        new([.. Stocks.SelectMany(stock => Lands.Select(land => Histogram(stock, land)))], 3);

    private Panel Histogram(Stock stock, LandType land)
    {
        string cropland = SaturationMaps.NameOf(stock, LandType.Cropland);
        double low = Ramp.Quantile(aggregates, cropland, 0.002),
            high = Ramp.Quantile(aggregates, cropland, 0.995) + 1;
        double width = Ramp.Round(Math.Max(1, (high - low) / 35)),
            first = Math.Floor(low / width),
            last = Math.Ceiling(high / width) - 1;
        double[] bins = aggregates.Histogram(SaturationMaps.NameOf(stock, land)).ToArray();
        double total = bins.Sum();
        // The end bars take what lies beyond them.
        Bar[] bars =
        [
            .. from bin in bins.Index()
            where bin.Item > 0
            group bin.Item by Math.Clamp(
                Math.Floor((bin.Index + ReportAggregates.LowestBin) / width),
                first,
                last
            ) into bar
            select new Bar
            {
                Position = (bar.Key + 0.5) * width,
                Size = 0.92 * width,
                Value = 100 * bar.Sum() / total,
                FillColor = Chart.Colour((int)stock),
                LineWidth = 0,
            },
        ];
        void Fill(Plot plot)
        {
            plot.Add.Bars(bars);
            double mean = headline.Row(headline.Total, land)[stock].TonnesPerHa.Value;
            if (total > 0)
                plot.Add.VerticalLine(mean, 1.5f, Colors.Black, LinePattern.Dashed);
            plot.Axes.Margins(bottom: 0);
            plot.Axes.AutoScale();
            plot.Axes.SetLimitsX((first - 0.5) * width, (last + 1.5) * width);
        }
        return Chart.Draw(
            RunMaps.Title(stock, land),
            "t C/ha",
            Tr("Share of the area (%)"),
            Fill,
            height: 240,
            width: 360
        );
    }

    private Figure? Regions(LandType[] lands)
    {
        if (lands.Length == 0 || headline.Zones.Length == 0)
            return null;
        List<Diagnostic> warnings = [];
        (string[] names, SKTypeface font) = Lettering.Labels(headline.Zones.Select(zone => zone.Name), warnings);
        Panel Bars(LandType land, string title, string unit, Func<CarbonStock, Estimate> pick)
        {
            void Fill(Plot plot)
            {
                plot.Bars(names, Stocks.Length, (n, s) =>
                {
                    (double value, double sd) = pick(headline.Row(headline.Zones[n], land)[Stocks[s]]);
                    return (value, sd, Chart.Colour(s));
                });
                plot.Legend.ManualItems.AddRange(
                    Stocks.Select(stock => new LegendItem
                    {
                        LabelText = Names.Title(stock),
                        FillColor = Chart.Colour((int)stock),
                    })
                );
            }
            return Chart.Draw(title, unit, "", Fill, font, 100 + names.Length * (names.Length > 12 ? 24 : 38), 480);
        }
        double size = headline.Carbon.Size;
        Panel[] Pair(LandType land) =>
            [
                Bars(land, Tr($"{Names.Title(land)}: density"), "t C/ha", stock => stock.TonnesPerHa),
                Bars(land, Tr($"{Names.Title(land)}: stock"), headline.Carbon.Unit, stock =>
                    new(stock.Tonnes.Value / size, stock.Tonnes.Sd / size)
                ),
            ];
        return new([.. lands.SelectMany(Pair)], 2) { Warnings = warnings };
    }

    private Figure? Variance()
    {
        (string Source, double Share)[] shares = VarianceShares(headline);
        if (shares.Length == 0)
            return null;
        void Fill(Plot plot)
        {
            plot.Bars([.. shares.Select(s => s.Source)], 1, (n, _) => (100 * shares[n].Share, 0, Chart.Colour(1)));
            plot.Axes.SetLimitsX(0, 110 * shares[0].Share);
        }
        return new([Chart.Draw(Tr("Sources of potential's variance"), Tr("Share of the variance (%)"), "", Fill)], 1);
    }

    private Figure? Scenarios()
    {
        ScenarioInfo[] scenarios = result.Method.Scenarios;
        if (scenarios.Length == 0)
            return null;
        List<Diagnostic> warnings = [];
        (string[] names, SKTypeface font) = Lettering.Labels(scenarios.Select(s => s.Name), warnings);
        void Fill(Plot plot, LandType land)
        {
            foreach ((int i, ScenarioInfo scenario) in scenarios.Index())
            {
                ScenarioSums Sums() => result.Scenario(result.TotalZone, scenario, land);
                double[] years = [.. Enumerable.Range(0, scenario.Schedule.Years + 1).Select(year => (double)year)];
                Estimate[] stocks = [.. years.Select(year => Sums().Stock((int)year))];
                if (Sums().AreaHa is > 0 and double area)
                    plot.Line(
                        i,
                        names[i],
                        years,
                        [.. stocks.Select(s => s.Value / area)],
                        [.. stocks.Select(s => s.Sd / area)]
                    );
            }
            if (headline.Row(headline.Total, land) is { AreaHa: > 0 } row)
                plot.Level(Tr("Saturation"), row.Existing.TonnesPerHa.Value + row.Potential.TonnesPerHa.Value);
        }
        Panel Trajectories(LandType land) =>
            Chart.Draw(
                Names.Title(land),
                Tr("Year"),
                Tr("Soil carbon (t C/ha)"),
                plot => Fill(plot, land),
                font,
                280,
                360
            );
        return new([.. Lands.Select(Trajectories)], Lands.Length) { Warnings = warnings };
    }
}
