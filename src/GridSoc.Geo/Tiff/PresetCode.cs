using System.Collections;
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

    /// <summary>DEFLATE's window, in values.</summary>
    public const int Reach = 8192;

    private const int EndOfBlock = 256,
        Symbols = 286,
        DistanceSymbols = 30;

    private const int MatchClasses = 9;

    private static readonly PresetCode?[] Known = new PresetCode?[256 * MatchClasses * 2];

    /// <summary>The two codes for distances, which all the codes for values share.</summary>
    private static readonly DistanceCode AfterSingles = DistanceCode.Of(DistanceLengths(ofRuns: 3)),
        AfterRuns = DistanceCode.Of(DistanceLengths(ofRuns: 10));

    private PresetCode(int[] lengths, DistanceCode distances)
    {
        Literals = Entries(lengths);
        Distances = distances.Entries;
        Lengths = new ulong[LongestMatch + 1];
        for (int values = 1; values <= LongestMatch; values++)
        {
            (int symbol, int extra, int bits) = LengthSymbol(4 * values);
            Lengths[values] = WithExtra(Literals[symbol], extra, bits);
        }
        End = Literals[EndOfBlock];
        (Header, HeaderBits) = HeaderOf([.. lengths.AsSpan(0, Symbols), .. distances.Lengths]);
    }

    /// <summary>The code that RFC 1951 gives, which a block need not state.</summary>
    public static PresetCode Fixed { get; } =
        new(
            [
                .. Enumerable.Repeat(8, 144),
                .. Enumerable.Repeat(9, 112),
                .. Enumerable.Repeat(7, 24),
                .. Enumerable.Repeat(8, 8),
            ],
            DistanceCode.Of([.. Enumerable.Repeat(5, DistanceSymbols)])
        );

    public uint[] Literals { get; }

    /// <summary>By a match's distance in values.</summary>
    public ulong[] Distances { get; }

    /// <summary>By a match's length in values.</summary>
    public ulong[] Lengths { get; }

    public uint End { get; }

    /// <summary>The start of a final block that uses this code.</summary>
    public byte[] Header { get; }

    public int HeaderBits { get; }

    /// <param name="usualTopByte">Of the values that are not matched.</param>
    /// <param name="literals">Their number.</param>
    /// <param name="matches">The number of matches.</param>
    /// <param name="matchesAreSingle">Whether most matches are of one value.</param>
    public static PresetCode For(byte usualTopByte, int literals, int matches, bool matchesAreSingle)
    {
        int matchClass = Math.Clamp(BitOperations.Log2((uint)(24L * matches / (literals + 1))), 0, MatchClasses - 1);
        int kind = (usualTopByte * MatchClasses + matchClass) * 2 + (matchesAreSingle ? 1 : 0);
        // Two threads may both make it, and theirs are the same.
        return Known[kind] ??= new(
            SymbolLengths(usualTopByte, matchClass, matchesAreSingle),
            matchesAreSingle ? AfterSingles : AfterRuns
        );
    }

    private static int[] SymbolLengths(byte usualTopByte, int matchClass, bool matchesAreSingle)
    {
        double matches = Math.Pow(2, matchClass - 6);
        double[] weights = new double[Symbols];
        for (int symbol = 0; symbol < Symbols; symbol++)
            weights[symbol] = symbol < EndOfBlock ? 0.75 / 256 : matches / 60;
        // The top byte holds the sign and most of the exponent, so a block has few of them.
        weights[usualTopByte] += 0.14;
        foreach (int near in (int[])[usualTopByte - 1, usualTopByte + 1, usualTopByte ^ 0x80])
            weights[near & 0xFF] += 0.035;
        weights[LengthSymbol(4).Symbol] += matches * (matchesAreSingle ? 2 : 0.15);
        weights[LengthSymbol(4 * LongestMatch).Symbol] += matches * 0.1;
        return LengthsFor(weights);
    }

    /// <summary>Symbol 3 is the value before, and 17 the one above in a block of 128.</summary>
    private static int[] DistanceLengths(double ofRuns)
    {
        double[] weights = new double[DistanceSymbols];
        for (int symbol = 0; symbol < DistanceSymbols; symbol++)
            weights[symbol] = symbol switch
            {
                3 => ofRuns,
                < 5 => 0.01,
                17 => 3,
                _ => 1,
            };
        return LengthsFor(weights);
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
        int leaves = weights.Length;
        // Weights are whole numbers here, above the symbol's own, so that one sort orders both.
        const int SymbolBits = 9;
        long[] sorted = new long[leaves];
        for (int symbol = 0; symbol < leaves; symbol++)
            sorted[symbol] = (long)(Math.Max(weights[symbol], least) * 1e9) << SymbolBits | (uint)symbol;
        Array.Sort(sorted);

        // The leaves in order of weight, and then the trees, which are made in that order too.
        long[] weightOf = new long[2 * leaves - 1];
        int[] parent = new int[weightOf.Length];
        for (int leaf = 0; leaf < leaves; leaf++)
            weightOf[leaf] = sorted[leaf] >> SymbolBits;
        for (int leaf = 0, tree = leaves, made = leaves; made < weightOf.Length; made++)
        {
            for (int child = 0; child < 2; child++)
            {
                bool takeLeaf = leaf < leaves && (tree == made || weightOf[leaf] <= weightOf[tree]);
                int lightest = takeLeaf ? leaf++ : tree++;
                weightOf[made] += weightOf[lightest];
                parent[lightest] = made;
            }
        }

        int[] depth = new int[weightOf.Length];
        for (int node = depth.Length - 2; node >= 0; node--)
            depth[node] = depth[parent[node]] + 1;
        int[] lengths = new int[leaves];
        for (int leaf = 0; leaf < leaves; leaf++)
            lengths[sorted[leaf] & ((1 << SymbolBits) - 1)] = depth[leaf];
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
            int same = 0;
            while (i > 0 && same < 6 && i + same < lengths.Length && lengths[i + same] == lengths[i - 1])
                same++;
            PutSymbol(same < 3 ? lengths[i] : Repeat);
            if (same >= 3)
                Put(same - 3, 2);
            i += same < 3 ? 1 : same;
        }
        byte[] bytes = new byte[256];
        bits.CopyTo(bytes, 0);
        return (bytes, count);
    }

    /// <summary>The lengths of the symbols, and an entry for each distance in values.</summary>
    private sealed record DistanceCode(int[] Lengths, ulong[] Entries)
    {
        public static DistanceCode Of(int[] lengths)
        {
            uint[] symbols = PresetCode.Entries(lengths);
            ulong[] entries = new ulong[Reach + 1];
            for (int values = 1; values <= Reach; values++)
            {
                int past = 4 * values - 1;
                int extraBits = BitOperations.Log2((uint)past) - 1;
                uint symbol = symbols[2 * extraBits + (past >> extraBits)];
                entries[values] = WithExtra(symbol, past & ((1 << extraBits) - 1), extraBits);
            }
            return new(lengths, entries);
        }
    }
}
