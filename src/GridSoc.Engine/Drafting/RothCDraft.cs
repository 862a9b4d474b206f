using System.Text.RegularExpressions;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.RothC;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Time;

namespace GridSoc.Engine.Drafting;

/// <summary>Drafts the RothC job's inputs, for a folder that holds monthly evapotranspiration.</summary>
/// <param name="folder">The folder.</param>
/// <param name="sets">Its rasters, with the steps of each series together, and a wildcard for them.</param>
internal sealed class RothCDraft(string folder, (string Pattern, string[] Files)[] sets)
{
    /// <summary>The years that every series has whole.</summary>
    private HashSet<int>? years;

    /// <summary>Null if the folder is not for this job.</summary>
    public List<string>? Lines()
    {
        if (!Named(RothCInputs.Pet.Names).Any(set => Read(set, files => LayerPartsOf(files).Length > Calendars.Months)))
            return null;
        List<string> lines =
        [
            "[model]",
            "name = \"gsocseq\"   # as FAO's scripts compute it; \"rothc\" is the official model",
            "",
            "[inputs]",
        ];
        lines.AddRange(
            Slot(
                LayerKinds.SocStock,
                Named("gsoc|stock|(^|[^a-z])(soc|ocs)([^a-z]|$)", LayerKinds.SocStock.OtherNames),
                Stock
            )
        );
        lines.AddRange(Slot(LayerKinds.Clay, Named(LayerKinds.Clay.Names), Clay));
        lines.AddRange(Slot(LayerKinds.LandCover, Named("land.?(cover|use)|esa|lccs"), Classes));
        lines.AddRange(Slot(RothCInputs.Cover, Named("(^|[^a-z])cov(er)?([^a-z]|$)", "land"), Cover));
        lines.AddRange(
            Slot(
                RothCInputs.Temperature,
                Named(RothCInputs.Temperature.Names, RothCInputs.Temperature.OtherNames + "|tmm[nx]"),
                Weather
            )
        );
        lines.AddRange(Slot(RothCInputs.Rain, Named(RothCInputs.Rain.Names), Weather));
        lines.AddRange(Slot(RothCInputs.Pet, Named(RothCInputs.Pet.Names), Weather));
        int last = Enumerable.Range(2001, 20).TakeWhile(year => years?.Contains(year) == true).LastOrDefault(2020);
        lines.AddRange([
            "",
            "[rothc]",
            Tr("# CHOOSE: the country's ISO code, which starts the maps' names."),
            $"country = {Toml.Quote(Section.OpenChoice)}",
            "spin_up = [1981, 2000]",
            .. last < 2020
                ? [Tr($"# GUESS: the protocol's warm-up ends in 2020, but the files in {last}.")]
                : (string[])[],
            $"warm_up = [2001, {last}]",
        ]);
        return lines;
    }

    private static bool Matches(string path, string pattern) =>
        Regex.IsMatch(Path.GetFileNameWithoutExtension(path), pattern, RegexOptions.IgnoreCase);

    private static LayerPart[] LayerPartsOf(RasterFile[] files) =>
        [.. files.SelectMany(file => file.Bands.Select(band => new LayerPart(file, band, 1, default)))];

    /// <summary>Of the first twelve bands.</summary>
    private static MapStatistics Sample(LayerGuess guess, RasterFile[] files)
    {
        var values = MapStatistics.Of(
            [
                .. LayerPartsOf(files)
                    .Take(Calendars.Months)
                    .SelectMany(part => RasterSample.Of(part.File, part.Band, Decoding.AsLabelled, part.File.Grid.All)),
            ],
            float.NaN
        );
        guess.Reasons.Add(Tr($"values run from {values.Min:G4} to {values.Max:G4}"));
        return values;
    }

    private static void SetUnit(LayerGuess guess, string? unit)
    {
        if (unit is null)
            guess.Ask("unit", Tr($"the values do not settle the unit. It is one of {UnitGuess.Choices(guess.Kind)}"));
        else
            guess.AddText("unit", unit);
    }

    /// <summary>A concentration has values like a stock's, so the file must call itself a stock or GSOCmap.</summary>
    private static void Stock(LayerGuess guess, RasterFile[] files)
    {
        bool isStock = Regex.IsMatch(
            $"{Path.GetFileName(files[0].Path)} {files[0].Bands[0].Description}",
            "gsoc|stock|ocs|t_ha",
            RegexOptions.IgnoreCase
        );
        SetUnit(guess, isStock && Sample(guess, files).Mean is > 15 and < 200 ? "t/ha" : null);
    }

