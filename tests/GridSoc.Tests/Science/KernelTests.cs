using CsCheck;
using GridSoc.Science;
using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;

namespace GridSoc.Tests.Science;

public class KernelTests
{
    private static readonly Method Usual = new(SaturationModel.Qin2013, 30);
    private static readonly double[] CheckCell = [12.4, 750, 0, 23.2, 6.6, 10, double.NaN, 0, 1, 0];

    // The eight drivers, then the upland and paddy shares.
    private static readonly Gen<double[]> AnyCell = Gen.Select(
        Gen.Select(
            Between(-20, 40),
            Between(0, 4000),
            Between(0, 900),
            Between(0, 100),
            Between(2, 12),
            (a, b, c, d, e) => new[] { a, b, c, d, e }
        ),
        Between(0.1, 500),
        Gen.OneOf(Between(0.1, 2.2), Gen.Const(double.NaN)),
        Between(0, 0.9),
        Between(0.01, 0.5),
        Between(0.01, 0.5),
        (climate, soc, density, stones, upland, paddy) => (double[])[.. climate, soc, density, stones, upland, paddy]
    );

    [Theory]
    [InlineData(LandType.Upland, 59.6437, 2.5985, 14.8612, 3.3024)]
    [InlineData(LandType.Paddy, 55.4827, 3.9356, 10.7002, 4.4320)]
    [InlineData(LandType.Cropland, 58.6035, 2.8000, 13.8210, 3.4632)]
    public void The_check_cell_has_its_published_values(
        LandType land,
        double saturation,
        double saturationSd,
        double potential,
        double potentialSd
    )
    {
        CellBatch cell = Evaluate<Scalar>(Usual, [.. CheckCell[..8], 0.6, 0.2]);
        foreach (
            (Stock stock, double value, double sd) in new[]
            {
                (Stock.Existing, 44.7825, 2.0381),
                (Stock.Saturation, saturation, saturationSd),
                (Stock.Potential, potential, potentialSd),
            }
        )
        {
            Near(value, cell.Estimate(land, stock, 0).Value, 5.1e-5);
            Near(sd, cell.Estimate(land, stock, 0).Sd, 5.1e-5);
        }
    }

    [Fact]
    public void Qin2010_has_its_check_value_and_no_paddy()
    {
        Near(45.4040, SaturationModel.Qin2010.Saturation(LandType.Upland, 12.4, 750, 23.2, 6.6).Value, 5e-5);
        Assert.Throws<ArgumentException>(() =>
            SaturationModel.Qin2010.Saturation(LandType.Paddy, 12.4, 750, 23.2, 6.6)
        );
    }

    [Fact]
    public void Dry_land_is_floored_and_flagged_and_keeps_its_deviation()
    {
        Near(
            -20.0,
            SaturationEquation
                .Evaluate<Scalar>(SaturationModel.Qin2013.Upland.Coefficients, 8, 100, 10, 8.5)
                .Value.Value,
            0.05
        );
        double[] dry = [8, 100, 0, 10, 8.5, 10, double.NaN, 0, 1, 0];
        CellBatch cell = Evaluate<Scalar>(Usual, dry);
        Assert.Equal(0, cell.Estimate(LandType.Upland, Stock.Saturation, 0).Value);
        Close(
            NumericSd(x => Paper.Saturation(x[0], x[1], x[3], x[4]), dry),
            cell.Estimate(LandType.Upland, Stock.Saturation, 0).Sd
        );
        Assert.Equal(2 + 4 + 8, cell.Flags[0]);
    }

    [Theory]
    [InlineData(2.1, 360, 0.6, 4.9, false)]
    [InlineData(28.3, 1600, 72, 8.4, false)]
    [InlineData(2.09, 750, 20, 6, true)]
    [InlineData(12, 1601, 20, 6, true)]
    [InlineData(12, 750, 72.1, 6, true)]
    [InlineData(12, 750, 20, 4.89, true)]
    public void The_calibration_range_includes_its_ends_even_as_Float32(
        float t,
        float mm,
        float clay,
        float ph,
        bool outside
    ) =>
        Assert.Equal(
            outside,
            ((Quality)Evaluate<Scalar>(Usual, [t, mm, 0, clay, ph, .. CheckCell[5..]]).Flags[0]).HasFlag(
                Quality.Extrapolated
            )
        );

    [Theory]
    [InlineData(20, 30, 54.0 / 41)]
    [InlineData(30, 15, 32.0 / 54)]
    [InlineData(5, 40, 64 / 11.5)]
    public void Depths_convert_by_the_profile(double from, double to, double factor) =>
        Close(factor, ExistingCarbon.DepthFactor(from, to));

