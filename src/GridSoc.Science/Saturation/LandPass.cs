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

    public LandPass(Method method, LandType land)
    {
        (this.land, model, modelError) = (land, method.Model.For(land), method.ModelError);
        irrigation = land == LandType.Upland ? method.UplandIrrigation : method.PaddyIrrigation;
        isPartlyIrrigated = method.IsPartlyIrrigated;
        if (model is null)
            return;
        ranges = [.. model.Range.All.Select(range => range.WithSingleEnds())];
        if (method.ParameterError && model.Covariance is not null)
            covarianceRoot = Covariance.Root(model.Covariance);
    }

    public double[] ModelVariance { get; } = new double[CellKernel.MaxCells];

    public double[] ParameterVariance { get; } = new double[CellKernel.MaxCells];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate<T>(CellBatch cells, double[][] drivers, double depthFactor)
        where T : struct, ILanes<T>, IReal<T>
    {
        if (model is null)
            return;
        LandResults results = cells[land];
        if (covarianceRoot is not null)
            ParameterEffects<T>(cells, drivers, depthFactor, model.Coefficients, covarianceRoot);
        for (int i = 0, end = cells.Padded; i < end; i += T.Count)
        {
            T temperature = T.Load(drivers[Temperature], i),
                rain = T.Load(drivers[Water], i);
            T clay = T.Load(drivers[Clay], i),
                ph = T.Load(drivers[Ph], i);
            T water = rain + OrZero(T.Load(cells.Value(irrigation), i));
            T shift = T.Load(results.Shift, i) * (1 / depthFactor);
            T soilOutside = Outside(Temperature, temperature) + Outside(Clay, clay) + Outside(Ph, ph);

            SaturationSlopes<T> s = SaturationEquation.Evaluate(model.Coefficients, temperature, water, clay, ph);
            T unfloored = s.Value,
                saturation = Max(s.Value + shift, 0),
                floored = Less(s.Value, 0);
            T outside = Min(soilOutside + Outside(Water, water), 1);
            T byRain = s.ByWater,
                byIrrigation = s.ByWater,
                own = 0;
            if (isPartlyIrrigated)
            {
                T wet = OrZero(T.Load(cells.Value(Driver.IrrigatedShare), i)),
                    dry = 1 - wet;
                SaturationSlopes<T> rainfed = SaturationEquation.Evaluate(
                    model.Coefficients,
                    temperature,
                    rain,
                    clay,
                    ph
                );
                T rainfedSaturation = Max(rainfed.Value + shift, 0);
                own = Effect(cells, Driver.IrrigatedShare, i, depthFactor * (saturation - rainfedSaturation));
                unfloored = wet * unfloored + dry * rainfed.Value;
                saturation = wet * saturation + dry * rainfedSaturation;
                floored = wet * floored + dry * Less(rainfed.Value, 0);
                outside = wet * outside + dry * Min(soilOutside + Outside(Water, rain), 1);
                byIrrigation *= wet;
                byRain = byIrrigation + dry * rainfed.ByWater;
            }

            T modelEffect = depthFactor * Abs(model.RmseShare * unfloored + model.RmseTHa);
            modelEffect.Store(results.ModelEffect, i);
            T modelVariance = modelError ? Square(modelEffect) : 0;
            modelVariance.Store(ModelVariance, i);
            own += modelVariance;
            own += Effect(cells, Driver.Temperature, i, depthFactor * s.ByTemperature);
            own += Effect(cells, Driver.Precipitation, i, depthFactor * byRain);
            own += Effect(cells, irrigation, i, depthFactor * byIrrigation);
            own += Effect(cells, Driver.Clay, i, depthFactor * s.ByClay);
            own += Effect(cells, Driver.Ph, i, depthFactor * s.ByPh);
            StoreResults(results, i, depthFactor * saturation, own, T.Load(ParameterVariance, i), outside, floored);
        }
    }

    /// <summary>Stores saturation and what follows from it, and returns the potential.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T StoreResults<T>(
        LandResults results,
        int i,
        T saturation,
        T ownVariance,
        T sharedVariance,
        T extrapolated,
        T floored
    )
        where T : struct, ILanes<T>, IReal<T>
    {
        T potential = saturation - T.Load(results.Value[(int)Stock.Existing], i),
            variance = ownVariance + sharedVariance;
        saturation.Store(results.Value[(int)Stock.Saturation], i);
        potential.Store(results.Value[(int)Stock.Potential], i);
        T.Sqrt(variance).Store(results.Sd[(int)Stock.Saturation], i);
        T.Sqrt(variance + Square(T.Load(results.Sd[(int)Stock.Existing], i)))
            .Store(results.Sd[(int)Stock.Potential], i);
        ownVariance.Store(results.OwnVariance, i);
        extrapolated.Store(results.Extrapolated, i);
        floored.Store(results.Floored, i);
        return potential;
    }

    /// <summary>Stores a driver's effect, and returns its variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Effect<T>(CellBatch cells, Driver driver, int i, T slope)
        where T : struct, ILanes<T>, IReal<T>
    {
        T effect = slope * T.Load(cells.Sd(driver), i);
        effect.Store(cells[land].Effects[(int)driver], i);
        return effect * effect;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Outside<T>(int driver, T value)
        where T : struct, ILanes<T>, IReal<T> => Less(value, ranges[driver].Min) + Less(ranges[driver].Max, value);

    private void ParameterEffects<T>(
        CellBatch cells,
        double[][] drivers,
        double depthFactor,
        Coefficients coefficients,
        double[][] root
    )
        where T : struct, ILanes<T>, IReal<T>
    {
        EightOf<T> slopes = default,
            rainfed = default;
        for (int i = 0, end = cells.Padded; i < end; i += T.Count)
        {
            T temperature = T.Load(drivers[Temperature], i),
                rain = T.Load(drivers[Water], i);
            T clay = T.Load(drivers[Clay], i),
                ph = T.Load(drivers[Ph], i);
            T water = rain + OrZero(T.Load(cells.Value(irrigation), i));
            SaturationEquation.ByCoefficients<T>(coefficients, temperature, water, clay, ph, slopes);
            if (isPartlyIrrigated)
            {
                T dry = 1 - OrZero(T.Load(cells.Value(Driver.IrrigatedShare), i));
                SaturationEquation.ByCoefficients<T>(coefficients, temperature, rain, clay, ph, rainfed);
                for (int j = 0; j < Coefficients.Count; j++)
                    slopes[j] += dry * (rainfed[j] - slopes[j]);
            }
            T variance = 0;
            for (int k = 0; k < Coefficients.Count; k++)
            {
                T effect = 0;
                for (int j = 0; j < Coefficients.Count; j++)
                    effect += depthFactor * root[k][j] * slopes[j];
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
