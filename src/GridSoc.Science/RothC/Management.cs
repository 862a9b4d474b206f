namespace GridSoc.Science.RothC;

/// <summary>What a land class is to the protocol.</summary>
/// <param name="DpmToRpm">The ratio of decomposable to resistant material in its plant input.</param>
/// <param name="Returned">The share of its production that reaches the soil.</param>
/// <param name="RateFactor">What its rate of decay is multiplied by.</param>
internal sealed record LandUse(double DpmToRpm, double Returned, double RateFactor = 1)
{
    public const int Upland = 0,
        Paddy = 1,
        Grassland = 2,
        Sparse = 3,
        Trees = 4;

    /// <summary>FAO's, by the constants above. Sparse plants and trees count only in a cell's past.</summary>
    public static readonly LandUse[] OfProtocol =
    [
        new(RothCEquations.CropRatio, 0.53),
        new(RothCEquations.CropRatio, 0.53, 0.4),
        new(RothCEquations.GrassRatio, 0.72),
        new(RothCEquations.GrassRatio, 0.72),
        new(0.25, 0.88),
    ];
}

/// <summary>How the land of a batch has been managed. Arrays are by cell, and what is null or NaN is none.</summary>
internal sealed record Management
{
    /// <summary>Carbon, in t/ha a year.</summary>
    public double[]? Manure { get; init; }

    /// <summary>In mm: one array for the year, or twelve for its months.</summary>
    public double[][]? Irrigation { get; init; }

    public LandUse[] Uses { get; init; } = LandUse.OfProtocol;

    /// <summary>Places in <see cref="Uses"/>: for the spin-up's last year, and then each of the warm-up. Null if they never change.</summary>
    public double[][]? UseByYear { get; init; }
}

/// <summary>
/// What a scenario changes from T0 on. Each is one array by cell, or twelve for the months. What is null or NaN stays as under
/// business as usual.
/// </summary>
internal sealed record ScenarioChanges
{
    /// <summary>The share by which the plant input grows.</summary>
    public double[][]? Gain { get; init; }

    /// <summary>Plant carbon, in t/ha a year.</summary>
    public double[][]? AddedInput { get; init; }

    public double[][]? Manure { get; init; }

    /// <summary>The factor of the rate.</summary>
    public double[][]? Cover { get; init; }

    /// <summary>As <see cref="Management.Irrigation"/>.</summary>
    public double[][]? Irrigation { get; init; }

    public double[][]? AddedCelsius { get; init; }

    public double[][]? RainFactor { get; init; }

    public double[][]? PetFactor { get; init; }
}
