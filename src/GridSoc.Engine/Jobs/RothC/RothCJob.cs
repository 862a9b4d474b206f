using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Text;
using GridSoc.Geo.Rasters;
using GridSoc.Science.RothC;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>RothC on the grid, in the three phases of FAO's GSOCseq.</summary>
internal sealed class RothCJob : Job
{
    public static readonly JobType Type = new RothCType();

    private readonly RothCLayers layers;

    /// <summary>Null if the gains are not capped.</summary>
    private readonly Method? cap;

    public RothCJob(RunFile file)
        : base(file)
    {
        Section own = file.Root.TableOrEmpty("rothc");
        cap = GainCap.MethodFor(file);
        ManagedScenario[] scenarios = ManagedScenario.ReadAll(file);
        (int[] spinUp, int[] warmUp) = ProtocolKeys.ReadPeriods(own);
        (double?[] gains, LayerSpec?[] gainLayers) = ProtocolKeys.ReadGains(own);
        var protocol = new ProtocolInfo(
            ProtocolKeys.ReadCountry(own),
            spinUp,
            warmUp,
            own.Whole(ProtocolKeys.Years) ?? (int)ProtocolKeys.Years.Default!,
            gains,
            cap is not null
        )
        {
            Named =
                scenarios.Length > 0
                    ?
                    [
                        .. scenarios.Select(scenario => new NamedScenario(
                            scenario.Name,
                            scenario.Summary,
                            scenario.ChangesWater
                        )),
                    ]
                    : null,
            Cap = own.Has(GainCap.Table.Name) ? cap?.Model.Name : null,
            DpmRpm = ProtocolKeys.ReadRatios(own),
            HasManure = file.Input(RothCInputs.Manure) is null ? null : true,
        };
        Settings = new(file.ModelName!, protocol);
        layers = new(file, Settings, gainLayers, scenarios);

        if (file.Root.TableOrEmpty("uncertainty").Has("input_error"))
            file.Root.TableOrEmpty("uncertainty").Report("input_error", Messages.ProtocolHasOwnErrors());
        if (file.Input(LayerKinds.SocStock) is { DepthCm: not (null or Protocol.DepthCm) } carbon)
            file.Root.TableOrEmpty("inputs").Report(carbon.Name, Messages.ProtocolDepth());
    }

    /// <summary>The same job, with the strata that its first pass found for the cap.</summary>
    private RothCJob(RothCJob job, Strata found)
        : base(job.File)
    {
        Settings = job.Settings;
        layers = job.layers;
        cap = job.cap! with { Strata = found };
    }

    public override RothCSettings Settings { get; }

    public override IEnumerable<LayerSpec> Layers => layers.All;

    public override IEnumerable<string> OwnFiles =>
        File.Root.TableOrEmpty("rothc").Table(GainCap.Table.Name)?.Path("file") is { } path ? [path] : [];

    public override IEnumerable<MapSpec> Maps =>
        RothCProducts
            .All(Settings.Protocol)
            .Select(product => product.Map)
            .Concat(RothCQuantities.Maps(Settings.Protocol, withErrors: File.Errors.Sources.Length > 0));

    /// <summary>A small batch keeps its hundreds of months in the processor's cache. Errors add two copies of each month.</summary>
    public override int BatchSize => File.Errors.Sources.Length > 0 ? 64 : 128;

    public override FirstPass? StartFirstPass()
    {
        (CellBatch, Action) CreateBatch(Settings settings, PackedCells cells)
        {
            Protocol protocol = ProtocolOf(layers.BatchIn(cells, settings));
            var capacity = new GainCap(cap, cells, protocol);
            void Evaluate()
            {
                protocol.Summarise(cells.Padded);
                capacity.Evaluate();
            }
            return (capacity.Batch, Evaluate);
        }
        return cap?.Strata is { } strata
            ? new StrataPass(this, strata, CreateBatch, found => new RothCJob(this, found))
            : null;
    }

    public override IKernel CreateKernel(ResultSchema schema, PackedCells cells)
    {
        ProtocolBatch batch = layers.BatchIn(cells, schema.Settings) with { SocSd = layers.StockErrorsIn(cells) };
        Protocol protocol = ProtocolOf(batch);
        return new RothCKernel(
            schema,
            cells,
            batch,
            new(protocol, cells, Settings.Protocol, layers.GainsIn(cells)),
            cap is null ? null : new(cap, cells, protocol)
        );
    }

    public override IKernel CreateShiftedKernel(ResultSchema schema, PackedCells shifted, IKernel central) =>
        new RothCStocks(
            ProtocolOf(layers.BatchIn(shifted, schema.Settings)),
            shifted,
            Settings.Protocol,
            layers.GainsIn(shifted)
        );

    public override void CheckPlan(IReadOnlyList<Layer> layers, Grid grid, Findings findings)
    {
        if (layers.First(layer => layer.Spec.Kind == LayerKinds.SocStock) is { DepthCm: < Protocol.DepthCm } carbon)
            findings.Add(Messages.ProtocolDepth().At(carbon.Spec.Place));
        if (!FaoChecklist.IsFaosGrid(grid))
            findings.Add(Messages.GridIsNotFaos(grid.ToString()));
    }

    private Protocol ProtocolOf(ProtocolBatch batch) =>
        Protocol.For(batch, Settings.Variant == RothCSettings.Scripts, Settings.Protocol.Years);
}
