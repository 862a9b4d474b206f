using System.Runtime.ExceptionServices;

namespace GridSoc.Engine;

/// <summary>
/// Runs numbered jobs on a fixed number of threads. The first failure stops the rest, and is thrown as it was.
/// </summary>
internal static class Workers
{
    /// <summary>Each thread runs <paramref name="work"/> over the jobs that it takes, in rising order.</summary>
    public static void Run(
        int jobs,
        int threads,
        Action<IEnumerable<int>, CancellationToken> work,
        CancellationToken cancel
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        ExceptionDispatchInfo? failure = null;
        int taken = -1;
        IEnumerable<int> Take()
        {
            for (int job; !stop.IsCancellationRequested && (job = Interlocked.Increment(ref taken)) < jobs; )
                yield return job;
        }
        void Work()
        {
            try
            {
                work(Take(), stop.Token);
            }
            catch (Exception e)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(e), null);
                stop.Cancel();
            }
        }
        Thread[] others =
        [
            .. Enumerable
                .Range(0, Math.Max(0, Math.Min(threads, jobs) - 1))
                .Select(_ => new Thread(Work) { IsBackground = true }),
        ];
        foreach (Thread thread in others)
            thread.Start();
        Work();
        foreach (Thread thread in others)
            thread.Join();
        cancel.ThrowIfCancellationRequested();
        failure?.Throw();
    }

    public static void Each<T>(IReadOnlyList<T> items, int threads, Action<T> work, CancellationToken cancel) =>
        Run(
            items.Count,
            threads,
            (jobs, _) =>
            {
                foreach (int job in jobs)
                    work(items[job]);
            },
            cancel
        );
}
