using System.Text.Json;

namespace GridSoc.Diagnostics;

/// <summary>The Chinese catalogues, read when first needed. What they lack is said in English.</summary>
internal static class Translations
{
    /// <summary>By a message's code.</summary>
    public static IReadOnlyDictionary<string, string> ChineseMessages => field ??= Read("messages.json");

    /// <summary>By the English of <see cref="Words"/>.</summary>
    public static IReadOnlyDictionary<string, string> ChineseWords => field ??= Read("words.json");

    public static string OfWords(string english) =>
        Language.IsChinese ? ChineseWords.GetValueOrDefault(english, english) : english;

    public static string TemplateOf(Diagnostic message) =>
        Language.IsChinese ? ChineseMessages.GetValueOrDefault(message.Code, message.Template) : message.Template;

    private static Dictionary<string, string> Read(string name)
    {
        using Stream stream = typeof(Translations).Assembly.GetManifestResourceStream($"Chinese/{name}")!;
        using var catalogue = JsonDocument.Parse(stream);
        return catalogue.RootElement.EnumerateObject().ToDictionary(entry => entry.Name, entry => $"{entry.Value}");
    }
}
