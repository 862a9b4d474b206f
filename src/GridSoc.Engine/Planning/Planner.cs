using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;
using GridSoc.Geo.Tiff;
using GridSoc.Science;

namespace GridSoc.Engine.Planning;

/// <summary>
/// From a run file to a plan. It goes on after a problem as far as it can, and then reports them all.
/// </summary>
internal sealed class Planner
{
    private readonly Findings findings;
    private readonly List<Layer> layers = [];
    private readonly RunFile file;
    private readonly LayerSpec[] specs;
    private readonly string[] onlyRegions;
    private readonly RunOptions options;

    /// <summary>The regions of the tables and the totals.</summary>
    private readonly RegionSpec? reporting;

    private readonly List<string> boundaryFiles = [];

    private Job job;

    private Planner(RunFile file, RunOptions options, Findings findings, RegionSpec? otherRegions)
    {
        this.file = file;
        this.options = options;
        this.findings = findings;
        specs = [.. file.Layers];
        job = file.Job;
        reporting = otherRegions ?? file.Regions;
        onlyRegions = options.Regions.Count > 0 ? [.. options.Regions] : reporting?.Only ?? [];
    }

    /// <summary><paramref name="findings"/> are those of reading the file. <paramref name="otherRegions"/> replace its regions.</summary>
    public static Plan Make(RunFile file, RunOptions options, Findings findings, RegionSpec? otherRegions = null)
    {
        var planner = new Planner(file, options, findings, otherRegions);
        try
        {
            return planner.Make();
        }
        catch
        {
            foreach (Layer layer in planner.layers)
                layer.Dispose();
            throw;
        }
    }

    private Plan Make()
    {
        Task<Findings> opening = Task.Run(OpenLayers);
        RegionSet? regions;
        try
        {
            regions = ReadRegions();
        }
        finally
        {
            findings.Add(opening.GetAwaiter().GetResult());
        }
        options.Cancellation.ThrowIfCancellationRequested();

        if (!findings.HasProblems)
            job = job.Opened(layers, findings);
        JoinTables(regions);
        Zone[] zones = ListZones(regions);
        CheckDraws(zones.Length);
        MapSpec[] maps = ChooseMaps();
        CheckCompression();
        Grid? grid = ChooseGrid(regions);
        Outline[]? outlines = grid is null
            ? null
            : new GridFit(grid, findings, options.Cancellation).Place(layers, regions);
        if (grid is not null && !findings.HasProblems)
        {
            JoinTablesOnOwnRegions(grid, regions);
            CheckFilling(grid);
        }
        if (!findings.HasProblems)
            job.CheckPlan(layers, grid!, findings);
        findings.ThrowIfAny();

        Settings settings = Settle(grid!, maps, regions);
        foreach (Layer layer in layers)
            layer.KeepStrips(settings.Grid.Tile, options.ThreadCount);
        ReserveCache(settings.Grid.Tile);
        foreach (Layer layer in layers)
            layer.CacheSteps(settings.Grid.Tile, options.ThreadCount);
        AddNotes();
        return new(
            file,
            grid!,
            settings,
            [.. layers],
            WithShapes(zones, regions),
            outlines,
            InputFiles(regions),
            findings.Warnings
        )
        {
            Job = job,
        };
    }

    private Findings OpenLayers()
    {
        var found = new Findings();
        double soilDepthCm = specs.FirstOrDefault(spec => spec.Kind.HasDepth)?.DepthCm ?? SoilDepth.DefaultCm;
        foreach (LayerSpec spec in specs)
        {
            if (found.Try(spec.Place, () => Layer.Open(spec, soilDepthCm, OpenRaster, found)) is not { } layer)
                continue;
            if (spec.OnlyIfSeveral && layer.Steps.Length == 1)
                layer.Dispose();
            else
                layers.Add(layer);
        }
        return found;
    }

