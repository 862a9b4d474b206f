using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Tables;

namespace GridSoc.Reporting.Page;

/// <summary>
/// A cell's text. A number also has its full value, for sorting, and the column of regions.csv that it shows, if any.
/// </summary>
internal sealed record Cell(string Text, double? Value = null, string Column = "")
{
    public static implicit operator Cell(string text) => new(text);
}

internal sealed record Heading(string Title, string Unit = "")
{
    public static implicit operator Heading(string title) => new(title);
}

internal sealed record PageRow(Cell[] Cells, string Level = "", string Land = "");

/// <summary>The first <c>TextColumns</c> are text.</summary>
internal sealed record PageTable(Heading[] Headings, IEnumerable<PageRow> Rows, int TextColumns = 1)
{
    /// <summary>Aligned for a terminal.</summary>
    public string ToText() =>
        new Sheet(
            [.. Headings.Select(heading => new Column(heading.Title))],
            Rows.Select(row => (object?[])[.. row.Cells.Select(cell => cell.Text)])
        ).ToText(TextColumns, [.. Headings.Select(heading => heading.Unit)]);
}

/// <summary><c>Source</c> is a data URL.</summary>
internal sealed record PagePanel(string Title, int Width, int Height, string Source)
{
    public static PagePanel Of(Panel panel, bool isMap)
    {
        var alone = new Figure([panel], 1);
        string source = isMap
            ? "data:image/png;base64," + Convert.ToBase64String(alone.ToPng())
            : "data:image/svg+xml;base64," + Convert.ToBase64String(alone.ToSvg());
        return new(panel.Title, (int)panel.Size.Width, (int)panel.Size.Height, source);
    }
}

internal sealed record PageFigure(int Columns, PagePanel[] Panels, bool HasSvg)
{
    public static PageFigure Of(Figure figure) =>
        new(figure.Columns, [.. figure.Panels.Select(panel => PagePanel.Of(panel, figure.IsMap))], !figure.IsMap);
}
