using System.Text.Json;
using System.Text.Json.Serialization;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>The keys of <c>[rothc]</c>. <c>Gains</c> are the shares by which SSM1–3 raise the input.</summary>
internal sealed record ProtocolInfo(string Country, int[] SpinUp, int[] WarmUp, int Years, double[] Gains, bool HasPh)
{
    public static readonly string[] Scenarios = ["BAU", "SSM1", "SSM2", "SSM3"];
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

    public override IEnumerable<SumSpec> Sums() => RothCSums.All;

    public override FlagBit[] QualityBits(bool fills) =>
        fills ? [.. RothCProducts.QualityBits, FlagBit.Filled(64)] : RothCProducts.QualityBits;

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
            findings.Add(Messages.StepUnstable(unstable));
        if (total[RothCSum.MaskedAreaHa] is > 0 and double masked)
            findings.Add(Messages.ProductsMasked(masked));
        if (summary.SumsOf(zones.Length - 1)[RothCSums.CapExtrapolated] is > 0 and double extrapolated)
            findings.Add(
                Messages.CapExtrapolated(extrapolated, Messages.Percent(extrapolated / total[RothCSum.AreaHa]))
            );
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(RothCSettings))]
internal sealed partial class RothCJson : JsonSerializerContext;
