using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo.Gdal;
using GridSoc.Science;

namespace GridSoc.Engine.Drafting;

/// <summary>
/// Drafts a run file from what a folder holds. What the files support is marked GUESS, what they leave open CHOOSE, and
/// what is lacking TODO.
/// </summary>
internal sealed partial class RunFileDraft(string folder, IReadOnlyList<JobType> jobs)
{
    private readonly List<string> unused = [];

    public string Text()
    {
        string[] files = FileSets.FilesIn(folder);
        FolderGuesses found = ChooseJob([.. files.Where(GdalFiles.IsRaster)]);
        unused.AddRange(found.Unused);
        int[][] years = [.. found.Guesses.Select(guess => guess.Years).OfType<int[]>()];
        string[] ownKeys =
        [
            .. found.Job.DraftKeys(
                years.SelectMany(all => all).Where(year => years.All(all => all.Contains(year))).ToHashSet()
            ),
        ];

        List<string> lines =
        [
            Tr(
                "# Drafted by `gridsoc init`. Check every GUESS against the data's own documentation: "
                    + "a wrong unit gives a wrong map."
            ),
            Tr(
                "# Where a line says CHOOSE, the files did not tell. "
                    + "Then `gridsoc check run.toml` shows how each layer is read."
            ),
            "",
            .. ownKeys.Length > 0 ? [.. ownKeys, ""] : (string[])[],
            "[inputs]",
            .. found.Slots.SelectMany(slot => Lines(found, slot)),
        ];
        if (found.Guesses.Exists(guess => guess.Kind.HasDepth))
            lines.Add(
                Tr(
                    $"# GUESS: carbon is for 0–{SoilDepth.DefaultCm} cm unless its line says otherwise. "
                        + $"If that is wrong, add depth_cm."
                )
            );
        lines.AddRange([
            "",
            .. Regions(files),
            "",
            Tr("# The default grid is that of the carbon layer, or in an inventory of the land cover. For another:"),
            "# [grid]",
            "# crs = \"EPSG:4326\"",
            "# resolution = 0.1",
        ]);
        if (unused.Count > 0)
            lines.AddRange(["", Tr("# Not used:"), .. unused.Select(note => $"#   {note}")]);
        return string.Concat(lines.Select(line => string.Concat(line.Select(c => char.IsControl(c) ? ' ' : c)) + "\n"));
    }

    /// <summary>
    /// The default job, unless the folder holds a file that marks another. Only a series can outweigh a folder that has all
    /// that the default job needs.
    /// </summary>
    private FolderGuesses ChooseJob(string[] rasters)
    {
        JobType usual = jobs[0];
        FolderGuesses GuessesFor(JobType job)
        {
            IEnumerable<InputDeclaration> inTime = jobs.SelectMany(any => any.Inputs)
                .Where(input =>
                    input.Timing == Timing.Dated
                        ? job.Inputs.Contains(input)
                        : input.Timing != Timing.Fixed || input.Kinds[0].VariesInTime
                );
            return new(folder, FileSets.Of(rasters, [.. inTime.Select(input => input.Kinds[0])]), job, usual);
        }
        var byDefault = new Lazy<FolderGuesses>(() => GuessesFor(usual));
        bool IsMarkedBy(JobType job, InputDeclaration mark) =>
            GuessesFor(job with { Inputs = [mark], LandInputs = [] }).Guesses.Count > 0
            && (
                mark.Timing == Timing.Series
                || usual.Inputs.Any(input =>
                    input is { Role: LayerRole.Required, IsRead: true } && byDefault.Value.For(input).Length == 0
                )
            );
        return
            jobs.FirstOrDefault(job => job.Inputs.Any(input => input.MarksJob && IsMarkedBy(job, input))) is { } marked
            ? GuessesFor(marked)
            : byDefault.Value;
    }

    /// <summary>The lines of one input, from the files that could be it.</summary>
    private static List<string> Lines(FolderGuesses all, InputDeclaration slot)
    {
        LayerGuess[] found = all.For(slot);
        LayerKind usual = slot.Kinds[0];
        if (!slot.IsRead)
            return found.Length == 0
                ? []
                :
                [
                    Tr("# Only other methods read this. For one of those, take the # from a line."),
                    .. found.SelectMany(guess => Lines(guess, switchedOn: false)),
                ];
        if (found.Length > 0 && slot.NotBeside is { } other && all.Guesses.Exists(guess => guess.Kind == other))
        {
            bool isCertain = all.For(all.Slots.First(its => its.Kinds.Contains(other)))
                .All(guess => guess.Kind == other);
            return
            [
                Tr($"# Left out, because {usual.Key} has no effect beside {other.Key}:"),
                .. found.SelectMany(guess => Lines(guess, switchedOn: false)),
                .. isCertain
                    ? []
                    : (string[])
                        [
                            Tr(
                                $"# CHOOSE: unless you take {other.Key}, take the # from a line above. Then delete the next."
                            ),
                            $"{usual.Key} = {Toml.Quote(Section.OpenChoice)}",
                        ],
            ];
        }
        List<string> lines = [.. found.SelectMany(guess => Lines(guess, switchedOn: found.Length == 1))];
        if (found.Length > 1)
            lines.AddRange([
                Tr(
                    $"# CHOOSE: {found.Length} files could be this input. "
                        + $"Take the # from one line above, and delete the next."
                ),
                $"{usual.Key} = {Toml.Quote(Section.OpenChoice)}",
            ]);
        if (found.Length == 0 && slot.Role == LayerRole.Required)
            lines.AddRange([
                Tr(
                    $"# TODO: no file looked like {usual.Key}. Units: "
                        + $"{string.Join(", ", usual.Units.Select(u => u.Name))}."
                ),
                $"# {usual.Key} = {{ path = \"…\", unit = \"{usual.OwnUnit}\" }}",
            ]);
        return lines;
    }

    private static IEnumerable<string> Lines(LayerGuess guess, bool switchedOn) =>
        [
            Tr($"# GUESS: {string.Join(Tr("; "), guess.Reasons)}."),
            .. guess.Questions.Select(question => Tr($"# CHOOSE: {question}.")),
            switchedOn ? guess.Line : $"# {guess.Line}",
        ];

    private List<string> Regions(string[] files)
    {
        string[] vectors = [.. files.Where(GdalFiles.IsVector)];
        unused.AddRange(vectors.Skip(1).Select(path => Tr($"{path}: other polygons.")));
        if (vectors.Length == 0)
            return ["# [regions]", "# path = \"provinces.shp\"", "# name = \"NAME\""];
        string[] fields = new Findings().Try(null, () => PolygonFile.Fields(Path.Combine(folder, vectors[0]))) ?? [];
        string name = fields
            .OrderBy(f =>
                f.Equals("name", StringComparison.OrdinalIgnoreCase) ? 0
                : f.Contains("name", StringComparison.OrdinalIgnoreCase) ? 1
                : 2
            )
            .FirstOrDefault("");
        List<string> lines =
        [
            "[regions]",
            Tr($"# GUESS: the first file of polygons. Its fields: {Messages.Some(fields, 20)}."),
            $"path = {Toml.Quote(vectors[0])}",
            $"name = {Toml.Quote(name)}",
        ];
        if (files.FirstOrDefault(path => GroupTable().IsMatch(path)) is { } groups)
            lines.AddRange([Tr("# GUESS: from its name."), $"groups = {Toml.Quote(groups)}"]);
        return lines;
    }

    [GeneratedRegex(@"group[^/]*\.(csv|xlsx)$", RegexOptions.IgnoreCase)]
    private static partial Regex GroupTable();
}
