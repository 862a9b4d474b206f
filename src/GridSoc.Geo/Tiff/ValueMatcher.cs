using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Geo.Gdal;

namespace GridSoc.Geo.Tiff;

/// <summary>Values that repeat earlier ones. All three count values, not bytes.</summary>
internal readonly record struct ValueMatch(int At, short Length, short Distance);

/// <summary>
/// Finds where a block of floats repeats itself, in whole values. In most maps only nodata repeats, and then nothing
/// else is looked for. One for each thread.
/// </summary>
internal sealed unsafe class ValueMatcher(int mostValues)
{
    private const int HashBits = 12;

    private static readonly uint Nodata = BitConverter.SingleToUInt32Bits(MapWriter.Nodata);

    private readonly ushort[] lastSeen = new ushort[1 << HashBits];
    private readonly ValueMatch[] matches = new ValueMatch[mostValues + 1];
    private int count;

    /// <summary>The values that the last block's matches leave out.</summary>
    public int Unmatched { get; private set; }

    /// <summary>The matches in order, and then an empty one at the block's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<ValueMatch> Find(uint* values, int length)
    {
        count = 0;
        Unmatched = length;
        if (length % 64 == 0 && LooksLikeNoise(values, length))
            MatchNodata(values, length);
        else
            MatchAnyValue(values, length);
        matches[count] = new(length, 0, 0);
        return matches.AsSpan(0, count + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Hash(uint value) => value * 0x9E37_79B1 >> (32 - HashBits);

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

    /// <summary>A bit for each of 64 values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WhereNodata(uint* values, Vector256<uint> nodata)
    {
        ulong bits = 0;
        for (int i = 0; i < 64; i += 8)
            bits |= (ulong)Vector256.Equals(Vector256.Load(values + i), nodata).ExtractMostSignificantBits() << i;
        return bits;
    }

    /// <summary>Whether short stretches from all over the block hold enough values, and hardly any twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool LooksLikeNoise(uint* values, int length)
    {
        // The step is a prime, so that the stretches do not all fall in the same columns.
        const int Stretch = 16,
            Step = 307,
            Enough = 48;
        Array.Clear(lastSeen);
        uint nodata = Nodata;
        int tried = 0,
            repeated = 0;
        for (int start = 1; start + Stretch <= length; start += Step)
        {
            for (int at = start; at < start + Stretch; at++)
            {
                if (values[at] == nodata)
                    continue;
                ref ushort earlier = ref lastSeen[Hash(values[at])];
                tried++;
                repeated += values[earlier] == values[at] ? 1 : 0;
                earlier = (ushort)at;
            }
        }
        return tried >= Enough && 64 * repeated < tried;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MatchNodata(uint* values, int length)
    {
        Vector256<uint> nodata = Vector256.Create(Nodata);
        (int Start, int End) before = (0, 0);
        int start = -1;
        for (int first = 0; first < length; first += 64)
        {
            ulong isNodata = WhereNodata(values + first, nodata);
            ulong followsNodata = isNodata << 1 | (start < 0 ? 0UL : 1UL);
            for (ulong changes = isNodata ^ followsNodata; changes != 0; changes &= changes - 1)
            {
                int at = first + BitOperations.TrailingZeroCount(changes);
                if (start < 0)
                {
                    start = at;
                    continue;
                }
                MatchGap(start, at, before);
                before = (start, at);
                start = -1;
            }
        }
        if (start >= 0)
            MatchGap(start, length, before);
    }

    /// <summary>A run of nodata starts as a copy of the run before it, and goes on as a copy of itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MatchGap(int start, int end, (int Start, int End) before)
    {
        int copied = Math.Min(Math.Min(end - start, before.End - before.Start), PresetCode.LongestMatch);
        int distance = start - before.End + copied;
        if (copied > 0 && distance <= PresetCode.Reach)
            Add(start, copied, distance);
        else
            copied = 1;
        for (int at = start + copied; at < end; at += PresetCode.LongestMatch)
            Add(at, Math.Min(end - at, PresetCode.LongestMatch), 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int at, int length, int distance)
    {
        matches[count++] = new(at, (short)length, (short)distance);
        Unmatched -= length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MatchAnyValue(uint* values, int length)
    {
        Array.Clear(lastSeen);
        int matched = 0;
        fixed (ushort* seen = lastSeen)
        fixed (ValueMatch* first = matches)
        {
            ValueMatch* next = first;
            for (nint at = 1; at < length; at++)
            {
                uint value = values[at];
                nint earlier = at - 1;
                if (values[earlier] != value)
                {
                    uint hash = Hash(value);
                    earlier = seen[hash];
                    seen[hash] = (ushort)at;
                    if (values[earlier] != value || at - earlier > PresetCode.Reach)
                        continue;
                }
                *next = new((int)at, 1, (short)(at - earlier));
                matched++;
                // Most matches are of one value, and the processor can then run ahead to the next.
                if (at + 1 < length && values[at + 1] == values[earlier + 1])
                {
                    int most = Math.Min(length - (int)at, PresetCode.LongestMatch);
                    int common = CommonLength(values + at, values + earlier, most);
                    *next = new((int)at, (short)common, (short)(at - earlier));
                    matched += common - 1;
                    at += common - 1;
                }
                next++;
            }
            count = (int)(next - first);
        }
        Unmatched -= matched;
    }
}
