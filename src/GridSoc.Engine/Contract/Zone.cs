using GridSoc.Geo.Regions;

namespace GridSoc.Engine.Contract;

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
