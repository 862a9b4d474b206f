using GridSoc.Engine;
using GridSoc.Engine.Sites;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;
using GridSoc.Science.Statistics;

namespace GridSoc.Reporting.Tables;

/// <summary>The tables that the site commands print.</summary>
internal static class SiteSheets
{
    /// <summary>
    /// The input's columns, then the results. Results that the input already held, from an earlier run, are replaced.
    /// </summary>
    public static Sheet Of(SiteEvaluation sites)
    {
        Stock[] stocks = sites.HasCarbon ? [Stock.Saturation, Stock.Existing, Stock.Potential] : [Stock.Saturation];
        string[] endings = sites.Results[0].Simulated is null ? ["", "_sd"] : ["", "_sd", "_mc_mean", "_mc_sd"];
        string[] added =
        [
            .. stocks.SelectMany(stock => endings.Select(ending => $"{Names.Of(stock)}_t_ha{ending}")),
            .. sites.IsMineral ? ["mineral_carbon_t_ha", "mineral_carbon_t_ha_sd"] : (string[])[],
            "flags",
        ];
        int[] kept = [.. Enumerable.Range(0, sites.Table.Header.Length).Except(added.Select(sites.Table.Column))];
        static object[] Cells(Estimate[]? estimates, Stock stock) =>
            estimates is null ? [] : [estimates[(int)stock].Value, estimates[(int)stock].Sd];
        return new(
            [.. kept.Select(column => sites.Table.Header[column]), .. added],
            sites.Results.Select(site =>
                (object?[])
                    [
                        .. kept.Select(column => sites.Table.Plain(site.Row, column)),
                        .. stocks.SelectMany(stock => Cells(site.Stocks, stock).Concat(Cells(site.Simulated, stock))),
                        .. sites.IsMineral ? [site.Mineral.Value, site.Mineral.Sd] : (object[])[],
                        string.Join(
                            ' ',
                            Enum.GetValues<Quality>().Where(flag => (site.Flags & flag) != 0).Select(Names.Of)
                        ),
                    ]
            )
        );
    }

    public static Sheet Of(Validation validation) =>
        new(["statistic", "value"], Statistics(validation).Select(s => (object?[])[s.Name, s.Value]));

    public static Sheet Of(LineCheck check) =>
        new(
            ["statistic", "value"],
            [
                ["n", (double)check.Count],
                ["above", (double)check.Above],
                ["share_above", (double)check.Above / check.Count],
                ["saturation", check.Filled],
            ]
        );

    public static Sheet Of(MineralLine line, int high, int low) =>
        new(
            ["activity", "n", "slope", "slope_sd"],
            [
                ["high", (double)high, line.High.Slope, line.High.SlopeSd],
                ["low", (double)low, line.Low.Slope, line.Low.SlopeSd],
            ]
        );

    public static Sheet OfLeaveOneOut(Agreement agreement) =>
        new(["statistic", "value"], Statistics(agreement, "").Select(s => (object?[])[s.Name, s.Value]));

    public static Sheet Of(Calibration calibration) =>
        new(
            ["land", "part", "name", "value", "standard_error", "low_95", "high_95", "p_value"],
            calibration.Lands.SelectMany(land =>
            {
                object?[] Line(
                    string part,
                    string name,
                    double value,
                    double error = double.NaN,
                    double p = double.NaN
                ) =>
                    [
                        Names.Of(land.Land),
                        part,
                        name,
                        value,
                        error,
                        value - land.Fit.T95 * error,
                        value + land.Fit.T95 * error,
                        p,
                    ];
                return (IEnumerable<object?[]>)
                    [
                        .. land.Screening.Select(
                            (c, d) => Line("pearson", SiteTable.Drivers[d].Column, c.Pearson.R, p: c.Pearson.P)
                        ),
                        .. land.Screening.Select(
                            (c, d) => Line("partial", SiteTable.Drivers[d].Column, c.Partial.R, p: c.Partial.P)
                        ),
                        .. land
                            .Model.Coefficients.ToArray()
                            .Select(
                                (value, k) =>
                                    Line("coefficient", Coefficients.Names[k], value, land.Fit.StandardErrors[k])
                            ),
                        .. Statistics(land.Fitted).Select(s => Line("fit", s.Name, s.Value)),
                        .. (land.Tested is null ? [] : Statistics(land.Tested)).Select(s =>
                            Line(land.Test, s.Name, s.Value)
                        ),
                    ];
            })
        );

