using GridSoc.Engine.RunFiles;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Planning;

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
    public LayerSpec Spec => spec;
    public List<RasterFile> Files { get; } = [];
    public LayerPart[] Parts { get; private set; } = [];

    /// <summary>What was done to join several bands, in words.</summary>
    public string? Combined { get; private set; }

    public double? DepthCm { get; private set; } = spec.DepthCm;
    public Grid? Grid => Files.FirstOrDefault()?.Grid;
    public Placement? Placement { get; private set; }
    public Resampling Resampling { get; private set; }

    /// <summary>For a table: each region's value, NaN where it has none.</summary>
    public double[]? ByRegion { get; set; }

    public string Source =>
        spec.Table ?? (spec.Value is { } value ? $"the value {value}" : Findings.Some(spec.Paths, 3));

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
                $"{Source} lies outside the grid. It spans {Grid.Bounds} in {Grid.Crs.Name}, where the grid spans "
                    + $"{grid.BoundsIn(Grid.Crs)}. Check the file, its `crs`, and the grid's bounds."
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
                $"{odd.Path} ({odd.Grid}) is not on the grid of {Files[0].Path} ({Grid}). "
                    + $"Files that are combined must share one; check the wildcard."
            );
        void Warn(string message) => findings.Warnings.Add($"{spec.Where}: {message}");
        LayerBands bands = LayerBands.Choose(spec, Files, spec.DepthCm ?? soilDepthCm, Warn);
        (Combined, DepthCm) = (bands.Description, bands.DepthCm ?? DepthCm);
        Parts =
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
        static bool Differs(double used, double own, double none) =>
            own != none && Math.Abs(used - own) > 1e-6 * Math.Abs(own);
        if (
            Parts.FirstOrDefault(p => Differs(p.Scale, p.Band.Scale, 1) || Differs(p.Offset, p.Band.Offset, 0)) is
            { } part
        )
        {
            Warn(
                $"{part.File.Path} has its own scale {part.Band.Scale:G6} and offset {part.Band.Offset:G6}; "
                    + $"the run file replaces them with {part.Scale:G6} and "
                    + $"{part.Offset:G6}. They do not apply one after the other."
            );
        }
        if (
            spec.Scale is null
            && Parts[0].Band.Unit is not ("" or "1")
            && spec.Kind.FindUnit(Parts[0].Band.Unit) is { } label
            && label.Scale != spec.Unit.Scale
        )
            Warn(
                $"{Files[0].Path} is labelled '{Parts[0].Band.Unit}', but the run file says "
                    + $"'{spec.Unit.Name}', which was used. Check `unit`."
            );
    }
}
