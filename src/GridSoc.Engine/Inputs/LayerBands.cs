using GridSoc.Diagnostics;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Time;

namespace GridSoc.Engine.Inputs;

/// <summary>Which bands of which files make a layer, and with what weights.</summary>
internal sealed record LayerBands(LayerPart[] Parts, Diagnostic? Description = null)
{
    public double? DepthCm { get; init; }

    /// <summary>The first and last day.</summary>
    public string[]? Period { get; init; }

    /// <summary>The usual length of a time step, if the bands have dates.</summary>
    public double? StepDays { get; init; }

    public static LayerBands Choose(LayerSpec spec, RasterFile[] files, double depthCm, Action<Diagnostic> warn)
    {
        LayerPart[] all = AllBands(spec, files);
        if (spec.Timing == Timing.Monthly && all.Length != Calendars.Months)
            throw new InputException(Messages.NeedsTwelveMonths(files[0].Path, all.Length));
        if (spec is { Timing: Timing.Series, Years: not null })
            return MonthlySeries.Choose(spec, all);
        if (spec.Timing != Timing.Fixed)
            return new(all);
        if (DepthLayers.TryJoin(spec, all, depthCm, warn) is { } byDepth)
            return byDepth;
        if (all.Length > 1 && spec.Combine is null)
            throw NeedsCombine(spec, files);
        if (spec.Kind.VariesInTime || spec.Years is not null)
            return new OverTime(spec, all, warn).Join();
        if (spec is { Combine: Combination.Sum, Kind.Nature: LayerNature.SoilProperty } && all.Length > 1)
            warn(Messages.SumMeansNothing());
        return Plainly(spec, all);
    }

    /// <summary>The sum or the mean of the bands.</summary>
    public static LayerBands Plainly(LayerSpec spec, LayerPart[] parts)
    {
        if (parts.Length == 1)
            return new(parts);
        double weight = spec.Combine == Combination.Sum ? 1 : 1.0 / parts.Length;
        return new(
            [.. parts.Select(part => part with { Weight = weight })],
            Messages.BandsCombined(Names.Of(spec.Combine!.Value), parts.Length)
        );
    }

    /// <summary>Every band, or with <c>band</c> that one of each file.</summary>
    public static LayerPart[] AllBands(LayerSpec spec, RasterFile[] files)
    {
        IEnumerable<BandInfo> Chosen(RasterFile file) =>
            spec.Band is null
                ? file.Bands
                :
                [
                    file.Bands.FirstOrDefault(band => band.Number == spec.Band)
                        ?? throw new InputException(Messages.BandMissing(file.Path, spec.Band, List(file))),
                ];
        LayerPart[] all =
        [
            .. files.SelectMany(file => Chosen(file).Select(band => new LayerPart(file, band, 1, spec.Kind.Possible))),
        ];
        return all.Length <= Limits.BandsInALayer
            ? all
            : throw new InputException(Messages.TooManyBands(files[0].Path, all.Length, Limits.BandsInALayer));
    }

    private static InputException NeedsCombine(LayerSpec spec, RasterFile[] files)
    {
        string advice = spec.Kind.VariesInTime ? "\"annual\"" : Tr("\"mean\" or \"sum\"");
        return new(
            files.Length > 1
                ? Messages.FilesNeedCombine(files.Length, Messages.Some(files.Select(file => file.Path), 3), advice)
                : Messages.BandsNeedCombine(files[0].Path, List(files[0]), advice)
        );
    }

    private static Diagnostic List(RasterFile file)
    {
        static string Label(BandInfo band) =>
            (band.Time?.Calendar.Date(band.Time.Day) ?? band.Description) is { Length: > 0 } name
                ? $"{band.Number} ({name})"
                : $"{band.Number}";
        return Messages.BandList(file.Bands.Length, Messages.Some(file.Bands.Select(Label), 12));
    }
}
