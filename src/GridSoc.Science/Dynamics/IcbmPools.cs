using System.Runtime.CompilerServices;
using GridSoc.Science.Lanes;
using static GridSoc.Science.Lanes.Real;

namespace GridSoc.Science.Dynamics;

/// <summary>The constants of ICBM in Kätterer and Andrén 1999.</summary>
internal static class Icbm
{
    public const double Ky = 0.8,
        Ko = 0.006,
        YoungTHa = 3,
        CropH = 0.125,
        ManureH = 0.31,
        ClayCoefficient = 0.0112,
        ReferenceClayPct = 36.5;
}

/// <summary>
/// ICBM's young and old pools: dY/dt = i − k_Y·r·Y and dO/dt = h·k_Y·r·Y − k_O·r·O, solved exactly over each year.
/// </summary>
internal struct IcbmPools<T>
    where T : struct, IReal<T>
{
    private readonly T h,
        youngRate,
        oldRate,
        youngKept,
        oldKept,
        passedOn;
    private T young,
        old,
        youngSteady,
        oldSteady;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public IcbmPools(ReadOnlySpan<T> terms)
    {
        // The rotation (Eq. 3 and 9), the mix of crop and manure (Eq. 4), and the clay effect (Eq. 8).
        T ley = terms[Term.LeyShare],
            fallow = terms[Term.FallowShare],
            cereal = Max(1 - ley - fallow, 0),
            re = terms[Term.Re],
            manure = terms[Term.ManureInput];
        T r =
            re * cereal
            + T.IfLess(terms[Term.ReLey], 0, re, terms[Term.ReLey]) * ley
            + T.IfLess(terms[Term.ReFallow], 0, re, terms[Term.ReFallow]) * fallow;
        FirstInput = terms[Term.Input] + terms[Term.CropInput] * cereal + terms[Term.LeyInput] * ley + manure;
        h =
            T.IfLess(
                terms[Term.H],
                0,
                Icbm.CropH + (Icbm.ManureH - Icbm.CropH) * manure / Max(FirstInput, 1e-12),
                terms[Term.H]
            ) * T.Exp(terms[Term.ClayCoefficient] * (terms[Term.Clay] - Icbm.ReferenceClayPct));

        (youngRate, oldRate) = (terms[Term.Ky] * r, terms[Term.Ko] * r);
        (youngKept, oldKept) = (T.Exp(-youngRate), T.Exp(-oldRate));
        passedOn = h * youngRate * oldKept * MeanDecay(youngRate - oldRate, youngKept / oldKept);
        young = Min(terms[Term.Young], terms[Term.Initial]);
        old = terms[Term.Initial] - young;
    }

    public T FirstInput { get; }

    /// <summary>Returns the steady state, (i/r)(1/k_Y + h/k_O).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T SetInput(T input) => (youngSteady = input / youngRate) + (oldSteady = h * input / oldRate);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public T Step()
    {
        old = oldSteady + (old - oldSteady) * oldKept + (young - youngSteady) * passedOn;
        young = youngSteady + (young - youngSteady) * youngKept;
        return Max(young + old, 0);
    }
}
