using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine;

/// <summary>How to carry out a run. What to compute is in the run file.</summary>
public sealed record RunOptions
{
    /// <summary>
    /// Where the result goes. The default is <c>out/</c> and the run file's name, under the working folder.
    /// </summary>
    public string? OutputFolder { get; init; }

    /// <summary>The regions to compute, in place of the run file's <c>only</c>.</summary>
    public IReadOnlyList<string> Regions { get; init; } = [];

    /// <summary>Keys to lay over the run file's, each as <c>--set</c> takes it: <c>inputs.clay.error=20%</c>.</summary>
    public IReadOnlyList<string> Set { get; init; } = [];

    /// <summary>The number of threads; by default, one for each core. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Whether an earlier result in the folder may be replaced.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Told the share of the tiles that is done, from 0 to 1, on any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the run, leaving any earlier result as it was.</summary>
    public CancellationToken Cancellation { get; init; }

    internal Action<string>? Log { get; init; }

    /// <summary>Those that a run file or a shard may name. The first is the default.</summary>
    internal IReadOnlyList<JobType> Jobs { get; init; } = [];

    /// <summary>What to run in place of the run file's own keys.</summary>
    internal RunText? Text { get; init; }

    internal RasterOpener OpenRaster { get; init; } = RasterFile.Open;

    /// <summary>Gives the maps to make, in place of the job's own.</summary>
    internal Func<JobSettings, IEnumerable<MapSpec>>? ChooseMaps { get; init; }

    internal int ThreadCount =>
        Threads switch
        {
            null => Environment.ProcessorCount,
            >= 1 and <= Limits.Threads => Threads.Value,
            _ => throw new InputException(Messages.ThreadsImpossible(Threads, Limits.Threads)),
        };

    internal string FolderFor(string runFile) =>
        OutputFolder ?? Path.Combine("out", Path.GetFileNameWithoutExtension(runFile));
}
