using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;

namespace GridSoc.Engine.Planning;

/// <summary>
/// A checked run, ready to compute, with its files open. <c>Outlines</c> has the selected regions first, in the zones'
/// order, and is null if the run has no regions. Read by every thread, and changed by none.
/// </summary>
internal sealed record Plan(
    RunFile File,
    Grid Grid,
    Settings Settings,
    Layer[] Layers,
    Zone[] Zones,
    Outline[]? Outlines,
    string[] InputFiles,
    Diagnostic[] Warnings
) : IDisposable
{
    /// <summary>The run file's, as its open layers and any first pass have left it.</summary>
    public Job Job { get; init; } = File.Job;

    public ResultSchema Schema { get; } = new(Settings);

    public int TotalZone => Zones.Length - 1;

    public int Side => Settings.Grid.Tile;

    public int SelectedRegions { get; } = Zones.Count(zone => zone.Level == Zone.Region);

    /// <summary>By zone: the places of the groups that it is in.</summary>
    public int[][] GroupsOf { get; } = [.. Zones.Select(zone => zone.Groups)];

    public CellAreas Areas { get; } = new(Grid);

    /// <summary>By set of eight lanes of correlated errors.</summary>
    public PairSumming[] Summing { get; } = CorrelatedErrors.SetsOf(new(Settings));

    /// <summary>The tiles that a selected region's box touches, row by row.</summary>
    public Window[] Tiles()
    {
        if (Outlines is null)
            return [.. Grid.All.Split(Side)];
        HashSet<(int, int)> touched = [];
        foreach (Window box in Outlines[..SelectedRegions].Select(outline => outline.Cells).Where(box => !box.IsEmpty))
        {
            for (int y = box.Y / Side; y <= (box.Bottom - 1) / Side; y++)
            for (int x = box.X / Side; x <= (box.Right - 1) / Side; x++)
                touched.Add((x, y));
        }
        return [.. Grid.All.Split(Side).Where(tile => touched.Contains((tile.X / Side, tile.Y / Side)))];
    }

    /// <summary>The same open layers and regions, for another stage of the job.</summary>
    public Plan For(Job stage) =>
        new(File, Grid, Settings with { JobSettings = stage.Settings }, Layers, Zones, Outlines, InputFiles, Warnings)
        {
            Job = stage,
        };

    public int IndexOf(LayerSpec? spec) => Array.FindIndex(Layers, layer => ReferenceEquals(layer.Spec, spec));

    /// <summary>Reads every input to identify it, which is slow enough to do beside the tiles.</summary>
    public Manifest Describe()
    {
        FileIdentity[] inputs = [.. InputFiles.Select(FileIdentity.Of)];
        IEnumerable<Diagnostic> changed =
            from input in inputs
            where
                File.Text.Checksums.TryGetValue(input.Path, out string? stored)
                && stored != (input.Sha256 ?? input.SampledSha256)
            select Messages.InputChanged(input.Path, File.Path);
        return new(File.Path, Names.Version, GdalLibrary.Version, Settings, Zones, inputs, [.. Warnings, .. changed])
        {
            Run = [.. KeysAsRun().Lines()],
        };
    }

    public void Dispose()
    {
        foreach (Layer layer in Layers)
            layer.Dispose();
    }

    /// <summary>With the regions and the language that the command line chose.</summary>
    private TomlTable KeysAsRun()
    {
        TomlTable keys = File.Root.WithFullPaths();
        if (Settings.Regions is { Only: [_, ..] only })
            keys = keys.With("regions", keys.Inner("regions").With("only", only.ToList<object>()));
        if (Settings.Output.Language is { } language)
            keys = keys.With("output", keys.Inner("output").With("language", language));
        return keys;
    }
}
