using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Output;
using GridSoc.Engine.Running;
using GridSoc.Engine.Shards;
using GridSoc.Engine.Studies;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Gis;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;

namespace GridSoc.Reporting.Studies;

/// <summary>Runs a study, and publishes its tables, maps and page beside its cases.</summary>
internal static class StudyFiles
{
    public const string Page = "study.html",
        Record = "study.json";

    private static readonly string[] Tables = ["study.csv", "differences.csv", "spread.csv"];

    /// <summary>Computes every Nth case for a later <see cref="Write"/>, and returns how many were not finished already.</summary>
    public static int ComputePart(string path, Shard part, RunOptions options, Action<Case, int> starting)
    {
        StudyFile file = Read(path, options);
        Case[] own = [.. file.Cases.Where(one => (one.Number - part.Number) % part.Count == 0)];
        return new StudyRunner(file, options.FolderFor(path), options, new ResultWriter()).Compute(own, one =>
            starting(one, file.Cases.Length)
        );
    }

    /// <summary><paramref name="starting"/> is told each case, and the number of them all.</summary>
    public static (StudyPage Page, List<Diagnostic> Warnings) Write(
        string path,
        RunOptions options,
        Action<Case, int> starting
    )
    {
        StudyFile file = Read(path, options);
        using var folder = new OutputFolder(options.FolderFor(path), Record);
        var runner = new StudyRunner(file, folder.Folder, options, new ResultWriter());
        runner.Check();
        string[] files = [Page, .. Tables, .. StudyFigures.Files];
        folder.Claim(files, runner.InputFiles, options.Overwrite);
        var study = new Study(file, runner.Complete(one => starting(one, file.Cases.Length)));
        folder.Claim([.. files, .. RangeMaps.All(study).Select(map => map.File)], runner.InputFiles, options.Overwrite);

        var sheets = new StudySheets(study);
        foreach ((string name, Sheet sheet) in Tables.Zip([sheets.Cases(), sheets.Differences(), sheets.Spread()]))
            sheet.WriteCsv(folder.Stage(name));
        List<Diagnostic> warnings = [.. StudyChecks.Of(study), .. WarningsOf(study)];
        var page = new StudyPage(study);
        var drawing = new StudyFigures(study);
        var figures = new FigureFiles(folder.Stage, study.First.Warnings);
        void WriteMaps()
        {
            RangeMap[] maps = RangeMaps.Write(study, folder, options, warnings);
            foreach (RangeMap map in maps)
                QgisStyle.Write(folder.Stage(QgisStyle.File(map.Map)), map.Map, map.Values, null);
            figures.Add("range", () => drawing.Range(maps));
        }
        Action[] parts =
        [
            WriteMaps,
            () => figures.Add("cases", () => drawing.Cases(page.Scale)),
            () => figures.Add("spread", drawing.Spread),
        ];
        Workers.Each(parts, options.ThreadCount, part => part(), options.Cancellation);
        warnings.AddRange(figures.Warnings);
        PageRenderer.Write(folder.Stage(Page), PageRenderer.Load("study"), page.Model(warnings), figures);
        RunRecord.WriteListOfFiles(folder.Stage(Record), folder.Staged());
        return (page, [.. warnings, .. folder.Publish()]);
    }

    private static StudyFile Read(string path, RunOptions options)
    {
        Runner.SuggestLanguage(RunText.Read(path, options.Set, options.Jobs, new()));
        return new(path, options, new());
    }

    /// <summary>
    /// Each stands once, after the options of the cases that have it. Of warnings that differ only in their numbers, the first is
    /// given. An input that one method leaves is expected.
    /// </summary>
    private static IEnumerable<Diagnostic> WarningsOf(Study study)
    {
        IEnumerable<IGrouping<string, (Case Case, Diagnostic Warning)>> all =
            from one in study.File.Cases
            from warning in study[one].Warnings
            where warning.Code != Messages.NotUsedByMethod().Code
            group (one, warning) by warning.Text;
        Diagnostic WithOptions(IGrouping<string, (Case Case, Diagnostic Warning)> same)
        {
            string[] options =
            [
                .. from factor in study.File.Factors.Index()
                let names = same.Select(its => its.Case.Names[factor.Index]).Distinct().ToArray()
                where names.Length < factor.Item.Options.Length
                select string.Join('/', names),
            ];
            Diagnostic warning = same.First().Warning;
            return options.Length == 0 ? warning : warning.At(new(Messages.PlaceCase(string.Join(", ", options)).Text));
        }
        int leftOut = 0;
        foreach (
            Diagnostic[] alike in all.GroupBy(
                    same => (same.First().Warning.Code, same.First().Warning.Places.LastOrDefault()?.Key),
                    WithOptions
                )
                .Select(alike => alike.ToArray())
        )
        {
            int shown = alike[0].Severity == Severity.Alarm ? alike.Length : 1;
            leftOut += alike.Length - shown;
            foreach (Diagnostic warning in alike[..shown])
                yield return warning;
        }
        if (leftOut > 0)
            yield return Messages.MoreWarningsInCases(leftOut);
    }
}
