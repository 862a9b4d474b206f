using System.Collections.Concurrent;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Geo;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>The first pass of the attainable stock, which finds each stratum's target. Every shard makes all of it.</summary>
internal sealed class StrataPass(SaturationJob job) : FirstPass(job.File)
{
    private readonly ConcurrentBag<StrataTally> tallies = [];

    public override IKernel CreateKernel(ResultSchema schema, PackedCells cells)
    {
        var tally = new StrataTally();
        tallies.Add(tally);
        return new TallyKernel(job.MethodFor(schema.Settings), cells, tally, File.Path);
    }

    public override Job Finish()
    {
        var all = new StrataTally();
        foreach (StrataTally tally in tallies)
            all.Add(tally);
        Strata strata = job.Method.Strata!;
        Stratum[] found = all.Finish(strata.Quantile);
        return found.Length <= Limits.Strata
            ? new SaturationJob(job, strata with { Found = found })
            : throw TooMany(File.Path);
    }

    private static InputException TooMany(string runFile) =>
        new(Messages.TooManyStrata(Limits.Strata).At(new(runFile)));

    private sealed class TallyKernel(Method method, PackedCells cells, StrataTally tally, string runFile) : IKernel
    {
        /// <summary>Far more classes than the most strata fill, where a map of numbers was given as one of classes.</summary>
        private const int MostClasses = 200 * Limits.Strata;

        private readonly CellBatch batch = new StockColumns(cells, withErrors: false).Batch;
        private readonly CellKernel kernel = new(method);

        public void Evaluate()
        {
            batch.Count = cells.Count;
            kernel.Evaluate(batch);
            for (LandType land = LandType.Upland; land <= LandType.Paddy; land++)
            {
                for (int i = 0; i < cells.Count; i++)
                {
                    double hectares = cells.Hectares[i] * batch[land].Share[i] * batch.Complete[i];
                    if (hectares > 0)
                        tally.Add(
                            method.Strata!.KeyOf(batch, land, i),
                            hectares,
                            batch[land].Value[(int)Stock.Existing][i]
                        );
                }
            }
            if (tally.Count > MostClasses)
                throw TooMany(runFile);
        }

        public double[] ValuesOf(Quantity quantity, int land) => batch[(LandType)land].Value[(int)Stock.Existing];
    }
}
