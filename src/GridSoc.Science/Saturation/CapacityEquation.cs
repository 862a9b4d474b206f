using GridSoc.Science.Numerics;

namespace GridSoc.Science.Saturation;

/// <summary>Capacity's slope in one driver, for each cell: <c>Factor</c> × <c>Values</c>, in t/ha for each of the driver's units.</summary>
internal sealed record Slope(Driver Driver, double[] Values, double Factor);

/// <summary>
/// A way to find how much carbon one land type can hold, with its slopes. <see cref="CellKernel"/> makes the potential and
/// all the errors of them. It holds scratch arrays, so each thread needs its own.
/// </summary>
internal abstract class CapacityEquation
{
    /// <summary>The drivers without which a cell has no result.</summary>
    public abstract Driver[] Required { get; }

    /// <summary>One for each driver that it reads. <see cref="Evaluate"/> fills their values.</summary>
    public abstract Slope[] Slopes { get; }

    /// <summary>
    /// Fills the land's saturation, with its <see cref="LandResults.Shift"/> and floored at 0, and its
    /// <see cref="LandResults.Floored"/>, <see cref="LandResults.Extrapolated"/> and <see cref="LandResults.ModelEffect"/>. If the
    /// method counts the coefficients' error, it also fills <see cref="LandResults.ParameterEffects"/>.
    /// </summary>
    /// <param name="cells">The batch.</param>
    /// <param name="known">By <see cref="Driver"/>: a copy of each required one, with 0 for what is missing.</param>
    public abstract void Evaluate<T>(CellBatch cells, double[][] known)
        where T : struct, ILanes<T>, IReal<T>;
}
