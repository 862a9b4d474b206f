using System.Runtime.InteropServices;

namespace GridSoc.Science.Saturation;

/// <summary>
/// The first pass of the attainable stock: each stratum's area by classes of 0.1 t/ha. Its sums are whole numbers, so the
/// order of the cells changes no digit. One for each thread.
/// </summary>
internal sealed class StrataTally
{
    private const double ClassesInATonne = 10;

    /// <summary>The number of a sum's units in one hectare or one tonne.</summary>
    private const double Resolution = 1L << 50;

    private readonly Dictionary<(StratumKey Stratum, int Class), Sums> classes = [];

    public int Count => classes.Count;

    public void Add(StratumKey stratum, double hectares, double stockTHa) =>
        Add(
            (stratum, (int)Math.Floor(ClassesInATonne * stockTHa)),
            new(1, (Int128)Math.Ceiling(hectares * Resolution), (Int128)(hectares * stockTHa * Resolution))
        );

    public void Add(StrataTally other)
    {
        foreach (((StratumKey, int) key, Sums sums) in other.classes)
            Add(key, sums);
    }

    public Stratum[] Finish(double quantile) =>
        [
            .. from entry in classes
            group entry by entry.Key.Stratum into stratum
            orderby stratum.Key.Land, stratum.Key.Bins, stratum.Key.Class
            select Finish(
                stratum.Key,
                [.. stratum.OrderBy(entry => entry.Key.Class).Select(entry => entry.Value)],
                quantile
            ),
        ];

    private static Stratum Finish(StratumKey key, Sums[] rising, double quantile)
    {
        Sums all = rising.Aggregate((sum, next) => sum + next);
        // The mean of the first class at which the running area reaches that share.
        double Target(double share)
        {
            Int128 running = 0;
            return rising.First(next => (double)(running += next.Area) >= share * (double)all.Area).Mean;
        }
        return new(
            key,
            all.Cells,
            (double)all.Area / Resolution,
            all.Mean,
            Target(quantile),
            Target(Stratum.LowQuantile),
            Target(Stratum.HighQuantile)
        );
    }

    private void Add((StratumKey, int) key, Sums sums) =>
        CollectionsMarshal.GetValueRefOrAddDefault(classes, key, out _) += sums;

    private readonly record struct Sums(long Cells, Int128 Area, Int128 Carbon)
    {
        public double Mean => (double)Carbon / (double)Area;

        public static Sums operator +(Sums a, Sums b) => new(a.Cells + b.Cells, a.Area + b.Area, a.Carbon + b.Carbon);
    }
}
