using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Saturation;

/// <summary>The part of <see cref="CellKernel"/> that runs once for upland and once for paddy.</summary>
internal sealed class LandPass
{
    /// <summary>Indexes of the prepared drivers; the first four also index <see cref="Effects"/>.</summary>
    public const int Temperature = 0,
        Water = 1,
        Clay = 2,
        Ph = 3,
        WaterSd = 4;

    private readonly LandType land;
    private readonly LandModel? model;
    private readonly bool modelError;
    private readonly Interval[] ranges = [];
    private readonly double[][]? covarianceRoot;

    public LandPass(Method method, LandType land)
    {
        (this.land, model, modelError) = (land, method.Model.For(land), method.ModelError);
        if (model is null)
            return;
        ranges = [.. model.Range.All.Select(range => range.WithSingleEnds())];
        if (method.ParameterError && model.Covariance is not null)
            covarianceRoot = Covariance.Root(model.Covariance);
    }

    /// <summary>The signed change in saturation from one standard deviation of each driver.</summary>
    public double[][] Effects { get; } = [.. Enumerable.Range(0, 4).Select(_ => new double[CellKernel.MaxCells])];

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
        double rmseShare = modelError ? model.RmseShare : 0,
            rmse = modelError ? model.RmseTHa : 0;
        for (int i = 0, end = cells.Padded; i < end; i += T.Count)
        {
            T temperature = T.Load(drivers[Temperature], i),
                water = T.Load(drivers[Water], i);
            T clay = T.Load(drivers[Clay], i),
                ph = T.Load(drivers[Ph], i);
            SaturationSlopes<T> s = SaturationEquation.Evaluate(model.Coefficients, temperature, water, clay, ph);
            T own = Square(depthFactor * (rmseShare * s.Value + rmse));
            own.Store(ModelVariance, i);
            own += Effect(Temperature, i, depthFactor * s.ByTemperature * T.Load(cells.Sd(Driver.Temperature), i));
            own += Effect(Water, i, depthFactor * s.ByWater * T.Load(drivers[WaterSd], i));
            own += Effect(Clay, i, depthFactor * s.ByClay * T.Load(cells.Sd(Driver.Clay), i));
            own += Effect(Ph, i, depthFactor * s.ByPh * T.Load(cells.Sd(Driver.Ph), i));
            T outside =
                Outside(Temperature, temperature) + Outside(Water, water) + Outside(Clay, clay) + Outside(Ph, ph);
            StoreResults(
                results,
                i,
                depthFactor * Max(s.Value, 0),
                own,
                T.Load(ParameterVariance, i),
                Min(outside, 1),
                Less(s.Value, 0)
            );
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Effect<T>(int driver, int i, T effect)
        where T : struct, ILanes<T>, IReal<T>
    {
        effect.Store(Effects[driver], i);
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
        var slopes = default(EightOf<T>);
        for (int i = 0, end = cells.Padded; i < end; i += T.Count)
        {
            SaturationEquation.ByCoefficients<T>(
                coefficients,
                T.Load(drivers[Temperature], i),
                T.Load(drivers[Water], i),
                T.Load(drivers[Clay], i),
                T.Load(drivers[Ph], i),
                slopes
            );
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
