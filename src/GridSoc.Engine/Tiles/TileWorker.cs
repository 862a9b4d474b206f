using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Jobs;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;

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
    private readonly PackedCells cells;
    private readonly SharedCells shared;
    private readonly IKernel kernel;
    private readonly TileMaps? maps;
    private readonly MapColumn[] previews = [];
    private readonly double[] regionSums;
    private Summary summary = null!;

    /// <summary>Without writers, only the sums are made.</summary>
    public TileWorker(Plan plan, MapWriter[]? writers, CancellationToken cancel)
    {
        this.plan = plan;
        this.cancel = cancel;
        var scratch = new AlignmentScratch(plan.Grid, plan.Side, cancel);
        coverage = new(plan, scratch.Accumulator);
        inputs = new(plan, coverage, scratch);
        cells = new(plan, inputs);
        shared = new(plan);
        kernel = plan.File.Job.CreateKernel(plan.Settings, cells);
        regionSums = new double[plan.Schema.SumCount];
        if (writers is null)
            return;
        maps = new(plan, cells, kernel, writers);
        previews = [.. plan.Schema.Previews.Select(kernel.ColumnOf)];
    }

    public Summary Process(Window tile)
    {
        summary = new Summary(plan.Schema);
        if (!coverage.MoveTo(tile) || !inputs.Read(tile, summary))
            return summary;
        if (previews.Length > 0)
            summary.Aggregates = new(plan.Schema, tile);
        cells.Tile = tile;
        maps?.Begin(inputs.Cropland);
        shared.Clear();
        foreach ((int region, int first, int end) in coverage.Selected)
            AddRegion(region, coverage.Runs(first, end));
        AddSharedCells();
        maps?.Write(tile, summary);
        return summary;
    }

    /// <summary>
    /// A cell that only one region touches has the same weight in the region, its group and the total.
    /// </summary>
    private void AddRegion(int region, ReadOnlySpan<Run> runs)
    {
        Array.Clear(regionSums);
        foreach (Run run in runs)
            PackRun(region, run);
        if (cells.Count > 0)
            AddOwnBatch();

        Summary.AddTo(summary.OpenZone(plan.TotalZone), regionSums);
        if (region == TileCoverage.NoRegion)
            return;
        Summary.AddTo(summary.OpenZone(region), regionSums);
        if (plan.Zones[region].Group is { } group)
            Summary.AddTo(summary.OpenZone(group), regionSums);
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
            for (ulong bits = cropland & ~common; bits != 0; bits &= bits - 1)
            {
                cells.Add(word * 64 + BitOperations.TrailingZeroCount(bits), run.Coverage);
                if (cells.IsFull)
                    AddOwnBatch();
            }
            for (ulong bits = cropland & common; bits != 0; bits &= bits - 1)
                shared.Add(region, word * 64 + BitOperations.TrailingZeroCount(bits), run.Coverage);
        }
    }

    private void AddOwnBatch()
    {
        Evaluate();
        kernel.AddTo(regionSums, cells.Hectares);
        cells.Clear();
    }

    /// <summary>
    /// In a group and in the total, a shared cell counts by the union of its regions.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSharedCells()
    {
        shared.Settle(cells.Tile);
        for (int next = 0; next < shared.Count; )
        {
            int first = next;
            for (; next < shared.Count && !cells.IsFull; next++)
            {
                (int cell, double union, double overlap) = shared[next];
                cells.Add(cell, union);
                if (overlap > Sliver)
                    summary[Tally.OverlapHa] += overlap * inputs.CroplandHa(cell);
            }
            Evaluate();
            kernel.AddTo(summary.OpenZone(plan.TotalZone), cells.Hectares);
            shared.AddToZones(first, cells, kernel, summary);
            cells.Clear();
        }
    }

    private void Evaluate()
    {
        cancel.ThrowIfCancellationRequested();
        cells.Gather(summary);
        kernel.Evaluate();
        maps?.Scatter();
        summary.Aggregates?.Add(cells, previews);
    }
}
