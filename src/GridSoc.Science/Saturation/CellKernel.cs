using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Saturation;

/// <summary>
/// Existing carbon, saturation and potential with first-order Taylor uncertainty (Qin, Huang and Zhuang 2013, Eq. 7b),
/// for a batch of cells. Allocates nothing. Holds scratch arrays, so each thread needs its own.
/// </summary>
internal sealed class CellKernel(Method method)
{
    private readonly double existingFactor = ExistingCarbon.DepthFactor(method.CarbonDepthCm, method.DepthCm);
    private readonly double saturationFactor = ExistingCarbon.DepthFactor(method.Model.DepthCm, method.DepthCm);
    private readonly LandPass upland = new(method, LandType.Upland);
    private readonly LandPass paddy = new(method, LandType.Paddy);
    private readonly double[][] drivers = [.. Enumerable.Range(0, 4).Select(_ => new double[MaxCells])];

    /// <summary>The drivers of saturation that the method uses.</summary>
    private readonly Driver[] used =
    [
        Driver.Temperature,
        Driver.Precipitation,
        Driver.Clay,
        Driver.Ph,
        .. new[] { method.UplandIrrigation, method.PaddyIrrigation }.Distinct(),
        .. method.IsPartlyIrrigated ? [Driver.IrrigatedShare] : (Driver[])[],
    ];

    /// <summary>The largest batch. Its arrays then fit the processor's cache.</summary>
    public static int MaxCells => 256;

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
        upland.Evaluate<T>(cells, drivers, saturationFactor);
        paddy.Evaluate<T>(cells, drivers, saturationFactor);
        Mix<T>(cells);
        if (method.SplitVariance)
            SplitVariance<T>(cells);
    }

    /// <summary>
    /// Finds the cells that lack an input, and gives the equations a copy of the drivers without NaN.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prepare<T>(CellBatch cells)
        where T : struct, ILanes<T>, IReal<T>
    {
        for (int i = 0, end = cells.Padded; i < end; i += T.Count)
        {
            T temperature = T.Load(cells.Value(Driver.Temperature), i),
                rain = T.Load(cells.Value(Driver.Precipitation), i);
            T clay = T.Load(cells.Value(Driver.Clay), i),
                ph = T.Load(cells.Value(Driver.Ph), i);
            Known(temperature + rain + clay + ph + T.Load(cells.Value(Driver.Carbon), i)).Store(cells.Complete, i);
            OrZero(temperature).Store(drivers[LandPass.Temperature], i);
            OrZero(rain).Store(drivers[LandPass.Water], i);
            OrZero(clay).Store(drivers[LandPass.Clay], i);
            OrZero(ph).Store(drivers[LandPass.Ph], i);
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
        effect.Store(cells[LandType.Cropland].Effects[(int)driver], i);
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
        for (int i = 0, end = cells.Padded; i < end; i += T.Count)
        {
            (T a, T b, T share) = Weights<T>(cells, i);
            T covariance = 0;
            foreach (Driver driver in used)
                covariance += T.Load(u.Effects[(int)driver], i) * T.Load(p.Effects[(int)driver], i);
            T own = a * a * T.Load(u.OwnVariance, i) + b * b * T.Load(p.OwnVariance, i) + 2 * a * b * covariance;
            T shared = a * a * T.Load(upland.ParameterVariance, i) + b * b * T.Load(paddy.ParameterVariance, i);
            T saturation =
                a * T.Load(u.Value[(int)Stock.Saturation], i) + b * T.Load(p.Value[(int)Stock.Saturation], i);
            T extrapolated = a * T.Load(u.Extrapolated, i) + b * T.Load(p.Extrapolated, i);
            T floored = a * T.Load(u.Floored, i) + b * T.Load(p.Floored, i);

            share.Store(mix.Share, i);
            covariance.Store(cells.SaturationCovariance, i);
            T potential = LandPass.StoreResults(mix, i, saturation, Max(own, 0), shared, extrapolated, floored);
            T flags =
                (int)Quality.Extrapolated * Less(0, extrapolated)
                + (int)Quality.SaturationFloored * Less(0, floored)
                + (int)Quality.AboveSaturation * Less(potential, 0);
            If(T.Load(cells.Complete, i), flags, (int)Quality.MissingInput).Store(cells.Flags, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SplitVariance<T>(CellBatch cells)
        where T : struct, ILanes<T>, IReal<T>
    {
        double[][] uplandEffects = cells[LandType.Upland].Effects,
            paddyEffects = cells[LandType.Paddy].Effects;
        for (int i = 0, end = cells.Padded; i < end; i += T.Count)
        {
            (T a, T b, _) = Weights<T>(cells, i);
            T irrigation = 0;
            foreach (Driver driver in used)
            {
                T variance = Square(
                    a * T.Load(uplandEffects[(int)driver], i) + b * T.Load(paddyEffects[(int)driver], i)
                );
                if (driver is Driver.Irrigation or >= Driver.IrrigationUpland)
                    irrigation += variance;
                else
                    variance.Store(cells.VarianceFrom[(int)driver], i);
            }
            irrigation.Store(cells.VarianceFrom[(int)Driver.Irrigation], i);
            for (int driver = (int)Driver.Carbon; driver <= (int)Driver.CoarseFragments; driver++)
                Square(T.Load(uplandEffects[driver], i)).Store(cells.VarianceFrom[driver], i);
            (a * a * T.Load(upland.ModelVariance, i) + b * b * T.Load(paddy.ModelVariance, i)).Store(
                cells.VarianceFrom[CellBatch.ModelSource],
                i
            );
            (a * a * T.Load(upland.ParameterVariance, i) + b * b * T.Load(paddy.ParameterVariance, i)).Store(
                cells.VarianceFrom[CellBatch.ParameterSource],
                i
            );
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
