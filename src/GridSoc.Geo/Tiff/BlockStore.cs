using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Diagnostics;
using Microsoft.Win32.SafeHandles;

namespace GridSoc.Geo.Tiff;

/// <summary>Where a finished block lies in a <see cref="BlockStore"/>. Its column and row count blocks.</summary>
internal readonly record struct StoredBlock(int Level, int Column, int Row, int Length, long Offset)
{
    /// <summary>
    /// The level of a tile's part of the first overview that it cannot fill a block of. That is kept as plain floats,
    /// under the tile's column and row.
    /// </summary>
    public const int Remnant = -1;
}

/// <summary>A file of one map's finished blocks, in the order in which they came. Thread-safe.</summary>
internal sealed class BlockStore : IDisposable
{
    /// <summary>The start is left free for a TIFF's header, so that the file itself can become one.</summary>
    private const int HeaderRoom = 16;

    private const int FooterBytes = 8;

    private readonly bool isSaved;
    private bool isKept;
    private SafeFileHandle? file;
    private long end = HeaderRoom;

    private BlockStore(string path, bool isSaved)
    {
        Path = path;
        this.isSaved = isSaved;
    }

    public string Path { get; }

    public List<StoredBlock> Blocks { get; } = [];

    public long Length => end;

    private SafeFileHandle Handle =>
        file ??= File.OpenHandle(Path, FileMode.Open, isSaved ? FileAccess.Read : FileAccess.ReadWrite);

    /// <summary>A file that <paramref name="isKept"/> goes to the disk as it grows, and not all at its end.</summary>
    public static BlockStore Create(string path, bool isKept = false) =>
        new(path, isSaved: false)
        {
            isKept = isKept,
            // FileMode.Create truncates, and ext4 then writes even a scratch file to the disk as it is closed.
            file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite),
        };

    /// <summary>
    /// Opens what <see cref="Save"/> wrote. Throws <see cref="InvalidDataException"/> if any byte has changed.
    /// </summary>
    public static BlockStore Open(string path)
    {
        using var store = new BlockStore(path, isSaved: true);
        long length = RandomAccess.GetLength(store.Handle);
        Span<byte> footer = stackalloc byte[FooterBytes];
        if (length < HeaderRoom + FooterBytes)
            throw new InvalidDataException();
        store.Read(length - FooterBytes, footer);
        if (BitConverter.ToUInt32(footer[4..]) != store.ChecksumOf(length - 4))
            throw new InvalidDataException();
        CollectionsMarshal.SetCount(store.Blocks, BitConverter.ToInt32(footer));
        Span<byte> index = MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(store.Blocks));
        store.Read(length - FooterBytes - index.Length, index);
        return store;
    }

    /// <summary>The blocks' offsets are counted from the start of <paramref name="bytes"/>.</summary>
    public void Add(ReadOnlySpan<byte> bytes, List<StoredBlock> blocks)
    {
        long start = Append(bytes);
        lock (Blocks)
        {
            foreach (StoredBlock block in blocks)
                Blocks.Add(block with { Offset = start + block.Offset });
        }
    }

    /// <summary>Returns where the bytes went.</summary>
    public long Append(ReadOnlySpan<byte> bytes)
    {
        long start = Interlocked.Add(ref end, bytes.Length) - bytes.Length;
        Write(start, bytes);
        return start;
    }

    public void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        try
        {
            RandomAccess.Write(Handle, bytes, offset);
            if (isKept)
                EarlyWriting.Start(Handle, offset, bytes.Length);
        }
        // The runtime reports a file that is too large for its disk as a wrong argument.
        catch (Exception e) when (e is IOException or ArgumentOutOfRangeException)
        {
            throw new IOException(Messages.WriteFailed(Path, e.Message.TrimEnd('.')).Text, e);
        }
    }

    public void Read(long offset, Span<byte> bytes) => Handle.ReadExactly(offset, bytes);

    /// <summary>
    /// Ends the file with its list of blocks, their number, and the CRC-32C of all that comes before it.
    /// </summary>
    public void Save()
    {
        Append([.. MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(Blocks)), .. BitConverter.GetBytes(Blocks.Count)]);
        Append(BitConverter.GetBytes(ChecksumOf(end)));
    }

    /// <summary>Closes the file until it is next used.</summary>
    public void Dispose()
    {
        file?.Dispose();
        file = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint ChecksumOf(long length)
    {
        byte[] buffer = System.Buffers.ArrayPool<byte>.Shared.Rent(1 << 18);
        uint sum = uint.MaxValue;
        for (long done = 0; done < length; done += buffer.Length)
        {
            Span<byte> part = buffer.AsSpan(0, (int)Math.Min(buffer.Length, length - done));
            Read(done, part);
            foreach (ulong eight in MemoryMarshal.Cast<byte, ulong>(part))
                sum = BitOperations.Crc32C(sum, eight);
            foreach (byte one in part[(part.Length / 8 * 8)..])
                sum = BitOperations.Crc32C(sum, one);
        }
        System.Buffers.ArrayPool<byte>.Shared.Return(buffer);
        return ~sum;
    }
}
