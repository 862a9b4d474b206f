using System.Text.Json.Serialization;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Alignment;

internal enum Resampling
{
    [JsonStringEnumMemberName("none")]
    None,

    [JsonStringEnumMemberName("area-weighted mean")]
    Mean,

    [JsonStringEnumMemberName("bilinear")]
    Bilinear,

    [JsonStringEnumMemberName("nearest")]
    Nearest,

    [JsonStringEnumMemberName("class of greatest area")]
    Majority,
}

/// <summary>How a source grid lies under a target grid. Thread-safe.</summary>
internal sealed class Placement
{
    /// <summary>
    /// In cells. It passes a cell size rounded to seven digits over a global grid, and no shift that was meant.
    /// </summary>
    public const double AlignedWithin = 0.02;

    private const int Steps = 8;

    public Placement(Grid source, Grid target)
    {
        (Source, Target) = (source, target);
        Turn = source.IsSkewed ? 0 : source.Crs.Period / Math.Abs(source.CellWidth);
        Repeat = Math.Abs(Turn - Math.Round(Turn)) < AlignedWithin ? (int)Math.Round(Turn) : 0;
        Bounds under = target.BoundsIn(source.Crs, target.Crs.To(source.Crs).IsIdentity ? 1 : 40);
        Overlaps = !under.Intersect(source.Bounds, source.Crs.Period).IsEmpty;
        SourceCellsPerCell = MeasureScale();
        Offset = FindOffset();
    }

    public Grid Source { get; }
    public Grid Target { get; }
    public bool Overlaps { get; }

    /// <summary>The source columns in 360°; 0 if it is projected.</summary>
    public double Turn { get; }

    /// <summary><see cref="Turn"/>, if it is a whole number; otherwise 0.</summary>
    public int Repeat { get; }

    /// <summary>The side of a typical target cell, in source cells.</summary>
    public double SourceCellsPerCell { get; }

    /// <summary>If the grids share a lattice, the source cell under the target's first.</summary>
    public (int X, int Y)? Offset { get; }

    public Resampling Default =>
        Offset is not null ? Resampling.None
        : SourceCellsPerCell > 1.001 ? Resampling.Mean
        : Resampling.Bilinear;

    /// <summary>
    /// The source cells under the target, with a margin. Across the source's seam, that is all its columns.
    /// </summary>
    public Window SourceCells()
    {
        (double[] x, double[] y) = Target.Sample(Source.Crs, 40);
        Bounds box = Bounds.None;
        for (int i = 0; i < x.Length; i++)
        {
            (double column, double row) = Source.Cell(x[i], y[i]);
            if (Turn > 0)
                column -= Turn * Math.Round((column - Source.Width / 2.0) / Turn);
            box = box.With(column, row);
        }
        if (box.IsEmpty)
            return Source.All;
        double margin = 3 + 2 * SourceCellsPerCell + 0.03 * Math.Max(box.East - box.West, box.North - box.South);
        int Column(double at) => (int)Math.Clamp(at, 0, Source.Width);
        int Row(double at) => (int)Math.Clamp(at, 0, Source.Height);
        (int left, int top) = (Column(box.West - margin), Row(box.South - margin));
        return new(left, top, Column(box.East + margin) - left, Row(box.North + margin) - top);
    }

    private double MeasureScale()
    {
        (double[] x, double[] y) = Target.Sample(Source.Crs, Steps);
        (double[] eastX, double[] eastY) = (Target with { West = Target.West + Target.CellWidth }).Sample(
            Source.Crs,
            Steps
        );
        (double[] southX, double[] southY) = (Target with { North = Target.North - Target.CellHeight }).Sample(
            Source.Crs,
            Steps
        );
        double[] areas =
        [
            .. x.Select(
                    (_, i) => Math.Abs((eastX[i] - x[i]) * (southY[i] - y[i]) - (eastY[i] - y[i]) * (southX[i] - x[i]))
                )
                .Where(double.IsFinite)
                .Order(),
        ];
        return areas.Length == 0
            ? 1
            : Math.Sqrt(
                areas[areas.Length / 2] / Math.Abs(Source.CellWidth * Source.CellHeight + Source.SkewX * Source.SkewY)
            );
    }

    private (int, int)? FindOffset()
    {
        (double[] x, double[] y) = Target.Sample(Source.Crs, Steps);
        (double column, double row) = Source.Cell(x[0], y[0]);
        (column, row) = (Math.Round(column), Math.Round(row));
        if (!(Math.Abs(column) + Math.Abs(row) < 1e9))
            return null;
        for (int i = 0; i < x.Length; i++)
        {
            (double c, double r) = Source.Cell(x[i], y[i]);
            double across = c - column - (double)Target.Width * (i % (Steps + 1)) / Steps,
                down = r - row - (double)Target.Height * (i / (Steps + 1)) / Steps;
            if (!(Math.Abs(across) < AlignedWithin && Math.Abs(down) < AlignedWithin))
                return null;
        }
        bool wrapsOffLattice =
            Turn > 0 && Repeat == 0 && (column + Turn < Source.Width || column + Target.Width > Turn);
        return wrapsOffLattice ? null : ((int)column, (int)row);
    }
}
