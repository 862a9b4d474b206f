using GridSoc.Diagnostics;

namespace GridSoc.Engine.Output;

/// <summary>Moves of files that can be taken back.</summary>
internal sealed class Moves
{
    private readonly Stack<(string From, string To)> done = [];

    /// <summary>Does nothing if there is no such file.</summary>
    public void Move(string from, string to)
    {
        if (!File.Exists(from))
            return;
        Directory.CreateDirectory(Path.GetDirectoryName(to)!);
        // With overwrite this is one rename. Without, a failure may leave a copy behind.
        File.Move(from, to, overwrite: true);
        done.Push((from, to));
    }

    /// <summary>Puts every file back, the last first. False if one cannot be.</summary>
    public bool TryUndo()
    {
        try
        {
            while (done.TryPop(out (string From, string To) move))
                File.Move(move.To, move.From, overwrite: true);
            return true;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}

/// <summary>A folder is left with part of an old result and part of a new one. The next run into it completes the new.</summary>
internal sealed class FolderIncompleteException(string folder, Exception cause)
    : IOException(Messages.FolderIncomplete(cause.Message, folder).Text, cause);
