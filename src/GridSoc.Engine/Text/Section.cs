using System.Globalization;
using GridSoc.Diagnostics;
using GridSoc.Geo;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Text;

/// <summary>
/// Typed access to a TOML table. A wrong value is noted as a problem and reads as null. The keys that were asked for
/// are the known ones, so <see cref="RejectUnknownKeys"/> needs no list.
/// </summary>
internal sealed class Section(TomlTable table, string file, string name, Findings findings)
{
    /// <summary>What <c>init</c> writes where only the user can know the value.</summary>
    public const string OpenChoice = "CHOOSE";

    private readonly HashSet<string> known = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> pathKeys = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<TomlTable, Section> children = [];
    private readonly Dictionary<string, TomlTable> absentTables = [];

    public string File => file;

    /// <summary>Where its problems go, for a reader of a file that it names.</summary>
    public Findings Findings => findings;

    /// <summary>For a table whose keys are the user's own.</summary>
    public IEnumerable<string> Keys => table.Keys;

    public bool Has(string key) => Raw(key) is not null;

    public object? Raw(string key)
    {
        known.Add(key);
        return table.Find(key);
    }

    /// <summary>The file, line and full key; without a key, those of this table.</summary>
    public Place Place(string key = "")
    {
        if (Name(key) == "")
            return new(file);
        return OriginOf(key) with { Key = Name(key) };
    }

    public void Report(string key, Diagnostic diagnostic) => findings.Add(diagnostic.At(Place(key)));

    /// <summary>Runs a step that reads what a key names. If the input is at fault, notes that and gives null.</summary>
    public T? Try<T>(string key, Func<T> step)
        where T : class? => findings.Try(Place(key), step);

    /// <summary>A bare number is an EPSG code.</summary>
    public string? Crs(string key) => Raw(key) is double code ? $"EPSG:{code}" : Text(key);

    public T? Choice<T>(string key)
        where T : struct, Enum =>
        Choice(key, Enum.GetValues<T>().Select(Names.Of)) is { } chosen ? Names.Parse<T>(chosen) : null;

    public string? Text(string key) =>
        (string?)Expect(key, Messages.FormText(), raw => raw is string text && text.Trim() != "" ? text.Trim() : null);

    public bool? Flag(string key) => (bool?)Expect(key, Messages.FormFlag(), raw => raw as bool?);

    public double? Number(string key, Interval? range = null) =>
        (double?)Expect(
            key,
            range is null ? Messages.FormNumber() : Messages.FormNumberInRange(range.ToString()),
            raw => raw is double number && double.IsFinite(number) && range?.Contains(number) != false ? number : null
        );

    public double? Number(Key key) => Number(key.Name, key.Range);

    public int? Whole(Key key) => Whole(key.Name, (int)key.Range!.Value.Min, (int)key.Range.Value.Max);

    public string? Choice(Key key) => Choice(key.Name, key.Choices);

    public int? Whole(string key, int min, int max) =>
        (int?)Expect(key, Messages.FormWholeNumber(min, max), raw =>
            raw is double n && n == Math.Floor(n) && n >= min && n <= max ? (int)n : null
        );

