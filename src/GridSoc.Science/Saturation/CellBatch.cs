namespace GridSoc.Science.Saturation;

/// <summary>
/// The kernel's inputs, in °C, mm, mm, %, pH, the <see cref="CarbonForm"/>'s unit, g/cm³ and a fraction.
/// </summary>
internal enum Driver
{
    Temperature,
    Precipitation,
    Irrigation,
    Clay,
    Ph,
    Carbon,
    BulkDensity,
    CoarseFragments,

    /// <summary>In mm, for one land type, in place of <see cref="Irrigation"/>.</summary>
    IrrigationUpland,
    IrrigationPaddy,

    /// <summary>The fraction of the cropland that gets the irrigation.</summary>
    IrrigatedShare,

    /// <summary>Silt or sand, in %.</summary>
    Silt,

    /// <summary>The fraction of the soil whose minerals are of low activity.</summary>
    LowActivity,

    /// <summary>In the unit of <see cref="MineralMethod.Mapped"/>.</summary>
    MineralCarbon,

    /// <summary>The code of a class.</summary>
    Stratum,
}

internal enum Stock
{
    Existing,
    Saturation,
    Potential,
}

/// <summary>The bits of the quality map.</summary>
[Flags]
internal enum Quality
{
    None = 0,
    MissingInput = 1,
    Extrapolated = 2,
    SaturationFloored = 4,
    AboveSaturation = 8,
}

/// <summary>
/// Packed cells, one array for each quantity. The caller fills the drivers (NaN where missing), their standard
/// deviations and the upland and paddy shares; <see cref="CellKernel"/> fills the rest. Reused from batch to batch, by
/// one thread.
/// </summary>
internal sealed class CellBatch
{
    public const int Drivers = (int)Driver.Stratum + 1;

    /// <summary>Arrays are padded to a multiple of the widest vector.</summary>
    public const int Padding = 8;

    private readonly double[][] values;
    private readonly double[][] sds;
    private readonly LandResults[] lands;

    /// <summary>The shares' arrays may be the caller's own.</summary>
    public CellBatch(int capacity, double[]? uplandShares = null, double[]? paddyShares = null)
    {
        Count = capacity;
        int length = Padded;
        double[] New() => new double[length];
        double[][] Many(int count) => [.. Enumerable.Range(0, count).Select(_ => New())];

        values = Many(Drivers);
        sds = Many(Drivers);
        ExistingEffects = Many(Drivers);
        (Complete, Flags, SaturationCovariance) = (New(), New(), New());
        Array.Fill(Value(Driver.BulkDensity), double.NaN);
        double[] existing = New(),
            existingSd = New();

        LandResults Land(double[]? shares) =>
            new(
                shares ?? New(),
                [existing, New(), New()],
                [existingSd, New(), New()],
                New(),
                New(),
                New(),
                Many(Coefficients.Count)
            )
            {
                Effects = Many(Drivers),
                ModelEffect = New(),
                Shift = New(),
                Weight = New(),
            };
        lands = [Land(uplandShares), Land(paddyShares), Land(null)];
    }

    public int Count { get; set; }

    public int Padded => (Count + Padding - 1) / Padding * Padding;

    /// <summary>1 where every required input is present. Elsewhere the results are finite but mean nothing.</summary>
    public double[] Complete { get; }

    /// <summary><see cref="Quality"/> bits.</summary>
    public double[] Flags { get; }

    /// <summary>The covariance of upland and paddy saturation, which share the cell's inputs.</summary>
    public double[] SaturationCovariance { get; }

    /// <summary>By <see cref="Driver"/>: the signed change in t/ha that one standard deviation makes to existing carbon.</summary>
    public double[][] ExistingEffects { get; }

    /// <summary>Only a mineral line fills these.</summary>
    public MineralColumns Mineral => field ??= new(Complete.Length);

    /// <summary>Whether the batch was evaluated by a mineral line.</summary>
    public bool HasMineral { get; set; }

    public LandResults this[LandType land] => lands[(int)land];

    /// <summary>Whether a driver bears on existing carbon.</summary>
    public static bool IsOfExisting(Driver driver) =>
        driver is Driver.Carbon or Driver.BulkDensity or Driver.CoarseFragments;

    /// <summary>Takes a driver from the caller's own arrays, which saves copying them.</summary>
    public void Bind(Driver driver, double[] value, double[] sd)
    {
        values[(int)driver] = value;
        sds[(int)driver] = sd;
    }

    public double[] Value(Driver driver) => values[(int)driver];

    public double[] Sd(Driver driver) => sds[(int)driver];

    public Estimate Estimate(LandType land, Stock stock, int cell) =>
        new(this[land].Value[(int)stock][cell], this[land].Sd[(int)stock][cell]);
}

/// <summary>One land type's arrays in a <see cref="CellBatch"/>.</summary>
/// <param name="Share">The share of the cell that is this land.</param>
/// <param name="Value">t/ha, by <see cref="Stock"/>.</param>
/// <param name="Sd">t/ha, by <see cref="Stock"/>, from every counted error.</param>
/// <param name="OwnVariance">Saturation's variance without the parameters' part, which all cells share.</param>
/// <param name="Extrapolated">The share of this land that lies outside the calibration range.</param>
/// <param name="Floored">The share of this land whose saturation was negative.</param>
/// <param name="ParameterEffects">The change in saturation from each of eight independent unit errors in the
/// coefficients.</param>
internal sealed record LandResults(
    double[] Share,
    double[][] Value,
    double[][] Sd,
    double[] OwnVariance,
    double[] Extrapolated,
    double[] Floored,
    double[][] ParameterEffects
)
{
    /// <summary>
    /// By <see cref="Driver"/>: the signed change in t/ha that one standard deviation makes to saturation.
    /// </summary>
    public required double[][] Effects { get; init; }

    /// <summary>The model's validation error in t/ha, whether or not it is counted.</summary>
    public required double[] ModelEffect { get; init; }

    /// <summary>Added to saturation before it is floored: a simulation's draw of the model's error.</summary>
    public required double[] Shift { get; init; }

    /// <summary>The hectares of this land, in complete cells, in the zone that the batch was last added to.</summary>
    public required double[] Weight { get; init; }

    /// <summary>Set if the batch has none of this land, and its arrays were left as they were: finite, but stale.</summary>
    public bool IsSkipped { get; set; }
}
