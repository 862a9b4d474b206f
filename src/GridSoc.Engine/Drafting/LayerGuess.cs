using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Drafting;

/// <summary>
/// A line for <c>[inputs]</c>, with the reasons for it. What the files leave open stands in it as "CHOOSE", and in
/// <c>Questions</c>.
/// </summary>
internal sealed class LayerGuess(LayerKind kind, IEnumerable<string> keys, string reason)
{
    private readonly List<string> keys = [.. keys];

    public LayerKind Kind { get; set; } = kind;
    public List<string> Reasons { get; } = [reason];
    public List<string> Questions { get; } = [];

    /// <summary>For a dated series: the calendar years that it has whole.</summary>
    public int[]? Years { get; set; }

    /// <summary>Why the files cannot be this input, though their name fits; null if they can.</summary>
    public string? Obstacle { get; set; }

    public string Line => $"{Kind.Key} = {{ {string.Join(", ", keys)} }}";

    public void Add(string key, string value) => keys.Add($"{key} = {value}");

    public void AddText(string key, string text) => Add(key, Toml.Quote(text));

    public void Ask(string key, string question)
    {
        AddText(key, Section.OpenChoice);
        Questions.Add(question);
    }
}
