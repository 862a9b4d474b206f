using System.Text.Json;
using System.Text.Json.Serialization;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Output;
using GridSoc.Engine.Text;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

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
    public StockError[]? Sources { get; init; }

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
    private const double LeastLikelyMineralShare = 0.25;

    public MineralMethod? Mineral { get; init; }

    public Strata? Strata { get; init; }

    internal bool IsRegression => Mineral is null && Strata is null;

    internal CapacityKind CapacityKind => Mineral?.Line.Kind ?? CapacityKind.Attainable;

    internal override string Kind => Names.Of(CapacityKind);

    /// <summary>Those of <see cref="Quantities"/> that are of no scenario.</summary>
    internal Quantity[] Stocks =>
        Mineral is null
            ? SaturationQuantities.OfStocks
            :
            [
                SaturationQuantities.Existing,
                SaturationQuantities.Saturation,
                SaturationQuantities.MineralPotential,
                SaturationQuantities.PositivePotential,
                SaturationQuantities.MineralCarbon,
            ];

    internal override double DepthCm => Model.DepthCm;

    internal override JobType Type => SaturationJob.Type;

    internal override string Title => $"{Model.Name}, 0–{Model.DepthCm} cm";

    public static JobSettings Restore(JsonElement stored) =>
        stored.Deserialize(SaturationReadJson.Default.SaturationSettings)!;

    public override JsonElement ToJson() =>
        JsonSerializer.SerializeToElement(this, SaturationWriteJson.Default.SaturationSettings);

    public override JobSettings WithoutPaths() => this with { Model = Model with { File = null } };

    public override IEnumerable<Quantity> Quantities() => [.. Stocks, .. Scenarios.SelectMany(SaturationQuantities.Of)];

    public override IEnumerable<SumSpec> Sums() => SaturationSums.All(this);

    public override ErrorPlan OwnErrors() => StockError.PlanOf(Uncertainty, Mineral is not null);

    public override IEnumerable<MapSpec> Previews() => SaturationMaps.Previews(this);

    public override FlagBit[] QualityBits(bool fills) =>
        fills ? [.. SaturationMaps.QualityBits, FlagBit.Filled(16)] : SaturationMaps.QualityBits;

    /// <summary>What the flag for extrapolation means under this method.</summary>
    public Diagnostic OutOfRange(Diagnostic share)
    {
        if (Mineral is not null)
            return Messages.SoilIsOrganic(share, MineralCapacity.MostSocGKg);
        return Strata is null ? Messages.Extrapolated(share) : Messages.StrataAreThin(share, Stratum.FewestCells);
    }

    public override void Check(Zone[] zones, Summary summary, Findings findings)
    {
        Settings settings = summary.Schema.Settings;
        ZoneSums whole = summary.SumsOf(zones.Length - 1);
        StockSums total = SaturationSums.Of(whole, LandType.Cropland);
        double areaHa = total[LandSum.AreaHa];
        Diagnostic Share(double hectares) => Messages.Percent(hectares / areaHa);
        if (total[LandSum.ExtrapolatedAreaHa] > 0)
            findings.Add(OutOfRange(Share(total[LandSum.ExtrapolatedAreaHa])));
        if (
            Mineral is not null
            && whole[SaturationSums.NameOf(Type.AllLand, MineralSum.CutAreaHa)] is > 0 and double cutHa
        )
            findings.Add(Messages.MineralCarbonCut(Share(cutHa)));
        double mineralShare = (total[LandSum.SaturationT] - total[LandSum.PotentialT]) / total[LandSum.ExistingT];
        if (Mineral?.Mapped is not null && mineralShare < LeastLikelyMineralShare)
            findings.Add(Messages.MineralCarbonIsLow(Messages.Percent(mineralShare)));
        findings.Add((Strata?.Bins ?? []).Where(MethodKeys.AreOwn).SelectMany(bins => CheckEdges(bins, summary)));
        if (total[LandSum.FlooredAreaHa] > 0)
            findings.Add(Messages.Floored(Share(total[LandSum.FlooredAreaHa])));
        double dryHa = whole[SaturationSums.DryArea];
        if (
            dryHa > 0
            && IsRegression
            && settings.Layers.All(layer => !SaturationJob.IsIrrigation(settings.KindOf(layer)))
        )
            findings.Add(Messages.DryWithoutIrrigation(Share(dryHa), DriverRanges.Published.WaterMm.Min));

        foreach (ScenarioInfo scenario in Scenarios)
        {
            ScenarioSums sums = SaturationSums.Of(whole, scenario, LandType.Cropland);
            if (sums.LeftOutHa > 0)
                findings.Add(Messages.ScenarioLeavesOut(scenario.Name, sums.LeftOutHa, Share(sums.LeftOutHa)));
            if (sums.UnstableHa > 0)
                findings.Add(Messages.ScenarioPassesSaturation(scenario.Name, Share(sums.UnstableHa)));
        }

        bool IsEmpty(Zone zone, int index) =>
            zone.Level == Zone.Region
            && SaturationSums.Of(summary.SumsOf(index), LandType.Cropland)[LandSum.AreaHa] == 0;
        string[] empty = [.. zones.Where(IsEmpty).Select(zone => zone.Name)];
        if (empty.Length > 0)
            findings.Add(Messages.RegionsWithoutCropland(empty.Length, Messages.Some(empty)));
    }

    private static IEnumerable<Diagnostic> CheckEdges(Bins bins, Summary summary)
    {
        int layer = Array.IndexOf(summary.Schema.Layers, bins.Name);
        if (layer < 0 || summary.Values[layer] is not { Count: > 0 } seen)
            yield break;
        if (bins.Edges.Any(edge => seen.Min < edge && edge <= seen.Max))
            yield break;
        string unit = summary.Schema.Settings.Layers[layer].OwnUnit;
        yield return Messages.EdgesCutNothing(
            bins.Name,
            string.Join(", ", bins.Edges),
            Messages.RangeSeen(seen.Min, seen.Max, unit, summary.MeanOf(layer))
        );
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
