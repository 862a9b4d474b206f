using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Saturation;

/// <summary>
/// Existing carbon, saturation and potential with first-order Taylor uncertainty (Qin, Huang and Zhuang 2013, Eq. 7b),
/// for a batch of cells. Allocates nothing. Holds scratch arrays, so each thread needs its own.
/// </summary>
internal sealed class CellKernel
{
    /// <summary>The largest batch. Its arrays then fit the processor's cache.</summary>
    public const int MaxCells = 256;

    private readonly Method method;
    private readonly double existingFactor;
    private readonly LandPass upland,
        paddy;

    /// <summary>The drivers that capacity needs, and those in which it has a slope.</summary>
    private readonly Driver[] required,
        used;

    /// <summary>By driver: a copy of each required one, without NaN.</summary>
    private readonly double[][] known;
    private readonly double[] uplandPart,
        sharedVariance;

    public CellKernel(Method method, int capacity = MaxCells)
    {
        this.method = method;
        existingFactor = ExistingCarbon.DepthFactor(method.CarbonDepthCm, method.DepthCm);
        upland = new(method, LandType.Upland, capacity);
        paddy = new(method, LandType.Paddy, capacity);
        CapacityEquation[] equations = [.. new[] { upland.Equation, paddy.Equation }.OfType<CapacityEquation>()];
        required = [.. equations.SelectMany(equation => equation.Required).Distinct()];
        used = [.. equations.SelectMany(equation => equation.Slopes).Select(slope => slope.Driver).Distinct()];
        known = [.. Enum.GetValues<Driver>().Select(driver => new double[required.Contains(driver) ? capacity : 0])];
        uplandPart = new double[capacity];
        sharedVariance = new double[capacity];
    }

    /// <summary>Only for a caller that weights every result by its land's share.</summary>
    public bool SkipsAbsentLand { get; init; }

    public void Evaluate(CellBatch cells)
    {
        if (Vector512.IsHardwareAccelerated)
            Evaluate<Simd512>(cells);
        else
            Evaluate<Simd>(cells);
    }

    public void Evaluate<T>(CellBatch cells)
        where T : struct, ILanes<T>, IReal<T>
    {
        Prepare<T>(cells);
        Existing<T>(cells);
        if (!Skip(cells[LandType.Upland], cells.Padded))
            upland.Evaluate<T>(cells, known);
        if (!Skip(cells[LandType.Paddy], cells.Padded))
            paddy.Evaluate<T>(cells, known);
        Mix<T>(cells);
        cells.HasMineral = method.Mineral is not null;
        if (cells.HasMineral)
            cells.Mineral.Conclude<T>(cells, method, used);
        SetFlags<T>(cells);
    }

    private bool Skip(LandResults land, int count) =>
        land.IsSkipped =
            SkipsAbsentLand
            && method.Mineral is null
            && !MemoryMarshal.Cast<double, long>(land.Share.AsSpan(0, count)).ContainsAnyExcept(0L);

