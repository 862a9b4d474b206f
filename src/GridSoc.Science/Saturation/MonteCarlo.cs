using GridSoc.Science.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace GridSoc.Science.Saturation;

/// <summary>
/// The spread of a site's stocks by simulation, to set beside the Taylor figure. Inputs are normal and independent, and
/// not cut off.
/// </summary>
internal static class MonteCarlo
{
    /// <summary>By <see cref="Stock"/>, for the first cell of <paramref name="site"/>.</summary>
    public static Estimate[] Of(Method method, CellBatch site, LandType land, int draws, int seed)
    {
        var normal = new Normal(new Random(seed));
        LandModel model = method.Model.For(land)!;
        double[][] root = method.ParameterError ? Covariance.Root(model.Covariance!) : [];
        double existingFactor = ExistingCarbon.DepthFactor(method.CarbonDepthCm, method.DepthCm),
            saturationFactor = ExistingCarbon.DepthFactor(method.Model.DepthCm, method.DepthCm);
        Scalar Draw(Driver driver) => site.Value(driver)[0] + site.Sd(driver)[0] * normal.Sample();
        RunningStatistics[] stocks = [new(), new(), new()];
        for (int i = 0; i < draws; i++)
        {
            double[] coefficients = model.Coefficients.ToArray();
            foreach (double[] shift in root)
            {
                double amount = normal.Sample();
                for (int k = 0; k < shift.Length; k++)
                    coefficients[k] += amount * shift[k];
            }
            double saturation = SaturationEquation
                .Evaluate(
                    Coefficients.From(coefficients),
                    Draw(Driver.Temperature),
                    Draw(Driver.Precipitation),
                    Draw(Driver.Clay),
                    Draw(Driver.Ph)
                )
                .Value.Value;
            if (method.ModelError)
                saturation += (model.RmseShare * saturation + model.RmseTHa) * normal.Sample();
            saturation = saturationFactor * Math.Max(0, saturation);
            Scalar carbon =
                Draw(Driver.Carbon)
                * (method.CarbonForm == CarbonForm.OrganicMatter ? ExistingCarbon.CarbonInOrganicMatter : 1);
            double existing =
                existingFactor
                * (
                    method.CarbonForm == CarbonForm.Stock
                        ? carbon
                        : ExistingCarbon
                            .Stock(
                                carbon,
                                method.CarbonDepthCm,
                                Draw(Driver.BulkDensity),
                                Real.OrZero(Draw(Driver.CoarseFragments))
                            )
                            .Value
                ).Value;
            stocks[(int)Stock.Existing].Push(existing);
            stocks[(int)Stock.Saturation].Push(saturation);
            stocks[(int)Stock.Potential].Push(saturation - existing);
        }
        return [.. stocks.Select(s => new Estimate(s.Mean, s.StandardDeviation))];
    }
}
