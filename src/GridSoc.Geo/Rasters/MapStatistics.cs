using System.Numerics;
using System.Runtime.CompilerServices;

namespace GridSoc.Geo.Rasters;

/// <summary>Exact statistics of a set of values, which merge by <c>+</c>.</summary>
internal readonly record struct MapStatistics(double Count, double Sum, double SumOfSquares, double Min, double Max)
{
    public double Mean => Sum / Count;

    public double Sd => Math.Sqrt(Math.Max(0, SumOfSquares / Count - Mean * Mean));

    public static MapStatistics operator +(MapStatistics a, MapStatistics b) =>
        a.Count == 0 ? b
        : b.Count == 0 ? a
        : new(
            a.Count + b.Count,
            a.Sum + b.Sum,
            a.SumOfSquares + b.SumOfSquares,
            Math.Min(a.Min, b.Min),
            Math.Max(a.Max, b.Max)
        );

    public static MapStatistics Of(double value, double weight = 1) =>
        new(weight, weight * value, weight * value * value, value, value);

    /// <summary>Where the least and the greatest value were found lane by lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static MapStatistics OfLanes(
        double count,
        double sum,
        double sumOfSquares,
        Vector<float> min,
        Vector<float> max
    )
    {
        float least = min[0],
            most = max[0];
        for (int lane = 1; lane < Vector<float>.Count; lane++)
        {
            least = Math.Min(least, min[lane]);
            most = Math.Max(most, max[lane]);
        }
        return new(count, sum, sumOfSquares, least, most);
    }

    /// <summary>Of the values that are neither NaN nor <paramref name="nodata"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static MapStatistics Of(ReadOnlySpan<float> values, float nodata)
    {
        Vector<float> min = new(float.MaxValue),
            max = new(float.MinValue);
        Vector<double> sum = default,
            squares = default;
        Vector<int> count = default;
        int i = 0;
        for (; i <= values.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            var v = new Vector<float>(values[i..]);
            Vector<int> valid = Vector.AndNot(Vector.Equals(v, v), Vector.Equals(v, new Vector<float>(nodata)));
            (min, max) = (
                Vector.MinNative(min, Vector.ConditionalSelect(valid, v, min)),
                Vector.MaxNative(max, Vector.ConditionalSelect(valid, v, max))
            );
            Vector.Widen(v & Vector.AsVectorSingle(valid), out Vector<double> low, out Vector<double> high);
            (count, sum, squares) = (count - valid, sum + (low + high), squares + (low * low + high * high));
        }
        MapStatistics all = OfLanes(Vector.Sum(count), Vector.Sum(sum), Vector.Sum(squares), min, max);
        for (; i < values.Length; i++)
            if (values[i] != nodata && !float.IsNaN(values[i]))
                all += Of(values[i]);
        return all.Count > 0 ? all : default;
    }
}
