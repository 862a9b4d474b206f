using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Cropland;
using GridSoc.Engine.Jobs.Saturation.Scenarios;
using GridSoc.Engine.Text;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Rasters;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>Existing carbon, its capacity by one of several methods, the potential between them, and scenarios that start there.</summary>
internal sealed class SaturationJob : Job
{
    /// <summary>A series that ends after this year is of a future climate.</summary>
    private const string LastPresentYear = "2030";

    public static readonly JobType Type = new SaturationType();

    private readonly LayerSpec[] inputs;

    public SaturationJob(RunFile file)
        : base(file)
    {
        Section model = file.Root.TableOrEmpty("model");
        Method = WithErrors(
            WithLayers(MethodKeys.Read(model, file.Input(SaturationInputs.Stratum) is not null)),
            file.Root.TableOrEmpty("uncertainty")
        );
        CheckInputs(file.Root.TableOrEmpty("inputs"));
        inputs = [.. file.Inputs.Select(AsRead)];
        Scenarios = ScenarioSpec.ReadAll(file.Root, file);
        var info = new ModelInfo(
            Method.Model.Name,
            model.Path("file"),
            Method.Model.DepthCm,
            Method.DepthCm,
            Method.Model.Upland,
            Method.Model.Paddy
        );
        Settings = new(
            info,
            ReadUncertainty(file.Root.TableOrEmpty("uncertainty")),
            [.. Scenarios.Select(scenario => scenario.Info)]
        )
        {
            Mineral = Method.Mineral,
            Strata = Method.Strata,
        };
    }

    /// <summary>The same job, with the strata that its first pass found.</summary>
    public SaturationJob(SaturationJob job, Strata found)
        : base(job.File)
    {
        inputs = job.inputs;
        Scenarios = job.Scenarios;
        Method = job.Method with { Strata = found };
        Settings = job.Settings with { Strata = found };
    }

    /// <summary>Without the carbon layers' depths, which are known only once their files are open.</summary>
    public Method Method { get; }

    public ScenarioSpec[] Scenarios { get; }

    public override SaturationSettings Settings { get; }

    public override IEnumerable<LayerSpec> Layers =>
        inputs.Concat(
            Scenarios.SelectMany(scenario => scenario.Parameters).SelectMany(land => land).OfType<LayerSpec>()
        );

    public override IEnumerable<string> OwnFiles => Settings.Model.File is { } path ? [path] : [];

    public override IEnumerable<MapSpec> Maps => SaturationMaps.All(Settings, File.Lands);

    public override int BatchSize => ScenarioKernel.BatchSize(Settings.Scenarios.Select(scenario => scenario.Schedule));

    private LayerSpec? WateredShare => File.Input(CroplandKinds.IrrigatedShare);

    public static bool IsIrrigation(LayerKind? kind) =>
        kind == CroplandKinds.Irrigation
        || kind == CroplandKinds.IrrigationUpland
        || kind == CroplandKinds.IrrigationPaddy;

    public static LayerInfo CarbonLayer(Settings settings) =>
        settings.Layers.First(layer => settings.KindOf(layer)?.HasDepth == true);

    public override void CheckPlan(IReadOnlyList<Layer> layers, Grid grid, Findings findings)
    {
        // Without a share, a map's gaps may be land that is not irrigated, or land that is no cropland.
        IEnumerable<Layer> averaged = layers.Where(layer =>
            IsIrrigation(layer.Spec.Kind) && layer is { Raster: not null, Resampling: Resampling.Mean }
        );
        foreach (Layer layer in averaged.Where(layer => WateredShare is null && layer.HasGaps()))
            findings.Add(Messages.IrrigationGapsNotAveraged().At(layer.Spec.Place));

        static bool IsOtherClimate(Layer layer) =>
            layer.Spec.IsAdjusted
            || (layer.Period is [_, string last] && string.CompareOrdinal(last[..4], LastPresentYear) > 0);
        if (
            layers.Any(layer =>
                (layer.Spec.Kind == LayerKinds.Temperature || layer.Spec.Kind == LayerKinds.Precipitation)
                && IsOtherClimate(layer)
            )
        )
            findings.Add(Method.IsRegression ? Messages.RegressionInOtherClimate() : Messages.StrataInOtherClimate());
    }

    public override FirstPass? StartFirstPass()
    {
        (CellBatch, Action) CreateBatch(Settings settings, PackedCells cells)
        {
            CellBatch batch = new StockColumns(cells, withErrors: false).Batch;
            var kernel = new CellKernel(MethodFor(settings));
            return (batch, () => kernel.Evaluate(batch));
        }
        return Method.Strata is { } strata
            ? new StrataPass(this, strata, CreateBatch, found => new SaturationJob(this, found))
            : null;
    }

    public override IKernel CreateKernel(ResultSchema schema, PackedCells cells) =>
        new SaturationKernel(MethodFor(schema.Settings), schema, Scenarios, cells);

    public override IKernel CreateShiftedKernel(ResultSchema schema, PackedCells shifted, IKernel central) =>
        new DrawnKernel((SaturationKernel)central, shifted);

