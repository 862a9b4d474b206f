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

    public static T Parse<T>(string name)
        where T : struct, Enum => Enum.GetValues<T>().First(value => Of(value) == name);

    public static string Capital(string text) => text == "" ? text : char.ToUpperInvariant(text[0]) + text[1..];
}