    [Fact]
    public void Model_error_adds_each_land_types_RMSE_independently()
    {
        CellBatch cell = Evaluate<Scalar>(Usual with { ModelError = true }, [.. CheckCell[..8], 0.6, 0.2]);
        Near(double.Hypot(2.5985, 0.176 * Paper.Upland), cell.Estimate(LandType.Upland, Stock.Saturation, 0).Sd, 1e-4);
        Near(
            double.Hypot(2.8, double.Hypot(0.75 * 0.176 * Paper.Upland, 0.25 * 0.148 * Paper.Paddy)),
            cell.Estimate(LandType.Cropland, Stock.Saturation, 0).Sd,
            1e-4
        );
    }

    [Fact]
    public void Analytic_derivatives_agree_with_numeric_ones() => ForAll(AnyCell, 300, cell =>
        {
            static double Potential(double[] x) =>
                (
                    x[8] * Paper.Saturation(x[0], x[1] + x[2], x[3], x[4])
                    + x[9] * Paper.Saturation(x[0], x[1] + x[2], x[3], x[4], Paper.PaddyCoefficients)
                ) / (x[8] + x[9])
                - Paper.Stock(x[5], double.IsNaN(x[6]) ? null : x[6], x[7]);
            CellBatch result = Evaluate<Scalar>(Usual, cell);
            Close(NumericSd(Potential, cell), result.Estimate(LandType.Cropland, Stock.Potential, 0).Sd);
        });

    [Fact]
    public void Every_vector_width_agrees_with_plain_doubles() => ForAll(AnyCell.Array[1, 40], 40, cells =>
        {
            CellBatch plain = Evaluate<Scalar>(Usual, cells);
            foreach (CellBatch wide in new[] { Evaluate<Simd>(Usual, cells), Evaluate<Simd512>(Usual, cells) })
            {
                foreach (
                    (int i, LandType land, Stock stock) in from i in Enumerable.Range(0, cells.Length)
                    from l in Enum.GetValues<LandType>()
                    from s in Enum.GetValues<Stock>()
                    select (i, l, s)
                )
                {
                    Near(plain.Estimate(land, stock, i).Value, wide.Estimate(land, stock, i).Value, 1e-9);
                    Near(plain.Estimate(land, stock, i).Sd, wide.Estimate(land, stock, i).Sd, 1e-9);
                    Assert.Equal(plain.Flags[i], wide.Flags[i]);
                }
            }
        });

    [Fact]
    public void The_vector_exponential_matches_the_librarys() =>
        ForAll(Between(-699, 699), 2000, x => Close(Math.Exp(x), Simd.Exp(x).Sum() / Simd.Count, 1e-15));

    [Fact]
    public void Monte_Carlo_is_within_2_percent_of_Taylor_at_the_check_cell()
    {
        Estimate[] simulated = SiteDraws.Of(Usual, Evaluate<Scalar>(Usual, CheckCell), LandType.Upland, 100_000, 1, _ =>
            new(0, 10_000)
        );
        foreach ((double taylor, Estimate draws) in new[] { 2.0381, 2.5985, 3.3024 }.Zip(simulated))
            Close(taylor, draws.Sd, 0.02);
    }

    internal static CellBatch Evaluate<T>(Method method, params double[][] cells)
        where T : struct, ILanes<T>, IReal<T>
    {
        var batch = new CellBatch(cells.Length);
        foreach ((int i, double[] cell) in cells.Index())
        {
            foreach (Driver d in Enum.GetValues<Driver>()[..8])
                (batch.Value(d)[i], batch.Sd(d)[i]) = (
                    cell[(int)d],
                    double.IsNaN(cell[(int)d]) ? 0 : 0.05 * Math.Abs(cell[(int)d])
                );
            (batch[LandType.Upland].Share[i], batch[LandType.Paddy].Share[i]) = (cell[8], cell[9]);
        }
        new CellKernel(method).Evaluate<T>(batch);
        return batch;
    }

    private static double NumericSd(Func<double[], double> f, double[] at) =>
        Math.Sqrt(
            Enumerable
                .Range(0, 8)
                .Sum(d =>
                    Math.Pow(
                        (
                            f([.. at.Select((v, k) => k == d ? v * (1 + 1e-5) : v)])
                            - f([.. at.Select((v, k) => k == d ? v * (1 - 1e-5) : v)])
                        )
                            / 2e-5
                            * 0.05,
                        2
                    )
                )
        );
}
