using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.RothC.RothCEquations;

namespace GridSoc.Science.RothC;

/// <summary>The protocol with RothC as Rothamsted defines it.</summary>
internal sealed class OfficialProtocol<T>(ProtocolBatch batch, int years)
    : VectorProtocol<T>(batch, years, endsInNovember: false)
    where T : struct, ILanes<T>, IReal<T>
{
    private readonly Pools<T>[] inputs = new Pools<T>[Months];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override T Inert(T givenSoc, T pushedSoc) => InertCarbon(pushedSoc);

    protected override T SpinUpNpp(Push push, T usualNpp) => MeanNpp(push);

    protected override T Warmth(T celsius) => TemperatureFactor(celsius);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Pools<T> SpinUp(Push push)
    {
        SetWater(Batch.SpinUp, 0, push);
        deficit = SteadyDeficit(water, greatestDeficit, isBare);
        SetYear(Batch.SpinUp, 0, push);
        Array.Fill(inputs, monthlyInput);
        return SteadyState(losses, shareKept, inputs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    protected override void SetYear(Weather weather, int year, Push push)
    {
        SetWater(weather, year, push);
        for (int month = 0; month < Months; month++)
        {
            T celsius = push.Temperature * T.Load(weather.TemperatureC[Months * year + month], at);
            deficit = NextDeficit(deficit, water[month], greatestDeficit, isBare[month]);
            rates[month] = TemperatureFactor(celsius) * MoistureFactor(deficit, greatestDeficit) * cover[month];
            losses[month] = Losses(rates[month]);
        }
    }
}
