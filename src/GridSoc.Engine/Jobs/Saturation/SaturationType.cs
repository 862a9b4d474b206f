using System.Text.Json;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Cropland;
using GridSoc.Engine.Jobs.Saturation.Scenarios;
using GridSoc.Engine.Shards;
using GridSoc.Engine.Text;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>What the saturation job reads and gives.</summary>
internal sealed record SaturationType : JobType, IEarlierShards
{
    /// <summary>The job's inputs, and what each is to the equations.</summary>
    public static readonly (Driver Driver, InputDeclaration Input)[] Drivers =
    [
        (Driver.Temperature, new(LayerRole.Required, LayerKinds.Temperature)),
        (Driver.Precipitation, new(LayerRole.Required, LayerKinds.Precipitation)),
        (Driver.Irrigation, new(LayerRole.ZeroIfMissing, CroplandKinds.Irrigation)),
        (Driver.IrrigationUpland, new(LayerRole.ZeroIfMissing, CroplandKinds.IrrigationUpland)),
        (Driver.IrrigationPaddy, new(LayerRole.ZeroIfMissing, CroplandKinds.IrrigationPaddy)),
        (Driver.IrrigatedShare, new(LayerRole.ZeroIfMissing, CroplandKinds.IrrigatedShare)),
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

    public static readonly Key Depth = new("depth_cm", KeyForm.Number, "Depth of the results")
    {
        Range = SoilDepth.RangeCm,
        Unit = "cm",
    };

    [System.Diagnostics.CodeAnalysis.SetsRequiredMembers]
    public SaturationType()
        : base(
            "saturation",
            [.. SaturationModel.Published.Select(model => model.Name)],
            file => new SaturationJob(file),
            SaturationSettings.Restore
        )
    {
        Inputs = [.. Drivers.Select(driver => driver.Input)];
        Lands = [CroplandInputs.Upland, CroplandInputs.Paddy];
        AllLand = CroplandInputs.Cropland;
        LandInputs = CroplandInputs.Declared;
        ReadLand = CroplandInputs.Read;
        LandCut = Messages.PaddyCut;
        Quantities = [.. SaturationQuantities.OfStocks, .. SaturationQuantities.OfAScenario];
        Keys =
        [
            Key.Table(
                "model",
                "Model",
                new("file", KeyForm.Path, "Model file", "One that `gridsoc calibrate` wrote, in place of a name."),
                Depth
            ),
            Key.Table(
                "uncertainty",
                "Uncertainty",
                new("model_error", KeyForm.Flag, "Count the model's error") { Default = false },
                new("parameter_error", KeyForm.Flag, "Count the error of the model's coefficients") { Default = false },
                LayerKeys.Correlation("model_correlation", "Correlation of the model's error")
            ),
            ScenarioKeys.Table,
        ];
        NotCompared = [ScenarioKeys.Table.Name];
    }

    public ShardRecord FromFormat1(ShardRecord record, JsonElement stored) => ShardFormat1.Upgrade(record, stored);

    public ShardRecord Upgrade(ShardRecord record) =>
        record with
        {
            Layout = record.Layout with
            {
                Fields =
                [
                    .. record.Layout.Fields.Select(name => name == "paddy_cut_ha" ? Names.Of(Tally.CutHa) : name),
                ],
            },
        };
}
