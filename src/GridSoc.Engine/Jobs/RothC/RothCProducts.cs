using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Cropland;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Jobs.RothC;

[Flags]
internal enum RothCQuality
{
    None = 0,
    MissingInput = 1,
    Frozen = 2,
    OutOfRange = 4,
    Unstable = 8,
    Masked = 16,
    AboveSaturation = 32,
    TooMuchManure = 64,
}

/// <summary>One cell's results, in t/ha and, for its uncertainties, in percent.</summary>
internal sealed class CellOutcome(int scenarios)
{
    public double Start { get; set; }

    /// <summary>By scenario.</summary>
    public double[] Final { get; } = new double[scenarios];

    public double StartUncertainty { get; set; }
    public double UsualUncertainty { get; set; }

    /// <summary>That of SSM2, which the other two borrow.</summary>
    public double ImprovedUncertainty { get; set; }

    public double SteadyInput { get; set; }
    public double MeanInput { get; set; }

    /// <summary>NaN without a cap, and on grassland.</summary>
    public double Saturation { get; set; }

    /// <summary>Whether its climate or soil lies outside the range that the saturation equation was fitted on.</summary>
    public bool IsCapExtrapolated { get; set; }
    public RothCQuality Quality { get; set; }

    public double UncertaintyOf(int scenario) => scenario == 0 ? UsualUncertainty : ImprovedUncertainty;

    /// <summary>A soil that starts above its saturation may keep its carbon, but gains none.</summary>
    public double CappedFinal(int scenario) =>
        double.IsNaN(Saturation) ? Final[scenario] : Math.Min(Final[scenario], Math.Max(Saturation, Start));
}

/// <summary>A map, and how a cell's value of it is found. Outside <c>Shown</c>, FAO leaves the cell blank.</summary>
internal sealed record Product(MapSpec Map, Func<CellOutcome, double> Value, Interval? Shown = null)
{
    public bool IsFaos { get; init; }
}

/// <summary>FAO's 29 maps, and our own beside them.</summary>
internal static class RothCProducts
{
    /// <summary>Each takes up to 7 MB of memory.</summary>
    private const int MostNamedPreviews = 12;

    private const string Stock = "t C/ha",
        Rate = "t C/ha/yr";

    private static readonly Interval Percent = new(0, 200);

    /// <summary>FAO's names for the quantities of results.csv.</summary>
    private static readonly (string InName, string Quantity)[] Measures =
    [
        ("_T0_Map", RothCQuantities.Start),
        ("_finalSOC_", RothCQuantities.Final),
        ("_AbsDiff_", RothCQuantities.Gain),
        ("_RelDiff_", RothCQuantities.OverUsual),
    ];

    public static readonly FlagBit[] QualityBits =
    [
        new((int)RothCQuality.MissingInput, "missing input", IsExclusive: true),
        new((int)RothCQuality.Frozen, "no steady state", IsExclusive: true),
        new((int)RothCQuality.OutOfRange, "stock out of range", IsExclusive: true),
        new((int)RothCQuality.Unstable, "unstable step"),
        new((int)RothCQuality.Masked, "blank in some maps"),
        new((int)RothCQuality.AboveSaturation, "SSM3 above saturation"),
    ];

    public static readonly FlagBit ManureBit = new((int)RothCQuality.TooMuchManure, "manure alone holds more");

    public static FlagBit[] BitsOf(ProtocolInfo protocol, bool fills) =>
        [
            .. QualityBits,
            .. protocol.HasManure == true ? [ManureBit] : (FlagBit[])[],
            .. fills ? [FlagBit.Filled(128)] : (FlagBit[])[],
        ];

    /// <summary>The maps of one quantity under SSM1 to SSM3 share their colours.</summary>
    public static IEnumerable<Product> All(ProtocolInfo protocol) =>
        OfFao(protocol).Concat(Own(protocol)).Select(WithScale);

    /// <summary>The start, and then each scenario's gain. Their names stand in shards.</summary>
    public static Product[] Previews(ProtocolInfo protocol)
    {
        Product OverUsual(string name, int s) =>
            new(
                Map(
                    name,
                    Tr($"Gain of {protocol.Scenarios[s]} over BAU"),
                    Stock,
                    s > ProtocolInfo.Ssm3 ? Palette.Signed : Palette.Amount
                ) with
                {
                    ScaleOf = s > ProtocolInfo.Ssm3 ? "preview_named" : "preview_improved",
                    Measure = RothCQuantities.OverUsual,
                },
                cell => cell.Final[s] - cell.Final[0]
            );
        return
        [
            new(
                Map("preview_start", Tr("Stock at the start (T0)"), Stock) with
                {
                    Measure = RothCQuantities.Start,
                },
                cell => cell.Start
            ),
            new(
                Map("preview_usual", Tr($"Gain in {protocol.Years} years, BAU"), Stock, Palette.Signed) with
                {
                    Measure = RothCQuantities.Gain,
                },
                cell => cell.Final[0] - cell.Start
            ),
            OverUsual("preview_ssm1", 1),
            OverUsual("preview_ssm2", 2),
            OverUsual("preview_improved", 3),
            .. Enumerable
                .Range(0, Math.Min(protocol.Named?.Length ?? 0, MostNamedPreviews))
                .Select(named => OverUsual($"preview_named_{named}", ProtocolInfo.OfFao.Length + named)),
        ];
    }

