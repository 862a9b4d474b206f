using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// The cropland cells of a tile that several regions touch, and how much of each lies in each zone. One for each
/// thread.
/// </summary>
internal sealed class SharedCells(Plan plan)
{
    /// <summary>Coverage that differs by less is the same.</summary>
    private const double Rounding = 1e-6;

    private readonly CellUnion union = new();
    private readonly List<double> unions = [];

    /// <summary>
    /// Each region's part of a cell, in the order of <see cref="Add"/>, with the place of the cell's part before it.
    /// </summary>
    private readonly List<(Part Part, int Previous)> regionParts = [];

    private readonly List<int> lastPart = [];
    private readonly int batchSize = plan.Job.BatchSize;
    private readonly List<int> cells = [];
    private readonly List<double> coverage = [];
    private readonly List<Part> parts = [];
    private readonly List<long> sortKeys = [];
    private readonly double[] hectares = new double[PackedCells.Capacity];

    /// <summary>For each cell of the tile, its place in <see cref="cells"/>, counted from 1.</summary>
    private int[]? numberOf;

    private int partsDone;

    public int Count => cells.Count;

    /// <summary>
    /// The cell's place in the tile, the share of it that any region covers, and by how much the regions' shares add up
    /// to more.
    /// </summary>
    public (int Cell, double Union, double Overlap) this[int index] =>
        (cells[index], unions[index], coverage[index] - unions[index]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int region, int cell, double share)
    {
        numberOf ??= new int[plan.Side * plan.Side];
        if (numberOf[cell] == 0)
        {
            cells.Add(cell);
            coverage.Add(0);
            lastPart.Add(-1);
            numberOf[cell] = cells.Count;
        }
        int index = numberOf[cell] - 1;
        coverage[index] += share;
        regionParts.Add((new(region, index, share), lastPart[index]));
        lastPart[index] = regionParts.Count - 1;
    }

    /// <summary>
    /// Finds each cell's share of its groups and of the total. Call it between the last <see cref="Add"/> and the first
    /// batch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(Window tile)
    {
        // Where regions fill a cell exactly they are taken to be neighbours, unless any cell of the tile shows an
        // overlap.
        bool anyOverlap = false;
        for (int index = 0; index < cells.Count; index++)
        {
            unions.Add(
                Math.Abs(coverage[index] - 1) < Rounding ? Math.Min(coverage[index], 1) : UnionOf(PartsOf(index), tile)
            );
            anyOverlap |= Overlaps(index);
        }
        for (int index = 0; anyOverlap && index < cells.Count; index++)
            if (Math.Abs(coverage[index] - 1) < Rounding)
                unions[index] = UnionOf(PartsOf(index), tile);

        foreach ((Part part, _) in CollectionsMarshal.AsSpan(regionParts))
        {
            AddPart(part);
            foreach (int group in Overlaps(part.Index) ? [] : plan.GroupsOf[part.Zone])
                AddPart(part with { Zone = group });
        }
        for (int index = 0; anyOverlap && index < cells.Count; index++)
            if (Overlaps(index))
                AddGroupUnions(index, tile);
        CollectionsMarshal.AsSpan(sortKeys).Sort(CollectionsMarshal.AsSpan(parts));
    }

    /// <summary>
    /// Adds an evaluated batch, whose first cell is this list's <paramref name="first"/>, to each region and group that
    /// it touches.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddToZones(int first, PackedCells batch, Action<int, double[]> addToZone)
    {
        bool InBatch(int part) => part < parts.Count && parts[part].Index < first + batch.Count;
        while (InBatch(partsDone))
        {
            int zone = parts[partsDone].Zone;
            Array.Clear(hectares);
            for (; InBatch(partsDone) && parts[partsDone].Zone == zone; partsDone++)
                hectares[parts[partsDone].Index - first] += parts[partsDone].Share;
            for (int i = 0; i < batch.Count; i++)
                hectares[i] = double.MinNative(hectares[i], 1) * batch.CellAreaHa[i];
            addToZone(zone, hectares);
        }
    }

    public void Clear()
    {
        foreach (int cell in cells)
            numberOf![cell] = 0;
        cells.Clear();
        coverage.Clear();
        unions.Clear();
        regionParts.Clear();
        lastPart.Clear();
        parts.Clear();
        sortKeys.Clear();
        partsDone = 0;
    }

    private bool Overlaps(int index) => coverage[index] - unions[index] > Rounding;

    private List<Part> PartsOf(int index)
    {
        List<Part> ofCell = [];
        for (int at = lastPart[index]; at >= 0; at = regionParts[at].Previous)
            ofCell.Add(regionParts[at].Part);
        return ofCell;
    }

    private void AddGroupUnions(int index, Window tile)
    {
        IEnumerable<IGrouping<int, Part>> groups =
            from part in PartsOf(index)
            from zone in plan.GroupsOf[part.Zone]
            group part by zone;
        foreach (IGrouping<int, Part> members in groups)
            AddPart(new(members.Key, index, UnionOf([.. members], tile)));
    }

    private double UnionOf(List<Part> ofCell, Window tile)
    {
        double sum = Math.Min(ofCell.Sum(part => part.Share), 1);
        if (ofCell.Count == 1 || ofCell.Exists(part => part.Share == 1))
            return sum;
        (int row, int column) = Math.DivRem(cells[ofCell[0].Index], plan.Side);
        double exact = union.Of(ofCell.Select(part => plan.Outlines![part.Zone]), tile.X + column, tile.Y + row);
        return sum - exact < Rounding ? sum : exact;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPart(Part part)
    {
        parts.Add(part);
        sortKeys.Add((long)(part.Index / batchSize) * plan.Zones.Length + part.Zone);
    }

    private readonly record struct Part(int Zone, int Index, double Share);
}
