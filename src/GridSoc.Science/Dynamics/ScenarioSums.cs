using System.Runtime.CompilerServices;

namespace GridSoc.Science.Dynamics;

/// <summary>
/// One scenario's additive sums for a zone and a land type, in hectares and tonnes. Deviations are Σ w·σ.
/// </summary>
internal readonly ref struct ScenarioSums(ReadOnlySpan<double> sums, int years)
{
    /// <summary>The sums with one value. They come first.</summary>
    public enum Whole
    {
        AreaHa,
        LeftOutHa,
        UnstableHa,
        CapacityT,
        ComparedHa,
    }

    /// <summary>The sums with a value for each year, from 0.</summary>
    public enum Yearly
    {
        StockT,
        StockSdT,
        GainT,
        GainSdT,
        OverBaselineT,
        OverBaselineSdT,
    }

    public const int WholeCount = (int)Whole.ComparedHa + 1,
        YearlyCount = (int)Yearly.OverBaselineSdT + 1;

    private readonly ReadOnlySpan<double> sums = sums;

    public double AreaHa => sums[(int)Whole.AreaHa];
    public double LeftOutHa => sums[(int)Whole.LeftOutHa];
    public double UnstableHa => sums[(int)Whole.UnstableHa];

    /// <summary>The area that both this scenario and its baseline cover.</summary>
    public double ComparedHa => sums[(int)Whole.ComparedHa];

    public static int Length(int years) => WholeCount + YearlyCount * (years + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOf(Yearly sum, int year, int years) => WholeCount + (int)sum * (years + 1) + year;

    public Estimate Stock(int year) => At(Yearly.StockT, Yearly.StockSdT, year);

    public Estimate Gain(int year) => At(Yearly.GainT, Yearly.GainSdT, year);

    public Estimate GainOverBaseline(int year) => At(Yearly.OverBaselineT, Yearly.OverBaselineSdT, year);

    private Estimate At(Yearly value, Yearly sd, int year) =>
        new(sums[IndexOf(value, year, years)], sums[IndexOf(sd, year, years)]);
}
