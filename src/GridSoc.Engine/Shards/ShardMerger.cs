using System.IO.Compression;
using GridSoc.Engine.Output;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.Text;
using GridSoc.Engine.Tiles;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Shards;

/// <summary>Joins finished shards into the result that one run would have given.</summary>
internal static class ShardMerger
{
    public static RunResult Merge(string output, RunOptions options, IResultWriter writer)
    {
        (Manifest manifest, string[] shards) = Gather(output);
        using var folder = new OutputFolder(output, RunRecord.Name);
        folder.Claim(
            Runner.Files(manifest.Settings, writer),
            manifest.Inputs.Select(input => input.Path),
            options.Overwrite
        );
        (Summary summary, List<Window>[] tiles) = AddUp(manifest.Settings, shards, options.Cancellation);
        using var maps = new MapFiles(folder, manifest.Settings, options);
        int done = 0;
        Workers.Each(
            [.. manifest.Settings.Output.Maps.Index()],
            options.ThreadCount,
            map =>
            {
                for (int i = 0; i < shards.Length; i++)
                    CopyBlocks(
                        Path.Combine(shards[i], map.Item.File),
                        tiles[i],
                        maps.Writers[map.Index],
                        options.Cancellation
                    );
                options.Progress?.Report((double)Interlocked.Increment(ref done) / maps.Writers.Length);
            },
            options.Cancellation
        );
        return Runner.Publish(folder, maps, manifest, summary, options, writer);
    }

    private static (Manifest Manifest, string[] Folders) Gather(string output)
    {
        string parent = Path.Combine(output, Shard.Parent);
        Shard[] found = Directory.Exists(parent)
            ? [.. Directory.GetDirectories(parent).Select(Shard.FromFolder).OfType<Shard>()]
            : [];
        if (found.Length == 0)
            throw new InputException(
                $"{output} holds no shards. Make them with `gridsoc run RUN.toml --shard K/N --out {output}`."
            );
        if (found.DistinctBy(shard => shard.Count).Count() > 1)
            throw new InputException(
                $"{parent} mixes shards of different splits: "
                    + $"{Findings.Some(found.Select(s => $"{s}").InNaturalOrder(s => s), 20)}. "
                    + $"Remove those that are out of date."
            );
        Shard[] all = [.. Enumerable.Range(1, found[0].Count).Select(number => found[0] with { Number = number })];
        Manifest? manifest = null;
        // Every record repeats the manifest, outlines and all, so only one is kept.
        ShardRecord?[] records =
        [
            .. all.Select(shard =>
            {
                ShardRecord? record = ShardRecord.Read(shard.Folder(output));
                manifest ??= record?.Manifest;
                return record is not null && new Shard(record.Shard, record.Shards) == shard
                    ? record with
                    {
                        Manifest = manifest!,
                    }
                    : null;
            }),
        ];
        var findings = new Findings();
        if (records.Contains(null))
            findings.Problems.Add(
                $"{parent}: these shards are missing, unfinished or damaged: "
                    + $"{Findings.Some(all.Where((_, i) => records[i] is null).Select(s => $"{s}"), 100)}. "
                    + $"Run them, and merge again."
            );
        ShardRecord? usual = records
            .OfType<ShardRecord>()
            .GroupBy(r => string.Join(' ', r.Fingerprint.Values))
            .MaxBy(group => group.Count())
            ?.First();
        foreach (ShardRecord record in records.OfType<ShardRecord>())
        {
            if (record.Differences(usual!.Fingerprint) is { Length: > 0 } parts)
                findings.Problems.Add(
                    $"{parent}: shard {all[record.Shard - 1]} differs from shard {all[usual.Shard - 1]} in "
                        + $"{Findings.Some(parts)}. Run the outdated ones again with --overwrite."
                );
        }
        findings.ThrowIfAny();
        return (manifest!, [.. all.Select(shard => shard.Folder(output))]);
    }

    private static (Summary Total, List<Window>[] TilesWithCropland) AddUp(
        Settings settings,
        string[] shards,
        CancellationToken cancel
    )
    {
        var total = Summary.ForGrid(settings);
        List<Window>[] tiles = [.. shards.Select(_ => new List<Window>())];
        var readers = new BinaryReader?[shards.Length];
        int[] left = new int[shards.Length];
        var next = new PriorityQueue<int, (int Y, int X)>();
        int shard = 0;
        void Advance()
        {
            if (left[shard]-- > 0 && readers[shard]!.ReadInt32() is int x)
                next.Enqueue(shard, (readers[shard]!.ReadInt32(), x));
            // Reading to the end is what checks the stream's checksum.
            else if (readers[shard]!.BaseStream.ReadByte() >= 0)
                throw new InvalidDataException();
        }
        try
        {
            for (; shard < shards.Length; shard++)
            {
                readers[shard] = new(
                    new GZipStream(
                        File.OpenRead(Path.Combine(shards[shard], ShardRecord.SumsName)),
                        CompressionMode.Decompress
                    )
                );
                left[shard] = readers[shard]!.ReadInt32();
                Advance();
            }
            for (; next.TryDequeue(out shard, out (int Y, int X) at); Advance())
            {
                cancel.ThrowIfCancellationRequested();
                Window tile = new Window(at.X, at.Y, settings.Grid.Tile, settings.Grid.Tile).Intersect(
                    new(0, 0, settings.Grid.Width, settings.Grid.Height)
                );
                Summary summary = Summary.Read(readers[shard]!, settings, tile);
                total.Add(summary);
                if (summary.Cells > 0)
                    tiles[shard].Add(tile);
            }
            return (total, tiles);
        }
        catch (Exception e)
            when (e is InvalidDataException or EndOfStreamException or ArgumentException or OverflowException)
        {
            throw new InputException(
                $"{Path.Combine(shards[shard], ShardRecord.SumsName)} is damaged. "
                    + $"Remove {shards[shard]}, and run that shard again."
            );
        }
        finally
        {
            foreach (BinaryReader? reader in readers)
                reader?.Dispose();
        }
    }

    private static void CopyBlocks(string path, List<Window> tiles, MapWriter writer, CancellationToken cancel)
    {
        using RasterFile file = RasterFile.Open(path);
        using var reader = new BandReader(file);
        var asStored = new Decoder(file.Bands[0].Storage, [], 1, 0);
        float nodata = (float)file.Bands[0].Nodata!.Value;
        float[] values = new float[writer.Block * writer.Block];
        foreach (Window block in tiles.SelectMany(tile => tile.Split(writer.Block)))
        {
            cancel.ThrowIfCancellationRequested();
            Array.Fill(values, nodata);
            reader.Read(file.Bands[0], asStored, block, values, writer.Block);
            if (values.AsSpan().ContainsAnyExcept(nodata))
                writer.Write(block, values);
        }
    }
}
