using GridSoc.Science.Numerics;

namespace GridSoc.Science.Saturation;

/// <summary>The saturation equation of one land type, and what is known of its errors.</summary>
/// <param name="Coefficients">The equation.</param>
/// <param name="Range">Where it was calibrated.</param>
/// <param name="RmseShare">Validation error as a share of saturation.</param>
/// <param name="RmseTHa">Validation error in t/ha at the model's depth.</param>
/// <param name="Covariance">The coefficients' 8 × 8 covariance, by rows. The papers publish none.</param>
internal sealed record LandModel(
    Coefficients Coefficients,
    DriverRanges Range,
    double RmseShare = 0,
    double RmseTHa = 0,
    double[][]? Covariance = null
);

/// <summary>
/// The eight coefficients of S = τ₁·exp(τ₂·T) + ω₁·exp(ω₂·W) + ς₁·exp(ς₂·C) + ρ·pH + θ, with W in units of 100 mm.
/// </summary>
internal sealed record Coefficients(
    double Tau1,
    double Tau2,
    double Omega1,
    double Omega2,
    double Sigma1,
    double Sigma2,
    double Rho,
    double Theta
)
{
    public const int Count = 8;

    public static readonly string[] Names = ["tau1", "tau2", "omega1", "omega2", "sigma1", "sigma2", "rho", "theta"];

    public static Coefficients From(IReadOnlyList<double> c) => new(c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7]);

    public double[] ToArray() => [Tau1, Tau2, Omega1, Omega2, Sigma1, Sigma2, Rho, Theta];
}

/// <summary>The span of the sites that an equation was calibrated on.</summary>
internal sealed record DriverRanges(Interval TemperatureC, Interval WaterMm, Interval ClayPct, Interval Ph)
{
    /// <summary>Qin and Huang 2010, Table 2. The paddy range is unpublished, so paddy uses this one too.</summary>
    public static readonly DriverRanges Published = new(new(2.1, 28.3), new(360, 1600), new(0.6, 72), new(4.9, 8.4));

    internal Interval[] All => [TemperatureC, WaterMm, ClayPct, Ph];
}
