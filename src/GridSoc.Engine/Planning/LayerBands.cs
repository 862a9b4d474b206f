using System.Globalization;
using System.Text.RegularExpressions;
using GridSoc.Engine.RunFiles;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Planning;

/// <summary>Which bands of which files make a layer, and with what weights.</summary>
internal sealed partial record LayerBands(
    (RasterFile File, BandInfo Band, double Weight)[] Bands,
    string? Description = null,
    double? DepthCm = null
)
{
    private static readonly string[] Sidecars =
    [
        ".xml",
        ".ovr",
        ".hdr",
        ".prj",
        ".tfw",
        ".msk",
        ".stx",
        ".qml",
        ".aux",
        ".rrd",
        ".dbf",
        ".cpg",
        ".blw",
    ];

    public static string[] Expand(IEnumerable<string> paths)
    {
        string[] files =
        [
            .. paths.SelectMany(path =>
            {
                string name = Path.GetFileName(path),
                    folder = Path.GetDirectoryName(path) ?? "";
                if (!name.AsSpan().ContainsAny('*', '?'))
                    return [path];
                string[] found = Directory.Exists(folder is "" ? "." : folder)
                    ? Directory.GetFiles(folder is "" ? "." : folder, name)
                    : [];
                found =
                [
                    .. found
                        .Where(f =>
                            !Path.GetFileName(f).StartsWith('.')
                            && !Sidecars.Any(s => f.EndsWith(s, StringComparison.OrdinalIgnoreCase))
                        )
                        .InNaturalOrder(f => f),
                ];
                return found.Length > 0
                    ? found
                    : throw new InputException(
                        $"no file matches {path}. Check the folder; a wildcard works only in the file's name."
                    );
            }),
        ];
        if (files.Length > Limits.BandsInALayer)
            throw new InputException(
                $"{files.Length:N0} files match, past the limit of {Limits.BandsInALayer:N0}. Narrow the wildcard."
            );
        return files.CountBy(Path.GetFullPath).FirstOrDefault(f => f.Value > 1).Key is { } twice
            ? throw new InputException($"{twice} is named twice. Name it once.")
            : files;
    }

    /// <summary>The depths in a name such as clay_5-15cm_mean.tif.</summary>
    public static (double Top, double Bottom)? DepthsIn(string name) =>
        DepthPattern().Match(name) is { Success: true } m
            ? (
                double.Parse(m.Groups[1].Value, CultureInfo.InvariantCulture),
                double.Parse(m.Groups[2].Value, CultureInfo.InvariantCulture)
            )
            : null;

    public static LayerBands Choose(LayerSpec spec, List<RasterFile> files, double depthCm, Action<string> warn)
    {
        (RasterFile File, BandInfo Band)[] all =
        [
            .. files.SelectMany(file =>
                spec.Band is null
                    ? file.Bands.Select(band => (file, band))
                    :
                    [
                        (
                            file,
                            file.Bands.FirstOrDefault(b => b.Number == spec.Band)
                                ?? throw new InputException(
                                    $"{file.Path} has no band {spec.Band}. It has {List(file)}."
                                )
                        ),
                    ]
            ),
        ];
        if (all.Length > Limits.BandsInALayer)
            throw new InputException(
                $"{files[0].Path} gives {all.Length:N0} bands, past the limit of {Limits.BandsInALayer:N0}. "
                    + $"Choose a `band`."
            );
        (double Top, double Bottom)?[] depths =
        [
            .. all.Select(b =>
                DepthsIn(b.Band.Description)
                ?? (b.File.Bands.Length == 1 ? DepthsIn(Path.GetFileName(b.File.Path)) : null)
            ),
        ];
        bool isSoil =
            spec.Kind.Driver is not (Driver.Temperature or Driver.Precipitation or Driver.Irrigation)
            && !spec.Kind.IsShare;
        if (spec.DepthsCm is { } edges)
        {
            if (edges.Length != all.Length + 1)
                throw new InputException(
                    $"depths_cm has {edges.Length} numbers for {all.Length} layers. "
                        + $"Give every boundary, such as [0, 5, 15, 30] for three."
                );
            return ByDepth(spec, all, [.. edges.Zip(edges.Skip(1))], depthCm);
        }
        if (all.Length > 1 && isSoil && depths.All(d => d is not null) && depths.Distinct().Count() > 1)
            return ByDepth(spec, all, [.. depths.Select(d => d!.Value)], depthCm);
        if (spec.Combine == "depth" && all.Length > 1)
            throw new InputException(
                $"the names in {files[0].Path} do not show the depths. Give them, such as depths_cm = [0, 5, 15, 30]."
            );
        if (
            spec.Kind.Driver is Driver.Carbon
            && spec.DepthCm is null
            && depths[0] is (double top, double bottom)
            && (top, bottom) != (0, depthCm)
        )
            warn(
                $"the name of {files[0].Path} says {top}–{bottom} cm, but it is taken as 0–{depthCm} cm. "
                    + $"Set `depth_cm`, or give all the layers with a wildcard."
            );
        if (all.Length > 1 && spec.Combine is null)
        {
            string advice = spec.Kind.Driver switch
            {
                Driver.Temperature => "\"mean\" for monthly temperatures",
                Driver.Precipitation => "\"sum\" for monthly rain",
                _ => "\"mean\" or \"sum\"",
            };
            throw new InputException(
                files.Count > 1
                    ? $"{files.Count} files match ({Findings.Some(files.Select(f => f.Path), 3)}). "
                        + $"Say how to join them: combine = {advice}."
                    : $"{files[0].Path} has {List(files[0])}. Choose one with band = N, or join them: "
                        + $"combine = {advice}."
            );
        }
        WarnOfOddCombination(spec, all.Length, warn);
        return new(
            [.. all.Select(b => (b.File, b.Band, spec.Combine == "sum" ? 1 : 1.0 / all.Length))],
            all.Length > 1 ? $"{spec.Combine} of {all.Length} bands" : null
        );
    }

    private static void WarnOfOddCombination(LayerSpec spec, int count, Action<string> warn)
    {
        string? doubt = (spec.Kind.Driver, spec.Combine, count) switch
        {
            (_, null, _) => null,
            (Driver.Precipitation, "mean", 12) when spec.Scale is null =>
                "the mean of 12 bands is rain per month if they are months. Use combine = \"sum\" for the year's.",
            (Driver.Precipitation, "sum", not (12 or 365 or 366)) =>
                $"this sums {count} band(s), not 12 months. Check that they make exactly one year.",
            (Driver.Temperature, "mean", 1 or 10 or 11 or 13) =>
                $"this is the mean of {count} band(s). If they are months, check that there are 12.",
            (Driver.Temperature or Driver.Clay or Driver.Ph or Driver.BulkDensity, "sum", > 1) =>
                "a sum of such values means nothing. Use combine = \"mean\".",
            _ => null,
        };
        if (doubt is not null)
            warn(doubt);
    }

    // Concentrations are weighted by thickness. Stocks add up, each by the part of it that lies above the depth.
    private static LayerBands ByDepth(
        LayerSpec spec,
        (RasterFile File, BandInfo Band)[] all,
        (double Top, double Bottom)[] depths,
        double depthCm
    )
    {
        (double Top, double Bottom)[] sorted = [.. depths.Order()];
        string listed = string.Join(", ", sorted.Select(d => $"{d.Top}–{d.Bottom}"));
        if (
            sorted.Where((d, i) => d.Top != (i == 0 ? 0 : sorted[i - 1].Bottom) || !(d.Bottom > d.Top)).Any()
            || spec.DepthCm > sorted[^1].Bottom
        )
            throw new InputException(
                $"the layers {listed} cm of {spec.Paths[0]} do not fill 0–{depthCm} cm once each. "
                    + $"Give one file for each depth."
            );
        double reach = Math.Min(depthCm, sorted[^1].Bottom);
        bool stock = spec.Kind == LayerKind.SocStock;
        if (!stock && spec.Combine == "sum")
            throw new InputException(
                $"{spec.Paths[0]} holds depth layers, which are weighted by thickness, not summed. Remove `combine`."
            );
        return new(
            [
                .. all.Zip(depths, (b, d) =>
                        (
                            b.File,
                            b.Band,
                            Weight: (Math.Min(d.Bottom, reach) - d.Top) / (stock ? d.Bottom - d.Top : reach)
                        )
                    )
                    .Where(b => b.Weight > 0),
            ],
            $"layers {listed} cm, {(stock ? "summed" : "weighted by thickness")} over 0–{reach} cm",
            reach
        );
    }

    private static string List(RasterFile file) =>
        $"{file.Bands.Length} band(s): "
        + $"{Findings.Some(file.Bands.Select(b => b.Description == "" ? $"{b.Number}" : $"{b.Number} ({b.Description})"), 12)}";

    [GeneratedRegex(@"(?<![0-9])([0-9]{1,3})(?:cm)?(?:[-_–]|\.\.)([0-9]{1,3}) ?cm", RegexOptions.IgnoreCase)]
    private static partial Regex DepthPattern();
}
