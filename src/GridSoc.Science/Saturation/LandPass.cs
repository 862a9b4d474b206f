using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Saturation;

/// <summary>The part of <see cref="CellKernel"/> that runs once for each land type: from its capacity and slopes to the variances.</summary>
internal sealed class LandPass(Method method, LandType land, int capacity)
{
    /// <summary>Null for a land type that the model does not have.</summary>
    public CapacityEquation? Equation { get; } = method.EquationFor(land, capacity);

    public double[] ModelVariance { get; } = new double[capacity];

    public double[] ParameterVariance { get; } = new double[capacity];

    public void Evaluate<T>(CellBatch cells, double[][] known)
        where T : struct, ILanes<T>, IReal<T>
    {
        if (Equation is null)
            return;
        Equation.Evaluate<T>(cells, known);
        StartVariance<T>(cells[land], cells.Padded);
        foreach (Slope slope in Equation.Slopes)
            AddEffect<T>(cells, slope.Driver, slope.Values, slope.Factor);
        Conclude<T>(cells[land], ParameterVariance, cells.Padded);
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

    /// <summary>The variances start with the model's errors that are counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StartVariance<T>(LandResults results, int count)
        where T : struct, ILanes<T>, IReal<T>
    {
        T counted = method.ModelError ? 1 : 0;
        for (int i = 0; i < count; i += T.Count)
        {
            T effect = T.Load(results.ModelEffect, i);
            T variance = counted * effect * effect;
            variance.Store(ModelVariance, i);
            variance.Store(results.OwnVariance, i);
        }
        for (int i = 0; method.ParameterError && i < count; i += T.Count)
        {
            T variance = 0;
            foreach (double[] effects in results.ParameterEffects)
                variance += Square(T.Load(effects, i));
            variance.Store(ParameterVariance, i);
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
}
