using System.IO.Compression;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Output;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.Running;
using GridSoc.Engine.Text;
using GridSoc.Engine.Tiles;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Tiff;

namespace GridSoc.Engine.Shards;

/// <summary>Joins finished shards into the result that one run would have given.</summary>
internal static class ShardMerger
{
    public static Result Merge(string output, RunOptions options, IResultWriter writer)
    {
        (ShardRecord first, string[] shards) = Gather(output, options);
        try
        {
            return Merge(first, shards, output, options, writer);
        }
        catch (Exception e) when (!ShardChecksums.HasChecksums(first) && ComesOfBadData(e))
        {
            throw new InputException(Messages.ShardDamaged(Path.Combine(shards[0], ShardRecord.Name), shards[0]));
        }
    }

    private static bool ComesOfBadData(Exception e) =>
        (e is AggregateException ? e.InnerException : e)
            is NullReferenceException
                or IndexOutOfRangeException
                or KeyNotFoundException
                or InvalidOperationException
                or OverflowException
                or FormatException
        || (e is ArgumentException && WriteFailure.Recognised(e) == e);

    private static Result Merge(
        ShardRecord first,
        string[] shards,
        string output,
        RunOptions options,
        IResultWriter writer
    )
    {
        Manifest manifest = first.Manifest;
        Language.Suggest(manifest.Settings.Output.Language);
        using var folder = new OutputFolder(output, RunRecord.Name);
        folder.Claim(
            Runner.Files(manifest.Settings, writer),
            manifest.Inputs.Select(input => input.Path),
            options.Overwrite
        );
        (Summary summary, List<Window>[] tiles) = AddUp(new(manifest.Settings), first.Layout, shards, options);
        bool holdsTiffs = first.FormatVersion == 1;
        using var maps = new MapFiles(folder, manifest.Settings, shards: holdsTiffs ? null : shards);
        void EncodeTiffs((int Index, MapSpec Spec) map)
        {
            for (int i = 0; i < shards.Length; i++)
                EncodeTiff(
                    Path.Combine(shards[i], map.Spec.File),
                    tiles[i],
                    manifest.Settings,
                    map.Spec,
                    maps.Stores[map.Index],
                    options.Cancellation
                );
        }
        if (holdsTiffs)
            Workers.Each(
                [.. manifest.Settings.Output.Maps.Index()],
                options.ThreadCount,
                EncodeTiffs,
                options.Cancellation
            );
        return Runner.Publish(folder, maps, manifest, summary, options, writer);
    }

    private static (ShardRecord First, string[] Folders) Gather(string output, RunOptions options)
    {
        string parent = Path.Combine(output, Shard.Parent);
        Shard[] found = Directory.Exists(parent)
            ? [.. Directory.GetDirectories(parent).Select(Shard.FromFolder).OfType<Shard>()]
            : [];
        if (found.Length == 0)
            throw new InputException(Messages.NoShards(output));
        if (found.DistinctBy(shard => shard.Count).Count() > 1)
            throw new InputException(
                Messages.ShardsOfSeveralSplits(
                    parent,
                    Messages.Some(found.Select(s => $"{s}").InNaturalOrder(s => s), 20)
                )
            );
        Shard[] all = [.. Enumerable.Range(1, found[0].Count).Select(number => found[0] with { Number = number })];
        Manifest? manifest = null;
        // Every record repeats the manifest, in formats 1 and 2 with its outlines, so only the first is kept.
        ShardRecord?[] records =
        [
            .. all.Select(shard =>
            {
                ShardRecord? record = ShardRecord.Read(shard.Folder(output), options.Jobs);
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
            findings.Add(
                Messages.ShardsMissing(
                    parent,
                    Messages.Some(all.Where((_, i) => records[i] is null).Select(s => $"{s}"), 100)
                )
            );
        ShardRecord? usual = records
            .OfType<ShardRecord>()
            .GroupBy(r => string.Join(' ', r.Fingerprint.Values))
            .MaxBy(group => group.Count())
            ?.First();
        foreach (ShardRecord record in records.OfType<ShardRecord>())
        {
            if (record.Differences(usual!.Fingerprint) is { Length: > 0 } parts)
                findings.Add(
                    Messages.ShardDiffers(
                        parent,
                        all[record.Shard - 1].ToString(),
                        all[usual.Shard - 1].ToString(),
                        Messages.Some(parts)
                    )
                );
        }
        foreach (ShardRecord record in records.OfType<ShardRecord>())
        {
            string folder = all[record.Shard - 1].Folder(output),
                sums = Path.Combine(folder, ShardRecord.SumsName);
            if (!ShardChecksums.SumsAreWhole(sums, record))
                findings.Add(Messages.ShardDamaged(sums, folder));
        }
        findings.ThrowIfAny();
        return (records[0]!, [.. all.Select(shard => shard.Folder(output))]);
    }

    private static (Summary Total, List<Window>[] TilesWithCropland) AddUp(
        ResultSchema schema,
        ShardLayout layout,
        string[] shards,
        RunOptions options
    )
    {
        var total = new RunningTotal(Summary.ForGrid(schema), options);
        var tileReader = new ShardReader(layout, schema, Path.GetDirectoryName(shards[0])!);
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
                options.Cancellation.ThrowIfCancellationRequested();
                Window tile = schema.Grid.All.Intersect(new(at.X, at.Y, schema.Grid.Tile, schema.Grid.Tile));
                using Summary summary = tileReader.Read(readers[shard]!, tile);
                total.Add(tile, summary);
                if (summary[Tally.Cells] > 0)
                    tiles[shard].Add(tile);
            }
            return (total.Finish(), tiles);
        }
        catch (Exception e)
            when (e is InvalidDataException or EndOfStreamException or ArgumentException or OverflowException)
        {
            throw new InputException(
                Messages.ShardDamaged(Path.Combine(shards[shard], ShardRecord.SumsName), shards[shard])
            );
        }
        finally
        {
            foreach (BinaryReader? reader in readers)
                reader?.Dispose();
        }
    }

    /// <summary>A shard of format 1 holds each map as a GeoTIFF, whose blocks cannot be copied.</summary>
    private static void EncodeTiff(
        string path,
        List<Window> tiles,
        Settings settings,
        MapSpec map,
        BlockStore store,
        CancellationToken cancel
    )
    {
        using RasterFile file = RasterFile.Open(path);
        MapCopy.Encode(
            settings,
            tiles,
            (block, cells, stride) => file.Read(file.Bands[0], Decoding.AsLabelled, block, cells, stride),
            map,
            store,
            cancel
        );
    }
}
