using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.RothC;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;
using GridSoc.Science;

namespace GridSoc.Reporting.RothC;

/// <summary>The sentences of a RothC report. Each says only what holds for this run.</summary>
internal sealed class RothCProse(SequestrationTables tables)
{
    private static readonly string[] OfProtocol =
    [
        "Coleman K, Jenkinson DS (1996). RothC-26.3: a model for the turnover of carbon in soil. In Evaluation of Soil Organic Matter Models, 237–246. Springer.",
        "FAO. Global Soil Organic Carbon Sequestration Potential Map (GSOCseq): technical manual and scripts, version 1.2. Rome.",
    ];

    private readonly Result result = tables.Result;
    private readonly ProtocolInfo protocol = tables.Settings.Protocol;
    private readonly RothCSums total = tables.Total;

    public string Start =>
        Tr(
            $"The {tables.Area.Format(total[RothCSum.AreaHa])} {tables.Area.Unit} that were modelled hold {total[RothCSum.StartT] / total[RothCSum.AreaHa]:F2} t C/ha at the end of {protocol.StartYear} (T0)."
        );

    /// <summary>Null without a warm-up, whose years could be repeated.</summary>
    public string? WeatherEffect =>
        protocol.WarmUp.Length == 0
            ? null
            : Tr(
                $"Under BAU the stock changes by {Amount(total.Gain(0))}. The protocol gives every future year the mean weather. If the real years of the warm-up were repeated instead, the change would be {Amount(total[RothCSum.ReplayedT] - total[RothCSum.StartT])}."
            );

    public IEnumerable<string> References =>
        InputSources.References(result.Settings, CapCitation is { } cap ? [.. OfProtocol, cap.Reference] : OfProtocol);

    /// <summary>Null for a model or line of the user's own.</summary>
    private Citation? CapCitation =>
        protocol.IsCapped ? Citation.OfMethod(protocol.Cap ?? SaturationModel.Qin2013.Name) : null;

    public string Lead()
    {
        int main = protocol.MainScenario;
        Estimate gain = tables.EstimateOf(tables.TotalZone, RothCLand.All, main, RothCQuantities.OverUsual);
        return Paragraph(
            Tr(
                $"Under {protocol.Scenarios[main]} ({tables.Describe(main)}), this land would gain {tables.Carbon.Format(gain)} {tables.Carbon.Unit} over business as usual (BAU) in the {protocol.Years} years from {protocol.StartYear + 1} to {protocol.StartYear + protocol.Years}, or {gain.Value / total[RothCSum.AreaHa] / protocol.Years:F3} t C/ha a year."
            ),
            double.IsNaN(gain.Sd)
                ? null
                : Tr(
                    "Each ± is one standard deviation from the inputs' errors, which BAU and the scenario share. The model's own error is not counted."
                ),
            Start
        );
    }

    public IEnumerable<string> Cautions()
    {
        if (
            (total[RothCSum.FrozenAreaHa] + total[RothCSum.OutOfRangeAreaHa]) / result.Summary[Tally.CroplandHa]
            is >= PageFrame.Serious
                and double leftOut
        )
            yield return Tr(
                $"{Messages.Percent(leftOut)} of the land is frozen or out of range, and is in none of these figures."
            );
        if (total[RothCSum.UnstableAreaHa] / total[RothCSum.AreaHa] is >= PageFrame.Serious and double unstable)
            yield return Tr(
                $"On {Messages.Percent(unstable)} of the modelled land the step of FAO's scripts is unstable."
            ) + OfficialCheck.Finding(result.Summary.SumsOf(tables.TotalZone));
        if (PlantsDoNotRespond() is { } note)
            yield return note;
    }

    public string Methods()
    {
        string variant =
            tables.Settings.Variant == RothCSettings.Scripts
                ? Tr("as FAO's GSOCseq v1.2 scripts compute it, with their analytical spin-up")
                : Tr("as Rothamsted defines it, in the three phases of FAO's GSOCseq");
        bool Has(string kind) => result.Settings.Layers.Any(layer => layer.Kind == kind);
        string scenarios = string.Join(
            Tr("; "),
            protocol
                .Scenarios.Index()
                .Skip(1)
                .Select(scenario => Tr($"{scenario.Item} ({tables.Describe(scenario.Index)})"))
        );
        return Paragraph(
            Tr(
                $"Soil organic carbon (0–30 cm) was projected with GridSoc {result.Manifest.Program}, using RothC-26.3 {variant}. The mapped stock was taken to be in equilibrium with the mean weather of {protocol.SpinUp[0]}–{protocol.SpinUp[1]}."
            ),
            protocol.WarmUp is [int first, int last]
                ? Tr(
                    $"It was run through {first}–{last} with plant inputs that followed the Miami model's productivity."
                )
                : null,
            Has(RothCLandCover.History) ? Tr("Each year had the land use of the latest map at or before it.") : null,
            Has(RothCInputs.Manure.Key) ? Tr("Manure was added evenly by month in every phase.") : null,
            Has(RothCInputs.Irrigation.Key) ? Tr("Irrigation was added to the rain.") : null,
            protocol.DpmRpm is [double upland, double paddy, double grass, ..]
                ? Tr($"The DPM/RPM ratios were {upland} for upland, {paddy} for paddy and {grass} for grassland.")
                : null,
            Tr(
                $"It was then projected for {protocol.Years} years under that period's mean weather and mean input (BAU), and under these scenarios: {scenarios}. Totals weight each cell by its true area."
            ),
            PlantsDoNotRespond(),
            protocol.IsCapped
                ? Tr(
                    $"Capped gains stop at the capacity by {(CapCitation is { } cap ? $"{cap.Authors} ({cap.Year})" : protocol.Cap)}, on cropland that has its inputs."
                )
                : null,
            result.Schema.Errors.Terms.Length > 0
                ? Tr(
                    "The inputs' errors were carried through every phase to first order, in the same way under BAU and each scenario."
                )
                : null,
            InputSources.Sentences(result)
        );
    }

    private string? PlantsDoNotRespond() =>
        protocol.Named?.Where(scenario => scenario.ChangesWater).Select(scenario => scenario.Name).ToArray()
            is [_, ..] names
            ? Tr(
                $"In {Listed(names)}, the changed weather or irrigation acts on decay alone: the plant input does not respond to it."
            )
            : null;

    private string Amount(double tonnes) => $"{tables.Carbon.Format(tonnes)} {tables.Carbon.Unit}";
}
