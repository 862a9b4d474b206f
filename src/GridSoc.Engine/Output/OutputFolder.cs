using GridSoc.Diagnostics;
using GridSoc.Geo;

namespace GridSoc.Engine.Output;

/// <summary>
/// A folder that one process is writing a result into. Files are made in a staging folder and moved in only when all
/// are whole, the marker (run.json) last. If a move fails, all are taken back. They are listed first, so that if the
/// process is killed among them, the next run completes them.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private const string StagingName = ".gridsoc-staging",
        JournalName = "to-remove.txt";

    /// <summary>They only wait for the disk, which takes several files at once.</summary>
    private const int SyncThreads = 8;

    public static readonly string[] Sidecars = [".aux.xml", ".ovr", ".msk", "-wal", "-shm"];

    private readonly string marker;
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, Task> syncing = [];
    private readonly FolderLock held;
    private readonly List<string> created = [];

    /// <summary>Takes the folder, and clears up after a run that was killed in it.</summary>
    public OutputFolder(string folder, string marker)
    {
        (Folder, this.marker) = (folder, marker);
        if (folder.Trim() == "" || File.Exists(folder))
            throw new InputException(
                folder.Trim() == "" ? Messages.OutputFolderUnnamed() : Messages.OutputFolderIsFile(folder)
            );
        for (
            string? up = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
            up is not null && !Path.Exists(up);
            up = Path.GetDirectoryName(up)
        )
            created.Add(up);

        try
        {
            Directory.CreateDirectory(folder);
            held = new(folder);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Messages.FolderUnwritable(folder, e.Message));
        }
        if (File.Exists(Journal))
            MoveIn(new());
        RemoveStaging();
    }

    public string Folder { get; }

    private string Staging => Path.Combine(Folder, StagingName);
    private string Ready => Path.Combine(Staging, "ready");
    private string Journal => Path.Combine(Staging, JournalName);

    /// <summary>Whether two paths name one file, through links too.</summary>
    public static bool Same(string a, string b) =>
        Real(a)
            .Equals(Real(b), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Refuses if writing <paramref name="files"/> would harm an input, or, without <paramref name="overwrite"/>,
    /// anything at all.
    /// </summary>
    public void Claim(IEnumerable<string> files, IEnumerable<string> inputs, bool overwrite)
    {
        string[] present =
        [
            .. files.Append(marker).Union(Earlier()).Where(name => Path.Exists(Path.Combine(Folder, name))),
        ];
        if (inputs.FirstOrDefault(input => present.Any(name => Same(input, Path.Combine(Folder, name)))) is { } input)
            throw new InputException(Messages.ResultWouldReplaceInput(input, Folder));
        string? inTheWay = present.FirstOrDefault(name => Directory.Exists(Path.Combine(Folder, name)))
            ?? files
                .Select(Path.GetDirectoryName)
                .FirstOrDefault(name => name != "" && File.Exists(Path.Combine(Folder, name!)));
        if (inTheWay is not null)
            throw new InputException(Messages.PathInTheWay(Path.Combine(Folder, inTheWay)));
        if (present.Length > 0 && !overwrite)
            throw new InputException(
                Messages.FolderHoldsFiles(
                    Folder,
                    present.Contains(marker) ? Messages.AResult() : Messages.Some(present, 3)
                )
            );
    }

    /// <summary>Where to write a file of the result.</summary>
    public string Stage(string name) => WithFolder(Path.Combine(Ready, name));

    /// <summary>Where to write a file that is not part of the result.</summary>
    public string Scratch(string name) => WithFolder(Path.Combine(Staging, "scratch", name));

    /// <summary>The files staged so far, with / between folders.</summary>
    public string[] Staged() =>
        Directory.Exists(Ready)
            ?
            [
                .. Directory
                    .GetFiles(Ready, "*", SearchOption.AllDirectories)
                    .Select(path => Path.GetRelativePath(Ready, path).Replace('\\', '/'))
                    .Order(StringComparer.Ordinal),
            ]
            : [];

    /// <summary>
    /// Starts to put a finished file on the disk, which <see cref="Publish"/> would otherwise have to wait for.
    /// </summary>
    public void StartSyncing(string name) =>
        syncing[name] = Task.Factory.StartNew(
            () => Durable.Sync(Path.Combine(Ready, name)),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    /// <summary>
    /// Moves the staged files in. A file in their way that the earlier result does not list is the user's own, and is kept
    /// under another name, unless <paramref name="ownsItsNames"/>. Returns a warning for each.
    /// </summary>
    public List<Diagnostic> Publish(bool ownsItsNames = false)
    {
        string[] staged = Staged(),
            earlier = [.. Earlier()],
            replaced = [.. staged.Union(earlier)];
        string[] users = ownsItsNames
            ? []
            :
            [
                .. staged
                    .Except(earlier)
                    .Where(name => File.Exists(Path.Combine(Folder, name)) && (name != marker || earlier.Length == 0)),
            ];
        // Windows cannot replace a file that Excel or a GIS holds open. Finding that out now leaves the earlier result
        // whole.
        foreach (
            string path in replaced
                .Select(name => Path.Combine(Folder, name))
                .Where(path => OperatingSystem.IsWindows() && File.Exists(path))
        )
            File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose();
        Workers.Each(
            [.. staged.Except(syncing.Keys)],
            SyncThreads,
            name => Durable.Sync(Path.Combine(Ready, name)),
            CancellationToken.None
        );
        Task.WhenAll(syncing.Values).GetAwaiter().GetResult();
        held.ThrowIfLost();
        File.WriteAllLines(
            Journal + ".new",
            [
                marker,
                .. replaced.Except(staged),
                .. replaced.SelectMany(name => Sidecars.Select(ending => name + ending)).Except(staged),
            ]
        );
        Durable.Sync(Journal + ".new");
        var moves = new Moves();
        try
        {
            List<Diagnostic> kept = [.. users.Select(name => KeepAside(name, moves))];
            File.Move(Journal + ".new", Journal);
            MoveIn(moves);
            return kept;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            if (!moves.TryUndo())
                throw new FolderIncompleteException(Folder, e);
            File.Delete(Journal);
            throw;
        }
    }

    public void Dispose()
    {
        if (!File.Exists(Journal) && held.IsHeld)
            RemoveStaging();
        held.Dispose();
        RemoveIfEmpty(created);
    }

    private static string WithFolder(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    private static string Real(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        path = Path.Combine(Real(parent), Path.GetFileName(path));
        return Path.Exists(path) && File.ResolveLinkTarget(path, returnFinalTarget: true) is { } target
            ? Real(target.FullName)
            : path;
    }

    private static bool IsInside(string name) =>
        !Path.IsPathRooted(name) && !name.Split('/', '\\').Any(part => part is ".." or "");

    private IEnumerable<string> Earlier() => RunRecord.FilesListedIn(Path.Combine(Folder, marker)).Where(IsInside);

    private Diagnostic KeepAside(string name, Moves moves)
    {
        string path = Path.Combine(Folder, name);
        string Numbered(int number) => Path.ChangeExtension(path, $"kept-{number}{Path.GetExtension(path)}");
        string free = Enumerable.Range(1, int.MaxValue - 1).Select(Numbered).First(other => !Path.Exists(other));
        foreach (string ending in Sidecars.Prepend(""))
            moves.Move(path + ending, free + ending);
        return Messages.OwnFileKept(path, free);
    }

    /// <summary>The earlier files go into the staging folder, from where they can come back, and are removed with it.</summary>
    private void MoveIn(Moves moves)
    {
        string[] staged = Staged();
        string[] outdated = staged.Length == 0 ? [] : [.. File.ReadAllLines(Journal).Where(IsInside)];
        void MoveOut(string name) => moves.Move(Path.Combine(Folder, name), Path.Combine(Staging, "earlier", name));
        foreach (string name in outdated)
            MoveOut(name);
        foreach (string name in staged.OrderBy(name => name == marker))
        {
            MoveOut(name);
            moves.Move(Path.Combine(Ready, name), Path.Combine(Folder, name));
        }
        File.Delete(Journal);
        RemoveIfEmpty(outdated.Select(name => Path.GetDirectoryName(Path.Combine(Folder, name))!).Distinct());
    }

    private static void RemoveIfEmpty(IEnumerable<string> folders)
    {
        try
        {
            foreach (
                string folder in folders.Where(folder =>
                    Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any()
                )
            )
                Directory.Delete(folder);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Another run has just begun to use it, or it is not ours to remove. An empty folder does no harm.
        }
    }

    private void RemoveStaging()
    {
        // Windows cannot delete a file that is still being synced.
        Task.WhenAll(syncing.Values).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        if (Directory.Exists(Staging))
            Directory.Delete(Staging, recursive: true);
    }
}
