using System.Text.Json;
using System.Text.Json.Serialization;
using GridSoc.Diagnostics;
using GridSoc.Engine.Diagnostics;
using GridSoc.Engine.Output;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Jobs.Saturation;

internal sealed record ModelInfo(
    string Name,
    string? File,
    double ModelDepthCm,
    double DepthCm,
    LandModel? Upland,
    LandModel? Paddy
);

internal sealed record UncertaintyInfo(double InputError, bool ModelError, bool ParameterError)
{
    /// <summary>Null in a run that needs no sums by source, and in one of version 0.1.</summary>
    public ErrorSource[]? Sources { get; init; }

    public int? Draws { get; init; }
    public int? Seed { get; init; }

    internal bool IsCorrelated => Sources?.Any(source => source.Correlation is not null) == true;
}

/// <summary>
/// A scenario's numbers stand among the layers, under its name. <c>Presets</c> says where each preset was calibrated.
/// </summary>
internal sealed record ScenarioInfo(
    string Name,
    [property: JsonPropertyName("course")] ScenarioSchedule Schedule,
    string? Baseline,
    string[] Presets
);

/// <summary>Stored in run.json and in shards, so a member's name is part of those formats.</summary>
internal sealed record SaturationSettings(ModelInfo Model, UncertaintyInfo Uncertainty, ScenarioInfo[] Scenarios)
    : JobSettings
{
    internal override string Title => $"{Model.Name}, 0–{Model.DepthCm} cm";

    public static JobSettings Restore(JsonElement stored) =>
        stored.Deserialize(SaturationReadJson.Default.SaturationSettings)!;

    public override JsonElement ToJson() =>
        JsonSerializer.SerializeToElement(this, SaturationWriteJson.Default.SaturationSettings);

    public override JobSettings WithoutPaths() => this with { Model = Model with { File = null } };

    public override IEnumerable<SumSpec> Sums() =>
        SaturationSums.All(Scenarios).Concat(SaturationSums.OfErrors(Uncertainty));

    public override IEnumerable<SpatialCorrelation> Correlations() =>
        Uncertainty.IsCorrelated
            ? Uncertainty.Sources!.Select(source => source.Correlation ?? SpatialCorrelation.Full)
            : [];

    public override IEnumerable<MapSpec> Previews() => SaturationMaps.Previews(this);

    public override void Check(Settings settings, Zone[] zones, Summary summary, Findings findings)
    {
        int totalZone = zones.Length - 1;
        var total = new StockSums(summary.Zone(totalZone), LandType.Cropland);
        double areaHa = total.AreaHa;
        Diagnostic Share(double hectares) => Messages.Percent(hectares / areaHa);

        if (total.ExtrapolatedHa > 0)
            findings.Add(Messages.Extrapolated(Share(total.ExtrapolatedHa)));
        if (total.FlooredHa > 0)
            findings.Add(Messages.Floored(Share(total.FlooredHa)));
        double dryHa = summary.Sums(totalZone, SaturationSums.DryArea)[0];
        if (dryHa > 0 && settings.Layers.All(layer => !SaturationJob.IsIrrigation(settings.KindOf(layer))))
            findings.Add(Messages.DryWithoutIrrigation(Share(dryHa), DriverRanges.Published.WaterMm.Min));

        string[] unstated =
        [
            .. (Uncertainty.Sources ?? [])
                .Where(source => source.Correlation is null && (source.ModelOf is null || Uncertainty.ModelError))
                .Select(source => source.Name),
        ];
        if (unstated.Length > 0 && (Uncertainty.IsCorrelated || Uncertainty.Draws is not null))
            findings.Add(Messages.CorrelationUnstated(Messages.Some(unstated, 12)));
        foreach (ScenarioInfo scenario in Scenarios)
        {
            ScenarioSums sums = SaturationSums.Of(summary, totalZone, scenario, LandType.Cropland);
            if (sums.LeftOutHa > 0)
                findings.Add(Messages.ScenarioLeavesOut(scenario.Name, sums.LeftOutHa, Share(sums.LeftOutHa)));
            if (sums.UnstableHa > 0)
                findings.Add(Messages.ScenarioPassesSaturation(scenario.Name, Share(sums.UnstableHa)));
        }

        bool IsEmpty(Zone zone, int index) =>
            zone.Level == Zone.Region && new StockSums(summary.Zone(index), LandType.Cropland).AreaHa == 0;
        string[] empty = [.. zones.Where(IsEmpty).Select(zone => zone.Name)];
        if (empty.Length > 0)
            findings.Add(Messages.RegionsWithoutCropland(empty.Length, Messages.Some(empty)));
    }
}

/// <summary>Apart from reading, for the reason that <see cref="RunJson"/> gives.</summary>
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Serialization,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UseStringEnumConverter = true
)]
[JsonSerializable(typeof(SaturationSettings))]
internal sealed partial class SaturationWriteJson : JsonSerializerContext;

[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    UseStringEnumConverter = true,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower
)]
[JsonSerializable(typeof(SaturationSettings))]
internal sealed partial class SaturationReadJson : JsonSerializerContext;
