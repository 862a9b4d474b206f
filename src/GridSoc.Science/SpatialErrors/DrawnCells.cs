using System.Runtime.Intrinsics;

namespace GridSoc.Science.SpatialErrors;

/// <summary>Where the cells of a batch are, for the random fields. One for each thread.</summary>
internal sealed class DrawnCells(int capacity)
{
    /// <summary>The caller gives each cell's centre, in km from the Earth's.</summary>
    public Vector256<double>[] Centres { get; } = new Vector256<double>[capacity];

    /// <summary>The caller gives each cell a number of its own.</summary>
    public long[] Numbers { get; } = new long[capacity];

    public int Count { get; private set; }

    /// <summary>By axis, then by cell: the km from the first cell, which single precision can hold.</summary>
    public float[][] FromFirstKm { get; } = [new float[capacity], new float[capacity], new float[capacity]];

    /// <summary>The largest of those.</summary>
    public double ExtentKm { get; private set; }

    /// <summary>Call it once the centres of the first <paramref name="count"/> cells are given.</summary>
    public void Settle(int count)
    {
        Count = count;
        ExtentKm = 0;
        for (int axis = 0; axis < FromFirstKm.Length; axis++)
        {
            for (int i = 0; i < count; i++)
            {
                double km = Centres[i][axis] - Centres[0][axis];
                FromFirstKm[axis][i] = (float)km;
                ExtentKm = Math.Max(ExtentKm, Math.Abs(km));
            }
        }
    }
}
