using System.IO.Compression;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Output;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Running;
using GridSoc.Engine.Tiles;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Shards;

/// <summary>
/// Computes one shard into a folder of its own. Each tile's sums are kept apart, so that a merge adds them in a whole
/// run's order.
/// </summary>
internal static class ShardRunner
{
    /// <summary>Null if the shard was finished already; otherwise the cropland cells that it computed.</summary>
    public static long? Run(string runFile, Shard shard, RunOptions options)
    {
        using Plan plan = Runner.MakePlan(runFile, options);
        Manifest manifest = plan.Describe();
        Dictionary<string, string> fingerprint = Fingerprint.Of(manifest, plan.File);
        using var folder = new OutputFolder(shard.Folder(options.FolderFor(runFile)), ShardRecord.Name);
        ShardRecord? earlier = ShardRecord.Read(folder.Folder, options.Jobs);
        string[]? changed = earlier?.Differences(fingerprint);
        string sumsPath = Path.Combine(folder.Folder, ShardRecord.SumsName);
        if (changed is [] && ShardChecksums.SumsAreWhole(sumsPath, earlier!))
            return null;
        if (changed is [_, ..] && !options.Overwrite)
            throw new InputException(Messages.ShardOfAnotherRun(folder.Folder, Messages.Some(changed)));
        folder.Claim(plan.Settings.Output.Maps.Select(MapFiles.StoreName), plan.InputFiles, overwrite: true);

        Window[] all = plan.Tiles(),
            tiles = shard.Take(all, TileWork.Estimate(plan, all));
        Runner.Preview(plan, all, options);
        double cells = 0;
        using var maps = new MapFiles(folder, plan.Settings, isShard: true);
        using (
            var sums = new BinaryWriter(
                new GZipStream(File.Create(folder.Stage(ShardRecord.SumsName)), CompressionLevel.Fastest)
            )
        )
        {
            sums.Write(tiles.Length);
            TilePass.Run(plan, tiles, maps.Stores, options, (tile, summary) =>
            {
                sums.Write(tile.X);
                sums.Write(tile.Y);
                ShardLayout.WriteTile(sums, summary);
                cells += summary[Tally.Cells];
            });
        }
        maps.SaveAsShard();
        string[] files = folder.Staged();
        long[] sizes = [.. files.Select(file => new FileInfo(folder.Stage(file)).Length)];
        var record = new ShardRecord(
            ShardRecord.CurrentFormat,
            shard.Number,
            shard.Count,
            fingerprint,
            files,
            sizes,
            shard.Number == 1 ? manifest : manifest.WithoutOutlines(),
            plan.Settings.JobSettings.ToJson(),
            ShardLayout.Of(plan.Schema)
        )
        {
            SumsSha256 = ShardChecksums.OfFile(folder.Stage(ShardRecord.SumsName)),
        };
        ShardChecksums.Write(folder.Stage(ShardRecord.Name), record);
        options.Cancellation.ThrowIfCancellationRequested();
        folder.Publish(ownsItsNames: true);
        return (long)cells;
    }
}
