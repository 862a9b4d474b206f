using System.Globalization;
using GridSoc.Diagnostics;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Shards;

/// <summary>Part <c>Number</c> of <c>Count</c>, counted from 1.</summary>
internal readonly record struct Shard(int Number, int Count)
{
    public const string Parent = "shards";

    public static Shard Parse(string text) =>
        TryParse(text, "/") ?? throw new InputException(Messages.ShardForm(text, Limits.Shards));

    public static Shard? FromFolder(string path) => TryParse(Path.GetFileName(path), "-of-");

    public string Folder(string output) => Path.Combine(output, Parent, $"{Number}-of-{Count}");

    /// <summary>
    /// This shard's tiles, in their order. Each tile, the heaviest first, goes to the shard that has the least work so
    /// far.
    /// </summary>
    public Window[] Take(Window[] tiles, long[] work)
    {
        var shards = new PriorityQueue<int, (long Work, int Turn)>(
            Enumerable.Range(1, Count).Select(number => (number, (0L, number - 1)))
        );
        List<int> own = [];
        foreach (int tile in Enumerable.Range(0, tiles.Length).OrderByDescending(tile => work[tile]))
        {
            shards.TryDequeue(out int number, out (long Work, int Turn) load);
            // Among equals, each round starts one place on, or a shard could get one column of the grid.
            shards.Enqueue(number, (load.Work + work[tile], (load.Turn + 1) % Count));
            if (number == Number)
                own.Add(tile);
        }
        return [.. own.Order().Select(tile => tiles[tile])];
    }

    public override string ToString() => $"{Number}/{Count}";

    private static Shard? TryParse(string text, string separator) =>
        text.Split(separator) is [string k, string n]
        && int.TryParse(k, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(n, CultureInfo.InvariantCulture, out int count)
        && number >= 1
        && number <= count
        && count <= Limits.Shards
            ? new(number, count)
            : null;
}
