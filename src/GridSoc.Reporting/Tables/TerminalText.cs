using GridSoc.Engine.Contract;

namespace GridSoc.Reporting.Tables;

/// <summary>Headings with labelled lines under them, for a terminal.</summary>
internal static class TerminalText
{
    public static string Of(IEnumerable<TextBlock> blocks) => string.Join('\n', blocks.Select(Of));

    private static string Of(TextBlock block)
    {
        string indent = block.Heading == "" ? "" : "  ";
        int width = block.Lines.Select(line => Sheet.Width(line.Label)).DefaultIfEmpty().Max();
        string Line(string label, string text) =>
            width == 0 ? indent + text : $"{indent}{label}{new string(' ', width - Sheet.Width(label))}  {text}";
        IEnumerable<string> lines = block.Lines.Select(line => Line(line.Label, line.Text)).Prepend(block.Heading);
        return string.Concat(lines.Where(line => line != "").Select(line => Sheet.Printable(line) + "\n"));
    }
}
