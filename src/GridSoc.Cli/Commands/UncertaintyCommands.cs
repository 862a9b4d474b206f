using System.CommandLine;
using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Diagnostics;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Output;
using GridSoc.Engine.Sites;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Saturation;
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
            string[] paths = [parsed.GetRequiredValue(first), parsed.GetRequiredValue(second)];
            var options = new RunOptions
            {
                Threads = parsed.GetValue(Threads),
                Cancellation = Interruption.Watch(),
                Log = Terminal.Detail,
            };
            using var folder = new OutputFolder(
                parsed.GetValue(output) ?? Path.Combine("out", "compare"),
                ComparisonReport.Table
            );
            Comparison comparison = Terminal.WithProgress(progress => new Comparison(
                paths[0],
                paths[1],
                options with
                {
                    Progress = progress,
                }
            ));
            folder.Claim(ComparisonReport.Files, comparison.InputFiles, parsed.GetValue(Overwrite));
            var report = new ComparisonReport(comparison);
            report.Write(folder.Stage);
            // Its table lists no files, so they are known by being all there.
            bool holdsComparison = ComparisonReport.Files.All(name => File.Exists(Path.Combine(folder.Folder, name)));
            Terminal.Warn(folder.Publish(ownsItsNames: holdsComparison));
            Console.WriteLine(report.ToText());
            Terminal.Warn(comparison.Warnings);
            Terminal.Say(Messages.DoneWithReport(Path.Combine(folder.Folder, ComparisonReport.Page)));
        }
        return Command(
            "compare",
            Tr("Explain the difference between two run files, input by input and region by region."),
            "gridsoc compare first.toml second.toml --out out/why",
            [first, second, output, Threads, Overwrite],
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
