using GridSoc.Geo.Regions;

namespace GridSoc.Engine.Contract;

/// <summary>A row of the regional tables. A region's shape is kept for the report. Stored in shards.</summary>
/// <param name="Level">One of the constants, or the name of a field whose values are groups.</param>
/// <param name="Name">Unique in its level.</param>
/// <param name="Group">For a region: the place among the zones of the first group that it is in.</param>
/// <param name="Shape">For a region.</param>
internal sealed record Zone(string Level, string Name, int? Group = null, Shape? Shape = null)
{
    public const string Region = "region",
        GroupLevel = "group",
        Total = "total";

    /// <summary>The places of a region's further groups.</summary>
    public int[]? OtherGroups { get; init; }

    /// <summary>Its values of <see cref="RegionInfo.Fields"/>.</summary>
    public string[]? Fields { get; init; }

    internal int[] Groups => Group is { } first ? [first, .. OtherGroups ?? []] : [];

    internal bool IsGroup => Level is not (Region or Total);

    /// <summary>For a reader. The files for programs keep the total's English name.</summary>
    internal string Title => Level == Total ? Tr("Total") : Name;

    /// <summary>The tables list regions, then groups, then the total.</summary>
    public static int RankOf(string level) =>
        level switch
        {
            Region => 0,
            Total => 2,
            _ => 1,
        };
}
