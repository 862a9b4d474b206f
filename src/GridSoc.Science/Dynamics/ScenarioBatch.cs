using GridSoc.Science.Saturation;

namespace GridSoc.Science.Dynamics;

/// <summary>What is mapped for a scenario, at its last year.</summary>
internal enum Outcome
{
    Stock,
    Gain,
    Rate,
    GainOverBaseline,
    Years,
    Flags,
}

/// <summary>
/// One scenario's numbers and results for the cells of a <see cref="CellBatch"/>. <c>baseline</c> is another scenario's
/// index, or −1.
/// </summary>
internal sealed class ScenarioBatch(Course course, int baseline)
{
    /// <summary>The bits of <see cref="Outcome.Flags"/>.</summary>
    public const int LeftOut = 1,
        Unstable = 2;

    private readonly double[][] results =
    [
        .. Enumerable.Range(0, 3 * 6 * 2).Select(_ => new double[CellKernel.MaxCells]),
    ];

    public Course Course => course;
    public int Baseline => baseline;

    /// <summary>
    /// By upland or paddy, then by <see cref="Term"/>. A value that is null is absent, and a null deviation is 0.
    /// </summary>
    public (double[]? Value, double[]? Sd)[][] Terms { get; } =
    [new (double[]?, double[]?)[course.Terms], new (double[]?, double[]?)[course.Terms]];

    /// <summary>NaN where a cell is left out.</summary>
    public double[] Result(LandType land, Outcome outcome, bool sd = false) =>
        results[((int)land * 6 + (int)outcome) * 2 + (sd ? 1 : 0)];
}

/// <summary>
/// One scenario's additive sums for a zone and a land type, in hectares and tonnes. Deviations are Σ w·σ.
/// </summary>
internal readonly ref struct ScenarioSums(ReadOnlySpan<double> sums)
{
    public const int Area = 0,
        LeftOut = 1,
        Unstable = 2,
        Capacity = 3,
        ComparedArea = 4,
        Years = 5,
        PerYear = 6;

    private readonly ReadOnlySpan<double> sums = sums;

    public double AreaHa => sums[Area];
    public double LeftOutHa => sums[LeftOut];
    public double UnstableHa => sums[Unstable];
    public double CapacityT => sums[Capacity];

    /// <summary>The area that both this scenario and its baseline cover.</summary>
    public double ComparedHa => sums[ComparedArea];

    public static int PerLand(Course course) => Years + PerYear * (course.Years + 1);

    public Estimate Stock(int year) => At(year, 0);

    public Estimate Gain(int year) => At(year, 2);

    public Estimate GainOverBaseline(int year) => At(year, 4);

    private Estimate At(int year, int offset) =>
        new(sums[Years + PerYear * year + offset], sums[Years + PerYear * year + offset + 1]);
}
