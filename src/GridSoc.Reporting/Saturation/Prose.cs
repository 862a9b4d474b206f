using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Tables;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Reporting.Saturation;

/// <summary>The sentences of a report. Each says only what holds for this run.</summary>
internal static class Prose
{
    /// <summary><paramref name="fullSd"/> counts the model's error too; it is null where that is not known.</summary>
    public static string Lead(Headline h, double? fullSd)
    {
        RegionRow total = h.Result.Total;
        SaturationSettings method = h.Result.Method;
        (double potential, double sd) = total.Potential.Tonnes;
        string Carbon(double tonnes) => $"{h.Carbon.Format(tonnes)} {h.Carbon.Unit}";
        string WithSd(Estimate tonnes) => $"{h.Carbon.Format(tonnes)} {h.Carbon.Unit}";
        string area = $"{h.Area.Format(total.AreaHa)} {h.Area.Unit}";
        double? withModel = method is { Uncertainty.ModelError: false, Strata: null } ? fullSd : null;
        string holds = Tr(
            $"The {area} of cropland hold {WithSd(total.Existing.Tonnes)} in the top {method.Model.DepthCm} cm of soil."
        );
        string could = method switch
        {
            { Mineral: not null } => Tr(
                $"Of that, {Carbon(total.Saturation.Tonnes.Value - potential)} is bound to minerals, whose capacity is {WithSd(total.Saturation.Tonnes)}."
            ),
            { Strata: not null } => Tr(
                $"At the attainable stock they would hold {Carbon(total.Saturation.Tonnes.Value)}."
            ),
            _ => Tr($"At saturation they would hold {WithSd(total.Saturation.Tonnes)}."),
        };
        return Paragraph(
            holds,
            could,
            potential >= 0
                ? Tr($"So they could take up {Carbon(potential)} more.")
                : Tr($"So they already hold {Carbon(-potential)} more than that."),
            withModel is { } full
                ? Tr(
                    $"Its standard deviation is up to {Carbon(sd)} from the inputs' errors, and {Carbon(full)} with the model's own error."
                )
                : Tr($"Its standard deviation is up to {Carbon(sd)}, from {h.ErrorsCounted()}."),
            method.Strata is { } strata ? OtherQuantiles(strata, Carbon) : null,
            Math.Abs(potential) < 2 * Math.Max(sd, withModel ?? 0)
                ? Tr("That is within two standard deviations of zero, so its sign is not certain.")
                : null,
            total.AboveSaturationHa > 0
                ? Tr(
                    $"Land that is already above saturation counts against the total; "
                        + $"the rest alone has room for {Carbon(total.PositivePotentialT)}."
                )
                : null
        );
    }

    /// <summary>An input's key as words.</summary>
    public static string InputName(string key) => Term(key.Replace('_', ' '));

    public static (string[] Counted, string[] NotCounted) Errors(SaturationResult result)
    {
        SaturationSettings settings = result.Method;
        IEnumerable<string> inputs = result
            .Settings.Layers.Where(layer =>
                layer.Kind is not null && layer.Role is not (LayerRole.Share or LayerRole.Fallback)
            )
            .Where(layer => settings.Strata is null || CellBatch.IsOfExisting(SaturationInputs.DriverOf(layer.Kind!)))
            .Select(layer => $"{InputName(layer.Name)} {layer.Error}");
        if (!settings.IsRegression)
            return ErrorsWithoutRegression(settings, Listed(inputs));
        (bool On, string Text)[] optional =
        [
            (
                settings.Uncertainty.ModelError,
                Tr(
                    $"The model's own error against field sites ({ModelError(settings.Model)}), which is usually "
                        + $"several times the inputs'."
                )
                    + (
                        settings.Uncertainty is { ModelError: false, Sources: not null }
                            ? Tr(" Only the full error above includes it.")
                            : ""
                    )
            ),
            (settings.Uncertainty.ParameterError, Tr("The error of the model's coefficients, which all cells share.")),
        ];
        return (
            [
                Tr($"The stated error of each input, taken as independent of the others: {Listed(inputs)}."),
                .. optional.Where(o => o.On).Select(o => o.Text),
            ],
            [
                .. optional.Where(o => !o.On).Select(o => o.Text),
                Tr("Errors in the cropland map, the boundaries and resampling."),
                Tr("The error of converting between depths, and of estimating bulk density from carbon."),
                .. result.Lands.Contains(Science.LandType.Paddy) && settings.Model.File is null
                    ? [Tr("The paddy equation outside Asia, where it was never validated.")]
                    : (string[])[],
            ]
        );
    }

