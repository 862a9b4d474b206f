using GridSoc.Diagnostics;
using GridSoc.Engine.Diagnostics;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.Text;
using GridSoc.Engine.Tiles;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Science;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>A zone's area and stocks, or a change in them. NaN where it could not be computed.</summary>
internal readonly record struct Amounts(double AreaHa, double ExistingT, double SaturationT)
{
    public double PotentialT => SaturationT - ExistingT;

    public static Amounts operator -(Amounts a, Amounts b) =>
        new(a.AreaHa - b.AreaHa, a.ExistingT - b.ExistingT, a.SaturationT - b.SaturationT);
}

/// <summary>Two runs, and the difference that each change between them makes alone.</summary>
internal sealed class Comparison
{
    public const string From = "from",
        Together = "together",
        To = "to";

    private readonly RunOptions options;
    private readonly List<(string Name, Sums? Run)> changes = [];
    private readonly Sums first,
        second;

    public Comparison(string firstPath, string secondPath, RunOptions options)
    {
        this.options = options;
        TomlTable firstFile = RunDifferences.Read(firstPath),
            secondFile = RunDifferences.Read(secondPath);
        first = Compute(firstPath, firstFile, withMaps: true);
        second = Compute(secondPath, secondFile, withMaps: true);
        foreach (Sums run in (Sums[])[first, second])
            Warnings.AddRange(run.Result.Diagnostics.Where(warning => warning.Severity == Severity.Alarm));
        (string Change, TomlTable Edited)[] edits = [.. RunDifferences.Between(firstFile, secondFile)];
        foreach ((string change, TomlTable edited) in edits)
        {
            changes.Add((change, Try(change, () => Compute(firstPath, edited, withMaps: false))));
            options.Progress?.Report((double)changes.Count / edits.Length);
        }
        GridInfo grid = First.Settings.Grid;
        SecondOnFirstGrid =
            grid == Second.Settings.Grid
                ? Second
                : Try("grid", () =>
                    Compute(secondPath, RunDifferences.With(secondFile, "grid", SectionFor(grid)), withMaps: true)
                )?.Result;
    }

    public RunResult First => first.Result;
    public RunResult Second => second.Result;

    /// <summary>For a map of the difference; null if the second run cannot be made there.</summary>
    public RunResult? SecondOnFirstGrid { get; }

    public List<Diagnostic> Warnings { get; } = [];

    public HashSet<string> InputFiles { get; } = [];

    /// <summary>The names of <see cref="StepsOf"/>, in order.</summary>
    public string[] Steps => [From, .. changes.Select(change => change.Name), Together, To];

    /// <summary>The rows that either run has: regions, then groups, then the total.</summary>
    public IEnumerable<(string Level, string Name, LandType Land)> Rows =>
        first
            .Rows.Keys.Union(second.Rows.Keys)
            .OrderBy(row => Array.IndexOf([Zone.Region, Zone.GroupLevel, Zone.Total], row.Level));

    /// <summary>The first run's amounts, each change, the remainder, and the second run's amounts.</summary>
    public Amounts[] StepsOf((string Level, string Name, LandType Land) row)
    {
        Amounts from = first.Rows.GetValueOrDefault(row),
            to = second.Rows.GetValueOrDefault(row);
        Amounts[] alone =
        [
            .. changes.Select(change =>
                change.Run is null
                    ? new(double.NaN, double.NaN, double.NaN)
                    : change.Run.Rows.GetValueOrDefault(row) - from
            ),
        ];
        Amounts together = alone
            .Where(change => double.IsFinite(change.AreaHa))
            .Aggregate(to - from, (rest, change) => rest - change);
        return [from, .. alone, together, to];
    }

    private static TomlTable SectionFor(GridInfo grid)
    {
        Bounds bounds = grid.ToGrid().Bounds;
        return new(1)
        {
            ["crs"] = (grid.Crs, 1),
            ["resolution"] = (new List<object> { grid.CellWidth, grid.CellHeight }, 1),
            ["bounds"] = (new List<object> { bounds.West, bounds.South, bounds.East, bounds.North }, 1),
        };
    }

    private Sums? Try(string change, Func<Sums> compute)
    {
        try
        {
            return compute();
        }
        catch (InputException refusal)
        {
            Warnings.Add(Messages.ChangeCannotStandAlone(change, refusal.Diagnostics[0].Text));
            return null;
        }
    }

    private Sums Compute(string path, TomlTable file, bool withMaps)
    {
        var output = new TomlTable(1) { ["maps"] = (new List<object>(), 1), ["report"] = (withMaps, 1) };
        RunOptions own = options with { Edited = RunDifferences.With(file, "output", output), Progress = null };
        using Plan plan = Runner.MakePlan(path, own);
        Summary summary = TilePass.Sum(plan, plan.Tiles(), stores: [], own);
        var findings = new Findings();
        findings.Add(plan.Warnings);
        findings.Add(InputChecks.Of(path, plan.Settings, plan.Zones, summary));
        findings.ThrowIfAny();
        InputFiles.UnionWith([path, .. plan.InputFiles]);
        var manifest = new Manifest(
            path,
            Names.Version,
            GdalLibrary.Version,
            plan.Settings,
            plan.Zones,
            [],
            plan.Warnings
        );
        var result = new RunResult(new Result("", manifest, summary, [.. findings.Warnings]));
        return new(
            result,
            result.Rows.ToDictionary(
                row => (row.Level, row.Name, row.Land),
                row => new Amounts(row.AreaHa, row.Existing.Tonnes.Value, row.Saturation.Tonnes.Value)
            )
        );
    }

    private sealed record Sums(RunResult Result, Dictionary<(string Level, string Name, LandType Land), Amounts> Rows);
}