    /// <summary>A layer may have thousands of files, so a run can be stopped between them.</summary>
    private RasterFile OpenRaster(string path, string? variable, Crs? crs)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        return options.OpenRaster(path, variable, crs);
    }

    private void CheckDraws(int zones)
    {
        Section uncertainty = file.Root.TableOrEmpty("uncertainty");
        if (file.Errors.Draws is not { } draws)
            return;
        if ((long)draws * zones > Limits.DrawsTimesRegions)
            uncertainty.Report("draws", Messages.TooManyDraws(draws, zones, Limits.DrawsTimesRegions));
        if (file.Errors.Sources.Length == 0 && job.Settings.OwnErrors() is null)
            uncertainty.Report("draws", Messages.NothingToDraw());
    }

    private RegionSet? ReadRegions()
    {
        bool hasTables = specs.Any(spec => spec.Table is not null);
        if (reporting is { } regions)
            return findings.Try(regions.Place, () => new RegionSet(regions, onlyRegions, hasTables, options, findings));
        if (onlyRegions.Length > 0)
            findings.Add(Messages.RegionOptionNeedsRegions(file.Path));
        return null;
    }

    private RegionSpec? BoundariesOf(Layer layer) => layer.Spec.Regions ?? file.Regions;

    private void JoinTables(RegionSet? regions)
    {
        foreach (Layer layer in layers.Where(layer => layer.Spec.Table is not null))
        {
            if (BoundariesOf(layer) is null)
                findings.Add(Messages.TableNeedsRegions().At(layer.Spec.Place));
            else if (ReferenceEquals(BoundariesOf(layer), reporting))
                layer.ByRegion = findings.Try(layer.Spec.Place, () =>
                    regions?.ReadValues(layer.Spec, regions.Names[..regions.Selected])
                );
        }
    }

    /// <summary>A table needs rows only for those of its regions that lie under the run's.</summary>
    private void JoinTablesOnOwnRegions(Grid grid, RegionSet? regions)
    {
        foreach (Layer layer in layers.Where(layer => layer.Spec.Table is not null && layer.ByRegion is null))
        {
            RegionSpec spec = BoundariesOf(layer)! with { Where = [], Groups = null };
            if (
                findings.Try(spec.Place, () =>
                    new RegionSet(spec, [], false, options, findings).MoveTo(grid.Crs, mustFit: false)
                )
                is not { } own
            )
                continue;
            boundaryFiles.AddRange(own.Files);
            layer.OwnRegions = [.. own.Names.Zip(own.Shapes, (name, shape) => (name, new Outline(shape, grid)))];
            IEnumerable<string> onGrid = layer
                .OwnRegions.Where(region => !region.Outline.Cells.IsEmpty)
                .Select(region => region.Name);
            string[] needed = [.. regions is null ? onGrid : own.Under(regions.Shapes[..regions.Selected])];
            if (needed.Length == 0)
                findings.Add(Messages.TableRegionsElsewhere(spec.Path).At(spec.Place));
            layer.ByRegion = findings.Try(layer.Spec.Place, () => own.ReadValues(layer.Spec, needed));
        }
    }

    private void CheckFilling(Grid grid)
    {
        const int MostCells = NearestCells.FarthestCells / 2;
        foreach (Layer layer in layers)
        {
            if (
                layer is { Spec.KeepsAreas: true, Placement.Default: Resampling.Mean }
                && (layer.Spec.FillKm is not null || layer.Spec.Fallback is not null)
            )
                findings.Add(Messages.FinerClassesAreNotFilled().At(layer.Spec.Place));
            if (layer.Spec.FillKm is { } km && new CellPlaces(grid).CellKm * MostCells is double most && km > most)
                findings.Add(Messages.FillTooFar(MostCells, most).At(layer.Spec.Place));
            if (layers.Find(other => ReferenceEquals(other.Spec, layer.Spec.Fallback)) is not { } second)
                continue;
            double depthCm = layer.DepthCm ?? SoilDepth.DefaultCm;
            if (layer.Spec.Kind.HasDepth && (second.DepthCm ?? depthCm) != depthCm)
                findings.Add(Messages.FallbackDepthDiffers(second.DepthCm!.Value, depthCm).At(second.Spec.Place));
            // One number can stand for each month, but a year's water cannot.
            bool isOneNumber =
                second.Steps.Length <= 1 && second.Spec.Months is null && layer.Spec.Timing != Timing.MonthlyOrFixed;
            if (!isOneNumber && second.StepCount != layer.StepCount)
                findings.Add(Messages.FallbackStepsDiffer(second.StepCount, layer.StepCount).At(second.Spec.Place));
        }
    }

    private static Zone[] ListZones(RegionSet? regions) =>
        [.. regions?.Groups.ZonesOf(regions.Names[..regions.Selected]) ?? [], new(Zone.Total, "Total")];

    private Zone[] WithShapes(Zone[] zones, RegionSet? regions)
    {
        if (!file.Output.Report || regions is null)
            return zones;
        return [.. zones.Select((zone, i) => i < regions.Selected ? zone with { Shape = regions.Shapes[i] } : zone)];
    }

    private MapSpec[] ChooseMaps()
    {
        // Not every GIS reads a GeoTIFF's description as UTF-8.
        MapSpec[] all;
        using (Language.Use(Language.English))
            all = [.. options.ChooseMaps?.Invoke(job.Settings) ?? job.Maps.Concat(QuantityMaps.OfCells(job.Settings))];
        CheckRanges(all);
        FlagBit[] bits = job.Settings.QualityBits(
            specs.Any(spec => spec.FillKm is not null || spec.Fallback is not null)
        );
        all =
        [
            .. all.Select(map =>
                map.Quantity == MapSpec.Quality ? map.AsFlags(bits) : map.WithRange(file.Output.Ranges)
            ),
        ];
        if (file.Output.Maps is null)
            return [.. all.Where(map => !map.OnRequest)];
        string[] wanted =
        [
            .. file.Output.Maps.Select(name => name.EndsWith(".tif", StringComparison.Ordinal) ? name[..^4] : name),
        ];
        string[] names = [.. all.Select(map => map.Name)];
        foreach (string name in wanted.Except(names))
            findings.Add(
                Messages
                    .MapUnknown(name, Spelling.Suggest(name, names), Messages.Some(names, 30))
                    .At(file.Output.MapsPlace)
            );
        return [.. all.Where(map => wanted.Contains(map.Name))];
    }

    private void CheckRanges(MapSpec[] maps)
    {
        if (file.Output.Ranges is null || options.ChooseMaps is not null)
            return;
        string[] known = [.. maps.SelectMany(map => map.RangeKeys.Reverse()).Distinct()];
        foreach (string name in file.Output.Ranges.Keys.Except(known))
            findings.Add(
                Messages
                    .MapUnknown(name, Spelling.Suggest(name, known), Messages.Some(known, 30))
                    .At(file.Root.TableOrEmpty("output").Place("ranges"))
            );
    }

    private void CheckCompression()
    {
        string compression = file.Output.Compression;
        if (!BlockEncoder.Supports(compression))
            findings.Add(
                Messages.CompressionUnsupported(compression).At(new(file.Path) { Key = "output.compression" })
            );
    }

    /// <summary>
    /// Null if an earlier problem leaves the grid open, so that a guess would only add false problems.
    /// </summary>
    private Grid? ChooseGrid(RegionSet? regions)
    {
        bool hasTemplate = layers.Exists(layer => layer.Spec.SetsGrid);
        bool regionsFailed = regions is null && reporting is not null;
        if (findings.HasProblems && (!hasTemplate || regionsFailed))
            return null;
        return findings.Try(file.Grid.Place, () => GridChoice.Choose(file.Grid, layers, regions));
    }

    private Settings Settle(Grid grid, MapSpec[] maps, RegionSet? set)
    {
        RegionInfo? regions = reporting is { } spec
            ? new(
                spec.Path,
                string.Join(", ", spec.NameFields),
                spec.Layer,
                spec.Encoding,
                spec.Crs,
                spec.Groups,
                onlyRegions
            )
            {
                Where = spec.Where.Length > 0 ? [.. spec.Where.SelectMany(test => test.Values)] : null,
                Fields = set!.Groups.Fields is [_, ..] fields ? fields : null,
            }
            : null;
        var output = new OutputInfo(maps, file.Output.Compression, file.Output.Overviews, file.Output.Report)
        {
            Language = Language.Current == Language.English ? null : Language.Current,
            Title = file.Output.Title,
            Ranges = file.Output.Ranges,
            AllSvg = file.Output.AllSvg ? true : null,
        };
        ErrorSettings? ownErrors = job.Settings.OwnErrors()?.Settings;
        int steps = layers.Where(layer => layer.Steps.Length > 1).Sum(layer => layer.Steps.Length);
        return new(
            file.JobType.Name,
            GridInfo.Of(grid, maps.Length, steps, CorrelatedErrors.LargestTile(ownErrors ?? file.Errors, grid)),
            file.Lands,
            file.Threshold,
            regions,
            output,
            [.. layers.Select(LayerInfo.Of)]
        )
        {
            Errors = ownErrors is null && file.Errors.Sources.Length > 0 ? file.Errors : null,
            JobSettings = job.Settings,
        };
    }

    private void ReserveCache(int tileSide)
    {
        // A layer with a cache of its own reads each band once.
        long BytesFor(Layer layer) =>
            layer
                .Parts.Take(layer.Caches is null ? 24 : 1)
                .Sum(part => part.File.CacheBytes(tileSide * layer.Placement!.SourceCellsPerCell));
        GdalLibrary.ReserveCache(layers.Sum(BytesFor));
    }

    /// <summary>A note that holds for several layers is given once, with all their names.</summary>
    private void AddNotes()
    {
        IEnumerable<(string Layer, Diagnostic Note)> notes = layers.SelectMany(layer =>
            layer.Notes.Select(note => (layer.Spec.Name, note))
        );
        int rasters = layers.Count(layer => layer.Grid is not null);
        foreach (IGrouping<string, (string Layer, Diagnostic Note)> same in notes.GroupBy(item => item.Note.Text))
        {
            string names =
                same.Count() == rasters && rasters > 2
                    ? Tr("every raster")
                    : string.Join(", ", same.Select(item => item.Layer));
            findings.Add(same.First().Note.At(new(file.Path) { Key = names }));
        }
    }

    private string[] InputFiles(RegionSet? regions)
    {
        string?[] paths =
        [
            .. file.Text.Extended,
            .. job.OwnFiles,
            file.Regions?.Groups,
            .. regions?.Files ?? [],
            .. boundaryFiles,
            .. specs.Select(spec => spec.Table ?? spec.Lookup?.Table),
            .. layers
                .Where(layer => layer.Spec.Attribute is not null)
                .SelectMany(layer => layer.Files)
                .Select(raster => raster.Path + ".vat.dbf")
                .Where(File.Exists),
            .. layers.SelectMany(layer => layer.Files).SelectMany(raster => raster.Files),
        ];
        return [.. paths.OfType<string>().Select(Path.GetFullPath).Distinct()];
    }
}
