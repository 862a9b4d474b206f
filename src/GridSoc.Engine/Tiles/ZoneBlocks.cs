using System.Runtime.CompilerServices;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Tiles;

/// <summary>One zone's blocks of errors in a tile, by the cell at each one's corner.</summary>
/// <param name="sparePages">
/// Shared by a thread's zones. With arrays of their own, every small region would come to hold one as large as the total's.
/// </param>
internal sealed class ZoneBlocks(Stack<ErrorBlock[]> sparePages)
{
    private const int PageLength = 16;

    private readonly List<ErrorBlock[]> pages = [];
    private int lastCorner = -1,
        lastSlot;

    public Dictionary<int, int> Slots { get; } = [];

    public int Cells { get; set; }

    /// <summary>Which of the entries of <see cref="NearPairs"/> are the zone's.</summary>
    public List<Range> NearEntries { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref ErrorBlock InSlot(int slot) => ref pages[slot / PageLength][slot % PageLength];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref ErrorBlock At(int corner)
    {
        if (corner != lastCorner && !Slots.TryGetValue(corner, out lastSlot))
            Open(corner);
        lastCorner = corner;
        return ref InSlot(lastSlot);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ZoneBlocks more)
    {
        foreach ((int corner, int slot) in more.Slots)
            At(corner).Add(more.InSlot(slot));
        Cells += more.Cells;
        NearEntries.AddRange(more.NearEntries);
    }

    public void Clear()
    {
        pages.ForEach(sparePages.Push);
        pages.Clear();
        Slots.Clear();
        NearEntries.Clear();
        Cells = 0;
        lastCorner = -1;
    }

    private void Open(int corner)
    {
        lastSlot = Slots.Count;
        Slots.Add(corner, lastSlot);
        if (lastSlot % PageLength == 0)
            pages.Add(sparePages.Count > 0 ? sparePages.Pop() : new ErrorBlock[PageLength]);
        InSlot(lastSlot) = default;
    }
}
