using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;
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

    private Planner(RunFile file, RunOptions options, Findings findings)
    {
        this.file = file;
        this.options = options;
        this.findings = findings;
        specs = [.. file.Layers];
        onlyRegions = options.Regions.Count > 0 ? [.. options.Regions] : file.Regions?.Only ?? [];
    }

    /// <summary><paramref name="findings"/> are those of reading the file.</summary>
    public static Plan Make(RunFile file, RunOptions options, Findings findings)
    {
        var planner = new Planner(file, options, findings);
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

        JoinTables(regions);
        Zone[] zones = ListZones(regions);
        CheckDraws(zones.Length);
        MapSpec[] maps = ChooseMaps();
        CheckCompression();
        Grid? grid = ChooseGrid(regions);
        Outline[]? outlines = grid is null
            ? null
            : new GridFit(grid, findings, options.Cancellation).Place(layers, regions);
        if (!findings.HasProblems)
            file.Job.CheckPlan(layers, grid!, findings);
        findings.ThrowIfAny();

        Settings settings = Settle(grid!, maps);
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
        );
    }

    private Findings OpenLayers()
    {
        var found = new Findings();
        double soilDepthCm = specs.FirstOrDefault(spec => spec.Kind.HasDepth)?.DepthCm ?? SoilDepth.DefaultCm;
        foreach (LayerSpec spec in specs)
        {
            if (found.Try(spec.Place, () => Layer.Open(spec, soilDepthCm, OpenRaster, found)) is { } layer)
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
        if (file.Errors.Sources.Length == 0 && file.Job.Settings.OwnErrors() is null)
            uncertainty.Report("draws", Messages.NothingToDraw());
    }

    private RegionSet? ReadRegions()
    {
        bool hasTables = specs.Any(spec => spec.Table is not null);
        if (file.Regions is { } regions)
            return findings.Try(regions.Place, () => new RegionSet(regions, onlyRegions, hasTables, options, findings));
        if (onlyRegions.Length > 0)
            findings.Add(Messages.RegionOptionNeedsRegions(file.Path));
        return null;
    }

    private void JoinTables(RegionSet? regions)
    {
        foreach (Layer layer in layers.Where(layer => layer.Spec.Table is not null))
        {
            if (file.Regions is null)
                findings.Add(Messages.TableNeedsRegions().At(layer.Spec.Place));
            layer.ByRegion = findings.Try(layer.Spec.Place, () => regions?.ReadValues(layer.Spec));
        }
    }

    private Zone[] ListZones(RegionSet? regions)
    {
        var total = new Zone(Zone.Total, "Total");
        if (regions is null)
            return [total];
        string[] names = regions.Names[..regions.Selected];
        if (file.Regions!.Groups is not { } path)
            return [.. names.Select(name => new Zone(Zone.Region, name)), total];
        return findings.Try<Zone[]>(file.Regions.Place, () =>
        {
            (string[] groupOfRegion, string[] groups) = regions.ReadGroups(path);
            Dictionary<string, int> zoneOfGroup = groups
                .Index()
                .ToDictionary(group => group.Item, group => names.Length + group.Index);
            return
            [
                .. names.Zip(groupOfRegion, (name, group) =>
                    new Zone(Zone.Region, name, zoneOfGroup.GetValueOrDefault(group))
                ),
                .. groups.Select(name => new Zone(Zone.GroupLevel, name)),
                total,
            ];
        }) ?? [];
    }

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
            all =
            [
                .. options.ChooseMaps?.Invoke(file.Job.Settings)
                    ?? file.Job.Maps.Concat(QuantityMaps.OfCells(file.Job.Settings)),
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
        bool regionsFailed = regions is null && file.Regions is not null;
        if (findings.HasProblems && (!hasTemplate || regionsFailed))
            return null;
        return findings.Try(file.Grid.Place, () => GridChoice.Choose(file.Grid, layers, regions));
    }

    private Settings Settle(Grid grid, MapSpec[] maps)
    {
        RegionInfo? regions = file.Regions is { } spec
            ? new(
                spec.Path,
                string.Join(", ", spec.NameFields),
                spec.Layer,
                spec.Encoding,
                spec.Crs,
                spec.Groups,
                onlyRegions
            )
            : null;
        var output = new OutputInfo(maps, file.Output.Compression, file.Output.Overviews, file.Output.Report)
        {
            Language = Language.Current == Language.English ? null : Language.Current,
        };
        ErrorSettings? ownErrors = file.Job.Settings.OwnErrors()?.Settings;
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
            JobSettings = file.Job.Settings,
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
            .. file.Job.OwnFiles,
            file.Regions?.Groups,
            .. regions?.Files ?? [],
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
