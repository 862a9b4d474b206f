using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;

namespace GridSoc.Engine.Tiles;

/// <summary>Which regions cover which cells of one tile. One for each thread.</summary>
/// <param name="plan">The run.</param>
/// <param name="accumulator">The thread's.</param>
/// <param name="own">A table's own boundaries, in place of the run's regions.</param>
internal sealed class TileCoverage(Plan plan, AreaAccumulator accumulator, Outline[]? own = null)
{
    /// <summary>Stands for the whole grid, in a run without regions.</summary>
    public const int NoRegion = -1;

    private readonly List<Run> runs = [];
    private readonly List<(int Region, int First, int End)> regions = [];
    private readonly int side = plan.Side;
    private readonly Outline[]? outlines = own ?? plan.Outlines;
    private float[]? weights;

    /// <summary>The cells that a selected region touches.</summary>
    public CellMask Touched { get; } = new(plan.Side);

    /// <summary>The cells that several selected regions touch.</summary>
    public CellMask Shared { get; } = new(plan.Side);

    public IEnumerable<(int Region, int First, int End)> Selected =>
        regions.Where(r => r.Region < plan.SelectedRegions);

    public ReadOnlySpan<Run> Runs(int first, int end) => CollectionsMarshal.AsSpan(runs)[first..end];

    /// <summary>False if no selected region touches the tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveTo(Window tile)
    {
        runs.Clear();
        regions.Clear();
        Touched.Clear();
        Shared.Clear();
        if (outlines is null)
        {
            for (int y = 0; y < tile.Height; y++)
                runs.Add(new(y, 0, tile.Width, 1));
            Note(NoRegion, 0);
        }
        for (int region = 0; region < outlines?.Length; region++)
        {
            int first = runs.Count;
            outlines[region].Cover(tile, accumulator, runs);
            plan.Areas.FitToEdge(tile, runs, first);
            if (runs.Count > first)
                Note(region, first);
        }
        return Touched.Any;
    }

    /// <summary>Σ value × weight over the part of each cell that the selected regions cover.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sum(float[] values, double[]? cellWeights)
    {
        Array.Clear(weights ??= new float[side * side]);
        double sum = 0;
        foreach ((_, int first, int end) in Selected)
        {
            foreach (Run run in Runs(first, end))
            {
                int start = run.Row * side + run.Column;
                for (int i = start; i < start + run.Length; i++)
                {
                    float covered = float.MinNative((float)run.Coverage, 1 - weights[i]);
                    weights[i] += covered;
                    sum += covered * values[i] * (cellWeights?[i] ?? 1);
                }
            }
        }
        return sum;
    }

    /// <summary>Spreads a value for each region over the cells: the coverage-weighted mean where regions meet.
    /// </summary>
    public void Spread(double[] byRegion, float[] values, float missing)
    {
        Array.Clear(weights ??= new float[side * side]);
        Array.Fill(values, missing);
        foreach ((int region, int first, int end) in regions.Where(r => !double.IsNaN(byRegion[r.Region])))
        {
            foreach (Run run in Runs(first, end))
            {
                for (int i = run.Row * side + run.Column, stop = i + run.Length; i < stop; i++)
                {
                    values[i] = (float)(
                        weights[i] == 0
                            ? byRegion[region]
                            : (values[i] * weights[i] + byRegion[region] * run.Coverage) / (weights[i] + run.Coverage)
                    );
                    weights[i] += (float)run.Coverage;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Note(int region, int first)
    {
        regions.Add((region, first, runs.Count));
        if (region >= plan.SelectedRegions)
            return;
        foreach (Run run in Runs(first, runs.Count))
        {
            int start = run.Row * side + run.Column,
                end = start + run.Length;
            for (int word = start >> 6; word << 6 < end; word++)
            {
                ulong bits = CellMask.Range(word, start, end);
                Shared.Words[word] |= Touched.Words[word] & bits;
                Touched.Words[word] |= bits;
            }
        }
    }
}
