using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;

namespace GridSoc.Reporting;

/// <summary>What a job writes beside results.csv and its maps: its own tables, figures and page.</summary>
internal abstract class JobReport
{
    protected const string Page = "report.html",
        Package = "regions.gpkg";

    /// <summary>Every file that <see cref="Write"/> may make.</summary>
    public abstract IEnumerable<string> Files(Settings settings);

    public abstract void Write(Result result, Func<string, string> stage, RunOptions options);

    /// <summary>What the terminal shows.</summary>
    public abstract string Headline(Result result);

    protected static void RunAll(List<Action> tasks, RunOptions options)
    {
        // More threads would only hold more pictures in memory at once.
        const int MostThreads = 4;
        Workers.Each(tasks, Math.Min(options.ThreadCount, MostThreads), task => task(), options.Cancellation);
    }
}
