using System.Collections.Concurrent;
using GridSoc.Diagnostics;
using GridSoc.Reporting.Page;

namespace GridSoc.Reporting.Figures;

/// <summary>Writes a result's figures, and keeps the copies that its page shows. Thread-safe.</summary>
/// <param name="stage">Gives the path at which to write a file.</param>
/// <param name="ofTheRun">Its warnings. A figure travels without them, so it says itself if the data are synthetic.</param>
internal sealed class FigureFiles(Func<string, string> stage, IEnumerable<Diagnostic> ofTheRun)
{
    private readonly bool isSynthetic = ofTheRun.Any(warning => warning.Code == Messages.SyntheticSample().Code);
    private readonly ConcurrentDictionary<string, PageFigure> onPage = [];
    private readonly ConcurrentQueue<Diagnostic> warnings = [];

    private readonly ConcurrentQueue<string> written = [];

    public IReadOnlyDictionary<string, PageFigure> OnPage => onPage;

    public IEnumerable<string> Written => written.Order(StringComparer.Ordinal);

    public IEnumerable<Diagnostic> Warnings =>
        warnings.DistinctBy(warning => warning.Text).OrderBy(warning => warning.Text, StringComparer.Ordinal);

    public static string PngOf(string name) => $"figures/{name}.png";

    public static string[] OfChart(string name) => [PngOf(name), SvgOf(name)];

    /// <summary>A figure that is null has nothing to show, and gets no file.</summary>
    public void Add(string name, Func<Figure?> draw, bool isOnPage = true, bool needsSvg = false)
    {
        if (Lettering.Draw(() => WithNote(draw())) is not { } figure)
            return;
        Save(PngOf(name), figure.ToPng());
        if (!figure.IsMap || needsSvg)
            Save(SvgOf(name), figure.ToSvg());
        if (isOnPage)
            onPage[name] = PageFigure.Of(figure);
        figure.Warnings.ForEach(warnings.Enqueue);
    }

    private static string SvgOf(string name) => $"figures/{name}.svg";

    private void Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(stage(name), bytes);
        written.Enqueue(name);
    }

    private Figure? WithNote(Figure? figure)
    {
        if (figure is null || !isSynthetic)
            return figure;
        return figure with { Note = Tr("From GridSoc's synthetic sample, which is no real place") };
    }
}
