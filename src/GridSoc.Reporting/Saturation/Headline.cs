using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Reporting.Saturation;

/// <summary>
/// The few rows and the units with which a result is summed up, as in Tables 1 and 2 of Qin, Huang and Zhuang 2013.
/// </summary>
internal sealed class Headline(SaturationResult result)
{
    public const int MostZones = 40;

    public static string MarkNote =>
        Tr("† Most of this land lies outside the model's calibration range, or its saturation was floored at 0.");

    private readonly ILookup<Zone, RegionRow> rows = result.Rows.ToLookup(
        row => row.Zone,
        (IEqualityComparer<Zone>)ReferenceEqualityComparer.Instance
    );

    public SaturationResult Result => result;

    public Scale Area { get; } = Scale.ForArea(result.Total.AreaHa);

    public Scale Carbon { get; } =
        Scale.ForCarbon(Math.Max(result.Total.Existing.Tonnes.Value, result.Total.Saturation.Tonnes.Value));

    /// <summary>With one land type, cropland would repeat it.</summary>
    public LandType[] Lands { get; } = result.Lands.Length > 2 ? result.Lands : [LandType.Cropland];

    public Zone Total => result.Total.Zone;

    /// <summary>The coarsest groups, or without them the regions; if those are many, the ones with most cropland.</summary>
    public Zone[] Zones =>
        field ??=
            Candidates.Length <= MostZones
                ? Candidates
                : [.. Candidates.OrderByDescending(zone => Row(zone).AreaHa).Take(MostZones)];

    /// <summary>What <see cref="Zones"/> are, for a caption.</summary>
    public string ZonesAre =>
        (Zones.FirstOrDefault()?.Level, Candidates.Length > MostZones) switch
        {
            (null, _) => "",
            (Zone.Region, true) => Tr($"for the {MostZones} regions with most cropland"),
            (Zone.Region, false) => Tr("by region"),
            (_, true) => Tr($"for the {MostZones} groups with most cropland"),
            (_, false) => Tr("by group"),
        };

    private Zone[] Candidates =>
        field ??= result
            .Manifest.Zones.Where(zone => zone.Level != Zone.Total)
            .GroupBy(zone => zone.Level)
            .LastOrDefault(level => level.Key == Zone.Region || level.Count() > 1)
            ?.ToArray()
            ?? [];

    /// <summary>Why a row's figures should not be quoted as they are; empty if there is no such reason.</summary>
    public static string CautionFor(RegionRow row)
    {
        if (row.FlooredHa > row.AreaHa / 2)
            return "mostly floored";
        return row.ExtrapolatedAreaHa > row.AreaHa / 2 ? "mostly extrapolated" : "";
    }

    public static string Marked(string name, RegionRow row) => CautionFor(row) == "" ? name : $"{name} †";

    /// <summary>What bears on a tenth of the cropland or more, and so belongs beside the headline.</summary>
    public IEnumerable<string> Cautions()
    {
        const double Serious = PageFrame.Serious;
        RegionRow total = result.Total;
        double paddyCutHa = result.Summary[Tally.CutHa];
        if (total.ExtrapolatedAreaHa >= Serious * total.AreaHa)
            yield return result.Method.OutOfRange(Messages.Percent(total.ExtrapolatedAreaHa / total.AreaHa)).Text;
        if (total.FlooredHa >= Serious * total.AreaHa)
            yield return Messages.Floored(Messages.Percent(total.FlooredHa / total.AreaHa)).Text;
        if (paddyCutHa > 0 && paddyCutHa >= Serious * Row(Total, LandType.Paddy).AreaHa)
            yield return Messages.PaddyCut(paddyCutHa).Text;
    }

    public RegionRow Row(Zone zone, LandType land = LandType.Cropland) => rows[zone].First(row => row.Land == land);

    public string ToText()
    {
        Stock[] stocks = Enum.GetValues<Stock>();
        bool anyMarked = false;
        string Name(string name, RegionRow row)
        {
            anyMarked |= CautionFor(row) != "";
            return Marked(name, row);
        }
        object?[] Line(string name, RegionRow row) =>
            [
                Name(name, row),
                Area.Format(row.AreaHa),
                .. stocks.Select(s => Scale.Density.Format(row[s].TonnesPerHa)),
                Carbon.Format(row.Potential.Tonnes),
            ];
        IEnumerable<object?[]> lines =
        [
            .. (Zones.Length is > 1 and <= 12 ? Zones : []).Select(zone => Line(zone.Name, Row(zone))),
            .. Lands.Select(land => Line(Tr($"All {Names.InWords(land)}"), Row(Total, land))),
        ];
        return new Sheet(
                ["", Tr("Area"), Tr("Existing"), Tr("Saturation"), Tr("Potential"), Tr("Potential")],
                lines
            ).ToText(1, ["", Area.Unit, "t C/ha", "t C/ha", "t C/ha", Carbon.Unit])
            + "\n"
            + Tr(
                $"Stocks at 0–{result.Method.Model.DepthCm} cm: {Carbon.Format(result.Total.Existing.Tonnes)} "
                    + $"{Carbon.Unit} now, {Carbon.Format(result.Total.Saturation.Tonnes)} at saturation.\n"
            )
            + Tr($"± is one standard deviation, from {ErrorsCounted()}.\n")
            + OtherErrors()
            + (anyMarked ? MarkNote + "\n" : "");
    }

    private string OtherErrors()
    {
        UncertaintyInfo settings = result.Method.Uncertainty;
        ZoneTotal errors = result.Total.ErrorsOf(SaturationQuantities.Potential);
        string text = "";
        if (settings.IsCorrelated)
            text += Tr(
                $"With the stated correlations, the potential's is ± "
                    + $"{Carbon.Format(errors.CorrelatedSd)} {Carbon.Unit}.\n"
            );
        if (result.Method.Mineral is not null)
            text += Tr(
                $"The potential is saturation less the {Carbon.Format(result.Total.Saturation.Tonnes.Value - errors.Total.Value)} {Carbon.Unit} that is bound to minerals now.\n"
            );
        if (result.Method.Strata is null && !settings.ModelError && ErrorBudget.Of(result.Whole, Carbon) is { } budget)
            text += Tr(
                $"With the model's own error too, the potential's is ± {Carbon.Format(budget.FullSd)} {Carbon.Unit}.\n"
            );
        if (settings.Draws is { } draws)
            text += Tr(
                $"In 90 % of {draws:N0} draws the potential lies from "
                    + $"{Carbon.Format(errors.Quantile(0.05))} to "
                    + $"{Carbon.Format(errors.Quantile(0.95))} {Carbon.Unit}.\n"
            );
        return text;
    }

    public string ErrorsCounted() =>
        result.Method.Uncertainty switch
        {
            { ModelError: true, ParameterError: true } => Tr(
                "the inputs' errors, the model's validation error and its coefficients' error"
            ),
            { ModelError: true } => Tr("the inputs' errors and the model's validation error"),
            { ParameterError: true } => Tr("the errors of the inputs and of the model's coefficients"),
            _ => Tr("the inputs' errors only"),
        };
}
