using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Output;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.Text;
using GridSoc.Engine.Tiles;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Tiff;

namespace GridSoc.Engine.Running;

/// <summary>Writes the files of a result that are not maps.</summary>
internal interface IResultWriter
{
    /// <summary>Every file that <see cref="Write"/> may make.</summary>
    IEnumerable<string> Files(Settings settings);

    /// <summary><paramref name="stage"/> gives the path at which to write a file.</summary>
    void Write(Result result, Func<string, string> stage, RunOptions options);
}

/// <summary>A run from start to end: plan, tiles, checks, files, publish.</summary>
internal static class Runner
{
    /// <summary>A run of fewer tiles is over before a preview would have saved any time.</summary>
    private const int TilesForAPreview = 256;

    private const int TilesForASample = 64;

    public static Result Run(string runFile, RunOptions options, IResultWriter writer)
    {
        using Plan plan = MakePlan(runFile, options);
        Task<Manifest> manifest = Task.Run(plan.Describe);
        using var folder = new OutputFolder(options.FolderFor(runFile), RunRecord.Name);
        folder.Claim(Files(plan.Settings, writer), [runFile, .. plan.InputFiles], options.Overwrite);
        Window[] tiles = plan.Tiles();
        Preview(plan, tiles, options);
        using var maps = new MapFiles(folder, plan.Settings);
        Summary summary = TilePass.Sum(plan, tiles, maps.Stores, options);
        options.Log?.Invoke($"Computed {summary[Tally.Cells]:N0} cropland cells in {tiles.Length:N0} tiles");
        return Publish(folder, maps, manifest.GetAwaiter().GetResult(), summary, options, writer);
    }

    /// <summary>
    /// Every check of a run, on every cell, with nothing written. The findings include the plan's warnings.
    /// </summary>
    public static (Settings Settings, Zone[] Zones, Summary Summary, Findings Findings) Check(
        string runFile,
        RunOptions options
    )
    {
        using Plan plan = MakePlan(runFile, options);
        (Summary summary, Findings findings) = Survey(plan, plan.Tiles(), options);
        return (plan.Settings, plan.Zones, summary, findings);
    }

