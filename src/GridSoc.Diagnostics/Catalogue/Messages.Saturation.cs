using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic StoredWarning(string? text) => Warning($"{text}");

    public static Diagnostic ModelUnknown(string nameOrPath) =>
        Error($"The model '{nameOrPath}' is no name that this command knows, and no file. Its --help lists them.");

    public static Diagnostic ModelLacksCovariance(string name) =>
        Error(
            $"{name} has no covariance for its coefficients. "
                + $"Leave parameter error off, or use a model from `gridsoc calibrate`."
        );

    public static Diagnostic NotAModelFile(string path) =>
        Error($"{path} is not a model file: it has no format_version. Make one with `gridsoc calibrate`.");

    public static Diagnostic ModelHasNoEquation() => Error($"it has neither an [upland] nor a [paddy] equation.");

    public static Diagnostic ModelKeyMissing() =>
        Error($"is missing. Add it, or make the file again with `gridsoc calibrate`.");

    public static Diagnostic ModelRangeForm() => Error($"must be [lowest, highest]: the span of the sites.");

    public static Diagnostic CovarianceForm() =>
        Error(
            $"must be 8 rows of 8 numbers, symmetric and positive semi-definite. "
                + $"Make the file again with `gridsoc calibrate`."
        );

    public static Diagnostic ModelNameAndFile() => Error($"give only one of `name`, `file` and `line`.");

    public static Diagnostic StockNeedsNoDensity() =>
        Error($"`soc_stock` is already a stock, so this would have no effect. Remove it, or give `soc` instead.");

    public static Diagnostic ModelLacksLand(string model, string land) =>
        Error(
            $"the model {model} has no {land} equation. Remove the {land} input, or use a model that has one, "
                + $"such as qin2013."
        );

    public static Diagnostic Extrapolated(Diagnostic share) =>
        Warning(
            $"On {share} of the cropland the climate or soil lies outside the model's calibration range, so "
                + $"its saturation is extrapolated. It counts in the totals. The quality map shows where; state the share when you publish."
        );

    public static Diagnostic Floored(Diagnostic share) =>
        Warning(
            $"On {share} of the cropland the saturation equation is negative, and 0 is used. That land lowers the potential by all its carbon. Check its water and irrigation, or take another method."
        );

    public static Diagnostic DryWithoutIrrigation(Diagnostic share, double mm) =>
        Warning(
            $"On {share} of the cropland the rain is under {mm} mm, and the run has no irrigation. "
                + $"Where that land is irrigated, its saturation is far too low; add `irrigation`."
        );

    public static Diagnostic ScenarioLeavesOut(string name, double hectares, Diagnostic share) =>
        Warning(
            $"Scenario {name} leaves out {hectares:N0} ha ({share}), where saturation is 0 or a parameter is missing. Its totals are for the rest. To count that land, complete the parameter's layer or take another model."
        );

    public static Diagnostic ScenarioPassesSaturation(string name, Diagnostic share) =>
        Warning(
            $"Scenario {name}: on {share} of the cropland this input would in the end raise the carbon above "
                + $"saturation. The projection is less certain there. It counts in the totals. Check that the input is realistic."
        );

    public static Diagnostic RegionsWithoutCropland(int count, Diagnostic names) =>
        Warning(
            $"{count} region(s) have no cropland with all the inputs: {names}. Their rows are 0. If they have cropland, check that the layers cover them."
        );

    public static Diagnostic TooManyDraws(int draws, int zones, int limit) =>
        Error(
            $"{draws:N0} draws for {zones:N0} regions and groups pass the limit of {limit:N0} in all. "
                + $"Take fewer draws, or some of the regions at a time."
        );

    public static Diagnostic ShareNeedsIrrigation() =>
        Error($"this says where the land is irrigated, but not with how much water. Add `irrigation`.");

    public static Diagnostic IrrigationUnused() =>
        Error($"no land of this run would get this water. Remove it, or add the land that it is for.");

    public static Diagnostic CorrelationUnstated(Diagnostic sources) =>
        Warning(
            $"These errors have no `correlation`, so each is taken as the same in all cells, which gives the "
                + $"widest result: {sources}. The totals are not affected. To narrow their ±, state one."
        );

    public static Diagnostic ChangeCannotStandAlone(string change, string cause) =>
        Warning($"The change of {change} cannot be made alone, so its effect is counted under `together`. {cause}");

    public static Diagnostic IrrigationGapsNotAveraged() =>
        Warning(
            $"this map is averaged onto the grid, and its cells without a value are left out of each mean. If they are land that is not irrigated, fill them with 0, or add an `irrigated_share`."
        );
}
