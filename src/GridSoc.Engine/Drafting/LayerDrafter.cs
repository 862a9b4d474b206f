using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Time;
using GridSoc.Science;

namespace GridSoc.Engine.Drafting;

/// <summary>
/// Drafts the line of a set of files. A name, the metadata and the values must all agree with a guess, or the line
/// asks.
/// </summary>
internal sealed partial class LayerDrafter
{
    private const int MostClasses = 60;

    private readonly LayerGuess guess;
    private readonly LayerPart[] parts;
    private readonly string name;

    private LayerDrafter(LayerGuess guess, LayerPart[] parts, string name)
    {
        this.guess = guess;
        this.parts = parts;
        this.name = name;
    }

    private LayerKind Kind => guess.Kind;

    private string FileName => Path.GetFileName(parts[0].File.Path);

    /// <summary>
    /// One guess, or one for each named band of a file. <paramref name="keys"/> say where the files are.
    /// </summary>
    public static IEnumerable<LayerGuess> Guess(RasterFile[] files, string? variable, string[] keys)
    {
        LayerPart[] all =
        [
            .. files.SelectMany(file => file.Bands.Select(band => new LayerPart(file, band, 1, default))),
        ];
        string stem = Path.GetFileNameWithoutExtension(files[0].Path);
        (LayerPart Part, LayerKind? Kind)[] named =
        [
            .. all.Take(MostClasses)
                .Select(part => (part, Kind: KindOf(part.Band.Description)))
                .Where(band => band.Kind is not null),
        ];
        if (
            files.Length == 1
            && all.Length > 1
            && named.Length > 0
            && named.DistinctBy(band => band.Kind).Count() == named.Length
        )
        {
            return named.Select(band =>
                Draft(
                    band.Kind!,
                    [.. keys, $"band = {band.Part.Band.Number}"],
                    [band.Part],
                    band.Part.Band.Description,
                    Tr($"band {band.Part.Band.Number} is named '{band.Part.Band.Description}'")
                )
            );
        }
        string own = variable ?? stem;
        return KindOf(own) is { } kind && !IsOtherQuantity(kind, stem)
            ? [Draft(kind, keys, all, $"{stem} {variable}".Trim(), Tr($"the name is '{own}'"))]
            : [];
    }

    private static bool Matches(string name, string pattern) => Regex.IsMatch(name, pattern, RegexOptions.IgnoreCase);

    private static bool IsOtherQuantity(LayerKind kind, string name) =>
        Matches(name, kind.OtherNames) || NoMeanValue().IsMatch(name);

    /// <summary>The first kind that the name fits, unless it also says that it is something else.</summary>
    private static LayerKind? KindOf(string name)
    {
        LayerKind? kind = Presets
            .All.FirstOrDefault(preset => preset.Legend is not null && preset.IsProduct(name))
            ?.Kind
            ?? LayerKinds.All.FirstOrDefault(known => Matches(name, known.Names));
        return kind is null || IsOtherQuantity(kind, name) ? null : kind;
    }

    private static LayerGuess Draft(LayerKind kind, string[] keys, LayerPart[] parts, string name, string reason)
    {
        var drafter = new LayerDrafter(new(kind, keys, reason), parts, name);
        drafter.Draft();
        return drafter.guess;
    }

    private void Draft()
    {
        double stepsInAYear = Kind.VariesInTime ? DraftTime() : 1;
        if (!Kind.VariesInTime)
            DraftBands();
        float[] values = Sample(stepsInAYear);
        if (values.Length > 0)
            guess.Reasons.Add(
                Tr(
                    $"{(stepsInAYear > 1 ? Tr("its steps' means") : Tr("values"))} run from {values[0]:G4} to {values[^1]:G4}"
                )
            );

        bool holdsCodes =
            values.All(value => value % 1 == 0) && values.Distinct().Count(value => value != 0) is > 1 and <= 12;
        if (Kind == LayerKinds.LandCover || (Kind == LayerKinds.Cropland && holdsCodes))
        {
            DraftClasses(values);
            return;
        }
        if (parts.Length == 1 && parts[0].File.ReadAttributes()?.DataColumns is { Length: > 0 } columns)
        {
            guess.Ask(
                "attribute",
                Tr(
                    $"it has an attribute table. Name the column of the values ({Messages.Some(columns, 20)}), or "
                        + $"remove `attribute` if the cells hold them"
                )
            );
            if (!Kind.IsUnitless)
                guess.Ask("unit", UnitGuess.Choices(Kind));
            return;
        }
        new UnitGuess(guess, parts[0], name, values, stepsInAYear).Draft(
            Presets.All.FirstOrDefault(preset => preset.Kind == Kind && preset.IsOwn(FileName))
        );
    }

