using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Kernels;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;
using GridSoc.Geo.Tiff;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// One thread's work on a tile: cover it with the regions, read the layers, pack the cropland cells, evaluate each
/// once, weight it into its zones, and write the maps.
/// </summary>
internal sealed class TileWorker
{
    /// <summary>
    /// Neighbours that were digitised apart overlap by slivers of a cell, which are not worth a warning.
    /// </summary>
    private const double Sliver = 0.01;

    private readonly Plan plan;
    private readonly CancellationToken cancel;
    private readonly TileCoverage coverage;
    private readonly TileInputs inputs;
    private readonly CellPacker packer;
    private readonly PackedCells cells;
    private readonly SharedCells shared;
    private readonly SummedKernel kernel;
    private readonly TileMaps? maps;
    private readonly MapColumn[] previews = [];
    private readonly double[] flags = [];
    private readonly ZoneSums regionSums;
    private readonly TileErrors[] errors;
    private readonly WorldSampler? world;
    private Summary summary = null!;

    /// <summary>Without stores for the maps, only the sums are made.</summary>
    public TileWorker(Plan plan, List<BlockStore>? stores, CancellationToken cancel)
    {
        this.plan = plan;
        this.cancel = cancel;
        var scratch = new AlignmentScratch(plan.Grid, plan.Side, cancel);
        coverage = new(plan, scratch.Accumulator);
        inputs = new(plan, coverage, scratch);
        packer = new(plan, inputs);
        cells = packer.Cells;
        shared = new(plan);
        kernel = new(plan.Job, plan.Schema, cells, packer.Locate, cancel);
        regionSums = ZoneSums.Empty(plan.Schema);
        world = WorldSampler.For(plan, packer);
        errors = [.. plan.Summing.Select((_, set) => new TileErrors(plan, packer, kernel, set))];
        if (stores is null)
            return;
        maps = new(plan, packer, kernel, stores);
        previews = [.. plan.Schema.Previews.Select(kernel.ColumnOf)];
        if (previews.Length > 0)
            flags = kernel.Quality.Values;
    }

    public Summary Process(Window tile)
    {
        summary = Summary.ForTile(plan.Schema);
        if (!coverage.MoveTo(tile) || !inputs.Read(tile, summary))
            return summary;
        if (previews.Length > 0)
            summary.Aggregates = new(plan.Schema, tile);
        packer.Tile = tile;

        shared.Clear();
        foreach ((int region, int first, int end) in coverage.Selected)
        {
            AddRegion(region, coverage.Runs(first, end));
            summary.Trim();
        }
        AddSharedCells();
        foreach (TileErrors set in errors)
            set.Finish(tile, summary);
        world?.FinishTile(summary);
        maps?.Write(tile, summary);
        return summary;
    }

    /// <summary>
    /// A cell that only one region touches has the same weight in the region, its group and the total.
    /// </summary>
    private void AddRegion(int region, ReadOnlySpan<Run> runs)
    {
        regionSums.Clear();
        foreach (Run run in runs)
            PackRun(region, run);
        if (cells.Count > 0)
            AddOwnBatch(region);

        summary.OpenZone(ZoneOf(region)).Add(regionSums);
        if (region == TileCoverage.NoRegion)
            return;
        AddRegionTo(region, plan.TotalZone);
        foreach (int group in plan.GroupsOf[region])
            AddRegionTo(region, group);
    }

    private int ZoneOf(int region) => region == TileCoverage.NoRegion ? plan.TotalZone : region;

    private void AddRegionTo(int region, int zone)
    {
        summary.OpenZone(zone).Add(regionSums);
        foreach (TileErrors set in errors)
            set.AddRegionTo(region, zone);
    }

    private void AddBatch(int zone, double[] hectares)
    {
        AddBatch(zone, summary.OpenZone(zone), hectares);
        // The draws are added to all the batch's zones at its end.
        if (plan.Schema.Drawn.Length == 0)
            summary.Trim();
    }

    private void AddBatch(int zone, ZoneSums sums, double[] hectares)
    {
        kernel.AddTo(sums, hectares);
        foreach (TileErrors set in errors)
            set.Add(zone, hectares);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackRun(int region, Run run)
    {
        int start = run.Row * plan.Side + run.Column;
        int end = start + run.Length;
        for (int word = start / 64; word * 64 < end; word++)
        {
            ulong cropland = inputs.Cropland.Words[word] & CellMask.Range(word, start, end);
            ulong common = coverage.Shared.Words[word];
            for (ulong bits = cropland & ~common; bits != 0; )
            {
                int first = BitOperations.TrailingZeroCount(bits) & ~7;
                uint chosen = (byte)(bits >> first);
                uint left = packer.AddGroup(word * 64 + first, chosen, run.Coverage);
                bits -= (ulong)(chosen - left) << first;
                if (packer.IsFull)
                    AddOwnBatch(region);
            }
            for (ulong bits = cropland & common; bits != 0; bits &= bits - 1)
                shared.Add(region, word * 64 + BitOperations.TrailingZeroCount(bits), run.Coverage);
        }
    }

    private void AddOwnBatch(int region)
    {
        Evaluate();
        AddBatch(ZoneOf(region), regionSums, cells.Hectares);
        FinishBatch();
    }

    /// <summary>
    /// In a group and in the total, a shared cell counts by the union of its regions.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSharedCells()
    {
        shared.Settle(packer.Tile);
        for (int next = 0; next < shared.Count; )
        {
            int first = next;
            for (; next < shared.Count && !packer.IsFull; next++)
            {
                (int cell, double union, double overlap) = shared[next];
                packer.Add(cell, union);
                if (overlap > Sliver)
                    summary[Tally.OverlapHa] += overlap * inputs.CroplandHa(cell);
            }
            Evaluate();
            AddBatch(plan.TotalZone, cells.Hectares);
            shared.AddToZones(first, cells, AddBatch);
            FinishBatch();
        }
    }

    private void Evaluate()
    {
        cancel.ThrowIfCancellationRequested();
        packer.Gather(summary);
        world?.AddBatch();
        kernel.Evaluate();
    }

    /// <summary>Call it once every zone has taken the batch.</summary>
    private void FinishBatch()
    {
        kernel.Draw();
        summary.Trim();
        maps?.Add();
        summary.Aggregates?.Add(cells, packer.Index, previews, flags);
        packer.Clear();
    }
}
