using GridSoc.Diagnostics;

namespace GridSoc.Geo;

/// <summary>The user's input is at fault. Each problem names the file, the cause and the fix.</summary>
public sealed class InputException : Exception
{
    internal InputException(params IReadOnlyList<Diagnostic> diagnostics)
        : base(string.Join('\n', diagnostics))
    {
        Diagnostics = diagnostics;
        Problems = [.. diagnostics.Select(diagnostic => diagnostic.Text)];
    }

    /// <summary>Every problem that was found, each a complete message.</summary>
    public IReadOnlyList<string> Problems { get; }

    internal IReadOnlyList<Diagnostic> Diagnostics { get; }
}
