using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;

namespace GridSoc.Science.Saturation;

/// <summary>Unfloored saturation in t/ha, and its slope in each driver's own unit (water in mm).</summary>
internal readonly record struct SaturationSlopes<T>(T Value, T ByTemperature, T ByWater, T ByClay, T ByPh);

/// <summary>
/// The saturation equation of Qin and Huang 2010 (Eq. 3) and Qin, Huang and Zhuang 2013, with its derivatives.
/// </summary>
internal static class SaturationEquation
{
    /// <summary>The papers count water in units of 100 mm.</summary>
    public const double WaterUnitsPerMm = 0.01;

    public static SaturationSlopes<T> Evaluate<T>(Coefficients c, T temperatureC, T waterMm, T clayPct, T ph)
        where T : struct, IReal<T> =>
        FromExponentials(
            c,
            T.Exp(c.Tau2 * temperatureC),
            T.Exp(c.Omega2 * WaterUnitsPerMm * waterMm),
            T.Exp(c.Sigma2 * clayPct),
            ph
        );

    /// <summary>For a caller that has made the three exponentials of <see cref="Evaluate"/> for many cells at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SaturationSlopes<T> FromExponentials<T>(Coefficients c, T ofTemperature, T ofWater, T ofClay, T ph)
        where T : struct, IReal<T>
    {
        T warmth = c.Tau1 * ofTemperature;
        T water = c.Omega1 * ofWater;
        T clay = c.Sigma1 * ofClay;
        return new(
            warmth + water + clay + c.Rho * ph + c.Theta,
            c.Tau2 * warmth,
            c.Omega2 * WaterUnitsPerMm * water,
            c.Sigma2 * clay,
            c.Rho
        );
    }

    /// <summary>The slope in each coefficient, in the order of <see cref="Coefficients.Names"/>.</summary>
    public static void ByCoefficients<T>(Coefficients c, T temperatureC, T waterMm, T clayPct, T ph, Span<T> slopes)
        where T : struct, IReal<T>
    {
        T water = WaterUnitsPerMm * waterMm;
        slopes[0] = T.Exp(c.Tau2 * temperatureC);
        slopes[1] = c.Tau1 * temperatureC * slopes[0];
        slopes[2] = T.Exp(c.Omega2 * water);
        slopes[3] = c.Omega1 * water * slopes[2];
        slopes[4] = T.Exp(c.Sigma2 * clayPct);
        slopes[5] = c.Sigma1 * clayPct * slopes[4];
        slopes[6] = ph;
        slopes[7] = 1;
    }
}
