namespace GridSoc.Geo.Regions;

/// <summary>
/// The share of one cell that any of several regions covers. The cell is cut into strips at every corner and crossing
/// of their edges; within a strip the covered width changes evenly, so its middle gives its area. One for each thread.
/// </summary>
internal sealed class CellUnion : IEdgeSink
{
    /// <summary>With more edges the strips are so thin that their crossings no longer matter.</summary>
    private const int MostEdgesToCross = 300;

    private readonly List<Segment> segments = [];
    private readonly List<double> cuts = [];
    private readonly List<(double X, int Turn)> crossings = [];

    public double Of(IEnumerable<Outline> outlines, int column, int row)
    {
        segments.Clear();
        cuts.Clear();
        foreach (Outline outline in outlines)
            outline.Trace(new(column, row, 1, 1), this);
        if (segments.Count <= MostEdgesToCross)
            CutAtCrossings();
        cuts.Sort();
        segments.Sort((a, b) => a.Top.CompareTo(b.Top));

        List<Segment> active = [];
        double area = 0;
        int next = 0;
        for (int i = 1; i < cuts.Count; i++)
        {
            if (cuts[i] == cuts[i - 1])
                continue;
            double middle = (cuts[i - 1] + cuts[i]) / 2;
            for (; next < segments.Count && segments[next].Top < middle; next++)
                active.Add(segments[next]);
            active.RemoveAll(segment => segment.Bottom < middle);
            area += CoveredWidth(active, middle) * (cuts[i] - cuts[i - 1]);
        }
        return area;
    }

    public void Edge(double x0, double y0, double x1, double y1)
    {
        double top = Math.Max(Math.Min(y0, y1), 0),
            bottom = Math.Min(Math.Max(y0, y1), 1);
        if (top >= bottom || Math.Min(x0, x1) >= 1)
            return;
        double slope = (x1 - x0) / (y1 - y0);
        var segment = new Segment(top, bottom, x0 + (top - y0) * slope, slope, Math.Sign(y1 - y0));
        segments.Add(segment);
        cuts.AddRange(top, bottom);
        foreach (double side in (ReadOnlySpan<double>)[0, 1])
            CutWithin(top + (side - segment.XAtTop) / slope, top, bottom);
    }

    private void CutAtCrossings()
    {
        for (int i = 0; i < segments.Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                (Segment a, Segment b) = (segments[i], segments[j]);
                double top = Math.Max(a.Top, b.Top);
                CutWithin(top + (b.XAt(top) - a.XAt(top)) / (a.Slope - b.Slope), top, Math.Min(a.Bottom, b.Bottom));
            }
        }
    }

    private void CutWithin(double y, double top, double bottom)
    {
        if (y > top && y < bottom)
            cuts.Add(y);
    }

    /// <summary>A point is covered if the edges to its left do not cancel.</summary>
    private double CoveredWidth(List<Segment> active, double y)
    {
        crossings.Clear();
        foreach (Segment segment in active)
            crossings.Add((Math.Clamp(segment.XAt(y), 0, 1), segment.Turn));
        crossings.Sort();
        double width = 0,
            from = 0;
        int winding = 0;
        foreach ((double x, int turn) in crossings)
        {
            if (winding != 0)
                width += x - from;
            winding += turn;
            from = x;
        }
        return winding != 0 ? width + 1 - from : width;
    }

    private readonly record struct Segment(double Top, double Bottom, double XAtTop, double Slope, int Turn)
    {
        public double XAt(double y) => XAtTop + (y - Top) * Slope;
    }
}
