using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GridSoc.Geo.Tiff;

/// <summary>
/// A zlib encoder for blocks of floats. Long stretches of noise are stored as they are, because a Huffman code saves
/// only an eighth of them. Any other block gets a <see cref="PresetCode"/>. One for each thread.
/// </summary>
internal sealed unsafe class FloatDeflater(int mostValues)
{
    /// <summary>A stored stretch costs about eight bytes more than its values.</summary>
    private const int ValuesWorthStoring = 64;

    /// <summary>A stored block has at most 65,535 bytes.</summary>
    private const int LongestStored = 16_383;

    private readonly ValueMatcher matcher = new(mostValues);

    /// <summary>The room that <see cref="Encode"/> needs.</summary>
    public static int MostBytes(int values) => 7 * values + 512;

    /// <summary>Returns the number of bytes. There are at most 65,536 values, and a multiple of 16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Encode(ReadOnlySpan<float> block, Span<byte> target)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(block.Length, mostValues);
        ArgumentOutOfRangeException.ThrowIfLessThan(target.Length, MostBytes(block.Length));
        // The zlib header: a window of 32 kB, and the fastest level.
        target[0] = 0x78;
        target[1] = 0x01;
        fixed (uint* values = MemoryMarshal.Cast<float, uint>(block))
        fixed (byte* start = target)
        {
            ReadOnlySpan<ValueMatch> matches = matcher.Find(values, block.Length);
            byte* end =
                matcher.Unmatched >= ValuesWorthStoring * matches.Length
                    ? WriteStored(values, matches, start + 2)
                    : WriteCoded(values, matches, ChooseCode(values, matches), start + 2);
            int length = (int)(end - start);
            BinaryPrimitives.WriteUInt32BigEndian(target[length..], Adler32.Of(values, block.Length));
            return length + 4;
        }
    }

    /// <summary>Returns the end. The matches between the stored blocks are in DEFLATE's fixed code.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte* WriteStored(uint* values, ReadOnlySpan<ValueMatch> matches, byte* target)
    {
        // A block starts with a bit that marks the last one, and two for its kind.
        const ulong Stored = 0b000 << 8 | 3,
            Fixed = 0b010 << 8 | 3,
            LastFixed = 0b011 << 8 | 3;
        PresetCode code = PresetCode.Fixed;
        var bits = new BitWriter(target, 0);
        int at = 0;
        foreach (ValueMatch match in matches)
        {
            while (at < match.At)
            {
                int count = Math.Min(match.At - at, LongestStored);
                bits.Write(Stored);
                bits.Store(new(values + at, 4 * count));
                at += count;
            }
            if (match.Length == 0)
                break;
            ulong copy = Join(code.Lengths[match.Length], code.Distances[match.Distance]);
            bits.Write(Join(Join(Fixed, copy), code.End));
            at += match.Length;
        }
        bits.Write(Join(LastFixed, code.End));
        return bits.End;
    }

    /// <summary>Returns the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte* WriteCoded(uint* values, ReadOnlySpan<ValueMatch> matches, PresetCode code, byte* target)
    {
        code.Header.CopyTo(new Span<byte>(target, code.Header.Length));
        var bits = new BitWriter(target + code.HeaderBits / 8, code.HeaderBits % 8);
        uint* next = values;
        fixed (uint* literals = code.Literals)
        fixed (
            ulong* lengths = code.Lengths,
                distances = code.Distances
        )
        {
            foreach (ref readonly ValueMatch match in matches)
            {
                for (uint* end = values + match.At; next < end; next++)
                {
                    byte* bytes = (byte*)next;
                    ulong low = Join(literals[bytes[0]], literals[bytes[1]]),
                        high = Join(literals[bytes[2]], literals[bytes[3]]);
                    bits.Write(Join(low, high));
                }
                // The empty match at the end has no bits.
                bits.Write(Join(lengths[match.Length], distances[match.Distance]));
                next += match.Length;
            }
        }
        bits.Write(code.End);
        return bits.End;
    }

    /// <summary>One entry for the bits of two, which are at most 56.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Join(ulong first, ulong second) => first + (byte)second + ((second & ~0xFFUL) << (int)first);

    /// <summary>Judges by a sample of the matches, and the middle of the longest stretch before one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PresetCode ChooseCode(uint* values, ReadOnlySpan<ValueMatch> matches)
    {
        int sampled = 0,
            singles = 0,
            longest = 0,
            usual = 0;
        for (int i = 0; i < matches.Length; i += matches.Length / 128 + 1)
        {
            int start = i == 0 ? 0 : matches[i - 1].At + matches[i - 1].Length;
            int stretch = matches[i].At - start;
            sampled++;
            singles += matches[i].Length == 1 ? 1 : 0;
            if (stretch > longest)
                (longest, usual) = (stretch, start + stretch / 2);
        }
        return PresetCode.For((byte)(values[usual] >> 24), matcher.Unmatched, matches.Length, 2 * singles > sampled);
    }

    /// <summary>Takes entries of <see cref="PresetCode"/>. Its first byte may hold some bits already.</summary>
    private struct BitWriter
    {
        private byte* next;
        private ulong pending;
        private int count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public BitWriter(byte* start, int bitsHeld)
        {
            next = start;
            pending = *start & ((1UL << bitsHeld) - 1);
            count = bitsHeld;
        }

        public readonly byte* End
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => next + (count + 7) / 8;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(ulong entry)
        {
            pending |= entry >> 8 << count;
            count += (byte)entry;
            *(ulong*)next = pending;
            next += count >> 3;
            pending >>= count & ~7;
            count &= 7;
        }

        /// <summary>From the next whole byte: their number, its complement, and the bytes.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(ReadOnlySpan<byte> bytes)
        {
            byte* start = End;
            Unsafe.WriteUnaligned(start, bytes.Length | ~bytes.Length << 16);
            bytes.CopyTo(new(start + 4, bytes.Length));
            next = start + 4 + bytes.Length;
            pending = 0;
            count = 0;
        }
    }
}
