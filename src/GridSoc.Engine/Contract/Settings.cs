using GridSoc.Engine.Inputs;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Tiff;

namespace GridSoc.Engine.Contract;

/// <summary>
/// A run's resolved settings. They are stored in run.json and in shards, so a member's name is part of those formats.
/// </summary>
internal sealed record Settings(
    string Job,
    GridInfo Grid,
    string[] Lands,
    double? Threshold,
    RegionInfo? Regions,
    OutputInfo Output,
    LayerInfo[] Layers
)
{
    /// <summary>Null if the run has none, or its job stores them itself.</summary>
    public ErrorSettings? Errors { get; init; }

    internal JobType JobType => JobSettings.Type;

    internal Pyramid Pyramid => new(Grid.All, Grid.Block, Grid.Tile, Output.Overviews);

    internal JobSettings JobSettings { get; init; } = null!;

    /// <summary>Whether any layer's gaps are filled.</summary>
    internal bool Fills => Layers.Any(layer => layer.Fills);

    /// <summary>The flags that a cell of this run may have.</summary>
    internal FlagBit[] QualityBits => JobSettings.QualityBits(Fills);

    public IEnumerable<MapSpec> Previews() => JobSettings.Previews().Select(map => map.WithRange(Output.Ranges));

    public InputDeclaration? DeclarationOf(LayerInfo layer) =>
        JobType.Inputs.FirstOrDefault(input => input.Kinds.Any(kind => kind.Key == layer.Kind));

    /// <summary>Null for a layer of errors or a parameter.</summary>
    public LayerKind? KindOf(LayerInfo layer) =>
        JobType
            .Inputs.Concat(JobType.LandInputs)
            .SelectMany(input => input.Kinds)
            .FirstOrDefault(kind => kind.Key == layer.Kind);

    /// <summary>As <see cref="KindOf"/>, but also for a layer under the job's own keys.</summary>
    public LayerKind? KindToJudge(LayerInfo layer) =>
        KindOf(layer)
        ?? Array.Find(JobType.OwnKinds, kind => layer.Name.EndsWith($".{kind.Key}", StringComparison.Ordinal));

    /// <summary>Whether <c>add</c> or <c>multiply</c> has changed the layer's values.</summary>
    public bool IsAdjusted(LayerInfo layer) =>
        Layers.Any(other => other.Name == $"{layer.Name}.add" || other.Name == $"{layer.Name}.multiply");
}

internal sealed record GridInfo(
    string Crs,
    double West,
    double North,
    double CellWidth,
    double CellHeight,
    int Width,
    int Height,
    int Tile
)
{
    /// <summary>
    /// The side of a block in the files; a tile is a whole number of them. Small blocks leave less nodata to encode,
    /// but each open map holds an index of its blocks in memory.
    /// </summary>
    internal int Block => All.Cells <= 1 << 28 ? MapWriter.SmallBlock : MapWriter.UsualBlock;

    internal Window All => new(0, 0, Width, Height);

    public Grid ToGrid() => new(Geo.Gdal.Crs.Parse(Crs), West, North, CellWidth, CellHeight, Width, Height);

    /// <summary>
    /// Small tiles keep every core busy on a small grid, and many maps or time steps in little memory.
    /// </summary>
    public static GridInfo Of(Grid grid, int maps, int steps, int largestTile)
    {
        long cells = grid.All.Cells;
        int tile = 512;
        if (cells <= 1 << 22 || maps > 32 || steps > 32)
            tile = 256;
        if (cells <= 1 << 19 || (steps > 128 && cells <= 1 << 28))
            tile = 128;
        tile = Math.Min(tile, Math.Max(largestTile, cells <= 1 << 28 ? MapWriter.SmallBlock : MapWriter.UsualBlock));
        return new(grid.Crs.Wkt, grid.West, grid.North, grid.CellWidth, grid.CellHeight, grid.Width, grid.Height, tile);
    }
}

internal sealed record RegionInfo(
    string Path,
    string? Name,
    string? Layer,
    string? Encoding,
    string? Crs,
    string? Groups,
    string[] Only
)
{
    /// <summary>The values that <c>where</c> asks for.</summary>
    public string[]? Where { get; init; }

    /// <summary>The fields that the tables carry: those to keep, and then the levels.</summary>
    public string[]? Fields { get; init; }
}

internal sealed record OutputInfo(MapSpec[] Maps, string Compression, bool Overviews, bool Report)
{
    /// <summary>That of the settings' descriptions and of the report; null for English.</summary>
    public string? Language { get; init; }

    public string? Title { get; init; }

    public Dictionary<string, double[]>? Ranges { get; init; }

    public bool? AllSvg { get; init; }
}
