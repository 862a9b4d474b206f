using GridSoc.Diagnostics;
using GridSoc.Engine.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.Text;
using GridSoc.Engine.Tiles;
using GridSoc.Geo.Rasters;
using GridSoc.Science.RothC;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>RothC on the grid, in the three phases of FAO's GSOCseq.</summary>
internal sealed class RothCJob : Job
{
    public static readonly JobType Type = new(
        "rothc",
        [RothCSettings.Scripts, "rothc"],
        RothCInputs.Declared,
        file => new RothCJob(file),
        RothCSettings.Restore
    )
    {
        ReadLand = RothCInputs.ReadLand,
        Land = [new(LayerRole.Required, LayerKinds.LandCover)],
        DraftKeys = DraftKeys,
    };

    private const int LongestPeriod = 60;

    private readonly RunFile file;
    private readonly List<LayerSpec> spinUp = [],
        warmUp = [];

    private RothCJob(RunFile file)
    {
        this.file = file;
        Section own = file.Root.TableOrEmpty("rothc");
        Settings = new(
            file.ModelName!,
            new(
                ReadCountry(own),
                ReadPeriod(own, "spin_up", [1981, 2000]),
                ReadPeriod(own, "warm_up", [2001, 2020]),
                own.Whole("years", 1, 200) ?? 20,
                ReadGains(own),
                file.Input(LayerKinds.Ph) is not null
            )
        );
        if (file.Root.TableOrEmpty("uncertainty").Has("input_error"))
            file.Root.TableOrEmpty("uncertainty").Report("input_error", Messages.ProtocolHasOwnErrors());
        if (file.Input(LayerKinds.SocStock) is { DepthCm: not (null or Protocol.DepthCm) } carbon)
            file.Root.TableOrEmpty("inputs").Report(carbon.Name, Messages.ProtocolDepth());
        CheckPeriods(own);
        for (int i = 0; i < file.Inputs.Count; i++)
        {
            // The protocol takes a month without any image as bare.
            if (file.Inputs[i].Kind == RothCInputs.Cover && file.Inputs[i].Unit != RothCInputs.Cover.Units[0])
                file.Inputs[i] = file.Inputs[i] with { Role = LayerRole.ZeroIfMissing };
        }
        SplitWeather();
    }

    public override RothCSettings Settings { get; }

    public override IEnumerable<LayerSpec> OwnLayers => spinUp.Concat(warmUp);

    public override IEnumerable<MapSpec> Maps => RothCProducts.All(Settings.Protocol).Select(product => product.Map);

    /// <summary>A small batch keeps its hundreds of months in the processor's cache.</summary>
    public override int BatchSize => 128;

    public override IKernel CreateKernel(Settings settings, PackedCells cells)
    {
        double[] Values(string name) => cells.Values(file.Inputs.Find(input => input.Name == name)!);
        Weather WeatherOf(List<LayerSpec> layers) =>
            new(cells.Steps(layers[0]), cells.Steps(layers[1]), cells.Steps(layers[2]));
        var batch = new ProtocolBatch(
            Values("soc_stock"),
            Values("clay"),
            cells.Steps(file.Input(RothCInputs.Cover)!),
            Values("land_cover.grassland"),
            Values("land_cover.paddy"),
            WeatherOf(spinUp),
            WeatherOf(warmUp)
        );
        return new RothCKernel(Settings, batch, Settings.Protocol.HasPh ? Values("ph") : null, cells);
    }

    public override void CheckPlan(IReadOnlyList<Layer> layers, Grid grid, Findings findings)
    {
        const double ThirtySecondsRadians = Math.PI / 180 / 120;
        if (layers.First(layer => layer.Spec.Kind == LayerKinds.SocStock) is { DepthCm: < Protocol.DepthCm } carbon)
            findings.Add(Messages.ProtocolDepth().At(carbon.Spec.Place));
        bool IsFaos(double side) => Math.Abs(side * grid.Crs.UnitSize / ThirtySecondsRadians - 1) < 1e-3;
        if (!grid.Crs.IsGeographic || !IsFaos(grid.CellWidth) || !IsFaos(grid.CellHeight))
            findings.Add(Messages.GridIsNotFaos(grid.ToString()));
    }

