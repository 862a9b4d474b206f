using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace GridSoc.Diagnostics;

internal enum Severity
{
    /// <summary>A part of another message, or news that needs no action.</summary>
    [JsonStringEnumMemberName("phrase")]
    Phrase,

    /// <summary>A reader of the result should know this.</summary>
    [JsonStringEnumMemberName("warning")]
    Warning,

    /// <summary>The result is probably wrong. The report shows this above its figures.</summary>
    [JsonStringEnumMemberName("alarm")]
    Alarm,

    /// <summary>The work is refused.</summary>
    [JsonStringEnumMemberName("error")]
    Error,
}

/// <summary>What stands for <c>{Name}</c> in a template: a value as it is shown, another message, or nothing.</summary>
internal sealed record MessageArgument(string Name, string? Value, Diagnostic? Phrase = null)
{
    /// <summary>The value unrounded, if it is a finite number.</summary>
    public double? Number { get; init; }

    internal string Text => Value ?? Phrase?.Text ?? "";
}

/// <summary>
/// Something to tell the user. <see cref="Messages"/> makes them all. Code decides by <c>Code</c> and <c>Severity</c>,
/// and never by the text. <c>Places</c> has the outermost first: a run file's key, and then a line of the file that it
/// names.
/// </summary>
internal sealed record Diagnostic(
    string Code,
    Severity Severity,
    string Template,
    MessageArgument[] Arguments,
    Place[] Places
)
{
    internal string Text =>
        string.Concat(Places.Select(place => Words.Tr($"{place}: ")))
        + MessageTemplate.Fill(Translations.TemplateOf(this), Arguments);

    public static Diagnostic Error(MessageTemplate text, [CallerMemberName] string name = "") =>
        text.ToDiagnostic(name, Severity.Error);

    public static Diagnostic Alarm(MessageTemplate text, [CallerMemberName] string name = "") =>
        text.ToDiagnostic(name, Severity.Alarm);

    public static Diagnostic Warning(MessageTemplate text, [CallerMemberName] string name = "") =>
        text.ToDiagnostic(name, Severity.Warning);

    public static Diagnostic Phrase(MessageTemplate text, [CallerMemberName] string name = "") =>
        text.ToDiagnostic(name, Severity.Phrase);

    public Diagnostic At(Place? place) => place is null ? this : this with { Places = [place, .. Places] };

    public override string ToString() => Text;
}
