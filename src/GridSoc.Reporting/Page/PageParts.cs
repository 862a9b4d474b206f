using GridSoc.Reporting.Figures;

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
internal sealed record PageTable(Heading[] Headings, IEnumerable<PageRow> Rows, int TextColumns = 1);

/// <summary>A picture as a PNG in base 64.</summary>
internal sealed record PagePanel(string Title, int Width, int Height, string Png);

internal sealed record PageFigure(int Columns, PagePanel[] Panels)
{
    public static PageFigure Of(Figure figure) =>
        new(
            figure.Columns,
            [
                .. figure.Panels.Select(panel => new PagePanel(
                    panel.Title,
                    panel.Image.Width,
                    panel.Image.Height,
                    Convert.ToBase64String(Figure.Png(panel.Image))
                )),
            ]
        );
}
