using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;

namespace GridSoc.Engine.Planning;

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
    Diagnostic[] Diagnostics
)
{
    /// <summary>The run's keys as lines of a run file, with full paths. Null in shards before format 4.</summary>
    public string[]? Run { get; init; }

    public Manifest WithoutOutlines() => this with { Zones = [.. Zones.Select(zone => zone with { Shape = null })] };
}
