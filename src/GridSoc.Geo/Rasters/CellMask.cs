using System.Numerics;
using System.Runtime.CompilerServices;

namespace GridSoc.Geo.Rasters;

/// <summary>One bit for each cell of a square tile, row by row. The side is a multiple of 64.</summary>
internal sealed class CellMask(int side)
{
    public ulong[] Words { get; } = new ulong[side * side / 64];

    public bool Any => Words.AsSpan().ContainsAnyExcept(0UL);

    public bool this[int cell] => (Words[cell >> 6] >> cell & 1) != 0;

    /// <summary>
    /// The bits of one word that lie in the cells from <paramref name="start"/> up to <paramref name="end"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Range(int word, int start, int end) =>
        (start > word << 6 ? ulong.MaxValue << start : ulong.MaxValue)
        & (end < (word + 1) << 6 ? ~(ulong.MaxValue << end) : ulong.MaxValue);

    public void Clear() => Array.Clear(Words);

    /// <summary>
    /// The first set cell from <paramref name="start"/> on; at least <paramref name="end"/> if none comes before that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int start, int end)
    {
        for (; start < end; start = (start | 63) + 1)
        {
            ulong bits = Words[start >> 6] >> start;
            if (bits != 0)
                return start + BitOperations.TrailingZeroCount(bits);
        }
        return end;
    }

    public bool AnyIn(Window part)
    {
        for (int y = part.Y; y < part.Bottom; y++)
            if (Next(y * side + part.X, y * side + part.Right) < y * side + part.Right)
                return true;
        return false;
    }

    public void Set(int cell) => Words[cell >> 6] |= 1UL << cell;
}
