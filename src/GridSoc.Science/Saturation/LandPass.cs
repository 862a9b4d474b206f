using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Saturation;

/// <summary>The part of <see cref="CellKernel"/> that runs once for upland and once for paddy.</summary>
internal sealed class LandPass
{
    /// <summary>Indexes of the prepared drivers.</summary>
    public const int Temperature = 0,
        Water = 1,
        Clay = 2,
        Ph = 3;

    private readonly LandType land;
    private readonly LandModel? model;
    private readonly bool modelError,
        isPartlyIrrigated;
    private readonly Driver irrigation;
    private readonly Interval[] ranges = [];
    private readonly double[][]? covarianceRoot;

    /// <summary>By prepared driver: its exponential in the equation, and then saturation's slope in it.</summary>
    private readonly double[][] exponentials,
        slopes;

    private readonly double[] wetted,
        byIrrigation,
        byIrrigatedShare,
        unfloored;

    public LandPass(Method method, LandType land, int capacity)
    {
        double[] NewColumn() => new double[capacity];
        exponentials = [NewColumn(), NewColumn(), NewColumn()];
        slopes = [NewColumn(), NewColumn(), NewColumn(), NewColumn()];
        wetted = NewColumn();
        byIrrigation = NewColumn();
        byIrrigatedShare = NewColumn();
        unfloored = NewColumn();
        ModelVariance = NewColumn();
        ParameterVariance = NewColumn();
        (this.land, model, modelError) = (land, method.Model.For(land), method.ModelError);
        irrigation = land == LandType.Upland ? method.UplandIrrigation : method.PaddyIrrigation;
        isPartlyIrrigated = method.IsPartlyIrrigated;
        if (model is null)
            return;
        ranges = [.. model.Range.All.Select(range => range.WithSingleEnds())];
        if (method.ParameterError && model.Covariance is not null)
            covarianceRoot = Covariance.Root(model.Covariance);
    }

    public double[] ModelVariance { get; }

    public double[] ParameterVariance { get; }

    public void Evaluate<T>(CellBatch cells, double[][] drivers, double depthFactor)
        where T : struct, ILanes<T>, IReal<T>
    {
        if (model is null)
            return;
        LandResults results = cells[land];
        int count = cells.Padded;
        Coefficients c = model.Coefficients;
        if (covarianceRoot is not null)
            ParameterEffects<T>(cells, drivers, depthFactor, c, covarianceRoot);

        // Each step is a short loop over the batch, so that its arrays stay in the processor's registers.
        AddIrrigation<T>(drivers[Water], cells.Value(irrigation), count);
        Exponentiate<T>(Temperature, c.Tau2, drivers[Temperature], count);
        Exponentiate<T>(Water, c.Omega2 * SaturationEquation.WaterUnitsPerMm, wetted, count);
        Exponentiate<T>(Clay, c.Sigma2, drivers[Clay], count);
        Saturate<T>(results, c, drivers[Ph], depthFactor, count);
        FindExtrapolated<T>(drivers, results.Extrapolated, count);
        if (isPartlyIrrigated)
            MixInRainfed<T>(cells, c, drivers, depthFactor);

        StartVariance<T>(results, model, depthFactor, count);
        AddEffect<T>(cells, Driver.Temperature, slopes[Temperature], depthFactor);
        AddEffect<T>(cells, Driver.Precipitation, slopes[Water], depthFactor);
        AddEffect<T>(cells, irrigation, isPartlyIrrigated ? byIrrigation : slopes[Water], depthFactor);
        AddEffect<T>(cells, Driver.Clay, slopes[Clay], depthFactor);
        AddEffect<T>(cells, Driver.Ph, slopes[Ph], depthFactor);
        if (isPartlyIrrigated)
            AddEffect<T>(cells, Driver.IrrigatedShare, byIrrigatedShare, 1);
        Conclude<T>(results, ParameterVariance, count);
    }

