namespace GridSoc.Science.Saturation;

/// <summary>The edges at which a driver's values are cut into bins. A value's bin is the number of edges at or below it.</summary>
internal sealed record Bins(string Name, Driver Driver, double[] Edges);

/// <summary>A stratum's land type, its bins as the digits of one number, and its class.</summary>
internal readonly record struct StratumKey(LandType Land, long Bins, double Class);

/// <summary>Land that is alike, and what it holds. Stocks are in t/ha.</summary>
internal sealed record Stratum(
    StratumKey Key,
    long Cells,
    double AreaHa,
    double MeanTHa,
    double TargetTHa,
    double LowTargetTHa,
    double HighTargetTHa
)
{
    public const int FewestCells = 30;

    /// <summary>The quantiles of the low and the high target, which show how much the choice of one matters.</summary>
    public const double LowQuantile = 0.8,
        HighQuantile = 0.95;
}

/// <summary>How land is sorted for the attainable stock. Stored in run.json and in shards.</summary>
/// <param name="Quantile">Of today's stock, by area, that is the target of a stratum.</param>
/// <param name="Bins">One for each driver that is cut.</param>
/// <param name="HasClasses">Whether <see cref="Driver.Stratum"/> divides the land too.</param>
internal sealed record Strata(double Quantile, Bins[] Bins, bool HasClasses)
{
    public const string Name = "attainable";
    public const double UsualQuantile = 0.9;

    /// <summary>None until the first pass has found them.</summary>
    public Stratum[] Found { get; init; } = [];

    internal Driver[] Drivers => [.. Bins.Select(bins => bins.Driver), .. HasClasses ? [Driver.Stratum] : (Driver[])[]];

    /// <summary>Values are compared in single precision, as maps store them.</summary>
    public StratumKey KeyOf(CellBatch cells, LandType land, int cell)
    {
        long digits = 0;
        foreach ((_, Driver driver, double[] edges) in Bins)
        {
            float value = (float)cells.Value(driver)[cell];
            int bin = 0;
            while (bin < edges.Length && (float)edges[bin] <= value)
                bin++;
            digits = digits * (edges.Length + 1) + bin;
        }
        return new(land, digits, HasClasses ? cells.Value(Driver.Stratum)[cell] : 0);
    }

    /// <summary>By <see cref="Bins"/>, counted from 0.</summary>
    public int[] BinsOf(StratumKey key)
    {
        int[] bins = new int[Bins.Length];
        long digits = key.Bins;
        for (int i = Bins.Length - 1; i >= 0; i--)
        {
            bins[i] = (int)(digits % (Bins[i].Edges.Length + 1));
            digits /= Bins[i].Edges.Length + 1;
        }
        return bins;
    }
}
