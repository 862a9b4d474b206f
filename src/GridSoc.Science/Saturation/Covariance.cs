using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace GridSoc.Science.Saturation;

/// <summary>Splits correlated errors into independent ones.</summary>
internal static class Covariance
{
    /// <summary>Beyond these, products of variances leave the range of a double. No fit comes near them.</summary>
    private const double SmallestVariance = 1e-150,
        LargestVariance = 1e60;

    /// <summary>
    /// Rows r with Σ r·rᵀ equal to the covariance: each is the shift of all the coefficients in one independent unit
    /// error.
    /// </summary>
    public static double[][] Root(double[][] covariance)
    {
        (double[] sd, Evd<double> eigen) = Decompose(covariance);
        return
        [
            .. Enumerable
                .Range(0, sd.Length)
                .Select(k =>
                    sd.Select((s, j) => s * eigen.EigenVectors[j, k] * Math.Sqrt(Math.Max(0, eigen.D[k, k]))).ToArray()
                ),
        ];
    }

    /// <summary>Whether a square matrix is symmetric and positive semi-definite, up to rounding.</summary>
    public static bool IsValid(double[][] c)
    {
        for (int i = 0; i < c.Length; i++)
        {
            for (int j = 0; j < c.Length; j++)
                if (
                    !(
                        c[i][i] is 0 or (> SmallestVariance and < LargestVariance)
                        && Math.Abs(c[i][j]) < LargestVariance
                        && Math.Abs(c[i][j] - c[j][i]) <= 1e-9 * Math.Sqrt(c[i][i] * c[j][j])
                    )
                )
                    return false;
        }
        return Decompose(c).Eigen.D.Diagonal().Minimum() > -1e-8;
    }

    // The coefficients' scales differ by many powers of ten, so the correlation matrix is the one decomposed.
    private static (double[] Sd, Evd<double> Eigen) Decompose(double[][] c)
    {
        double[] sd = [.. c.Select((row, i) => row[i] > 0 ? Math.Sqrt(row[i]) : 1)];
        return (
            sd,
            Matrix<double>
                .Build.Dense(c.Length, c.Length, (i, j) => (c[i][j] + c[j][i]) / 2 / (sd[i] * sd[j]))
                .Evd(Symmetricity.Symmetric)
        );
    }
}
