using GridSoc.Science.Numerics;
using GridSoc.Science.SpatialErrors;
using MathNet.Numerics.Statistics;

namespace GridSoc.Science.Saturation;

/// <summary>The spread of a site's stocks by simulation, to set beside the Taylor figure. Its errors are independent.</summary>
internal static class SiteDraws
{
    private const int AtOnce = CellKernel.MaxCells;

    /// <summary>By <see cref="Stock"/>, for the first cell of <paramref name="site"/>. Each cell of a batch is one draw of it.</summary>
    public static Estimate[] Of(
        Method method,
        CellBatch site,
        LandType land,
        int draws,
        int seed,
        Func<Driver, Interval> possible
    )
    {
        var central = new CellBatch(AtOnce);
        var drawn = new CellBatch(AtOnce, central[LandType.Upland].Share, central[LandType.Paddy].Share);
        var stocks = new DrawnStocks(method, central, drawn);
        var monteCarlo = new MonteCarlo(seed, AtOnce);
        for (int i = 0; i < AtOnce; i++)
            monteCarlo.Cells.Numbers[i] = i;
        monteCarlo.Cells.Settle(AtOnce);
        Array.Fill(central[land].Share, 1);
        foreach (Driver driver in Enum.GetValues<Driver>())
        {
            Array.Fill(central.Value(driver), site.Value(driver)[0]);
            Array.Fill(central.Sd(driver), site.Sd(driver)[0]);
            var input = new ShiftedInput(
                central.Value(driver),
                central.Sd(driver),
                possible(driver),
                drawn.Value(driver)
            );
            monteCarlo.AddSource(SpatialCorrelation.None, (int)driver, new double[AtOnce], input);
        }
        foreach (int? coefficient in method.ModelErrors())
        {
            double[] deviates = new double[AtOnce];
            monteCarlo.AddSource(SpatialCorrelation.None, DrawnStocks.StreamOf(land, coefficient), deviates);
            stocks.AddModelError(LandType.Upland, coefficient, deviates);
            stocks.AddModelError(LandType.Paddy, coefficient, deviates);
        }
        if (method is { ModelError: true, Mineral: not null })
        {
            double[] deviates = new double[AtOnce];
            monteCarlo.AddSource(SpatialCorrelation.None, DrawnStocks.StreamOfShare, deviates);
            stocks.AddShareError(deviates);
        }
        new CellKernel(method).Evaluate(central);

        RunningStatistics[] spreads = [.. Enum.GetValues<Stock>().Select(_ => new RunningStatistics())];
        for (int done = 0; done < draws; done += AtOnce)
        {
            monteCarlo.Draw(done / AtOnce, AtOnce);
            stocks.Evaluate();
            foreach ((RunningStatistics spread, double[] values) in spreads.Zip(drawn[land].Value))
                spread.PushRange(values.Take(draws - done));
        }
        return [.. spreads.Select(spread => new Estimate(spread.Mean, spread.StandardDeviation))];
    }
}
