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
        var all = new MapStatistics(Vector.Sum(count), Vector.Sum(sum), Vector.Sum(squares), min[0], max[0]);
        for (int lane = 1; lane < Vector<float>.Count; lane++)
            all = all with { Min = Math.Min(all.Min, min[lane]), Max = Math.Max(all.Max, max[lane]) };
        for (; i < values.Length; i++)
            if (values[i] != nodata && !float.IsNaN(values[i]))
                all += Of(values[i]);
        return all.Count > 0 ? all : default;
    }
}
