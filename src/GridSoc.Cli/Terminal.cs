using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using GridSoc.Diagnostics;
using GridSoc.Reporting;
using GridSoc.Reporting.Tables;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Spectre.Console;

namespace GridSoc.Cli;

/// <summary>
/// Everything that is said to the user: results on standard output; progress, warnings and errors on standard error.
/// </summary>
internal static class Terminal
{
    private static readonly Stopwatch Clock = Stopwatch.StartNew();
    private static ILogger log = Logger.None;
    private static bool quiet,
        verbose;

    public static Option<bool> Verbose { get; } =
        new("--verbose", "-v") { Description = Tr("Also log each step, with its time."), Recursive = true };

    public static Option<bool> Quiet { get; } =
        new("--quiet", "-q") { Description = Tr("Print only results and errors."), Recursive = true };

    public static Option<bool> Json { get; } =
        new("--json")
        {
            Description = Tr("For a program: print progress, messages and files as one JSON object to a line."),
            Recursive = true,
        };

    /// <summary>Set with <see cref="Json"/>. It then gets all that would have been shown.</summary>
    public static Events? Events { get; private set; }

    public static void Start(ParseResult parsed)
    {
        if (parsed.Tokens.Any(token => token.Value == Json.Name))
            Events = new();
        (verbose, quiet) = parsed.Errors.Count > 0 ? default : (parsed.GetValue(Verbose), parsed.GetValue(Quiet));
        LogEventLevel level =
            verbose ? LogEventLevel.Debug
            : quiet || Events is not null ? LogEventLevel.Error
            : LogEventLevel.Information;
        log = new LoggerConfiguration().MinimumLevel.Is(level).WriteTo.Sink(new StandardError()).CreateLogger();
    }

    public static void Detail(string text) => log.Debug("{Text:l}", $"[{Clock.Elapsed.TotalSeconds, 6:F2} s] {text}");

    public static void Say(string text) => log.Information("{Text:l}", text);

    public static void Say(Diagnostic news) => Say(news.Text);

    public static void Error(Diagnostic problem) =>
        Tell(problem, problem.Severity == Severity.Error ? LogEventLevel.Error : LogEventLevel.Warning);

    public static void Warn(IEnumerable<Diagnostic> warnings)
    {
        foreach (Diagnostic warning in warnings)
            Tell(warning, LogEventLevel.Warning);
    }

    /// <summary>Tells a program of the files that were written, and of their folder if they have one.</summary>
    public static void Wrote(IEnumerable<WrittenFile> files, string? folder = null)
    {
        if (Events is null)
            return;
        foreach (WrittenFile file in files)
            Events.Add(file);
        if (folder is null)
            return;
        Events.Found["folder"] = Path.GetFullPath(folder);
        Events.Found["number_columns"] = new JsonArray([
            .. ResultSheet.NumberColumns.Select(name => JsonValue.Create(name)),
        ]);
    }

    public static void Wrote(string path, string kind) =>
        Wrote([new WrittenFile(Path.GetFullPath(path), kind, Path.GetFileName(path))]);

    public static void Print(Sheet sheet)
    {
        Events?.Add(sheet);
        if (Events is not null)
            return;
        using var output = new StreamWriter(Console.OpenStandardOutput());
        sheet.WriteCsv(output);
    }

    /// <summary>Shows a progress bar while the work runs, if someone is there to see it.</summary>
    public static T WithProgress<T>(Func<IProgress<double>?, T> work) =>
        Events is not null || quiet || verbose || Console.IsErrorRedirected ? work(Events) : WithBar(work);

    private static void Tell(Diagnostic diagnostic, LogEventLevel level)
    {
        if (Events is null)
            log.Write(level, "{Text:l}", diagnostic.Text);
        else
            Events.Add(diagnostic);
    }

    private static T WithBar<T>(Func<IProgress<double>?, T> work) =>
        AnsiConsole
            .Create(new() { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(
                new SpinnerColumn(),
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new ElapsedTimeColumn()
            )
            .Start(context => work(new Bar(context.AddTask(Tr("Reading inputs"), maxValue: 1))));

    private sealed class Bar(ProgressTask task) : IProgress<double>
    {
        public void Report(double value) =>
            (task.Value, task.Description) = (Math.Min(value, 0.99), value < 1 ? Tr("Computing") : Tr("Finishing"));
    }

    private sealed class StandardError : ILogEventSink
    {
        private static readonly bool Colour =
            !Console.IsErrorRedirected
            && Environment.GetEnvironmentVariable("NO_COLOR") is null or ""
            && !OperatingSystem.IsWindows();

        public void Emit(LogEvent logEvent)
        {
            (string label, int colour) = logEvent.Level switch
            {
                LogEventLevel.Error => (Tr("error: "), 31),
                LogEventLevel.Warning => (Tr("warning: "), 33),
                _ => ("", 0),
            };
            Console.Error.WriteLine(
                (Colour && label != "" ? $"\e[{colour}m{label}\e[0m" : label)
                    + Sheet.Printable(logEvent.RenderMessage(null))
            );
        }
    }
}
