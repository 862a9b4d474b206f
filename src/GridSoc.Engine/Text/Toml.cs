using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Geo;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace GridSoc.Engine.Text;

/// <summary>Parses a TOML file into tables that remember where each key was written.</summary>
internal static partial class Toml
{
    private const int DeepestNesting = 16;

    public static Section Read(string path, Findings findings) => new(ReadTable(path, findings), path, "", findings);

    public static TomlTable ReadTable(string path, Findings findings) =>
        Parse(path, TextFile.Decode(path, TextFile.ReadBytes(path, Limits.RunFileBytes), findings));

    /// <summary>Without <paramref name="hasLines"/>, a message names <paramref name="path"/> alone.</summary>
    public static TomlTable Parse(string path, string text, bool hasLines = true)
    {
        Place At(SyntaxNode node) => new(path) { Line = hasLines ? node.Span.Start.Line + 1 : null };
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
        var root = new TomlTable(new(path) { Line = hasLines ? 1 : null });
        Fill(root, document.KeyValues, At);
        foreach (TableSyntaxBase table in document.Tables)
        {
            string[] keys = Keys(table.Name!);
            Place place = At(table.Name!);
            TomlTable target = Descend(root, table is TableArraySyntax ? keys[..^1] : keys, place);
            if (table is TableArraySyntax)
            {
                target.TryAdd(keys[^1], (new List<object>(), place));
                List<object> items = target[keys[^1]].Value as List<object> ?? throw Twice(place, keys[^1]);
                target = new TomlTable(place);
                items.Add(target);
            }
            Fill(target, table.Items, At);
        }
        return root;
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

    private static void Fill(TomlTable table, IEnumerable<KeyValueSyntax> pairs, Func<SyntaxNode, Place> placeOf)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string[] keys = Keys(pair.Key!);
            Place place = placeOf(pair.Key!);
            if (!Descend(table, keys[..^1], place).TryAdd(keys[^1], (Value(pair.Value!, place, placeOf), place)))
                throw Twice(place, keys[^1]);
        }
    }

    private static TomlTable Descend(TomlTable table, string[] keys, Place place)
    {
        foreach (string key in keys)
        {
            table.TryAdd(key, (new TomlTable(place), place));
            table = table[key].Value switch
            {
                TomlTable inner => inner,
                List<object> and [.., TomlTable last] => last,
                _ => throw Twice(place, key),
            };
        }
        return table;
    }

    private static object Value(ValueSyntax value, Place place, Func<SyntaxNode, Place> placeOf)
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
                return array.Items.Select(item => Value(item.Value!, place, placeOf)).ToList();
            case InlineTableSyntax inline:
                var table = new TomlTable(place);
                Fill(table, inline.Items.Select(item => item.KeyValue!), placeOf);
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

    private static InputException Twice(Place place, string key) => new(Messages.KeyGivenTwice(key).At(place));

    [GeneratedRegex(""""#.*|"""[\s\S]*?"""|'[^'\n]*'|"(?:[^"\\\n]|\\.)*"|[\u00A0\u3000]"""")]
    private static partial Regex Token();

    [GeneratedRegex("""\\(\\|"|u[0-9A-Fa-f]{4})""")]
    private static partial Regex MeantEscape();

    [GeneratedRegex(@"=\s*-?\d+,\d")]
    private static partial Regex DecimalComma();
}
