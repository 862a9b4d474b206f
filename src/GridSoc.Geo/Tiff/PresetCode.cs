using System.Collections;
using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace GridSoc.Geo.Tiff;

/// <summary>
/// A DEFLATE Huffman code (RFC 1951) made for a kind of block, and not for one block's own counts, which would cost
/// more to take than they save. An entry holds its bits above its lowest byte, and their number in it.
/// </summary>
internal sealed class PresetCode
{
    /// <summary>The longest match, in values of four bytes.</summary>
    public const int LongestMatch = 64;

    private const int EndOfBlock = 256,
        Symbols = 286,
        DistanceSymbols = 30;

    private static readonly ConcurrentDictionary<(byte, int, bool), PresetCode> Known = [];

    private readonly uint[] distances;

    private PresetCode(byte usualTopByte, int matchClass, bool matchesAreSingle)
    {
        double matches = Math.Pow(2, matchClass - 6);
        double[] weights = [.. Enumerable.Repeat(0.75 / 256, 256), .. Enumerable.Repeat(matches / 60, Symbols - 256)];
        // The top byte holds the sign and most of the exponent, so a block has few of them.
        weights[usualTopByte] += 0.14;
        foreach (int near in (int[])[usualTopByte - 1, usualTopByte + 1, usualTopByte ^ 0x80])
            weights[near & 0xFF] += 0.035;
        weights[LengthSymbol(4).Symbol] += matches * (matchesAreSingle ? 2 : 0.15);
        weights[LengthSymbol(4 * LongestMatch).Symbol] += matches * 0.1;
        int[] lengths = LengthsFor(weights);
        int[] distanceLengths = LengthsFor([
            .. Enumerable
                .Range(0, DistanceSymbols)
                .Select(symbol =>
                    symbol switch
                    {
                        3 => matchesAreSingle ? 3 : 10,
                        < 5 => 0.01,
                        17 => 3,
                        _ => 1,
                    }
                ),
        ]);

        Literals = Entries(lengths);
        distances = Entries(distanceLengths);
        Lengths =
        [
            0,
            .. Enumerable
                .Range(1, LongestMatch)
                .Select(values => LengthSymbol(4 * values))
                .Select(length => WithExtra(Literals[length.Symbol], length.Extra, length.Bits)),
        ];
        End = Literals[EndOfBlock];
        (Header, HeaderBits) = HeaderOf([.. lengths, .. distanceLengths]);
    }

    public uint[] Literals { get; }

    /// <summary>By a match's length in values.</summary>
    public ulong[] Lengths { get; }

    public uint End { get; }

    /// <summary>The start of a final block that uses this code.</summary>
    public byte[] Header { get; }

    public int HeaderBits { get; }

    /// <param name="usualTopByte">Of the values that are not matched.</param>
    /// <param name="literals">Their number.</param>
    /// <param name="matches">The number of matches.</param>
    /// <param name="singleMatches">Of those, the ones of one value.</param>
    public static PresetCode For(byte usualTopByte, int literals, int matches, int singleMatches)
    {
        int matchClass = Math.Clamp(BitOperations.Log2((uint)(24L * matches / (literals + 1))), 0, 8);
        return Known.GetOrAdd((usualTopByte, matchClass, 2 * singleMatches > matches), key =>
            new(key.Item1, key.Item2, key.Item3)
        );
    }

    /// <summary>For a distance of four bytes or more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Distance(int bytes)
    {
        int extraBits = BitOperations.Log2((uint)bytes - 1) - 1;
        int symbol = 2 * extraBits + ((bytes - 1) >> extraBits);
        return WithExtra(distances[symbol], (bytes - 1) & ((1 << extraBits) - 1), extraBits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WithExtra(uint entry, int extra, int bits) =>
        entry + ((ulong)extra << (8 + (byte)entry)) + (ulong)bits;

    private static (int Symbol, int Extra, int Bits) LengthSymbol(int bytes)
    {
        int bits = Math.Max(0, BitOperations.Log2((uint)bytes - 3) - 2);
        return (257 + 4 * bits + ((bytes - 3) >> bits), (bytes - 3) & ((1 << bits) - 1), bits);
    }

    /// <summary>
    /// Huffman's algorithm. The least weight keeps every code within 14 bits, so that four fit one write.
    /// </summary>
    private static int[] LengthsFor(double[] weights)
    {
        double least = weights.Sum() / 4096;
        int[] lengths = new int[weights.Length];
        var trees = new PriorityQueue<int[], (double Weight, int First)>(
            weights.Select((weight, symbol) => (new[] { symbol }, (Math.Max(weight, least), symbol)))
        );
        while (
            trees.TryDequeue(out int[]? first, out (double Weight, int First) a)
            && trees.TryDequeue(out int[]? second, out (double Weight, int First) b)
        )
        {
            int[] joined = [.. first, .. second];
            foreach (int symbol in joined)
                lengths[symbol]++;
            trees.Enqueue(joined, (a.Weight + b.Weight, a.First));
        }
        return lengths;
    }

    private static uint[] Entries(int[] lengths)
    {
        uint[] entries = new uint[lengths.Length];
        for (int length = 1, code = 0; length <= 15; length++, code <<= 1)
        for (int symbol = 0; symbol < lengths.Length; symbol++)
            if (lengths[symbol] == length)
                entries[symbol] = (uint)(Reversed(code++, length) << 8 | length);
        return entries;
    }

    private static int Reversed(int code, int length)
    {
        int reversed = 0;
        for (int bit = 0; bit < length; bit++)
            reversed = reversed << 1 | (code >> bit & 1);
        return reversed;
    }

    private static (byte[] Bytes, int Bits) HeaderOf(int[] lengths)
    {
        const int Repeat = 16;
        var bits = new BitArray(8 * 256);
        int count = 0;
        void Put(int value, int width)
        {
            for (int bit = 0; bit < width; bit++)
                bits[count++] = (value >> bit & 1) == 1;
        }
        uint[] codes = Entries(LengthsFor([.. Enumerable.Range(0, 19).Select(symbol => symbol == Repeat ? 8.0 : 1)]));
        void PutSymbol(int symbol) => Put((int)(codes[symbol] >> 8), (byte)codes[symbol]);

        // The final block, with codes of its own.
        Put(0b101, 3);
        Put(Symbols - 257, 5);
        Put(DistanceSymbols - 1, 5);
        Put(codes.Length - 4, 4);
        foreach (int symbol in (int[])[16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15])
            Put((byte)codes[symbol], 3);
        for (int i = 0; i < lengths.Length; )
        {
            int same = i == 0 ? 0 : lengths.Skip(i).Take(6).TakeWhile(length => length == lengths[i - 1]).Count();
            PutSymbol(same < 3 ? lengths[i] : Repeat);
            if (same >= 3)
                Put(same - 3, 2);
            i += same < 3 ? 1 : same;
        }
        byte[] bytes = new byte[256];
        bits.CopyTo(bytes, 0);
        return (bytes, count);
    }
}
