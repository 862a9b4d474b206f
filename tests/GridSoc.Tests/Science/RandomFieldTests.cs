using System.Runtime.Intrinsics;
using GridSoc.Science.SpatialErrors;
using MathNet.Numerics.Statistics;

namespace GridSoc.Tests.Science;

public class RandomFieldTests
{
    /// <summary>A covariance then has a standard error of at most 0.007.</summary>
    private const int Draws = 40_000;

    private static readonly double[] Lags = [0, 0.05, 0.2, 0.5, 0.9, 1.5, 2.5, 4, 8, 300];

    [Theory]
    [InlineData("exponential", 40, 0, 0)]
    [InlineData("exponential", 0.03, 0.3, 0.1)]
    [InlineData("spherical", 3, 0, 0)]
    [InlineData("gaussian", 3, 0.2, 0)]
    public void A_field_is_normal_with_the_stated_covariance(string shape, double rangeKm, double nugget, double shared)
    {
        var field = new RandomField(new(Enum.Parse<CorrelationShape>(shape, true), rangeKm, nugget, shared), 1, 2);
        DrawnCells cells = Along(Lags.Select(lag => lag * rangeKm));
        double[][] drawn = [.. Enumerable.Range(0, Draws).Select(draw => Fill(field, draw, cells))];
        foreach ((int cell, double h) in Lags.Index())
        {
            double fade = shape switch
            {
                "exponential" => Math.Exp(-h),
                "gaussian" => Math.Exp(-h * h),
                _ => h < 1 ? 1 - 1.5 * h + 0.5 * h * h * h : 0,
            };
            double[] own = [.. drawn.Select(values => values[cell])];
            Near(h == 0 ? 1 : shared + (1 - nugget - shared) * fade, drawn.Average(v => v[0] * v[cell]), 0.025);
            Near(0, own.Mean(), 0.02);
            Near(1, own.Variance(), 0.025);
            Near(1.645, own.Quantile(0.95), 0.04);
            Near(-2.326, own.Quantile(0.01), 0.07);
        }
    }

    [Fact]
    public void A_cell_has_its_value_whatever_else_is_in_its_batch()
    {
        var field = new RandomField(new(CorrelationShape.Exponential, 5), 1, 2);
        DrawnCells alone = Along([700]);
        DrawnCells withOthers = Along([0, 3, 700]);
        // Rounding moves a cell across a ball's surface once in some thousands of draws.
        int differing = Enumerable
            .Range(0, 1000)
            .Count(draw => Math.Abs(Fill(field, draw, alone)[0] - Fill(field, draw, withOthers)[2]) > 1e-5);
        Assert.InRange(differing, 0, 3);
    }

    private static DrawnCells Along(IEnumerable<double> distancesKm)
    {
        var cells = new DrawnCells(16);
        foreach ((int i, double km) in distancesKm.Index())
        {
            cells.Centres[i] = Vector256.Create(-2000.0, 4800, 3600, 0) + km * Vector256.Create(0.36, 0.48, -0.8, 0);
            cells.Numbers[i] = i;
        }
        cells.Settle(distancesKm.Count());
        return cells;
    }

    private static double[] Fill(RandomField field, int draw, DrawnCells cells)
    {
        double[] values = new double[16];
        field.Fill(draw, cells, values);
        return values;
    }
}
