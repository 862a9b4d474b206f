using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using GridSoc.Diagnostics;

namespace GridSoc.Tests.Fixtures;

/// <summary>All that GridSoc can say.</summary>
internal static class Catalogue
{
    public static readonly MethodInfo[] Methods =
    [
        .. typeof(Messages)
            .GetMethods(BindingFlags.Public | BindingFlags.Static)
            .Where(method =>
                method.Name is not (nameof(Messages.Some) or nameof(Messages.Joined) or nameof(Messages.Percent))
            ),
    ];

    /// <summary>Each message, with 7 for every argument.</summary>
    public static Diagnostic[] Samples() =>
        [.. Methods.Select(method => (Diagnostic)method.Invoke(null, [.. method.GetParameters().Select(Seven)]))];

    private static object Seven(ParameterInfo parameter)
    {
        Type type = Nullable.GetUnderlyingType(parameter.ParameterType) ?? parameter.ParameterType;
        return type == typeof(Diagnostic)
            ? Messages.Verbatim("7")
            : Convert.ChangeType("7", type, CultureInfo.InvariantCulture);
    }

    /// <summary>Whether a text has the message of a code, whatever its wording; null if the fact names no code.</summary>
    public static bool? Shows(string text, string fact)
    {
        string[] parts = fact.Split(": ", 2);
        if (!Patterns.Value.TryGetValue(parts[0], out string pattern))
            return null;
        string[] arguments = parts.Length > 1 ? parts[1].Split(" | ") : [];
        return text.Split('\n')
            .Select(line => Regex.Match(line, pattern))
            .Any(match =>
                match.Success
                && arguments.All(argument => match.Groups.Values.Skip(1).Any(hole => hole.Value.Contains(argument)))
            );
    }

    private static readonly Lazy<Dictionary<string, string>> Patterns = new(() =>
        Samples()
            .Where(message => message.Code.Contains('-'))
            .ToDictionary(
                message => message.Code,
                message =>
                    "^(.*?)"
                    + string.Join(
                        "(.*)",
                        Regex
                            .Split(message.Template, @"(?<!\{)\{\w+\}")
                            .Select(part => Regex.Escape(part.Replace("{{", "{").Split('\n')[0]))
                    )
            )
    );
}
