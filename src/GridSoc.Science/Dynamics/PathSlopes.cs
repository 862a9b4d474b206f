using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;

namespace GridSoc.Science.Dynamics;

/// <summary>How each year's stock responds to a path's parameters, to first order. One for each thread.</summary>
internal abstract class PathSlopes<T>
    where T : struct, IReal<T>
{
    /// <summary>Takes a path that has just been followed.</summary>
    public abstract void Prepare(ParameterValues<T> parameters, ReadOnlySpan<T> stocks);

    /// <summary>
    /// The signed change in each year's stock from a change of <paramref name="sd"/> in one parameter.
    /// </summary>
    public abstract void Effects(Parameter parameter, T sd, Span<T> byYear);
}

/// <summary>Follows the path again on dual numbers, once for each parameter.</summary>
internal sealed class DualSlopes<T>(CarbonPath<Dual<T>> path) : PathSlopes<T>
    where T : struct, IReal<T>
{
    private readonly Dual<T>[] dualStocks = new Dual<T>[path.Schedule.Years + 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Prepare(ParameterValues<T> parameters, ReadOnlySpan<T> stocks)
    {
        for (Parameter parameter = 0; (int)parameter < path.Schedule.ParameterCount; parameter++)
            path.Parameters[parameter] = new(parameters[parameter], 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Effects(Parameter parameter, T sd, Span<T> byYear)
    {
        T value = path.Parameters[parameter].Value;
        path.Parameters[parameter] = new(value, sd);
        path.Follow(dualStocks);
        path.Parameters[parameter] = new(value, 0);
        for (int year = 0; year < byYear.Length; year++)
            byYear[year] = dualStocks[year].Slope;
    }
}
