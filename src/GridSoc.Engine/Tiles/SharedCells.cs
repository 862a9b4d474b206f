using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Engine.Jobs;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// The cropland cells of a tile that several regions touch, and how much of each lies in each zone. One for each
/// thread.
/// </summary>
internal sealed class SharedCells(Plan plan)
{
    private readonly int batchSize = plan.File.Job.BatchSize;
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
    /// The cell's place in the tile, and the sum of its regions' coverage, which passes 1 where they overlap.
    /// </summary>
    public (int Cell, double Coverage) this[int index] => (cells[index], coverage[index]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int region, int cell, double share)
    {
        numberOf ??= new int[plan.Side * plan.Side];
        if (numberOf[cell] == 0)
        {
            cells.Add(cell);
            coverage.Add(0);
            numberOf[cell] = cells.Count;
        }
        int index = numberOf[cell] - 1;
        coverage[index] += share;
        AddPart(new(region, index, share));
        if (plan.Zones[region].Group is { } group)
            AddPart(new(group, index, share));
    }

    /// <summary>Call this between the last <see cref="Add"/> and the first batch.</summary>
    public void SortByBatch() => CollectionsMarshal.AsSpan(sortKeys).Sort(CollectionsMarshal.AsSpan(parts));

    /// <summary>
    /// Adds an evaluated batch, whose first cell is this list's <paramref name="first"/>, to each region and group that
    /// it touches.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddToZones(int first, PackedCells batch, IKernel kernel, Summary summary)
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
            kernel.AddTo(summary.OpenZone(zone), hectares);
        }
    }

    public void Clear()
    {
        foreach (int cell in cells)
            numberOf![cell] = 0;
        cells.Clear();
        coverage.Clear();
        parts.Clear();
        sortKeys.Clear();
        partsDone = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPart(Part part)
    {
        parts.Add(part);
        sortKeys.Add((long)(part.Index / batchSize) * plan.Zones.Length + part.Zone);
    }

    private readonly record struct Part(int Zone, int Index, double Share);
}
