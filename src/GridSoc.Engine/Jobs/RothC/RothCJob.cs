using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo.Rasters;
using GridSoc.Science.RothC;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>RothC on the grid, in the three phases of FAO's GSOCseq.</summary>
internal sealed class RothCJob : Job
{
    public static readonly JobType Type = new RothCType();

    private const int LongestPeriod = 60;

    private readonly List<LayerSpec> spinUp = [],
        warmUp = [];

    private readonly LayerSpec[] others;

    public RothCJob(RunFile file)
        : base(file)
    {
        Section own = file.Root.TableOrEmpty("rothc");
        Settings = new(
            file.ModelName!,
            new(
                ReadCountry(own),
                ReadPeriod(own, "spin_up", [1981, 2000]),
                ReadPeriod(own, "warm_up", [2001, 2020]),
                own.Whole(RothCType.Years) ?? (int)RothCType.Years.Default!,
                ReadGains(own),
                file.Input(LayerKinds.Ph) is not null
            )
        );
        if (file.Root.TableOrEmpty("uncertainty").Has("input_error"))
            file.Root.TableOrEmpty("uncertainty").Report("input_error", Messages.ProtocolHasOwnErrors());
        if (file.Input(LayerKinds.SocStock) is { DepthCm: not (null or Protocol.DepthCm) } carbon)
            file.Root.TableOrEmpty("inputs").Report(carbon.Name, Messages.ProtocolDepth());
        CheckPeriods(own);
        others = [.. file.Inputs.Where(input => input.Timing != Timing.Series).Select(WithBareGaps)];
        SplitWeather();
    }

    public override RothCSettings Settings { get; }

    public override IEnumerable<LayerSpec> Layers => others.Concat(spinUp).Concat(warmUp);

    public override IEnumerable<MapSpec> Maps => RothCProducts.All(Settings.Protocol).Select(product => product.Map);

    /// <summary>A small batch keeps its hundreds of months in the processor's cache.</summary>
    public override int BatchSize => 128;

    public override IKernel CreateKernel(ResultSchema schema, PackedCells cells)
    {
        LayerSpec Layer(LayerKind kind) => others.First(input => input.Kind == kind);
        Weather WeatherOf(List<LayerSpec> layers) =>
            new(cells.Steps(layers[0]), cells.Steps(layers[1]), cells.Steps(layers[2]));
        var batch = new ProtocolBatch(
            cells.Values(Layer(LayerKinds.SocStock)),
            cells.Values(Layer(LayerKinds.Clay)),
            cells.Steps(Layer(RothCInputs.Cover)),
            cells.Shares[(int)RothCLand.Grassland],
            cells.Shares[(int)RothCLand.Paddy],
            WeatherOf(spinUp),
            WeatherOf(warmUp)
        );
        return new RothCKernel(
            schema,
            batch,
            Settings.Protocol.HasPh ? cells.Values(Layer(LayerKinds.Ph)) : null,
            cells
        );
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

    /// <summary>The protocol takes a month without any image as bare.</summary>
    private static LayerSpec WithBareGaps(LayerSpec input) =>
        input.Kind == RothCInputs.Cover && input.Unit != RothCInputs.Cover.Units[0]
            ? input with
            {
                Role = LayerRole.ZeroIfMissing,
            }
            : input;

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
                IsSummarised = phase == "spin-up" && series.Paths.Length > 0,
                Fallback = series.Fallback is null ? null : For(series.Fallback, years, phase),
            };
        foreach (LayerSpec series in File.Inputs.Where(input => input.Timing == Timing.Series))
        {
            if (series.Paths.Length == 0 || series.Years is not null || series.Combine is not null)
                File.Root.TableOrEmpty("inputs").Report(series.Name, Messages.NeedsSeries());
            spinUp.Add(For(series, Settings.Protocol.SpinUp, "spin-up"));
            warmUp.Add(For(series, Settings.Protocol.WarmUp, "warm-up"));
        }
    }
}
