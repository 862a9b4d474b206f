using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Science.RothC;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>The layers of a RothC run, as each phase reads them, and their places in a batch.</summary>
internal sealed class RothCLayers
{
    private readonly RothCSettings settings;
    private readonly LayerSpec?[] gains;
    private readonly ManagedScenario[] scenarios;
    private readonly LayerSpec[] others;
    private readonly List<LayerSpec> spinUp = [],
        warmUp = [];

    public RothCLayers(RunFile file, RothCSettings settings, LayerSpec?[] gains, ManagedScenario[] scenarios)
    {
        this.settings = settings;
        this.gains = gains;
        this.scenarios = scenarios;
        others = [.. file.Inputs.Where(input => input.Timing != Timing.Series).Select(AsRead)];
        // Each series is read as two layers, one for each period, whose files may lie on different grids.
        foreach (LayerSpec series in file.Inputs.Where(input => input.Timing == Timing.Series))
        {
            if (series.Paths.Length == 0 || series.Years is not null || series.Combine is not null)
                file.Root.TableOrEmpty("inputs").Report(series.Name, Messages.NeedsSeries());
            spinUp.Add(ForPhase(series, settings.Protocol.SpinUp, isSpinUp: true));
            if (settings.Protocol.WarmUp.Length > 0)
                warmUp.Add(ForPhase(series, settings.Protocol.WarmUp, isSpinUp: false));
        }
    }

    public IEnumerable<LayerSpec> All =>
        [
            .. others,
            .. spinUp,
            .. warmUp,
            .. gains.OfType<LayerSpec>(),
            .. scenarios.SelectMany(scenario => scenario.Changes.Values),
        ];

    /// <summary>The years whose land use counts: the spin-up's last, and then those of the warm-up.</summary>
    private int[] YearsOfUse
    {
        get
        {
            ProtocolInfo protocol = settings.Protocol;
            int[] warm = protocol.WarmUp is [int first, int last] ? [.. Enumerable.Range(first, last - first + 1)] : [];
            return [protocol.SpinUp[1], .. warm];
        }
    }

    public ProtocolBatch BatchIn(PackedCells cells, Settings run)
    {
        Weather WeatherOf(List<LayerSpec> layers) =>
            layers.Count == 0
                ? new([], [], [])
                : new(cells.Steps(layers[0]), cells.Steps(layers[1]), cells.Steps(layers[2]));
        double[][]? StepsOf(LayerKind kind) => Find(kind) is { } layer ? cells.Steps(layer) : null;
        return new(
            StepsOf(LayerKinds.SocStock)![0],
            StepsOf(LayerKinds.Clay)![0],
            StepsOf(RothCInputs.Cover)!,
            cells.Shares[(int)RothCLand.Grassland],
            cells.Shares[(int)RothCLand.Paddy],
            WeatherOf(spinUp),
            WeatherOf(warmUp)
        )
        {
            Management = new()
            {
                Manure = StepsOf(RothCInputs.Manure)?[0],
                Irrigation = StepsOf(RothCInputs.Irrigation),
                Uses =
                [
                    .. LandUse.OfProtocol.Select(
                        (use, i) => use with { DpmToRpm = settings.Protocol.DpmRpm?[i] ?? use.DpmToRpm }
                    ),
                ],
                UseByYear = UseByYear(cells, run),
            },
            Scenarios = [.. scenarios.Select(scenario => scenario.In(cells))],
        };
    }

    public double[]? StockErrorsIn(PackedCells cells) =>
        Find(LayerKinds.SocStock) is { Error.IsAny: true } stock ? cells.Errors(stock) : null;

    /// <summary>By FAO's scenario from BAU on, then by cell: the share by which it raises the input.</summary>
    public double[][] GainsIn(PackedCells cells) =>
        [
            PackedCells.NewColumn(),
            .. gains.Zip(settings.Protocol.Gains, (layer, share) =>
                layer is null ? [.. Enumerable.Repeat(share!.Value, PackedCells.Capacity)] : cells.Values(layer)
            ),
        ];

    private static LayerSpec ForPhase(LayerSpec series, int[] years, bool isSpinUp) =>
        series with
        {
            Name = $"{series.Name} ({(isSpinUp ? "spin-up" : "warm-up")})",
            Years = (years[0], years[1]),
            IsSummarised = isSpinUp,
            Fallback = series.Fallback is null ? null : ForPhase(series.Fallback, years, isSpinUp),
        };

    private LayerSpec? Find(LayerKind kind) => Array.Find(others, input => input.Kind == kind);

    private LayerSpec AsRead(LayerSpec input)
    {
        if (input.Timing is Timing.Dated or Timing.Latest)
            return input with { YearsInUse = (YearsOfUse.Min(), settings.Protocol.StartYear) };
        // The protocol takes a month without any image as bare.
        return input.Kind == RothCInputs.Cover && input.Unit != RothCInputs.Cover.Units[0]
            ? input with
            {
                Role = LayerRole.ZeroIfMissing,
            }
            : input;
    }

    private double[][]? UseByYear(PackedCells cells, Settings run)
    {
        if (Array.Find(run.Layers, layer => layer.Name == RothCLandCover.History)?.Dates is not { } dates)
            return null;
        double[][] maps = cells.Steps(others.First(layer => layer.Name == RothCLandCover.History));
        return [.. YearsOfUse.Select(year => maps[Math.Max(0, Array.FindLastIndex(dates, date => date <= year))])];
    }
}
