using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Sites;
using GridSoc.Science;
using GridSoc.Science.RothC;
using GridSoc.Science.SpatialErrors;
using GridSoc.Science.Statistics;
using ScottPlot;
using ScottPlot.Plottables;
using SkiaSharp;

namespace GridSoc.Reporting.Figures;

/// <summary>The figures of the site commands.</summary>
internal static class SiteFigures
{
    public static Figure Of(Validation validation)
    {
        Agreement a = validation.Agreement;
        double[] all = [.. validation.Pairs.SelectMany(pair => (double[])[pair.Observed, pair.Modelled])];
        double room = Math.Max(0.06 * (all.Max() - all.Min()), 0.5),
            low = all.Min() - room,
            high = all.Max() + room;
        return new(
            [
                Chart.Draw(
                    Tr($"n = {a.Count}, RMSE = {a.Rmse:F1} t C/ha ({a.RmsePct:F1} %), EF = {a.Efficiency:F2}"),
                    Tr("Observed (t C/ha)"),
                    Tr("Modelled (t C/ha)"),
                    plot =>
                    {
                        LinePlot equal = plot.Add.Line(low, low, high, high);
                        (equal.Color, equal.LinePattern, equal.LegendText) = (Colors.Gray, LinePattern.Dashed, "1 : 1");
                        if (double.IsFinite(a.Slope))
                            plot.Line(
                                6,
                                Tr($"Slope {a.Slope:F2}, R² {a.RSquared:F2}"),
                                [low, high],
                                [a.Intercept + a.Slope * low, a.Intercept + a.Slope * high]
                            );
                        ILookup<LandType, Pair> lands = validation.Pairs.ToLookup(pair => pair.Land);
                        foreach (IGrouping<LandType, Pair> land in lands)
                        {
                            Scatter points = plot.Add.ScatterPoints(
                                land.Select(p => p.Observed).ToArray(),
                                land.Select(p => p.Modelled).ToArray(),
                                Chart.Colour((int)land.Key).WithAlpha(0.8)
                            );
                            (points.MarkerSize, points.LegendText) = (
                                6,
                                lands.Count > 1 ? Names.InWords(land.Key) : ""
                            );
                        }
                        plot.Axes.SetLimits(low, high, low, high);
                    },
                    height: 520,
                    width: 520
                ),
            ],
            1
        );
    }

    public static Figure Of(Sensitivity[] curves)
    {
        double top =
            1.08 * curves.SelectMany(curve => curve.Points).Max(point => point.Saturation.Value + point.Saturation.Sd);
        return new(
            [
                .. curves
                    .GroupBy(curve => curve.Driver)
                    .Select(driver =>
                        Chart.Draw(
                            $"({(char)('a' + driver.Key)})",
                            Term(SiteTable.Drivers[driver.Key].Title),
                            Tr("Saturation (t C/ha)"),
                            plot =>
                            {
                                foreach ((LandType land, _, (double Value, Estimate Saturation)[] points) in driver)
                                    plot.Line(
                                        (int)land,
                                        Names.InWords(land),
                                        [.. points.Select(p => p.Value)],
                                        [.. points.Select(p => p.Saturation.Value)],
                                        [.. points.Select(p => p.Saturation.Sd)]
                                    );
                                plot.Axes.AutoScale();
                                plot.Axes.SetLimitsY(0, Math.Max(top, 1));
                            }
                        )
                    ),
            ],
            2
        );
    }

    public static Figure Of(SiteState[] states, (double Year, double Soc)[] observed)
    {
        SiteState[] shown = states.Length > 1 ? states[1..] : states;
        double[] years = [.. shown.Select(state => state.Month.Year + state.Month.Month / 12.0)];
        (string Name, Func<SiteState, double> Value)[] lines =
        [
            (Tr("Total"), s => s.Soc),
            ("HUM", s => s.Pools.Hum.Value),
            ("RPM", s => s.Pools.Rpm.Value),
            ("BIO", s => s.Pools.Bio.Value),
            ("DPM", s => s.Pools.Dpm.Value),
            ("IOM", s => s.Inert),
        ];
        void Fill(Plot plot)
        {
            foreach ((int i, (string name, Func<SiteState, double> value)) in lines.Index())
                plot.Line(i, name, years, [.. shown.Select(value)]);
            plot.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
            {
                LabelFormatter = year => $"{year:0.##}",
            };
            if (observed.Length == 0)
                return;
            Scatter points = plot.Add.ScatterPoints(
                observed.Select(point => point.Year + 1).ToArray(),
                observed.Select(point => point.Soc).ToArray(),
                Colors.Black
            );
            points.MarkerSize = 7;
            points.LegendText = Tr("Observed");
        }
        return new([Chart.Draw(Tr("Soil carbon by pool"), Tr("Year"), "t C/ha", Fill, height: 400, width: 680)], 1);
    }

    public static Figure Of(Variogram fit)
    {
        double[] distances = [.. Enumerable.Range(0, 200).Select(i => fit.Lags[^1].DistanceKm * i / 199)];
        void Fill(Plot plot)
        {
            plot.Line(
                1,
                Tr($"{Names.Title(fit.Correlation.Shape)}, range {fit.Correlation.RangeKm:G3} km"),
                distances,
                [.. distances.Select(fit.Semivariance)]
            );
            Scatter points = plot.Add.ScatterPoints(
                fit.Lags.Select(lag => lag.DistanceKm).ToArray(),
                fit.Lags.Select(lag => lag.Semivariance).ToArray(),
                Chart.Colour(0)
            );
            points.MarkerSize = 7;
            points.LegendText = Tr("Pairs of points");
            plot.Axes.AutoScale();
            plot.Axes.SetLimitsY(0, 1.15 * fit.Lags.Max(lag => lag.Semivariance));
        }
        return new(
            [
                Chart.Draw(
                    Tr("Variogram of the residuals"),
                    Tr("Distance (km)"),
                    Tr("Semivariance"),
                    Fill,
                    height: 400,
                    width: 600
                ),
            ],
            1
        );
    }

    public static Figure Of(Simulation[] simulations)
    {
        List<Diagnostic> warnings = [];
        (string[] names, SKTypeface font) = Lettering.Labels(simulations.Select(s => s.Scenario.Name), warnings);
        Panel panel = Chart.Draw(
            Tr("Soil carbon over time"),
            Tr("Year"),
            "t C/ha",
            plot =>
            {
                foreach ((int i, Simulation s) in simulations.Index())
                    plot.Line(
                        i,
                        names[i],
                        [.. s.Years.Select((_, year) => (double)year)],
                        [.. s.Years.Select(year => year.Stock)]
                    );
                foreach (double capacity in simulations.Select(s => s.Capacity).OfType<double>().Distinct())
                    plot.Level(Tr($"Capacity {capacity:G4}"), capacity);
            },
            font,
            400,
            680
        );
        return new([panel], 1) { Warnings = warnings };
    }
}
