using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.Running;
using GridSoc.Engine.Shards;
using GridSoc.Engine.Text;
using GridSoc.Geo;

namespace GridSoc.Engine.Studies;

/// <summary>
/// Checks and computes a study's cases. Each is a run of one shard in a folder of its own, so one that is finished and
/// unchanged is not computed again.
/// </summary>
internal sealed class StudyRunner(StudyFile study, string folder, RunOptions options, IResultWriter writer)
{
    /// <summary>Every file that a case reads. It is filled by <see cref="Check()"/>.</summary>
    public HashSet<string> InputFiles { get; } = [.. study.Files];

    /// <summary>Opening a case's layers takes only one thread.</summary>
    private int CheckedAtOnce => Math.Min(options.ThreadCount, 4);

    /// <summary>The map of the quantity that the study's maps are made from.</summary>
    public static MapSpec MainMapOf(JobSettings job)
    {
        string? name = Quantity.MainOf([.. job.Quantities()]).Preview;
        return job.Previews().First(preview => preview.Name == name);
    }

    /// <summary>
    /// Opens every case's layers. The values are sampled for the first case, and for those that differ from it in one option,
    /// which meets every layer at a fraction of the cost.
    /// </summary>
    public void Check()
    {
        Findings[] found = [.. study.Cases.Select(_ => new Findings())];
        void CheckOne((int Index, Case Item) one) =>
            found[one.Index]
                .Try(null, () =>
                    Check(one.Item, readsValues: one.Item.Options.Count(option => option > 0) <= 1 && !HasRun(one.Item))
                );
        Workers.Each([.. study.Cases.Index()], CheckedAtOnce, CheckOne, options.Cancellation);

        var all = new Findings();
        foreach ((Case one, Findings own) in study.Cases.Zip(found))
        {
            all.Add(
                own.Problems.Where(problem =>
                        !all.Problems.Any(known => known.Text.EndsWith(problem.Text, StringComparison.Ordinal))
                    )
                    .Select(problem => InCase(problem, one))
            );
        }
        all.ThrowIfAny();
    }

    /// <summary>Computes the cases that are not finished, and returns how many those were.</summary>
    public int Compute(IReadOnlyList<Case> cases, Action<Case> starting)
    {
        int computed = 0;
        foreach (Case one in cases)
        {
            starting(one);
            computed += NamingCase(one, () => ShardRunner.Run(one.Text.Path, new(1, 1), OptionsOf(one))) is null
                ? 0
                : 1;
        }
        return computed;
    }

    /// <summary>Gives every case's result. Each is written while the next is computed, so a fault stops the study early.</summary>
    public Result[] Complete(Action<Case> starting)
    {
        Case[] cases = study.Cases;
        var results = new Result[cases.Length];
        Compute([cases[0]], starting);
        for (int i = 0; i < cases.Length; i++)
        {
            int done = i;
            Action[] steps =
            [
                () => results[done] = Finish(cases[done]),
                () => Compute([.. cases.Skip(done + 1).Take(1)], starting),
            ];
            Workers.Each(steps, options.ThreadCount, step => step(), options.Cancellation);
        }
        return results;
    }

    /// <summary>Makes a computed case's result in its folder.</summary>
    private Result Finish(Case one)
    {
        Result result = NamingCase(one, () =>
            ShardMerger.Merge(one.FolderIn(folder), OptionsOf(one) with { Overwrite = true }, writer)
        );
        // The first case's outlines serve the figures of all.
        return one.Number == 1
            ? result
            : new(result.Folder, result.Manifest.WithoutOutlines(), result.Summary, result.Warnings);
    }

    private static Diagnostic InCase(Diagnostic problem, Case one) =>
        problem.At(new(Messages.PlaceCase(one.Title).Text));

    private static T NamingCase<T>(Case one, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InputException refusal)
        {
            throw new InputException([.. refusal.Diagnostics.Select(problem => InCase(problem, one))]);
        }
    }

    private bool HasRun(Case one) =>
        File.Exists(Path.Combine(new Shard(1, 1).Folder(one.FolderIn(folder)), ShardRecord.Name));

    private Findings Check(Case one, bool readsValues)
    {
        var findings = new Findings();
        RunOptions own = OptionsOf(one) with { Threads = options.ThreadCount / CheckedAtOnce, Progress = null };
        using (Plan plan = Planner.Make(Runner.Read(one.Text.Path, own, findings), own, findings))
            lock (InputFiles)
                InputFiles.UnionWith(plan.InputFiles);
        if (!readsValues)
            return findings;
        // The draws would only take time.
        RunText withoutDraws = one.Text with
        {
            Table = one.Text.Table.With("uncertainty", one.Text.Table.Inner("uncertainty").With("draws", null)),
        };
        Runner.CheckSample(one.Text.Path, own with { Text = withoutDraws });
        return findings;
    }

    private RunOptions OptionsOf(Case one) =>
        options with
        {
            Text = one.Text with
            {
                Table = one.Text.Table.With("output", one.Text.Table.Inner("output").With("maps", null)),
            },
            OutputFolder = one.FolderIn(folder),
            ChooseMaps = job => [MainMapOf(job)],
        };
}