    public static string Methods(Headline h)
    {
        (Manifest manifest, Settings s) = (h.Result.Manifest, h.Result.Settings);
        Grid grid = s.Grid.ToGrid();
        SaturationSettings method = h.Result.Method;
        bool Has(LayerKind kind) => s.Layers.Any(layer => s.KindOf(layer) == kind);
        LayerInfo carbon = SaturationJob.CarbonLayer(s);
        string model =
            method.Model.File is not null
                ? Tr($"an equation of the form of Qin and Huang (2010), calibrated as '{method.Model.Name}'")
            : method.Model.Name == SaturationModel.Qin2010.Name ? Tr("the model of Qin and Huang (2010)")
            : Tr("the upland and paddy models of Qin et al. (2013)");
        string carbonForm = Has(LayerKinds.Som) ? Tr("organic matter (58 % carbon)") : Tr("carbon concentration");
        string density = Has(LayerKinds.BulkDensity)
            ? Tr("given, or where missing estimated from organic matter")
            : Tr("estimated from organic matter");
        string stones = Has(LayerKinds.CoarseFragments)
            ? Tr("less coarse fragments")
            : Tr("with no correction for coarse fragments");
        string?[] sentences =
        [
            Tr(
                $"Soil organic carbon of cropland (0–{method.Model.DepthCm} cm) was mapped with GridSoc "
                    + $"{manifest.Program} on a grid of {grid.Width} × {grid.Height} cells of {grid.CellWidth:G6} "
                    + $"{grid.Crs.UnitName}."
            ),
            MethodNotes.HowFound(method)
                ?? Tr(
                    $"Carbon at saturation was estimated from mean annual temperature, "
                        + $"precipitation{(s.Layers.Select(s.KindOf).Any(SaturationJob.IsIrrigation) ? Tr(" plus irrigation") : Tr(" (without irrigation)"))}, "
                        + $"clay and pH "
                        + $"with {model}, and negative values were set to zero."
                ),
            Has(LayerKinds.SocStock)
                ? Tr("Existing carbon was taken from a map of stocks.")
                : Tr($"Existing carbon was computed from {carbonForm} and bulk density ({density}), {stones}."),
            carbon.DepthCm != method.Model.DepthCm
            || (method.IsRegression && method.Model.ModelDepthCm != method.Model.DepthCm)
                ? Tr("Stocks were converted between depths with the profile of Qin et al. (2013).")
                : null,
            method.Mineral is null
                ? Tr("Sequestration potential is saturation less existing carbon, and keeps its sign.")
                : Tr(
                    "Sequestration potential is that capacity less the mineral-associated carbon, and keeps its sign."
                ),
            s.Threshold is { } threshold
                ? Tr(
                    $"Cells with over {100 * threshold:G4} % cropland counted as wholly cropland, and others not at all."
                )
                : null,
            Tr(
                $"Totals weight each cell by its true area and its cropland "
                    + $"share{(s.Regions is null ? "" : Tr(", and by the exact fraction of it inside each region"))}."
            ),
            h.Result.Total is { MissingAreaHa: > 0 and var missing } total
                ? Tr(
                    $"Cropland that lacked an input ({Messages.Percent(missing / (total.AreaHa + missing))}) was "
                        + $"left out."
                )
                : null,
            Tr(
                $"Standard deviations were propagated by first-order Taylor expansion from {h.ErrorsCounted()}, "
                    + $"and summed over cells as fully correlated."
            ),
            method.Uncertainty.IsCorrelated
                ? Tr(
                    "Where a spatial correlation is quoted, each source's signed effects were summed over all "
                        + "pairs of cells with the correlation stated for it."
                )
                : null,
            method.Uncertainty.Draws is { } draws
                ? Tr(
                    $"Intervals are the 5 % and 95 % quantiles of {draws:N0} Monte Carlo draws of normal error fields."
                )
                : null,
            method.Scenarios.Length == 0
                ? null
                : Tr(
                    $"Carbon was projected from each cell's existing stock under these scenarios: "
                        + $"{string.Join(Tr("; "), method.Scenarios.Select(Describe))}."
                ),
        ];
        return Paragraph([.. sentences, InputSources.Sentences(h.Result.Whole)]);
    }

    public static IEnumerable<string> References(Settings run)
    {
        var settings = (SaturationSettings)run.JobSettings;
        Citation[] cited =
        [
            MethodNotes.CitationOf(settings) ?? Citation.QinHuang2010,
            Citation.Qin2013,
            .. settings.Scenarios.Select(scenario => scenario.Schedule.Dynamics.Citation),
        ];
        return InputSources.References(run, cited.Select(citation => citation.Reference));
    }

    /// <summary>The first pass gives each stratum's area, mean and targets, so these need no other run.</summary>
    private static string OtherQuantiles(Strata strata, Func<double, string> carbon)
    {
        string With(Func<Stratum, double> target) =>
            carbon(strata.Found.Sum(stratum => stratum.AreaHa * (target(stratum) - stratum.MeanTHa)));
        return Tr(
            $"The quantile is a choice: at {Stratum.LowQuantile} the room would be {With(stratum => stratum.LowTargetTHa)}, and at {Stratum.HighQuantile} it would be {With(stratum => stratum.HighTargetTHa)}."
        );
    }

    private static (string[] Counted, string[] NotCounted) ErrorsWithoutRegression(
        SaturationSettings settings,
        string inputs
    )
    {
        string ofMethod = settings.Mineral is null
            ? Tr("The error of the strata's targets, and of the stratum that each cell falls in.")
            : Tr(
                "The errors of the line's slope and of any share of mineral-associated carbon, which all cells have in common."
            );
        List<string> counted = [Tr($"The stated error of each input, taken as independent of the others: {inputs}.")];
        List<string> notCounted =
        [
            Tr("Errors in the cropland map, the boundaries and resampling."),
            Tr("The error of converting between depths, and of estimating bulk density from carbon."),
        ];
        (settings.Uncertainty.ModelError ? counted : notCounted).Add(ofMethod);
        return ([.. counted], [.. notCounted]);
    }

    private static string Describe(ScenarioInfo scenario)
    {
        DynamicsModel model = scenario.Schedule.Dynamics;
        return Tr(
            $"{scenario.Name}, {scenario.Schedule.Years} years of {Term(model.Title)} ({model.Citation.Authors} {model.Citation.Year})"
        );
    }

    private static string ModelError(ModelInfo model) =>
        string.Join(
            ", ",
            new[] { (Tr("upland"), model.Upland), (Tr("paddy"), model.Paddy) }
                .Where(land => land.Item2 is not null)
                .Select(land =>
                    land.Item2!.RmseShare > 0
                        ? $"{land.Item1} {100 * land.Item2.RmseShare:F1} %"
                        : $"{land.Item1} {land.Item2.RmseTHa:F1} t C/ha"
                )
        );
}
