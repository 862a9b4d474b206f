using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;

namespace GridSoc.Science.SpatialErrors;

/// <summary>An input's values and standard deviations, and where its shifted values go.</summary>
internal sealed record ShiftedInput(double[] Values, double[] Sd, Interval Possible, double[] Shifted);

/// <summary>
/// Draws the errors of a batch of cells, for the grid and for sites alike. Errors are normal, and a shifted value is kept
/// to what is possible. One for each thread.
/// </summary>
internal sealed class MonteCarlo(int seed, int capacity)
{
    private readonly List<(RandomField Field, double[] Deviates, ShiftedInput[] Inputs)> sources = [];

    /// <summary>The caller fills and settles these for each batch.</summary>
    public DrawnCells Cells { get; } = new(capacity);

    /// <param name="correlation">How alike the source's errors are in two cells.</param>
    /// <param name="stream">A number that no other source has.</param>
    /// <param name="deviates">Gets each cell's error, in standard deviations.</param>
    /// <param name="inputs">What the error shifts.</param>
    public void AddSource(
        SpatialCorrelation correlation,
        int stream,
        double[] deviates,
        params ShiftedInput[] inputs
    ) => sources.Add((new(correlation, seed, stream), deviates, inputs));

    /// <summary>Makes one draw for the cells. The rest, up to <paramref name="padded"/>, only get possible values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int draw, int padded)
    {
        foreach ((RandomField field, double[] deviates, ShiftedInput[] inputs) in sources)
        {
            field.Fill(draw, Cells, deviates);
            foreach ((double[] values, double[] sd, Interval possible, double[] shifted) in inputs)
            {
                for (int i = 0; i < padded; i += Simd.Count)
                {
                    Simd value = Simd.Load(values, i) + Simd.Load(sd, i) * Simd.Load(deviates, i);
                    // A missing value stays missing.
                    Simd.Min(Simd.Max(value, possible.Min), possible.Max).Store(shifted, i);
                }
            }
        }
    }
}
