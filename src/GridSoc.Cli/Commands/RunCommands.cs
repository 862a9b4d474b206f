using System.CommandLine;
using System.Globalization;
using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Explaining;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.Running;
using GridSoc.Engine.Shards;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Reporting;
using GridSoc.Reporting.Tables;
using static GridSoc.Cli.Commands.Syntax;

namespace GridSoc.Cli.Commands;

/// <summary>The commands that work on a run file.</summary>
internal static class RunCommands
{
    private static readonly Argument<string> RunFile = Argument(
        "RUN.toml",
        Tr("The run file, or the run.json of an earlier result.")
    );
    private static readonly Option<string[]> Regions = Option<string[]>(
        "--region",
        "NAME",
        Tr("Compute only this region. May be repeated.")
    );

    public static Command Run()
    {
        Option<string> output = Option<string>(
            "--out",
            "DIR",
            Tr("Where the result goes. Default: out/ and the run file's name.")
        );
        Option<string> shardOption = Option<string>(
            "--shard",
            "K/N",
            Tr("Compute only part K of N, for `gridsoc merge` to join.")
        );
        return Command(
            "run",
            Tr("Make the maps, tables and report of a run file."),
            "gridsoc run china.toml --region Henan --out results/henan",
            [RunFile, output, Regions, Set, Threads, Overwrite, shardOption],
            parsed =>
            {
                string path = parsed.GetRequiredValue(RunFile);
                RunOptions options = OptionsOf(parsed) with
                {
                    OutputFolder = parsed.GetValue(output),
                    Regions = parsed.GetValue(Regions) ?? [],
                    Overwrite = parsed.GetValue(Overwrite),
                };
                if (parsed.GetValue(shardOption) is not { } text)
                {
                    Show(Terminal.WithProgress(progress => GridSocRun.Run(path, options with { Progress = progress })));
                    return;
                }
                var shard = Shard.Parse(text);
                long? cells = Terminal.WithProgress(progress =>
                    ShardRunner.Run(path, shard, options with { Progress = progress })
                );
                string folder = options.FolderFor(path);
                Terminal.Say(
                    cells is { } count
                        ? Messages.ShardFinished(shard.ToString(), count, folder)
                        : Messages.ShardSkipped(shard.ToString(), folder)
                );
            }
        );
    }

    public static Command Check() =>
        Command(
            "check",
            Tr("Make every check of `run`, and show what it would do with each layer. Writes nothing."),
            "gridsoc check china.toml",
            [RunFile, Regions, Set, Threads],
            parsed =>
            {
                RunOptions options = OptionsOf(parsed) with { Regions = parsed.GetValue(Regions) ?? [] };
                (Settings settings, Zone[] zones, Summary summary, Findings findings) = Terminal.WithProgress(
                    progress => Runner.Check(parsed.GetRequiredValue(RunFile), options with { Progress = progress })
                );
                Console.WriteLine(CheckText.Of(settings, zones, summary));
                Terminal.Warn(
                    findings.Warnings.Where(warning => warning.Severity != Severity.Alarm || !findings.HasProblems)
                );
                findings.ThrowIfAny();
                Terminal.Say(Messages.ReadyToRun(findings.Warnings.Length));
            }
        );

    public static Command Explain()
    {
        const int OneYear = 12;
        var at = new Option<string[]>("--at")
        {
            HelpName = "LON LAT",
            Description = Tr("The place, in degrees east and north (WGS 84)."),
            Required = true,
            Arity = new(1, 2),
            AllowMultipleArgumentsPerToken = true,
        };
        Option<bool> all = Option<bool>(
            "--all",
            null,
            Tr("List every band and time step, and not only the first twelve.")
        );
        return Command(
            "explain",
            Tr("Show how one place's result comes about, from the files' values to the maps."),
            "gridsoc explain china.toml --at 113.6 34.7",
            [RunFile, at, all, Set],
            parsed =>
            {
                (double, double) place = PlaceOf(parsed.GetRequiredValue(at));
                using Plan plan = Runner.MakePlan(parsed.GetRequiredValue(RunFile), OptionsOf(parsed));
                Console.WriteLine(
                    TerminalText.Of(Explanation.Of(plan, place, parsed.GetValue(all) ? int.MaxValue : OneYear))
                );
                Terminal.Warn(plan.Warnings);
            }
        );
    }

    public static Command Describe() =>
        Command(
            "describe",
            Tr("Print a JSON Schema of the run file, with every key, unit and preset."),
            "gridsoc describe > run.schema.json",
            [],
            _ =>
                Console.WriteLine(
                    RunSchema
                        .Of(JobTypes.All)
                        .ToJsonString(
                            new()
                            {
                                WriteIndented = true,
                                Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                            }
                        )
                )
        );

    public static Command Merge()
    {
        Argument<string> folder = Argument("DIR", Tr("The --out folder of the shards."));
        return Command(
            "merge",
            Tr("Join finished shards into one result."),
            "gridsoc merge out/china",
            [folder, Threads, Overwrite],
            parsed =>
            {
                RunOptions options = OptionsOf(parsed) with { Overwrite = parsed.GetValue(Overwrite) };
                Show(
                    Terminal.WithProgress(progress =>
                        GridSocRun.Merge(parsed.GetRequiredValue(folder), options with { Progress = progress })
                    )
                );
            }
        );
    }

    /// <summary>The two numbers may also have a comma between them, as maps on the web give them.</summary>
    private static (double Longitude, double Latitude) PlaceOf(string[] words)
    {
        string given = string.Join(' ', words);
        string[] parts = given.Split([' ', ',', '，'], StringSplitOptions.RemoveEmptyEntries);
        // In 13,5 the comma may be a decimal mark.
        bool isAmbiguous = words.Length == 1 && !given.Contains('.', StringComparison.Ordinal);
        static double Degrees(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? value
                : double.NaN;
        return
            !isAmbiguous
            && parts.Select(Degrees).ToArray() is [>= -180 and <= 360 and var east, >= -90 and <= 90 and var north]
            ? (east, north)
            : throw new InputException(Messages.PlaceForm(given));
    }

    private static void Show(Result result)
    {
        Console.WriteLine(JobTypes.ReportOf(result.Settings).Headline(result));
        Terminal.Warn(result.Warnings);
        Terminal.Wrote(OutputList.Of(result), result.Folder);
        Terminal.Events?.Add(
            ResultSheet.Of(new(result.Table.ErrorColumns, result.Table.Stream.Where(row => row.Level == Zone.Total)))
        );
        Terminal.Say(
            result.Settings.Output.Report
                ? Messages.DoneWithReport(Path.Combine(result.Folder, "report.html"))
                : Messages.Done(result.Folder)
        );
    }
}
