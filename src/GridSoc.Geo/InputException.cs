using GridSoc.Diagnostics;

namespace GridSoc.Geo;

/// <summary>The user's input is at fault. Each problem names the file, the cause and the fix.</summary>
public sealed class InputException : Exception
{
    internal InputException(params IReadOnlyList<Diagnostic> diagnostics)
        : base(string.Join('\n', diagnostics))
    {
        Diagnostics = diagnostics;
        Notices = [.. diagnostics.Select(diagnostic => new Notice(diagnostic))];
        Problems = [.. Notices.Select(notice => notice.Text)];
    }

    /// <summary>Every problem that was found, each a complete message.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>The same, with their codes.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    internal IReadOnlyList<Diagnostic> Diagnostics { get; }
}
