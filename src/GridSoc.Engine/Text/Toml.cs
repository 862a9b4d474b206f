using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Diagnostics;
using GridSoc.Geo;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace GridSoc.Engine.Text;

/// <summary>
/// A TOML table. A value is a string, double, bool, <c>List&lt;object&gt;</c> or <see cref="TomlTable"/>.
/// </summary>
internal sealed class TomlTable(int line)
    : OrderedDictionary<string, (object Value, int Line)>(StringComparer.OrdinalIgnoreCase)
{
    public int Line => line;
}

/// <summary>Parses a TOML file into tables that remember their lines.</summary>
internal static partial class Toml
{
    private const int DeepestNesting = 16;

    public static Section Read(string path, Findings findings) =>
        Parse(path, TextFile.Decode(path, TextFile.ReadBytes(path, Limits.RunFileBytes), findings), findings);

    public static Section Parse(string path, string text, Findings findings)
    {
        int depth = 0;
        foreach (char c in Token().Replace(text, ""))
        {
            if (c is '[' or '{')
                depth++;
            if (c is ']' or '}')
                depth--;
            if (depth > DeepestNesting)
                throw new InputException(Messages.NestedTooDeeply(path));
        }
        DocumentSyntax document = SyntaxParser.Parse(Token().Replace(text, Mend) + "\n", path, true);
        if (document.HasErrors)
            throw new InputException([
                .. document.Diagnostics.DistinctBy(d => d.Span.Start.Line).Take(5).Select(d => Explain(path, text, d)),
            ]);
        var root = new TomlTable(1);
        Fill(root, document.KeyValues, path);
        foreach (TableSyntaxBase table in document.Tables)
        {
            string[] keys = Keys(table.Name!);
            int line = table.Name!.Span.Start.Line + 1;
            TomlTable target = Descend(root, table is TableArraySyntax ? keys[..^1] : keys, line, path);
            if (table is TableArraySyntax)
            {
                target.TryAdd(keys[^1], (new List<object>(), line));
                List<object> items = target[keys[^1]].Value as List<object> ?? throw Twice(path, line, keys[^1]);
                target = new TomlTable(line);
                items.Add(target);
            }
            Fill(target, table.Items, path);
        }
        return new Section(root, path, "", findings);
    }

    /// <summary>A string as TOML writes it.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Select(c => c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) ? $"\\u{(int)c:X4}" : c.ToString()))}\"";

    // In "data\temp.tif" the backslash is a Windows separator, not the start of a tab. A non-breaking space comes from
    // a pasted page.
    private static string Mend(Match token) =>
        token.Value[0] switch
        {
            '"'
                when !token.Value.StartsWith("\"\"\"", StringComparison.Ordinal)
                    && MeantEscape().Replace(token.Value, "").Contains('\\', StringComparison.Ordinal) =>
                token.Value.Replace(@"\", @"\\", StringComparison.Ordinal),
            '\u00A0' or '\u3000' => " ",
            _ => token.Value,
        };

    private static Diagnostic Explain(string path, string text, DiagnosticMessage problem)
    {
        string line = text.Split('\n').ElementAtOrDefault(problem.Span.Start.Line)?.Trim() ?? "";
        Diagnostic fix =
            line.AsSpan().ContainsAny("“”‘’") ? Messages.UseStraightQuotes()
            : DecimalComma().IsMatch(line) ? Messages.UseDecimalPoint()
            : Messages.TomlLineForm();
        string shown = line[..Math.Min(line.Length, 120)];
        return Messages
            .InvalidToml(shown, problem.Message.TrimEnd('.'), fix)
            .At(new(path) { Line = problem.Span.Start.Line + 1 });
    }

    private static void Fill(TomlTable table, IEnumerable<KeyValueSyntax> pairs, string path)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string[] keys = Keys(pair.Key!);
            int line = pair.Key!.Span.Start.Line + 1;
            if (!Descend(table, keys[..^1], line, path).TryAdd(keys[^1], (Value(pair.Value!, line, path), line)))
                throw Twice(path, line, keys[^1]);
        }
    }

    private static TomlTable Descend(TomlTable table, string[] keys, int line, string path)
    {
        foreach (string key in keys)
        {
            table.TryAdd(key, (new TomlTable(line), line));
            table = table[key].Value switch
            {
                TomlTable inner => inner,
                List<object> and [.., TomlTable last] => last,
                _ => throw Twice(path, line, key),
            };
        }
        return table;
    }

    private static object Value(ValueSyntax value, int line, string path)
    {
        switch (value)
        {
            case StringValueSyntax text:
                return text.Value ?? "";
            case IntegerValueSyntax whole:
                return (double)whole.Value;
            case FloatValueSyntax number:
                return number.Value;
            case BooleanValueSyntax flag:
                return flag.Value;
            case ArraySyntax array:
                return array.Items.Select(item => Value(item.Value!, line, path)).ToList();
            case InlineTableSyntax inline:
                var table = new TomlTable(line);
                Fill(table, inline.Items.Select(item => item.KeyValue!), path);
                return table;
            default:
                return value.ToString().Trim();
        }
    }

    private static string[] Keys(KeySyntax key) =>
        [
            .. key
                .DotKeys.Select(dot => dot.Key)
                .Prepend(key.Key)
                .Select(part => (part as BareKeySyntax)?.Key?.Text ?? (part as StringValueSyntax)?.Value ?? ""),
        ];

    private static InputException Twice(string path, int line, string key) =>
        new(Messages.KeyGivenTwice(key).At(new(path) { Line = line }));

    [GeneratedRegex(""""#.*|"""[\s\S]*?"""|'[^'\n]*'|"(?:[^"\\\n]|\\.)*"|[\u00A0\u3000]"""")]
    private static partial Regex Token();

    [GeneratedRegex("""\\(\\|"|u[0-9A-Fa-f]{4})""")]
    private static partial Regex MeantEscape();

    [GeneratedRegex(@"=\s*-?\d+,\d")]
    private static partial Regex DecimalComma();
}
