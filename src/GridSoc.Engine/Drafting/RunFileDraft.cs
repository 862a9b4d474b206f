using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.RothC;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Science;

namespace GridSoc.Engine.Drafting;

/// <summary>
/// Drafts a run file from what a folder holds. What the files support is marked GUESS, what they leave open CHOOSE, and
/// what is lacking TODO.
/// </summary>
internal sealed partial class RunFileDraft(string folder)
{
    private const int MostFiles = Limits.FilesInALayer;

    private readonly List<string> unused = [];

    public string Text()
    {
        if (!Directory.Exists(folder))
            throw new InputException(Messages.NotAFolder(folder));
        string[] files =
        [
            .. Directory
                .EnumerateFiles(
                    folder,
                    "*",
                    new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2 }
                )
                .Take(MostFiles + 1)
                .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'))
                .InNaturalOrder(path => path),
        ];
        if (files.Length > MostFiles)
            throw new InputException(Messages.TooManyFiles(folder, MostFiles));
        // A folder within that holds a result, or a run file of its own, is passed over.
        string[] results =
        [
            .. files
                .Where(path =>
                    Path.GetFileName(path) is Output.RunRecord.Name or "run.toml"
                    && path.Contains('/', StringComparison.Ordinal)
                )
                .Select(path => path[..^Path.GetFileName(path).Length]),
        ];
        files = [.. files.Where(path => !results.Any(result => path.StartsWith(result, StringComparison.Ordinal)))];
        (string Pattern, string[] Files)[] sets = [.. Sets([.. files.Where(GdalFiles.IsRaster)])];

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
            .. new RothCDraft(folder, sets).Lines() ?? SaturationInputs(sets),
        ];
        lines.AddRange([
            Tr(
                $"# GUESS: carbon is for 0–{SoilDepth.DefaultCm} cm unless its line says otherwise. "
                    + $"If that is wrong, add depth_cm."
            ),
            "",
            .. Regions(files),
            "",
            Tr("# The default grid is the carbon layer's. For another:"),
            "# [grid]",
            "# crs = \"EPSG:4326\"",
            "# resolution = 0.1",
        ]);
        if (unused.Count > 0)
            lines.AddRange(["", Tr("# Not used:"), .. unused.Select(note => $"#   {note}")]);
        return string.Concat(lines.Select(line => string.Concat(line.Select(c => char.IsControl(c) ? ' ' : c)) + "\n"));
    }

    /// <summary>The lines of one input, from the files that could be it.</summary>
    public static List<string> Lines(LayerGuess[] found, LayerKind usual, bool isRequired)
    {
        List<string> lines = [.. found.SelectMany(guess => Lines(guess, switchedOn: found.Length == 1))];
        if (found.Length > 1)
            lines.AddRange([
                Tr(
                    $"# CHOOSE: {found.Length} files could be this input. "
                        + $"Take the # from one line above, and delete the next."
                ),
                $"{usual.Key} = {Toml.Quote(Section.OpenChoice)}",
            ]);
        if (found.Length == 0 && isRequired)
            lines.AddRange([
                Tr(
                    $"# TODO: no file looked like {usual.Key}. Units: "
                        + $"{string.Join(", ", usual.Units.Select(u => u.Name))}."
                ),
                $"# {usual.Key} = {{ path = \"…\", unit = \"{usual.OwnUnit}\" }}",
            ]);
        return lines;
    }

    private List<string> SaturationInputs((string Pattern, string[] Files)[] sets)
    {
        LayerGuess[] guesses = [.. sets.SelectMany(set => Guess(set.Pattern, set.Files))];
        // Inputs that stand in for one another share a slot.
        InputDeclaration[] slots =
        [
            .. SaturationJob.Type.Inputs,
            new(LayerRole.Required, LayerKinds.Upland, LayerKinds.Cropland, LayerKinds.LandCover),
            new(LayerRole.Paddy, LayerKinds.Paddy),
        ];
        IEnumerable<string> LinesOf(InputDeclaration slot) =>
            Lines(
                [.. guesses.Where(guess => slot.Kinds.Contains(guess.Kind))],
                slot.Kinds[0],
                slot.Role == LayerRole.Required
            );
        return ["[inputs]", .. slots.SelectMany(LinesOf)];
    }

    private static IEnumerable<string> Lines(LayerGuess guess, bool switchedOn) =>
        [
            Tr($"# GUESS: {string.Join(Tr("; "), guess.Reasons)}."),
            .. guess.Questions.Select(question => Tr($"# CHOOSE: {question}.")),
            switchedOn ? guess.Line : $"# {guess.Line}",
        ];

    /// <summary>A mosaic's tiles, a soil's depth layers and the steps of a series each become one wildcard.</summary>
    private static IEnumerable<(string Pattern, string[] Files)> Sets(string[] rasters)
    {
        static string Pattern(string path)
        {
            string folder = path[..(path.LastIndexOf('/') + 1)],
                name = Path.GetFileName(path);
            string wild = Depths().Replace(TileName().Replace(name, "*"), "*");
            // Only climate comes in steps. Land cover of two years is two maps.
            bool isClimate =
                !name.Contains("bio", StringComparison.OrdinalIgnoreCase)
                && LayerKinds
                    .All.Append(RothCInputs.Pet)
                    .Any(kind => kind.VariesInTime && Regex.IsMatch(name, kind.Names, RegexOptions.IgnoreCase));
            return folder + (isClimate ? StepNumbers().Replace(wild, "*") : wild);
        }
        return rasters.GroupBy(Pattern).Select(set => (set.Count() == 1 ? set.First() : set.Key, set.ToArray()));
    }

    private List<LayerGuess> Guess(string pattern, string[] names)
    {
        string[] paths = [.. names.Select(name => Path.Combine(folder, name))];
        var findings = new Findings();
        bool wildcardFits =
            findings.Try(null, () => FileList.Expand([Path.Combine(folder, pattern)]))?.Length == names.Length;
        string pathKey =
            $"path = {(wildcardFits ? Toml.Quote(pattern) : $"[{string.Join(", ", names.Select(Toml.Quote))}]")}";
        string[] variables = findings.Try(null, () => RasterFile.Variables(paths[0])) ?? [];

        List<LayerGuess> guesses = [];
        foreach (string? variable in variables.DefaultIfEmpty())
        {
            string[] keys = variables.Length > 1 ? [pathKey, $"variable = {Toml.Quote(variable!)}"] : [pathKey];
            List<LayerGuess>? found = findings.Try(null, () => Guess(paths, variable, variables.Length > 1, keys, null))
                ?? findings.Try(null, () =>
                    Guess(paths, variable, variables.Length > 1, [.. keys, "crs = \"EPSG:4326\""], Crs.Wgs84)
                );
            guesses.AddRange(found ?? []);
        }
        if (guesses.Count == 0)
            unused.Add(
                findings.Problems.FirstOrDefault()?.Text
                    ?? Tr($"{pattern}: its name does not say that it holds one of the inputs.")
            );
        return guesses;
    }

    /// <summary>A file's only variable may have a name that says nothing, and then the file's own counts.</summary>
    private static List<LayerGuess> Guess(
        string[] paths,
        string? variable,
        bool amongOthers,
        string[] keys,
        Crs? assumed
    )
    {
        List<RasterFile> files = [];
        try
        {
            foreach (string path in paths)
                files.Add(RasterFile.Open(path, variable, assumed));
            RasterFile[] sources = Mosaic.Arrange(files);
            List<LayerGuess> guesses = [.. LayerDrafter.Guess(sources, variable, keys)];
            if (guesses.Count == 0 && variable is not null && !amongOthers)
                guesses.AddRange(LayerDrafter.Guess(sources, null, keys));
            if (assumed is not null)
                guesses.ForEach(guess => guess.Reasons.Add(Tr("it has no CRS, and its extent could be degrees")));
            return guesses;
        }
        finally
        {
            foreach (RasterFile file in files)
                file.Dispose();
        }
    }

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

    [GeneratedRegex(@"\d+-\d+(?=cm)")]
    private static partial Regex Depths();

    /// <summary>As WorldCover, Earth Engine, MODIS and others name their tiles.</summary>
    [GeneratedRegex(
        @"(?<![A-Za-z])(?:[NS]\d{1,2}_?[EW]\d{1,3}|[EW]\d{1,3}_?[NS]\d{1,2}|\d{1,3}[NS]_?\d{1,3}[EW]|[EW]\d{3}|h\d\dv\d\d(?:\.\d+\.\d+)?|\d{10}-\d{10}|(?<=tile[-_]?)\d+(?:[-_]\d+)?)"
    )]
    private static partial Regex TileName();

    /// <summary>Dates, years and months, but not a version or a resolution such as 2.1 or 30s.</summary>
    [GeneratedRegex(
        @"(?<![0-9])(?:(?:19|20)\d\d(?:[-_.]?\d+)*|(?<![0-9]\.|[vV]\.?)\d{1,2}(?=\.[A-Za-z]\w+$|_(?:19|20)\d\d))"
    )]
    private static partial Regex StepNumbers();

    [GeneratedRegex(@"group[^/]*\.(csv|xlsx)$", RegexOptions.IgnoreCase)]
    private static partial Regex GroupTable();
}
