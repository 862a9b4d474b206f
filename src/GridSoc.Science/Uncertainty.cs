namespace GridSoc.Science;

/// <summary>What holds for every method's errors.</summary>
internal static class Uncertainty
{
    /// <summary>The relative error of each input in Qin, Huang and Zhuang 2013.</summary>
    public const double DefaultInputError = 0.05;
}
