using CsCheck;
using GridSoc.Science.Calibration;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Numerics;
using Values = System.Collections.Generic.Dictionary<GridSoc.Science.Dynamics.Parameter, double>;

namespace GridSoc.Tests.Science;

public class DynamicsTests
{
    private static readonly DynamicsModel Rate = new RateModel(),
        FirstOrder = new FirstOrderModel(),
        CSaturation = new CSaturationModel(),
        KineticToSaturation = new KineticModel(),
        Icbm = new IcbmModel(),
        Static = new StaticModel();

    private static readonly Gen<Values> Ordinary = Gen.Select(
        Between(5, 120),
        Between(10, 120),
        Between(0.1, 12),
        Between(0.02, 0.6),
        Between(0.002, 0.1),
        Between(0.1, 12),
        (initial, capacity, input, k1, k2, later) =>
            Given(
                initial,
                capacity,
                input,
                k1,
                k2,
                (Parameter.FirstChange, later),
                (Parameter.H, k1),
                (Parameter.Re, 30 * k2)
            )
    );

    [Theory]
    [InlineData(1, 2.0, 0.255, 0.026, 11.4304, 16.7224, 19.6154)]
    [InlineData(1, 2.8, 0.258, 0.029, 13.0052, 21.1783, 24.9103)]
    [InlineData(1, 5.0, 0.259, 0.029, 17.9757, 36.2915, 44.6552)]
    [InlineData(2, 2.0, 0.255, 0.026, 16.1832, 20.4552, 20.5440)]
    [InlineData(2, 2.8, 0.258, 0.029, 18.2173, 21.7032, 21.7234)]
    [InlineData(2, 5.0, 0.259, 0.029, 22.2108, 24.1098, 24.1103)]
    [InlineData(3, 2.0, 0.255, 0.026, 11.2511, 14.6231, 15.5358)]
    [InlineData(3, 2.8, 0.258, 0.029, 12.6514, 17.2236, 18.0420)]
    [InlineData(3, 5.0, 0.259, 0.029, 16.9590, 24.4270, 25.1228)]
    public void Nicolosos_models_have_their_check_values(
        int model,
        double input,
        double k1,
        double k2,
        double year10,
        double year50,
        double steady
    )
    {
        Values values = Given(9, 28.03, input, k1, k2);
        double[] stocks = Follow(DynamicsModel.All[model], values, 50);
        Near(year10, stocks[10], 5.1e-5);
        Near(year50, stocks[50], 5.1e-5);
        Near(steady, Steady(DynamicsModel.All[model], values), 5.1e-5);
    }

    [Theory]
    [InlineData(2.0, 0.255, 0.026, 35)]
    [InlineData(2.8, 0.258, 0.029, 28)]
    [InlineData(5.0, 0.259, 0.029, 21)]
    public void Kinetic_reaches_three_quarters_of_its_gain_on_time(double input, double k1, double k2, double years) =>
        Assert.Equal(years, Years(KineticToSaturation, Given(9, 28.03, input, k1, k2), 0.75));

    [Fact]
    public void The_practices_take_the_published_years()
    {
        Assert.Equal(
            [59, 39, 19, 56, 91, 37, 98, 49, 65, 29],
            Practice.All.Select(p => Math.Round(Years(Rate, Given(20, 31.8, p.Rate), 1)))
        );
        Assert.Equal(
            [194, 26],
            new[] { 0.1, 0.746 }.Select(rate => Math.Round(Years(Rate, Given(37.4, 56.8, rate), 1)))
        );
    }

    [Fact]
    public void Rate_stops_at_saturation_and_gives_nothing_above_it()
    {
        Assert.Equal([10, 12, 14, 15, 15], Follow(Rate, Given(10, 15, 2), 4));
        Assert.Equal([20, 20, 20], Follow(Rate, Given(20, 15, 2), 2));
        Assert.Equal(0, Years(Rate, Given(20, 15, 2), 1));
        Assert.Equal(double.NaN, Years(Rate, Given(10, 15, 0), 1));
        Near(2 + 3 / 0.5, Years(Rate, Given(10, 15, 1, more: (Parameter.FirstChange, 0.5)), 1, 2), 1e-9);
    }

    [Fact]
    public void Icbm_has_its_check_value() =>
        Near(40.2788, Follow(Icbm, Given(43, 0, 2.4, more: (Parameter.Re, 1.65)), 19)[19], 5.1e-5);

    [Theory]
    [InlineData(2.40, 40.3, 1.646)]
    [InlineData(2.67, 42.5, 1.384)]
    [InlineData(3.07, 43.0, 1.503)]
    [InlineData(3.40, 43.5, 1.583)]
    public void Solving_CR2_for_r_gives_the_check_values(double input, double final, double r) =>
        Near(r, DynamicsFit.IcbmR([new(Given(43, 0, input), 19, final)], 1, false).Fitted[0].Value, 5.1e-4);

