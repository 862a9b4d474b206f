using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Drafting;

/// <summary>What a folder's rasters could be to one job, and why the rest cannot be anything.</summary>
internal sealed class FolderGuesses
{
    private readonly string folder;

    private readonly LayerKind[] usualKinds;

    /// <summary>A file that is named like an input of the <paramref name="usual"/> job is taken for nothing else.</summary>
    public FolderGuesses(string folder, IEnumerable<FileSet> sets, JobType job, JobType usual)
    {
        // The last kind of an input has the most telling name, such as soc_stock beside soc.
        usualKinds =
        [
            .. usual.Inputs.SelectMany(input => input.Kinds.Reverse()),
            .. usual
                .LandInputs.SelectMany(input => input.Kinds)
                .OrderBy(kind => kind == LayerKinds.LandCover)
                .ThenBy(kind => kind.MayHoldClasses),
        ];
        this.folder = folder;
        Job = job;
        Slots = [.. job.Inputs, .. job.LandInputs];
        foreach (FileSet set in sets)
            Add(set);
    }

    public JobType Job { get; }

    /// <summary>The job's inputs. Kinds that stand in for one another share a slot.</summary>
    public InputDeclaration[] Slots { get; }
    public List<LayerGuess> Guesses { get; } = [];
    public List<string> Unused { get; } = [];

    public LayerGuess[] For(InputDeclaration slot) => [.. Guesses.Where(guess => slot.Kinds.Contains(guess.Kind))];

    private void Add(FileSet set)
    {
        string[] paths = [.. set.Files.Select(name => Path.Combine(folder, name))];
        var findings = new Findings();
        string pathKey = $"path = {FileSets.PathOf(set, folder)}";
        string[] variables = findings.Try(null, () => RasterFile.Variables(paths[0])) ?? [];
        List<LayerGuess> guesses = [];
        foreach (string? variable in variables.DefaultIfEmpty())
        {
            bool amongOthers = variables.Length > 1;
            string[] keys = amongOthers ? [pathKey, $"variable = {Toml.Quote(variable!)}"] : [pathKey];
            List<LayerGuess>? found = findings.Try(null, () => Guess(paths, variable, amongOthers, keys, null))
                ?? findings.Try(null, () =>
                    Guess(paths, variable, amongOthers, [.. keys, "crs = \"EPSG:4326\""], Crs.Wgs84)
                );
            guesses.AddRange(found ?? []);
        }
        Guesses.AddRange(guesses.Where(guess => guess.Obstacle is null));
        Unused.AddRange(
            guesses.Where(guess => guess.Obstacle is not null).Select(guess => Tr($"{set.Pattern}: {guess.Obstacle}."))
        );
        if (guesses.Count == 0)
            Unused.Add(
                findings.Problems.FirstOrDefault()?.Text
                    ?? Tr($"{set.Pattern}: its name does not say that it holds one of the inputs.")
            );
    }

    /// <summary>A file's only variable may have a name that says nothing, and then the file's own counts.</summary>
    private List<LayerGuess> Guess(string[] paths, string? variable, bool amongOthers, string[] keys, Crs? assumed)
    {
        List<RasterFile> files = [];
        try
        {
            foreach (string path in paths)
                files.Add(RasterFile.Open(path, variable, assumed));
            // Periods of one series may lie on different grids, which make no mosaic.
            bool arePeriods = Slots.Any(slot => slot.Timing == Timing.Series) && MonthlySeries.AreOfOnePlace(files);
            LayerPart[] parts =
            [
                .. from file in arePeriods ? [.. files] : Mosaic.Arrange(files)
                from band in LayerBands.OfVariable(file, variable)
                select new LayerPart(file, band, 1, default),
            ];
            List<LayerGuess> guesses = [.. LayerDrafter.Guess(Slots, usualKinds, parts, variable, keys)];
            if (guesses.Count == 0 && variable is not null && !amongOthers)
                guesses.AddRange(LayerDrafter.Guess(Slots, usualKinds, parts, null, keys));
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
}