    /// <summary>From here on, the run file's language is spoken, unless one has been chosen already.</summary>
    public static RunFile Read(string runFile, RunOptions options, Findings findings)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        RunText text = options.Text ?? RunText.Read(runFile, options.Set, options.Jobs, findings);
        SuggestLanguage(text);
        return new(text, options.Jobs, findings);
    }

    public static void SuggestLanguage(RunText text) =>
        Language.Suggest(new Section(text.Table, text.Path, "", new()).TableOrEmpty("output").Choice(RunKeys.Language));

    public static Plan MakePlan(string runFile, RunOptions options)
    {
        var findings = new Findings();
        return MakePlan(Read(runFile, options, findings), options, findings);
    }

    public static Plan MakePlan(RunFile file, RunOptions options, Findings findings)
    {
        Plan plan = Planner.Make(file, options, findings);
        try
        {
            plan = plan with { Warnings = [.. plan.Warnings, .. WaterVolumes.Spread(plan, options)] };
            if (plan.Job.StartFirstPass() is { } first)
            {
                TilePass.Sum(plan.For(first), plan.Tiles(), null, options with { Progress = null });
                plan = plan.For(first.Finish());
            }
        }
        catch
        {
            plan.Dispose();
            throw;
        }
        options.Log?.Invoke(
            $"Planned {plan.Grid}, with {plan.SelectedRegions} regions, on {options.ThreadCount} threads"
        );
        foreach (LayerInfo layer in plan.Settings.Layers)
            options.Log?.Invoke(
                $"  {layer.Name}: {layer.Source}; resampling: {Names.Of(layer.Resampling ?? Resampling.None)}"
            );
        return plan;
    }

    public static IEnumerable<string> Files(Settings settings, IResultWriter writer) =>
        [.. settings.Output.Maps.Select(map => map.File), .. writer.Files(settings)];

    public static Result Publish(
        OutputFolder folder,
        MapFiles maps,
        Manifest manifest,
        Summary summary,
        RunOptions options,
        IResultWriter writer
    )
    {
        Result result = Conclude(folder.Folder, manifest, summary);
        // The tiles' buffers are handed back before GDAL and the figures take theirs, which the collector cannot see.
        if (manifest.Settings.Output is not { Overviews: false, Report: false } && summary[Tally.Cells] > 1e6)
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        // The maps come first, so that even on one thread the disk takes them while the report is drawn.
        Action[] parts = [() => maps.Finish(summary, options), () => writer.Write(result, folder.Stage, options)];
        Workers.Each(parts, options.ThreadCount, part => part(), options.Cancellation);
        options.Log?.Invoke($"Wrote {maps.Stores.Count} maps");
        string[] files = folder.Staged();
        RunRecord.Write(folder.Stage(RunRecord.Name), result, files);
        options.Cancellation.ThrowIfCancellationRequested();
        result.Warnings.AddRange(folder.Publish());
        options.Log?.Invoke($"Published {files.Length + 1} files");
        return result;
    }

    /// <summary>A run's totals, with no file written but the maps that <paramref name="stores"/> take.</summary>
    public static Result Compute(Plan plan, List<BlockStore> stores, RunOptions options)
    {
        Summary summary = TilePass.Sum(plan, plan.Tiles(), stores, options);
        var manifest = new Manifest(
            plan.File.Path,
            Names.Version,
            GdalLibrary.Version,
            plan.Settings,
            plan.Zones,
            [],
            plan.Warnings
        );
        return Conclude("", manifest, summary);
    }

    /// <summary>
    /// Refuses a wrong unit before a long run starts. A few tiles can mislead, so they only call for a look at all of
    /// them.
    /// </summary>
    public static void Preview(Plan plan, Window[] tiles, RunOptions options)
    {
        if (tiles.Length < TilesForAPreview)
            return;
        int count = Math.Min(32, tiles.Length / 64);
        Window[] few = SpreadOver(tiles, count);
        (Summary sample, Findings findings) = Survey(plan, few, options with { Progress = null });
        if (findings.HasProblems && sample.Rejected.Any(rejected => rejected.Count > 0))
            Survey(plan, tiles, options).Findings.ThrowIfAny();
    }

    /// <summary>Refuses what a run would, as far as a sixteenth of a large grid shows it. A fault there calls for a look at all of it.</summary>
    public static void CheckSample(string runFile, RunOptions options)
    {
        using Plan plan = MakePlan(runFile, options);
        Window[] tiles = plan.Tiles();
        bool isLarge = tiles.Length >= TilesForASample;
        if (!isLarge || Survey(plan, SpreadOver(tiles, tiles.Length / 16), options).Findings.HasProblems)
            Survey(plan, tiles, options).Findings.ThrowIfAny();
    }

    /// <summary>Steps of the golden ratio keep to no row or column.</summary>
    private static Window[] SpreadOver(Window[] tiles, int count) =>
        [
            .. Enumerable
                .Range(1, count)
                .Select(i => (int)(i * 0.618034 % 1 * tiles.Length))
                .Distinct()
                .Order()
                .Select(i => tiles[i]),
        ];

    private static Result Conclude(string folder, Manifest manifest, Summary summary)
    {
        var checks = new Findings();
        checks.Add(manifest.Diagnostics);
        checks.Add(InputChecks.Of(manifest.RunFile, manifest.Settings, manifest.Zones, summary));
        checks.ThrowIfAny();

        return new(folder, manifest, summary, [.. checks.Warnings]);
    }

    private static (Summary Summary, Findings Findings) Survey(Plan plan, Window[] tiles, RunOptions options)
    {
        Summary summary = TilePass.Sum(plan, tiles, null, options);
        var findings = new Findings();
        findings.Add(plan.Warnings);
        findings.Add(InputChecks.Of(plan.File.Path, plan.Settings, plan.Zones, summary));
        return (summary, findings);
    }
}
