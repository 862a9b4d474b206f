using GridSoc.Diagnostics;
using GridSoc.Geo.Regions;

namespace GridSoc.Engine.Planning;

/// <summary>
/// A row of the regional table. A region's <c>Group</c> is the index of its group's zone; its shape is kept for the
/// report.
/// </summary>
internal sealed record Zone(string Level, string Name, int? Group = null, Shape? Shape = null)
{
    public const string Region = "region",
        GroupLevel = "group",
        Total = "total";

    /// <summary>For a reader. The files for programs keep the total's English name.</summary>
    internal string Title => Level == Total ? Tr("Total") : Name;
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
    Diagnostic[] Diagnostics
)
{
    public Manifest WithoutOutlines() => this with { Zones = [.. Zones.Select(zone => zone with { Shape = null })] };
}
