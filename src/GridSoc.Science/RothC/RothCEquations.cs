using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.RothC;

/// <summary>
/// RothC-26.3 (Coleman and Jenkinson 1996), without radiocarbon. Carbon is in t/ha, water in mm a month, and clay in %.
/// </summary>
internal static class RothCEquations
{
    public const int Months = 12;

    /// <summary>Each pool's rate of decay, per year.</summary>
    public const double DpmRate = 10,
        RpmRate = 0.3,
        BioRate = 0.66,
        HumRate = 0.02;

    /// <summary>
    /// The share of the decayed carbon that stays in the soil which goes to biomass. The rest goes to humus.
    /// </summary>
    public const double ToBio = 0.46;

    /// <summary>The share of the greatest deficit over which decay slows, and to which bare soil dries.</summary>
    public const double BareShare = 0.556;

    public const double CoveredFactor = 0.6,
        PetPerPanEvaporation = 0.75,
        CropRatio = 1.44,
        GrassRatio = 0.67;

    /// <summary>Inert organic matter, by Falloon et al. 1998.</summary>
    public static T InertCarbon<T>(T socTHa)
        where T : struct, IReal<T> => 0.049 * T.Exp(1.139 * T.Log(Max(socTHa, 1e-9)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T TemperatureFactor<T>(T celsius)
        where T : struct, IReal<T> =>
        T.IfLess(celsius, -5, 0, 47.91 / (1 + T.Exp(106.06 / (Max(celsius, -5) + 18.27))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T GreatestDeficit<T>(T clay, double depthCm)
        where T : struct, IReal<T> => (20 + 1.3 * clay - 0.01 * clay * clay) * (depthCm / 23);

    /// <summary>Bare soil dries no further than its own limit, but keeps an older, deeper deficit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T NextDeficit<T>(T deficit, T rainLessPet, T greatest, T isBare)
        where T : struct, IReal<T> =>
        Min(Max(deficit - rainLessPet, 0), If(isBare, Max(BareShare * greatest, deficit), greatest));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T MoistureFactor<T>(T deficit, T greatest)
        where T : struct, IReal<T> => Min(Max(0.2 + 0.8 * (greatest - deficit) / (BareShare * greatest), 0.2), 1);

    /// <summary>The share of the decayed carbon that does not leave as CO₂.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ShareKept<T>(T clay)
        where T : struct, IReal<T> => 1 / (1 + 1.67 * (1.85 + 1.60 * T.Exp(-0.0786 * clay)));

    /// <summary>The share of each pool that decays in a month, at the product of the three factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pools<T> Losses<T>(T rate)
        where T : struct, IReal<T> =>
        new(
            1 - T.Exp(-DpmRate / Months * rate),
            1 - T.Exp(-RpmRate / Months * rate),
            1 - T.Exp(-BioRate / Months * rate),
            1 - T.Exp(-HumRate / Months * rate)
        );

    /// <summary>Where a tonne of plant carbon goes, by its ratio of decomposable to resistant material.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pools<T> PlantInput<T>(T ratio)
        where T : struct, IReal<T> => new(ratio / (1 + ratio), 1 / (1 + ratio), 0, 0);

    public static Pools<T> ManureInput<T>()
        where T : struct, IReal<T> => new(0.49, 0.49, 0, 0.02);

    /// <summary>One month: the pools decay, and then the input comes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pools<T> Step<T>(in Pools<T> pools, in Pools<T> losses, T shareKept, in Pools<T> input)
        where T : struct, IReal<T>
    {
        T dpm = pools.Dpm * losses.Dpm,
            rpm = pools.Rpm * losses.Rpm,
            bio = pools.Bio * losses.Bio,
            hum = pools.Hum * losses.Hum;
        // The next month waits for this sum, so the plant pools, which do not, come first.
        T decayed = dpm + rpm + hum + bio;
        return new(
            pools.Dpm + input.Dpm - dpm,
            pools.Rpm + input.Rpm - rpm,
            pools.Bio + input.Bio - bio + ToBio * shareKept * decayed,
            pools.Hum + input.Hum - hum + (1 - ToBio) * shareKept * decayed
        );
    }

    /// <summary>December's deficit, once a year that starts moist has been repeated until it recurs.</summary>
    public static T SteadyDeficit<T>(T[] rainLessPet, T greatest, T[] isBare)
        where T : struct, IReal<T>
    {
        const int MostYears = 5000;
        T deficit = 0,
            before = -1;
        for (int year = 0; year < MostYears && T.AnyLess(0, Abs(deficit - before)); year++)
        {
            before = deficit;
            for (int month = 0; month < Months; month++)
                deficit = NextDeficit(deficit, rainLessPet[month], greatest, isBare[month]);
        }
        return deficit;
    }

    /// <summary>
    /// The pools at the end of a December that the next year gives back, in closed form: a year is linear in them, and
    /// the plant pools do not depend on the others. Not finite if nothing decays.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Pools<T> SteadyState<T>(Pools<T>[] losses, T shareKept, Pools<T>[] inputs)
        where T : struct, IReal<T>
    {
        Pools<T> Year(Pools<T> pools, bool withInputs)
        {
            for (int month = 0; month < Months; month++)
                pools = Step(pools, losses[month], shareKept, withInputs ? inputs[month] : default);
            return pools;
        }
        Pools<T> fromEmpty = Year(default, withInputs: true),
            plantsLeft = Year(new(1, 1, 0, 0), withInputs: false);
        T dpm = fromEmpty.Dpm / (1 - plantsLeft.Dpm),
            rpm = fromEmpty.Rpm / (1 - plantsLeft.Rpm);

        Pools<T> added = Year(new(dpm, rpm, 0, 0), withInputs: true);
        Pools<T> ofBio = Year(new(0, 0, 1, 0), withInputs: false),
            ofHum = Year(new(0, 0, 0, 1), withInputs: false);
        T determinant = (1 - ofBio.Bio) * (1 - ofHum.Hum) - ofBio.Hum * ofHum.Bio;
        return new(
            dpm,
            rpm,
            ((1 - ofHum.Hum) * added.Bio + ofHum.Bio * added.Hum) / determinant,
            (ofBio.Hum * added.Bio + (1 - ofBio.Bio) * added.Hum) / determinant
        );
    }
}
