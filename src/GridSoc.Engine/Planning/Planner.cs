using GridSoc.Engine.RunFiles;
using GridSoc.Engine.Text;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Planning;

/// <summary>
/// From a run file to a plan. It goes on after a problem as far as it can, and then reports them all.
/// </summary>
internal sealed class Planner
{
    private const double DefaultDepthCm = 30;

    private readonly Findings findings = new();
    private readonly List<Layer> layers = [];
    private readonly RunFile file;

    private Planner(string path) => file = RunFile.Read(path, findings);

    public static Plan Make(string path, IReadOnlyList<string> onlyRegions, int threads)
    {
        var planner = new Planner(path);
        try
        {
            return planner.Make(onlyRegions, threads);
        }
        catch
        {
            foreach (Layer layer in planner.layers)
                layer.Dispose();
            throw;
        }
    }

    private Plan Make(IReadOnlyList<string> onlyRegions, int threads)
    {
        string[] only = onlyRegions.Count > 0 ? [.. onlyRegions] : file.Regions?.Only ?? [];
        LayerSpec[] specs = [.. file.Layers];
        double soilDepth = specs.FirstOrDefault(spec => spec.Kind.Driver is Driver.Carbon)?.DepthCm ?? DefaultDepthCm;
        var ofLayers = new Findings();
        Task opening = Task.Run(() =>
            layers.AddRange(
                specs
                    .Select(spec => ofLayers.Try(spec.Where, () => Layer.Open(spec, soilDepth, ofLayers)))
                    .OfType<Layer>()
            )
        );
        RegionSet? regions = file.Regions is { } r
            ? findings.Try(r.Where, () =>
                new RegionSet(r, only, specs.Any(s => s.Table is not null), threads, findings)
            )
            : null;
        opening.GetAwaiter().GetResult();
        findings.Add(ofLayers);
        if (file.Regions is null && only.Length > 0)
            findings.Problems.Add(
                $"{file.Path} has no [regions], so --region cannot apply. Add the section, or drop the option."
            );

        Zone[] zones = JoinTables(regions);
        MapSpec[] maps = ChooseMaps();
        if (file.Compression != "none" && !MapWriter.Supports(file.Compression))
            findings.Problems.Add(
                $"{file.Path}, output.compression: this GDAL lacks {file.Compression}. Use \"deflate\"."
            );
        bool canPlace =
            findings.Problems.Count == 0
            || (layers.Any(l => l.Spec.Kind.Driver is Driver.Carbon) && (regions is null) == (file.Regions is null));
        Grid? grid = canPlace
            ? findings.Try(file.Grid.Where, () => GridChoice.Choose(file.Grid, layers, regions))
            : null;
        Outline[]? outlines = grid is null ? null : Place(grid, regions);
        findings.ThrowIfAny();

        Layer carbon = layers.First(layer => layer.Spec.Kind.Driver is Driver.Carbon);
        Method method = file.Method with
        {
            CarbonForm =
                carbon.Spec.Kind == LayerKind.Som ? CarbonForm.OrganicMatter
                : carbon.Spec.Kind == LayerKind.SocStock ? CarbonForm.Stock
                : CarbonForm.Soc,
            CarbonDepthCm = carbon.DepthCm ?? DefaultDepthCm,
            SplitVariance = file.Report,
        };
        var settings = new Settings(
            new(
                method.Model.Name,
                file.ModelPath,
                method.Model.DepthCm,
                method.DepthCm,
                method.Model.Upland,
                method.Model.Paddy
            ),
            GridInfo.Of(grid!, maps.Length),
            file.Lands,
            file.Threshold,
            new(file.InputError, method.ModelError, method.ParameterError),
            file.Regions is { } s ? new(s.Path, s.Name, s.Layer, s.Encoding, s.Crs, s.Groups, only) : null,
            new(maps, file.Compression, file.Overviews, file.Report),
            [.. layers.Select(layer => Describe(layer, method))],
            [.. file.Scenarios.Select(scenario => scenario.Info)]
        );
        GdalLibrary.ReserveCache(
            layers.Sum(l =>
                l.Parts.Sum(part => part.File.CacheBytes(settings.Grid.Tile * l.Placement!.SourceCellsPerCell, 1))
            )
        );
        string?[] inputs =
        [
            file.ModelPath,
            file.Regions?.Groups,
            .. regions?.Files ?? [],
            .. specs.Select(spec => spec.Table),
            .. layers.SelectMany(l => l.Files).SelectMany(f => f.Files),
        ];
        if (file.Report && regions is not null)
            zones =
            [
                .. zones.Select((zone, i) => i < regions.Selected ? zone with { Shape = regions.Shapes[i] } : zone),
            ];
        return new(
            file,
            method,
            grid!,
            settings,
            [.. layers],
            zones,
            outlines,
            [.. inputs.OfType<string>().Select(Path.GetFullPath).Distinct()],
            [.. findings.Warnings.Distinct()]
        );
    }

