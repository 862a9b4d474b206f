using System.Text.Json;
using System.Text.Json.Serialization;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>A named scenario. <c>Changes</c> has its keys and their values.</summary>
internal sealed record NamedScenario(string Name, string Changes, bool ChangesWater);

/// <summary>The keys of <c>[rothc]</c>.</summary>
/// <param name="Country">It starts the names of FAO's maps.</param>
/// <param name="SpinUp">Its first and last year.</param>
/// <param name="WarmUp">The same, or none.</param>
/// <param name="Years">Of the projection.</param>
/// <param name="Gains">The shares by which SSM1–3 raise the input; null for one that differs from place to place.</param>
/// <param name="IsCapped">Whether the gains are also given up to a capacity.</param>
internal sealed record ProtocolInfo(
    string Country,
    int[] SpinUp,
    int[] WarmUp,
    int Years,
    double?[] Gains,
    [property: JsonPropertyName("has_ph")] bool IsCapped
)
{
    public const int Ssm2 = 2,
        Ssm3 = 3;

    public static readonly string[] OfFao = ["BAU", "SSM1", "SSM2", "SSM3"];

    public static readonly double?[] UsualGains = [0.05, 0.1, 0.2];

    public NamedScenario[]? Named { get; init; }

    /// <summary>The name of the cap's method, where the run file chooses one.</summary>
    public string? Cap { get; init; }

    /// <summary>By <see cref="Science.RothC.LandUse"/>, where the run file sets any.</summary>
    public double[]? DpmRpm { get; init; }

    public bool? HasManure { get; init; }

    /// <summary>FAO's, and then the named ones.</summary>
    internal string[] Scenarios => [.. OfFao, .. (Named ?? []).Select(scenario => scenario.Name)];

    /// <summary>The year at whose end the projection starts.</summary>
    internal int StartYear => WarmUp.Length > 0 ? WarmUp[1] : SpinUp[1];

    /// <summary>The scenario that the headline speaks of: the first named one, or else SSM3.</summary>
    internal int MainScenario => Named is null ? Ssm3 : OfFao.Length;
}

/// <summary>Stored in run.json and in shards, so a member's name is part of those formats.</summary>
internal sealed record RothCSettings(string Variant, ProtocolInfo Protocol) : JobSettings
{
    public const string Scripts = "gsocseq";

    internal override JobType Type => RothCJob.Type;

    internal override string Title =>
        Variant == Scripts
            ? Tr($"gsocseq, 0–30 cm, {Protocol.Years} years")
            : Tr($"rothc, 0–30 cm, {Protocol.Years} years");

    public static JobSettings Restore(JsonElement stored) => stored.Deserialize(RothCJson.Default.RothCSettings)!;

    public override JsonElement ToJson() => JsonSerializer.SerializeToElement(this, RothCJson.Default.RothCSettings);

    public override IEnumerable<Quantity> Quantities() => RothCQuantities.Of(Protocol);

    public override IEnumerable<SumSpec> Sums() => RothCSums.Of(Protocol);

    public override FlagBit[] QualityBits(bool fills) => RothCProducts.BitsOf(Protocol, fills);

    public override IEnumerable<TextBlock> Review(Zone[] zones, Summary summary) =>
        [FaoChecklist.Of(this, zones, summary)];

    public override IEnumerable<MapSpec> Previews() => RothCProducts.Previews(Protocol).Select(product => product.Map);

    public override void Check(Zone[] zones, Summary summary, Findings findings)
    {
        var total = new RothCSums(summary.SumsOf(zones.Length - 1), RothCLand.All);
        if (total[RothCSum.AreaHa] == 0 && total[RothCSum.MissingAreaHa] < summary[Tally.CroplandHa])
            findings.Add(Messages.NothingModelled());
        if (total[RothCSum.FrozenAreaHa] is > 0 and double frozen)
            findings.Add(Messages.NoSteadyState(frozen));
        if (total[RothCSum.OutOfRangeAreaHa] is > 0 and double outOfRange)
            findings.Add(Messages.StocksOutOfRange(outOfRange));
        if (total[RothCSum.UnstableAreaHa] is > 0 and double unstable)
            findings.Add(Messages.StepUnstable(unstable, OfficialCheck.Finding(summary.SumsOf(zones.Length - 1))));
        if (
            Protocol.HasManure == true
            && summary.SumsOf(zones.Length - 1)[RothCSums.TooMuchManure] is > 0 and double manured
        )
            findings.Add(Messages.ManureHoldsMore(manured, Messages.Percent(manured / total[RothCSum.AreaHa])));
        if (total[RothCSum.MaskedAreaHa] is > 0 and double masked)
            findings.Add(Messages.ProductsMasked(masked));
        if (summary.SumsOf(zones.Length - 1)[RothCSums.CapExtrapolated] is > 0 and double extrapolated)
            findings.Add(
                Messages.CapExtrapolated(extrapolated, Messages.Percent(extrapolated / total[RothCSum.AreaHa]))
            );
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(RothCSettings))]
internal sealed partial class RothCJson : JsonSerializerContext;
