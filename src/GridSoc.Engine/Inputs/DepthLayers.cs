using GridSoc.Diagnostics;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Inputs;

/// <summary>
/// Joins a soil's depths. Concentrations are weighted by thickness, or, if they are for single depths, by the trapezoid
/// rule. Stocks add up, each by its part above the depth.
/// </summary>
internal static class DepthLayers
{
    /// <summary>The depth that a band's axis, its name or its file's name gives; null if none gives one clearly.</summary>
    public static SoilLevel? Of(LayerPart part) => Stated(part) is [SoilLevel only] ? only : null;

    /// <summary>The layers, or single depths, of bands that each have another; null if any is not known.</summary>
    public static (double Top, double Bottom)[]? Profile(LayerPart[] parts)
    {
        SoilLevel[] levels = [.. parts.Select(Of).OfType<SoilLevel>()];
        if (levels.Length < parts.Length || levels.Distinct().Count() < 2)
            return null;
        if (levels.All(level => level.BoundsCm is not null))
            return [.. levels.Select(level => level.BoundsCm!.Value)];
        // No layer has its bottom or its middle at the surface, so these are single depths.
        return levels.Any(level => level.Cm == 0) ? [.. levels.Select(level => (level.Cm, level.Cm))] : null;
    }

    /// <summary>The two usual readings of depths that have no bounds, as lists for <c>depths_cm</c>; null if these are none.</summary>
    public static (string AsBottoms, string AsMiddles)? Readings(LayerPart[] parts)
    {
        double[] levels = [.. parts.Select(Of).OfType<SoilLevel>().Select(level => level.Cm).Order()];
        if (levels.Length < parts.Length || levels.Distinct().Count() < 2)
            return null;
        List<double> edges = [0];
        foreach (double middle in levels)
            edges.Add(Math.Round(2 * middle - edges[^1], 3));
        if (edges.Zip(edges.Skip(1)).Any(pair => pair.Second <= pair.First))
            edges = [0, .. levels.Zip(levels.Skip(1), (a, b) => Math.Round((a + b) / 2, 3)), levels[^1]];
        return ($"[0, {string.Join(", ", levels)}]", $"[{string.Join(", ", edges)}]");
    }

    /// <summary>Null if the bands are not depths of soil.</summary>
    public static LayerBands? TryJoin(LayerSpec spec, LayerPart[] all, double depthCm, Action<Diagnostic> warn)
    {
        string path = all[0].File.Path;
        if (spec.DepthsCm is { } edges)
            return JoinAsGiven(spec, all, edges, depthCm, warn);
        bool mayBeSoil = !spec.Kind.VariesInTime && !spec.Kind.IsShare;
        if (mayBeSoil && Profile(all) is { } profile)
            return Join(spec, all, profile, depthCm, warn);
        if (mayBeSoil && Readings(all) is (string bottoms, string middles))
            throw new InputException(Messages.DepthAxisHasNoBounds(path, bottoms, middles));
        if (spec.Combine == Combination.Depth && all.Length > 1)
            throw new InputException(Messages.DepthsUnknown(path));
        if (spec.Kind.IsSoil)
        {
            string? column = spec.Attribute ?? spec.Lookup?.Column;
            CheckOneDepth(
                spec,
                column ?? path,
                column is null ? Stated(all[0]) : DepthInName.All(column),
                depthCm,
                warn
            );
        }
        return null;
    }

    private static SoilLevel[] Stated(LayerPart part)
    {
        BandInfo band = part.Band;
        if (
            (
                band.Depth
                ?? DepthInName.AmongBands(band.Description, part.File.Bands.Select(other => other.Description))
            ) is
            { } level
        )
            return [level];
        string[] names =
        [
            band.Description,
            band.Meaning.Variable,
            band.Meaning.LongName,
            Path.GetFileName(part.File.Path),
        ];
        return names.Select(DepthInName.All).FirstOrDefault(levels => levels.Length > 0, []);
    }

    private static void CheckOneDepth(
        LayerSpec spec,
        string source,
        SoilLevel[] stated,
        double depthCm,
        Action<Diagnostic> warn
    )
    {
        if (stated.Length > 1)
            warn(Messages.DepthInNameUnclear(source, depthCm));
        if (stated is not [SoilLevel level])
            return;
        (double top, double bottom) = level.BoundsCm ?? (0, level.Cm);
        if (top >= depthCm && top < bottom || top > depthCm)
            warn(Messages.LayerLiesBelow(source, top, bottom, depthCm));
        else if (top == bottom)
            warn(Messages.ValueAtOneDepth(source, top, depthCm));
        else if ((top, bottom) != (0, depthCm))
            warn(
                spec.Kind.HasDepth
                    ? Messages.DepthInNameDiffers(source, top, bottom, depthCm)
                    : Messages.LayerStandsForAll(source, top, bottom, depthCm)
            );
    }

