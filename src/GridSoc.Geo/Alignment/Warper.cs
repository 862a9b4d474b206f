using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Alignment;

/// <summary>
/// Resamples one layer, a tile at a time, holding at most one chunk of the source. GDAL's warper is not used: its mean
/// weights a cell's bounding box, not its footprint, so it does not conserve cropland, and its values depend on the
/// chunk.
/// </summary>
internal sealed class Warper(
    AlignedReader reader,
    Placement placement,
    Resampling resampling,
    ValueRule rule,
    AlignmentScratch scratch
)
{
    public const int ChunkSide = 1024;

    private readonly Grid source = placement.Source;
    private readonly int side = scratch.Side;
    private readonly double seamThreshold = SeamThresholdOf(placement);

    private readonly AreaMean mean = new(reader, placement.Source, rule, scratch);
    private readonly PlainSampler plain = new(resampling, rule, SeamThresholdOf(placement));
    private SourceCells toSource = SourceCells.Of(placement.Source);

    private CornerLattice lattice = null!;
    private CellMask wanted = null!;
    private float[] values = [];
    private Window chunk,
        whole;
    private SeriesBlend? series;
    private float[] blended = [];

    /// <summary>The wanted cells that <see cref="series"/> has no place for, such as those on a seam.</summary>
    private readonly List<int> unplaced = [];
    private bool isOneChunk,
        isPlanned;

    private bool CanBlendSeries => isOneChunk && resampling == Resampling.Bilinear && !rule.MissingIsZero;

    /// <summary>Reads another step of a series, for the same tile and cells as the last <see cref="Read"/>.</summary>
    public void ReadAgain(Window tile, CellMask wantedCells, float[] target)
    {
        if (!CanBlendSeries)
        {
            Read(tile, wantedCells, target);
            return;
        }
        if (!isPlanned)
        {
            PlaceCells(steps: 1);
            series.Choose(series.Placed);
            isPlanned = true;
        }
        KeepStep(0);
        if (blended.Length == 0)
            blended = new float[side * side + Vector256<float>.Count];
        series!.Blend(0, blended);
        ReadOnlySpan<int> cells = series.Placed;
        for (int i = 0; i < cells.Length; i++)
            target[cells[i]] = blended[i];
        foreach (int cell in unplaced)
            target[cell] = ResampleOne(cell % side, cell / side);
    }

    /// <inheritdoc cref="AlignedReader.StartCoarseSeries"/>
    public SeriesBlend? StartCoarseSeries(int steps)
    {
        if (!CanBlendSeries || chunk.Cells > side * side / 4)
            return null;
        PlaceCells(steps);
        series.Keep(0, scratch.Source, rule);
        return unplaced.Count == 0 ? series : null;
    }

    public void KeepStep(int step)
    {
        reader.ReadAnywhere(chunk, scratch.Source, chunk.Width);
        reader.Rejected += series!.Keep(step, scratch.Source, rule);
    }

    public void Read(Window tile, CellMask wantedCells, float[] target)
    {
        isOneChunk = isPlanned = false;
        whole = new(0, 0, tile.Width, tile.Height);
        (lattice, wanted, values) = (scratch.Lattice(source.Crs, tile), wantedCells, target);
        Fill(whole);
    }

    /// <summary>A footprint wider than this lies across a cut in the source's projection.</summary>
    private static double SeamThresholdOf(Placement placement) => 50 * placement.SourceCellsPerCell + 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [MemberNotNull(nameof(series))]
    private void PlaceCells(int steps)
    {
        series ??= new(side * side);
        series.Begin(chunk, steps);
        unplaced.Clear();
        for (int y = 0; y < whole.Height; y++)
        {
            for (int end = y * side + whole.Width, i = wanted.Next(y * side, end); i < end; i = wanted.Next(i + 1, end))
            {
                Footprint q = FootprintOf(i - y * side, y);
                double column = q.CentreX - chunk.X - 0.5,
                    row = q.CentreY - chunk.Y - 0.5;
                if (IsWhole(q) && column >= 0 && row >= 0 && column < chunk.Width - 1 && row < chunk.Height - 1)
                    series.SetPlace(i, column, row);
                else
                    unplaced.Add(i);
            }
        }
    }

    /// <summary>Halves a part of the tile until the source under it fits a chunk.</summary>
    private void Fill(Window part)
    {
        if (!wanted.AnyIn(part))
            return;
        Window under = Under(part);
        bool wrapsOffLattice = placement.Turn > 0 && placement.Repeat == 0 && under.Width > placement.Turn / 4;
        bool fits = under.Width <= ChunkSide && under.Height <= ChunkSide;
        if (under.IsEmpty || (!wrapsOffLattice && !reader.Shifts(under).Any()))
        {
            for (int y = part.Y; y < part.Bottom; y++)
                values.AsSpan(y * side + part.X, part.Width).Fill(rule.Missing);
        }
        else if (part.Cells > 1 && (!fits || wrapsOffLattice))
        {
            bool across = part.Width >= part.Height;
            int half = (across ? part.Width : part.Height) / 2;
            Fill(across ? part with { Width = half } : part with { Height = half });
            Fill(
                across
                    ? part with
                    {
                        X = part.X + half,
                        Width = part.Width - half,
                    }
                    : part with
                    {
                        Y = part.Y + half,
                        Height = part.Height - half,
                    }
            );
        }
        else if (fits)
        {
            Load(under);
            Resample(part);
            isOneChunk = part == whole;
        }
        else
        {
            values[part.Y * side + part.X] = HugeCell(FootprintOf(part.X, part.Y), under);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Window Under(Window part)
    {
        double minX = double.MaxValue,
            maxX = double.MinValue,
            minY = minX,
            maxY = maxX;
        for (int y = part.Y; y <= part.Bottom; y++)
        {
            // A whole row of corners is needed only at the edges, or where the map ends inside it.
            int first = y * lattice.Stride + part.X,
                last = first + part.Width;
            int step =
                y == part.Y || y == part.Bottom || y % 8 == 0 || double.IsNaN(lattice.X[first] + lattice.X[last])
                    ? 1
                    : part.Width;
            for (int i = first; i <= last; i += step)
            {
                if (double.IsNaN(lattice.X[i]))
                    continue;
                (minX, maxX) = (double.MinNative(minX, lattice.X[i]), double.MaxNative(maxX, lattice.X[i]));
                (minY, maxY) = (double.MinNative(minY, lattice.Y[i]), double.MaxNative(maxY, lattice.Y[i]));
            }
        }
        if (minX > maxX)
            return default;
        double period = source.Crs.Period;
        double turns =
            period == 0 ? 0 : Math.Round(((minX + maxX) / 2 - source.Point(source.Width / 2.0, 0).X) / period);
        toSource = toSource with { West = source.West + period * turns };
        Bounds box = Bounds.None;
        foreach (
            (double x, double y) in (ReadOnlySpan<(double, double)>)
                [(minX, minY), (minX, maxY), (maxX, minY), (maxX, maxY)]
        )
            box = box.With(toSource.At(x, y).Column, toSource.At(x, y).Row);
        static int Whole(double cells) => (int)Math.Clamp(Math.Floor(cells), -5e8, 5e8);
        return new(
            Whole(box.West) - 1,
            Whole(box.South) - 1,
            Whole(box.East) - Whole(box.West) + 3,
            Whole(box.North) - Whole(box.South) + 3
        );
    }

    private void Load(Window window)
    {
        scratch.Cancel.ThrowIfCancellationRequested();
        chunk = window;
        reader.ReadAnywhere(window, scratch.Source, window.Width);
        mean.SetChunk(window);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resample(Window part)
    {
        for (int y = part.Y; y < part.Bottom; y++)
        {
            int start = y * side + part.X,
                end = start + part.Width;
            for (int word = start / 64; word * 64 < end; word++)
            {
                ulong cells = wanted.Words[word] & CellMask.Range(word, start, end);
                if (cells == 0)
                    continue;
                int column = word * 64 - y * side;
                plain.Place(lattice, y * lattice.Stride + column, cells, toSource, chunk);
                ulong left = plain.Sample(scratch.Source, chunk.Width, cells, values.AsSpan(word * 64, 64));
                for (; left != 0; left &= left - 1)
                {
                    int i = BitOperations.TrailingZeroCount(left);
                    values[word * 64 + i] = ResampleOne(column + i, y);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float ResampleOne(int column, int row)
    {
        Footprint q = FootprintOf(column, row);
        if (!IsWhole(q))
            return Sample(scratch.Source, q.AnyCorner.X, q.AnyCorner.Y, blend: false);
        bool isInOneCell = Math.Floor(q.Left) + 1 >= q.Right && Math.Floor(q.Top) + 1 >= q.Bottom;
        return resampling == Resampling.Mean && !isInOneCell
            ? mean.Finish(mean.Weigh(q, default))
            : Sample(scratch.Source, q.CentreX, q.CentreY, resampling == Resampling.Bilinear);
    }

    /// <summary>Whether a footprint is on the map, and on one side of any cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWhole(in Footprint q) =>
        q.Right - q.Left < seamThreshold && q.Bottom - q.Top < seamThreshold && double.IsFinite(q.CentreX);

    private float HugeCell(Footprint q, Window under)
    {
        bool isWhole = IsWhole(q);
        if (isWhole && resampling == Resampling.Mean)
        {
            AreaMean.Weights weights = default;
            foreach (Window piece in under.Split(ChunkSide))
            {
                Load(piece);
                weights = mean.Weigh(q, weights);
            }
            return mean.Finish(weights);
        }
        (double x, double y) = isWhole ? (q.CentreX, q.CentreY) : q.AnyCorner;
        if (double.IsNaN(x))
            return rule.Missing;
        Load(new((int)Math.Floor(x) - 1, (int)Math.Floor(y) - 1, 3, 3));
        return Sample(scratch.Source, x, y, isWhole && resampling == Resampling.Bilinear);
    }

    /// <summary>
    /// The value at a point. The cell that holds the point must be valid; invalid neighbours are left out of the blend.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Sample(float[] cells, double x, double y, bool blend)
    {
        (x, y) = (x - chunk.X, y - chunk.Y);
        if (!(x >= 0.5 && y >= 0.5 && x < chunk.Width - 0.5 && y < chunk.Height - 0.5))
            return rule.Missing;
        float own = cells[(int)y * chunk.Width + (int)x];
        if (!rule.Allows(own))
        {
            if (!float.IsNaN(own))
                reader.Rejected += MapStatistics.Of(own);
            return rule.Missing;
        }
        if (!blend)
            return own;
        int column = (int)(x - 0.5),
            row = (int)(y - 0.5),
            at = row * chunk.Width + column;
        double across = x - 0.5 - column,
            down = y - 0.5 - row,
            sum = 0,
            weight = 0;
        for (int k = 0; k < 4; k++)
        {
            float v = cells[at + (k & 1) + (k >> 1) * chunk.Width];
            double w = ((k & 1) == 0 ? 1 - across : across) * (k < 2 ? 1 - down : down);
            if (rule.Allows(v))
                (sum, weight) = (sum + w * v, weight + w);
        }
        return (float)(sum / weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Footprint FootprintOf(int column, int row)
    {
        (double[] x, double[] y, int at, int below) = (
            lattice.X,
            lattice.Y,
            row * lattice.Stride + column,
            (row + 1) * lattice.Stride + column
        );
        Footprint q;
        (q.X0, q.Y0) = toSource.At(x[at], y[at]);
        (q.X1, q.Y1) = toSource.At(x[at + 1], y[at + 1]);
        (q.X2, q.Y2) = toSource.At(x[below + 1], y[below + 1]);
        (q.X3, q.Y3) = toSource.At(x[below], y[below]);
        return q;
    }
}
