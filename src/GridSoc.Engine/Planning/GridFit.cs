using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;

namespace GridSoc.Engine.Planning;

/// <summary>Places the layers and the regions on the run's grid, and says where they do not fit it.</summary>
internal sealed class GridFit(Grid grid, Findings findings, CancellationToken cancel)
{
    private const double EnoughCover = 0.9;

    /// <summary>Returns the regions' outlines, if there are regions.</summary>
    public Outline[]? Place(List<Layer> layers, RegionSet? regions)
    {
        foreach (Layer layer in layers)
        {
            cancel.ThrowIfCancellationRequested();
            findings.Try(layer.Spec.Place, () => layer.Place(grid));
            if (layer.LegendDoubt is { } doubt)
                findings.Add(doubt.At(layer.Spec.Place));
        }
        IEnumerable<Layer> shares = layers.Where(layer =>
            layer.Spec.Kind.IsShare && layer.Placement is { Overlaps: true }
        );
        foreach (Layer layer in shares.DistinctBy(layer => layer.Source))
        {
            double covered = ShareCoveredBy(layer.Grid!);
            if (covered < EnoughCover)
                findings.Add(Messages.CroplandCoversPart(layer.Source, Messages.Percent(covered)).At(layer.Spec.Place));
        }
        return regions is null ? null : Outlines(regions);
    }

    private Outline[] Outlines(RegionSet regions)
    {
        Outline[] outlines = [.. regions.Shapes.Select(shape => new Outline(shape, grid))];
        Shape[] selected = regions.Shapes[..regions.Selected];
        if (outlines[..regions.Selected].All(outline => outline.Cells.IsEmpty))
        {
            Bounds extent = selected.Aggregate(Bounds.None, (all, shape) => all.Union(shape.Bounds));
            findings.Add(
                Messages
                    .RegionsOutsideGrid(regions.Spec.Path, grid.Crs.Name, extent.ToString(), grid.Bounds.ToString())
                    .At(regions.Spec.Place)
            );
        }
        string[] cut = [.. regions.Names.Take(regions.Selected).Where((_, i) => ReachesBeyondGrid(selected[i]))];
        if (cut.Length > 0)
            findings.Add(Messages.RegionsBeyondGrid(cut.Length, Messages.Some(cut)));
        return outlines;
    }

    /// <summary>By more than half a cell.</summary>
    private bool ReachesBeyondGrid(Shape shape)
    {
        Bounds reach = Inset(-0.5).Bounds;
        return shape
            .Polygons.Select(polygon => polygon[0].Bounds)
            .Any(box => box.Intersect(reach, grid.Crs.Period) != box);
    }

    private double ShareCoveredBy(Grid source)
    {
        const int Steps = 20;
        bool Holds(double x, double y)
        {
            (double column, double row) = source.Cell(x, y);
            return column >= 0 && column <= source.Width && row >= 0 && row <= source.Height;
        }
        double period = source.Crs.Period;
        (double[] xs, double[] ys) = Inset(0.5).Sample(grid.Crs, Steps);
        bool[]? onMap = MapEdge.Of(grid)?.OnMap(xs, ys);
        grid.Crs.To(source.Crs).Apply(xs, ys);
        double Covered(int i) =>
            Holds(xs[i], ys[i]) || Holds(xs[i] - period, ys[i]) || Holds(xs[i] + period, ys[i]) ? 1 : 0;
        return Enumerable.Range(0, xs.Length).Where(i => onMap?[i] ?? true).Select(Covered).DefaultIfEmpty(1).Average();
    }

    private Grid Inset(double cells) =>
        grid with
        {
            West = grid.West + cells * grid.CellWidth,
            North = grid.North - cells * grid.CellHeight,
            Width = grid.Width - (int)(2 * cells),
            Height = grid.Height - (int)(2 * cells),
        };
}
