using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;

namespace GridSoc.Geo.Alignment;

/// <summary>The mean of the source cells under a footprint, which may lie across several chunks.</summary>
internal sealed class AreaMean(AlignedReader reader, Grid source, ValueRule rule, AlignmentScratch scratch)
{
    private readonly double[] rowWeights = new double[Warper.ChunkSide];
    private Window chunk;

    /// <summary>Takes the window of the source that the scratch now holds.</summary>
    public void SetChunk(Window window)
    {
        chunk = window;
        for (int y = 0; y < window.Height; y++)
            rowWeights[y] = source.Crs.IsGeographic
                ? Math.Max(1e-9, Math.Cos(source.Point(0, window.Y + y + 0.5).Y * source.Crs.UnitSize))
                : 1;
    }

    /// <summary>Adds the source cells of the chunk, each by the true area that the footprint covers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Weights Weigh(in Footprint q, Weights weights)
    {
        int x0 = (int)Math.Floor(q.Left),
            y0 = (int)Math.Floor(q.Top);
        Window box = chunk.Intersect(new(x0, y0, (int)Math.Ceiling(q.Right) - x0, (int)Math.Ceiling(q.Bottom) - y0));
        if (box.IsEmpty)
            return weights;
        AreaAccumulator area = scratch.Accumulator;
        area.Begin(box.Width, box.Height);
        area.Edge(q.X0 - box.X, q.Y0 - box.Y, q.X1 - box.X, q.Y1 - box.Y);
        area.Edge(q.X1 - box.X, q.Y1 - box.Y, q.X2 - box.X, q.Y2 - box.Y);
        area.Edge(q.X2 - box.X, q.Y2 - box.Y, q.X3 - box.X, q.Y3 - box.Y);
        area.Edge(q.X3 - box.X, q.Y3 - box.Y, q.X0 - box.X, q.Y0 - box.Y);
        scratch.Runs.Clear();
        area.End(scratch.Runs);
        foreach (Run run in CollectionsMarshal.AsSpan(scratch.Runs))
        {
            int row = box.Y - chunk.Y + run.Row,
                count = 0;
            double w = run.Coverage * rowWeights[row],
                sum = 0;
            foreach (float v in scratch.Source.AsSpan(row * chunk.Width + box.X - chunk.X + run.Column, run.Length))
            {
                if (rule.Allows(v))
                    (sum, count) = (sum + v, count + 1);
                else if (!float.IsNaN(v))
                    weights.Rejected += MapStatistics.Of(v, w);
            }
            (weights.Sum, weights.Valid, weights.All) = (
                weights.Sum + w * sum,
                weights.Valid + w * count,
                weights.All + w * run.Length
            );
        }
        return weights;
    }

    public float Finish(Weights w)
    {
        if (w.Rejected is { Count: > 0 } r)
            reader.Rejected += r with
            {
                Count = r.Count / w.All,
                Sum = r.Sum / w.All,
                SumOfSquares = r.SumOfSquares / w.All,
            };
        // A sliver from rounding in the grids' edges is no basis for a value.
        return w.Valid > 1e-6 * w.All ? (float)(w.Sum / (rule.MissingIsZero ? w.All : w.Valid)) : rule.Missing;
    }

    public struct Weights
    {
        public double Sum,
            Valid,
            All;
        public MapStatistics Rejected;
    }
}