    private static LayerBands JoinAsGiven(
        LayerSpec spec,
        LayerPart[] all,
        double[] edges,
        double depthCm,
        Action<Diagnostic> warn
    )
    {
        if (edges.Length != all.Length + 1)
            throw new InputException(Messages.DepthCountWrong(edges.Length, all.Length));
        (double Top, double Bottom)[] given = [.. edges.Zip(edges.Skip(1))];
        if (Profile(all) is { } named && named.All(layer => layer.Top < layer.Bottom) && !named.SequenceEqual(given))
            warn(Messages.DepthsContradictNames(all[0].File.Path, Listed(named)));
        // The key goes from the surface down, whatever the order of the bands.
        LayerPart[] downwards = Readings(all) is null ? all : [.. all.OrderBy(part => Of(part)!.Cm)];
        return Join(spec, downwards, given, depthCm, warn);
    }

    private static string Listed(IEnumerable<(double Top, double Bottom)> layers) =>
        string.Join(
            ", ",
            layers.Select(layer => layer.Top == layer.Bottom ? $"{layer.Top}" : $"{layer.Top}–{layer.Bottom}")
        );

    private static LayerBands Join(
        LayerSpec spec,
        LayerPart[] all,
        (double Top, double Bottom)[] depths,
        double depthCm,
        Action<Diagnostic> warn
    )
    {
        (double Top, double Bottom)[] sorted = [.. depths.Order()];
        string listed = Listed(sorted);
        bool isStock = spec.Kind.Nature == LayerNature.SoilStock;
        bool arePoints = !isStock && spec.DepthsCm is null && sorted.All(layer => layer.Top == layer.Bottom);
        bool Follows(int i) =>
            arePoints
                ? i == 0
                    ? sorted[0].Top == 0
                    : sorted[i].Top > sorted[i - 1].Top
                : sorted[i].Top == (i == 0 ? 0 : sorted[i - 1].Bottom) && sorted[i].Bottom > sorted[i].Top;
        if (!Enumerable.Range(0, sorted.Length).All(Follows) || spec.DepthCm > sorted[^1].Bottom)
            throw new InputException(Messages.DepthsLeaveGaps(listed, spec.Paths[0], depthCm));
        if (!isStock && spec.Combine == Combination.Sum)
            throw new InputException(Messages.DepthsAreNotSummed(spec.Paths[0]));

        double reach = Math.Min(depthCm, sorted[^1].Bottom);
        if (reach < depthCm)
            warn(Messages.LayersEndAbove(spec.Paths[0], reach, depthCm));
        double[] points = [.. sorted.Select(layer => layer.Top)];
        double Weight((double Top, double Bottom) layer) =>
            arePoints
                ? TrapezoidWeight(points, Array.IndexOf(points, layer.Top), reach)
                : (Math.Min(layer.Bottom, reach) - layer.Top) / (isStock ? layer.Bottom - layer.Top : reach);
        LayerPart[] parts =
        [
            .. all.Zip(depths, (part, layer) => part with { Weight = Weight(layer) }).Where(part => part.Weight > 0),
        ];
        Diagnostic description = isStock
            ? Messages.DepthsSummed(listed, reach)
            : Messages.DepthsWeighted(listed, reach);
        return new(parts, arePoints ? Messages.DepthsInterpolated(listed, reach) : description) { DepthCm = reach };
    }

    /// <summary>A point's share in the mean, from the surface to the reach, of straight lines between the points.</summary>
    private static double TrapezoidWeight(double[] points, int i, double reach)
    {
        // Of the stretch below a point: its thickness above the reach, and the lower point's mean share in it.
        (double Thickness, double LowerShare) Below(int upper)
        {
            if (upper < 0 || upper == points.Length - 1 || points[upper] >= reach)
                return (0, 0);
            double thickness = Math.Min(points[upper + 1], reach) - points[upper];
            return (thickness, thickness / 2 / (points[upper + 1] - points[upper]));
        }
        (double above, double shareAbove) = Below(i - 1);
        (double below, double shareOfNext) = Below(i);
        return (above * shareAbove + below * (1 - shareOfNext)) / reach;
    }
}
