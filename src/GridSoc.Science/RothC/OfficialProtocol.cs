using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.RothC.RothCEquations;

namespace GridSoc.Science.RothC;

/// <summary>The protocol with RothC as Rothamsted defines it.</summary>
internal sealed class OfficialProtocol<T>(ProtocolBatch batch, int years)
    : VectorProtocol<T>(batch, years, asScripts: false)
    where T : struct, ILanes<T>, IReal<T>
{
    private readonly T[] water = new T[Months];
    private readonly Pools<T>[] inputs = new Pools<T>[Months],
        losses = new Pools<T>[Months];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override T Inert(T givenSoc, T scaledSoc) => InertCarbon(scaledSoc);

    protected override T SpinUpNpp(InputFactors factors, T usualNpp) => MeanNpp(factors);

    protected override T Warmth(T celsius) => TemperatureFactor(celsius);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void SetSpinUp(InputFactors factors)
    {
        SetWater(Batch.SpinUp, 0, factors);
        deficit = SteadyDeficit(water, greatestDeficit, land.IsBare);
        SetYear(Batch.SpinUp, 0, factors);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Pools<T> SteadyPools(in Pools<T> monthlyInput)
    {
        Array.Fill(inputs, monthlyInput);
        return SteadyState(losses, shareKept, inputs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    protected override void SetYear(Weather weather, int year, InputFactors factors)
    {
        SetWater(weather, year, factors);
        for (int month = 0; month < Months; month++)
        {
            T celsius = factors.Temperature * T.Load(weather.TemperatureC[Months * year + month], at);
            deficit = NextDeficit(deficit, water[month], greatestDeficit, land.IsBare[month]);
            rates[month] = TemperatureFactor(celsius) * MoistureFactor(deficit, greatestDeficit) * land.Cover[month];
            losses[month] = Losses(rates[month]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Pools<T> Advance(in Pools<T> start, in Pools<T> monthlyInput, int months)
    {
        Pools<T> pools = start;
        T kept = shareKept;
        foreach (ref Pools<T> lost in losses.AsSpan(0, months))
            pools = Step(pools, lost, kept, monthlyInput);
        return pools;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetWater(Weather weather, int year, InputFactors factors)
    {
        for (int month = 0, step = Months * year; month < Months; month++, step++)
            water[month] = Water(
                T.Load(weather.RainMm[step], at),
                land.IrrigationMm[month],
                T.Load(weather.PetMm[step], at),
                factors
            );
    }
}