    /// <summary>From saturation and its variance to the potential and both standard deviations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Conclude<T>(LandResults results, double[] sharedVariance, int count)
        where T : struct, ILanes<T>, IReal<T>
    {
        double[] existing = results.Value[(int)Stock.Existing],
            saturation = results.Value[(int)Stock.Saturation],
            potential = results.Value[(int)Stock.Potential],
            existingSd = results.Sd[(int)Stock.Existing],
            saturationSd = results.Sd[(int)Stock.Saturation],
            potentialSd = results.Sd[(int)Stock.Potential],
            ownVariance = results.OwnVariance;
        for (int i = 0; i < count; i += T.Count)
        {
            T variance = T.Load(ownVariance, i) + T.Load(sharedVariance, i);
            (T.Load(saturation, i) - T.Load(existing, i)).Store(potential, i);
            T.Sqrt(variance).Store(saturationSd, i);
            T.Sqrt(variance + Square(T.Load(existingSd, i))).Store(potentialSd, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Outside<T>(Interval range, T value)
        where T : struct, ILanes<T>, IReal<T> => Less(value, range.Min) + Less(range.Max, value);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddIrrigation<T>(double[] rain, double[] irrigationMm, int count)
        where T : struct, ILanes<T>, IReal<T>
    {
        double[] water = wetted;
        for (int i = 0; i < count; i += T.Count)
            (T.Load(rain, i) + OrZero(T.Load(irrigationMm, i))).Store(water, i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exponentiate<T>(int driver, double rate, double[] values, int count)
        where T : struct, ILanes<T>, IReal<T>
    {
        double[] target = exponentials[driver];
        for (int i = 0; i < count; i += T.Count)
            (rate * T.Load(values, i)).Store(target, i);
        Exponential.OfAll<T>(target, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Saturate<T>(LandResults results, Coefficients c, double[] ph, double depthFactor, int count)
        where T : struct, ILanes<T>, IReal<T>
    {
        double[] ofTemperature = exponentials[Temperature],
            ofWater = exponentials[Water],
            ofClay = exponentials[Clay],
            byTemperature = slopes[Temperature],
            byWater = slopes[Water],
            byClay = slopes[Clay],
            byPh = slopes[Ph],
            saturation = results.Value[(int)Stock.Saturation];
        for (int i = 0; i < count; i += T.Count)
        {
            SaturationSlopes<T> s = SaturationEquation.FromExponentials(
                c,
                T.Load(ofTemperature, i),
                T.Load(ofWater, i),
                T.Load(ofClay, i),
                T.Load(ph, i)
            );
            s.Value.Store(unfloored, i);
            s.ByTemperature.Store(byTemperature, i);
            s.ByWater.Store(byWater, i);
            s.ByClay.Store(byClay, i);
            s.ByPh.Store(byPh, i);
            Max(depthFactor * s.Value + T.Load(results.Shift, i), 0).Store(saturation, i);
            Less(s.Value, 0).Store(results.Floored, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindExtrapolated<T>(double[][] drivers, double[] extrapolated, int count)
        where T : struct, ILanes<T>, IReal<T>
    {
        Array.Clear(extrapolated);
        for (int driver = Temperature; driver <= Ph; driver++)
        {
            double[] values = driver == Water ? wetted : drivers[driver];
            T min = ranges[driver].Min,
                max = ranges[driver].Max;
            for (int i = 0; i < count; i += T.Count)
            {
                T value = T.Load(values, i);
                T.IfLess(value, min, 1, T.IfLess(max, value, 1, T.Load(extrapolated, i))).Store(extrapolated, i);
            }
        }
    }

    /// <summary>So far all the land was irrigated. Only a share of it is, and the rest has the rain alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MixInRainfed<T>(CellBatch cells, Coefficients c, double[][] drivers, double depthFactor)
        where T : struct, ILanes<T>, IReal<T>
    {
        LandResults results = cells[land];
        double[] saturation = results.Value[(int)Stock.Saturation];
        Exponentiate<T>(Water, c.Omega2 * SaturationEquation.WaterUnitsPerMm, drivers[Water], cells.Padded);
        for (int i = 0, end = cells.Padded; i < end; i += T.Count)
        {
            SaturationSlopes<T> rainfed = SaturationEquation.FromExponentials(
                c,
                T.Load(exponentials[Temperature], i),
                T.Load(exponentials[Water], i),
                T.Load(exponentials[Clay], i),
                T.Load(drivers[Ph], i)
            );
            T rainfedSaturation = Max(depthFactor * rainfed.Value + T.Load(results.Shift, i), 0);
            T outside = 0;
            for (int driver = Temperature; driver <= Ph; driver++)
                outside += Outside(ranges[driver], T.Load(drivers[driver], i));
            T wet = OrZero(T.Load(cells.Value(Driver.IrrigatedShare), i));

            (T.Load(saturation, i) - rainfedSaturation).Store(byIrrigatedShare, i);
            (wet * T.Load(slopes[Water], i)).Store(byIrrigation, i);
            Blend(slopes[Water], i, wet, rainfed.ByWater);
            Blend(unfloored, i, wet, rainfed.Value);
            Blend(saturation, i, wet, rainfedSaturation);
            Blend(results.Floored, i, wet, Less(rainfed.Value, 0));
            Blend(results.Extrapolated, i, wet, Min(outside, 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Blend<T>(double[] irrigated, int i, T wet, T rainfed)
        where T : struct, ILanes<T>, IReal<T> => (wet * T.Load(irrigated, i) + (1 - wet) * rainfed).Store(irrigated, i);

    /// <summary>The variance starts with the model's own error, if that is counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StartVariance<T>(LandResults results, LandModel fitted, double depthFactor, int count)
        where T : struct, ILanes<T>, IReal<T>
    {
        T counted = modelError ? 1 : 0,
            share = fitted.RmseShare,
            least = fitted.RmseTHa;
        for (int i = 0; i < count; i += T.Count)
        {
            T effect = depthFactor * Abs(share * T.Load(unfloored, i) + least);
            T variance = counted * effect * effect;
            effect.Store(results.ModelEffect, i);
            variance.Store(ModelVariance, i);
            variance.Store(results.OwnVariance, i);
        }
    }

    /// <summary>Stores a driver's effect, and adds its variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEffect<T>(CellBatch cells, Driver driver, double[] slope, double factor)
        where T : struct, ILanes<T>, IReal<T>
    {
        double[] sd = cells.Sd(driver),
            effects = cells[land].Effects[(int)driver],
            variance = cells[land].OwnVariance;
        for (int i = 0, end = cells.Padded; i < end; i += T.Count)
        {
            T effect = factor * T.Load(slope, i) * T.Load(sd, i);
            effect.Store(effects, i);
            (T.Load(variance, i) + effect * effect).Store(variance, i);
        }
    }

    private void ParameterEffects<T>(
        CellBatch cells,
        double[][] drivers,
        double depthFactor,
        Coefficients coefficients,
        double[][] root
    )
        where T : struct, ILanes<T>, IReal<T>
    {
        EightOf<T> byCoefficient = default,
            rainfed = default;
        for (int i = 0, end = cells.Padded; i < end; i += T.Count)
        {
            T temperature = T.Load(drivers[Temperature], i),
                rain = T.Load(drivers[Water], i);
            T clay = T.Load(drivers[Clay], i),
                ph = T.Load(drivers[Ph], i);
            T water = rain + OrZero(T.Load(cells.Value(irrigation), i));
            SaturationEquation.ByCoefficients<T>(coefficients, temperature, water, clay, ph, byCoefficient);
            if (isPartlyIrrigated)
            {
                T dry = 1 - OrZero(T.Load(cells.Value(Driver.IrrigatedShare), i));
                SaturationEquation.ByCoefficients<T>(coefficients, temperature, rain, clay, ph, rainfed);
                for (int j = 0; j < Coefficients.Count; j++)
                    byCoefficient[j] += dry * (rainfed[j] - byCoefficient[j]);
            }
            T variance = 0;
            for (int k = 0; k < Coefficients.Count; k++)
            {
                T effect = 0;
                for (int j = 0; j < Coefficients.Count; j++)
                    effect += depthFactor * root[k][j] * byCoefficient[j];
                effect.Store(cells[land].ParameterEffects[k], i);
                variance += effect * effect;
            }
            variance.Store(ParameterVariance, i);
        }
    }

    [InlineArray(Coefficients.Count)]
    private struct EightOf<T>
    {
        private T first;
    }
}
