namespace GridSoc.Tests.Fixtures;

/// <summary>
/// The papers' equations, written out again apart from the code under test, and the check cell's published values.
/// </summary>
internal static class Paper
{
    public const double Existing = 44.7825,
        Upland = 59.6437,
        Paddy = 55.4827;

    public static readonly double[] UplandCoefficients = [167.6, -0.026, -118.1, -0.373, -50.4, -0.110, -3.9, -24.9];
    public static readonly double[] PaddyCoefficients = [126.7, -0.015, -152.7, -0.349, -44.2, -0.054, -10.4, 42.7];

    public static double Saturation(
        double t = 12.4,
        double mm = 750,
        double clay = 23.2,
        double ph = 6.6,
        double[] c = null
    )
    {
        c ??= UplandCoefficients;
        return c[0] * Math.Exp(c[1] * t)
            + c[2] * Math.Exp(c[3] * mm / 100)
            + c[4] * Math.Exp(c[5] * clay)
            + c[6] * ph
            + c[7];
    }

    public static double Stock(double soc, double? bulkDensity = null, double stones = 0) =>
        soc * 30 * (bulkDensity ?? 100 / (soc / 5.8 / 0.244 + (100 - soc / 5.8) / 1.64)) * (1 - stones) * 0.1;
}
