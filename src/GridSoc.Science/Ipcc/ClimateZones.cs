using System.Runtime.CompilerServices;

namespace GridSoc.Science.Ipcc;

/// <summary>The IPCC's climate zones, numbered as Hill numbers them.</summary>
internal enum ClimateZone
{
    /// <summary>An input that its branch reads has no value.</summary>
    Unknown,
    TropicalMontane,
    TropicalWet,
    TropicalMoist,
    TropicalDry,
    WarmTemperateMoist,
    WarmTemperateDry,
    CoolTemperateMoist,
    CoolTemperateDry,
    BorealMoist,
    BorealDry,
    PolarMoist,
    PolarDry,
}

/// <summary>Figure 3A.5.2 of the IPCC's 2019 Refinement, Vol. 4.</summary>
internal static class ClimateZones
{
    public const double TropicalAboveC = 18;

    /// <summary>From long-term means, with NaN for what is not known. Only what the cell's own branch reads is needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ClimateZone Of(
        double meanC,
        double warmestMonthC,
        double rainMm,
        double petMm,
        double elevationM,
        double frostDays
    )
    {
        if (double.IsNaN(meanC) || (meanC > TropicalAboveC && double.IsNaN(frostDays)))
            return ClimateZone.Unknown;
        if (meanC > TropicalAboveC && frostDays <= 7)
            return Tropical(rainMm, elevationM);
        if (double.IsNaN(rainMm + petMm) || (meanC <= 0 && double.IsNaN(warmestMonthC)))
            return ClimateZone.Unknown;

        ClimateZone moist = meanC switch
        {
            > 10 => ClimateZone.WarmTemperateMoist,
            > 0 => ClimateZone.CoolTemperateMoist,
            _ => warmestMonthC < 10 ? ClimateZone.PolarMoist : ClimateZone.BorealMoist,
        };
        // Each dry zone follows its moist one.
        return rainMm > petMm ? moist : moist + 1;
    }

    /// <summary>From the JRC's numbering, which starts with the warm temperate zones.</summary>
    public static ClimateZone OfJrc(int code) =>
        code is >= 1 and <= 12
            ? (ClimateZone)((int[])[5, 6, 7, 8, 11, 12, 9, 10, 1, 2, 3, 4])[code - 1]
            : ClimateZone.Unknown;

    private static ClimateZone Tropical(double rainMm, double elevationM) =>
        (elevationM, rainMm) switch
        {
            (> 1000, _) => ClimateZone.TropicalMontane,
            (double.NaN, _) or (_, double.NaN) => ClimateZone.Unknown,
            (_, > 2000) => ClimateZone.TropicalWet,
            (_, > 1000) => ClimateZone.TropicalMoist,
            _ => ClimateZone.TropicalDry,
        };
}
