namespace GridSoc.Science.RothC;

/// <summary>A period's weather for a batch of cells: by month from a January on, and then by cell.</summary>
internal sealed record Weather(double[][] TemperatureC, double[][] RainMm, double[][] PetMm)
{
    public int Years => TemperatureC.Length / RothCEquations.Months;

    public static Weather OfOneYear(int cells)
    {
        double[][] Year() => [.. Enumerable.Range(0, RothCEquations.Months).Select(_ => new double[cells])];
        return new(Year(), Year(), Year());
    }
}

/// <summary>The inputs of the GSOCseq protocol for a batch of cells.</summary>
/// <param name="SocTHa">The stock of the top 30 cm.</param>
/// <param name="Clay">In %.</param>
/// <param name="Cover">The cover factor, by month and then by cell. A gap counts as bare.</param>
/// <param name="IsGrass">1 or 0.</param>
/// <param name="IsPaddy">1 or 0.</param>
/// <param name="SpinUp">The twelve mean months that the stock is in equilibrium with, and then each of their years'
/// mean month.</param>
/// <param name="WarmUp">The years that lead to the start of the projection. There may be none.</param>
internal sealed record ProtocolBatch(
    double[] SocTHa,
    double[] Clay,
    double[][] Cover,
    double[] IsGrass,
    double[] IsPaddy,
    Weather SpinUp,
    Weather WarmUp
)
{
    public Management Management { get; init; } = new();

    public ScenarioChanges[] Scenarios { get; init; } = [];

    /// <summary>The stock's standard deviation. With it, the low and the high run are the ends of its 95 % interval.</summary>
    public double[]? SocSd { get; init; }
}

/// <summary>
/// What one pass through the three phases gives, for each cell of a batch. Stocks are in t/ha, and inputs in t/ha a
/// year.
/// </summary>
internal sealed class ProtocolRun(int cells, int years, int scenarios)
{
    /// <summary>The plant input that would hold the stock without any manure. Not finite where nothing decays.</summary>
    public double[] InputWithoutManure { get; } = new double[cells];

    /// <summary>By year from T0: the stock that is left of T0's, and that the manure has built.</summary>
    public double[][] RestByYear { get; } = Columns(years + 1, cells);

    /// <summary>By year from T0: the stock that the projection's own plant input has built. More input adds to it in proportion.</summary>
    public double[][] FromInputByYear { get; } = Columns(years + 1, cells);

    /// <summary>The stock of each of <see cref="ProtocolBatch.Scenarios"/>, by year from T0.</summary>
    public double[][][] Scenarios { get; } = [.. Enumerable.Range(0, scenarios).Select(_ => Columns(years + 1, cells))];

    /// <summary>The input that holds the stock in the spin-up. It is 0 where the manure alone would hold more.</summary>
    public double[] SteadyInput { get; } = new double[cells];

    public double[] MeanInput { get; } = new double[cells];

    /// <summary>The stock after the warm-up.</summary>
    public double[] Start { get; } = new double[cells];

    /// <summary>The final stock with the mean input.</summary>
    public double[] Usual { get; } = new double[cells];

    /// <summary>
    /// The part of that which comes from the projection's own plant input.</summary>
    public double[] FromInput => FromInputByYear[^1];

    /// <summary>
    /// For the central run: <see cref="Usual"/> if the warm-up's real years are repeated in place of their mean.
    /// </summary>
    public double[] Replayed { get; } = new double[cells];

    /// <summary>The highest rate of any month.</summary>
    public double[] HighestRate { get; } = new double[cells];

    private static double[][] Columns(int count, int cells) =>
        [.. Enumerable.Range(0, count).Select(_ => new double[cells])];
}
