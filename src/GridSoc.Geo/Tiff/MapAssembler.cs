using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using GridSoc.Geo.Gdal;

namespace GridSoc.Geo.Tiff;

/// <summary>
/// Makes one map's GeoTIFF from its finished blocks. Only the smallest overviews are still to be encoded.
/// </summary>
internal sealed class MapAssembler(MapTags tags, CancellationToken cancel)
{
    /// <summary>
    /// GDAL's note that the file is Cloud Optimized, with each block between its length and its last four bytes.
    /// </summary>
    private const string Layout =
        "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n"
        + "BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n ";

    private const int MostOpenStores = 32;

    private readonly Pyramid pyramid = tags.Pyramid;
    private readonly BlockEncoder encoder = new(tags.Compression, tags.Pyramid.Block);
    private readonly Dictionary<(int Level, int Column, int Row), (BlockStore Store, StoredBlock Block)> blocks = [];
    private readonly HashSet<BlockStore> open = [];

    private byte[] Empty => field ??= encoder.Empty(tags.IsFlags);

    /// <summary>Turns the store of a map without overviews into its TIFF, where it lies.</summary>
    public void FinishInPlace(BlockStore store)
    {
        Index([store]);
        using var empties = new MemoryStream();
        long OffsetOf((int, int, int) place)
        {
            if (blocks.TryGetValue(place, out (BlockStore, StoredBlock Block) found))
                return found.Block.Offset;
            if (empties.Length > 1 << 20)
                Flush(empties, store);
            empties.Write(Empty);
            return store.Length + empties.Length - Empty.Length;
        }
        long[] offsets = [.. Places(0).Select(OffsetOf)];
        if ((store.Length + empties.Length) % 2 == 1)
            empties.WriteByte(0);
        Flush(empties, store);
        bool isBig = store.Length > tags.LargestClassic;
        long start = store.Append(
            TiffDirectories.Write([tags.Directory(0, offsets, Lengths(0), isBig)], isBig, store.Length)
        );
        store.Write(0, TiffDirectories.Header(isBig, start));
    }

    /// <summary>
    /// Copies the blocks of the stores into a Cloud Optimized GeoTIFF. <paramref name="scratch"/> takes the smallest
    /// overviews first.
    /// </summary>
    public void Assemble(BlockStore[] stores, BlockStore scratch, BlockStore target)
    {
        Index(stores);
        for (
            int top = pyramid.Levels - 1, block = 0;
            top >= pyramid.LevelsInATile && block < pyramid.BlocksAcross(top) * pyramid.BlocksDown(top);
            block++
        )
            AddOverview(top, block % pyramid.BlocksAcross(top), block / pyramid.BlocksAcross(top), scratch);
        long[][] lengths = [.. Enumerable.Range(0, pyramid.Levels).Select(Lengths)];
        bool isBig = lengths.Sum(level => level.Sum() + 8L * level.Length) > tags.LargestClassic;
        byte[] head = Head(lengths, isBig, Head(lengths, isBig, 0).Length);
        target.Write(0, head);

        byte[] buffer = System.Buffers.ArrayPool<byte>.Shared.Rent(encoder.MostBytes + (1 << 18));
        long written = head.Length;
        int held = 0;
        foreach ((int, int, int) place in Enumerable.Range(0, pyramid.Levels).Reverse().SelectMany(Places))
        {
            held += CopyFramed(place, buffer.AsSpan(held));
            if (buffer.Length - held >= encoder.MostBytes + 8)
                continue;
            cancel.ThrowIfCancellationRequested();
            target.Write(written, buffer.AsSpan(0, held));
            written += held;
            held = 0;
        }
        target.Write(written, buffer.AsSpan(0, held));
        System.Buffers.ArrayPool<byte>.Shared.Return(buffer);
    }

