using GridSoc.Diagnostics;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.NetCdf;

/// <summary>The x or y axis of a variable, in rising order, and the even axis that covers it.</summary>
internal sealed class SpatialAxis
{
    /// <summary>A coordinate may miss its even place by this share of a cell, beside Float32's rounding.</summary>
    private const double EvenWithin = 0.01;

    /// <summary>The even axis has at most this many cells for a stored one.</summary>
    private const int MostRefined = 16;

    private readonly double[] centres;
    private readonly double[] edges;

    /// <param name="axis">The coordinate variable.</param>
    /// <param name="unitSize">One of its units, in the CRS's.</param>
    /// <param name="period">After how much the coordinates repeat; 0 if they do not.</param>
    /// <param name="onlyCellSize">The size of its cell, if it has only one and gives no bounds.</param>
    public SpatialAxis(NetCdfVariable axis, double unitSize, double period, double? onlyCellSize)
    {
        (double Low, double High)[]? bounds = CfAxes.BoundsOf(axis);
        double[] stored = [.. Middles(axis.ReadAll(), bounds).Select(value => value * unitSize)];
        double[] values = Unwrapped(stored, period);
        IsReversed = values[^1] < values[0];
        centres = IsReversed ? [.. values.AsEnumerable().Reverse()] : values;
        if (
            !centres.All(centre => Math.Abs(centre) < 1e12)
            || centres.Zip(centres.Skip(1)).Any(pair => pair.Second <= pair.First)
        )
            throw new InputException(Messages.AxisNotInOrder(axis.Name, axis.File.Path));

        if (centres.Length == 1)
        {
            double size =
                (bounds?[0].High - bounds?[0].Low) * unitSize
                ?? onlyCellSize
                ?? throw new InputException(Messages.AxisHasOneCell(axis.File.Path));
            edges = [centres[0] - size / 2, centres[0] + size / 2];
            (IsEven, Count) = (true, 1);
            return;
        }
        double step = (centres[^1] - centres[0]) / (centres.Length - 1);
        double rounding = 2e-7 * centres.Max(Math.Abs);
        IsEven =
            centres.Select((centre, i) => Math.Abs(centre - centres[0] - i * step)).Max()
            <= EvenWithin * step + rounding;
        edges = IsEven
            ? [.. Enumerable.Range(0, centres.Length + 1).Select(i => centres[0] + (i - 0.5) * step)]
            : UnevenEdges(bounds, unitSize);
        double smallest = edges.Zip(edges.Skip(1), (low, high) => high - low).Min();
        Count = IsEven
            ? centres.Length
            : (int)Math.Min(Math.Ceiling((High - Low) / smallest), (long)MostRefined * centres.Length);
    }

    /// <summary>Whether the file stores it in falling order.</summary>
    public bool IsReversed { get; }

    public bool IsEven { get; }

    /// <summary>The cells of the even axis.</summary>
    public int Count { get; }

    public double Low => edges[0];
    public double High => edges[^1];
    public double CellSize => IsEven && Count > 1 ? (centres[^1] - centres[0]) / (Count - 1) : (High - Low) / Count;

    /// <summary>Positions in even cells, counted from the low end, or for rows from the high end.</summary>
    public UnevenAxis InCells(bool fromHigh)
    {
        double[] Positions(double[] values) =>
            [.. values.Select(value => (fromHigh ? High - value : value - Low) / CellSize).Order()];
        return new(Positions(centres), Positions(edges));
    }

    /// <summary>
    /// CF (7.1) lets a coordinate lie anywhere in its cell, such as on its edge. Coordinates that are mostly off the middle
    /// of their bounds give way to those middles.
    /// </summary>
    private static double[] Middles(double[] coordinates, (double Low, double High)[]? bounds)
    {
        const double OffTheMiddle = 0.05,
            OutsideTheCell = 0.51;
        if (bounds is null || bounds.Length == 0)
            return coordinates;
        double[] middles = [.. bounds.Select(cell => (cell.Low + cell.High) / 2)];
        double[] offsets =
        [
            .. bounds.Select((cell, i) => Math.Abs(coordinates[i] - middles[i]) / (cell.High - cell.Low)).Order(),
        ];
        return offsets[(offsets.Length - 1) / 2] > OffTheMiddle && offsets[^1] < OutsideTheCell ? middles : coordinates;
    }

    /// <summary>Longitudes such as 350, 355, 0, 5 become 350, 355, 360, 365.</summary>
    private static double[] Unwrapped(double[] values, double period)
    {
        double[] unwrapped = [.. values];
        for (int i = 1; period > 0 && i < values.Length; i++)
            unwrapped[i] -= period * Math.Round((unwrapped[i] - unwrapped[i - 1]) / period);
        return unwrapped;
    }

    /// <summary>The file's own bounds if they hold the centres, and otherwise halfway between the centres.</summary>
    private double[] UnevenEdges((double Low, double High)[]? bounds, double unitSize)
    {
        double[] given = bounds is null
            ? []
            :
            [
                .. bounds
                    .Select(cell => cell.Low)
                    .Append(bounds.Max(cell => cell.High))
                    .Select(edge => edge * unitSize)
                    .Order(),
            ];
        if (
            given.Length > 0
            && centres
                .Index()
                .All(centre =>
                    given[centre.Index] <= centre.Item
                    && centre.Item <= given[centre.Index + 1]
                    && given[centre.Index] < given[centre.Index + 1]
                )
        )
            return given;
        return
        [
            1.5 * centres[0] - 0.5 * centres[1],
            .. centres.Zip(centres.Skip(1), (a, b) => (a + b) / 2),
            1.5 * centres[^1] - 0.5 * centres[^2],
        ];
    }
}
