using System.Globalization;
using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Output;
using GridSoc.Engine.Results;
using GridSoc.Engine.Shards;

namespace GridSoc.Reporting;

/// <summary>What <c>gridsoc run</c> and <c>gridsoc merge</c> do, for a program to call.</summary>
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
        return new(Run(runFile, options ?? new()));
    }

    internal static Result Run(string runFile, RunOptions options) =>
        InAnyLocale(() => Runner.Run(runFile, options, new ResultWriter()));

    internal static Result Merge(string folder, RunOptions options) =>
        InAnyLocale(() => ShardMerger.Merge(folder, options, new ResultWriter()));

    // The culture flows to the threads that a run starts.
    private static Result InAnyLocale(Func<Result> run)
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
