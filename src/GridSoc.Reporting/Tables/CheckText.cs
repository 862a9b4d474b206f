using System.Text;
using GridSoc.Engine;
using GridSoc.Engine.Planning;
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
        double cropland = summary[Tally.CroplandHa];
        Grid grid = settings.Grid.ToGrid();
        var area = Scale.ForArea(cropland);
        double bytes = settings.Output.Maps.Sum(map => map.IsByte ? 1 : 4) * (settings.Output.Overviews ? 4 / 3.0 : 1);
        List<string> lines =
        [
            $"GDAL      {GdalLibrary.Version} ({GdalLibrary.Location})",
            $"Model     {settings.JobSettings.Title}",
            $"Grid      {grid}",
            $"          bounds {grid.Bounds}",
            $"Regions   {zones.Count(z => z.Level == Zone.Region)}, in "
                + $"{zones.Count(z => z.Level == Zone.GroupLevel)} groups",
            $"Cropland  {area.Format(cropland)} {area.Unit} in {summary[Tally.Cells]:N0} cells",
            $"Output    {settings.Output.Maps.Length} maps of {grid.Width} × {grid.Height} cells: "
                + $"{Size(bytes * grid.All.Cells)} uncompressed"
                + (
                    settings.Output.Compression == "none"
                        ? ""
                        : $", roughly "
                            + $"{Size(0.9 * bytes * summary[Tally.Cells] + 0.01 * bytes * grid.All.Cells)} on disk"
                ),
        ];
        foreach ((int i, LayerInfo layer) in settings.Layers.Index().Where(l => !l.Item.IsConstantParameter))
        {
            MapStatistics values = summary.Values[i];
            lines.AddRange([
                "",
                $"{layer.Name}: {layer.Source}{(layer.Combined is null ? "" : $" ({layer.Combined})")}",
            ]);
            if (layer.Grid is not null)
            {
                lines.Add($"  grid        {layer.Grid}");
                lines.Add(
                    $"  resampling  "
                        + $"{(layer.Resampling == Resampling.None ? "none: it is on the grid" : $"resampled, {InWords(layer.Resampling)}")}"
                );
            }
            if (layer.MosaicOf is { } tiles)
                lines.Add($"  mosaic      {tiles:N0} files");
            if (layer.Period is [string first, string last])
                lines.Add($"  period      {first} to {last}");
            if (layer.DepthCm is { } depthCm)
                lines.Add($"  depth       0–{depthCm} cm");
            if ((layer.Attribute ?? layer.Lookup?.Column) is { } column)
                lines.Add($"  values      the column {column} of {layer.Lookup?.Table ?? "its attribute table"}");
            if (layer.ClassesSeen is { } classes)
                lines.Add(
                    $"  classes     {string.Join(", ", layer.Classes!)}; a sample holds {string.Join(", ", classes)}"
                );
            if (layer.Scale != 1 || layer.Offset != 0)
                lines.Add($"  read as     stored × {layer.Scale:G7} + {layer.Offset:G7}, in {layer.Unit}");
            if (layer.IsShare)
            {
                if (layer.Grid is not null)
                    lines.Add($"  range       shares of 0 to {Math.Min(1, values.Max):G3}; nodata counts as 0");
            }
            else
            {
                lines.Add(
                    $"  range       "
                        + $"{(values.Count == 0 ? "no possible value" : $"{values.Min:G5} to {values.Max:G5} {layer.OwnUnit}, mean {summary.MeanOf(i):G4}")} "
                        + $"under cropland"
                );
                lines.Add(
                    $"  covers      "
                        + $"{(cropland > 0 ? Math.Floor(1000 * (1 - summary.MissingHa[i] / cropland) + 1e-6) / 10 : 0):F1} "
                        + $"% of the cropland"
                );
                if (layer.HasError)
                    lines.Add($"  error       {layer.Error}");
            }
            lines.AddRange(layer.Notes.Select(note => $"  note        {note}"));
        }
        return new StringBuilder().AppendJoin('\n', lines.Select(Sheet.Printable)).Append('\n').ToString();
    }

    public static string InWords(Resampling? resampling) =>
        resampling switch
        {
            null => "",
            Resampling.Mean => "area-weighted mean",
            _ => Names.Of(resampling.Value),
        };

    private static string Size(double bytes) => bytes >= 1e9 ? $"{bytes / 1e9:F1} GB" : $"{bytes / 1e6:F1} MB";
}
