using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Text;

/// <summary>What a key's value looks like.</summary>
internal enum KeyForm
{
    Text,

    /// <summary>A file, relative to the run file that names it.</summary>
    Path,
    Number,
    Whole,
    Flag,

    /// <summary>A text such as "5%".</summary>
    Percent,

    /// <summary>A text, or a bare number such as an EPSG code.</summary>
    TextOrNumber,
    Table,

    /// <summary>Several forms, which its help tells.</summary>
    Any,
}

/// <summary>A key of the run file, as <c>gridsoc describe</c> shows it. Its texts are English, and are translated there.</summary>
internal sealed record Key(string Name, KeyForm Form, string Title, string Help = "")
{
    /// <summary>Whether it takes a list. One item needs no brackets.</summary>
    public bool IsList { get; init; }

    public Interval? Range { get; init; }

    public string[] Choices { get; init; } = [];

    /// <summary>Usual values, where others are allowed too.</summary>
    public string[] Examples { get; init; } = [];

    public string? Unit { get; init; }

    /// <summary>A number, text or flag.</summary>
    public object? Default { get; init; }

    /// <summary>For a key of <c>[model]</c>: whether it gives the model in place of a name.</summary>
    public bool StandsForName { get; init; }

    /// <summary>Those of a table.</summary>
    public Key[] Keys { get; init; } = [];

    public static Key Table(string name, string title, params Key[] keys) =>
        new(name, KeyForm.Table, title) { Keys = keys };

    public static Key Choice(string name, string title, IEnumerable<string> choices, string help = "") =>
        new(name, KeyForm.Text, title, help) { Choices = [.. choices] };

    public static Key Choice<T>(string name, string title, string help = "")
        where T : struct, Enum => Choice(name, title, Enum.GetValues<T>().Select(Names.Of), help);

    /// <summary>Tables of one name become one table.</summary>
    public static Key[] Joined(IEnumerable<Key> keys) =>
        [
            .. keys.GroupBy(key => key.Name)
                .Select(same => same.First() with { Keys = Joined(same.SelectMany(key => key.Keys)) }),
        ];
}
