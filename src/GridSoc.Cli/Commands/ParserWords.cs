using System.Text.RegularExpressions;

namespace GridSoc.Cli.Commands;

/// <summary>Translates what System.CommandLine says for itself, of which its own Chinese covers only a part.</summary>
internal static class ParserWords
{
    public static string InHelp(string help)
    {
        (string English, string Translated)[] phrases =
        [
            ("Description:", Tr("Description:")),
            ("Usage:", Tr("Usage:")),
            ("Arguments:", Tr("Arguments:")),
            ("Options:", Tr("Options:")),
            ("Commands:", Tr("Commands:")),
            ("Show help and usage information", Tr("Show help and usage information")),
            ("Show version information", Tr("Show version information")),
            ("[default: ", Tr("[default: ")),
            ("(REQUIRED)", Tr("(REQUIRED)")),
        ];
        return phrases.Aggregate(help, (text, phrase) =>
            text.Replace(phrase.English, phrase.Translated, StringComparison.Ordinal)
        );
    }

    /// <summary>An error of another form stays as it is.</summary>
    public static string InError(string error)
    {
        string[]? Parts(string pattern) =>
            Regex.Match(error, $"^{pattern}$", RegexOptions.Singleline) is { Success: true } match
                ? [.. match.Groups.Values.Skip(1).Select(group => group.Value)]
                : null;

        if (Parts(@"Required argument missing for command: '(.*)'\.") is [var command])
            return Tr($"The command '{command}' lacks an argument.");
        if (Parts(@"Required argument missing for option: '(.*)'\.") is [var lacking])
            return Tr($"The option '{lacking}' lacks a value.");
        if (Parts(@"Option '(.*)' is required\.") is [var required])
            return Tr($"The option '{required}' is required.");
        if (Parts(@"Option '(.*)' expects a single argument.*") is [var repeated])
            return Tr($"The option '{repeated}' takes only one value.");
        if (Parts(@"Unrecognized command or argument '(.*)'\.") is [var unknown])
            return Tr($"Unrecognized command or argument '{unknown}'.");
        if (Parts(@"Argument '(.*)' not recognized\. Must be one of:\s*(.*)") is [var given, var choices])
            return Tr($"'{given}' is not known. Choose from: {Regex.Replace(choices, @"\s+", ", ")}.");
        if (Parts(@"Cannot parse argument '(.*)' for option '(.*)' as expected type.*") is [var value, var option])
            return Tr($"'{value}' is not a possible value of {option}.");
        return error == "Required command was not provided." ? Tr("No command was given.") : error;
    }
}