    /// <summary>
    /// Finds the cells that lack an input, and gives the equations a copy of the drivers without NaN.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prepare<T>(CellBatch cells)
        where T : struct, ILanes<T>, IReal<T>
    {
        double[] complete = cells.Complete,
            carbon = cells.Value(Driver.Carbon);
        int count = cells.Padded;
        for (int i = 0; i < count; i += T.Count)
            Known(T.Load(carbon, i)).Store(complete, i);
        foreach (Driver driver in required)
        {
            double[] given = cells.Value(driver),
                prepared = known[(int)driver];
            for (int i = 0; i < count; i += T.Count)
            {
                T value = T.Load(given, i);
                T.IfLess(value, double.PositiveInfinity, T.Load(complete, i), 0).Store(complete, i);
                OrZero(value).Store(prepared, i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Existing<T>(CellBatch cells)
        where T : struct, ILanes<T>, IReal<T>
    {
        double toSoc = method.CarbonForm == CarbonForm.OrganicMatter ? ExistingCarbon.CarbonInOrganicMatter : 1;
        LandResults results = cells[LandType.Cropland];
        for (int i = 0, end = cells.Padded; i < end; i += T.Count)
        {
            T carbon = toSoc * OrZero(T.Load(cells.Value(Driver.Carbon), i));
            StockSlopes<T> stock =
                method.CarbonForm == CarbonForm.Stock
                    ? new(carbon, 1, 0, 0)
                    : ExistingCarbon.Stock(
                        carbon,
                        method.CarbonDepthCm,
                        T.Load(cells.Value(Driver.BulkDensity), i),
                        OrZero(T.Load(cells.Value(Driver.CoarseFragments), i))
                    );
            T fromCarbon = VarianceFrom(cells, Driver.Carbon, i, existingFactor * toSoc * stock.ByCarbon);
            T fromDensity = VarianceFrom(cells, Driver.BulkDensity, i, existingFactor * stock.ByBulkDensity);
            T fromStones = VarianceFrom(cells, Driver.CoarseFragments, i, existingFactor * stock.ByCoarseFraction);
            (existingFactor * stock.Value).Store(results.Value[(int)Stock.Existing], i);
            T.Sqrt(fromCarbon + fromDensity + fromStones).Store(results.Sd[(int)Stock.Existing], i);
        }
    }

    /// <summary>Stores the effect of a driver of existing carbon, and returns its variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T VarianceFrom<T>(CellBatch cells, Driver driver, int i, T slope)
        where T : struct, ILanes<T>, IReal<T>
    {
        T effect = slope * T.Load(cells.Sd(driver), i);
        effect.Store(cells.ExistingEffects[(int)driver], i);
        return effect * effect;
    }

    /// <summary>
    /// Cropland is the share-weighted mean. The two lands share their inputs, so their errors are weighted before
    /// squaring.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mix<T>(CellBatch cells)
        where T : struct, ILanes<T>, IReal<T>
    {
        LandResults u = cells[LandType.Upland],
            p = cells[LandType.Paddy],
            mix = cells[LandType.Cropland];
        int count = cells.Padded;
        for (int i = 0; i < count; i += T.Count)
        {
            (T part, _, T share) = Weights<T>(cells, i);
            part.Store(uplandPart, i);
            share.Store(mix.Share, i);
        }
        const int Saturation = (int)Stock.Saturation;
        Average<T>(u.Value[Saturation], p.Value[Saturation], mix.Value[Saturation], count);
        Average<T>(u.Extrapolated, p.Extrapolated, mix.Extrapolated, count);
        Average<T>(u.Floored, p.Floored, mix.Floored, count);

        double[] covariance = cells.SaturationCovariance;
        Array.Clear(covariance);
        // One mineral line serves both lands, so they share its error too.
        if (method.Mineral is not null)
            Array.Copy(upland.ModelVariance, covariance, count);
        foreach (Driver driver in u.IsSkipped || p.IsSkipped ? [] : used)
        {
            double[] onUpland = u.Effects[(int)driver],
                onPaddy = p.Effects[(int)driver];
            for (int i = 0; i < count; i += T.Count)
                (T.Load(covariance, i) + T.Load(onUpland, i) * T.Load(onPaddy, i)).Store(covariance, i);
        }
        for (int i = 0; i < count; i += T.Count)
        {
            T a = T.Load(uplandPart, i),
                b = 1 - a;
            T own = a * a * T.Load(u.OwnVariance, i) + b * b * T.Load(p.OwnVariance, i);
            Max(own + 2 * a * b * T.Load(covariance, i), 0).Store(mix.OwnVariance, i);
            T shared = a * a * T.Load(upland.ParameterVariance, i) + b * b * T.Load(paddy.ParameterVariance, i);
            shared.Store(sharedVariance, i);
        }
        LandPass.Conclude<T>(mix, sharedVariance, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Average<T>(double[] ofUpland, double[] ofPaddy, double[] mean, int count)
        where T : struct, ILanes<T>, IReal<T>
    {
        double[] parts = uplandPart;
        for (int i = 0; i < count; i += T.Count)
        {
            T part = T.Load(parts, i);
            (part * T.Load(ofUpland, i) + (1 - part) * T.Load(ofPaddy, i)).Store(mean, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SetFlags<T>(CellBatch cells)
        where T : struct, ILanes<T>, IReal<T>
    {
        LandResults mix = cells[LandType.Cropland];
        double[] potential = mix.Value[(int)Stock.Potential];
        for (int i = 0, end = cells.Padded; i < end; i += T.Count)
        {
            T flags =
                If(T.Load(mix.Extrapolated, i), (int)Quality.Extrapolated, 0)
                + If(T.Load(mix.Floored, i), (int)Quality.SaturationFloored, 0)
                + T.IfLess(T.Load(potential, i), 0, (int)Quality.AboveSaturation, 0);
            If(T.Load(cells.Complete, i), flags, (int)Quality.MissingInput).Store(cells.Flags, i);
        }
    }

    /// <summary>Upland's and paddy's parts of the cell's cropland, and the cropland share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T Upland, T Paddy, T Share) Weights<T>(CellBatch cells, int i)
        where T : struct, ILanes<T>, IReal<T>
    {
        T upland = T.Load(cells[LandType.Upland].Share, i),
            share = upland + T.Load(cells[LandType.Paddy].Share, i);
        T part = If(share, upland / share, 0);
        return (part, 1 - part, share);
    }
}