    private static void Clay(LayerGuess guess, RasterFile[] files)
    {
        SetUnit(
            guess,
            Sample(guess, files) switch
            {
                { Max: > 100 and <= 1000 } => "g/kg",
                { Max: > 1 and <= 100 } => "%",
                _ => null,
            }
        );
        if (files.Length > 1)
            guess.AddText("combine", "depth");
    }

    private static void Classes(LayerGuess guess, RasterFile[] files)
    {
        Preset? preset = Presets.All.FirstOrDefault(known =>
            known.Legend is not null && known.IsProduct(Path.GetFileName(files[0].Path))
        );
        if (preset is null)
            guess.Ask(
                "preset",
                Tr("its name does not give its legend. Write \"gsocseq\" for FAO's classes, or \"esa-cci\"")
            );
        else
            guess.AddText("preset", preset.Name);
    }

    private static void Cover(LayerGuess guess, RasterFile[] files)
    {
        MapStatistics values = Sample(guess, files);
        // A fraction that never falls below 0.6 would pass for the factor, but FAO's scripts name their factors
        // Cov_stack.
        SetUnit(
            guess,
            values.Min < 0.59 ? "fraction"
                : Matches(files[0].Path, "cov_stack|factor") ? "factor"
                : null
        );
    }

    private void Weather(LayerGuess guess, RasterFile[] files)
    {
        MapStatistics values = Sample(guess, files);
        bool isTemperature = guess.Kind == RothCInputs.Temperature;
        bool isKelvin =
            isTemperature
            && values is { Min: > 200, Max: < 325 }
            && files[0].Bands[0].Packing.Storage is Storage.Float32 or Storage.Float64
            && values.Mean > 250;
        string? labelled = guess.Kind.FindLabel(files[0].Bands[0].Unit)?.Name;
        // Tenths of a degree in the tropics look like kelvins.
        SetUnit(
            guess,
            labelled
                ?? (
                    isKelvin ? null
                    : isTemperature ? "degC"
                    : values.Max > 25 ? "mm"
                    : null
                )
        );
        bool inTenths =
            guess.Kind != RothCInputs.Rain
            && !isKelvin
            && labelled != "K"
            && (values.Max > (isTemperature ? 50 : 450) || values.Min < -75);
        if (inTenths)
        {
            guess.Reasons.Add(Tr("so they are tenths, as TerraClimate stores them"));
            guess.Add("scale", "0.1");
        }
        if (TimeSeries.Of(LayerPartsOf(files), null) is not { } series)
        {
            guess.Ask("start", Tr("the bands have no dates. Give the first month, as in \"1981-01\""));
            return;
        }
        int[] whole = [.. series.ByYear().Where(year => year.Steps.WholeYears == 1).Select(year => year.Year)];
        (years ??= [.. whole]).IntersectWith(whole);
    }

    private (string Pattern, string[] Files)[] Named(string names, string otherNames = "(?!)") =>
        [.. sets.Where(set => Matches(set.Files[0], names) && !Matches(set.Files[0], otherNames))];

    /// <summary>False if the files cannot be read.</summary>
    private bool Read((string Pattern, string[] Files) set, Func<RasterFile[], bool> use)
    {
        List<RasterFile> files = [];
        try
        {
            foreach (string name in set.Files)
                files.Add(RasterFile.Open(Path.Combine(folder, name)));
            return use([.. files]);
        }
        catch (InputException)
        {
            return false;
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    private List<string> Slot(
        LayerKind kind,
        (string Pattern, string[] Files)[] found,
        Action<LayerGuess, RasterFile[]> draft
    )
    {
        List<LayerGuess> guesses = [];
        foreach ((string Pattern, string[] Files) set in found)
        {
            var guess = new LayerGuess(kind, [$"path = {Toml.Quote(set.Pattern)}"], Tr("from its name"));
            bool Draft(RasterFile[] files)
            {
                draft(guess, files);
                return true;
            }
            if (Read(set, Draft))
                guesses.Add(guess);
        }
        return RunFileDraft.Lines([.. guesses], kind, isRequired: true);
    }
}
