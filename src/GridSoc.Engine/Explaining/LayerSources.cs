using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Time;
using static GridSoc.Engine.Contract.TextBlock;

namespace GridSoc.Engine.Explaining;

/// <summary>What each layer's files store at a place, and how that becomes the value of the cell there.</summary>
internal sealed class LayerSources((double Longitude, double Latitude) place, int mostValues)
{
    private static readonly Decoding AsStored = new() { Scale = 1, Offset = 0 };

    /// <summary><paramref name="cells"/> holds the one cell; it is null if the run does not compute that.</summary>
    public IEnumerable<TextBlock> OfLayers(Plan plan, PackedCells? cells)
    {
        foreach ((Layer layer, LayerInfo info) in plan.Layers.Zip(plan.Settings.Layers))
        {
            if (info.IsConstantParameter)
                continue;
            var block = new TextBlock(Tr($"{info.Name}: {info.Source}"));
            if (layer.Raster is not null)
                AddRaster(block, layer, info);
            // The shares are settled together, and the job shows them.
            if (cells is not null && !info.IsShare)
                AddUsed(block, layer, cells);
            yield return block;
        }
    }

    private static double Read(LayerPart part, Decoding decoding, (int Column, int Row) cell)
    {
        Span<float> value = stackalloc float[1];
        part.File.Read(part.Band, decoding, new(cell.Column, cell.Row, 1, 1), value, 1);
        return value[0];
    }

    private static string Conversion(Layer layer, LayerInfo info)
    {
        List<string> steps = [];
        if ((info.Attribute ?? info.Lookup?.Column) is { } column)
            steps.Add(Tr($"the code's value in the column {column}"));
        if (info.Classes is { } classes)
            steps.Add(Tr($"1 for the classes {string.Join(", ", classes)}, and otherwise 0"));
        if (steps.Count == 0 && info is { Scale: 1, Offset: 0 })
            steps.Add(Tr($"as stored, in {info.Unit}"));
        else if (steps.Count == 0)
            steps.Add(Tr($"stored × {info.Scale:G7} + {info.Offset:G7}, in {info.Unit}"));
        if (layer.Spec.Logarithm is { } logarithm)
            steps.Add(Tr($"then the logarithm ({Names.Of(logarithm)}) is undone"));
        Unit unit = layer.Spec.Unit;
        if (unit.Scale != 1 || unit.Offset != 0)
            steps.Add(Tr($"then × {unit.Scale:G7} + {unit.Offset:G7}, in {info.OwnUnit}"));
        if (unit.IsPerCell)
            steps.Add(Tr("then divided by the area of the file's cell"));
        return string.Join(Tr("; "), steps);
    }

    private static string HowResampled(Layer layer) =>
        layer.Resampling switch
        {
            Resampling.None => Tr("none: it is on the grid"),
            Resampling.Nearest => Tr("the file's cell at the centre of the run's cell"),
            Resampling.Majority => Tr("the class that has the greatest area in the run's cell"),
            Resampling.Bilinear => Tr("bilinear, between the file's four cells around the centre of the run's cell"),
            _ => Tr(
                $"area-weighted mean of the file's cells under the run's cell, which is as large as "
                    + $"{Number(Math.Round(Math.Pow(layer.Placement!.SourceCellsPerCell, 2), 2))} of them"
            ),
        };

    private void AddRaster(TextBlock block, Layer layer, LayerInfo info)
    {
        LayerPart[] parts = [.. layer.Parts.DistinctBy(part => (part.File, part.Band.Number))];
        foreach (LayerPart part in parts.Take(mostValues))
            block.Add(block.Lines.Count == 0 ? Tr("stored") : "", Stored(layer, part));
        if (parts.Length > mostValues)
            block.Add("", Tr($"and {parts.Length - mostValues:N0} more bands, which --all shows"));
        block.Add(Tr("conversion"), Conversion(layer, info));
        if (info.Combined is { } combined)
            block.Add(Tr("bands"), combined);
        if (layer.Spec.IsSummarised)
            block.Add(Tr("bands"), Tr("the mean of each calendar month, and then each year's mean month"));
        block.Add(Tr("resampling"), HowResampled(layer));
    }

    private string Stored(Layer layer, LayerPart part)
    {
        if (part.File.Grid.CellAt(place.Longitude, place.Latitude) is not { } even)
            return Tr("the place lies outside the file");
        (int, int) cell = part.File.Uneven?.StoredCell(even) ?? even;
        string file = Path.GetFileName(part.File.Path);
        if (part.File is Mosaic)
        {
            IEnumerable<RasterFile> here = layer.Files.Where(tile =>
                tile.Grid.CellAt(place.Longitude, place.Latitude) is not null
            );
            file = Messages.Some(here.Select(tile => Path.GetFileName(tile.Path)), 2).Text;
        }
        string band = part.File.Bands.Length > 1 ? Tr($"{file}, band {part.Band.Number}") : file;
        double stored = Read(part, AsStored, cell),
            value = Read(part, layer.Decoding, cell);
        if (double.IsNaN(stored))
            return Tr($"{band}: nodata");
        // A weight turns a rate into a time step's amount, or joins the bands.
        string weight = part.Weight == 1 || layer.Spec.IsSummarised ? "" : Tr($", with weight {Number(part.Weight)}");
        return Tr($"{band}: {(float)stored} → {Number(value)}{weight}");
    }

    private void AddUsed(TextBlock block, Layer layer, PackedCells cells)
    {
        double[] values = [.. cells.Steps(layer.Spec).Select(step => step[0])];
        string unit = layer.Spec.Kind.OwnUnit;
        if (values is [double.NaN])
        {
            block.Add(Tr("used"), Tr("no value: it is nodata here, or impossible"));
            return;
        }
        string spread = layer.Spec.Error.IsAny && values.Length == 1 ? $" ± {Number(cells.Errors(layer.Spec)[0])}" : "";
        foreach ((int i, double[] year) in values.Take(mostValues).Chunk(Calendars.Months).Index())
            block.Add(i == 0 ? Tr("used") : "", $"{Numbers(year)}{spread} {unit}");
        if (values.Length > mostValues)
            block.Add("", Tr($"and {values.Length - mostValues:N0} more steps, which --all shows"));
    }
}
