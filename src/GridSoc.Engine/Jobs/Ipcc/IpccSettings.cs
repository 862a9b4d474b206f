using System.Text.Json;
using System.Text.Json.Serialization;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Text;
using GridSoc.Science.Ipcc;

namespace GridSoc.Engine.Jobs.Ipcc;

/// <summary>The inventory's method and tables. Stored in run.json and in shards, so a member's name is part of those formats.</summary>
/// <param name="Systems">Those of the legend. A kind of land names them by their places here, from 1.</param>
/// <param name="Factors">The defaults, and then the user's own.</param>
/// <param name="BestPractice">For the potential.</param>
/// <param name="MapYears">From the earliest. A single map that has no date has 0.</param>
/// <param name="Years">Those to report.</param>
/// <param name="StockYear">That of a measured stock; null without one.</param>
internal sealed record IpccSettings(
    LandSystem[] Systems,
    FactorRow[] Factors,
    Practices BestPractice,
    int[] MapYears,
    int[] Years,
    int? StockYear
) : JobSettings
{
    public const string Stock = "stock",
        Change = "change",
        Potential = "potential";

    /// <summary>The land on which a choice of ours decides the class.</summary>
    public const string ByElimination = "soil_by_elimination_area_ha",
        Tropical = "tropical_area_ha";

    public static readonly Quantity[] Declared =
    [
        new(Stock, "Stock"),
        new(Change, "Yearly change", "t C/yr") { Palette = Palette.Signed, IsMain = true },
        new(Potential, "Potential") { Palette = Palette.Signed },
    ];

    internal override JobType Type => IpccJob.Type;

    internal override string Title => Tr("IPCC 2019, Tier 1, 0–30 cm");

    internal bool HasChange => MapYears.Length > 1;

    internal InventoryMethod Method => new(new(Factors), MapYears, BestPractice, StockYear);

    public static JobSettings Restore(JsonElement stored) => stored.Deserialize(IpccJson.Default.IpccSettings)!;

    public override JsonElement ToJson() => JsonSerializer.SerializeToElement(this, IpccJson.Default.IpccSettings);

    /// <summary>They are of the last year that is reported.</summary>
    public override IEnumerable<Quantity> Quantities() =>
        from quantity in Declared
        where HasChange || quantity.Name != Change
        select quantity with
        {
            Year = Years[^1] > 0 ? Years[^1] : null,
            Preview = quantity.Name,
            Read = (sums, land) => Inventory.Of(sums).TotalOf(sums, land, quantity.Name),
        };

    public override IEnumerable<SumSpec> Sums() => [new(ByElimination), new(Tropical)];

    public override IEnumerable<MapSpec> Previews() =>
        from quantity in Quantities()
        let land = quantity.Name == Potential ? Names.Of(LandCategory.Cropland) : Type.AllLand
        let what = quantity.Name == Potential ? Tr("Potential of cropland") : quantity.Heading
        select new MapSpec(
            quantity.Name,
            quantity.Year is { } year ? Tr($"{what}, {year}") : what,
            quantity.UnitPerHa,
            quantity.Id,
            land
        )
        {
            Palette = quantity.Palette,
        };

    public override FlagBit[] QualityBits(bool fills) =>
        fills ? [.. KindOfLand.Bits, FlagBit.Filled(32)] : KindOfLand.Bits;

    public override void Check(Zone[] zones, Summary summary, Findings findings) =>
        InventoryChecks.Add(summary.SumsOf(zones.Length - 1), findings);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(IpccSettings))]
internal sealed partial class IpccJson : JsonSerializerContext;
