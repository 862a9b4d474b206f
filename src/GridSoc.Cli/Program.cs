using System.CommandLine;
using System.Text;
using GridSoc.Cli.Commands;
using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Output;
using GridSoc.Geo;

namespace GridSoc.Cli;

internal static class Program
{
    public const int Failed = 1,
        BadInput = 2;

    public static RootCommand Commands() =>
        Help.AddTo(
            new(Tr("Maps how much more carbon cropland soil can hold."))
            {
                Terminal.Verbose,
                Terminal.Quiet,
                Terminal.Json,
                LanguageOption.Create(),
                RunCommands.Run(),
                RunCommands.Check(),
                InitCommand.Init(),
                RunCommands.Explain(),
                RunCommands.Describe(),
                DoctorCommand.Doctor(),
                RunCommands.Merge(),
                StudyCommand.Study(),
                UncertaintyCommands.Compare(),
                UncertaintyCommands.Variogram(),
                SiteCommands.Sites(),
                SiteCommands.Calibrate(),
                SiteCommands.Validate(),
                SiteCommands.Sensitivity(),
                InterpolateCommand.Interpolate(),
                DynamicsCommands.Simulate(),
                DynamicsCommands.Fit(),
                RothCCommand.RothC(),
            },
            "gridsoc init demo --sample\n  gridsoc run demo/run.toml"
        );

    private static int Main(string[] args)
    {
        OwnLibraries.RestartIfNeeded();
        using IDisposable language = LanguageOption.Apply(args);
        if (args is ["run" or "check", ..])
        {
            WarmUp.StartCompiling();
            WarmUp.StartLoadingWorldMap();
        }
        if (args is ["explain" or "merge" or "interpolate", ..])
            WarmUp.StartLoadingGdal();
        Console.OutputEncoding = new UTF8Encoding(false);
        ParseResult parsed = Commands()
            .Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        Terminal.Start(parsed);
        (int exitCode, string status) = Invoke(parsed);
        Terminal.Events?.Finish(status);
        WarmUp.Finish();
        return exitCode;
    }

    private static (int ExitCode, string Status) Invoke(ParseResult parsed)
    {
        try
        {
            if (parsed.Errors.Count == 0)
                return parsed.Invoke(new() { EnableDefaultExceptionHandler = false }) == 0
                    ? (0, "done")
                    : (Failed, "failed");
            string command = parsed.CommandResult.Command is RootCommand ? "" : parsed.CommandResult.Command.Name + " ";
            throw new InputException([
                .. parsed.Errors.Select(error => Messages.CommandLine(ParserWords.InError(error.Message), command)),
            ]);
        }
        catch (Exception thrown)
        {
            Exception e = thrown is AggregateException { InnerException: { } inner } ? inner : thrown;
            foreach (Diagnostic problem in (e as InputException)?.Diagnostics ?? [Explain(WriteFailure.Recognised(e))])
                Terminal.Error(problem);
            if (e is InputException)
                return (BadInput, "refused");
            foreach (string line in e.ToString().Split('\n'))
                Terminal.Detail(line);
            return (Failed, e is OperationCanceledException ? "cancelled" : "failed");
        }
    }

    private static Diagnostic Explain(Exception e) =>
        e switch
        {
            OperationCanceledException => Messages.Stopped(),
            DllNotFoundException => Messages.LibraryMissing(e.Message),
            FolderIncompleteException => Messages.Verbatim(e.Message) with { Severity = Severity.Error },
            IOException or UnauthorizedAccessException => Messages.InputOutputFailed(e.Message),
            OutOfMemoryException => Messages.OutOfMemory(),
            _ => Messages.Unexpected(e.Message, e.GetType().Name),
        };
}
