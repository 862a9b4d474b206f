using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Output;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.Running;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Comparing;

/// <summary>A row of the result table, without its quantity.</summary>
internal readonly record struct RowKey(string Level, string Name, string Land);

/// <summary>Two runs of any one job, and the difference that each change between them makes alone.</summary>
internal sealed class Comparison
{
    public const string From = "from",
        Together = "together",
        To = "to";

    private readonly RunOptions options;
    private readonly Func<string, string> scratch;
    private readonly Dictionary<RowKey, double[]> first,
        second;

    /// <summary>By change; null for one that cannot be made alone.</summary>
    private readonly List<Dictionary<RowKey, double[]>?> alone = [];

    /// <summary><paramref name="scratch"/> gives a path for a folder that the caller will remove.</summary>
    public Comparison(string firstPath, string secondPath, RunOptions options, Func<string, string> scratch)
    {
        this.options = options with { Progress = null };
        this.scratch = scratch;
        RunFile firstFile = Read(firstPath),
            secondFile = Read(secondPath);
        if (firstFile.JobType.Name != secondFile.JobType.Name)
            throw new InputException(
                Messages.CompareNeedsOneJob(firstPath, firstFile.JobType.Name, secondPath, secondFile.JobType.Name)
            );
        TomlTable firstKeys = RunDifferences.KeysOf(firstFile),
            secondKeys = RunDifferences.KeysOf(secondFile);
        First = Compute(firstPath, firstKeys, "first");
        Second = Compute(secondPath, secondKeys, "second");
        Quantities =
        [
            .. First.Schema.Quantities.IntersectBy(Second.Schema.Quantities.Select(its => its.Id), its => its.Id),
        ];
        first = AmountsOf(First);
        second = AmountsOf(Second);
        Warnings.AddRange(First.Warnings.Concat(Second.Warnings).Where(warning => warning.Severity == Severity.Alarm));

        Warnings.AddRange(JobSettings.CheckDepths([First.Settings.JobSettings, Second.Settings.JobSettings]));

        Changes = [.. RunDifferences.Between(firstKeys, secondKeys, firstFile.JobType)];
        foreach (Change change in Changes)
        {
            alone.Add(
                Try(change.Name, () => Compute(firstPath, change.Alone, null)) is { } result ? AmountsOf(result) : null
            );
            options.Progress?.Report((double)alone.Count / Changes.Length);
        }
        GridInfo grid = First.Settings.Grid;
        Result? moved =
            grid == Second.Settings.Grid
                ? Second
                : Try("grid", () =>
                    Compute(secondPath, secondKeys.With("grid", KeysOf(grid, secondKeys.Origin)), "moved")
                );
        SecondOnFirstGrid = moved?.Settings.Grid.All == grid.All ? moved : null;
    }

    /// <summary>Its folder holds a map of each of <see cref="Mapped"/>.</summary>
    public Result First { get; }

    public Result Second { get; }

    /// <summary>With maps too; null if the second run cannot be made there.</summary>
    public Result? SecondOnFirstGrid { get; }

    public Quantity[] Quantities { get; }

    public Quantity[] Mapped => [.. Quantities.Where(quantity => quantity.Preview is not null)];

    public Change[] Changes { get; }

    public List<Diagnostic> Warnings { get; } = [];

    public HashSet<string> InputFiles { get; } = [];

    /// <summary>The names of <see cref="StepsOf"/>, in order.</summary>
    public string[] Steps => [From, .. Changes.Select(change => change.Name), Together, To];

    /// <summary>The rows that either run has: regions, then groups, then the total.</summary>
    public IEnumerable<RowKey> Rows => first.Keys.Union(second.Keys).OrderBy(row => Zone.RankOf(row.Level));

    /// <summary>
    /// The first run's amounts, each change, the remainder, and the second run's amounts. Amounts are the area, and then each
    /// of <see cref="Quantities"/>. They are NaN where they could not be computed.
    /// </summary>
    public double[][] StepsOf(RowKey row)
    {
        static double[] Less(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x - y)];
        double[] none = new double[1 + Quantities.Length];
        double[] from = first.GetValueOrDefault(row, none),
            to = second.GetValueOrDefault(row, none);
        double[][] changes =
        [
            .. alone.Select(run =>
                run is null ? Array.ConvertAll(none, _ => double.NaN) : Less(run.GetValueOrDefault(row, none), from)
            ),
        ];
        double[] together = changes.Where(change => double.IsFinite(change[0])).Aggregate(Less(to, from), Less);
        return [from, .. changes, together, to];
    }

    private static TomlTable KeysOf(GridInfo grid, Place origin)
    {
        Bounds bounds = grid.ToGrid().Bounds;
        return new TomlTable(origin)
            .With("crs", grid.Crs)
            .With("resolution", new List<object> { grid.CellWidth, grid.CellHeight })
            .With("bounds", new List<object> { bounds.West, bounds.South, bounds.East, bounds.North });
    }

    private static IEnumerable<MapSpec> MapsOf(JobSettings job) =>
        job.Previews().IntersectBy(job.Quantities().Select(quantity => quantity.Preview), preview => preview.Name);

    private RunFile Read(string path)
    {
        var findings = new Findings();
        RunFile file = Runner.Read(path, options, findings);
        findings.ThrowIfAny();
        InputFiles.UnionWith([path, .. file.Text.Extended]);
        return file;
    }

    private Dictionary<RowKey, double[]> AmountsOf(Result result) =>
        result
            .Table.Stream.GroupBy(row => new RowKey(row.Level, row.Name, row.Land))
            .ToDictionary(
                rows => rows.Key,
                rows =>
                    (double[])
                        [
                            rows.First().AreaHa,
                            .. Quantities.Select(quantity =>
                                rows.FirstOrDefault(row => row.Declared.Id == quantity.Id)?.Value ?? double.NaN
                            ),
                        ]
            );

    private Result? Try(string change, Func<Result> compute)
    {
        try
        {
            return compute();
        }
        catch (InputException refusal)
        {
            Warnings.Add(
                Messages.ChangeCannotStandAlone(
                    change,
                    refusal.Diagnostics.First(found => found.Severity == Severity.Error).Text
                )
            );
            return null;
        }
    }

    /// <summary>Without a name for its maps' folder, it makes the totals alone.</summary>
    private Result Compute(string path, TomlTable keys, string? maps)
    {
        TomlTable output = new TomlTable(keys.Origin).With("report", maps is not null).With("overviews", false);
        var findings = new Findings();
        var file = new RunFile(new(path, keys.With("output", output)), options.Jobs, findings);
        using Plan plan = Runner.MakePlan(
            file,
            options with
            {
                ChooseMaps = job => maps is null ? [] : MapsOf(job),
            },
            findings
        );
        InputFiles.UnionWith(plan.InputFiles);
        if (maps is null)
            return Runner.Compute(plan, [], options);
        using var folder = new OutputFolder(scratch(maps), RunRecord.Name);
        using var files = new MapFiles(folder, plan.Settings);
        Result result = Runner.Compute(plan, files.Stores, options);
        files.Finish(result.Summary, options);
        folder.Publish();
        return result with { Folder = folder.Folder };
    }
}
