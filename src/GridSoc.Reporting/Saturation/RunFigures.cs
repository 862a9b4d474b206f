using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Figures;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;
using ScottPlot;

namespace GridSoc.Reporting.Saturation;

/// <summary>
/// A run's figures, after those of Qin, Huang and Zhuang 2013 (Figs. 3–5) and Qin and Huang 2010 (Fig. 7).
/// </summary>
internal sealed class RunFigures(Headline headline)
{
    /// <summary>Each file's name under figures/, and how to draw it; null where the run has nothing to show.</summary>
    public static readonly (string Name, Func<RunFigures, Figure?> Draw)[] All =
    [
        ("maps", f => f.Maps()),
        ("histograms", f => f.Histograms()),
        ("regions-by-land", f => f.Regions([.. f.Lands.Where(land => land != LandType.Cropland)])),
        ("regions", f => f.Regions([LandType.Cropland])),
        ("uncertainty-map", f => f.UncertaintyMap()),
        ("variance", f => f.Variance()),
        ("scenarios", f => f.Scenarios()),
    ];

    private static readonly Stock[] Stocks = Enum.GetValues<Stock>();
    private static readonly string[] Sources =
    [
        "Temperature",
        "Precipitation",
        "Irrigation",
        "Clay",
        "pH",
        "Soil carbon",
        "Bulk density",
        "Coarse fragments",
        "Model",
        "Coefficients",
    ];

    private readonly RunResult result = headline.Result;
    private readonly ReportAggregates aggregates = headline.Result.Summary.Aggregates!;

    private LandType[] Lands => headline.Lands;

    /// <summary>Each source's share of the variance of cropland potential, largest first.</summary>
    public static (string Source, double Share)[] VarianceShares(RunResult result)
    {
        double[] variances =
        [
            .. SaturationSums.Variances.Select(name => result.Summary.Sums(result.TotalZone, name)[0]),
        ];
        IEnumerable<(string Source, double Share)> shares = Sources.Zip(variances, (source, variance) =>
            (source, variance / variances.Sum())
        );
        return [.. shares.Where(source => source.Share > 0).OrderByDescending(source => source.Share)];
    }

    private static string Title(Stock stock, LandType land) =>
        $"{(stock == Stock.Existing ? "Existing carbon" : stock)}, {Names.Of(land)}";

    private MapSpec MapOf(Stock stock, LandType land) => SaturationMaps.Of(stock, land, result.Method.Model.DepthCm);

    private Figure Maps()
    {
        using var painter = new MapPainter(result.Manifest, aggregates);
        Panel Paint(Stock stock, LandType land)
        {
            MapSpec map = MapOf(stock, land);
            return painter.Paint(
                Title(stock, land),
                aggregates.Map(map.Name),
                Ramp.For(map, default, aggregates),
                map.Unit
            );
        }
        return new([.. Stocks.SelectMany(stock => Lands.Select(land => Paint(stock, land)))], 3);
    }

    private Figure UncertaintyMap()
    {
        using var painter = new MapPainter(result.Manifest, aggregates);
        float[] sd = aggregates.Map(MapOf(Stock.Potential, LandType.Cropland).Sd().Name),
            sorted = [.. sd.Where(float.IsFinite).Order()];
        Ramp ramp = Ramp.ForSpread(
            sorted.ElementAtOrDefault(sorted.Length / 100),
            sorted.ElementAtOrDefault((int)(sorted.Length * 0.99))
        );
        return new([painter.Paint("Standard deviation of potential, cropland", sd, ramp, "t C/ha")], 1);
    }

