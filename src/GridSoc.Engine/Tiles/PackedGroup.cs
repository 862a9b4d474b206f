using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GridSoc.Engine.Tiles;

/// <summary>Eight cells that lie side by side in a tile, and which of them were packed into a batch. They are copied as one vector.</summary>
/// <param name="Cell">The place of the first in the tile: a multiple of 8.</param>
/// <param name="Chosen">A bit for each that is in the batch.</param>
/// <param name="Packed">The place in the batch of the first that is chosen. The others follow it.</param>
internal readonly record struct PackedGroup(int Cell, byte Chosen, int Packed)
{
    /// <summary>By the bits of <see cref="Chosen"/>: the chosen neighbours, in order.</summary>
    public static readonly Vector256<int>[] Packing = Tabulate(isPacking: true);

    /// <summary>By the same: each neighbour's place among the chosen, or −1.</summary>
    public static readonly Vector256<int>[] Spreading = Tabulate(isPacking: false);

    /// <summary>The chosen ones of <paramref name="neighbours"/> replaced by the first of <paramref name="packed"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Spread(
        Vector256<float> packed,
        Vector256<int> places,
        Vector256<float> neighbours
    ) => Vector256.ConditionalSelect((places >> 31).AsSingle(), neighbours, Vector256.ShuffleNative(packed, places));

    private static Vector256<int>[] Tabulate(bool isPacking)
    {
        var table = new Vector256<int>[256];
        Span<int> lanes = stackalloc int[8];
        for (int chosen = 0; chosen < table.Length; chosen++)
        {
            lanes.Fill(isPacking ? 0 : -1);
            for (int neighbour = 0, place = 0; neighbour < 8; neighbour++)
            {
                if ((chosen >> neighbour & 1) == 0)
                    continue;
                if (isPacking)
                    lanes[place++] = neighbour;
                else
                    lanes[neighbour] = place++;
            }
            table[chosen] = Vector256.Create<int>(lanes);
        }
        return table;
    }
}
