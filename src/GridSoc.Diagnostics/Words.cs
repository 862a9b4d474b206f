using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace GridSoc.Diagnostics;

/// <summary>
/// Text that is no diagnostic: labels, help, and the report's sentences. It stands in English where it is used, and
/// that English, with its holes numbered, is the key of its translation.
/// </summary>
internal static class Words
{
    /// <summary>Translates a literal.</summary>
    public static string Tr(string english) => Translations.OfWords(english);

    /// <summary>Translates an interpolated literal. The translation may put the holes in another order.</summary>
    public static string Tr(NumberedTemplate english) => Fill(english.Template, english.Arguments);

    /// <summary>
    /// Translates a name that is no literal at the call, such as a land type's. LanguageTests lists them all.
    /// </summary>
    public static string Term(string english) => Translations.OfWords(english);

    /// <summary>Translates a template with holes <c>{0}</c>, <c>{1}</c>, …, and fills them.</summary>
    public static string Fill(string english, IEnumerable<string> arguments) =>
        MessageTemplate.Fill(
            Translations.OfWords(english),
            [.. arguments.Select((value, i) => new MessageArgument($"{i}", value))]
        );

    public static string Listed(IEnumerable<string> items) => string.Join(Tr(", "), items);

    /// <summary>Chinese has no space between sentences.</summary>
    public static string Paragraph(params IEnumerable<string?> sentences) =>
        string.Join(Language.IsChinese ? "" : " ", sentences.OfType<string>());
}

/// <summary>Splits an interpolated string into a template with numbered holes, and the texts that fill them.</summary>
[InterpolatedStringHandler]
internal readonly struct NumberedTemplate(int literalLength, int formattedCount)
{
    private readonly StringBuilder template = new(literalLength);

    public string Template => template.ToString();

    public List<string> Arguments { get; } = new(formattedCount);

    public void AppendLiteral(string text) => template.Append(text.Replace("{", "{{", StringComparison.Ordinal));

    public void AppendFormatted(object? value, string? format = null)
    {
        template.Append('{').Append(Arguments.Count).Append('}');
        Arguments.Add(
            value is IFormattable number ? number.ToString(format, CultureInfo.InvariantCulture) : $"{value}"
        );
    }
}
