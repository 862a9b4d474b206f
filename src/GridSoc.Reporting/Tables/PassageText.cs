using GridSoc.Engine.Explaining;

namespace GridSoc.Reporting.Tables;

/// <summary>Headings with labelled lines under them, for a terminal.</summary>
internal static class PassageText
{
    public static string Of(IEnumerable<Passage> passages) => string.Join('\n', passages.Select(Of));

    private static string Of(Passage passage)
    {
        string indent = passage.Heading == "" ? "" : "  ";
        int width = passage.Lines.Select(line => Sheet.Width(line.Label)).DefaultIfEmpty().Max();
        string Line(string label, string text) =>
            width == 0 ? indent + text : $"{indent}{label}{new string(' ', width - Sheet.Width(label))}  {text}";
        IEnumerable<string> lines = passage.Lines.Select(line => Line(line.Label, line.Text)).Prepend(passage.Heading);
        return string.Concat(lines.Where(line => line != "").Select(line => Sheet.Printable(line) + "\n"));
    }
}
