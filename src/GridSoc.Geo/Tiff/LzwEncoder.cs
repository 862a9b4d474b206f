using System.Numerics;
using System.Runtime.CompilerServices;

namespace GridSoc.Geo.Tiff;

/// <summary>LZW as in section 13 of TIFF 6.0. One for each thread.</summary>
internal sealed class LzwEncoder
{
    private const int Clear = 256,
        End = 257,
        FirstFree = 258,
        Full = 4094,
        Slots = 1 << 13;

    /// <summary>
    /// A hash table of strings: the code of the prefix, the last byte, and the string's own code. 0 is free.
    /// </summary>
    private readonly uint[] strings = new uint[Slots];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Encode(ReadOnlySpan<byte> bytes, Span<byte> target)
    {
        int length = 0,
            pending = 0,
            pendingBits = 0,
            next = FirstFree;
        void Put(Span<byte> to, int code)
        {
            int width = BitOperations.Log2((uint)next) + 1;
            pending = pending << width | code;
            for (pendingBits += width; pendingBits >= 8; pendingBits -= 8)
                to[length++] = (byte)(pending >> (pendingBits - 8));
        }
        void CountString(Span<byte> to)
        {
            if (++next < Full)
                return;
            Put(to, Clear);
            Array.Clear(strings);
            next = FirstFree;
        }

        Array.Clear(strings);
        Put(target, Clear);
        int prefix = bytes[0];
        foreach (byte last in bytes[1..])
        {
            uint key = (uint)(prefix << 8 | last),
                slot = key * 0x9E37_79B1 >> 19;
            while (strings[slot] != 0 && strings[slot] >> 12 != key)
                slot = (slot + 1) % Slots;
            if (strings[slot] != 0)
            {
                prefix = (int)(strings[slot] & 0xFFF);
                continue;
            }
            Put(target, prefix);
            strings[slot] = key << 12 | (uint)next;
            CountString(target);
            prefix = last;
        }
        Put(target, prefix);
        CountString(target);
        Put(target, End);
        if (pendingBits > 0)
            target[length++] = (byte)(pending << (8 - pendingBits));
        return length;
    }
}
