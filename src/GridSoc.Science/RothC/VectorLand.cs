using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;
using static GridSoc.Science.RothC.RothCEquations;

namespace GridSoc.Science.RothC;

/// <summary>The use, cover and irrigation of one vector of cells, as the protocol's phases and scenarios set them.</summary>
internal sealed class VectorLand<T>(ProtocolBatch batch)
    where T : struct, ILanes<T>, IReal<T>
{
    /// <summary>Stands for the year of the latest map, which the projection keeps.</summary>
    public const int Latest = -1;

    private const double BareAbove = 0.8;

    private readonly T[] givenCover = new T[Months];
    private int at;

    /// <summary>By month: the factor of the rate, with that of paddy.</summary>
    public T[] Cover { get; } = new T[Months];

    public T[] IsBare { get; } = new T[Months];

    public T[] IrrigationMm { get; } = new T[Months];

    /// <summary>Where a month's share of a yearly tonne of plant input goes.</summary>
    public Pools<T> PlantShares { get; private set; }

    /// <summary>The share of the production that reaches the soil.</summary>
    public T Returned { get; private set; }

    public bool HasHistory => batch.Management.UseByYear is not null;

    /// <summary>One array, or that of a month, in a vector of cells. What is not given is <paramref name="otherwise"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Given(double[][]? values, int month, int at, T otherwise)
    {
        if (values is null)
            return otherwise;
        T value = T.Load(values[values.Length == 1 ? 0 : month], at);
        return If(Known(value), value, otherwise);
    }

    /// <summary>Sets the usual management, under the latest land use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void MoveTo(int first)
    {
        at = first;
        for (int month = 0; month < Months; month++)
            givenCover[month] = Given(batch.Cover, month, at, 1);
        IrrigationMm.AsSpan().Clear();
        Irrigate(batch.Management.Irrigation);
        SetUse(Latest);
    }

    /// <summary>A scenario's cover and irrigation replace the usual ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Change(ScenarioChanges scenario)
    {
        for (int month = 0; month < Months; month++)
            givenCover[month] = Given(scenario.Cover, month, at, givenCover[month]);
        Irrigate(scenario.Irrigation);
        SetUse(Latest);
    }

    /// <summary>Year 0 is the spin-up's last, and year 1 the warm-up's first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void SetUse(int year)
    {
        T use =
            year == Latest
                ? LandUse.Paddy * T.Load(batch.IsPaddy, at) + LandUse.Grassland * T.Load(batch.IsGrass, at)
                : T.Load(batch.Management.UseByYear![year], at);
        T ratio = 0,
            returned = 0,
            factor = 0;
        for (int k = batch.Management.Uses.Length - 1; k >= 0; k--)
        {
            LandUse its = batch.Management.Uses[k];
            ratio = T.IfLess(use, k + 0.5, its.DpmToRpm, ratio);
            returned = T.IfLess(use, k + 0.5, its.Returned, returned);
            factor = T.IfLess(use, k + 0.5, its.RateFactor, factor);
        }
        PlantShares = (T)(1.0 / Months) * PlantInput(ratio);
        Returned = returned;
        for (int month = 0; month < Months; month++)
        {
            IsBare[month] = Less(BareAbove, givenCover[month]);
            Cover[month] = factor * givenCover[month];
        }
    }

    /// <summary>A yearly depth is shared among the months by their want of water in the spin-up's mean year.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Irrigate(double[][]? depths)
    {
        if (depths is null)
            return;
        T WantIn(int month) => Max(T.Load(batch.SpinUp.PetMm[month], at) - T.Load(batch.SpinUp.RainMm[month], at), 0);
        T yearsWant = 0;
        for (int month = 0; month < Months; month++)
            yearsWant += WantIn(month);
        for (int month = 0; month < Months; month++)
        {
            T depth = T.Load(depths[depths.Length == 1 ? 0 : month], at);
            T share = depths.Length == 1 ? If(yearsWant, WantIn(month) / yearsWant, 1.0 / Months) : 1;
            IrrigationMm[month] = If(Known(depth), depth * share, IrrigationMm[month]);
        }
    }
}
