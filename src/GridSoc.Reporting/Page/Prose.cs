using GridSoc.Engine;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.RunFiles;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Tables;
using GridSoc.Science.Dynamics;

namespace GridSoc.Reporting.Page;

/// <summary>The sentences of a report. Each says only what holds for this run.</summary>
internal static class Prose
{
    public static string Lead(Headline h)
    {
        RegionRow total = h.Result.Total;
        (double potential, double sd) = total.Potential.Tonnes;
        string Carbon(double tonnes) => $"{h.Carbon.Format(tonnes)} {h.Carbon.Unit}";
        return $"The {h.Area.Format(total.AreaHa)} {h.Area.Unit} of cropland hold {h.Carbon.Format(total.Existing.Tonnes)} {h.Carbon.Unit} in the top {h.Result.Settings.Model.DepthCm} cm of soil, "
            + $"and would hold {h.Carbon.Format(total.Saturation.Tonnes)} {h.Carbon.Unit} at saturation. "
            + (
                potential >= 0
                    ? $"So they could take up {Carbon(potential)} more"
                    : $"So they already hold {Carbon(-potential)} more than the model's saturation"
            )
            + $", give or take {Carbon(sd)} if all cells err the same way, and much less if their errors cancel. "
            + (
                Math.Abs(potential) < 2 * sd
                    ? "That is within two standard deviations of zero, so its sign is not certain. "
                    : ""
            )
            + (
                total.AboveSaturationHa > 0
                    ? $"Land that is already above saturation counts against the total; "
                        + $"the rest alone has room for {Carbon(total.PositivePotentialT)}."
                    : ""
            );
    }

    public static (string[] Counted, string[] NotCounted) Errors(Settings settings)
    {
        IEnumerable<string> inputs = settings
            .Layers.Where(layer => LayerKind.Named(layer.Name)?.Driver is not null)
            .Select(layer => $"{layer.Name.Replace('_', ' ')} {layer.Error}");
        (bool On, string Text)[] optional =
        [
            (
                settings.Uncertainty.ModelError,
                $"The model's own error against field sites ({ModelError(settings.Model)}), which is usually "
                    + $"several times the inputs'."
            ),
            (settings.Uncertainty.ParameterError, "The error of the model's coefficients, which all cells share."),
        ];
        return (
            [
                $"The stated error of each input, taken as independent of the others: {string.Join(", ", inputs)}.",
                .. optional.Where(o => o.On).Select(o => o.Text),
            ],
            [
                .. optional.Where(o => !o.On).Select(o => o.Text),
                "Errors in the cropland map, the boundaries and resampling.",
                "The error of converting between depths, and of estimating bulk density from carbon.",
                .. settings.Lands.Contains(Science.LandType.Paddy) && settings.Model.File is null
                    ? ["The paddy equation outside Asia, where it was never validated."]
                    : (string[])[],
            ]
        );
    }

