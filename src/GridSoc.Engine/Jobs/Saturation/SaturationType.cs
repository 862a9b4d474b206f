using System.Text.Json;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Cropland;
using GridSoc.Engine.Jobs.Saturation.Scenarios;
using GridSoc.Engine.Shards;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>What the saturation job reads and gives.</summary>
internal sealed record SaturationType : JobType, IEarlierShards
{
    [System.Diagnostics.CodeAnalysis.SetsRequiredMembers]
    public SaturationType()
        : base("saturation", MethodKeys.Names, file => new SaturationJob(file), SaturationSettings.Restore)
    {
        Inputs = [.. SaturationInputs.All.Select(driver => driver.Input)];
        ChooseInputs = SaturationInputs.ChosenBy;
        Title = "Saturation and potential";
        Lands = [CroplandInputs.Upland, CroplandInputs.Paddy];
        AllLand = CroplandInputs.Cropland;
        LandInputs = CroplandInputs.Declared;
        ReadLand = CroplandInputs.Read;
        LandCut = Messages.PaddyCut;
        Quantities =
        [
            .. SaturationQuantities.OfStocks,
            SaturationQuantities.MineralCarbon,
            .. SaturationQuantities.OfAScenario,
        ];
        Keys =
        [
            MethodKeys.Table,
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
