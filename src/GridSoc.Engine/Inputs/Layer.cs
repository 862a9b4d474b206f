using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;
using GridSoc.Geo.Time;
using GridSoc.Geo.Units;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Inputs;

/// <summary>
/// One band of a layer, whose value is the weighted sum of its parts. A band's value outside <c>Possible</c> spoils the
/// sum.
/// </summary>
internal sealed record LayerPart(RasterFile File, BandInfo Band, double Weight, Interval Possible)
{
    /// <summary>What a message multiplies an impossible value by. A rate is read as a year's, and shown as its step's.</summary>
    public double ToOwnUnit { get; init; } = 1;
}

/// <summary>Opens a raster, as <see cref="RasterFile.Open"/> does from a file.</summary>
internal delegate RasterFile RasterOpener(string path, string? variable, Crs? crs);

/// <summary>A layer with its files checked, and, once the grid is known, its place on it.</summary>
internal sealed class Layer(LayerSpec spec) : IDisposable
{
    private const string SampleLabel = "Synthetic GridSoc sample";

    /// <summary>A layer of more bands than this is joined once, in large blocks, and not for each tile.</summary>
    private const int MostPartsReadDirectly = 24;

    private RasterFile[] sources = [];

    public LayerSpec Spec => spec;
    public List<RasterFile> Files { get; } = [];
    public Decoding Decoding { get; private set; } = Decoding.AsLabelled;

    /// <summary>For a raster: the parts of each time step. A fixed layer has one step.</summary>
    public LayerPart[][] Steps { get; private set; } = [];

    public IEnumerable<LayerPart> Parts => Steps.SelectMany(step => step);

    /// <summary>The values that a kernel gets for each cell.</summary>
    public int StepCount =>
        spec.Timing == Timing.Monthly || spec.Months is not null ? Calendars.Months : Math.Max(1, Steps.Length);

    public ValueRule Rule => new((float)spec.Kind.Possible.Min, (float)spec.Kind.Possible.Max, spec.Kind.IsShare);

    /// <summary>What was assumed in reading its files, and what GDAL warned of.</summary>
    public IEnumerable<Diagnostic> Notes => Files.SelectMany(NotesOn).DistinctBy(note => note.Text).Take(10);

    /// <summary>What was done to join several bands, in words.</summary>
    public Diagnostic? Combined { get; private set; }

    /// <summary>The first and last day that were read, if its bands have dates.</summary>
    public string[]? Period { get; private set; }

    /// <summary>For a series of class maps: the year of each step, if it is known.</summary>
    public int[]? Dates { get; private set; }

    /// <summary>The number of files, if they lie side by side.</summary>
    public int? MosaicOf => sources is [Mosaic] ? Files.Count : null;

    /// <summary>For a map of classes: those in a sample of its cells on the grid.</summary>
    public double[]? ClassesSeen { get; private set; }

    /// <summary>For a map of classes: a warning if some are not its preset's.</summary>
    public Diagnostic? LegendDoubt { get; private set; }

    /// <summary>The columns of an attribute table that the run file does not use.</summary>
    public string[]? UnusedAttributes { get; private set; }

    public double? DepthCm { get; private set; } = spec.DepthCm;
    public RasterFile? Raster => sources.FirstOrDefault();
    public Grid? Grid => Raster?.Grid;
    public Placement? Placement { get; private set; }
    public Resampling Resampling { get; private set; }

    /// <summary>By time step; null if it is read directly.</summary>
    public BlockCache[]? Caches { get; private set; }

    /// <summary>For a table: each region's value, NaN where it has none.</summary>
    public double[]? ByRegion { get; set; }

    /// <summary>For a table on boundaries of its own: those, in the order of <see cref="ByRegion"/>.</summary>
    public (string Name, Outline Outline)[]? OwnRegions { get; set; }

    public string Source =>
        spec.Table ?? (spec.Value is { } value ? Tr($"the value {value}") : Messages.Some(spec.Paths, 3).Text);

