using System.Text.Json;
using GridSoc.Engine.Jobs.RothC;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Shards;

namespace GridSoc.Engine.Jobs;

/// <summary>The only place where the pipeline meets the methods.</summary>
internal static class JobTypes
{
    /// <summary>The first is the default.</summary>
    public static readonly JobType[] All = [SaturationJob.Type, RothCJob.Type];

    /// <summary>
    /// Shards of format 1 name neither their job nor their sums. There was only one job then, which knows them.
    /// </summary>
    public static ShardRecord UpgradeFormat1(ShardRecord record, JsonElement stored) =>
        ShardFormat1.Upgrade(record, stored);
}
