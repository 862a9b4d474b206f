using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;

namespace GridSoc.Engine.Planning;

/// <summary>
/// A run's regions, one to a name, the selected ones first. The others are kept only where a table gives values by
/// region: a cell on a border then has the same value whichever regions are selected.
/// </summary>
internal sealed class RegionSet
{
    private readonly RegionSpec spec;
    private readonly RegionFeatures features;
    private readonly Findings findings;

    public RegionSet(
        RegionSpec spec,
        IReadOnlyList<string> only,
        bool keepOthers,
        RunOptions options,
        Findings findings
    )
    {
        this.spec = spec;
        this.findings = findings;
        features = new(spec, findings);
        Crs = features.Crs;
        ILookup<string, Ring[]> polygons = features
            .Parts.SelectMany(part => part.Polygons.Select(polygon => (part.Name, Polygon: polygon)))
            .ToLookup(part => part.Name, part => part.Polygon);
        if (polygons.Count == 0)
            throw new InputException(Messages.NoPolygons(spec.Path));
        if (polygons.Count > Limits.Regions)
            throw new InputException(Messages.TooManyRegions(spec.Path, polygons.Count, Limits.Regions));
        Groups = new(spec, features, findings);
        HashSet<string> inFile = [.. polygons.Select(region => region.Key)];
        HashSet<string> selected = only.Count == 0 ? inFile : Select(only);
        IsSelection = only.Count > 0 || spec.Where.Length > 0;
        Selected = selected.Count;
        Names = [.. selected.InNaturalOrder(n => n), .. keepOthers ? inFile.Except(selected) : []];
        var dissolved = new (Shape Shape, bool Repaired)[Names.Length];
        Parallel.For(
            0,
            Names.Length,
            new() { MaxDegreeOfParallelism = options.ThreadCount, CancellationToken = options.Cancellation },
            i => dissolved[i] = ShapeRepair.Dissolve([.. polygons[Names[i]]])
        );
        Shapes = [.. dissolved.Select(d => d.Shape)];
        string[] repaired = [.. Names.Where((_, i) => i < Selected && dissolved[i].Repaired)];
        if (repaired.Length > 0)
            findings.Add(Messages.RegionsRepaired(repaired.Length, Messages.Some(repaired)).At(new(spec.Path)));
    }

    public RegionSpec Spec => spec;
    public Crs Crs { get; private set; }
    public string[] Files => features.Files;

    public RegionGroups Groups { get; }

    /// <summary>Whether the regions are a choice among the file's.</summary>
    public bool IsSelection { get; }
    public string[] Names { get; }
    public int Selected { get; }
    public Shape[] Shapes { get; private set; }

    /// <summary>A region that has no place in the CRS is left empty, unless it is selected and <paramref name="mustFit"/>.</summary>
    public RegionSet MoveTo(Crs crs, bool mustFit = true)
    {
        Shapes =
        [
            .. Shapes
                .Select(
                    (shape, i) =>
                        shape.Transform(Crs, crs)
                        ?? (
                            i >= Selected || !mustFit
                                ? new([])
                                : throw new InputException(Messages.RegionOutsideCrs(Names[i], spec.Path, crs.Name))
                        )
                )
                .ToArray(),
        ];
        Crs = crs;
        return this;
    }

    /// <summary>A table's value for each region. Those that are <paramref name="needed"/> must have one.</summary>
    public double[] ReadValues(LayerSpec layer, IEnumerable<string> needed) =>
        new RegionTable(new(layer.Table!, layer.Encoding), layer.Column!, spec, features, findings).ValuesOf(
            layer,
            Names,
            [.. needed]
        );

    /// <summary>The regions that hold the middle of one of some shapes, or whose own middle one of those holds.</summary>
    public IEnumerable<string> Under(Shape[] shapes)
    {
        (double X, double Y)[] middles = [.. shapes.Select(ShapeRepair.InnerPoint)];
        Bounds[] boxes = [.. shapes.Select(shape => shape.Bounds)];
        bool IsUnder(Shape own)
        {
            (double x, double y) = ShapeRepair.InnerPoint(own);
            Bounds box = own.Bounds;
            return shapes
                .Where(
                    (_, i) =>
                        !boxes[i].Intersect(box).IsEmpty
                        && (own.Contains(middles[i].X, middles[i].Y) || shapes[i].Contains(x, y))
                )
                .Any();
        }
        return Names.Where((_, i) => IsUnder(Shapes[i]));
    }

    private HashSet<string> Select(IReadOnlyList<string> only)
    {
        var unknown = new Findings();
        HashSet<string> selected =
        [
            .. only.SelectMany(name => unknown.Try(null, () => Groups.Select(name.Trim().Composed())) ?? []),
        ];
        unknown.ThrowIfAny();
        return selected;
    }
}
