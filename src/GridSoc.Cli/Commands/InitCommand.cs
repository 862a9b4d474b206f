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
        Option<bool> print = Option<bool>("--print", null, Tr("Print the draft, and write nothing."));
        return Command(
            "init",
            Tr("Draft a commented run.toml from a folder's files, or write the sample."),
            "gridsoc init my-data\n  gridsoc init demo --sample",
            [folderArgument, sample, print, Overwrite],
            parsed =>
            {
                string folder = parsed.GetRequiredValue(folderArgument);
                if (parsed.GetValue(print))
                {
                    Console.Write(new RunFileDraft(folder, JobTypes.All).Text());
                    return;
                }
                var runFile = new OutputFile(Path.Combine(folder, "run.toml"), parsed.GetValue(Overwrite));
                string text = parsed.GetValue(sample)
                    ? Sample.Write(folder, parsed.GetValue(Overwrite))
                    : new RunFileDraft(folder, JobTypes.All).Text();
                runFile.Write(path => File.WriteAllText(path, text));
                Terminal.Wrote(runFile.Path, "run_file");
                Terminal.Say(
                    parsed.GetValue(sample) ? Messages.SampleWritten(runFile.Path) : Messages.DraftWritten(runFile.Path)
                );
            }
        );
    }
}
