using GridSoc.Diagnostics;
using GridSoc.Engine.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Saturation.Scenarios;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.Text;
using GridSoc.Engine.Tiles;
using GridSoc.Geo;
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
    /// <summary>The job's inputs, and what each is to the equations.</summary>
    public static readonly (Driver Driver, InputDeclaration Input)[] Drivers =
    [
        (Driver.Temperature, new(LayerRole.Required, LayerKinds.Temperature)),
        (Driver.Precipitation, new(LayerRole.Required, LayerKinds.Precipitation)),
        (Driver.Irrigation, new(LayerRole.ZeroIfMissing, LayerKinds.Irrigation)),
        (Driver.IrrigationUpland, new(LayerRole.ZeroIfMissing, LayerKinds.IrrigationUpland)),
        (Driver.IrrigationPaddy, new(LayerRole.ZeroIfMissing, LayerKinds.IrrigationPaddy)),
        (Driver.IrrigatedShare, new(LayerRole.ZeroIfMissing, LayerKinds.IrrigatedShare)),
        (Driver.Clay, new(LayerRole.Required, LayerKinds.Clay)),
        (Driver.Ph, new(LayerRole.Required, LayerKinds.Ph)),
        (
            Driver.Carbon,
            new(LayerRole.Required, LayerKinds.Soc, LayerKinds.Som, LayerKinds.SocStock) { SetsGrid = true }
        ),
        (
            Driver.BulkDensity,
            new(LayerRole.EstimatedIfMissing, LayerKinds.BulkDensity) { NotBeside = LayerKinds.SocStock }
        ),
        (
            Driver.CoarseFragments,
            new(LayerRole.ZeroIfMissing, LayerKinds.CoarseFragments) { NotBeside = LayerKinds.SocStock }
        ),
    ];

    public static readonly JobType Type = new(
        "saturation",
        [.. SaturationModel.Published.Select(model => model.Name)],
        [.. Drivers.Select(driver => driver.Input)],
        file => new SaturationJob(file),
        SaturationSettings.Restore
    );

    private readonly RunFile file;

    private SaturationJob(RunFile file)
    {
        this.file = file;
        Section model = file.Root.TableOrEmpty("model");
        string? modelPath = model.Path("file");
        Method = ReadMethod(model, modelPath, file.Root.TableOrEmpty("uncertainty"));
        CheckInputs(file.Root.TableOrEmpty("inputs"));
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

    public override IEnumerable<LayerSpec> OwnLayers =>
        Scenarios.SelectMany(scenario => scenario.Parameters).SelectMany(land => land).OfType<LayerSpec>();

    public override IEnumerable<string> OwnFiles => Settings.Model.File is { } path ? [path] : [];

    public override IEnumerable<MapSpec> Maps => SaturationMaps.All(Settings, file.Lands);

    public override int BatchSize =>
        Math.Min(
            ScenarioKernel.BatchSize(Settings.Scenarios.Select(scenario => scenario.Schedule)),
            Settings.Uncertainty.Draws is null ? PackedCells.Capacity : GridSimulation.BatchSize
        );

    public override LayerSpec? WateredShare => file.Input(LayerKinds.IrrigatedShare);

    public static bool IsIrrigation(LayerKind? kind) =>
        kind == LayerKinds.Irrigation || kind == LayerKinds.IrrigationUpland || kind == LayerKinds.IrrigationPaddy;

    public override LandType LandWateredBy(LayerSpec layer)
    {
        Driver driver = DriverOf(layer.Kind);
        if (driver != Method.PaddyIrrigation)
            return LandType.Upland;
        return driver == Method.UplandIrrigation ? LandType.Cropland : LandType.Paddy;
    }

    public override void CheckZones(int zones)
    {
        if (Settings.Uncertainty.Draws is { } draws && (long)draws * zones > Limits.DrawsTimesRegions)
            file.Root.TableOrEmpty("uncertainty")
                .Report("draws", Messages.TooManyDraws(draws, zones, Limits.DrawsTimesRegions));
    }

    /// <summary>Without a share, a map's gaps may be land that is not irrigated, or land that is no cropland.</summary>
    public override void CheckPlan(IReadOnlyList<Layer> layers, Grid grid, Findings findings)
    {
        IEnumerable<Layer> averaged = layers.Where(layer =>
            IsIrrigation(layer.Spec.Kind) && layer is { Raster: not null, Resampling: Resampling.Mean }
        );
        foreach (Layer layer in averaged.Where(layer => WateredShare is null && layer.HasGaps()))
            findings.Add(Messages.IrrigationGapsNotAveraged().At(layer.Spec.Place));
    }

    public static Driver DriverOf(LayerKind kind) => Drivers.First(driver => driver.Input.Kinds.Contains(kind)).Driver;

    public static CarbonForm FormOf(LayerKind carbon)
    {
        if (carbon == LayerKinds.Som)
            return CarbonForm.OrganicMatter;
        return carbon == LayerKinds.SocStock ? CarbonForm.Stock : CarbonForm.Soc;
    }

    public static LayerInfo CarbonLayer(Settings settings) =>
        settings.Layers.First(layer => settings.KindOf(layer)?.HasDepth == true);

    public override IKernel CreateKernel(Settings settings, PackedCells cells)
    {
        LayerInfo carbon = CarbonLayer(settings);
        Method method = Method with
        {
            CarbonForm = FormOf(settings.KindOf(carbon)!),
            CarbonDepthCm = carbon.DepthCm!.Value,
            SplitVariance = settings.Output.Report,
        };
        return new SaturationKernel(method, Settings, file.Inputs, Scenarios, cells);
    }

    private Method ReadMethod(Section model, string? path, Section uncertainty)
    {
        if (model.Has("name") && model.Has("file"))
            model.Report("file", Messages.ModelNameAndFile());
        SaturationModel? calibrated = path is null ? null : model.Try("file", () => ModelFile.Read(path));
        SaturationModel chosen = calibrated
            ?? SaturationModel.Published.FirstOrDefault(known => known.Name == file.ModelName)
            ?? SaturationModel.Qin2013;
        var method = new Method(chosen, model.Number("depth_cm", SoilDepth.RangeCm) ?? chosen.DepthCm)
        {
            UplandIrrigation = file.Input(LayerKinds.IrrigationUpland) is null
                ? Driver.Irrigation
                : Driver.IrrigationUpland,
            PaddyIrrigation = file.Input(LayerKinds.IrrigationPaddy) is null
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
        var settings = new UncertaintyInfo(file.InputError, Method.ModelError, Method.ParameterError)
        {
            Sources = ErrorSource.AllOf(file, uncertainty),
            Draws = uncertainty.Whole("draws", 20, Limits.DrawsOnAGrid),
            Seed = uncertainty.Whole("seed", 0, int.MaxValue),
        };
        return settings.IsCorrelated || settings.Draws is not null || file.Output.Report
            ? settings
            : settings with
            {
                Sources = null,
            };
    }

    private void CheckIrrigation(Section inputs)
    {
        LayerSpec[] water = [.. file.Inputs.Where(input => IsIrrigation(input.Kind))];
        if (WateredShare is not null && water.Length == 0)
            inputs.Report(WateredShare.Name, Messages.ShareNeedsIrrigation());
        foreach (LayerSpec layer in water)
        {
            Driver driver = DriverOf(layer.Kind);
            bool Waters(LandType land) =>
                (land, driver) == (LandType.Upland, Method.UplandIrrigation)
                || (land, driver) == (LandType.Paddy, Method.PaddyIrrigation);
            if (file.Lands.Length > 1 && !file.Lands.Any(Waters))
                inputs.Report(layer.Name, Messages.IrrigationUnused());
        }
    }

    private void CheckInputs(Section inputs)
    {
        CheckIrrigation(inputs);

        foreach (
            string land in file
                .Lands.Where(land => land != LandType.Cropland && Method.Model.For(land) is null)
                .Select(Names.Of)
        )
            inputs.Report(land, Messages.ModelLacksLand(Method.Model.Name, land));
    }
}
