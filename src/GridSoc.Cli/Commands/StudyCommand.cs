using System.CommandLine;
using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Shards;
using GridSoc.Engine.Studies;
using GridSoc.Reporting;
using GridSoc.Reporting.Studies;
using GridSoc.Reporting.Tables;
using static GridSoc.Cli.Commands.Syntax;

namespace GridSoc.Cli.Commands;

internal static class StudyCommand
{
    public static Command Study()
    {
        Argument<string> file = Argument("STUDY.toml", Tr("A run file with the choices to vary under [vary]."));
        Option<string> output = Option<string>(
            "--out",
            "DIR",
            Tr("Where the result goes. Default: out/ and the run file's name.")
        );
        Option<string> part = Option<string>(
            "--shard",
            "K/N",
            Tr("Compute only every Nth case. The same command without this option then joins them.")
        );
        void Run(ParseResult parsed)
        {
            string path = parsed.GetRequiredValue(file);
            RunOptions options = OptionsOf(parsed) with
            {
                OutputFolder = parsed.GetValue(output),
                Overwrite = parsed.GetValue(Overwrite),
            };
            static void Announce(Case one, int count)
            {
                Terminal.Say(Messages.CaseStarts(one.Number, count, one.Title));
                Terminal.Events?.Report("cases", one.Number - 1, count);
            }
            if (parsed.GetValue(part) is { } text)
            {
                Terminal.Say(
                    Messages.CasesComputed(StudyFiles.ComputePart(path, Shard.Parse(text), options, Announce))
                );
                return;
            }
            (StudyPage page, List<Diagnostic> warnings) = StudyFiles.Write(path, options, Announce);
            Console.WriteLine(page.Kinds().ToText());
            Console.WriteLine(Sheet.Printable(page.Lead()));
            Terminal.Warn(warnings);
            Terminal.Wrote(
                OutputList.Of(options.FolderFor(path), StudyFiles.Record, page.Maps, map => map.Unit == "fraction"),
                options.FolderFor(path)
            );
            Terminal.Say(Messages.DoneWithReport(Path.Combine(options.FolderFor(path), StudyFiles.Page)));
        }
        return Command(
            "study",
            Tr("Run every combination of methods, maps and climates, and show which choice matters most."),
            "gridsoc study study.toml --out out/study",
            [file, output, Set, Threads, Overwrite, part],
            Run
        );
    }
}
