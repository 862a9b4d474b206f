using System.Runtime.CompilerServices;

namespace GridSoc.Science.Saturation;

/// <summary>Evaluates a batch again in a Monte Carlo draw, with the model's errors added to its saturation. One for each thread.</summary>
/// <param name="method">That of the central batch.</param>
/// <param name="central">It must have been evaluated.</param>
/// <param name="drawn">The same cells, with their shifted inputs.</param>
internal sealed class DrawnStocks(Method method, CellBatch central, CellBatch drawn)
{
    private readonly CellKernel kernel = new(method with { ModelError = false, ParameterError = false });
    private readonly List<(double[] Shift, double[] Effects, double[] Deviates)> modelErrors = [];

    /// <summary>The random stream of a land's model error, or of one of the independent errors in its coefficients.</summary>
    public static int StreamOf(LandType land, int? coefficient = null) =>
        100 * (1 + (int)land) + (coefficient + 1 ?? 0);

    /// <summary>That of the share of mineral-associated carbon.</summary>
    public static int StreamOfShare => StreamOf(LandType.Cropland) + 1;

    public void AddShareError(double[] deviates) =>
        modelErrors.Add((drawn.Mineral.Shift, central.Mineral.ShareEffect, deviates));

    /// <summary><paramref name="deviates"/> will hold each draw of that error, in standard deviations.</summary>
    public void AddModelError(LandType land, int? coefficient, double[] deviates) =>
        modelErrors.Add(
            (
                drawn[land].Shift,
                coefficient is { } k ? central[land].ParameterEffects[k] : central[land].ModelEffect,
                deviates
            )
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        drawn.Count = central.Count;
        foreach ((double[] shift, _, _) in modelErrors)
            Array.Clear(shift);
        foreach ((double[] shift, double[] effects, double[] deviates) in modelErrors)
            for (int i = 0; i < drawn.Count; i++)
                shift[i] += effects[i] * deviates[i];
        kernel.Evaluate(drawn);
    }
}