    /// <summary>A share written as "5%". A bare 5 or 0.05 could mean either, so it is refused.</summary>
    public double? Percent(string key) =>
        (double?)Expect(key, Messages.FormPercent(), raw => ParsePercent(raw as string));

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
            Report(key, Messages.ChoiceUnknown(given, Spelling.Suggest(given, choices), string.Join(", ", choices)));
        return choice;
    }

    /// <summary>
    /// A list, or one item without brackets. Numbers read as text, because regions may be named by codes.
    /// </summary>
    public string[]? Texts(string key) =>
        (string[]?)Expect(key, Messages.FormNames(), raw =>
            Items(raw).All(item => item is string or double)
                ? Items(raw).Select(item => Convert.ToString(item, CultureInfo.InvariantCulture)!.Trim()).ToArray()
                : null
        );

    public double[]? Numbers(string key) =>
        (double[]?)Expect(key, Messages.FormNumbers(), raw =>
            Items(raw).All(item => item is double) ? Items(raw).Cast<double>().ToArray() : null
        );

    /// <summary>A path, made relative to the working folder instead of to the file that wrote it.</summary>
    public string? Path(string key) => Text(key) is { } path ? Resolve(key, path) : null;

    public string? Resolve(string key, string path)
    {
        pathKeys.Add(key);
        if (
            path.Contains("://", StringComparison.Ordinal)
            || path.StartsWith("/vsi", StringComparison.Ordinal)
            || path.Any(char.IsControl)
        )
        {
            Report(key, Messages.PathIsRemote(path));
            return null;
        }
        if (!OperatingSystem.IsWindows())
            path = path.Replace('\\', '/');
        if (path.StartsWith("~/", StringComparison.Ordinal))
            path = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + path[1..];
        path = System.IO.Path.Combine(System.IO.Path.GetDirectoryName(OriginOf(key).File) ?? "", path);
        // The text was composed on reading, but a file that came from macOS may have kept its accents apart.
        string apart = path.Decomposed();
        return !System.IO.Path.Exists(path) && System.IO.Path.Exists(apart) ? apart : path;
    }

    public Section? Table(string key) =>
        Expect(key, Messages.FormTable(Name(key)), raw => raw as TomlTable) is TomlTable inner
            ? Child(inner, key)
            : null;

    public Section TableOrEmpty(string key)
    {
        absentTables.TryAdd(key, new(table.Origin));
        return Table(key) ?? Child(absentTables[key], key);
    }

    public Section[] Tables(string key) =>
        Expect(key, Messages.FormTables(Name(key)), raw => Items(raw).All(item => item is TomlTable) ? raw : null)
            is { } all
            ? [.. Items(all).Select(item => Child((TomlTable)item, key))]
            : [];

    /// <summary>
    /// Counts every key here as known, where a problem that was noted already keeps the rest from being read.
    /// </summary>
    public void Abandon() => known.UnionWith(table.Keys);

    /// <summary>Throws if any value here, or in a table below, is still <see cref="OpenChoice"/>.</summary>
    public void RefuseOpenChoices()
    {
        Diagnostic[] open = [.. OpenChoices()];
        if (open.Length > 0)
            throw new InputException(open);
    }

    public void RejectUnknownKeys()
    {
        foreach (string key in table.Keys.Where(key => !known.Contains(key)))
            Report(key, Messages.KeyUnknown(Spelling.Suggest(key, known), string.Join(", ", known)));
        foreach (Section child in children.Values)
            child.RejectUnknownKeys();
    }

    /// <summary>Every value here and below, as text, by its full key. A path is given as its file's name.</summary>
    public IEnumerable<(string Key, string Value)> Values()
    {
        foreach ((string key, (object raw, _)) in table)
        {
            string fullKey = Name(key).ToLowerInvariant();
            foreach ((int i, object item) in Items(raw).Index())
            {
                string number = raw is List<object> ? $"[{i + 1}]" : "";
                if (item is TomlTable inner)
                {
                    foreach ((string innerKey, string value) in Child(inner, key).Values())
                        yield return (fullKey + number + innerKey[fullKey.Length..], value);
                    continue;
                }
                string text = string.Join(
                    ',',
                    Items(item).Select(part => Convert.ToString(part, CultureInfo.InvariantCulture))
                );
                yield return (fullKey + number, pathKeys.Contains(key) ? text.Split('/', '\\')[^1] : text);
            }
        }
    }

    /// <summary>A copy of the table in which every path that has been read is a full one.</summary>
    public TomlTable WithFullPaths()
    {
        object Resolved(string key, object value) =>
            value switch
            {
                TomlTable inner => Child(inner, key).WithFullPaths(),
                List<object> items => items.ConvertAll(item => Resolved(key, item)),
                string or double when pathKeys.Contains(key) && Resolve(key, $"{value}".Trim()) is { } path =>
                    System.IO.Path.GetFullPath(path),
                _ => value,
            };
        var copy = new TomlTable(table.Origin);
        foreach ((string key, (object value, Place origin)) in table)
            copy[key.ToLowerInvariant()] = (Resolved(key, value), origin);
        return copy;
    }

    /// <summary>The full name of every key that has been asked for, here and below.</summary>
    public IEnumerable<string> KnownKeys() =>
        known.Select(Name).Concat(children.Values.SelectMany(child => child.KnownKeys()));

    private static List<object> Items(object raw) => raw as List<object> ?? [raw];

    private Place OriginOf(string key) => table.GetValueOrDefault(key).Origin ?? table.Origin;

    private IEnumerable<Diagnostic> OpenChoices() =>
        table.SelectMany(entry =>
            entry.Value.Value switch
            {
                OpenChoice => [Messages.ChoiceIsOpen().At(Place(entry.Key))],
                TomlTable inner => new Section(inner, file, Name(entry.Key), findings).OpenChoices(),
                _ => [],
            }
        );

    private string Name(string key) => name == "" || key == "" ? name + key : $"{name}.{key}";

    /// <summary>A table that stands under a key, alone or in a list.</summary>
    public Section Child(TomlTable inner, string key)
    {
        if (!children.TryGetValue(inner, out Section? child))
            children[inner] = child = new(inner, file, Name(key), findings);
        return child;
    }

    private object? Expect(string key, Diagnostic what, Func<object, object?> convert)
    {
        if (Raw(key) is not { } raw)
            return null;
        object? value = convert(raw);
        if (value is not null)
            return value;
        string? given = raw switch
        {
            string text => $"\"{text}\"",
            double number => $"{number}",
            _ => null,
        };
        Report(key, given is null ? Messages.ValueForm(what) : Messages.ValueFormNotThis(what, given));
        return null;
    }
}
