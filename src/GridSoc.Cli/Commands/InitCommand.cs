using System.CommandLine;
using GridSoc.Diagnostics;
using GridSoc.Engine.Drafting;
using GridSoc.Engine.Output;
using GridSoc.Reporting;
using static GridSoc.Cli.Commands.Syntax;

namespace GridSoc.Cli.Commands;

internal static class InitCommand
{
    public static Command Init()
    {
        var folderArgument = new Argument<string>("FOLDER")
        {
            Description = Tr("The folder that holds the rasters."),
            DefaultValueFactory = _ => ".",
        };
        Option<bool> sample = Option<bool>(
            "--sample",
            null,
            Tr("Write the synthetic sample and its run file there instead.")
        );
        return Command(
            "init",
            Tr("Draft a commented run.toml from a folder's files, or write the sample."),
            "gridsoc init my-data\n  gridsoc init demo --sample",
            [folderArgument, sample, Overwrite],
            parsed =>
            {
                string folder = parsed.GetRequiredValue(folderArgument);
                var runFile = new OutputFile(Path.Combine(folder, "run.toml"), parsed.GetValue(Overwrite));
                string text = parsed.GetValue(sample)
                    ? Sample.Write(folder, parsed.GetValue(Overwrite))
                    : new RunFileDraft(folder, JobTypes.All).Text();
                runFile.Write(path => File.WriteAllText(path, text));
                Terminal.Say(
                    parsed.GetValue(sample) ? Messages.SampleWritten(runFile.Path) : Messages.DraftWritten(runFile.Path)
                );
            }
        );
    }
}
