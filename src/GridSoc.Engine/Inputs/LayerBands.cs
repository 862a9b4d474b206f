using System.Globalization;
using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;

namespace GridSoc.Engine.Inputs;

/// <summary>Which bands of which files make a layer, and with what weights.</summary>
internal sealed partial record LayerBands(
    (RasterFile File, BandInfo Band, double Weight)[] Bands,
    Diagnostic? Description = null,
    double? DepthCm = null
)
{
    public const int Months = 12;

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
                return found.Length > 0 ? found : throw new InputException(Messages.NoFileMatches(path));
            }),
        ];
        if (files.Length > Limits.BandsInALayer)
            throw new InputException(Messages.TooManyMatches(files.Length, Limits.BandsInALayer));
        return files.CountBy(Path.GetFullPath).FirstOrDefault(f => f.Value > 1).Key is { } twice
            ? throw new InputException(Messages.FileNamedTwice(twice))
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

    public static LayerBands Choose(LayerSpec spec, List<RasterFile> files, double depthCm, Action<Diagnostic> warn)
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
                                ?? throw new InputException(Messages.BandMissing(file.Path, spec.Band, List(file)))
                        ),
                    ]
            ),
        ];
        if (all.Length > Limits.BandsInALayer)
            throw new InputException(Messages.TooManyBands(files[0].Path, all.Length, Limits.BandsInALayer));
        (double Top, double Bottom)?[] depths =
        [
            .. all.Select(b =>
                DepthsIn(b.Band.Description)
                ?? (b.File.Bands.Length == 1 ? DepthsIn(Path.GetFileName(b.File.Path)) : null)
            ),
        ];
        if (spec.Timing == Timing.Monthly && all.Length != Months)
            throw new InputException(Messages.NeedsTwelveMonths(files[0].Path, all.Length));
        if (spec.Timing != Timing.Fixed)
            return new([.. all.Select(b => (b.File, b.Band, 1.0))]);
        bool isSoil = spec.Kind.Nature is LayerNature.SoilProperty or LayerNature.SoilStock or LayerNature.Other;
        if (spec.DepthsCm is { } edges)
        {
            if (edges.Length != all.Length + 1)
                throw new InputException(Messages.DepthCountWrong(edges.Length, all.Length));
            return ByDepth(spec, all, [.. edges.Zip(edges.Skip(1))], depthCm);
        }
        if (all.Length > 1 && isSoil && depths.All(d => d is not null) && depths.Distinct().Count() > 1)
            return ByDepth(spec, all, [.. depths.Select(d => d!.Value)], depthCm);
        if (spec.Combine == Combination.Depth && all.Length > 1)
            throw new InputException(Messages.DepthsUnknown(files[0].Path));
        if (
            spec.Kind.HasDepth
            && spec.DepthCm is null
            && depths[0] is (double top, double bottom)
            && (top, bottom) != (0, depthCm)
        )
            warn(Messages.DepthInNameDiffers(files[0].Path, top, bottom, depthCm));
        if (all.Length > 1 && spec.Combine is null)
        {
            string advice = spec.Kind.Nature switch
            {
                LayerNature.ClimateState => "\"mean\"",
                LayerNature.WaterTotal => "\"sum\"",
                _ => "\"mean\" or \"sum\"",
            };
            throw new InputException(
                files.Count > 1
                    ? Messages.FilesNeedCombine(files.Count, Messages.Some(files.Select(f => f.Path), 3), advice)
                    : Messages.BandsNeedCombine(files[0].Path, List(files[0]), advice)
            );
        }
        WarnOfOddCombination(spec, all.Length, warn);
        return new(
            [.. all.Select(b => (b.File, b.Band, spec.Combine == Combination.Sum ? 1 : 1.0 / all.Length))],
            all.Length > 1 ? Messages.BandsCombined(Names.Of(spec.Combine!.Value), all.Length) : null
        );
    }

    private static void WarnOfOddCombination(LayerSpec spec, int count, Action<Diagnostic> warn)
    {
        Diagnostic? doubt = (spec.Kind.Nature, spec.Combine, count) switch
        {
            (LayerNature.WaterTotal, Combination.Mean, 12) when spec.Scale is null => Messages.MeanOfMonthlyWater(),
            (LayerNature.WaterTotal, Combination.Sum, not (12 or 365 or 366)) => Messages.SumIsNoYear(count),
            (LayerNature.ClimateState, Combination.Mean, 1 or 10 or 11 or 13) => Messages.MeanIsNoYear(count),
            (LayerNature.ClimateState or LayerNature.SoilProperty, Combination.Sum, > 1) => Messages.SumMeansNothing(),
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
            throw new InputException(Messages.DepthsLeaveGaps(listed, spec.Paths[0], depthCm));
        double reach = Math.Min(depthCm, sorted[^1].Bottom);
        bool stock = spec.Kind == LayerKinds.SocStock;
        if (!stock && spec.Combine == Combination.Sum)
            throw new InputException(Messages.DepthsAreNotSummed(spec.Paths[0]));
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
            stock ? Messages.DepthsSummed(listed, reach) : Messages.DepthsWeighted(listed, reach),
            reach
        );
    }

    private static Diagnostic List(RasterFile file) =>
        Messages.BandList(
            file.Bands.Length,
            Messages.Some(
                file.Bands.Select(b => b.Description == "" ? $"{b.Number}" : $"{b.Number} ({b.Description})"),
                12
            )
        );

    [GeneratedRegex(@"(?<![0-9])([0-9]{1,3})(?:cm)?(?:[-_–]|\.\.)([0-9]{1,3}) ?cm", RegexOptions.IgnoreCase)]
    private static partial Regex DepthPattern();
}
