using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GridSoc.Science.Statistics;

/// <summary>A correlation with its two-sided p-value; both NaN if a variable does not vary.</summary>
internal readonly record struct Correlation(double R, double P)
{
    /// <summary>
    /// Pearson's correlation; with <paramref name="held"/>, the partial correlation that is left when those are
    /// regressed out of both.
    /// </summary>
    public static Correlation Of(double[] x, double[] y, params double[][] held)
    {
        var design = Matrix<double>.Build.DenseOfColumnArrays([
            [.. x.Select(_ => 1.0)],
            .. held,
        ]);
        var solver = new LeastSquares(design);
        Vector<double> Residual(double[] values) => Vector<double>.Build.Dense(values) - design * solver.Solve(values);
        (Vector<double> a, Vector<double> b, int freedom) = (Residual(x), Residual(y), x.Length - 1 - solver.Rank);
        if (
            freedom < 1
            || a.L2Norm() < 1e-9 * Distance.Euclidean(x, new double[x.Length]) + 1e-30
            || b.L2Norm() < 1e-9 * y.Max(Math.Abs) + 1e-30
        )
            return new(double.NaN, double.NaN);
        double r = Math.Clamp(a * b / (a.L2Norm() * b.L2Norm()), -1, 1);
        return new(r, SpecialFunctions.BetaRegularized(freedom / 2.0, 0.5, 1 - r * r));
    }
}
