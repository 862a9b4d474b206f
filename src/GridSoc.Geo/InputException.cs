namespace GridSoc.Geo;

/// <summary>The user's input is at fault. Each problem names the file, the cause and the fix.</summary>
public sealed class InputException : Exception
{
    internal InputException(params IReadOnlyList<string> problems)
        : base(string.Join('\n', problems)) => Problems = problems;

    /// <summary>Every problem that was found, each a complete message.</summary>
    public IReadOnlyList<string> Problems { get; }
}
