using System.Globalization;
using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Geo;

namespace GridSoc.Engine.Inputs;

/// <summary>
/// Joins a soil's depth layers. Concentrations are weighted by thickness; stocks add up, each by its part above the
/// depth.
/// </summary>
internal static partial class DepthLayers
{
    /// <summary>The depths in a name such as clay_5-15cm_mean.tif.</summary>
    public static (double Top, double Bottom)? InName(string name)
    {
        Match found = Pattern().Match(name);
        double Number(int group) => double.Parse(found.Groups[group].Value, CultureInfo.InvariantCulture);
        return found.Success ? (Number(1), Number(2)) : null;
    }

    public static (double Top, double Bottom)? Of(LayerPart part) =>
        part.Band.Depth?.BoundsCm
        ?? InName(part.Band.Description)
        ?? (part.File.Bands.Length == 1 ? InName(Path.GetFileName(part.File.Path)) : null);

    /// <summary>The two usual readings of a depth axis that has no bounds, as lists for <c>depths_cm</c>.</summary>
    public static (string AsBottoms, string AsMiddles) Readings(LayerPart[] parts)
    {
        double[] levels = [.. parts.Select(part => part.Band.Depth!.Cm)];
        List<double> edges = [0];
        foreach (double middle in levels)
            edges.Add(Math.Round(2 * middle - edges[^1], 3));
        if (edges.Zip(edges.Skip(1)).Any(pair => pair.Second <= pair.First))
            edges = [0, .. levels.Zip(levels.Skip(1), (a, b) => Math.Round((a + b) / 2, 3)), levels[^1]];
        return ($"[0, {string.Join(", ", levels)}]", $"[{string.Join(", ", edges)}]");
    }

    /// <summary>Null if the bands are not layers of soil.</summary>
    public static LayerBands? TryJoin(LayerSpec spec, LayerPart[] all, double depthCm, Action<Diagnostic> warn)
    {
        string path = all[0].File.Path;
        if (spec.DepthsCm is { } edges)
        {
            if (edges.Length != all.Length + 1)
                throw new InputException(Messages.DepthCountWrong(edges.Length, all.Length));
            return Join(spec, all, [.. edges.Zip(edges.Skip(1))], depthCm);
        }
        if (spec.Kind.VariesInTime || spec.Kind.IsShare)
            return spec.Combine == Combination.Depth && all.Length > 1
                ? throw new InputException(Messages.DepthsUnknown(path))
                : null;

        (double Top, double Bottom)?[] depths = [.. all.Select(Of)];
        if (depths.All(depth => depth is not null) && depths.Distinct().Count() > 1)
            return Join(spec, all, [.. depths.Select(depth => depth!.Value)], depthCm);
        if (all.All(part => part.Band.Depth is not null) && all.DistinctBy(part => part.Band.Depth).Count() > 1)
        {
            (string bottoms, string middles) = Readings(all);
            throw new InputException(Messages.DepthAxisHasNoBounds(path, bottoms, middles));
        }
        if (spec.Combine == Combination.Depth && all.Length > 1)
            throw new InputException(Messages.DepthsUnknown(path));
        if (
            spec is { Kind.HasDepth: true, DepthCm: null }
            && depths[0] is (double top, double bottom)
            && (top, bottom) != (0, depthCm)
        )
            warn(Messages.DepthInNameDiffers(path, top, bottom, depthCm));
        return null;
    }

    private static LayerBands Join(
        LayerSpec spec,
        LayerPart[] all,
        (double Top, double Bottom)[] depths,
        double depthCm
    )
    {
        (double Top, double Bottom)[] sorted = [.. depths.Order()];
        string listed = string.Join(", ", sorted.Select(layer => $"{layer.Top}–{layer.Bottom}"));
        bool Follows(int i) => sorted[i].Top == (i == 0 ? 0 : sorted[i - 1].Bottom) && sorted[i].Bottom > sorted[i].Top;
        if (!Enumerable.Range(0, sorted.Length).All(Follows) || spec.DepthCm > sorted[^1].Bottom)
            throw new InputException(Messages.DepthsLeaveGaps(listed, spec.Paths[0], depthCm));

        bool isStock = spec.Kind.Nature == LayerNature.SoilStock;
        if (!isStock && spec.Combine == Combination.Sum)
            throw new InputException(Messages.DepthsAreNotSummed(spec.Paths[0]));
        double reach = Math.Min(depthCm, sorted[^1].Bottom);
        double Weight((double Top, double Bottom) layer) =>
            (Math.Min(layer.Bottom, reach) - layer.Top) / (isStock ? layer.Bottom - layer.Top : reach);
        LayerPart[] parts =
        [
            .. all.Zip(depths, (part, layer) => part with { Weight = Weight(layer) }).Where(part => part.Weight > 0),
        ];
        return new(parts, isStock ? Messages.DepthsSummed(listed, reach) : Messages.DepthsWeighted(listed, reach))
        {
            DepthCm = reach,
        };
    }

    [GeneratedRegex(@"(?<![0-9])([0-9]{1,3})(?:cm)?(?:[-_–]|\.\.)([0-9]{1,3}) ?cm", RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();
}
