using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Reporting.Figures;

namespace GridSoc.Reporting.Maps;

/// <summary>Writes a run's maps as figures: each alone, and the main ones on one sheet.</summary>
/// <param name="maps">Their cells.</param>
/// <param name="files">Where they go.</param>
/// <param name="listLayers">Gives the layers in the current language, which for want of a font may not be the page's.</param>
internal sealed class MapFigures(CoarseMaps maps, FigureFiles files, Func<ReportMap[]> listLayers)
{
    public const string Sheet = "maps";

    private readonly Lazy<MapPainter> painter = new(() => new(maps, standsAlone: true));
    private readonly string language = Language.Current;

    public ReportMap[] Layers { get; } = listLayers();

    private ReportMap[] Lettered => Language.Current == language ? Layers : listLayers();

    public IEnumerable<Action> Tasks(Func<MapSpec, bool> isOnSheet)
    {
        yield return () => files.Add(Sheet, () => Together(isOnSheet), isOnPage: false);
        foreach ((int i, ReportMap layer) in Layers.Index())
            yield return () => files.Add(layer.File, () => Alone(Lettered[i]), isOnPage: false);
    }

    private Figure Alone(ReportMap map) =>
        new([Paint(painter.Value, map, map.Preview.Description)], 1) { IsMap = true };

    private Figure Together(Func<MapSpec, bool> isOnSheet)
    {
        var small = new MapPainter(maps, standsAlone: false);
        Panel[] panels = [.. Lettered.Where(map => isOnSheet(map.Preview)).Select(map => Paint(small, map, map.Title))];
        return new(panels, 3) { IsMap = true };
    }

    private Panel Paint(MapPainter by, ReportMap map, string title) =>
        by.Paint(title, map.Preview, maps.Aggregates.Map(map.Preview.Name), map.Ramp);
}
