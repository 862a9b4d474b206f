using System.Reflection;
using System.Text.Json;

namespace GridSoc.Engine;

/// <summary>How things are spelled in files and messages.</summary>
internal static class Names
{
    public static string Version =>
        typeof(Names).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static string Of<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>For a reader, in the current language.</summary>
    public static string InWords<T>(T value)
        where T : struct, Enum => Term(Of(value));

    public static string Title<T>(T value)
        where T : struct, Enum => Capital(InWords(value));

    public static T Parse<T>(string name)
        where T : struct, Enum => Enum.GetValues<T>().First(value => Of(value) == name);

    public static string Capital(string text) => text == "" ? text : char.ToUpperInvariant(text[0]) + text[1..];
}
