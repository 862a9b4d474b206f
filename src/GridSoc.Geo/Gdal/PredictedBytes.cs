using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GridSoc.Geo.Gdal;

/// <summary>The sum of a block's bytes as they were before compression, from its decoded cells, for <see cref="DeflateCheck"/>.</summary>
internal static class PredictedBytes
{
    /// <summary>TIFF's predictor 2 stores each cell less the one before it. Predictor 3 does so byte by byte, the highest bytes of a row first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long Sum(ReadOnlySpan<byte> block, int rowBytes, int cellBytes, int predictor)
    {
        long sum = 0;
        Span<byte> stored = stackalloc byte[rowBytes + Vector<byte>.Count];
        for (; !block.IsEmpty; block = block[rowBytes..])
        {
            ReadOnlySpan<byte> row = block[..rowBytes];
            (predictor == 1 ? row : row[..cellBytes]).CopyTo(stored);
            if (predictor == 3 || (predictor == 2 && cellBytes == 1)) Subtract<byte>(row, cellBytes, stored);
            else if (predictor == 2 && cellBytes == 2) Subtract<ushort>(row, cellBytes, stored);
            else if (predictor == 2) Subtract<uint>(row, cellBytes, stored);
            for (int k = 1; predictor == 3 && k < cellBytes; k++) stored[k - 1] -= row[rowBytes - cellBytes + k];
            Vector<uint> lanes = default;
            for (int i = 0; i < rowBytes; i += Vector<byte>.Count)
            {
                Vector<ushort> pairs = Vector.AsVectorUInt16(new Vector<byte>(stored[i..]));
                Vector<uint> fours = Vector.AsVectorUInt32((pairs >> 8) + (pairs & new Vector<ushort>(0xFF)));
                lanes += (fours >> 16) + (fours & new Vector<uint>(0xFFFF));
            }
            sum += Vector.Sum(lanes);
        }
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract<T>(ReadOnlySpan<byte> row, int cellBytes, Span<byte> stored) where T : unmanaged
    {
        ReadOnlySpan<T> later = MemoryMarshal.Cast<byte, T>(row[cellBytes..]), earlier = MemoryMarshal.Cast<byte, T>(row);
        Span<T> target = MemoryMarshal.Cast<byte, T>(stored[cellBytes..]);
        for (int next = 0, last = later.Length - Vector<T>.Count; last >= 0 && next < later.Length; next += Vector<T>.Count)
        {
            int i = Math.Min(next, last);
            (new Vector<T>(later[i..]) - new Vector<T>(earlier[i..])).CopyTo(target[i..]);
        }
    }
}
