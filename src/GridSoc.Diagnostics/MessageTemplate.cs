using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace GridSoc.Diagnostics;

/// <summary>Splits an interpolated string into a template with named holes, and the arguments that fill them.</summary>
[InterpolatedStringHandler]
internal readonly struct MessageTemplate(int literalLength, int formattedCount)
{
    private readonly StringBuilder template = new(literalLength);
    private readonly List<MessageArgument> arguments = new(formattedCount);

    /// <summary>A hole is <c>{name}</c>. A doubled <c>{</c> is the brace itself.</summary>
    public static string Fill(string template, MessageArgument[] arguments)
    {
        var text = new StringBuilder();
        int done = 0;
        while (template.IndexOf('{', done) is >= 0 and int open)
        {
            bool isBrace = template[open + 1] == '{';
            int close = isBrace ? open + 1 : template.IndexOf('}', open);
            string name = template[(open + 1)..close];
            text.Append(template, done, open - done);
            text.Append(isBrace ? "{" : arguments.First(argument => argument.Name == name).Text);
            done = close + 1;
        }
        return text.Append(template, done, template.Length - done).ToString();
    }

    public void AppendLiteral(string text) => template.Append(text.Replace("{", "{{", StringComparison.Ordinal));

    public void AppendFormatted(
        object? value,
        string? format = null,
        [CallerArgumentExpression(nameof(value))] string name = ""
    )
    {
        name = Lowered(name, '_');
        template.Append('{').Append(name).Append('}');
        if (arguments.Exists(argument => argument.Name == name))
            return;
        arguments.Add(
            value switch
            {
                Diagnostic phrase => new(name, null, phrase),
                IFormattable number => new(name, number.ToString(format, CultureInfo.InvariantCulture))
                {
                    Number = NumberOf(value),
                },
                _ => new(name, value?.ToString()),
            }
        );
    }

    public Diagnostic ToDiagnostic(string name, Severity severity) =>
        new(Lowered(name, '-'), severity, template.ToString(), [.. arguments], []);

    private static double? NumberOf(object value) =>
        value switch
        {
            double number when double.IsFinite(number) => number,
            int whole => whole,
            long whole => whole,
            _ => null,
        };

    /// <summary>FileMissing becomes file-missing.</summary>
    private static string Lowered(string name, char separator) =>
        string.Concat(name.Select((c, i) => i > 0 && char.IsUpper(c) ? $"{separator}{c}" : $"{c}")).ToLowerInvariant();
}
