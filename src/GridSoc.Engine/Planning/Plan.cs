using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Results;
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
    public ResultSchema Schema { get; } = new(Settings);

    public int TotalZone => Zones.Length - 1;

    public int Side => Settings.Grid.Tile;

    public int SelectedRegions { get; } = Zones.Count(zone => zone.Level == Zone.Region);

    public CellAreas Areas { get; } = new(Grid);
    public CorrelatedErrors Errors { get; } = new(Settings);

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

    public int IndexOf(LayerSpec? spec) => Array.FindIndex(Layers, layer => ReferenceEquals(layer.Spec, spec));

    /// <summary>Reads every input to identify it, which is slow enough to do beside the tiles.</summary>
    public Manifest Describe() =>
        new(
            File.Path,
            Names.Version,
            GdalLibrary.Version,
            Settings,
            Zones,
            [.. InputFiles.Select(FileIdentity.Of)],
            Warnings
        );

    public void Dispose()
    {
        foreach (Layer layer in Layers)
            layer.Dispose();
    }
}