    /// <summary><paramref name="years"/> are those that every dated series has whole.</summary>
    private static IEnumerable<string> DraftKeys(IReadOnlySet<int> years)
    {
        int last = Enumerable.Range(2001, 20).TakeWhile(years.Contains).LastOrDefault(2020);
        int first = Enumerable.Range(1981, 20).Reverse().TakeWhile(years.Contains).LastOrDefault(1981);
        yield return "[model]";
        yield return "name = \"gsocseq\"   # as FAO's scripts compute it; \"rothc\" is the official model";
        yield return "";
        yield return "[rothc]";
        yield return Tr("# CHOOSE: the country's ISO code, which starts the maps' names.");
        yield return $"country = {Toml.Quote(Section.OpenChoice)}";
        if (first > 1981)
            yield return Tr($"# GUESS: the protocol's spin-up starts in 1981, but the files in {first}.");
        yield return $"spin_up = [{first}, 2000]";
        if (last < 2020)
            yield return Tr($"# GUESS: the protocol's warm-up ends in 2020, but the files in {last}.");
        yield return $"warm_up = [2001, {last}]";
    }

    /// <summary>The warm-up may replay the spin-up's years, but cannot come before them.</summary>
    private void CheckPeriods(Section own)
    {
        (int[] spin, int[] warm) = (Settings.Protocol.SpinUp, Settings.Protocol.WarmUp);
        string Years(int[] period) => $"{period[0]}–{period[1]}";
        if (spin[0] > warm[1])
            own.Report("spin_up", Messages.SpinUpAfterWarmUp(Years(spin), Years(warm)));
        else if (spin[1] + 1 != warm[0])
            own.Report("spin_up", Messages.PeriodsDoNotMeet(Years(spin), Years(warm)));
    }

    private static string ReadCountry(Section own)
    {
        string? country = own.Text("country");
        if (country is { Length: > 0 and <= 20 } && country.All(char.IsAsciiLetterOrDigit))
            return country;
        own.Report("country", Messages.CountryForm());
        return "ISO";
    }

    private static int[] ReadPeriod(Section own, string key, int[] usual)
    {
        if (own.Numbers(key) is not { } years)
            return usual;
        if (
            years is [>= 0 and double first, <= 9999 and double last]
            && first % 1 == 0
            && last % 1 == 0
            && last - first is >= 0 and < LongestPeriod
        )
            return [(int)first, (int)last];
        own.Report(key, Messages.PeriodForm(LongestPeriod));
        return usual;
    }

    private static double[] ReadGains(Section own)
    {
        double[] usual = [0.05, 0.1, 0.2];
        if (own.Texts("gains") is not { } texts)
            return usual;
        double[] gains = [.. texts.Select(Section.ParsePercent).OfType<double>()];
        if (gains.Length == usual.Length && texts.Length == usual.Length)
            return gains;
        own.Report("gains", Messages.GainsForm());
        return usual;
    }

    /// <summary>
    /// Each series is read as two layers, one for each period, whose files may lie on different grids.
    /// </summary>
    private void SplitWeather()
    {
        static LayerSpec For(LayerSpec series, int[] years, string phase) =>
            series with
            {
                Name = $"{series.Name} ({phase})",
                Years = (years[0], years[1]),
            };
        foreach (LayerSpec series in file.Inputs.Where(input => input.Timing == Timing.Series).ToArray())
        {
            if (series.Paths.Length == 0 || series.Years is not null || series.Combine is not null)
                file.Root.TableOrEmpty("inputs").Report(series.Name, Messages.NeedsSeries());
            file.Inputs.Remove(series);
            spinUp.Add(For(series, Settings.Protocol.SpinUp, "spin-up") with { IsSummarised = true });
            warmUp.Add(For(series, Settings.Protocol.WarmUp, "warm-up"));
        }
    }
}