    private Figure Histograms() =>
        new(
            [
                .. Stocks.SelectMany(stock =>
                    Lands.Select(land =>
                        Chart.Draw(
                            Title(stock, land),
                            "t C/ha",
                            "Share of the area (%)",
                            plot =>
                            {
                                string cropland = SaturationMaps.NameOf(stock, LandType.Cropland);
                                double low = Ramp.Quantile(aggregates, cropland, 0.002),
                                    high = Ramp.Quantile(aggregates, cropland, 0.995) + 1;
                                int width = (int)Ramp.Round(Math.Max(1, (high - low) / 35)),
                                    first = (int)Math.Floor(low / width),
                                    last = (int)Math.Ceiling(high / width) - 1;
                                double[] bins = aggregates.Histogram(SaturationMaps.NameOf(stock, land)).ToArray();
                                double total = bins.Sum();
                                // The end bars take what lies beyond them.
                                plot.Add.Bars(
                                    (Bar[])
                                        [
                                            .. bins.Index()
                                                .Where(bin => bin.Item > 0)
                                                .GroupBy(bin =>
                                                    Math.Clamp(
                                                        (int)
                                                            Math.Floor(
                                                                (double)(bin.Index + ReportAggregates.LowestBin) / width
                                                            ),
                                                        first,
                                                        last
                                                    )
                                                )
                                                .Select(bar => new Bar
                                                {
                                                    Position = (bar.Key + 0.5) * width,
                                                    Size = 0.92 * width,
                                                    Value = 100 * bar.Sum(bin => bin.Item) / total,
                                                    FillColor = Chart.Colour((int)stock),
                                                    LineWidth = 0,
                                                }),
                                        ]
                                );
                                if (total > 0)
                                    plot.Add.VerticalLine(
                                        headline.Row(headline.Total, land)[stock].TonnesPerHa.Value,
                                        1.5f,
                                        Colors.Black,
                                        LinePattern.Dashed
                                    );
                                plot.Axes.Margins(bottom: 0);
                                plot.Axes.AutoScale();
                                plot.Axes.SetLimitsX((first - 0.5) * width, (last + 1.5) * width);
                            },
                            height: 280
                        )
                    )
                ),
            ],
            3
        );

    private Figure? Regions(LandType[] lands)
    {
        if (lands.Length == 0 || headline.Zones.Length == 0)
            return null;
        List<Diagnostic> warnings = [];
        (string[] names, string font) = Lettering.Labels(headline.Zones.Select(zone => zone.Name), warnings);
        Panel Bars(LandType land, string what, string unit, Func<CarbonStock, Estimate> pick) =>
            Chart.Draw(
                $"{Names.Capital(Names.Of(land))}: {what}",
                unit,
                "",
                plot =>
                {
                    plot.Bars(names, Stocks.Length, (n, s) =>
                        pick(headline.Row(headline.Zones[n], land)[Stocks[s]]) is var e
                            ? (e.Value, e.Sd, Chart.Colour(s))
                            : default
                    );
                    plot.Legend.ManualItems.AddRange(
                        Stocks.Select(stock => new LegendItem
                        {
                            LabelText = $"{stock}",
                            FillColor = Chart.Colour((int)stock),
                        })
                    );
                },
                font,
                100 + names.Length * (names.Length > 12 ? 24 : 38),
                480
            );
        double size = headline.Carbon.Size;
        return new(
            [
                .. lands.SelectMany(land =>
                    (Panel[])
                        [
                            Bars(land, "density", "t C/ha", stock => stock.TonnesPerHa),
                            Bars(land, "stock", headline.Carbon.Unit, stock =>
                                new(stock.Tonnes.Value / size, stock.Tonnes.Sd / size)
                            ),
                        ]
                ),
            ],
            2
        )
        {
            Warnings = warnings,
        };
    }

    private Figure? Variance()
    {
        (string Source, double Share)[] shares = VarianceShares(result);
        return shares.Length == 0
            ? null
            : new([Chart.Draw("Sources of potential's variance", "Share of the variance (%)", "", plot =>
                    {
                        plot.Bars([.. shares.Select(s => s.Source)], 1, (n, _) =>
                            (100 * shares[n].Share, 0, Chart.Colour(1))
                        );
                        plot.Axes.SetLimitsX(0, 110 * shares[0].Share);
                    })], 1);
    }

    private Figure? Scenarios()
    {
        ScenarioInfo[] scenarios = result.Method.Scenarios;
        if (scenarios.Length == 0)
            return null;
        List<Diagnostic> warnings = [];
        (string[] names, string font) = Lettering.Labels(scenarios.Select(s => s.Name), warnings);
        Panel Trajectories(LandType land) =>
            Chart.Draw(
                Names.Capital(Names.Of(land)),
                "Year",
                "Soil carbon (t C/ha)",
                plot =>
                {
                    foreach ((int i, ScenarioInfo scenario) in scenarios.Index())
                    {
                        ScenarioSums Sums() => result.Scenario(result.TotalZone, scenario, land);
                        double[] years =
                        [
                            .. Enumerable.Range(0, scenario.Schedule.Years + 1).Select(year => (double)year),
                        ];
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
                        plot.Level("Saturation", row.Saturation.TonnesPerHa.Value);
                },
                font
            );
        return new([.. Lands.Select(Trajectories)], Lands.Length) { Warnings = warnings };
    }
}
