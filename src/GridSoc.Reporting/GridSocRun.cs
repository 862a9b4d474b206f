using System.Globalization;
using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Output;
using GridSoc.Engine.Results;
using GridSoc.Engine.Running;
using GridSoc.Engine.Shards;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Reporting.Stored;

namespace GridSoc.Reporting;

/// <summary>Runs, checks and reopens the result of any job, for a program to call.</summary>
public static class GridSocRun
{
    /// <summary>Computes a run file, and writes its maps, tables and report.</summary>
    /// <exception cref="Geo.InputException">The input is at fault. Nothing was written.</exception>
    /// <exception cref="IOException">A write failed. Any earlier result is as it was, unless the message says otherwise.</exception>
    /// <exception cref="DllNotFoundException">GDAL is not installed.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public static RunResult Execute(string runFile, RunOptions? options = null)
    {
        using IDisposable runFilesLanguage = Language.Use(null);
        Result result = Run(runFile, options ?? new());
        IReadOnlyList<RegionRow> Rows() =>
            result.Settings.JobSettings is SaturationSettings ? new SaturationResult(result).Rows : [];
        return new(result.Folder, result.Table, InAnyLocale(() => NoticesOf(result.Warnings)), Rows);
    }

    /// <summary>Makes every check of a run, on every cell, and writes nothing.</summary>
    /// <returns>Every warning and error. The run file can be run if none has the severity "error".</returns>
    /// <exception cref="DllNotFoundException">GDAL is not installed.</exception>
    /// <exception cref="OperationCanceledException">The check was cancelled.</exception>
    public static IReadOnlyList<Notice> Check(string runFile, RunOptions? options = null)
    {
        using IDisposable runFilesLanguage = Language.Use(null);
        try
        {
            return InAnyLocale(() =>
            {
                Findings findings = Runner.Check(runFile, WithJobs(options ?? new())).Findings;
                return NoticesOf([.. findings.Warnings, .. findings.Problems]);
            });
        }
        catch (InputException refusal)
        {
            return refusal.Notices;
        }
    }

    /// <summary>Reads the result in a folder, which any version may have written. Its numbers have ten digits.</summary>
    /// <exception cref="Geo.InputException">The folder holds no whole result.</exception>
    public static RunResult Open(string folder) => InAnyLocale(() => StoredResult.Open(folder));

    internal static Result Run(string runFile, RunOptions options) =>
        InAnyLocale(() => Runner.Run(runFile, WithJobs(options), new ResultWriter()));

    internal static Result Merge(string folder, RunOptions options) =>
        InAnyLocale(() => ShardMerger.Merge(folder, WithJobs(options), new ResultWriter()));

    private static RunOptions WithJobs(RunOptions options) =>
        options.Jobs.Count > 0 ? options : options with { Jobs = JobTypes.All };

    private static Notice[] NoticesOf(IEnumerable<Diagnostic> diagnostics) =>
        [.. diagnostics.Select(diagnostic => new Notice(diagnostic))];

    // The culture flows to the threads that a run starts.
    private static T InAnyLocale<T>(Func<T> run)
    {
        CultureInfo callers = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return run();
        }
        catch (ArgumentOutOfRangeException e) when (WriteFailure.Recognised(e) is IOException failure)
        {
            throw failure;
        }
        finally
        {
            CultureInfo.CurrentCulture = callers;
        }
    }
}
