using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;

namespace GridSoc.Science.Dynamics;

/// <summary>One pool that approaches its steady state at a constant rate, solved exactly over each year.</summary>
internal abstract class ExponentialPath<T>(ScenarioSchedule schedule) : CarbonPath<T>(schedule)
    where T : struct, IReal<T>
{
    private T decayPerYear,
        keptPerYear;

    protected sealed override bool HasClosedForm => true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void Approach(T steadyState, T decay)
    {
        SteadyState = steadyState;
        decayPerYear = decay;
        keptPerYear = T.Exp(-decay);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected sealed override T NextStock() => SteadyState + (Stock - SteadyState) * keptPerYear;

    protected sealed override T RemainingYears(T gap, T allowed) => T.Log(gap / allowed) / decayPerYear;
}
