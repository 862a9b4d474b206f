using System.Runtime.CompilerServices;

namespace GridSoc.Science.Interpolation;

/// <summary>A k-d tree of points in three dimensions, which has no seam at 180° or at the poles. Thread-safe.</summary>
internal sealed class PointIndex
{
    private const int Leaf = 8;

    private readonly (double X, double Y, double Z, int Id)[] points;
    private readonly byte[] axes;

    public PointIndex(IEnumerable<(double X, double Y, double Z)> all)
    {
        points = [.. all.Select((p, id) => (p.X, p.Y, p.Z, id))];
        axes = new byte[points.Length];
        Build(0, points.Length);
    }

    /// <summary>
    /// Fills <paramref name="found"/> with the nearest points, nearest first, passing over one. There must be that
    /// many.
    /// </summary>
    public void Nearest((double X, double Y, double Z) to, int without, Span<(double Squared, int Id)> found)
    {
        found.Fill((double.PositiveInfinity, -1));
        Search(0, points.Length, to, without, found);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Along(int axis, double x, double y, double z) =>
        axis == 0 ? x
        : axis == 1 ? y
        : z;

    private void Build(int from, int to)
    {
        if (to - from <= Leaf)
            return;
        var part = new ArraySegment<(double X, double Y, double Z, int Id)>(points, from, to - from);
        int middle = (from + to) / 2,
            axis = Enumerable
                .Range(0, 3)
                .MaxBy(a => part.Max(p => Along(a, p.X, p.Y, p.Z)) - part.Min(p => Along(a, p.X, p.Y, p.Z)));
        part.AsSpan().Sort((a, b) => (Along(axis, a.X, a.Y, a.Z), a.Id).CompareTo((Along(axis, b.X, b.Y, b.Z), b.Id)));
        axes[middle] = (byte)axis;
        Build(from, middle);
        Build(middle + 1, to);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(
        int from,
        int to,
        in (double X, double Y, double Z) at,
        int without,
        Span<(double Squared, int Id)> found
    )
    {
        if (to - from <= Leaf)
        {
            for (int i = from; i < to; i++)
                Offer(i, at, without, found);
            return;
        }
        int middle = (from + to) / 2;
        double beyond = Along(axes[middle], at.X - points[middle].X, at.Y - points[middle].Y, at.Z - points[middle].Z);
        Search(beyond < 0 ? from : middle + 1, beyond < 0 ? middle : to, at, without, found);
        if (beyond * beyond >= found[^1].Squared)
            return;
        Offer(middle, at, without, found);
        Search(beyond < 0 ? middle + 1 : from, beyond < 0 ? to : middle, at, without, found);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(
        int index,
        in (double X, double Y, double Z) at,
        int without,
        Span<(double Squared, int Id)> found
    )
    {
        (double x, double y, double z, int id) = points[index];
        double squared = (x - at.X) * (x - at.X) + (y - at.Y) * (y - at.Y) + (z - at.Z) * (z - at.Z);
        if (squared >= found[^1].Squared || id == without)
            return;
        int place = found.Length - 1;
        for (; place > 0 && found[place - 1].Squared > squared; place--)
            found[place] = found[place - 1];
        found[place] = (squared, id);
    }
}
