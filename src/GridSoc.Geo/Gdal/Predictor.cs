using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GridSoc.Geo.Gdal;

/// <summary>
/// Undoes TIFF's predictors on an inflated, little-endian block whose rows hold a multiple of 16 cells. Predictor 2
/// stores each cell less the one before it. Predictor 3 sorts a row's bytes by significance, the highest first, and
/// stores each less the one before it.
/// </summary>
internal static class Predictor
{
    /// <summary>A row must fit on the stack.</summary>
    private const int LongestRow = 1 << 15;

    public static bool CanUndo(int predictor, int cellBytes, int rowCells) =>
        predictor switch
        {
            1 => true,
            _ when rowCells % 16 != 0 || rowCells > LongestRow => false,
            2 => cellBytes <= 4,
            3 => cellBytes == 4,
            _ => false,
        };

    public static void Undo(int predictor, Span<byte> block, int rowBytes, int cellBytes)
    {
        if (predictor == 3)
            UndoFloats(block, rowBytes);
        else if (predictor == 2 && cellBytes == 1)
            AddUp<byte>(block, block, rowBytes);
        else if (predictor == 2 && cellBytes == 2)
            AddUp<ushort>(block, block, rowBytes);
        else if (predictor == 2)
            AddUp<uint>(block, block, rowBytes);
    }

    /// <summary>The running sum along each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddUp<T>(ReadOnlySpan<byte> steps, Span<byte> sums, int rowBytes)
    {
        ReadOnlySpan<Vector128<T>> from = MemoryMarshal.Cast<byte, Vector128<T>>(steps);
        Span<Vector128<T>> to = MemoryMarshal.Cast<byte, Vector128<T>>(sums);
        for (int i = 0; i < from.Length; )
        {
            Vector128<T> carry = default;
            for (int end = i + rowBytes / 16; i < end; i++)
            {
                Vector128<T> v = from[i];
                if (Vector128<T>.Count > 8)
                    v += Later(v, 1);
                if (Vector128<T>.Count > 4)
                    v += Later(v, 2);
                v += Later(v, 4);
                v += Later(v, 8);
                to[i] = v + carry;
                carry += Vector128.Create(v[Vector128<T>.Count - 1]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> Later<T>(Vector128<T> v, byte bytes) =>
        Vector128.Shuffle(v.AsByte(), Vector128<byte>.Indices - Vector128.Create(bytes)).As<byte, T>();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UndoFloats(Span<byte> block, int rowBytes)
    {
        Span<byte> sorted = stackalloc byte[rowBytes];
        ReadOnlySpan<Vector128<byte>> planes = MemoryMarshal.Cast<byte, Vector128<byte>>(sorted);
        for (int plane = planes.Length / 4; !block.IsEmpty; block = block[rowBytes..])
        {
            AddUp<byte>(block[..rowBytes], sorted, rowBytes);
            Span<Vector128<uint>> cells = MemoryMarshal.Cast<byte, Vector128<uint>>(block);
            for (int i = 0; i < plane; i++)
            {
                (Vector128<byte> a, Vector128<byte> b, Vector128<byte> c, Vector128<byte> d) = (
                    planes[i],
                    planes[plane + i],
                    planes[2 * plane + i],
                    planes[3 * plane + i]
                );
                Join(
                    (Vector128.WidenLower(a) << 8) | Vector128.WidenLower(b),
                    (Vector128.WidenLower(c) << 8) | Vector128.WidenLower(d),
                    cells[(4 * i)..]
                );
                Join(
                    (Vector128.WidenUpper(a) << 8) | Vector128.WidenUpper(b),
                    (Vector128.WidenUpper(c) << 8) | Vector128.WidenUpper(d),
                    cells[(4 * i + 2)..]
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(Vector128<ushort> high, Vector128<ushort> low, Span<Vector128<uint>> cells) =>
        (cells[0], cells[1]) = (
            (Vector128.WidenLower(high) << 16) | Vector128.WidenLower(low),
            (Vector128.WidenUpper(high) << 16) | Vector128.WidenUpper(low)
        );
}
