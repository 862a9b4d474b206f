using System.Globalization;
using GridSoc.Geo;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Text;

/// <summary>
/// Typed access to a TOML table. A wrong value is noted as a problem and reads as null. The keys that were asked for
/// are the known ones, so <see cref="RejectUnknownKeys"/> needs no list.
/// </summary>
internal sealed class Section(TomlTable table, string file, string name, Findings findings)
{
    private readonly HashSet<string> known = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Section> children = [];

    public string File => file;

    public bool Has(string key) => Raw(key) is not null;

    public object? Raw(string key)
    {
        known.Add(key);
        return table.TryGetValue(key, out (object Value, int Line) entry) ? entry.Value : null;
    }

    /// <summary>The file, line and full key, as a message starts.</summary>
    public string Where(string key = "") =>
        Name(key) == ""
            ? file
            : $"{file}, line "
                + $"{(table.TryGetValue(key, out (object Value, int Line) entry) ? entry.Line : table.Line)}, "
                + $"{Name(key)}";

    public void Problem(string key, string message) => findings.Problems.Add($"{Where(key)}: {message}");

    public void Warn(string key, string message) => findings.Warnings.Add($"{Where(key)}: {message}");

    public string? Text(string key) =>
        (string?)Expect(key, "text in quotes", raw => raw is string text && text.Trim() != "" ? text.Trim() : null);

    public bool? Flag(string key) => (bool?)Expect(key, "true or false, without quotes", raw => raw as bool?);

    public double? Number(string key, Interval? range = null) =>
        (double?)Expect(key, range is null ? "a number, without quotes" : $"a number from {range}", raw =>
            raw is double number && double.IsFinite(number) && range?.Contains(number) != false ? number : null
        );

    public int? Whole(string key, int min, int max) =>
        (int?)Expect(key, $"a whole number from {min} to {max}", raw =>
            raw is double n && n == Math.Floor(n) && n >= min && n <= max ? (int)n : null
        );

    /// <summary>A share written as "5%". A bare 5 or 0.05 could mean either, so it is refused.</summary>
    public double? Percent(string key) =>
        (double?)Expect(key, "a percentage in quotes, such as \"5%\"", raw => ParsePercent(raw as string));

    public static double? ParsePercent(string? text) =>
        text?.Trim() is [.. string digits, '%']
        && double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double percent)
        && percent is >= 0 and <= 1000
            ? percent / 100
            : null;

    public string? Choice(string key, IEnumerable<string> choices)
    {
        if (Text(key) is not { } given)
            return null;
        string? choice = choices.FirstOrDefault(c => c.Equals(given, StringComparison.OrdinalIgnoreCase));
        if (choice is null)
            Problem(
                key,
                $"'{given}' is not known.{Spelling.Suggest(given, choices)} Choose from: {string.Join(", ", choices)}."
            );
        return choice;
    }

    /// <summary>
    /// A list, or one item without brackets. Numbers read as text, because regions may be named by codes.
    /// </summary>
    public string[]? Texts(string key) =>
        (string[]?)Expect(key, "a list of names, such as [\"a\", \"b\"]", raw =>
            Items(raw).All(item => item is string or double)
                ? Items(raw).Select(item => Convert.ToString(item, CultureInfo.InvariantCulture)!.Trim()).ToArray()
                : null
        );

    public double[]? Numbers(string key) =>
        (double[]?)Expect(key, "a list of numbers, such as [1, 2]", raw =>
            Items(raw).All(item => item is double) ? Items(raw).Cast<double>().ToArray() : null
        );

    /// <summary>A path, made relative to the working folder instead of to this file.</summary>
    public string? Path(string key) => Text(key) is { } path ? Resolve(key, path) : null;

    public string? Resolve(string key, string path)
    {
        if (
            path.Contains("://", StringComparison.Ordinal)
            || path.StartsWith("/vsi", StringComparison.Ordinal)
            || path.Any(char.IsControl)
        )
        {
            Problem(key, $"'{path}' is not a file on this machine. Download it, and give its path.");
            return null;
        }
        if (!OperatingSystem.IsWindows())
            path = path.Replace('\\', '/');
        if (path.StartsWith("~/", StringComparison.Ordinal))
            path = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + path[1..];
        path = System.IO.Path.Combine(System.IO.Path.GetDirectoryName(file) ?? "", path);
        // The text was composed on reading, but a file that came from macOS may have kept its accents apart.
        string apart = path.Decomposed();
        return !System.IO.Path.Exists(path) && System.IO.Path.Exists(apart) ? apart : path;
    }

    public Section? Table(string key) =>
        Expect(key, $"a table, written [{Name(key)}] or {{ … }}", raw => raw as TomlTable) is TomlTable inner
            ? Child(inner, key)
            : null;

    public Section TableOrEmpty(string key) => Table(key) ?? Child(new TomlTable(table.Line), key);

    public Section[] Tables(string key) =>
        Expect(key, $"tables, each headed [[{Name(key)}]]", raw =>
            Items(raw).All(item => item is TomlTable) ? raw : null
        )
            is { } all
            ? [.. Items(all).Select(item => Child((TomlTable)item, key))]
            : [];

    /// <summary>
    /// Counts every key here as known, where a problem that was noted already keeps the rest from being read.
    /// </summary>
    public void Abandon() => known.UnionWith(table.Keys);

    public void RejectUnknownKeys()
    {
        foreach (string key in table.Keys.Where(key => !known.Contains(key)))
            Problem(
                key,
                $"this key is not known.{Spelling.Suggest(key, known)} Keys here: {string.Join(", ", known)}."
            );
        foreach (Section child in children)
            child.RejectUnknownKeys();
    }

    private static List<object> Items(object raw) => raw as List<object> ?? [raw];

    private string Name(string key) => name == "" || key == "" ? name + key : $"{name}.{key}";

    private Section Child(TomlTable inner, string key)
    {
        children.Add(new(inner, file, Name(key), findings));
        return children[^1];
    }

    private object? Expect(string key, string what, Func<object, object?> convert)
    {
        if (Raw(key) is not { } raw)
            return null;
        object? value = convert(raw);
        if (value is null)
            Problem(
                key,
                $"must be {what}{raw switch { string s => $", not \"{s}\"", double d => $", not {d}", _ => "" }}."
            );
        return value;
    }
}
