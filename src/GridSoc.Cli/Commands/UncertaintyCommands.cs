using System.CommandLine;
using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Sites;
using GridSoc.Engine.Text;
using GridSoc.Reporting;
using GridSoc.Reporting.Comparing;
using GridSoc.Reporting.Figures;
using GridSoc.Science.SpatialErrors;
using static GridSoc.Cli.Commands.Syntax;

namespace GridSoc.Cli.Commands;

/// <summary>The commands that show how sure a result is, and what it depends on.</summary>
internal static class UncertaintyCommands
{
    public static Command Compare()
    {
        Argument<string> first = Argument("A.toml", Tr("The run to start from.")),
            second = Argument("B.toml", Tr("The run to arrive at."));
        Option<string> output = Option<string>(
            "--out",
            "DIR",
            Tr("Where the page and the table go. Default: out/compare.")
        );
        void Run(ParseResult parsed)
        {
            string folder = parsed.GetValue(output) ?? Path.Combine("out", "compare");
            RunOptions options = OptionsOf(parsed) with { Overwrite = parsed.GetValue(Overwrite) };
            (ComparisonReport report, List<Diagnostic> warnings) = Terminal.WithProgress(progress =>
                ComparisonFiles.Write(
                    parsed.GetRequiredValue(first),
                    parsed.GetRequiredValue(second),
                    folder,
                    options with
                    {
                        Progress = progress,
                    }
                )
            );
            Console.WriteLine(report.Totals().ToText());
            Terminal.Warn(warnings);
            Terminal.Wrote(
                OutputList.Of(folder, ComparisonFiles.Record, report.Maps, map => map.Quantity == report.Main.Id),
                folder
            );
            Terminal.Say(Messages.DoneWithReport(Path.Combine(folder, ComparisonFiles.Page)));
        }
        return Command(
            "compare",
            Tr("Explain the difference between two run files, input by input and region by region."),
            "gridsoc compare first.toml second.toml --out out/why",
            [first, second, output, Set, Threads, Overwrite],
            Run
        );
    }

    public static Command Variogram()
    {
        Argument<string> points = Argument(
            "POINTS.csv",
            Tr("Columns longitude and latitude (WGS 84), observed, and, without --map, predicted.")
        );
        Option<string> map = Option<string>("--map", "RASTER", Tr("Take the predicted values from this map."));
        Option<double?> scale = Number<double>(
            "--scale",
            "FACTOR",
            Tr("Multiply the map's stored values by this, in place of its own scale."),
            new(1e-9, 1e9)
        );
        Option<string> model = Option<string>("--model", "exponential|gaussian|spherical", Tr("Default: exponential."))
            .AcceptOnlyFromAmong("exponential", "gaussian", "spherical");
        void Run(ParseResult parsed)
        {
            var findings = new Findings();
            string path = parsed.GetRequiredValue(points);
            CorrelationShape shape = Engine.Names.Parse<CorrelationShape>(parsed.GetValue(model) ?? "exponential");
            Variogram fit = Residuals.Fit(
                TableOf(parsed, path),
                parsed.GetValue(TableCrs),
                parsed.GetValue(map),
                parsed.GetValue(scale),
                shape,
                findings
            );
            Draw(parsed, () => SiteFigures.Of(fit), path, parsed.GetValue(map));
            SpatialCorrelation correlation = fit.Correlation;
            // Rounding down keeps the two shares from adding up to more than 1.
            static double Share(double share) => Math.Floor(1000 * share) / 1000;
            Console.WriteLine($"error = {fit.Sd:G4}");
            Console.WriteLine(
                $"correlation = {{ model = \"{Engine.Names.Of(shape)}\", range_km = "
                    + $"{correlation.RangeKm:0.###}, nugget = {Share(correlation.Nugget)}, shared = "
                    + $"{Share(correlation.Shared)} }}"
            );
            Terminal.Warn(findings.Warnings);
            Terminal.Say(Messages.PasteVariogram(fit.Bias));
        }
        return Command(
            "variogram",
            Tr("Fit a map's error and its correlation to the residuals at sampled points."),
            "gridsoc variogram points.csv --map soc.tif --figure variogram.png",
            [points, TableEncoding, TableCrs, map, scale, model, FigureFile, Overwrite],
            Run
        );
    }
}
