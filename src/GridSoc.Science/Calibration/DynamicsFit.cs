using GridSoc.Science.Dynamics;
using GridSoc.Science.Numerics;
using GridSoc.Science.Statistics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GridSoc.Science.Calibration;

/// <summary>
/// A stock measured in an experiment. <c>Known</c> holds its treatment's numbers; <c>Group</c> says which r it shares.
/// </summary>
internal sealed record Measurement(Dictionary<Parameter, double> Known, double Year, double StockTHa, int Group = 0)
{
    /// <summary>
    /// The stock at this measurement's year, between whole years by interpolation, with some parameters replaced.
    /// </summary>
    public double Predict(DynamicsModel model, params ReadOnlySpan<(Parameter Parameter, double Value)> fitted)
    {
        var stocks = new Scalar[(int)Year + 2];
        CarbonPath<Scalar> path = model.CreatePath<Scalar>(new(model.Name, stocks.Length - 1, [], 0));
        foreach ((Parameter parameter, double value) in Known)
            path.Parameters[parameter] = value;
        foreach ((Parameter parameter, double value) in fitted)
            path.Parameters[parameter] = value;
        path.Follow(stocks);
        return double.Lerp(stocks[^2].Value, stocks[^1].Value, Year % 1);
    }
}

/// <summary>The dynamic models' coefficients from experiments.</summary>
internal static class DynamicsFit
{
    /// <summary>
    /// Nicoloso, Rice and Amado 2016: the stocks of one year are regressed on the treatments' inputs. The intercept is
    /// what is left of the initial stock, and the slope what a unit of input has built. A result that is not positive
    /// means the model does not fit.
    /// </summary>
    public static (double K1, double K2, double Intercept, double Slope) FirstOrder(
        double[] inputs,
        double[] stocks,
        double initial,
        double year
    )
    {
        (double intercept, double slope) = Fit.Line(inputs, stocks);
        double k2 = (Math.Log(initial) - Math.Log(intercept)) / year;
        return (k2 * slope / (1 - Math.Exp(-k2 * year)), k2, intercept, slope);
    }

    /// <summary>
    /// ICBM's r for each group, then, if asked for, the clay coefficient. A deviation is NaN where the data cannot give
    /// it.
    /// </summary>
    public static (Estimate[] Fitted, double[] Modelled) IcbmR(
        IReadOnlyList<Measurement> measurements,
        int groups,
        bool fitClay
    )
    {
        // Searching on ln r keeps r positive. The clay coefficient is searched in hundredths, so that all steps are of
        // one size.
        double Value(double[] p, int k) =>
            k < groups ? Math.Exp(Math.Clamp(p[k], -7, 3)) : Math.Clamp(p[k], -20, 20) / 100;
        double[] Model(double[] p) =>
            [
                .. measurements.Select(m =>
                    m.Predict(
                        new IcbmModel(),
                        (Parameter.Re, Value(p, m.Group)),
                        (
                            Parameter.ClayCoefficient,
                            fitClay ? Value(p, groups) : m.Known.GetValueOrDefault(Parameter.ClayCoefficient)
                        )
                    )
                ),
            ];
        double[] observed = [.. measurements.Select(m => m.StockTHa)];
        double[] best = LeastSquares.Minimise(
                Model,
                observed,
                [.. Enumerable.Repeat(0.3, groups), .. fitClay ? [1.0] : (double[])[]]
            ),
            modelled = Model(best);
        var jacobian = new LeastSquares(
            Matrix<double>.Build.DenseOfColumnArrays(
                best.Select(
                    (_, k) =>
                    {
                        double[] moved = [.. best];
                        moved[k] += 1e-6;
                        return Model(moved)
                            .Zip(modelled, (a, b) => a == b ? 0 : (a - b) / (Value(moved, k) - Value(best, k)))
                            .ToArray();
                    }
                )
            )
        );
        int freedom = observed.Length - jacobian.Rank;
        double[][] covariance = jacobian.Covariance(
            freedom > 0 ? Distance.SSD(observed, modelled) / freedom : double.NaN
        );
        return (
            [
                .. best.Select(
                    (_, k) =>
                        new Estimate(
                            Value(best, k),
                            jacobian.IsIdentifiable(k) ? Math.Sqrt(covariance[k][k]) : double.NaN
                        )
                ),
            ],
            modelled
        );
    }
}
