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
    /// Tiles are dealt like cards, so each shard gets an even share of every stretch of cropland without any being read
    /// first. Each round starts one place on, or a shard would get the same column of a grid whose width is a multiple
    /// of the count.
    /// </summary>
    public Window[] Take(Window[] tiles)
    {
        (int number, int count) = this;
        return [.. tiles.Where((_, i) => (i + i / count) % count == number - 1)];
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