    /// <summary>Each is of all the land, which stored maps and previews call cropland.</summary>
    private static MapSpec Map(string name, string description, string unit, Palette palette = Palette.Amount) =>
        new(name, description, unit, name, CroplandInputs.Cropland) { Palette = palette };

    private static Product WithScale(Product product)
    {
        // BAU's final stock is read beside the others', so it shares their scale.
        int first = product.Map.Name.Contains("_finalSOC_", StringComparison.Ordinal) ? 0 : 1;
        string? scenario = Array.Find(ProtocolInfo.OfFao[first..^1], name =>
            product.Map.Name.Contains($"_{name}", StringComparison.Ordinal)
        );
        string? highest = scenario is null
            ? null
            : product.Map.Name.Replace($"_{scenario}", $"_{ProtocolInfo.OfFao[^1]}", StringComparison.Ordinal);
        string last = ProtocolInfo.OfFao[^1];
        string? shows = product.Map.Name.Contains($"_RelDiff_{last}_", StringComparison.Ordinal)
            ? $"{last}_{RothCQuantities.OverUsual}"
            : null;
        string? measure = Array
            .Find(Measures, pair => product.Map.Name.Contains(pair.InName, StringComparison.Ordinal))
            .Quantity;
        return product with { Map = product.Map with { ScaleOf = highest, ShowsQuantity = shows, Measure = measure } };
    }

    /// <summary>The uncertainty of a sum, which the protocol gives for a difference.</summary>
    private static double Combined(double a, double percentOfA, double b, double percentOfB) =>
        Math.Sqrt(percentOfA * a * percentOfA * a + percentOfB * b * percentOfB * b) / Math.Abs(a + b);

    private static IEnumerable<Product> OfFao(ProtocolInfo protocol)
    {
        int years = protocol.Years;
        Product Of(
            string name,
            string description,
            string unit,
            Func<CellOutcome, double> value,
            Interval? shown = null,
            Palette palette = Palette.Amount
        ) =>
            new(Map($"{protocol.Country}_GSOCseq_{name}Map030", description, unit, palette), value, shown)
            {
                IsFaos = true,
            };
        Product Uncertainty(string name, Func<CellOutcome, double> value) =>
            Of(
                $"{name}_Uncertainty",
                Tr($"FAO's uncertainty of {name.Replace('_', ' ')}"),
                "%",
                value,
                Percent,
                Palette.Spread
            );

        yield return Of("T0_", Tr("Soil carbon at the start, 0-30 cm"), Stock, cell => cell.Start);
        yield return Uncertainty("T0", cell => cell.StartUncertainty);
        yield return Uncertainty("BAU", cell => cell.UsualUncertainty);
        yield return Uncertainty("SSM", cell => cell.ImprovedUncertainty);
        foreach ((int s, string name) in ProtocolInfo.OfFao.Index())
        {
            yield return Of($"finalSOC_{name}_", Tr($"Soil carbon after {years} years, {name}"), Stock, cell =>
                cell.Final[s]
            );
            yield return Of(
                $"AbsDiff_{name}_",
                Tr($"Gain in {years} years, {name}"),
                Stock,
                cell => cell.Final[s] - cell.Start,
                new(-80, 80),
                Palette.Signed
            );
            yield return Of(
                $"ASR_{name}_",
                Tr($"Yearly gain, {name}"),
                Rate,
                cell => (cell.Final[s] - cell.Start) / years,
                new(-4, 4),
                Palette.Signed
            );
            yield return Uncertainty($"ASR_{name}", cell =>
                Combined(cell.Final[s], cell.UncertaintyOf(s), cell.Start, cell.StartUncertainty)
            );
            if (s == 0)
                continue;
            yield return Of(
                $"RelDiff_{name}_",
                Tr($"Gain over BAU in {years} years, {name}"),
                Stock,
                cell => cell.Final[s] - cell.Final[0],
                new(0, 80)
            );
            yield return Of(
                $"RSR_{name}_",
                Tr($"Yearly gain over BAU, {name}"),
                Rate,
                cell => (cell.Final[s] - cell.Final[0]) / years,
                new(0, 4)
            );
            yield return Uncertainty($"RSR_{name}", cell =>
                Combined(cell.Final[s], cell.ImprovedUncertainty, cell.Final[0], cell.UsualUncertainty)
            );
        }
    }

    private static IEnumerable<Product> Own(ProtocolInfo protocol)
    {
        yield return new(Map("input_eq", Tr("Carbon input that holds the mapped stock"), Rate), cell =>
            cell.SteadyInput
        );
        yield return new(Map("input_mean", Tr("Mean carbon input of the warm-up"), Rate), cell => cell.MeanInput);
        yield return new(Map(MapSpec.Quality, "", "").AsFlags(QualityBits), cell => (int)cell.Quality);
        if (!protocol.IsCapped)
            yield break;
        yield return new(Map("saturation", Tr("Soil carbon at saturation, 0-30 cm"), Stock), cell => cell.Saturation);
        foreach ((int s, string name) in protocol.Scenarios.Index())
            yield return new(
                Map(
                    $"capped_gain_{name}",
                    Tr($"Gain in {protocol.Years} years up to saturation, {name}"),
                    Stock,
                    Palette.Signed
                ),
                cell => cell.CappedFinal(s) - cell.Start
            );
    }
}