    public static Sheet Of(Sensitivity[] curves) =>
        new(
            ["land", "driver", "value", "saturation_t_ha", "saturation_t_ha_sd"],
            curves.SelectMany(curve =>
                curve.Points.Select(point =>
                    (object?[])
                        [
                            Names.Of(curve.Land),
                            SiteTable.Drivers[curve.Driver].Column,
                            point.Value,
                            point.Saturation.Value,
                            point.Saturation.Sd,
                        ]
                )
            )
        );

    public static Sheet Of(Simulation[] simulations) =>
        new(
            ["scenario", "year", "soc_t_ha", "steady_state_t_ha"],
            simulations.SelectMany(s =>
                s.Years.Select((at, year) => (object?[])[s.Scenario.Name, year, at.Stock, at.Steady])
            )
        );

    public static Sheet Of(ExperimentFit fit) =>
        new(
            ["name", "group", "value", "standard_error"],
            [
                .. fit.Coefficients.Select(c => (object?[])[c.Name, c.Group, c.Value.Value, c.Value.Sd]),
                .. Statistics(fit.Validation).Select(s => (object?[])[s.Name, "", s.Value, ""]),
            ]
        );

    public static string InWords(Simulation s)
    {
        ScenarioSchedule schedule = s.Scenario.Schedule;
        string goal = schedule.GainShare == 1 ? Tr("saturation") : Tr($"{100 * schedule.GainShare:G4} % of the change");
        string when =
            !double.IsNaN(s.YearsToShare) ? Tr($"in {s.YearsToShare:0.#} years")
            : schedule.Dynamics.ReachesSteadyState ? Tr("never")
            : Tr("after more than 1,000 years");
        return Tr(
                $"{s.Scenario.Name}: {s.Years[0].Stock:F1} → {s.Years[^1].Stock:F1} t C/ha in {schedule.Years} years; steady state {s.Years[^1].Steady:F1}; {goal} {when}."
            ) + string.Concat(s.Scenario.Presets.Select(preset => Tr($" {Names.Capital(preset)}.")));
    }

    private static IEnumerable<(string Name, double Value)> Statistics(Validation validation) =>
        Statistics(validation.Agreement, "_t_ha")
            .Concat(
                validation.LackOfFit is { } l
                    ?
                    [
                        ("lack_of_fit", l.SumOfSquares),
                        ("lack_of_fit_f", l.F),
                        ("lack_of_fit_p", l.P),
                        ("rmse_of_means_pct", l.RmseOfMeansPct),
                        ("rmse_95_pct", l.Rmse95Pct),
                    ]
                    : []
            )
            .Append(("share_above", validation.Pairs.Average(pair => pair.Observed > pair.Modelled ? 1.0 : 0)));

    private static (string Name, double Value)[] Statistics(Agreement a, string unit) =>
        [
            ("n", a.Count),
            ("observed_mean" + unit, a.ObservedMean),
            ("modelled_mean" + unit, a.ModelledMean),
            ("rmse" + unit, a.Rmse),
            ("rmse_pct", a.RmsePct),
            ("mae" + unit, a.Mae),
            ("model_efficiency", a.Efficiency),
            ("index_of_agreement", a.IndexOfAgreement),
            ("slope", a.Slope),
            ("intercept" + unit, a.Intercept),
            ("r_squared", a.RSquared),
        ];
}