    private Zone[] JoinTables(RegionSet? regions)
    {
        foreach (Layer layer in layers.Where(layer => layer.Spec.Table is not null))
        {
            if (file.Regions is null)
                findings.Problems.Add(
                    $"{layer.Spec.Where}: a table is joined on region names, and there are no [regions]. "
                        + $"Add them, or give a `value`."
                );
            layer.ByRegion = findings.Try(layer.Spec.Where, () => regions?.ReadValues(layer.Spec));
        }
        var total = new Zone(Zone.Total, "Total");
        if (regions is null)
            return [total];
        return findings.Try<Zone[]>(file.Regions!.Where, () =>
        {
            (string[] ofRegion, string[] groups) = file.Regions.Groups is { } path
                ? regions.ReadGroups(path)
                : ([], []);
            Dictionary<string, int> index = groups.Index().ToDictionary(g => g.Item, g => regions.Selected + g.Index);
            return
            [
                .. regions
                    .Names[..regions.Selected]
                    .Select(
                        (name, i) =>
                            new Zone(
                                Zone.Region,
                                name,
                                groups.Length == 0 ? null : index.GetValueOrDefault(ofRegion[i])
                            )
                    ),
                .. groups.Select(name => new Zone(Zone.GroupLevel, name)),
                total,
            ];
        }) ?? [];
    }

    private MapSpec[] ChooseMaps()
    {
        MapSpec[] all =
        [
            .. MapSpec.All(file.Lands, file.Method.DepthCm),
            .. file.Scenarios.SelectMany(scenario => scenario.Maps(file.Lands)),
        ];
        if (file.Maps is null)
            return [.. all.Where(map => map.Scenario is null || map.Land == Science.LandType.Cropland)];
        string[] wanted =
            [.. file.Maps.Select(name => name.EndsWith(".tif", StringComparison.Ordinal) ? name[..^4] : name)],
            names = [.. all.Select(map => map.Name)];
        findings.Problems.AddRange(
            wanted
                .Except(names)
                .Select(name =>
                    $"{file.MapsWhere}: this run has no map '{name}'.{Spelling.Suggest(name, names)} It has: "
                    + $"{Findings.Some(names, 30)}."
                )
        );
        return [.. all.Where(map => wanted.Contains(map.Name))];
    }

