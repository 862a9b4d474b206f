namespace GridSoc.Geo.Gdal;

/// <summary>
/// Open files, lent to one thread at a time. Only a limited number stay open between reads, so a layer may have
/// thousands of files. Thread-safe.
/// </summary>
internal static class HandlePool
{
    /// <summary>A handle may hold two file descriptors, and macOS allows a process 256 unless it asks.</summary>
    private static readonly int MostIdle = Math.Max(64, 8 * Environment.ProcessorCount);

    /// <summary>The one that was used last comes last.</summary>
    private static readonly List<(object Owner, IDisposable Handle)> Idle = [];

    /// <summary>
    /// The netCDF and HDF libraries are not thread-safe, even across files, and a VRT may hide either.
    /// </summary>
    public static Lock LibraryGate { get; } = new();

    /// <summary>One of the owner's idle handles, or else a new one.</summary>
    public static Loan<T> Borrow<T>(object owner, Func<T> open)
        where T : class, IDisposable
    {
        lock (Idle)
        {
            for (int i = Idle.Count - 1; i >= 0; i--)
            {
                if (Idle[i].Owner != owner)
                    continue;
                var handle = (T)Idle[i].Handle;
                Idle.RemoveAt(i);
                return new(owner, handle);
            }
        }
        return new(owner, open());
    }

    public static void Keep(object owner, IDisposable handle)
    {
        IDisposable oldest;
        lock (Idle)
        {
            Idle.Add((owner, handle));
            if (Idle.Count <= MostIdle)
                return;
            oldest = Idle[0].Handle;
            Idle.RemoveAt(0);
        }
        // Closing may wait for the library's lock, so the pool's own is not held.
        oldest.Dispose();
    }

    public static void CloseAll(object owner)
    {
        IDisposable[] handles;
        lock (Idle)
        {
            handles = [.. Idle.Where(idle => idle.Owner == owner).Select(idle => idle.Handle)];
            Idle.RemoveAll(idle => idle.Owner == owner);
        }
        foreach (IDisposable handle in handles)
            handle.Dispose();
    }

    public readonly struct Loan<T>(object owner, T handle) : IDisposable
        where T : class, IDisposable
    {
        public T Handle => handle;

        public void Dispose() => Keep(owner, handle);
    }
}
