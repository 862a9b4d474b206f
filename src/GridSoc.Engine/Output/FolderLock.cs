using System.Diagnostics;
using System.Globalization;
using System.Text;
using GridSoc.Diagnostics;
using GridSoc.Geo;

namespace GridSoc.Engine.Output;

/// <summary>
/// Keeps other runs out of a folder, also on a network disk whose file locks do nothing. The lock is a file that only
/// one run can create. It names its owner, who rewrites it every second, so that the lock of a run that was killed on
/// another machine can be told from a live one.
/// </summary>
internal sealed class FolderLock : IDisposable
{
    private const string Name = ".gridsoc-lock";

    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(1);
    private const int BeatsUntilDead = 15;

    private readonly string path,
        folder;
    private readonly string owner = $"{Environment.MachineName}\n{Environment.ProcessId}\n{Guid.NewGuid():N}\n";
    private readonly FileStream file;
    private readonly Thread heart;
    private readonly ManualResetEventSlim released = new();

    public FolderLock(string folder)
    {
        this.folder = folder;
        path = Path.Combine(folder, Name);
        file = Create() ?? TakeOver();
        Write(0);
        // A thread of its own, because a busy pool would let the beats stop.
        heart = new(KeepBeating) { IsBackground = true };
        heart.Start();
    }

    /// <summary>False if another run took this one for dead, as it may after a long suspension.</summary>
    public bool IsHeld => Read()?.StartsWith(owner, StringComparison.Ordinal) == true;

    public void ThrowIfLost()
    {
        if (!IsHeld)
            throw InUse();
    }

    public void Dispose()
    {
        released.Set();
        heart.Join();
        released.Dispose();
        bool held = IsHeld;
        file.Dispose();
        if (held)
            File.Delete(path);
    }

    private static bool IsRunning(int processId)
    {
        try
        {
            using var process = Process.GetProcessById(processId);
            return !process.HasExited;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private InputException InUse() => new(Messages.FolderInUse(folder, path));

    private FileStream? Create()
    {
        try
        {
            return new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read | FileShare.Delete, bufferSize: 0);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    private FileStream TakeOver()
    {
        string? seen = Read();
        // Containers can share a machine's name and not its processes, so even a local lock must miss a beat or two.
        bool isLocal = seen?.Split('\n') is [string machine, _, _, _] && machine == Environment.MachineName;
        if (
            isLocal
            && int.TryParse(seen!.Split('\n')[1], CultureInfo.InvariantCulture, out int processId)
            && IsRunning(processId)
        )
            throw InUse();
        for (int beat = 0; seen is not null && beat < (isLocal ? 2 : BeatsUntilDead); beat++)
        {
            Thread.Sleep(Beat);
            string? now = Read();
            if (now is null)
                break;
            if (now != seen)
                throw InUse();
        }
        File.Delete(path);
        return Create() ?? throw InUse();
    }

    /// <summary>Null if there is no lock.</summary>
    private string? Read()
    {
        try
        {
            using var reader = new StreamReader(
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
            );
            return reader.ReadToEnd();
        }
        catch (FileNotFoundException)
        {
            return null;
        }
        catch (IOException)
        {
            // GridSoc 0.1 holds the file itself.
            throw InUse();
        }
    }

    private void KeepBeating()
    {
        for (long beat = 1; !released.Wait(Beat); beat++)
        {
            try
            {
                Write(beat);
                file.Flush(flushToDisk: true);
            }
            catch (IOException)
            {
                // The run's own files will meet the same fault, and report it.
            }
        }
    }

    private void Write(long beat) =>
        RandomAccess.Write(file.SafeFileHandle, Encoding.UTF8.GetBytes($"{owner}{beat}"), 0);
}
