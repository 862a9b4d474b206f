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
            base.SetReplayedYear(year);
        else
            warmUpRates.AsSpan(Months * year, Months).CopyTo(rates);
    }

    /// <summary>The step is Euler's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Pools<T> Advance(in Pools<T> start, in Pools<T> monthlyInput, int months)
    {
        Pools<T> pools = start,
            input = monthlyInput;
        T kept = shareKept;
        foreach (T rate in rates.AsSpan(0, months))
            pools = Step(pools, EulerLosses(rate), kept, input);
        return pools;
    }

    /// <summary>
    /// Each year stands alone, and December's limit scales the moisture of every month.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    protected override void SetYear(Weather weather, int year, InputFactors factors)
    {
        SetWarmth(weather.TemperatureC.AsSpan(Months * year, Months), factors.Temperature);
        ReadOnlySpan<double[]> rain = weather.RainMm.AsSpan(Months * year, Months),
            pet = weather.PetMm.AsSpan(Months * year, Months);
        Span<T> isBare = land.IsBare.AsSpan(0, Months),
            cover = land.Cover.AsSpan(0, Months),
            irrigation = land.IrrigationMm.AsSpan(0, Months),
            monthly = rates.AsSpan(0, Months);

        T coveredLimit = greatestDeficit,
            bareLimit = coveredLimit / 1.8,
            decemberLimit = If(isBare[Months - 1], bareLimit, coveredLimit);
        T own = 0,
            highest = highestRate;

        T perDeficit = 0.8 / (BareShare * decemberLimit);
        for (int month = 0, first = at; month < Months; month++)
        {
            own = Max(
                own - Water(T.Load(rain[month], first), irrigation[month], T.Load(pet[month], first), factors),
                0
            );
            if (month > 0)
                own = Min(own, If(isBare[month], bareLimit, coveredLimit));
            T moisture = Min(Max(0.2 + perDeficit * (decemberLimit - own), 0.2), 1);
            T rate = monthly[month] * moisture * cover[month];
            monthly[month] = rate;
            highest = Max(highest, rate);
        }
        highestRate = highest;
    }

    protected override T Warmth(T celsius) => ScriptsWarmth(celsius);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ScriptsWarmth(T celsius)
    {
        const double Coldest = -18.3;
        T aboveColdest = celsius - Coldest;
        // Half a degree above the coldest, the factor is under 1e-90.
        return T.IfLess(0.5, aboveColdest, 47.9 / (1 + Exponential.Rough(106 / Max(aboveColdest, 0.5))), 0);
    }

    /// <summary>Starts each month's rate as its warmth. In a loop of their own, the months do not wait for one another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetWarmth(ReadOnlySpan<double[]> celsius, T factor)
    {
        Span<T> monthly = rates.AsSpan(0, celsius.Length);
        for (int month = 0, first = at; month < celsius.Length; month++)
            monthly[month] = ScriptsWarmth(factor * T.Load(celsius[month], first));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pools<T> EulerLosses(T rate) =>
        new(DpmRate / Months * rate, RpmRate / Months * rate, BioRate / Months * rate, HumRate / Months * rate);
}
