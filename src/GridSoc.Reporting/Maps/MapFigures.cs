using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;

namespace GridSoc.Reporting.Maps;

/// <summary>Writes a run's maps as figures: each alone, the main ones on one sheet, and the first by region.</summary>
/// <param name="maps">Their cells.</param>
/// <param name="files">Where they go.</param>
/// <param name="listLayers">Gives the layers in the current language, which for want of a font may not be the page's.</param>
/// <param name="mainFile">The file of the layer that a reader sees first.</param>
internal sealed class MapFigures(CoarseMaps maps, FigureFiles files, Func<ReportMap[]> listLayers, string mainFile)
{
    private const string Sheet = "maps",
        RegionTotals = "map-region-totals",
        RegionDensities = "map-region-densities";

    private readonly Lazy<MapPainter> painter = new(() => new(maps, standsAlone: true));
    private readonly string language = Language.Current;

    public ReportMap[] Layers { get; } = listLayers();

    /// <summary>The place among <see cref="Layers"/> of the one that a reader sees first.</summary>
    public int Main => Array.FindIndex(Layers, layer => layer.File == mainFile);

    private ReportMap[] Lettered => Language.Current == language ? Layers : listLayers();

    /// <summary>Every file that may be written for layers of these names.</summary>
    public static IEnumerable<string> Files(IEnumerable<string> layers) =>
        layers.Concat([Sheet, RegionTotals, RegionDensities]).SelectMany(FigureFiles.OfChart);

    public IEnumerable<Action> Tasks(Func<MapSpec, bool> isOnSheet)
    {
        bool allSvg = maps.Settings.Output.AllSvg == true;
        yield return () => files.Add(Sheet, () => Together(isOnSheet), isOnPage: false, allSvg);
        foreach ((int i, ReportMap layer) in Layers.Index())
            yield return () => files.Add(layer.File, () => Alone(Lettered[i]), isOnPage: false, allSvg || i == Main);
        if (maps.Zones.Count(zone => zone.Shape is not null) is < 2 or > Explorer.MostRegions)
            yield break;
        yield return () => files.Add(RegionTotals, () => ByRegion(perHectare: false), isOnPage: false, needsSvg: true);
        yield return () =>
            files.Add(RegionDensities, () => ByRegion(perHectare: true), isOnPage: false, needsSvg: true);
    }

    private string Titled(string what) =>
        maps.Settings.Output.Title is { } title ? Tr($"{Tables.Sheet.Printable(title)}: {what}") : what;

    private Figure Alone(ReportMap map) =>
        new([Paint(painter.Value, map, Titled(map.Preview.Description))], 1) { IsMap = true };

    private Figure Together(Func<MapSpec, bool> isOnSheet)
    {
        var small = new MapPainter(maps, standsAlone: false);
        Panel[] panels = [.. Lettered.Where(map => isOnSheet(map.Preview)).Select(map => Paint(small, map, map.Title))];
        return new(panels, 3) { IsMap = true };
    }

    private Figure ByRegion(bool perHectare)
    {
        ReportMap map = Lettered[Main];
        RegionTotal[] totals =
        [
            .. Enumerable.Range(0, maps.Zones.Count(zone => zone.Shape is not null)).Select(map.TotalOf),
        ];
        Scale scale = perHectare
            ? new(map.Preview.Unit, 1, 1)
            : Scale.ForRows(maps.TotalUnit, totals.Select(total => total.Tonnes));
        double[] values =
        [
            .. totals.Select(total =>
                total.AreaHa > 0 ? total.Tonnes / (perHectare ? total.AreaHa : scale.Size) : double.NaN
            ),
        ];
        MapSpec colours = map.Preview with { RangeFrom = null, Range = perHectare ? map.Preview.Range : null };
        Ramp ramp = Ramp.For(
            colours,
            values
                .Where(double.IsFinite)
                .Aggregate(default(MapStatistics), (all, value) => all + MapStatistics.Of(value)),
            null
        );
        List<Diagnostic> warnings = [];
        string title = Titled(Tr($"{map.Title}, by region"));
        return new([painter.Value.PaintRegions(title, values, ramp, scale.Unit, warnings)], 1)
        {
            IsMap = true,
            Warnings = warnings,
        };
    }

    private Panel Paint(MapPainter by, ReportMap map, string title) =>
        by.Paint(title, map.Preview, maps.Aggregates.Map(map.Preview.Name), map.Ramp);
}
