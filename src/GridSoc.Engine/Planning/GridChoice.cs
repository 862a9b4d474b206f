using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Planning;

/// <summary>Settles the grid that a run computes on, and moves the regions into its CRS.</summary>
internal static class GridChoice
{
    /// <summary>Bounds are those of the whole file of regions, so a selection keeps only its own part of them.</summary>
    public static Grid Choose(GridSpec spec, IReadOnlyList<Layer> layers, RegionSet? regions)
    {
        Grid grid = Whole(spec, layers, regions);
        if (spec.Bounds is null || regions is not { IsSelection: true })
            return grid;
        // A region may be given a turn of the globe away from the bounds.
        Bounds part = regions
            .Shapes[..regions.Selected]
            .SelectMany(shape => shape.Polygons)
            .SelectMany(polygon =>
                ((int[])[-1, 0, 1]).Select(turns =>
                    polygon[0].Bounds.Shift(turns * grid.Crs.Period).Intersect(grid.Bounds)
                )
            )
            .Where(box => !box.IsEmpty)
            .Aggregate(Bounds.None, (all, box) => all.Union(box));
        return part.IsEmpty ? grid : grid.Over(part);
    }

    private static Bounds BoxOf(RegionSet regions, Crs crs) =>
        Narrowest(
            [
                .. regions
                    .Shapes[..regions.Selected]
                    .SelectMany(shape => shape.Polygons)
                    .Select(polygon => polygon[0].Bounds),
            ],
            crs.Period
        );

    private static Grid Whole(GridSpec spec, IReadOnlyList<Layer> layers, RegionSet? regions)
    {
        Layer[] rasters =
        [
            .. layers
                .Where(layer => layer.Grid is not null)
                .OrderBy(layer =>
                    layer.Spec.SetsGrid ? 0
                    : layer.Spec.Kind.IsShare ? 1
                    : 2
                ),
        ];
        Grid? template = spec.Like is null
            ? rasters.FirstOrDefault()?.Grid
            : rasters.FirstOrDefault(layer => layer.Spec.Name == spec.Like || layer.Spec.Kind.Key == spec.Like)?.Grid
                ?? throw new InputException(
                    Messages.LikeUnknown(spec.Like, string.Join(", ", rasters.Select(layer => layer.Spec.Name)))
                );
        Crs crs = (spec.Crs is null ? template?.Crs : Crs.Parse(spec.Crs)) ?? throw NoRaster("crs");
        regions?.MoveTo(crs);
        Bounds extent = spec.Bounds is { } given ? Checked(given, crs) : Extent(crs, template, rasters, regions);
        bool sameCrs = template?.Crs.To(crs).IsIdentity == true;
        if (spec.Resolution is null && !sameCrs)
            throw template is null
                ? NoRaster("resolution")
                : new InputException(Messages.ResolutionRequired(crs.UnitName));
        if (spec.Resolution is null && template is { IsSkewed: false, CellWidth: > 0 })
            return (template with { Crs = crs }).Over(extent);

        (double width, double height) = spec.Resolution
            ?? (double.Hypot(template!.CellWidth, template.SkewY), double.Hypot(template.CellHeight, template.SkewX));
        if (crs.IsGeographic && Math.Max(width, height) > crs.Period / 12)
            throw new InputException(Messages.ResolutionNotDegrees(width, crs.Name));
        // Without bounds, the lattice does not depend on the regions, so a province's cells are the nation's.
        (double west, double north) =
            spec.Bounds is not null ? (extent.West, extent.North)
            : sameCrs ? (template!.West, template.North)
            : (0, 0);
        return new Grid(crs, west, north, width, height, 1, 1).Over(extent);
    }

    private static InputException NoRaster(string key) => new(Messages.GridKeyRequired(key));

    private static Bounds Checked(Bounds b, Crs crs)
    {
        if (crs.IsGeographic && b.East < b.West)
            b = b with { East = b.East + crs.Period };
        if (
            crs.IsGeographic
            && (
                Math.Max(b.North, -b.South) > crs.Period / 4
                || b.East - b.West > crs.Period
                || Math.Abs(b.West) > crs.Period
            )
        )
            throw new InputException(Messages.GridBoundsNotDegrees(b.ToString(), crs.Name));
        return b.IsEmpty ? throw new InputException(Messages.BoundsReversed(b.ToString())) : b;
    }

    // Cropland beyond the carbon layer must be on the grid to be reported as missing.
    private static Bounds Extent(Crs crs, Grid? template, Layer[] rasters, RegionSet? regions)
    {
        if (regions is null)
            return template?.BoundsIn(crs) ?? throw NoRaster("bounds");
        Bounds wanted = BoxOf(regions, crs);
        Grid?[] data = [template, .. rasters.Where(layer => layer.Spec.Kind.IsShare).Select(layer => layer.Grid)];
        // The box of a wide layer is unreliable in another CRS.
        if (data.Length == 1 || data.Any(grid => !grid!.Crs.To(crs).IsIdentity))
            return wanted;
        Bounds covered = data.Aggregate(Bounds.None, (all, grid) =>
            all.Union(wanted.Intersect(grid!.Bounds, crs.Period))
        );
        return !covered.IsEmpty
            ? covered
            : throw new InputException(
                Messages.RegionsOutsideRasters(
                    Messages.Some(regions.Names[..regions.Selected], 3),
                    crs.Name,
                    wanted.ToString(),
                    rasters[0].Source,
                    template!.Bounds.ToString()
                )
            );
    }

    /// <summary>The box of some boxes, taken across 180° where that is narrower.</summary>
    private static Bounds Narrowest(Bounds[] boxes, double period)
    {
        Bounds From(double west) =>
            boxes.Aggregate(Bounds.None, (all, box) =>
                all.Union(period == 0 ? box : box.Shift(-period * Math.Floor((box.West - west) / period)))
            );
        (Bounds usual, Bounds across) = (From(-period / 2), From(0));
        Bounds best = across.East - across.West < usual.East - usual.West - 1e-6 ? across : usual;
        return period > 0 && best.East - best.West > period
            ? best with
            {
                West = -period / 2,
                East = period / 2,
            }
            : best;
    }
}
