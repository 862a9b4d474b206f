using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Inputs;

namespace GridSoc.Engine.Contract;

/// <summary>The standard deviations of one layer's values in a batch.</summary>
/// <param name="Values">The layer's.</param>
/// <param name="Error">How the run file states them.</param>
/// <param name="Given">The values of its layer of errors, or of the upper quantile, if it has one.</param>
/// <param name="Low">The values of the lower quantile, if it has one.</param>
internal sealed record ErrorColumn(double[] Values, InputError Error, double[]? Given, double[]? Low)
{
    /// <summary>What the values were multiplied by, if anything. Their errors are those of the unchanged values, times this.</summary>
    public double[]? Factors { get; init; }

    /// <summary>What was then added to them, if anything.</summary>
    public double[]? Amounts { get; init; }

    /// <summary>0 where the value is missing.</summary>
    public double[] Sd { get; } = new double[Values.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(int cells)
    {
        (double[] values, InputError error, double[]? given, double[]? low) = this;
        double[] sd = Sd;
        for (int i = 0; i < cells; i += Vector<double>.Count)
        {
            var value = new Vector<double>(values, i);
            Vector<double> size = Vector.Abs(Amounts is null ? value : value - new Vector<double>(Amounts, i));
            Vector<double> factor = Factors is null ? Vector<double>.One : new(Factors, i);
            Vector<double> spread = size * error.Relative + factor * error.Absolute;
            if (given is not null)
            {
                var own = new Vector<double>(given, i);
                if (low is not null)
                    own = Vector.Abs(own - new Vector<double>(low, i)) / error.SdsApart;
                own *= error.LayerIsRelative ? size : factor;
                spread = Vector.ConditionalSelect(Vector.IsNaN(own), spread, own);
            }
            Vector.AndNot(spread, Vector.IsNaN(value)).CopyTo(sd, i);
        }
    }
}
