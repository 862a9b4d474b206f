using System.CommandLine;

namespace GridSoc.Cli.Commands;

/// <summary>Short forms for declaring commands.</summary>
internal static class Syntax
{
    public static Command Command(string name, string description, string example, Symbol[] symbols, Action<ParseResult> action)
    {
        var command = new Command(name, $"{description}\n\nExample:\n  {example}");
        foreach (Argument argument in symbols.OfType<Argument>()) command.Add(argument);
        foreach (Option option in symbols.OfType<Option>()) command.Add(option);
        command.SetAction(action);
        return command;
    }

    public static Argument<string> Argument(string name, string description) => new(name) { Description = description };

    public static Option<T> Option<T>(string name, string? value, string description, bool required = false) =>
        new(name) { HelpName = value, Description = description, Required = required };
}
