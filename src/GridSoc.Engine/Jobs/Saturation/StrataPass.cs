using System.Collections.Concurrent;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Geo;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>The first pass of the attainable stock, which finds each stratum's target. Every shard makes all of it.</summary>
/// <param name="job">The run's.</param>
/// <param name="strata">Without targets.</param>
/// <param name="createBatch">Gives one thread's batch, and the step that evaluates it.</param>
/// <param name="withTargets">Gives the job for the second pass.</param>
internal sealed class StrataPass(
    Job job,
    Strata strata,
    Func<Settings, PackedCells, (CellBatch Batch, Action Evaluate)> createBatch,
    Func<Strata, Job> withTargets
) : FirstPass(job.File)
{
    private readonly ConcurrentBag<StrataTally> tallies = [];

    public override IKernel CreateKernel(ResultSchema schema, PackedCells cells)
    {
        var tally = new StrataTally();
        tallies.Add(tally);
        (CellBatch batch, Action evaluate) = createBatch(schema.Settings, cells);
        return new TallyKernel(strata, batch, evaluate, cells, tally, File.Path);
    }

    public override Job Finish()
    {
        var all = new StrataTally();
        foreach (StrataTally tally in tallies)
            all.Add(tally);

        Stratum[] found = all.Finish(strata.Quantile);
        return found.Length <= Limits.Strata ? withTargets(strata with { Found = found }) : throw TooMany(File.Path);
    }

    private static InputException TooMany(string runFile) =>
        new(Messages.TooManyStrata(Limits.Strata).At(new(runFile)));

    private sealed class TallyKernel(
        Strata strata,
        CellBatch batch,
        Action evaluate,
        PackedCells cells,
        StrataTally tally,
        string runFile
    ) : IKernel
    {
        /// <summary>Far more classes than the most strata fill, where a map of numbers was given as one of classes.</summary>
        private const int MostClasses = 200 * Limits.Strata;

        public void Evaluate()
        {
            batch.Count = cells.Count;
            evaluate();
            for (LandType land = LandType.Upland; land <= LandType.Paddy; land++)
            {
                for (int i = 0; i < cells.Count; i++)
                {
                    double hectares = cells.Hectares[i] * batch[land].Share[i] * batch.Complete[i];
                    if (hectares > 0)
                        tally.Add(strata.KeyOf(batch, land, i), hectares, batch[land].Value[(int)Stock.Existing][i]);
                }
            }
            if (tally.Count > MostClasses)
                throw TooMany(runFile);
        }

        public double[] ValuesOf(Quantity quantity, int land) => batch[(LandType)land].Value[(int)Stock.Existing];
    }
}
