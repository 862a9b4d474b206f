using System.CommandLine;
using GridSoc.Engine.Sites;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Tables;
using GridSoc.Science.Dynamics;
using static GridSoc.Cli.Commands.Syntax;

namespace GridSoc.Cli.Commands;

/// <summary>The commands for carbon over time at one site.</summary>
internal static class DynamicsCommands
{
    public static Command Simulate()
    {
        Argument<string> file = Argument(
            "SCENARIOS.toml",
            Tr("A file of [[scenario]] tables, each with its initial stock.")
        );
        return TableCommand(
            "simulate",
            Tr("Follow one site's carbon through the years under each scenario, as CSV."),
            "gridsoc simulate site-scenarios.toml --figure years.png",
            [file, FigureFile, Overwrite],
            (parsed, findings) =>
            {
                Simulation[] simulations = Simulation.Read(parsed.GetRequiredValue(file), findings);
                Draw(parsed, () => SiteFigures.Of(simulations), parsed.GetValue(file));
                foreach (Simulation simulation in simulations)
                    Terminal.Say(SiteSheets.InWords(simulation));
                return SiteSheets.Of(simulations);
            }
        );
    }

    public static Command Fit()
    {
        Argument<string> table = Argument(
            "EXPERIMENT.csv",
            Tr("Columns treatment, input_t_ha_yr, year, observed_t_ha; and initial_t_ha, or rows for year 0.")
        );
        Option<string> model = Option<string>(
                "--model",
                "first-order|icbm",
                Tr("first-order (the default) fits k1 and k2; icbm fits r.")
            )
            .AcceptOnlyFromAmong("first-order", "icbm");
        Option<bool> clay = Option<bool>(
            "--fit-clay",
            null,
            Tr("With icbm: also fit the clay coefficient, from a column clay_pct.")
        );
        return TableCommand(
            "fit",
            Tr("Fit a dynamic model's coefficients to an experiment."),
            "gridsoc fit experiment.csv --model icbm --figure fit.png",
            [table, TableEncoding, model, clay, FigureFile, Overwrite],
            (parsed, findings) =>
            {
                var fit = ExperimentFit.Of(
                    TableOf(parsed, parsed.GetRequiredValue(table)),
                    DynamicsModel.Named(parsed.GetValue(model) ?? "first-order"),
                    parsed.GetValue(clay),
                    findings
                );
                Draw(parsed, () => SiteFigures.Of(fit.Validation), parsed.GetValue(table));
                return SiteSheets.Of(fit);
            }
        );
    }
}