    /// <summary>The method, with the depths of the open layers.</summary>
    public Method MethodFor(Settings settings)
    {
        Method method = Method with { CarbonDepthCm = CarbonLayer(settings).DepthCm!.Value };
        return
            Array.Find(settings.Layers, layer => layer.Kind == SaturationInputs.MineralCarbon.Key)?.DepthCm
                is { } depthCm
            ? method with
            {
                Mineral = method.Mineral! with { MappedDepthCm = depthCm },
            }
            : method;
    }

    private LayerSpec? InputOf(Driver driver) =>
        File.Inputs.FirstOrDefault(input => input.IsInput && SaturationInputs.DriverOf(input.Kind.Key) == driver);

    private Method WithLayers(Method method) =>
        method with
        {
            CarbonForm = InputOf(Driver.Carbon) is { } carbon ? SaturationInputs.FormOf(carbon.Kind) : default,
            UplandIrrigation = InputOf(Driver.IrrigationUpland) is null ? Driver.Irrigation : Driver.IrrigationUpland,
            PaddyIrrigation = InputOf(Driver.IrrigationPaddy) is null ? Driver.Irrigation : Driver.IrrigationPaddy,
            IsPartlyIrrigated = WateredShare is not null,
            Mineral = method.Mineral is null
                ? null
                : method.Mineral with
                {
                    GivesSand = InputOf(Driver.Silt)?.Kind == LayerKinds.Sand,
                    Mapped = InputOf(Driver.MineralCarbon) is { } mapped ? SaturationInputs.FormOf(mapped.Kind) : null,
                },
        };

    private static Method WithErrors(Method method, Section uncertainty)
    {
        bool Wanted(string key, bool isOfMethod)
        {
            bool isOn = uncertainty.Flag(key) ?? false;
            if (isOn && !isOfMethod)
                uncertainty.Report(key, Messages.NotUsedByMethod());
            return isOn && isOfMethod;
        }
        method = method with
        {
            ModelError = Wanted("model_error", method.Strata is null),
            ParameterError = Wanted("parameter_error", method.IsRegression),
        };
        if (method.ParameterError && ModelFile.LacksCovariance(method.Model) is { } cause)
            uncertainty.Report("parameter_error", cause);
        if (method is { ModelError: true, Mineral.Line.High.SlopeSd: 0 })
            uncertainty.Report("model_error", Messages.LineLacksError());
        return method;
    }

    /// <summary>A scenario may name the clay's layer again, so that stays the same object.</summary>
    private LayerSpec AsRead(LayerSpec input)
    {
        if (input.Unit.IsVolume)
            return input with { SpreadOver = new(LandsWateredBy(input), WateredShare) };
        if (input.Kind == SaturationInputs.Stratum)
            return input with
            {
                Resampling = input.Resampling == Resampling.Nearest ? Resampling.Nearest : Resampling.Majority,
            };
        if (input.Kind != SaturationInputs.LowActivity)
            return input;
        double[]? classes = File
            .Root.TableOrEmpty("inputs")
            .Table(input.Name)!
            .Numbers(SaturationInputs.LowClasses.Name);
        return classes is null ? input : input with { Classes = classes, Resampling = Resampling.Mean };
    }

    private string[] LandsWateredBy(LayerSpec layer)
    {
        Driver[] byLand = [Method.UplandIrrigation, Method.PaddyIrrigation];
        return [.. Type.Lands.Where((_, land) => byLand[land] == SaturationInputs.DriverOf(layer.Kind.Key))];
    }

    private UncertaintyInfo ReadUncertainty(Section uncertainty)
    {
        var settings = new UncertaintyInfo(File.InputError, Method.ModelError, Method.ParameterError)
        {
            Sources = StockError.AllOf(File, Method, ErrorReader.ReadCorrelation(uncertainty, "model_correlation")),
            Draws = File.Errors.Draws,
            Seed = File.Errors.Seed,
        };
        bool needsSources =
            settings.IsCorrelated || settings.Draws is not null || File.Output.Report || File.Text.Variants is not null;
        return needsSources ? settings : settings with { Sources = null };
    }

    private void CheckInputs(Section section)
    {
        LayerSpec[] water = [.. File.Inputs.Where(input => IsIrrigation(input.Kind))];
        if (WateredShare is not null && water.Length == 0)
            section.Report(WateredShare.Name, Messages.ShareNeedsIrrigation());
        foreach (
            LayerSpec layer in water.Where(layer =>
                File.Lands.Length > 1 && !LandsWateredBy(layer).Intersect(File.Lands).Any()
            )
        )
            section.Report(layer.Name, Messages.IrrigationUnused());
        foreach (
            string land in File.Lands[..^1]
                .Where(land => Method.IsRegression && Method.Model.For(Names.Parse<LandType>(land)) is null)
        )
            section.Report(land, Messages.ModelLacksLand(Method.Model.Name, land));
        foreach (Bins bins in Method.Strata?.Bins ?? [])
            if (InputOf(bins.Driver) is { } given && given.Kind.Key != bins.Name)
                section.Report("", Messages.InputMissing($"`{bins.Name}`"));
        if (Method.Mineral?.Mapped is not null && File.Root.TableOrEmpty("model").Has("mineral_share"))
            File.Root.TableOrEmpty("model").Report("mineral_share", Messages.NotUsedByMethod());
    }
}
