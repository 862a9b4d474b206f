using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Planning;

/// <summary>
/// A run's resolved settings. They are stored in run.json and in shards, so a member's name is part of those formats.
/// </summary>
internal sealed record Settings(
    ModelInfo Model,
    GridInfo Grid,
    LandType[] Lands,
    double? Threshold,
    UncertaintyInfo Uncertainty,
    RegionInfo? Regions,
    OutputInfo Output,
    LayerInfo[] Layers,
    ScenarioInfo[] Scenarios
);

/// <summary>
/// A scenario's numbers stand among the layers, under its name. <c>Presets</c> says where each preset was calibrated.
/// </summary>
internal sealed record ScenarioInfo(string Name, Course Course, string? Baseline, string[] Presets);

internal sealed record ModelInfo(
    string Name,
    string? File,
    double ModelDepthCm,
    double DepthCm,
    LandModel? Upland,
    LandModel? Paddy
);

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
    internal int Block => (long)Width * Height <= 1 << 28 ? MapWriter.SmallBlock : MapWriter.UsualBlock;

    public Grid ToGrid() => new(Geo.Gdal.Crs.Parse(Crs), West, North, CellWidth, CellHeight, Width, Height);

    public static GridInfo Of(Grid g, int maps) =>
        new(
            g.Crs.Wkt,
            g.West,
            g.North,
            g.CellWidth,
            g.CellHeight,
            g.Width,
            g.Height,
                // Small tiles keep every core busy on a small grid, and many maps in little memory.
                g.All.Cells
                <= 1 << 19
                    ? 128
                : g.All.Cells <= 1 << 22 || maps > 32 ? 256
                : 512
        );
}

internal sealed record UncertaintyInfo(double InputError, bool ModelError, bool ParameterError);

internal sealed record RegionInfo(
    string Path,
    string? Name,
    string? Layer,
    string? Encoding,
    string? Crs,
    string? Groups,
    string[] Only
);

internal sealed record OutputInfo(MapSpec[] Maps, string Compression, bool Overviews, bool Report);

/// <summary>
/// One layer as it was used. <c>Possible</c> is in <c>OwnUnit</c>, which <c>Scale</c>, <c>Offset</c> and <c>Unit</c>
/// lead to.
/// </summary>
internal sealed record LayerInfo(
    string Name,
    string Source,
    string Unit,
    string OwnUnit,
    Interval Possible,
    string Error
)
{
    public const string SampleNote = "from GridSoc's synthetic sample, so these results describe no real place";

    public string[] Paths { get; init; } = [];
    public double? Value { get; init; }
    public string? Column { get; init; }
    public string? Variable { get; init; }
    public int[] Bands { get; init; } = [];
    public double[] Weights { get; init; } = [];
    public string? Combined { get; init; }
    public double Scale { get; init; } = 1;
    public double Offset { get; init; }
    public string[] Nodata { get; init; } = [];
    public double[]? Classes { get; init; }
    public double? DepthCm { get; init; }
    public string? Crs { get; init; }
    public string? Grid { get; init; }
    public string? Resampling { get; init; }
    public string[] Notes { get; init; } = [];

    internal bool IsScenarioConstant =>
        Value is not null && Name.StartsWith(RunFiles.ScenarioTerms.Prefix, StringComparison.Ordinal);

    /// <summary>
    /// The sample's rasters carry a label, so that one left among a user's own layers is pointed out.
    /// </summary>
    public static IEnumerable<string> NotesOn(RasterFile file) =>
        file.Description.StartsWith("Synthetic GridSoc sample", StringComparison.Ordinal)
            ? file.Notes.Prepend(SampleNote)
            : file.Notes;
}

/// <summary>
/// A row of the regional table. A region's <c>Group</c> is the index of its group's zone; its shape is kept for the
/// report.
/// </summary>
internal sealed record Zone(string Level, string Name, int? Group = null, Shape? Shape = null)
{
    public const string Region = "region",
        GroupLevel = "group",
        Total = "total";
}

/// <summary>
/// All that is needed, beside the tiles' sums, to write a result. Zones are the regions, then the groups, then the
/// total.
/// </summary>
internal sealed record Manifest(
    string RunFile,
    string Program,
    string Gdal,
    Settings Settings,
    Zone[] Zones,
    FileIdentity[] Inputs,
    string[] Warnings
);
