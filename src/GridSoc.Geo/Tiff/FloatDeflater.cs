using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GridSoc.Geo.Tiff;

/// <summary>
/// A zlib encoder for blocks of four-byte values. It matches only whole values, which finds the runs of nodata and the
/// repeats, and spends nothing on searching the noise. One for each thread.
/// </summary>
internal sealed unsafe class FloatDeflater(int mostValues)
{
    private const int HashBits = 12;

    /// <summary>DEFLATE's window, in values.</summary>
    private const int Reach = 8192;

    private readonly ushort[] lastSeen = new ushort[1 << HashBits];
    private readonly Match[] matches = new Match[mostValues + 1];

    /// <summary>The room that <see cref="Encode"/> needs.</summary>
    public static int MostBytes(int values) => 7 * values + 512;

    /// <summary>Returns the number of bytes. There are at most 65,536 values, and a multiple of 16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Encode(ReadOnlySpan<float> block, Span<byte> target)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(block.Length, mostValues);
        ArgumentOutOfRangeException.ThrowIfLessThan(target.Length, MostBytes(block.Length));
        fixed (uint* values = MemoryMarshal.Cast<float, uint>(block))
        fixed (byte* start = target)
        {
            int count = FindMatches(values, block.Length);
            PresetCode code = ChooseCode(values, count);
            // The zlib header: a window of 32 kB, and the fastest level.
            target[0] = 0x78;
            target[1] = 0x01;
            code.Header.CopyTo(target[2..]);
            int length = (int)(WriteSymbols(values, count, code, start + 2) - start);
            BinaryPrimitives.WriteUInt32BigEndian(target[length..], Adler32(values, block.Length));
            return length + 4;
        }
    }

    /// <summary>Each lane keeps its own running sums, and they are weighted by the bytes' places at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint Adler32(uint* values, int count)
    {
        const int Modulus = 65_521,
            Stretch = 256 * 8;
        ulong low = 1,
            high = 0;
        Vector256<uint> evenBytes = Vector256.Create(0x00FF_00FFu);
        for (int first = 0; first < count; first += Stretch)
        {
            int end = Math.Min(count, first + Stretch);
            // Each half of a lane adds up one of its value's bytes, and 256 bytes cannot overflow it.
            Vector256<uint> even = default,
                odd = default,
                earlier = default;
            for (int i = first; i < end; i += 8)
            {
                Vector256<uint> next = Vector256.Load(values + i);
                earlier +=
                    (even & Vector256.Create(0xFFFFu)) + (even >> 16) + (odd & Vector256.Create(0xFFFFu)) + (odd >> 16);
                even += next & evenBytes;
                odd += (next >> 8) & evenBytes;
            }
            high += low * 4 * (ulong)(end - first) + 32UL * Vector256.Sum(earlier);
            for (int lane = 0; lane < 8; lane++)
            {
                ulong b0 = even[lane] & 0xFFFF,
                    b1 = odd[lane] & 0xFFFF,
                    b2 = even[lane] >> 16,
                    b3 = odd[lane] >> 16;
                low += b0 + b1 + b2 + b3;
                high += (ulong)(32 - 4 * lane) * (b0 + b1 + b2 + b3) - b1 - 2 * b2 - 3 * b3;
            }
            low %= Modulus;
            high %= Modulus;
        }
        return (uint)(high << 16 | low);
    }

    /// <summary>How many values agree from the start, which the first does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CommonLength(uint* a, uint* b, int most)
    {
        int length = 0;
        for (; length + 8 <= most; length += 8)
        {
            uint same = Vector256
                .Equals(Vector256.Load(a + length), Vector256.Load(b + length))
                .ExtractMostSignificantBits();
            if (same != 0xFF)
                return length + BitOperations.TrailingZeroCount(~same);
        }
        while (length < most && a[length] == b[length])
            length++;
        return length;
    }

    /// <summary>Lists the matches, then an empty one at the end, and returns the number of real ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindMatches(uint* values, int length)
    {
        Array.Clear(lastSeen);
        int count = 0;
        fixed (ushort* seen = lastSeen)
        fixed (Match* found = matches)
        {
            for (int at = 1; at < length; at++)
            {
                uint value = values[at];
                int earlier = at - 1;
                if (values[earlier] != value)
                {
                    uint hash = value * 0x9E37_79B1 >> (32 - HashBits);
                    earlier = seen[hash];
                    seen[hash] = (ushort)at;
                    if (values[earlier] != value || at - earlier > Reach)
                        continue;
                }
                int common = CommonLength(
                    values + at,
                    values + earlier,
                    Math.Min(length - at, PresetCode.LongestMatch)
                );
                found[count++] = new(at, (short)common, (short)(at - earlier));
                at += common - 1;
            }
            found[count] = new(length, 0, 0);
        }
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PresetCode ChooseCode(uint* values, int count)
    {
        int literals = 0,
            singles = 0,
            longest = 0,
            usual = 0,
            next = 0;
        foreach (Match match in matches.AsSpan(0, count + 1))
        {
            int unmatched = match.At - next;
            literals += unmatched;
            singles += match.Length == 1 ? 1 : 0;
            if (unmatched > longest)
                (longest, usual) = (unmatched, next + unmatched / 2);
            next = match.At + match.Length;
        }
        return PresetCode.For((byte)(values[usual] >> 24), literals, count, singles);
    }

    /// <summary>
    /// Writes after the code's header, which is in place at <paramref name="target"/>, and returns the end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private byte* WriteSymbols(uint* values, int count, PresetCode code, byte* target)
    {
        var bits = new BitWriter(target + code.HeaderBits / 8, code.HeaderBits % 8);
        int at = 0;
        fixed (uint* literals = code.Literals)
        {
            foreach (Match match in matches.AsSpan(0, count + 1))
            {
                for (; at < match.At; at++)
                {
                    byte* bytes = (byte*)(values + at);
                    bits.Add(literals[bytes[0]]);
                    bits.Add(literals[bytes[1]]);
                    bits.Add(literals[bytes[2]]);
                    bits.Add(literals[bytes[3]]);
                    bits.Flush();
                }
                if (match.Length == 0)
                    break;
                bits.Add(code.Lengths[match.Length]);
                bits.Add(code.Distance(4 * match.Distance));
                bits.Flush();
                at += match.Length;
            }
        }
        bits.Add(code.End);
        bits.Flush();
        return bits.End;
    }

    /// <summary>All three count values, not bytes.</summary>
    private readonly record struct Match(int At, short Length, short Distance);

    /// <summary>Takes up to 56 bits between flushes. Its first byte may hold some bits already.</summary>
    private struct BitWriter(byte* next, int count)
    {
        private ulong pending = *next;

        public readonly byte* End => next + (count + 7) / 8;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ulong entry)
        {
            pending |= entry >> 8 << count;
            count += (byte)entry;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Flush()
        {
            Unsafe.WriteUnaligned(next, pending);
            next += count >> 3;
            pending >>= count & ~7;
            count &= 7;
        }
    }
}