    [Fact]
    public void The_clay_coefficient_is_recovered_from_synthetic_stocks()
    {
        Measurement[] plots =
        [
            .. new[] { (5.0, 2.0), (20.0, 3.0), (45.0, 2.5), (60.0, 4.0) }.Select(p => new Measurement(
                Given(50, 0, p.Item2, more: (Parameter.Clay, p.Item1)),
                30,
                Integrate(
                    Icbm,
                    Given(
                        50,
                        0,
                        p.Item2,
                        0,
                        0,
                        (Parameter.Re, 1.3),
                        (Parameter.H, 0.125 * Math.Exp(0.02 * (p.Item1 - 36.5)))
                    ),
                    30,
                    99
                )
            )),
        ];
        GridSoc.Science.Estimate[] fitted = DynamicsFit.IcbmR(plots, 1, true).Fitted;
        Near(1.3, fitted[0].Value, 1e-4);
        Near(0.02, fitted[1].Value, 1e-5);
    }

    [Fact]
    public void Static_classes_have_the_formulas_steady_states_and_yearly_loss()
    {
        Assert.Equal(
            [0.43, 3.13, 5.63, 3.43, 8.83, 11.23, 0.33],
            TreatmentClass.All.Select(c =>
                Math.Round(Steady(Static, Given(50, more: (Parameter.Alpha, c.Alpha))) / 10, 2)
            )
        );
        Near(
            50 - 10 * (-0.0033 + 0.010 * 5 - 0.085),
            Follow(Static, Given(50, more: (Parameter.Alpha, 0.85)), 1)[1],
            1e-12
        );
    }

    [Fact]
    public void Closed_forms_agree_with_numerical_integration_across_a_change_of_input() =>
        ForAll(Ordinary, 60, values =>
        {
            foreach (DynamicsModel model in new[] { FirstOrder, CSaturation, Icbm })
                Close(Integrate(model, values, 30, 12), Follow(model, values, 30, 12)[30]);
        });

    [Fact]
    public void Icbm_with_equal_rate_constants_agrees_with_integration()
    {
        Values values = Given(40, 0, 3, 0, 0, (Parameter.Ky, 0.05), (Parameter.Ko, 0.05));
        Close(Integrate(Icbm, values, 25, 99), Follow(Icbm, values, 25)[25]);
    }

    [Fact]
    public void The_time_to_a_share_of_the_gain_is_when_the_path_gets_there() => ForAll(Ordinary, 60, values =>
        {
            foreach (DynamicsModel model in new[] { FirstOrder, CSaturation, Icbm, Static, KineticToSaturation })
            {
                double years = Years(model, values, 0.5),
                    gain = Steady(model, values) - values[Parameter.Initial];
                int crossed = Array.FindIndex(Follow(model, values, 1000), stock =>
                    (stock - values[Parameter.Initial]) / gain >= 0.5
                );
                Assert.Equal(crossed < 0 ? double.NaN : crossed, Math.Ceiling(years));
            }
        });

    [Fact]
    public void The_unstable_case_is_flagged_and_solves_each_year_with_its_own_stock()
    {
        Values values = Given(9, 10, 12, 0.6, 0.05);
        double[] stocks = Follow(KineticToSaturation, values, 200);
        Assert.Equal(1, Started(KineticToSaturation, values).Unstable.Value);
        Near(26.08, stocks[200], 0.005);
        for (int t = 1; t <= 200; t++)
        {
            double k = 0.05 * Math.Exp((stocks[t] - 9) / 10);
            Near(9 * Math.Exp(-k * t) + 12 * 0.6 / k * (1 - Math.Exp(-k * t)), stocks[t], 1e-6);
        }
    }

    [Fact]
    public void No_path_has_NaN_a_negative_stock_or_a_turn() =>
        ForAll(
            Gen.Select(
                AnyOf(0, 0.5, 9, 60, 2000),
                AnyOf(0.001, 0.5, 10, 26.2, 300),
                AnyOf(0, 0.01, 12, 100),
                AnyOf(0, 0.05, 0.6, 1),
                AnyOf(1e-6, 0.05, 0.6, 10)
            ),
            600,
            c =>
            {
                foreach (DynamicsModel model in DynamicsModel.All)
                {
                    double[] stocks = Follow(model, Given(c.Item1, c.Item2, c.Item3, c.Item4, c.Item5), 80),
                        moves = [.. stocks.Zip(stocks.Skip(1), (a, b) => b - a).Where(d => Math.Abs(d) > 1e-9)];
                    Assert.All(stocks, stock => Assert.InRange(stock, 0, 1e9));
                    // ICBM's young pool can settle one way before the old goes the other.
                    Assert.InRange(
                        moves.Zip(moves.Skip(1)).Count(m => m.First * m.Second < 0),
                        0,
                        model is IcbmModel ? 1 : 0
                    );
                }
            }
        );

