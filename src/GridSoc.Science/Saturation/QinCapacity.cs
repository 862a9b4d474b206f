using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Saturation;

/// <summary>Capacity by <see cref="SaturationEquation"/>, on land that may be irrigated in whole or in part.</summary>
internal sealed class QinCapacity : CapacityEquation
{
    /// <summary>Places in <see cref="Required"/>.</summary>
    private const int Temperature = 0,
        Water = 1,
        Clay = 2,
        Ph = 3;

    private readonly LandType land;
    private readonly LandModel model;
    private readonly bool isPartlyIrrigated;
    private readonly Driver irrigation;
    private readonly double depthFactor;
    private readonly Interval[] ranges;
    private readonly double[][]? covarianceRoot;

    /// <summary>By required driver: its values in the batch.</summary>
    private readonly double[][] drivers = new double[4][];

    /// <summary>By required driver: its exponential in the equation, and then saturation's slope in it.</summary>
    private readonly double[][] exponentials,
        slopes;

    private readonly double[] wetted,
        byIrrigation,
        byIrrigatedShare,
        unfloored;

    public QinCapacity(Method method, LandType land, LandModel model, int capacity)
    {
        double[] NewColumn() => new double[capacity];
        exponentials = [NewColumn(), NewColumn(), NewColumn()];
        slopes = [NewColumn(), NewColumn(), NewColumn(), NewColumn()];
        wetted = NewColumn();
        byIrrigation = NewColumn();
        byIrrigatedShare = NewColumn();
        unfloored = NewColumn();
        this.land = land;
        this.model = model;
        depthFactor = ExistingCarbon.DepthFactor(method.Model.DepthCm, method.DepthCm);
        irrigation = land == LandType.Upland ? method.UplandIrrigation : method.PaddyIrrigation;
        isPartlyIrrigated = method.IsPartlyIrrigated;
        ranges = [.. model.Range.All.Select(range => range.WithSingleEnds())];
        if (method.ParameterError && model.Covariance is not null)
            covarianceRoot = Covariance.Root(model.Covariance);
        Slopes =
        [
            new(Driver.Temperature, slopes[Temperature], depthFactor),
            new(Driver.Precipitation, slopes[Water], depthFactor),
            new(irrigation, isPartlyIrrigated ? byIrrigation : slopes[Water], depthFactor),
            new(Driver.Clay, slopes[Clay], depthFactor),
            new(Driver.Ph, slopes[Ph], depthFactor),
        ];
        if (isPartlyIrrigated)
            Slopes = [.. Slopes, new(Driver.IrrigatedShare, byIrrigatedShare, 1)];
    }

    public override Driver[] Required { get; } = [Driver.Temperature, Driver.Precipitation, Driver.Clay, Driver.Ph];

    public override Slope[] Slopes { get; }

    public override void Evaluate<T>(CellBatch cells, double[][] known)
    {
        for (int driver = Temperature; driver <= Ph; driver++)
            drivers[driver] = known[(int)Required[driver]];
        LandResults results = cells[land];
        int count = cells.Padded;
        Coefficients c = model.Coefficients;
        if (covarianceRoot is not null)
            ParameterEffects<T>(cells, c, covarianceRoot);

        // Each step is a short loop over the batch, so that its arrays stay in the processor's registers.
        AddIrrigation<T>(drivers[Water], cells.Value(irrigation), count);
        Exponentiate<T>(Temperature, c.Tau2, drivers[Temperature], count);
        Exponentiate<T>(Water, c.Omega2 * SaturationEquation.WaterUnitsPerMm, wetted, count);
        Exponentiate<T>(Clay, c.Sigma2, drivers[Clay], count);
        Saturate<T>(results, c, drivers[Ph], count);
        FindExtrapolated<T>(results.Extrapolated, count);
        if (isPartlyIrrigated)
            MixInRainfed<T>(cells, c);

        FindModelEffect<T>(results, count);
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
    private void Saturate<T>(LandResults results, Coefficients c, double[] ph, int count)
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
    private void FindExtrapolated<T>(double[] extrapolated, int count)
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
    private void MixInRainfed<T>(CellBatch cells, Coefficients c)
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindModelEffect<T>(LandResults results, int count)
        where T : struct, ILanes<T>, IReal<T>
    {
        T share = model.RmseShare,
            least = model.RmseTHa;
        for (int i = 0; i < count; i += T.Count)
            (depthFactor * Abs(share * T.Load(unfloored, i) + least)).Store(results.ModelEffect, i);
    }

    private void ParameterEffects<T>(CellBatch cells, Coefficients coefficients, double[][] root)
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

            for (int k = 0; k < Coefficients.Count; k++)
            {
                T effect = 0;
                for (int j = 0; j < Coefficients.Count; j++)
                    effect += depthFactor * root[k][j] * byCoefficient[j];
                effect.Store(cells[land].ParameterEffects[k], i);
            }
        }
    }

    [InlineArray(Coefficients.Count)]
    private struct EightOf<T>
    {
        private T first;
    }
}
