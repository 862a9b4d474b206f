using GridSoc.Diagnostics;

namespace GridSoc.Geo;

/// <summary>An error or a warning, with a code that a program can decide by.</summary>
public sealed class Notice
{
    internal Notice(Diagnostic diagnostic)
        : this(
            diagnostic.Code,
            diagnostic.Severity.ToString().ToLowerInvariant(),
            diagnostic.Places.FirstOrDefault()?.Key,
            diagnostic.Text
        ) { }

    internal Notice(string code, string severity, string? key, string text)
    {
        Code = code;
        Severity = severity;
        Key = key;
        Text = text;
    }

    /// <summary>Such as "file-missing". It is the same in every language and version.</summary>
    public string Code { get; }

    /// <summary>"warning"; "alarm" if the result is probably wrong; or "error" if the work was refused.</summary>
    public string Severity { get; }

    /// <summary>The key of the run file, or the layer, that it is about; null if there is none.</summary>
    public string? Key { get; }

    /// <summary>The whole message.</summary>
    public string Text { get; }
}
