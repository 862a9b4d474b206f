using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Reporting.Tables;

/// <summary>What <c>gridsoc check</c> shows: how each layer would be used, and what would be written.</summary>
internal static class CheckText
{
    public static string Of(Settings settings, Zone[] zones, Summary summary)
    {
        IEnumerable<TextBlock> layers = settings
            .Layers.Index()
            .Where(layer => !layer.Item.IsConstantParameter)
            .Select(layer => OfLayer(settings, layer.Index, summary));
        return TerminalText.Of([
            OfRun(settings, zones, summary),
            .. layers,
            .. settings.JobSettings.Review(zones, summary),
        ]);
    }

    public static string InWords(Resampling? resampling) =>
        resampling switch
        {
            null => "",
            Resampling.Mean => Tr("area-weighted mean"),
            _ => Names.InWords(resampling.Value),
        };

    private static TextBlock OfRun(Settings settings, Zone[] zones, Summary summary)
    {
        double cropland = summary[Tally.CroplandHa];
        Grid grid = settings.Grid.ToGrid();
        var area = Scale.ForArea(cropland);
        double bytes = settings.Output.Maps.Sum(map => map.IsByte ? 1 : 4) * (settings.Output.Overviews ? 4 / 3.0 : 1);
        string output = Tr(
            $"{settings.Output.Maps.Length} maps of {grid.Width} × {grid.Height} cells: {Size(bytes * grid.All.Cells)} uncompressed"
        );
        if (settings.Output.Compression != "none")
            output += Tr(
                $", roughly {Size(0.9 * bytes * summary[Tally.Cells] + 0.01 * bytes * grid.All.Cells)} on disk"
            );
        int Count(string level) => zones.Count(zone => zone.Level == level);
        return new TextBlock("")
            .Add("GDAL", $"{GdalLibrary.Version} ({GdalLibrary.Location})")
            .Add(Tr("Model"), settings.JobSettings.Title)
            .Add(Tr("Grid"), $"{grid}")
            .Add("", Tr($"bounds {grid.Bounds}"))
            .Add(
                Tr("Regions"),
                !zones.Any(zone => zone.IsGroup)
                    ? $"{Count(Zone.Region)}"
                    : Tr($"{Count(Zone.Region)}, in {zones.Count(zone => zone.IsGroup)} groups")
            )
            .Add(Tr("Cropland"), Tr($"{area.Format(cropland)} {area.Unit} in {summary[Tally.Cells]:N0} cells"))
            .Add(Tr("Output"), output);
    }

    private static TextBlock OfLayer(Settings settings, int index, Summary summary)
    {
        LayerInfo layer = settings.Layers[index];
        var block = new TextBlock(
            Tr($"{layer.Name}: {layer.Source}") + (layer.Combined is null ? "" : $" ({layer.Combined})")
        );
        if (layer.Grid is not null)
        {
            block.Add(Tr("grid"), layer.Grid);
            block.Add(
                Tr("resampling"),
                layer.Resampling == Resampling.None ? Tr("none: it is on the grid") : InWords(layer.Resampling)
            );
        }
        if (layer.FillKm is { } km)
            block.Add(Tr("note"), Tr($"gaps filled within {km} km"));
        if (layer.MosaicOf is { } tiles)
            block.Add(Tr("mosaic"), Tr($"{tiles:N0} files"));
        if (layer.Period is [string first, string last])
            block.Add(Tr("period"), Tr($"{first} to {last}"));
        if (layer.Dates is { } years)
            block.Add(Tr("period"), string.Join(", ", years));
        if (layer.DepthCm is { } depthCm)
            block.Add(Tr("depth"), $"0–{depthCm} cm");
        if ((layer.Attribute ?? layer.Lookup?.Column) is { } column)
            block.Add(Tr("values"), Tr($"the column {column} of {layer.Lookup?.Table ?? Tr("its attribute table")}"));
        if (layer is { ClassesSeen: { } classes, Classes: [_, ..] })
            block.Add(
                Tr("classes"),
                Tr($"{string.Join(", ", layer.Classes!)}; a sample holds {string.Join(", ", classes)}")
            );
        if (layer.Scale != 1 || layer.Offset != 0)
            block.Add(Tr("read as"), Tr($"stored × {layer.Scale:G7} + {layer.Offset:G7}, in {layer.Unit}"));
        if (!layer.IsShare)
            AddValues(block, layer, index, summary);
        else if (layer.Grid is not null)
            block.Add(
                Tr("range"),
                Tr($"shares of 0 to {Math.Min(1, summary.Values[index].Max):G3}; nodata counts as 0")
            );
        if (SecondOpinion.Of(settings, summary, index) is { } opinion)
            block.Add(
                Tr("expected"),
                Tr(
                    $"{opinion.Low:0.#} to {opinion.High:0.#} {opinion.Unit} by the world map; this layer has {opinion.Mean:0.#}"
                )
            );
        foreach (string note in layer.Notes)
            block.Add(Tr("note"), note);
        return block;
    }

    private static void AddValues(TextBlock block, LayerInfo layer, int index, Summary summary)
    {
        MapStatistics values = summary.Values[index];
        block.Add(
            Tr("range"),
            values.Count == 0
                ? Tr("no possible value under cropland")
                : Tr(
                    $"{values.Min:G5} to {values.Max:G5} {layer.OwnUnit}, mean {summary.MeanOf(index):G4} under cropland"
                )
        );
        double cropland = summary[Tally.CroplandHa];
        double percent = cropland > 0 ? Math.Floor(1000 * (1 - summary.MissingHa[index] / cropland) + 1e-6) / 10 : 0;
        block.Add(Tr("covers"), Tr($"{percent:F1} % of the cropland"));
        if (layer.HasError)
            block.Add(Tr("error"), layer.Error);
    }

    private static string Size(double bytes) => bytes >= 1e9 ? $"{bytes / 1e9:F1} GB" : $"{bytes / 1e6:F1} MB";
}
