using GridSoc.Diagnostics;
using GridSoc.Geo;

namespace GridSoc.Engine.Output;

/// <summary>
/// A single file that a command is to write. It is checked before the work, and appears only when whole.
/// </summary>
internal sealed class OutputFile
{
    public OutputFile(string path, bool overwrite, params string?[] inputs)
    {
        Path = path;
        if (System.IO.Path.GetFileName(path) == "" || Directory.Exists(path))
            throw new InputException(Messages.NotAFileName(path));
        if (inputs.Any(input => !string.IsNullOrEmpty(input) && OutputFolder.Same(input, path)))
            throw new InputException(Messages.FileIsAnInput(path));
        if (File.Exists(path) && !overwrite)
            throw new InputException(Messages.FileExists(path));
    }

    public string Path { get; }

    /// <summary>Calls <paramref name="write"/> with a temporary path.</summary>
    public void Write(Action<string> write)
    {
        string staged = $"{Path}.{Environment.ProcessId}.part";
        try
        {
            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!);
            File.Create(staged).Dispose();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Messages.FileUnwritable(Path, e.Message));
        }
        try
        {
            write(staged);
            Durable.Sync(staged);
            foreach (string ending in OutputFolder.Sidecars)
                File.Delete(Path + ending);
            File.Move(staged, Path, overwrite: true);
        }
        finally
        {
            File.Delete(staged);
        }
    }
}
