using GridSoc.Science.Numerics;

namespace GridSoc.Science;

/// <summary>The depths of topsoil that stocks are given for.</summary>
internal static class SoilDepth
{
    /// <summary>The depth of IPCC's inventories, which holds wherever no other is stated.</summary>
    public const double DefaultCm = 30;

    /// <summary>The profile that converts between depths ends here.</summary>
    public const double MaxCm = 40;

    public static readonly Interval RangeCm = new(1, MaxCm);
}
