namespace GridSoc.Science.Ipcc;

/// <summary>The IPCC's soil classes. The first two have clays of high and of low activity.</summary>
internal enum SoilClass
{
    Unknown,
    Hac,
    Lac,
    Sandy,
    Spodic,
    Volcanic,
    Wetland,
    Organic,
}

/// <summary>Figures 3A.5.3 and 3A.5.4 of the IPCC's 2019 Refinement, Vol. 4.</summary>
internal static class SoilClasses
{
    /// <summary>A mineral soil of any group is sandy by its texture, in percent. Without a texture, its group decides.</summary>
    public static SoilClass Of(SoilClass ofGroup, double sandPct, double clayPct) =>
        ofGroup is not (SoilClass.Unknown or SoilClass.Organic) && sandPct > 70 && clayPct < 8
            ? SoilClass.Sandy
            : ofGroup;
}