    private static void Flush(MemoryStream bytes, BlockStore store)
    {
        store.Append(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        bytes.SetLength(0);
    }

    private void Index(BlockStore[] stores)
    {
        foreach (BlockStore store in stores)
        foreach (StoredBlock block in store.Blocks)
            blocks[(block.Level, block.Column, block.Row)] = (store, block);
    }

    private IEnumerable<(int Level, int Column, int Row)> Places(int level)
    {
        for (int row = 0; row < pyramid.BlocksDown(level); row++)
        for (int column = 0; column < pyramid.BlocksAcross(level); column++)
            yield return (level, column, row);
    }

    private long[] Lengths(int level) =>
        [
            .. Places(level)
                .Select(place =>
                    blocks.TryGetValue(place, out (BlockStore, StoredBlock Block) found)
                        ? found.Block.Length
                        : Empty.Length
                ),
        ];

    private void Read(BlockStore store, StoredBlock block, Span<byte> target)
    {
        if (open.Add(store) && open.Count > MostOpenStores)
        {
            foreach (BlockStore other in open)
                other.Dispose();
            open.Clear();
            open.Add(store);
        }
        store.Read(block.Offset, target[..block.Length]);
    }

    /// <summary>Returns the block's values; null if it has none.</summary>
    private float[]? AddOverview(int level, int column, int row, BlockStore scratch)
    {
        int side = pyramid.Block;
        float[]? values = null;
        Span<float> QuarterFor(int child)
        {
            if (values is null)
                Array.Fill(values = new float[side * side], MapWriter.Nodata);
            return pyramid.QuarterFor(child % 2, child / 2, values);
        }
        for (int child = 0; child < 4; child++)
        {
            (int x, int y) = (2 * column + child % 2, 2 * row + child / 2);
            if (x >= pyramid.BlocksAcross(level - 1) || y >= pyramid.BlocksDown(level - 1))
                continue;
            if (level > pyramid.LevelsInATile && AddOverview(level - 1, x, y, scratch) is { } below)
                pyramid.Halve(below, tags.IsFlags, QuarterFor(child), side);
            if (
                level > pyramid.LevelsInATile
                || !blocks.TryGetValue((StoredBlock.Remnant, x, y), out (BlockStore Store, StoredBlock Block) remnant)
            )
                continue;
            float[] quarter = new float[side * side / 4];
            Read(remnant.Store, remnant.Block, MemoryMarshal.AsBytes(quarter.AsSpan()));
            for (int line = 0; line < side / 2; line++)
                quarter.AsSpan(line * side / 2, side / 2).CopyTo(QuarterFor(child)[(line * side)..]);
        }
        if (values is null)
            return null;
        byte[] bytes = System.Buffers.ArrayPool<byte>.Shared.Rent(encoder.MostBytes);
        int length = encoder.Encode(values, tags.IsFlags, bytes);
        blocks[(level, column, row)] = (
            scratch,
            new(level, column, row, length, scratch.Append(bytes.AsSpan(0, length)))
        );
        System.Buffers.ArrayPool<byte>.Shared.Return(bytes);
        return values;
    }

    /// <summary>
    /// All that comes before the blocks, which start at <paramref name="blocksStart"/> with the smallest overview.
    /// </summary>
    private byte[] Head(long[][] lengths, bool isBig, long blocksStart)
    {
        var directories = new List<TiffTag>[lengths.Length];
        long next = blocksStart;
        for (int level = lengths.Length - 1; level >= 0; level--)
        {
            long[] offsets = new long[lengths[level].Length];
            for (int i = 0; i < offsets.Length; i++)
            {
                offsets[i] = next + 4;
                next += lengths[level][i] + 8;
            }
            directories[level] = tags.Directory(level, offsets, lengths[level], isBig);
        }
        string note = $"GDAL_STRUCTURAL_METADATA_SIZE={Layout.Length:000000} bytes\n{Layout}";
        byte[] padded = Encoding.ASCII.GetBytes(note.PadRight(note.Length + note.Length % 2, '\0'));
        int start = (isBig ? 16 : 8) + padded.Length;
        return
        [
            .. TiffDirectories.Header(isBig, start),
            .. padded,
            .. TiffDirectories.Write(directories, isBig, start),
        ];
    }

    private int CopyFramed((int, int, int) place, Span<byte> target)
    {
        bool isStored = blocks.TryGetValue(place, out (BlockStore Store, StoredBlock Block) found);
        int length = isStored ? found.Block.Length : Empty.Length;
        BinaryPrimitives.WriteInt32LittleEndian(target, length);
        if (isStored)
            Read(found.Store, found.Block, target[4..]);
        else
            Empty.CopyTo(target[4..]);
        target.Slice(length, 4).CopyTo(target[(length + 4)..]);
        return length + 8;
    }
}
