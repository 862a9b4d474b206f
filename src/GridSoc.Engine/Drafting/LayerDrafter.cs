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
internal sealed class LayerDrafter
{
    private const int MostClasses = 60;

    private readonly InputDeclaration[] slots;
    private readonly LayerGuess guess;
    private readonly string name;
    private LayerPart[] parts;

    private LayerDrafter(InputDeclaration[] slots, LayerGuess guess, LayerPart[] parts, string name)
    {
        this.slots = slots;
        this.guess = guess;
        this.parts = parts;
        this.name = name;
    }

    private LayerKind Kind => guess.Kind;
    private Timing Timing =>
        slots.First(slot => slot.Kinds.Contains(Kind)).Timing switch
        {
            Timing.MonthlyOrFixed => parts.Length == Calendars.Months ? Timing.Monthly : Timing.Fixed,
            Timing own => own,
        };
    private string FileName => Path.GetFileName(parts[0].File.Path);

    /// <summary>
    /// One guess at which of a job's inputs the bands are, or one for each named band of a file. <paramref name="keys"/> say
    /// where the files are.
    /// </summary>
    public static IEnumerable<LayerGuess> Guess(
        InputDeclaration[] slots,
        LayerKind[] usualKinds,
        LayerPart[] all,
        string? variable,
        string[] keys
    )
    {
        LayerGuess Draft(LayerKind kind, string[] ownKeys, LayerPart[] parts, string name, string reason)
        {
            var guess = new LayerGuess(kind, ownKeys, reason);
            new LayerDrafter(slots, guess, parts, name).Draft();
            return guess;
        }
        string stem = Path.GetFileNameWithoutExtension(all[0].File.Path);
        (LayerPart Part, LayerKind? Kind)[] named =
        [
            .. all.Take(MostClasses)
                .Select(part => (part, Kind: KindOf(slots, usualKinds, part.Band.Description)))
                .Where(band => band.Kind is not null),
        ];
        bool isOneFile = all.All(part => part.File == all[0].File);
        if (
            isOneFile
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
        LayerKind? kind = KindOf(slots, usualKinds, own)
            ?? (all[0].Band.Meaning.SharesFile ? KindOf(slots, usualKinds, all[0].Band.Meaning.LongName) : null);
        return kind is not null && !IsOtherQuantity(kind, stem)
            ?
            [
                Draft(
                    kind,
                    keys,
                    all,
                    $"{stem} {variable} {all[0].Band.Description}".Trim(),
                    Tr($"the name is '{own}'")
                ),
            ]
            : [];
    }

    private static bool Matches(string name, string pattern) => Regex.IsMatch(name, pattern, RegexOptions.IgnoreCase);

    private static bool IsOtherQuantity(LayerKind kind, string name) =>
        Matches(name, kind.OtherNames) || MeaningChecks.IsNoMeanValue(name);

    /// <summary>The first of the job's kinds that the name fits, unless it also says that it is something else.</summary>
    private static LayerKind? KindOf(InputDeclaration[] slots, LayerKind[] usualKinds, string name)
    {
        LayerKind[] taken = [.. slots.SelectMany(slot => slot.Kinds)];
        LayerKind? general = Presets
            .All.FirstOrDefault(preset => preset.Legend is not null && preset.IsProduct(name))
            ?.Kind
            ?? usualKinds.FirstOrDefault(known => known.Names != "" && Matches(name, known.Names));
        LayerKind? kind = taken.FirstOrDefault(own => own.Key == general?.Key)
            ?? taken.FirstOrDefault(own => own.Names != "" && Matches(name, own.Names));
        // Maps of stocks are often called SOC.
        if (kind is null && general == LayerKinds.Soc)
            kind = taken.FirstOrDefault(own => own == LayerKinds.SocStock);
        return kind is null || IsOtherQuantity(kind, name) ? null : kind;
    }

    private void Draft()
    {
        if (MeaningChecks.OtherStatistic(parts[0].Band) is { } method)
            guess.Obstacle = Tr($"its cell_methods say that it holds a {method}");
        if (slots.First(slot => slot.Kinds.Contains(Kind)).Keys.Any(key => key.Name == "legend"))
        {
            DraftLegend();
            return;
        }
        double stepsInAYear = 1;
        if (Timing != Timing.Fixed || Kind.VariesInTime)
            stepsInAYear = TimeDraft.Draft(guess, parts, Timing);
        else
            DraftBands();
        if (guess.Obstacle is not null)
            return;

        var sample = ValueSample.Of(Kind, parts, stepsInAYear);
        float[] values = sample.Means;
        if (values.Length > 0)
            guess.Reasons.Add(
                Tr(
                    $"{(stepsInAYear > 1 ? Tr("its steps' means") : Tr("values"))} run from {values[0]:G4} to {values[^1]:G4}"
                )
            );
        bool holdsCodes = sample.AreWhole && values.Distinct().Count(value => value != 0) is > 1 and <= 12;
        if (Kind == LayerKinds.LandCover || (Kind.MayHoldClasses && holdsCodes))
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
        new UnitGuess(guess, parts[0], name, sample, stepsInAYear) { IsSeries = Timing != Timing.Fixed }.Draft(
            Presets.All.FirstOrDefault(preset => preset.Kind.Key == Kind.Key && preset.IsOwn(FileName))
        );
    }

    /// <summary>For a map whose codes a legend explains.</summary>
    private void DraftLegend()
    {
        if (Timing == Timing.Dated && parts.Length > 1 && TimeSeries.DatesOf(parts) is null)
            guess.Ask("dates", Tr($"give the years of its {parts.Length} maps, as in [2000, 2020]"));
        if (Presets.For(Kind).FirstOrDefault(preset => preset.IsProduct(FileName)) is { } named)
            guess.AddText("preset", named.Name);
        else
            guess.Ask("legend", Tr("name the table that says what its codes mean"));
    }

    private void DraftBands()
    {
        // Beside its means, a file may hold their errors.
        LayerPart[] means = [.. parts.Where(part => !MeaningChecks.IsNoMeanValue(part.Band.Description))];
        if (
            means.Length < parts.Length
            && means.FirstOrDefault(part => means.Length == 1 || DepthLayers.Of(part)?.BoundsCm?.Top == 0) is { } top
        )
        {
            guess.Add("band", $"{top.Band.Number}");
            guess.Reasons.Add(Tr($"band {top.Band.Number} is named '{top.Band.Description}'"));
            parts = [top];
        }
        if (parts.Length == 1)
            DraftDepth();
        else if (
            Kind.IsSoil
            && DepthLayers.Profile(parts) is { } profile
            && profile.Distinct().Count() == profile.Length
        )
            guess.Reasons.Add(Tr("its depth layers are joined by thickness"));
        else if (Kind.IsSoil && DepthLayers.Readings(parts) is (string bottoms, string middles))
            guess.Ask(
                "depths_cm",
                Tr($"if its depths are the layers' bottoms, write {bottoms}; if they are their middles, {middles}")
            );
        else
            guess.Ask(
                "combine",
                Tr($"it has {parts.Length} bands. {LayerBands.HowToJoin(Kind, parts).Text.TrimEnd('.', '。')}")
            );
    }

    private void DraftDepth()
    {
        if (!Kind.IsSoil || DepthLayers.Of(parts[0]) is not { } level)
            return;
        (double top, double bottom) = level.BoundsCm ?? (0, level.Cm);
        if (top >= SoilDepth.DefaultCm && top < bottom)
            guess.Obstacle = Tr($"it is subsoil, for {top}–{bottom} cm");
        else if (top > 0 || top == bottom || (Kind.HasDepth && bottom > SoilDepth.MaxCm))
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
}
