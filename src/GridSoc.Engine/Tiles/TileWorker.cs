using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// One thread's work on a tile: cover, read, pack, evaluate, add up, write. A cell inside one region is evaluated once
/// for the region, its group and the total. A cell that regions share has another weight in each of those, so it is
/// evaluated for each.
/// </summary>
internal sealed class TileWorker : IDisposable
{
    private readonly Plan plan;
    private readonly CancellationToken cancel;
    private readonly TileCoverage coverage;
    private readonly TileInputs inputs;
    private readonly PackedCells cells;
    private readonly CellKernel kernel;
    private readonly TileScenarios scenarios;
    private readonly TileMaps maps;
    private readonly List<(int Region, int Cell, double Coverage)> shared = [];
    private readonly double[] sums,
        dry = new double[CellKernel.MaxCells];
    private double[]? summedCoverage;
    private Summary summary = null!;
    private Window tile;

    /// <summary>Without writers, only the sums are made.</summary>
    public TileWorker(Plan plan, MapWriter[] writers, CancellationToken cancel)
    {
        (this.plan, this.cancel) = (plan, cancel);
        var scratch = new AlignmentScratch(plan.Grid, plan.Side, cancel);
        coverage = new(plan, scratch.Accumulator);
        inputs = new(plan, coverage, scratch);
        cells = new(plan, inputs);
        kernel = new(plan.Method);
        scenarios = new(plan, cells);
        maps = new(plan, cells, scenarios.Batches, writers);
        sums = new double[Summary.ZoneLength(plan.Settings)];
    }

    private int Total => plan.Zones.Length - 1;

    public Summary Process(Window window)
    {
        (tile, summary) = (window, new Summary(plan.Settings));
        if (!coverage.MoveTo(tile) || !inputs.Read(tile, summary))
            return summary;
        if (plan.Settings.Output.Report)
            summary.Pictures = new(plan.Settings.Grid, tile);
        maps.Begin(inputs.Cropland);
        shared.Clear();
        foreach ((int region, int first, int end) in coverage.Selected)
        {
            int firstShared = shared.Count;
            PackOwnCells(region, coverage.Runs(first, end));
            Finish(once: true, region, region == TileCoverage.NoRegion ? -1 : plan.Zones[region].Group ?? -1, Total);
            for (int i = firstShared; i < shared.Count; i++)
                if (cells.Add(shared[i].Cell, shared[i].Coverage))
                    Evaluate(once: false);
            Finish(once: false, region);
        }
        if (shared.Count > 0)
        {
            foreach (int group in coverage.Selected.Select(r => plan.Zones[r.Region].Group).OfType<int>().Distinct())
                AddShared(group);
            AddShared(Total);
        }
        maps.Write(tile, summary);
        return summary;
    }

    public void Dispose() => inputs.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackOwnCells(int region, ReadOnlySpan<Run> runs)
    {
        foreach (Run run in runs)
        {
            int start = run.Row * plan.Side + run.Column,
                end = start + run.Length;
            for (int word = start >> 6; word << 6 < end; word++)
            {
                ulong cropland = inputs.Cropland.Words[word] & CellMask.Range(word, start, end),
                    common = coverage.Shared.Words[word];
                for (ulong bits = cropland & ~common; bits != 0; bits &= bits - 1)
                    if (cells.Add(word * 64 + BitOperations.TrailingZeroCount(bits), run.Coverage))
                        Evaluate(once: true);
                for (ulong bits = cropland & common; bits != 0; bits &= bits - 1)
                    shared.Add((region, word * 64 + BitOperations.TrailingZeroCount(bits), run.Coverage));
            }
        }
    }

    /// <summary>
    /// Adds the shared cells to a group or the total, each by the sum of its regions' coverage, capped at 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddShared(int zone)
    {
        bool isTotal = zone == Total;
        summedCoverage ??= new double[plan.Side * plan.Side];
        foreach ((int region, int cell, double part) in shared)
            if (isTotal || plan.Zones[region].Group == zone)
                summedCoverage[cell] += part;
        foreach ((_, int cell, _) in shared)
        {
            double sum = summedCoverage[cell];
            if (sum == 0)
                continue;
            summedCoverage[cell] = 0;
            // Neighbours that were digitised apart overlap by slivers, which are not worth a warning.
            if (isTotal && sum > 1.01)
                summary.OverlapHa +=
                    (sum - 1)
                    * (inputs.AreaHa?[cell] ?? plan.Areas.ConstantHa!.Value)
                    * (inputs.Upland[cell] + inputs.Paddy[cell]);
            if (cells.Add(cell, Math.Min(sum, 1)))
                Evaluate(isTotal);
        }
        Finish(isTotal, zone);
    }

    private void Finish(bool once, params ReadOnlySpan<int> zones)
    {
        if (cells.Batch.Count > 0)
            Evaluate(once);
        foreach (int zone in zones)
            if (zone >= 0)
                summary.AddZone(zone, sums);
        Array.Clear(sums);
    }

    /// <summary>
    /// Each cell passes exactly one time with <paramref name="once"/>, and is then mapped and counted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(bool once)
    {
        cancel.ThrowIfCancellationRequested();
        CellBatch batch = cells.Batch;
        cells.Gather(once ? summary : null);
        kernel.Evaluate(batch);
        StockSums.Add(sums, batch, cells.Hectares, plan.Method.ParameterError);
        scenarios.Evaluate(sums.AsSpan(StockSums.Length), once);
        if (once)
        {
            maps.Scatter();
            summary.Pictures?.Add(cells.Batch, cells.Index, cells.Hectares);
            summary.Cells += batch.Count;
            summary.DryHa += DryHa(batch);
        }
        batch.Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DryHa(CellBatch batch)
    {
        var driest = new Vector<double>(DriverRanges.Published.WaterMm.Min);
        for (int i = 0; i < batch.Padded; i += Vector<double>.Count)
            (
                Vector.AsVectorDouble(Vector.LessThan(new Vector<double>(batch.Value(Driver.Precipitation), i), driest))
                & Vector<double>.One
            ).CopyTo(dry, i);
        return StockSums.Weighted(batch, LandType.Cropland, cells.Hectares, dry);
    }
}
