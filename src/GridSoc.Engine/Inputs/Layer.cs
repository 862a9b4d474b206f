using GridSoc.Diagnostics;
using GridSoc.Engine.Diagnostics;
using GridSoc.Geo;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Inputs;

/// <summary>One band of a layer. The layer's value is the weighted sum of its parts.</summary>
internal sealed record LayerPart(
    RasterFile File,
    BandInfo Band,
    double Weight,
    double Scale,
    double Offset,
    Decoder Decoder
);

/// <summary>A layer with its files open, and, once the grid is known, its place on it.</summary>
internal sealed class Layer(LayerSpec spec) : IDisposable
{
    private const string SampleLabel = "Synthetic GridSoc sample";

    public LayerSpec Spec => spec;
    public List<RasterFile> Files { get; } = [];

    /// <summary>For a raster: the parts of each time step. A fixed layer has one step.</summary>
    public LayerPart[][] Steps { get; private set; } = [];

    public IEnumerable<LayerPart> Parts => Steps.SelectMany(step => step);

    /// <summary>The values that a kernel gets for each cell.</summary>
    public int StepCount => spec.Timing == Timing.Monthly ? LayerBands.Months : Math.Max(1, Steps.Length);

    public ValueRule Rule => new((float)spec.Kind.Possible.Min, (float)spec.Kind.Possible.Max, spec.Kind.IsShare);

    /// <summary>What was assumed in reading its files.</summary>
    public IEnumerable<Diagnostic> Notes => Files.SelectMany(NotesOn).DistinctBy(note => note.Text);

    /// <summary>What was done to join several bands, in words.</summary>
    public Diagnostic? Combined { get; private set; }

    public double? DepthCm { get; private set; } = spec.DepthCm;
    public Grid? Grid => Files.FirstOrDefault()?.Grid;
    public Placement? Placement { get; private set; }
    public Resampling Resampling { get; private set; }

    /// <summary>For a table: each region's value, NaN where it has none.</summary>
    public double[]? ByRegion { get; set; }

    public string Source =>
        spec.Table ?? (spec.Value is { } value ? $"the value {value}" : Messages.Some(spec.Paths, 3).Text);

    public static Layer Open(LayerSpec spec, double soilDepthCm, Findings findings)
    {
        var layer = new Layer(spec);
        try
        {
            if (spec.Paths.Length > 0)
                layer.OpenRasters(soilDepthCm, findings);
            return layer;
        }
        catch
        {
            layer.Dispose();
            throw;
        }
    }

    public Layer Place(Grid grid)
    {
        if (Grid is null)
            return this;
        Placement = new(Grid, grid);
        if (!Placement.Overlaps)
        {
            throw new InputException(
                Messages.LayerOutsideGrid(
                    Source,
                    Grid.Bounds.ToString(),
                    Grid.Crs.Name,
                    grid.BoundsIn(Grid.Crs).ToString()
                )
            );
        }
        Resampling = Placement.Offset is not null ? Resampling.None : spec.Resampling ?? Placement.Default;
        return this;
    }

    public void Dispose()
    {
        foreach (RasterFile file in Files)
            file.Dispose();
    }

    /// <summary>
    /// The sample's rasters carry a label, so that one left among a user's own layers is pointed out.
    /// </summary>
    private static IEnumerable<Diagnostic> NotesOn(RasterFile file) =>
        file.Description.StartsWith(SampleLabel, StringComparison.Ordinal)
            ? file.Notes.Prepend(Messages.SyntheticSample())
            : file.Notes;

    private void OpenRasters(double soilDepthCm, Findings findings)
    {
        Crs? crs = spec.Crs is null ? null : Crs.Parse(spec.Crs);
        foreach (string path in LayerBands.Expand(spec.Paths))
            Files.Add(RasterFile.Open(path, spec.Variable, crs));
        if (
            Files
                .Skip(1)
                .FirstOrDefault(f => f.Grid.All != Grid!.All || new Placement(f.Grid, Grid).Offset != (0, 0)) is
            { } odd
        )
            throw new InputException(
                Messages.FilesOnOtherGrids(odd.Path, odd.Grid.ToString(), Files[0].Path, Grid!.ToString())
            );
        void Warn(Diagnostic warning) => findings.Add(warning.At(spec.Place));
        LayerBands bands = LayerBands.Choose(spec, Files, spec.DepthCm ?? soilDepthCm, Warn);
        (Combined, DepthCm) = (bands.Description, bands.DepthCm ?? DepthCm);
        LayerPart[] parts =
        [
            .. bands.Bands.Select(b =>
            {
                double scale = spec.Scale ?? b.Band.Scale,
                    offset = spec.Offset ?? b.Band.Offset;
                IEnumerable<double> nodata = b.Band.Nodata is { } own ? spec.Nodata.Append(own) : spec.Nodata;
                return new LayerPart(
                    b.File,
                    b.Band,
                    b.Weight,
                    scale,
                    offset,
                    new Decoder(
                        b.Band.Storage,
                        nodata,
                        scale * spec.Unit.Scale,
                        offset * spec.Unit.Scale + spec.Unit.Offset,
                        spec.Classes
                    )
                );
            }),
        ];
        Steps = spec.Timing == Timing.Fixed ? [parts] : [.. parts.Chunk(1)];
        static bool Differs(double used, double own, double none) =>
            own != none && Math.Abs(used - own) > 1e-6 * Math.Abs(own);
        if (
            Parts.FirstOrDefault(p => Differs(p.Scale, p.Band.Scale, 1) || Differs(p.Offset, p.Band.Offset, 0)) is
            { } part
        )
        {
            Warn(Messages.ScaleReplaced(part.File.Path, part.Band.Scale, part.Band.Offset, part.Scale, part.Offset));
        }
        if (
            spec.Scale is null
            && parts[0].Band.Unit is not ("" or "1")
            && spec.Kind.FindUnit(parts[0].Band.Unit) is { } label
            && label.Scale != spec.Unit.Scale
        )
            Warn(Messages.UnitLabelDiffers(Files[0].Path, parts[0].Band.Unit, spec.Unit.Name));
    }
}