    private Outline[]? Place(Grid grid, RegionSet? regions)
    {
        foreach (Layer layer in layers)
            findings.Try(layer.Spec.Where, () => layer.Place(grid));
        foreach (
            Layer layer in layers
                .Where(layer => layer.Spec.Kind.IsShare && layer.Placement is { Overlaps: true })
                .DistinctBy(layer => layer.Source)
        )
        {
            if (ShareCovered(layer.Grid!, grid) is < 0.9 and double covered)
                findings.Warnings.Add(
                    $"{layer.Spec.Where}: {layer.Source} covers only about {covered:P0} of the grid. "
                        + $"The rest counts as having none."
                );
        }
        if (regions is null)
            return null;
        Outline[] outlines = [.. regions.Shapes.Select(shape => new Outline(shape, grid))];
        Shape[] selected = regions.Shapes[..regions.Selected];
        if (outlines[..regions.Selected].All(outline => outline.Cells.IsEmpty))
        {
            findings.Problems.Add(
                $"{file.Regions!.Where}: {file.Regions.Path} lies outside the grid. "
                    + $"In {grid.Crs.Name} the regions span "
                    + $"{selected.Aggregate(Bounds.None, (all, shape) => all.Union(shape.Bounds))}, and the "
                    + $"grid {grid.Bounds}. Check `bounds` and `crs`."
            );
        }
        Bounds reach = (
            grid with
            {
                West = grid.West - grid.CellWidth / 2,
                North = grid.North + grid.CellHeight / 2,
                Width = grid.Width + 1,
                Height = grid.Height + 1,
            }
        ).Bounds;
        string[] cut =
        [
            .. regions
                .Names[..regions.Selected]
                .Where(
                    (_, i) =>
                        selected[i]
                            .Polygons.Select(p => p[0].Bounds)
                            .Any(box => box.Intersect(reach, grid.Crs.Period) != box)
                ),
        ];
        if (cut.Length > 0)
            findings.Warnings.Add(
                $"{cut.Length} region(s) reach beyond the grid, and only their part inside it is counted: "
                    + $"{Findings.Some(cut)}."
            );
        return outlines;
    }

    private static double ShareCovered(Grid source, Grid grid)
    {
        const int Steps = 20;
        var centres = new Grid(
            grid.Crs,
            grid.West + grid.CellWidth / 2,
            grid.North - grid.CellHeight / 2,
            grid.CellWidth,
            grid.CellHeight,
            grid.Width - 1,
            grid.Height - 1
        );
        (double[] x, double[] y) = centres.Sample(source.Crs, Steps);
        return x.Select(
                (_, i) =>
                    Enumerable
                        .Range(-1, 3)
                        .Select(turn => source.Cell(x[i] + turn * source.Crs.Period, y[i]))
                        .Any(at =>
                            at.Column >= 0 && at.Column <= source.Width && at.Row >= 0 && at.Row <= source.Height
                        )
                        ? 1.0
                        : 0
            )
            .Average();
    }

    private static LayerInfo Describe(Layer layer, Method method)
    {
        LayerSpec spec = layer.Spec;
        LayerPart? first = layer.Parts.FirstOrDefault();
        string error = spec.Error switch
        {
            { Layer: not null } => "a layer",
            { Absolute: > 0 } => $"{spec.Error.Absolute:G10} {spec.Kind.OwnUnit}",
            { Relative: > 0 } => $"{100 * spec.Error.Relative:G10} %",
            _ => "none",
        };
        return new(spec.Name, layer.Source, spec.Unit.Name, spec.Kind.OwnUnit, spec.Kind.Possible, error)
        {
            Paths = spec.Table is null ? [.. layer.Files.Select(f => f.Path)] : [spec.Table],
            Value = spec.Value,
            Column = spec.Column,
            Variable = spec.Variable,
            Bands = [.. layer.Parts.Select(part => part.Band.Number)],
            Weights = [.. layer.Parts.Select(part => part.Weight)],
            Combined = layer.Combined,
            Scale = first?.Scale ?? spec.Scale ?? 1,
            Offset = first?.Offset ?? spec.Offset ?? 0,
            Nodata =
            [
                .. (first?.Band.Nodata is { } own ? spec.Nodata.Prepend(own) : spec.Nodata).Select(value =>
                    $"{value:R}"
                ),
            ],
            Classes = spec.Classes,
            DepthCm = spec.Kind.Driver is Driver.Carbon ? method.CarbonDepthCm : layer.DepthCm,
            Crs = spec.Crs,
            Grid = layer.Grid?.ToString(),
            Resampling =
                first is null ? null
                : layer.Resampling == Resampling.Mean ? "area-weighted mean"
                : Names.Of(layer.Resampling),
            Notes = [.. layer.Files.SelectMany(LayerInfo.NotesOn).Distinct()],
        };
    }
}
