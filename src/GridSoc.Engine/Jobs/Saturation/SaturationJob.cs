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

/// <summary>
/// Existing carbon, saturation and potential by the method of Qin, Huang and Zhuang 2013, and scenarios that start from
/// them.
/// </summary>
internal sealed class SaturationJob : Job
{
    public static readonly JobType Type = new SaturationType();

    private readonly LayerSpec[] inputs;

    public SaturationJob(RunFile file)
        : base(file)
    {
        Section model = file.Root.TableOrEmpty("model");
        string? modelPath = model.Path("file");
        Method = ReadMethod(model, modelPath, file.Root.TableOrEmpty("uncertainty"));
        CheckInputs(file.Root.TableOrEmpty("inputs"));
        inputs =
        [
            .. file.Inputs.Select(input =>
                input.Unit.IsVolume ? input with { SpreadOver = new(LandsWateredBy(input), WateredShare) } : input
            ),
        ];
        Scenarios = ScenarioSpec.ReadAll(file.Root, file);
        Settings = new(
            new(
                Method.Model.Name,
                modelPath,
                Method.Model.DepthCm,
                Method.DepthCm,
                Method.Model.Upland,
                Method.Model.Paddy
            ),
            ReadUncertainty(file.Root.TableOrEmpty("uncertainty")),
            [.. Scenarios.Select(scenario => scenario.Info)]
        );
    }

    /// <summary>Without the carbon layer's form and depth, which are known only once its files are open.</summary>
    public Method Method { get; }

    public ScenarioSpec[] Scenarios { get; }

    public override SaturationSettings Settings { get; }

    /// <summary>A scenario may name an input's layer again, so only a volume of water is given in a new form.</summary>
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

    /// <summary>Without a share, a map's gaps may be land that is not irrigated, or land that is no cropland.</summary>
    public override void CheckPlan(IReadOnlyList<Layer> layers, Grid grid, Findings findings)
    {
        IEnumerable<Layer> averaged = layers.Where(layer =>
            IsIrrigation(layer.Spec.Kind) && layer is { Raster: not null, Resampling: Resampling.Mean }
        );
        foreach (Layer layer in averaged.Where(layer => WateredShare is null && layer.HasGaps()))
            findings.Add(Messages.IrrigationGapsNotAveraged().At(layer.Spec.Place));
    }

    public static Driver DriverOf(string key) =>
        SaturationType.Drivers.First(driver => driver.Input.Kinds.Any(kind => kind.Key == key)).Driver;

    public static LayerKind KindOf(Driver driver, CarbonForm form) =>
        SaturationType
            .Drivers.First(its => its.Driver == driver)
            .Input.Kinds.First(kind => driver != Driver.Carbon || FormOf(kind) == form);

    public static CarbonForm FormOf(LayerKind carbon)
    {
        if (carbon == LayerKinds.Som)
            return CarbonForm.OrganicMatter;
        return carbon == LayerKinds.SocStock ? CarbonForm.Stock : CarbonForm.Soc;
    }

    public static LayerInfo CarbonLayer(Settings settings) =>
        settings.Layers.First(layer => settings.KindOf(layer)?.HasDepth == true);

    public override IKernel CreateKernel(ResultSchema schema, PackedCells cells)
    {
        LayerInfo carbon = CarbonLayer(schema.Settings);
        Method method = Method with
        {
            CarbonForm = FormOf(schema.Settings.KindOf(carbon)!),
            CarbonDepthCm = carbon.DepthCm!.Value,
            SplitVariance = schema.Settings.Output.Report,
        };
        return new SaturationKernel(method, schema, Scenarios, cells);
    }

    public override IKernel CreateShiftedKernel(ResultSchema schema, PackedCells shifted, IKernel central) =>
        new DrawnKernel((SaturationKernel)central, shifted);

    private string[] LandsWateredBy(LayerSpec layer)
    {
        Driver[] byLand = [Method.UplandIrrigation, Method.PaddyIrrigation];
        return [.. Type.Lands.Where((_, land) => byLand[land] == DriverOf(layer.Kind.Key))];
    }

    private Method ReadMethod(Section model, string? path, Section uncertainty)
    {
        if (model.Has("name") && model.Has("file"))
            model.Report("file", Messages.ModelNameAndFile());
        SaturationModel? calibrated = path is null ? null : model.Try("file", () => ModelFile.Read(path));
        SaturationModel chosen = calibrated
            ?? SaturationModel.Published.FirstOrDefault(known => known.Name == File.ModelName)
            ?? SaturationModel.Qin2013;
        var method = new Method(chosen, model.Number(SaturationType.Depth) ?? chosen.DepthCm)
        {
            UplandIrrigation = File.Input(CroplandKinds.IrrigationUpland) is null
                ? Driver.Irrigation
                : Driver.IrrigationUpland,
            PaddyIrrigation = File.Input(CroplandKinds.IrrigationPaddy) is null
                ? Driver.Irrigation
                : Driver.IrrigationPaddy,
            IsPartlyIrrigated = WateredShare is not null,
            ModelError = uncertainty.Flag("model_error") ?? false,
            ParameterError = uncertainty.Flag("parameter_error") ?? false,
        };
        if (method.ParameterError && ModelFile.LacksCovariance(chosen) is { } cause)
            uncertainty.Report("parameter_error", cause);
        return method;
    }

    private UncertaintyInfo ReadUncertainty(Section uncertainty)
    {
        var settings = new UncertaintyInfo(File.InputError, Method.ModelError, Method.ParameterError)
        {
            Sources = StockError.AllOf(File, ErrorReader.ReadCorrelation(uncertainty, "model_correlation")),
            Draws = File.Errors.Draws,
            Seed = File.Errors.Seed,
        };
        return settings.IsCorrelated || settings.Draws is not null || File.Output.Report
            ? settings
            : settings with
            {
                Sources = null,
            };
    }

    private void CheckIrrigation(Section inputs)
    {
        LayerSpec[] water = [.. File.Inputs.Where(input => IsIrrigation(input.Kind))];
        if (WateredShare is not null && water.Length == 0)
            inputs.Report(WateredShare.Name, Messages.ShareNeedsIrrigation());
        foreach (
            LayerSpec layer in water.Where(layer =>
                File.Lands.Length > 1 && !LandsWateredBy(layer).Intersect(File.Lands).Any()
            )
        )
            inputs.Report(layer.Name, Messages.IrrigationUnused());
    }

    private void CheckInputs(Section inputs)
    {
        CheckIrrigation(inputs);

        foreach (string land in File.Lands[..^1].Where(land => Method.Model.For(Names.Parse<LandType>(land)) is null))
            inputs.Report(land, Messages.ModelLacksLand(Method.Model.Name, land));
    }
}
