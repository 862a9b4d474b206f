using System.Globalization;
using GridSoc.Diagnostics;

namespace GridSoc.Engine.Text;

/// <summary>
/// A TOML table. A value is a string, double, bool, <c>List&lt;object&gt;</c> or <see cref="TomlTable"/>. Its origin is the
/// file and line that wrote it.
/// </summary>
internal sealed class TomlTable(Place origin)
    : OrderedDictionary<string, (object Value, Place Origin)>(StringComparer.OrdinalIgnoreCase)
{
    public Place Origin => origin;

    /// <summary>A value as TOML writes it on one line.</summary>
    public static string Format(object value) =>
        value switch
        {
            string text => Toml.Quote(text),
            bool flag => flag ? "true" : "false",
            double.NaN => "nan",
            double.PositiveInfinity => "inf",
            double.NegativeInfinity => "-inf",
            List<object> items => $"[{string.Join(", ", items.Select(Format))}]",
            TomlTable table => $"{{ {string.Join(", ", table.Pairs())} }}",
            _ => ((double)value).ToString("R", CultureInfo.InvariantCulture),
        };

    /// <summary>Whether two values hold the same, in whatever order their keys stand.</summary>
    public static bool Same(object? first, object? second) =>
        (first, second) switch
        {
            (TomlTable a, TomlTable b) => a.Keys.Union(b.Keys).All(key => Same(a.Find(key), b.Find(key))),
            (List<object> a, List<object> b) => a.Count == b.Count && a.Zip(b, Same).All(same => same),
            _ => Equals(first, second),
        };

    public object? Find(string key) => this.GetValueOrDefault(key).Value;

    /// <summary>The table under a key, or an empty one.</summary>
    public TomlTable Inner(string key) => Find(key) as TomlTable ?? new(origin);

    /// <summary>A copy in which a key has this value, or is absent if that is null.</summary>
    public TomlTable With(string key, object? value, Place? from = null)
    {
        var copy = new TomlTable(origin);
        foreach ((string own, (object, Place) entry) in this)
            copy[own] = entry;
        if (value is null)
            copy.Remove(key);
        else
            copy[key] = (value, from ?? origin);
        return copy;
    }

    /// <summary>As a file, line by line.</summary>
    public IEnumerable<string> Lines() =>
        this.OrderBy(entry => entry.Value.Value is TomlTable)
            .SelectMany(entry =>
                entry.Value.Value is TomlTable inner
                    ? inner.Pairs().Prepend($"[{FormatKey(entry.Key)}]")
                    : [Pair(entry.Key)]
            );

    private static string FormatKey(string key) =>
        key != "" && key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-')
            ? key
            : Toml.Quote(key);

    private string Pair(string key) => $"{FormatKey(key)} = {Format(this[key].Value)}";

    private IEnumerable<string> Pairs() => Keys.Select(Pair);
}
