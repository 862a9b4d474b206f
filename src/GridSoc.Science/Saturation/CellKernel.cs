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
    private readonly double[][] drivers = [.. Enumerable.Range(0, 5).Select(_ => new double[MaxCells])];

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
            SplitSaturationVariance<T>(cells);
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
            (OrZero(rain) + OrZero(T.Load(cells.Value(Driver.Irrigation), i))).Store(drivers[LandPass.Water], i);
            OrZero(clay).Store(drivers[LandPass.Clay], i);
            OrZero(ph).Store(drivers[LandPass.Ph], i);
            T waterVariance =
                Square(T.Load(cells.Sd(Driver.Precipitation), i)) + Square(T.Load(cells.Sd(Driver.Irrigation), i));
            T.Sqrt(waterVariance).Store(drivers[LandPass.WaterSd], i);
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
            T fromCarbon = Square(existingFactor * toSoc * stock.ByCarbon * T.Load(cells.Sd(Driver.Carbon), i));
            T fromDensity = Square(existingFactor * stock.ByBulkDensity * T.Load(cells.Sd(Driver.BulkDensity), i));
            T fromStones = Square(
                existingFactor * stock.ByCoarseFraction * T.Load(cells.Sd(Driver.CoarseFragments), i)
            );
            (existingFactor * stock.Value).Store(results.Value[(int)Stock.Existing], i);
            T.Sqrt(fromCarbon + fromDensity + fromStones).Store(results.Sd[(int)Stock.Existing], i);
            if (!method.SplitVariance)
                continue;
            fromCarbon.Store(cells.VarianceFrom[(int)Driver.Carbon], i);
            fromDensity.Store(cells.VarianceFrom[(int)Driver.BulkDensity], i);
            fromStones.Store(cells.VarianceFrom[(int)Driver.CoarseFragments], i);
        }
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
            for (int driver = 0; driver < upland.Effects.Length; driver++)
                covariance += T.Load(upland.Effects[driver], i) * T.Load(paddy.Effects[driver], i);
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
    private void SplitSaturationVariance<T>(CellBatch cells)
        where T : struct, ILanes<T>, IReal<T>
    {
        for (int i = 0, end = cells.Padded; i < end; i += T.Count)
        {
            (T a, T b, _) = Weights<T>(cells, i);
            T From(int driver) => Square(a * T.Load(upland.Effects[driver], i) + b * T.Load(paddy.Effects[driver], i));
            T water = From(LandPass.Water),
                waterSd = T.Load(drivers[LandPass.WaterSd], i);
            T irrigation = If(waterSd, water * Square(T.Load(cells.Sd(Driver.Irrigation), i) / waterSd), 0);
            From(LandPass.Temperature).Store(cells.VarianceFrom[(int)Driver.Temperature], i);
            (water - irrigation).Store(cells.VarianceFrom[(int)Driver.Precipitation], i);
            irrigation.Store(cells.VarianceFrom[(int)Driver.Irrigation], i);
            From(LandPass.Clay).Store(cells.VarianceFrom[(int)Driver.Clay], i);
            From(LandPass.Ph).Store(cells.VarianceFrom[(int)Driver.Ph], i);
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