    /// <summary>Returns the number of steps in a year.</summary>
    private double DraftTime()
    {
        if (parts.Length == 1)
            return 1;
        if (TimeSeries.Of(parts, null) is { } series)
        {
            guess.AddText("combine", "annual");
            guess.Reasons.Add(
                Tr(
                    $"it runs from {series.Period[0]} to {series.Period[1]}, and years = [first, last] would "
                        + $"choose a period"
                )
            );
            return TimeSeries.DaysInAYear / series.StepDays;
        }
        if (parts.Length is Calendars.Months or 365 or 366)
        {
            guess.AddText("combine", "annual");
            guess.Reasons.Add(Tr($"its {parts.Length} bands are taken as one year"));
            return parts.Length;
        }
        guess.Ask(
            "combine",
            Tr(
                $"its {parts.Length} bands have no dates. For months write combine = \"annual\", start = "
                    + $"\"YYYY-MM\"; for years, combine = \"mean\""
            )
        );
        return parts.Length % Calendars.Months == 0 ? Calendars.Months : 1;
    }

    private void DraftBands()
    {
        (double Top, double Bottom)?[] depths = [.. parts.Select(DepthLayers.Of)];
        if (parts.Length == 1)
        {
            if (depths[0] is not (double top, double bottom) || Kind.IsShare)
                return;
            if (top > 0 || (Kind.HasDepth && bottom > SoilDepth.MaxCm))
                guess.Ask(
                    "depths_cm",
                    Tr(
                        $"it is for {top}–{bottom} cm, and a layer from the surface to at most {SoilDepth.MaxCm} "
                            + $"cm is needed. Use another file, or a wildcard for all the depths"
                    )
                );
            else if (Kind.HasDepth && bottom != SoilDepth.DefaultCm)
                guess.Add("depth_cm", $"{bottom}");
        }
        else if (depths.All(depth => depth is not null) && depths.Distinct().Count() == depths.Length)
        {
            guess.Reasons.Add(Tr("its depth layers are joined by thickness"));
        }
        else if (parts.All(part => part.Band.Depth is not null))
        {
            (string bottoms, string middles) = DepthLayers.Readings(parts);
            guess.Ask(
                "depths_cm",
                Tr($"if its depths are the layers' bottoms, write {bottoms}; if they are their middles, {middles}")
            );
        }
        else
        {
            guess.Ask(
                "combine",
                Tr($"it has {parts.Length} bands. Write \"mean\" or \"sum\", or band = N in place of `combine`")
            );
        }
    }

    private void DraftClasses(float[] values)
    {
        guess.Kind = LayerKinds.LandCover;
        (double Code, double Share)[] codes = RasterSample.Codes(values);
        guess.Reasons.Add(
            Tr($"it holds the classes {Messages.Some(codes.Select(code => $"{code.Code}"), MostClasses)}")
        );
        Preset[] fitting = [.. Presets.All.Where(preset => preset.Legend is not null && preset.FitsLegend(codes))];
        if (fitting.FirstOrDefault(preset => preset.IsProduct(FileName)) is { } named)
        {
            guess.AddText("preset", named.Name);
            return;
        }
        string presets =
            fitting.Length == 0
                ? ""
                : Tr(
                    $", or name its product with `preset` ({string.Join(", ", fitting.Select(preset => preset.Name))})"
                );
        guess.Ask(
            "upland",
            Tr(
                $"its name does not say what the classes mean. "
                    + $"List those of cropland, as upland = [12], paddy = [11]{presets}"
            )
        );
    }

    /// <summary>
    /// Values from all over the map, in rising order. For a series, each is the mean of steps spread over its first
    /// year.
    /// </summary>
    private float[] Sample(double stepsInAYear)
    {
        int year = (int)Math.Clamp(Math.Round(stepsInAYear), 1, parts.Length),
            taken = Math.Min(year, 2 * Calendars.Months);
        float[]? means = null;
        // A stock's layers add up, and the first is often the thinnest.
        IEnumerable<LayerPart> sampled =
            Kind.Nature == LayerNature.SoilStock && parts.All(part => DepthLayers.Of(part) is not null)
                ? parts.Where(part => DepthLayers.Of(part)!.Value.Top < SoilDepth.DefaultCm).DefaultIfEmpty(parts[0])
                : Enumerable.Range(0, taken).Select(i => parts[i * year / taken]);
        foreach (LayerPart part in sampled)
        {
            float[] cells = RasterSample.Of(
                part.File,
                part.Band,
                Decoding.AsLabelled,
                part.File.StoredCells,
                taken > 1 ? 4 : 8
            );
            means ??= new float[cells.Length];
            for (int i = 0; i < cells.Length; i++)
                means[i] += cells[i] > -9000 ? cells[i] / taken : float.NaN;
        }
        return [.. means!.Where(float.IsFinite).Order()];
    }

    /// <summary>Errors, quantiles, changes and subsoil.</summary>
    [GeneratedRegex(
        @"(?<![a-z])(sd|std|stdev|se|unc|uncert\w*|err|error|rmse|q0?\.?(05|95)|p05|p95|lower|upper|anomaly|trend|change|seasonality|subsoil|days)(?![a-z])|^S_",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NoMeanValue();
}
