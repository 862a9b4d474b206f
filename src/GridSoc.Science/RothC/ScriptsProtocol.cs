using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;
using static GridSoc.Science.RothC.RothCEquations;

namespace GridSoc.Science.RothC;

/// <summary>
/// The protocol as FAO's scripts compute it. docs/rothc.md lists where they depart from the model.
/// </summary>
internal sealed class ScriptsProtocol<T>(ProtocolBatch batch, int years)
    : VectorProtocol<T>(batch, years, asScripts: true)
    where T : struct, ILanes<T>, IReal<T>
{
    /// <summary>The central run's rates in the warm-up. Each year stands alone, so the replay can use them again.</summary>
    private readonly T[] warmUpRates = new T[Months * batch.WarmUp.Years];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override T Inert(T givenSoc, T scaledSoc) => InertCarbon(givenSoc);

    /// <summary>The scripts leave the spin-up's weather as it is in the low and high runs.</summary>
    protected override T SpinUpNpp(InputFactors factors, T usualNpp) => usualNpp;

    protected override void SetSpinUp(InputFactors factors) => SetYear(Batch.SpinUp, 0, InputFactors.None);

    /// <summary>The steady state at the year's mean rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Pools<T> SteadyPools(in Pools<T> monthlyInput)
    {
        T rateSum = 0;
        foreach (T rate in rates)
            rateSum += rate;
        T recycled = Months * monthlyInput.Total * shareKept / (1 - shareKept);
        Pools<T> atUnitRate = new(
            Months * monthlyInput.Dpm / DpmRate,
            Months * monthlyInput.Rpm / RpmRate,
            ToBio / BioRate * recycled,
            ((1 - ToBio) * recycled + Months * monthlyInput.Hum) / HumRate
        );
        return Months / rateSum * atUnitRate;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void SetWarmUpYear(int year, InputFactors factors)
    {
        SetYear(Batch.WarmUp, year, factors);
        if (ReferenceEquals(factors, InputFactors.None))
            rates.CopyTo(warmUpRates, Months * year);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void SetReplayedYear(int year)
    {
        // Those rates are of each year's own land use.
        if (land.HasHistory)
        {
            base.SetReplayedYear(year);
            return;
        }
        for (int month = 0; month < Months; month++)
            losses[month] = EulerLosses(warmUpRates[Months * year + month]);
    }

    /// <summary>
    /// Each year stands alone, December's limit scales the moisture of every month, and the step is Euler's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    protected override void SetYear(Weather weather, int year, InputFactors factors)
    {
        SetWater(weather, year, factors);
        T bareLimit = greatestDeficit / 1.8,
            decemberLimit = If(land.IsBare[Months - 1], bareLimit, greatestDeficit);
        T own = 0;

        T perDeficit = 0.8 / (BareShare * decemberLimit);
        for (int month = 0; month < Months; month++)
        {
            own = Max(own - water[month], 0);
            if (month > 0)
                own = Min(own, If(land.IsBare[month], bareLimit, greatestDeficit));
            T warmth = Warmth(factors.Temperature * T.Load(weather.TemperatureC[Months * year + month], at));
            T rate = warmth * Min(Max(0.2 + perDeficit * (decemberLimit - own), 0.2), 1) * land.Cover[month];
            rates[month] = rate;
            highestRate = Max(highestRate, rate);
            losses[month] = EulerLosses(rate);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override T Warmth(T celsius)
    {
        const double Coldest = -18.3;
        T aboveColdest = celsius - Coldest;
        // Half a degree above the coldest, the factor is under 1e-90.
        return T.IfLess(0.5, aboveColdest, 47.9 / (1 + Exponential.Rough(106 / Max(aboveColdest, 0.5))), 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pools<T> EulerLosses(T rate) =>
        new(DpmRate / Months * rate, RpmRate / Months * rate, BioRate / Months * rate, HumRate / Months * rate);
}
