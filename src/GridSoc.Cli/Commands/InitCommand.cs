using System.CommandLine;
using System.Reflection;
using GridSoc.Diagnostics;
using GridSoc.Engine.Drafting;
using GridSoc.Engine.Output;
using static GridSoc.Cli.Commands.Syntax;

namespace GridSoc.Cli.Commands;

internal static class InitCommand
{
    private const string SamplePrefix = "sample/";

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
                    ? WriteSample(folder, parsed.GetValue(Overwrite))
                    : new RunFileDraft(folder).Text();
                runFile.Write(path => File.WriteAllText(path, text));
                Terminal.Say(
                    parsed.GetValue(sample) ? Messages.SampleWritten(runFile.Path) : Messages.DraftWritten(runFile.Path)
                );
            }
        );
    }

    /// <summary>Writes the sample's data, and returns the text of its run file.</summary>
    private static string WriteSample(string folder, bool overwrite)
    {
        Assembly self = typeof(InitCommand).Assembly;
        (string Name, OutputFile File)[] files =
        [
            .. self.GetManifestResourceNames()
                .Where(name => name.StartsWith(SamplePrefix, StringComparison.Ordinal))
                .Select(name => (name, new OutputFile(Path.Combine(folder, name[SamplePrefix.Length..]), overwrite))),
        ];
        foreach ((string name, OutputFile file) in files)
        {
            file.Write(path =>
            {
                using FileStream target = File.Create(path);
                self.GetManifestResourceStream(name)!.CopyTo(target);
            });
        }
        using var runFile = new StreamReader(self.GetManifestResourceStream("sample.toml")!);
        return runFile.ReadToEnd().Replace("../sample-rasters/", "", StringComparison.Ordinal);
    }
}
