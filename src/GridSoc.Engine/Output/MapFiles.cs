using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Geo;
using GridSoc.Geo.Tiff;

namespace GridSoc.Engine.Output;

/// <summary>
/// The maps of a run while they are being written. Workers add finished blocks to a store for each map. Without
/// overviews the store becomes the GeoTIFF; with them, its blocks are copied into their Cloud Optimized order; a shard
/// keeps it as it is.
/// </summary>
internal sealed class MapFiles : IDisposable
{
    private readonly OutputFolder folder;
    private readonly Settings settings;
    private readonly bool isInPlace;

    /// <param name="folder">Where the maps are staged.</param>
    /// <param name="settings">The run's.</param>
    /// <param name="isShard">Whether the stores themselves are the result.</param>
    /// <param name="shards">For a merge: the folders whose stores hold the blocks.</param>
    public MapFiles(OutputFolder folder, Settings settings, bool isShard = false, string[]? shards = null)
    {
        this.folder = folder;
        this.settings = settings;
        Shards = shards ?? [];
        isInPlace = !settings.Output.Overviews && shards is null;
        string PathOf(MapSpec map) =>
            isShard ? folder.Stage(StoreName(map))
            : isInPlace ? folder.Stage(map.File)
            : folder.Scratch(StoreName(map));
        try
        {
            foreach (MapSpec map in settings.Output.Maps)
                Stores.Add(BlockStore.Create(PathOf(map), isKept: isShard || isInPlace));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>By map.</summary>
    public List<BlockStore> Stores { get; } = [];

    private string[] Shards { get; }

    public static string StoreName(MapSpec map) => $"maps/{map.Name}.blocks";

    public void SaveAsShard()
    {
        foreach (BlockStore store in Stores)
            store.Save();
        Dispose();
    }

    public void Finish(Summary summary, RunOptions options)
    {
        if (Stores.Count == 0)
            return;
        var place = GeoTags.Of(settings.Grid.ToGrid(), folder.Scratch("place.tif"));
        Workers.Each(
            [.. settings.Output.Maps.Index()],
            options.ThreadCount,
            item =>
            {
                (int i, MapSpec map) = item;
                var tags = new MapTags(
                    settings.Pyramid,
                    place,
                    settings.Output.Compression,
                    map.IsByte,
                    map.Description,
                    map.Unit,
                    summary.Maps[i]
                );
                Finish(map, Stores[i], new(tags, options.Cancellation));
                if (place.Sidecar is { } sidecar)
                    File.WriteAllBytes(folder.Stage(map.File + GeoTags.SidecarEnding), sidecar);
                folder.StartSyncing(map.File);
            },
            options.Cancellation
        );
    }

    public void Dispose()
    {
        foreach (BlockStore store in Stores)
            store.Dispose();
    }

    private static BlockStore OpenStore(string shard, MapSpec map)
    {
        string path = Path.Combine(shard, StoreName(map));
        try
        {
            return BlockStore.Open(path);
        }
        catch (InvalidDataException)
        {
            throw new InputException(Messages.ShardDamaged(path, shard));
        }
    }

    private void Finish(MapSpec map, BlockStore own, MapAssembler assembler)
    {
        if (isInPlace)
        {
            using (own)
                assembler.FinishInPlace(own);
            return;
        }
        BlockStore[] stores = [own, .. Shards.Select(shard => OpenStore(shard, map))];
        try
        {
            using var target = BlockStore.Create(folder.Stage(map.File));
            assembler.Assemble(stores, own, target);
        }
        finally
        {
            foreach (BlockStore store in stores)
                store.Dispose();
        }
        File.Delete(own.Path);
    }
}