    [Fact]
    public void A_change_to_the_same_input_changes_nothing() => ForAll(Ordinary, 30, values =>
        {
            values[Parameter.FirstChange] = values[Parameter.Input];
            foreach (DynamicsModel model in DynamicsModel.All)
                Close(Follow(model, values, 40)[40], Follow(model, values, 40, 15)[40], 1e-9);
        });

    [Fact]
    public void Derivatives_through_the_years_agree_with_differences() => ForAll(Ordinary, 60, values =>
        {
            foreach (DynamicsModel model in DynamicsModel.All)
            {
                CarbonPath<Scalar> path = Started(model, values, 30, 0, 12);
                var stocks = new Scalar[31];
                path.Follow(stocks);
                // The general way, and the model's own if it has one.
                foreach (
                    PathSlopes<Scalar> slopes in new[]
                    {
                        new DualSlopes<Scalar>(model.CreatePath<Dual<Scalar>>(path.Schedule)),
                        model.CreateSlopes<Scalar>(path.Schedule),
                    }
                )
                {
                    slopes.Prepare(path.Parameters, stocks);
                    foreach ((Parameter parameter, double value) in values)
                    {
                        double At(double factor) =>
                            Follow(model, new(values) { [parameter] = value * factor }, 30, 12)[30];
                        var effects = new Scalar[31];
                        slopes.Effects(parameter, value, effects);
                        Near((At(1 + 1e-5) - At(1 - 1e-5)) / 2e-5, effects[30].Value, 1e-3);
                    }
                }
            }
        });

    private static Values Given(
        double initial,
        double capacity = 0,
        double input = 0,
        double k1 = 0,
        double k2 = 0,
        params (Parameter, double)[] more
    )
    {
        (Parameter, double)[] all =
        [
            (Parameter.Initial, initial),
            (Parameter.Capacity, capacity),
            (Parameter.Input, input),
            (Parameter.K1, k1),
            (Parameter.K2, k2),
            (Parameter.H, 0.125),
            (Parameter.Re, 1),
            (Parameter.Young, 3),
            (Parameter.Ky, 0.8),
            (Parameter.Ko, 0.006),
            .. more,
        ];
        Values values = [];
        foreach ((Parameter parameter, double value) in all)
            values[parameter] = value;
        return values;
    }

    private static CarbonPath<Scalar> Started(
        DynamicsModel model,
        Values values,
        int years = 1,
        double share = 0,
        params int[] changes
    )
    {
        CarbonPath<Scalar> path = model.CreatePath<Scalar>(new(model.Name, years, changes, share));
        foreach (
            (Parameter parameter, double value) in values.Where(given => (int)given.Key < path.Schedule.ParameterCount)
        )
            path.Parameters[parameter] = value;
        path.Start();
        return path;
    }

    private static double[] Follow(DynamicsModel model, Values values, int years, params int[] changes)
    {
        var stocks = new Scalar[years + 1];
        Started(model, values, years, 0, changes).Follow(stocks);
        return [.. stocks.Select(stock => stock.Value)];
    }

    private static double Steady(DynamicsModel model, Values values) => Started(model, values).SteadyState.Value;

    private static double Years(DynamicsModel model, Values values, double share, params int[] changes) =>
        Started(model, values, 1, share, changes).YearsToShare().Value;

    /// <summary>The papers' differential equations, by the midpoint rule in small steps.</summary>
    private static double Integrate(DynamicsModel model, Values p, int years, int changeYear)
    {
        const int Steps = 2000;
        (double young, double old) = model is IcbmModel ? (3, p[Parameter.Initial] - 3) : (0.0, p[Parameter.Initial]);
        for (int step = 0; step < years * Steps; step++)
        {
            double a = p[step < changeYear * Steps ? Parameter.Input : Parameter.FirstChange],
                r = p[Parameter.Re];
            (double, double) Rates(double y, double o) =>
                model switch
                {
                    FirstOrderModel => (0, a * p[Parameter.K1] - p[Parameter.K2] * o),
                    CSaturationModel => (0, a * (1 - o / p[Parameter.Capacity]) - p[Parameter.K2] * o),
                    _ => (
                        a - p[Parameter.Ky] * r * y,
                        p[Parameter.H] * p[Parameter.Ky] * r * y - p[Parameter.Ko] * r * o
                    ),
                };
            (double dy, double dOld) = Rates(young, old);
            (dy, dOld) = Rates(young + dy / (2 * Steps), old + dOld / (2 * Steps));
            (young, old) = (young + dy / Steps, old + dOld / Steps);
        }
        return young + old;
    }
}