    public static string Methods(Headline h)
    {
        (Manifest manifest, Settings s) = (h.Result.Manifest, h.Result.Settings);
        Grid grid = s.Grid.ToGrid();
        bool Has(string name) => s.Layers.Any(layer => layer.Name == name);
        LayerInfo carbon = s.Layers.First(layer => layer.Name is "soc" or "som" or "soc_stock");
        string model =
            s.Model.File is not null
                ? $"an equation of the form of Qin and Huang (2010), calibrated as '{s.Model.Name}'"
            : s.Model.Name == "qin2010" ? "the model of Qin and Huang (2010)"
            : "the upland and paddy models of Qin et al. (2013)";
        string?[] sentences =
        [
            $"Soil organic carbon of cropland (0–{s.Model.DepthCm} cm) was mapped with GridSoc "
                + $"{manifest.Program} on a grid of {grid.Width} × {grid.Height} cells of {grid.CellWidth:G6} "
                + $"{grid.Crs.UnitName}.",
            $"Carbon at saturation was estimated from mean annual temperature, "
                + $"precipitation{(Has("irrigation") ? " plus irrigation" : " (without irrigation)")}, clay and pH "
                + $"with {model}, and negative values were set to zero.",
            carbon.Name == "soc_stock"
                ? "Existing carbon was taken from a map of stocks."
                : $"Existing carbon was computed from "
                    + $"{(carbon.Name == "som" ? "organic matter (58 % carbon)" : "carbon concentration")} and bulk "
                    + $"density "
                    + $"({(Has("bulk_density") ? "given, or where missing estimated" : "estimated")} from "
                    + $"organic matter), {(Has("coarse_fragments") ? "less" : "with no correction for")} coarse "
                    + $"fragments.",
            carbon.DepthCm != s.Model.DepthCm || s.Model.ModelDepthCm != s.Model.DepthCm
                ? "Stocks were converted between depths with the profile of Qin et al. (2013)."
                : null,
            "Sequestration potential is saturation less existing carbon, and keeps its sign.",
            s.Threshold is { } threshold
                ? $"Cells with over {100 * threshold:G4} % cropland counted as wholly cropland, and others not at all."
                : null,
            $"Totals weight each cell by its true area and its cropland "
                + $"share{(s.Regions is null ? "" : ", and by the exact fraction of it inside each region")}.",
            h.Result.Total is { MissingAreaHa: > 0 and var missing } total
                ? $"Cropland that lacked an input ({Verdict.Percent(missing / (total.AreaHa + missing))}) was left out."
                : null,
            $"Standard deviations were propagated by first-order Taylor expansion from {h.ErrorsCounted()}, "
                + $"and summed over cells as fully correlated.",
            s.Scenarios.Length == 0
                ? null
                : $"Carbon was projected from each cell's existing stock under these scenarios: "
                    + $"{string.Join("; ", s.Scenarios.Select(Describe))}.",
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static IEnumerable<string> References(Settings settings)
    {
        if (settings.Scenarios.Any(s => s.Course.Model is DynamicsModel.Icbm or DynamicsModel.Static))
        {
            yield return "Kätterer T, Andrén O (1999). Long-term agricultural field experiments in Northern Europe: analysis of the influence of management on soil carbon stocks "
                + "using the ICBM model. Agriculture, Ecosystems and Environment 72, 165–179.";
        }
        if (settings.Scenarios.Any(s => s.Course.Model is DynamicsModel.FirstOrder || s.Course.NeedsCapacity))
        {
            yield return "Nicoloso RS, Rice CW, Amado TJC (2016). Kinetic to saturation model for simulation of soil organic carbon increase to steady state. "
                + "Soil Science Society of America Journal 80, 147–156. doi:10.2136/sssaj2015.04.0163";
        }
        yield return "Qin Z, Huang Y (2010). Quantification of soil organic carbon sequestration potential in cropland: a model approach. "
            + "Science China Life Sciences 53, 868–884. doi:10.1007/s11427-010-4023-3";
        yield return "Qin Z, Huang Y, Zhuang Q (2013). Soil organic carbon sequestration potential of cropland in China. Global Biogeochemical Cycles 27. doi:10.1002/gbc.20068";
    }

    private static string Describe(ScenarioInfo s) =>
        $"{s.Name}, {s.Course.Years} years of "
        + s.Course.Model switch
        {
            DynamicsModel.Rate => "a constant gain until saturation (Qin and Huang 2010)",
            DynamicsModel.Icbm => "ICBM (Kätterer and Andrén 1999)",
            DynamicsModel.Static => "the static model of Kätterer and Andrén (1999)",
            _ => $"the {ScenarioSpec.ModelNames[(int)s.Course.Model]} model (Nicoloso et al. 2016)",
        };

    private static string ModelError(ModelInfo model) =>
        string.Join(
            ", ",
            new[] { ("upland", model.Upland), ("paddy", model.Paddy) }
                .Where(land => land.Item2 is not null)
                .Select(land =>
                    land.Item2!.RmseShare > 0
                        ? $"{land.Item1} {100 * land.Item2.RmseShare:F1} %"
                        : $"{land.Item1} {land.Item2.RmseTHa:F1} t C/ha"
                )
        );
}
