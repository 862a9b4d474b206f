using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;

namespace GridSoc.Science.Saturation;

/// <summary>A carbon stock in t/ha, and its slope in each input.</summary>
internal readonly record struct StockSlopes<T>(T Value, T ByCarbon, T ByBulkDensity, T ByCoarseFraction);

/// <summary>From a concentration to a stock: Qin, Huang and Zhuang 2013, Eq. 1–3.</summary>
internal static class ExistingCarbon
{
    public const double CarbonInOrganicMatter = 0.58;

    private const double OrganicDensity = 0.244;
    private const double MineralDensity = 1.64;

    /// <summary>
    /// Eq. 1. Where <paramref name="bulkDensityGCm3"/> is NaN it is estimated, and the slope in carbon includes that
    /// effect.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static StockSlopes<T> Stock<T>(T socGKg, double depthCm, T bulkDensityGCm3, T coarseFraction)
        where T : struct, IReal<T>
    {
        T measured = Real.Known(bulkDensityGCm3);
        T density = Real.If(measured, bulkDensityGCm3, BulkDensity(socGKg));
        T fineEarth = 0.1 * depthCm * (1 - coarseFraction);

        // For Eq. 2, d(SOC·BD)/dSOC reduces to BD²/1.64.
        T byCarbon = fineEarth * Real.If(measured, density, density * density * (1 / MineralDensity));
        return new(
            socGKg * density * fineEarth,
            byCarbon,
            measured * socGKg * fineEarth,
            -0.1 * depthCm * socGKg * density
        );
    }

    /// <summary>Eq. 2, in g/cm³.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T BulkDensity<T>(T socGKg)
        where T : struct, IReal<T>
    {
        T organicPct = socGKg * (0.1 / CarbonInOrganicMatter);
        return 100 / (organicPct * (1 / OrganicDensity) + (100 - organicPct) * (1 / MineralDensity));
    }

    /// <summary>Eq. 2 solved for a soil whose stock is known. <paramref name="content"/> is g/kg × g/cm³.</summary>
    public static T BulkDensityOfContent<T>(T content)
        where T : struct, IReal<T>
    {
        const double Lightening = 0.001 / CarbonInOrganicMatter * (1 / OrganicDensity - 1 / MineralDensity);
        return Real.Max(MineralDensity * (1 - Lightening * content), OrganicDensity);
    }

    /// <summary>Eq. 3: what a stock over one depth is multiplied by to give the stock over another.</summary>
    public static double DepthFactor(double fromCm, double toCm) => CarbonAbove(toCm) / CarbonAbove(fromCm);

    private static double CarbonAbove(double depthCm)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(depthCm);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(depthCm, SoilDepth.MaxCm);
        ReadOnlySpan<double> layers = [23, 18, 13, 10];
        double sum = 0;
        for (int i = 0; i < layers.Length; i++)
            sum += layers[i] * Math.Clamp(depthCm / 10 - i, 0, 1);
        return sum;
    }
}
