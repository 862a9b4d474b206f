using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MathNet.Numerics.Optimization;

namespace GridSoc.Science.Statistics;

/// <summary>
/// Linear least squares that survives columns which repeat one another: directions that the data cannot see are left at
/// 0.
/// </summary>
internal sealed class LeastSquares
{
    private const double SmallestSingularValue = 1e-10;

    private readonly Matrix<double> scaled;
    private readonly Vector<double> norms;
    private readonly Svd<double> svd;

    public LeastSquares(Matrix<double> design)
    {
        norms = design.ColumnNorms(2).Map(norm => norm > 0 ? norm : 1, Zeros.Include);
        scaled = design.MapIndexed((_, column, value) => value / norms[column], Zeros.Include);
        // The small triangle has the design's singular values, without a decomposition as large as the number of rows
        // squared.
        svd = scaled.QR(QRMethod.Thin).R.Svd();
        Rank = svd.S.Count(value => value > SmallestSingularValue * svd.S[0]);
    }

    public int Rank { get; }

    /// <summary>
    /// Levenberg–Marquardt from a starting point: the parameters that bring <paramref name="model"/> nearest to the
    /// observations.
    /// </summary>
    public static double[] Minimise(Func<double[], double[]> model, double[] observed, double[] start)
    {
        IObjectiveModel objective = ObjectiveFunction.NonlinearModel(
            (p, _) => new DenseVector(model(p.ToArray())),
            new DenseVector(observed.Length),
            new DenseVector(observed)
        );
        return new LevenbergMarquardtMinimizer(1e-3, 1e-14, 1e-10, 1e-20, 200)
            .FindMinimum(objective, new DenseVector(start))
            .MinimizingPoint.ToArray();
    }

    public Vector<double> Solve(double[] observed)
    {
        Vector<double> target = new DenseVector(observed),
            solution = new DenseVector(norms.Count);
        // The second round removes the rounding error of the first.
        for (int round = 0; round < 2; round++)
            solution += svd.VT.TransposeThisAndMultiply(
                Shrink(svd.VT * scaled.TransposeThisAndMultiply(target - scaled * solution))
            );
        return solution.PointwiseDivide(norms);
    }

    /// <summary>The solution's covariance, by rows, for a residual variance.</summary>
    public double[][] Covariance(double variance) =>
        Matrix<double>
            .Build.Dense(norms.Count, norms.Count, (i, j) =>
                variance
                * Enumerable.Range(0, Rank).Sum(k => svd.VT[k, i] * svd.VT[k, j] / (svd.S[k] * svd.S[k]))
                / (norms[i] * norms[j])
            )
            .ToRowArrays();

    /// <summary>Whether the data say anything of a coefficient apart from the others.</summary>
    public bool IsIdentifiable(int column) =>
        Enumerable.Range(Rank, norms.Count - Rank).All(k => Math.Abs(svd.VT[k, column]) < 1e-4);

    private Vector<double> Shrink(Vector<double> v) =>
        v.MapIndexed((k, value) => k < Rank ? value / (svd.S[k] * svd.S[k]) : 0, Zeros.Include);
}
