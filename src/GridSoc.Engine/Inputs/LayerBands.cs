using GridSoc.Diagnostics;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Time;

namespace GridSoc.Engine.Inputs;

/// <summary>Which bands of which files make a layer, and with what weights.</summary>
internal sealed record LayerBands(LayerPart[] Parts, Diagnostic? Description = null)
{
    public double? DepthCm { get; init; }

    /// <summary>Whether each part is a time step of its own. Otherwise they are joined into one value.</summary>
    public bool AreSteps { get; init; }

    /// <summary>The first and last day.</summary>
    public string[]? Period { get; init; }

    /// <summary>For a series of class maps: the year of each part, if it is known.</summary>
    public int[]? Dates { get; init; }

    public bool HasDates => Period is not null;

    /// <summary>The usual length of a time step, if it is known.</summary>
    public double? StepDays { get; init; }

    public static LayerBands Choose(LayerSpec spec, RasterFile[] files, double depthCm, Action<Diagnostic> warn)
    {
        LayerPart[] all = AllBands(spec, files);
        bool isJoined = spec.Combine is not null || spec.Years is not null;
        if (spec.Timing is Timing.Dated or Timing.Latest && !isJoined)
            return DatedMaps.Choose(spec, all, warn);
        if (
            spec.Timing == Timing.Monthly
            || (spec.Timing == Timing.MonthlyOrFixed && all.Length > 1 && spec.Combine is null)
        )
            return MonthlySeries.OneYear(spec, all, warn) with { AreSteps = true };
        if (spec.Timing == Timing.Series)
            return (spec.Years is null ? new(all) : MonthlySeries.Choose(spec, all, warn)) with { AreSteps = true };
        if (DepthLayers.TryJoin(spec, all, depthCm, warn) is { } byDepth)
            return byDepth;
        if (all.Length > 1 && spec.Combine is null)
            throw NeedsCombine(spec, files, all);
        if (spec.Kind.VariesInTime || spec.Years is not null)
            return new OverTime(spec, all, warn).Join();
        if (spec is { Combine: Combination.Sum, Kind.Nature: LayerNature.SoilProperty } && all.Length > 1)
            warn(Messages.SumMeansNothing());
        if (
            spec is { Combine: Combination.Mean, Kind.IsSoil: true }
            && all.Length > 1
            && TimeSeries.DatesOf(all) is null
        )
            warn(Messages.PlainMeanOfSoil(all.Length));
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
                ? OfVariable(file, spec.Variable)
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

    /// <summary>A GRIB file holds its variables as bands, in any order.</summary>
    public static BandInfo[] OfVariable(RasterFile file, string? variable)
    {
        if (!file.Bands[0].Meaning.SharesFile)
            return file.Bands;
        string[] names = [.. file.Bands.Select(band => band.Meaning.Variable).Distinct()];
        string chosen = names[GdalFiles.ChooseVariable(file.Path, names, variable)];
        return [.. file.Bands.Where(band => band.Meaning.Variable == chosen)];
    }

    /// <summary>Each choice is given with what the bands must be for it to be right.</summary>
    public static Diagnostic HowToJoin(LayerKind kind, LayerPart[] parts)
    {
        if (kind.VariesInTime)
            return TimeSeries.DatesOf(parts) is null ? Messages.JoinUndatedSteps() : Messages.JoinDatedSteps();
        return kind.IsSoil ? Messages.JoinSoilBands() : Messages.JoinOtherBands();
    }

    private static InputException NeedsCombine(LayerSpec spec, RasterFile[] files, LayerPart[] all)
    {
        Diagnostic advice = HowToJoin(spec.Kind, all);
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
