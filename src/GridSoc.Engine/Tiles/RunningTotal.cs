using System.Numerics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Rasters;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// Adds up the tiles' summaries, which must come row by row, and sums the correlated errors over the pairs of cells
/// between tiles. A whole run and a merge both use it, and so get the same digits.
/// </summary>
internal sealed class RunningTotal(Summary total, RunOptions options)
{
    /// <summary>With more clouds than this, their pairs are summed at the end of a row of tiles, and not of the run.</summary>
    private const int MostClouds = 1 << 15;

    private readonly PairSumming[] sets = CorrelatedErrors.SetsOf(total.Schema);

    /// <summary>What the latest rows hold, whose pairs are still to be summed.</summary>
    private readonly List<ZoneClouds> waiting = [];

    /// <summary>The rows above those, ever coarser with their distance.</summary>
    private readonly Dictionary<(int Zone, int Set), ErrorCloud[]> above = [];

    private int row;

    public void Add(Window tile, Summary summary)
    {
        if (tile.Y > row && waiting.Sum(part => part.Clouds.Length) > MostClouds)
            AddPairsBetweenTiles(nextRow: tile.Y);
        row = tile.Y;
        waiting.AddRange(summary.Clouds);
        total.Add(summary);
    }

    public Summary Finish()
    {
        AddPairsBetweenTiles(nextRow: null);
        return total;
    }

    private void AddPairsBetweenTiles(int? nextRow)
    {
        IGrouping<(int Zone, int Set), ZoneClouds>[] zones =
        [
            .. waiting.GroupBy(part => (part.Zone, part.Set)).OrderByDescending(zone => zone.Count()),
        ];
        waiting.Clear();
        Workers.Each(zones, options.ThreadCount, zone => AddPairsOf(zone, nextRow), options.Cancellation);
    }

    private void AddPairsOf(IGrouping<(int Zone, int Set), ZoneClouds> tiles, int? nextRow)
    {
        (int zone, int set) = tiles.Key;
        ErrorCloud[] earlier;
        lock (above)
            earlier = above.GetValueOrDefault(tiles.Key, []);
        int count = tiles.Sum(tile => tile.Clouds.Length);
        var all = new ErrorCloud[earlier.Length + count];
        earlier.CopyTo(all, count);
        int filled = 0;
        foreach (ZoneClouds tile in tiles.OrderBy(tile => tile.Clouds[0].Key))
        {
            tile.Clouds.CopyTo(all, filled);
            filled += tile.Clouds.Length;
        }

        var tree = new ErrorTree(sets[set].Whole) { Opening = sets[set].OpeningFor(all.Length) };
        tree.Build(all.AsSpan(0, count), earlier);
        PairSums sums = default;
        tree.AddPairs(ref sums, BitOperations.Log2((uint)total.Schema.Grid.Tile));
        ErrorCloud[] kept = [];
        if (nextRow is { } seenFrom)
        {
            long[] keys = [.. all.Select(cloud => cloud.Key)];
            Array.Sort(keys, all);
            tree.Build(all);
            kept = tree.SeenFromBelow(seenFrom);
        }

        lock (above)
        {
            above[tiles.Key] = kept;
            sums.AddTo(CorrelatedErrors.VariancesOf(total, zone, set));
            total.Trim();
        }
    }
}
