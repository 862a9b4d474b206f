using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Science;

namespace GridSoc.Engine.Drafting;

/// <summary>
/// Drafts a run file from what a folder holds. Whatever is not certain is marked GUESS, and whatever is lacking, TODO.
/// </summary>
internal sealed partial class RunFileDraft(string folder)
{
    private const int MostFiles = 5_000;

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
        string[] results =
        [
            .. files
                .Where(path =>
                    Path.GetFileName(path) == Output.RunRecord.Name && path.Contains('/', StringComparison.Ordinal)
                )
                .Select(path => path[..^Output.RunRecord.Name.Length]),
        ];
        files = [.. files.Where(path => !results.Any(result => path.StartsWith(result, StringComparison.Ordinal)))];
        LayerGuess[] guesses =
        [
            .. Sets([.. files.Where(GdalFiles.IsRaster)]).SelectMany(set => Guess(set.Pattern, set.First, set.Count)),
        ];

        List<string> lines =
        [
            "# Drafted by `gridsoc init`. Check every GUESS against the data's own documentation: "
                + "a wrong unit gives a wrong map.",
            "# Then `gridsoc check run.toml` shows how each layer is read.",
            "",
            "[inputs]",
        ];
        // Inputs that stand in for one another share a slot, and only the first of them is switched on.
        InputDeclaration[] slots =
        [
            .. SaturationJob.Type.Inputs,
            new(LayerRole.Required, LayerKinds.Upland, LayerKinds.Cropland, LayerKinds.LandCover),
            new(LayerRole.Paddy, LayerKinds.Paddy),
        ];
        foreach (InputDeclaration slot in slots)
        {
            LayerGuess[] found =
            [
                .. guesses
                    .Where(g => slot.Kinds.Contains(g.Kind))
                    .OrderBy(g => g.Kind == LayerKinds.SocStock || g.Kind == LayerKinds.LandCover),
            ];
            lines.AddRange(
                found.SelectMany(
                    (guess, i) =>
                        (string[])
                            [
                                $"# GUESS{(i > 0 ? ", an alternative" : "")}: {guess.Reasons}.",
                                (i > 0 ? "# " : "") + guess.Line,
                            ]
                )
            );
            LayerKind usual = slot.Kinds[0];
            if (found.Length == 0 && slot.Role == LayerRole.Required)
                lines.AddRange([
                    $"# TODO: no file looked like {usual.Key}. Units: "
                        + $"{string.Join(", ", usual.Units.Select(u => u.Name))}.",
                    $"# {usual.Key} = {{ path = \"…\", unit = \"{usual.OwnUnit}\" }}",
                ]);
        }
        lines.AddRange([
            $"# GUESS: carbon is for 0–{SoilDepth.DefaultCm} cm. If not, add depth_cm to its line.",
            "",
            .. Regions(files),
            "",
            "# The default grid is the carbon layer's. For another:",
            "# [grid]",
            "# crs = \"EPSG:4326\"",
            "# resolution = 0.1",
        ]);
        if (unused.Count > 0)
            lines.AddRange(["", "# Not used:", .. unused.Select(note => $"#   {note}")]);
        return string.Concat(lines.Select(line => string.Concat(line.Select(c => char.IsControl(c) ? ' ' : c)) + "\n"));
    }

    /// <summary>Twelve months, or a soil's depth layers, become one wildcard.</summary>
    private static IEnumerable<(string Pattern, string First, int Count)> Sets(string[] rasters) =>
        rasters
            .GroupBy(path => Depths().IsMatch(path) ? Depths().Replace(path, "*") : LastNumber().Replace(path, "*"))
            .SelectMany(set =>
                set.Count() == 12 || (set.Count() > 1 && Depths().IsMatch(set.First()))
                    ? [(set.Key, set.First(), set.Count())]
                    : set.Select(path => (path, path, 1))
            );

    private List<LayerGuess> Guess(string pattern, string first, int count)
    {
        string path = Path.Combine(folder, first);
        List<LayerGuess> guesses = [];
        var findings = new Findings();
        foreach (
            string? variable in findings.Try(null, () => RasterFile.Variables(path)) is { Length: > 1 } several
                ? several
                : (string?[])[null]
        )
        {
            using RasterFile? own = findings.Try(null, () => RasterFile.Open(path, variable));
            using RasterFile? assumed = own is null
                ? findings.Try(null, () => RasterFile.Open(path, variable, Crs.Wgs84))
                : null;
            if ((own ?? assumed) is { } file)
                guesses.AddRange(
                    findings.Try(null, () => LayerGuess.Of(file, pattern, count, variable, own is null).ToArray()) ?? []
                );
        }
        if (guesses.Count == 0)
            unused.Add(findings.Problems.FirstOrDefault()?.Text ?? $"{pattern}: its name does not say what it holds.");
        return guesses;
    }

    private List<string> Regions(string[] files)
    {
        string[] vectors = [.. files.Where(GdalFiles.IsVector)];
        unused.AddRange(vectors.Skip(1).Select(path => $"{path}: other polygons."));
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
            $"# GUESS: the first file of polygons. Its fields: {Messages.Some(fields, 20)}.",
            $"path = {Toml.Quote(vectors[0])}",
            $"name = {Toml.Quote(name)}",
        ];
        if (files.FirstOrDefault(path => GroupTable().IsMatch(path)) is { } groups)
            lines.AddRange(["# GUESS: from its name.", $"groups = {Toml.Quote(groups)}"]);
        return lines;
    }

    [GeneratedRegex(@"\d+-\d+(?=cm[^/]*$)")]
    private static partial Regex Depths();

    [GeneratedRegex(@"\d+(?=[^\d/]*\.\w+$)")]
    private static partial Regex LastNumber();

    [GeneratedRegex(@"group[^/]*\.(csv|xlsx)$", RegexOptions.IgnoreCase)]
    private static partial Regex GroupTable();
}