    public static Layer Open(LayerSpec spec, double soilDepthCm, RasterOpener open, Findings findings)
    {
        var layer = new Layer(spec);
        try
        {
            if (spec.Paths.Length > 0)
                layer.OpenRasters(spec.DepthCm ?? soilDepthCm, open, findings);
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
        if (Raster is not { } raster)
            return this;
        Grid own = raster.Grid;
        Placement = new(own, grid);
        if (!Placement.Overlaps)
            throw new InputException(
                Messages.LayerOutsideGrid(
                    Source,
                    own.Bounds.ToString(),
                    own.Crs.Name,
                    grid.BoundsIn(own.Crs).ToString()
                )
            );
        Resampling = Placement.Offset is not null ? Resampling.None : spec.Resampling ?? Placement.Default;

        bool isSlow =
            Steps is [LayerPart[] parts] && (raster.UncachedChunk is not null || parts.Length > MostPartsReadDirectly);
        if (!isSlow && spec.Classes is null)
            return this;
        Window wanted = raster.Uneven?.Stored ?? Placement.SourceCells();
        if (isSlow)
            Caches = [BlockCache.ForSlowLayer(wanted, raster.UncachedChunk ?? (1, 1))];
        if (spec.Classes is not null && !wanted.IsEmpty)
            SampleClasses(wanted);
        return this;
    }

    /// <summary>For files in strips, each of which lies under a whole row of tiles.</summary>
    public void KeepStrips(int tileSide, int threads)
    {
        const int MostRows = 4096;
        if (Placement is null || Caches is not null || Parts.Count() > MostPartsReadDirectly)
            return;
        // Two threads are seldom both reading as they pass from one row of tiles to the next. More may span several rows.
        double tilesAcross = Math.Ceiling((double)Placement.Target.Width / tileSide);
        double tileRows = 1 + Math.Ceiling(Math.Max(0, threads - 2) / tilesAcross);
        int rows = (int)Math.Min(tileRows * tileSide * Placement.SourceCellsPerCell, MostRows);
        Window area = Placement.SourceCells();
        foreach (RasterFile file in Parts.Select(part => part.File).Distinct())
            file.KeepStrips(area, rows);
    }

    /// <summary>For a coarse series, of which a tile needs only a few of a stored block's cells.</summary>
    public void CacheSteps(int tileSide, int threads)
    {
        if (Steps.Length < 2)
            return;
        double across = tileSide * Placement!.SourceCellsPerCell;
        BlockCache[] caches =
        [
            .. Steps.Select(_ => BlockCache.ForTimeStep(Raster!.StoredCells, across, threads)).OfType<BlockCache>(),
        ];
        Caches = caches.Length > 0 ? caches : null;
    }

    public void Dispose()
    {
        foreach (RasterFile file in Files)
            file.Dispose();
        Caches = null;
    }

    /// <summary>
    /// The sample's rasters carry a label, so that one left among a user's own layers is pointed out.
    /// </summary>
    private static IEnumerable<Diagnostic> NotesOn(RasterFile file) =>
        file.Description.StartsWith(SampleLabel, StringComparison.Ordinal)
            ? file.Notes.Prepend(Messages.SyntheticSample())
            : file.Notes;

    private void OpenRasters(double depthCm, RasterOpener open, Findings findings)
    {
        void Warn(Diagnostic warning) => findings.Add(warning.At(spec.Place));
        Crs? crs = spec.Crs is null ? null : Crs.Parse(spec.Crs);
        foreach (string path in FileList.Expand(spec.Paths))
            Files.Add(open(path, spec.Variable, crs));
        spec.Preset?.CheckFiles(spec, Files);
        List<RasterFile> used = spec is { Timing: Timing.Series, Years: not null }
            ? MonthlySeries.FilesOfPeriod(spec, Files)
            : Files;
        sources = Mosaic.Arrange(used);

        // `start` dates the first band of all, which may be in a file of an earlier period.
        LayerSpec reading = WithTimeBaseSettled();
        LayerBands bands = LayerBands.Choose(reading, used.Count < Files.Count ? [.. Files] : sources, depthCm, Warn);
        if (reading.Unit != spec.Unit && bands.StepDays < 360)
            Warn(Messages.YearlyUnitOnShortSteps(Files[0].Path, spec.Unit.Name));
        MeaningChecks.Check(spec, bands.Parts, Warn);
        Steps = bands.AreSteps ? [.. bands.Parts.Chunk(1)] : [bands.Parts];
        Dates = bands.Dates;
        if (spec.IsSummarised)
            Steps = MonthlySeries.Summarise(bands.Parts);
        Combined = bands.Description;
        Period = bands.Period;
        DepthCm = bands.DepthCm ?? DepthCm;

        Func<double, double>? valueOfCode = CodeTables.For(spec, sources[0], depthCm, findings);
        Decoding = DecodingFor(
            valueOfCode ?? UndoLogarithm(bands.Parts[0].Band.Packing),
            spec.Preset?.ScaleOf(spec, Files, Warn) ?? spec.Scale
        );
        if (valueOfCode is not null)
            return;
        LabelChecks.Check(reading, bands, Warn);
        bool mayHoldCodes = bands.Parts is [{ Band.Packing.Storage: not Storage.Float32 }];
        UnusedAttributes =
            mayHoldCodes && sources[0].ReadAttributes()?.DataColumns is { Length: > 0 } columns ? columns : null;
        if (UnusedAttributes is not null && spec.Classes is null)
            Warn(Messages.AttributeTableUnused(Files[0].Path, Messages.Some(UnusedAttributes, 20)));
    }

    /// <summary>
    /// People write mm/yr for the year's total that they want, also of monthly totals. So it is a rate only if the file's
    /// label agrees.
    /// </summary>
    private LayerSpec WithTimeBaseSettled()
    {
        bool isLabelledSo = spec.Kind.FindUnit(Files[0].Bands[0].Unit)?.Per == TimeBase.Year;
        return spec.Unit.Per == TimeBase.Year && !isLabelledSo
            ? spec with
            {
                Unit = spec.Unit with { Per = TimeBase.None },
            }
            : spec;
    }

    /// <summary>Gives a stored number's value; null if the layer is stored plainly.</summary>
    private Func<double, double>? UndoLogarithm(Packing own) =>
        spec.Logarithm is null
            ? null
            : (spec with { Scale = spec.Scale ?? own.Scale, Offset = spec.Offset ?? own.Offset }).Convert;

    private Decoding DecodingFor(Func<double, double>? valueOfCode, double? scale)
    {
        Func<double, double>? recode = null;
        if (spec.Recode is { } own)
            recode = code => own(valueOfCode?.Invoke(code) ?? code);
        else if (spec.Classes is { } classes)
        {
            HashSet<double> wanted = [.. classes];
            recode = code => wanted.Contains(valueOfCode?.Invoke(code) ?? code) ? 1 : 0;
        }
        return new()
        {
            Nodata = spec.Nodata,
            Scale = scale,
            Offset = spec.Offset,
            UnitScale = spec.Unit.Scale,
            UnitOffset = spec.Unit.Offset,
            Recode = recode ?? valueOfCode,
        };
    }

    /// <summary>Whether a sample of its cells on the grid has any without a value.</summary>
    public bool HasGaps() =>
        RasterSample
            .Of(Steps[0][0].File, Steps[0][0].Band, Decoding, Raster!.Uneven?.Stored ?? Placement!.SourceCells())
            .Any(float.IsNaN);

    private void SampleClasses(Window area)
    {
        LayerPart part = Steps[0][0];
        var asStored = new Decoding
        {
            Nodata = spec.Nodata,
            Scale = 1,
            Offset = 0,
        };
        (double Code, double Share)[] codes = RasterSample.Codes(RasterSample.Of(part.File, part.Band, asStored, area));
        ClassesSeen = [.. codes.Take(60).Select(code => code.Code)];
        if (spec is { Attribute: null, Lookup: null, Recode: null })
            LegendDoubt = spec.Preset?.CheckLegend(Source, codes);
    }
}
