using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Reporting.Saturation;

/// <summary>
/// What a method's number means, and how far it can be trusted. The figures on samples are those of docs/which-method.md.
/// </summary>
internal static class MethodNotes
{
    public static string TitleOf(string kind) =>
        kind switch
        {
            "attainable" => Tr("Attainable"),
            "mineral_mean" => Tr("Mineral mean line"),
            "mineral_ceiling" => Tr("Mineral ceiling"),
            "own_line" => Tr("Your own line"),
            _ => kind,
        };

    /// <summary>The question that a kind of method answers; empty for a job that has only one.</summary>
    public static string QuestionOf(string kind) =>
        kind switch
        {
            "attainable" => Tr(
                "Capacity here is what well-managed, or the richest, cropland of such a climate and soil holds. It is set against all of the soil's carbon."
            ),
            "mineral_mean" => Tr(
                "Capacity here is what the clay and fine silt of reference soils hold on average. It is no upper limit, and is set against the mineral-associated carbon alone."
            ),
            "mineral_ceiling" => Tr(
                "Capacity here is the most that clay and silt are seen to bind, in any climate and land use. Farming seldom reaches it. It is set against the mineral-associated carbon alone."
            ),
            "own_line" => Tr(
                "Capacity here is by a mineral line that the run file gives. It is set against the mineral-associated carbon alone."
            ),
            _ => "",
        };

    public static string Meaning(SaturationSettings method) =>
        Paragraph(
            QuestionOf(method.Kind),
            OnSamples(method),
            Tr(
                "Other kinds of method answer other questions, and can give many times more or less. Never average or add them."
            )
        );

    /// <summary>The figures that the run uses and that are unconfirmed, or GridSoc's own.</summary>
    public static IEnumerable<string> Doubts(Settings settings)
    {
        var method = (SaturationSettings)settings.JobSettings;
        if (method.Strata is { } strata)
            yield return Paragraph(
                Tr(
                    $"The quantile ({strata.Quantile}) and the strata are choices, and the result depends on them, on the study area and on the carbon map. That published studies use 0.8 to 0.9 is unconfirmed."
                ),
                Tr("Its ± is that of the existing carbon alone: the targets are taken as exact.")
            );
        if (method.Mineral is not { } mineral)
            yield break;
        if (mineral.Line == MineralLine.Hassink1997)
            yield return Tr(
                "Hassink's coefficients were read only where others quote them, and the error of his slope (0.04) is unconfirmed."
            );
        if (mineral.Line == MineralLine.Georgiou2022)
            yield return Tr(
                "The errors of Georgiou's slopes were read only where others quote them. Each is taken as one standard deviation, though they may be 90 % limits; that is unconfirmed."
            );
        if (mineral.Line == MineralLine.Six2024)
            yield return Tr(
                "The slopes of Six et al. are those of their preprint, and were not checked against the final paper."
            );
        if (mineral.Line.High.SlopeSd == 0)
            yield return Tr("The line states no error, so the full error leaves the line's own out.");
        if (mineral.Mapped is null)
            yield return mineral.Share == MineralMethod.UsualShare
                ? Tr(
                    $"The share of carbon that is mineral-associated ({mineral.Share} ± {MineralMethod.ShareSd}) is GridSoc's own fit to 430 cropland topsoils."
                )
                : Tr(
                    $"The error of the share of mineral-associated carbon (± {MineralMethod.ShareSd}) is GridSoc's own choice."
                );
        if (mineral is { Line.SizeUm: 20, FineSilt: MineralMethod.UsualFineSilt } or { Line.SizeUm: 50, FineSilt: 1 })
            yield return Tr(
                $"The share of silt that is finer than 20 µm ({MineralMethod.UsualFineSilt}) is GridSoc's own fit to 219 topsoil horizons in the eastern USA."
            );
        if (mineral.Line.High != mineral.Line.Low)
            yield return settings.Layers.Any(layer => layer.Kind == SaturationInputs.LowActivity.Key)
                ? Tr("Where the map of low-activity minerals has no value, they are taken to be of high activity.")
                : Tr(
                    "No map of low-activity minerals was given, so all are taken to be of high activity. That overstates the capacity of strongly weathered soils."
                );
    }

    /// <summary>The sentences of the methods paragraph that say how capacity was found; null for a regression.</summary>
    public static string? HowFound(SaturationSettings method)
    {
        if (method.Strata is { } strata)
        {
            IEnumerable<string> by = strata.Bins.Select(bins =>
                Tr($"{Prose.InputName(bins.Name)} (cut at {Listed(bins.Edges.Select(edge => $"{edge}"))})")
            );
            return Tr(
                $"The attainable stock was the {strata.Quantile} quantile, by area, of existing carbon in each of {strata.Found.Length:N0} strata, which were formed by {Listed([Tr("land type"), .. by, .. strata.HasClasses ? [Tr("a map of classes")] : (string[])[]])}."
            );
        }
        if (method.Mineral is not { Line: { } line } mineral)
            return null;
        static string Of(LineFit fit) => fit.Intercept == 0 ? $"{fit.Slope} F" : $"{fit.Intercept} + {fit.Slope} F";
        string lines =
            line.High == line.Low
                ? Of(line.High)
                : Tr($"{Of(line.High)} for high-activity and {Of(line.Low)} for low-activity minerals");
        string source = CitationOf(method) is { } cited ? $"{cited.Authors} {cited.Year}" : Tr("the authors' own line");
        return Paragraph(
            Tr(
                $"The capacity of the minerals, in g C/kg, was {lines} ({source}), where F is the percentage of particles finer than {line.SizeUm} µm. It was turned into a stock with today's bulk density."
            ),
            mineral.Mapped is null
                ? Tr($"Mineral-associated carbon was taken as {mineral.Share} of existing carbon.")
                : Tr("Mineral-associated carbon was taken from a map, and cut to the existing carbon.")
        );
    }

    public static Citation? CitationOf(SaturationSettings method) =>
        method.IsRegression ? null : Citation.OfMethod(method.Model.Name);

    private static string? OnSamples(SaturationSettings method) =>
        method.Model.File is not null
            ? null
            : method.Model.Name switch
            {
                "qin2013" => Tr(
                    "It is no ceiling: of 311 real cropland topsoils, 53 % already hold more than this model gives."
                ),
                "hassink1997" => Tr("Of 414 real cropland samples, 15 % lie above this line."),
                "georgiou2022" or "six2024" => Tr(
                    "Of 414 real cropland samples, 4 % lie above this line, and together they hold about a quarter of what it allows."
                ),
                _ => null,
            };
}
