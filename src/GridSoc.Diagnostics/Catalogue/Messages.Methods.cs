using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic NotUsedByMethod() =>
        Warning($"this run's method does not use it, so it was not read. Nothing needs to be done.");

    public static Diagnostic LineForm() =>
        Error(
            $"write a line as {{ size_um = 20, high = [4.09, 0.37] }}. The size is 20, or from 50 to 63. The numbers are the intercept in g/kg, the slope in g/kg for each % of fine fraction, and optionally the slope's standard deviation."
        );

    public static Diagnostic LineLacksError() =>
        Error($"your line states no error. Add its slope's standard deviation as a third number, or remove this key.");

    public static Diagnostic EdgesForm(int most, string possible, string unit) =>
        Error($"give up to {most} rising edges within {possible} {unit}. Silt and sand cannot both have edges.");

    public static Diagnostic TooManyStrata(int most) =>
        Error(
            $"the land falls into more than {most:N0} strata. Give fewer edges, and check that `stratum` is a map of classes."
        );

    public static Diagnostic SoilIsOrganic(Diagnostic share, double most) =>
        Warning(
            $"On {share} of the cropland the soil has over {most} g/kg of carbon. The mineral lines are not for peat, so its capacity is extrapolated. It counts in the totals. To leave it out, take it from the cropland layer."
        );

    public static Diagnostic StrataAreThin(Diagnostic share, int fewest) =>
        Warning(
            $"{share} of the cropland lies in strata of fewer than {fewest} cells, whose targets are unsure. Fewer edges would join them."
        );

    public static Diagnostic MineralCarbonCut(Diagnostic share) =>
        Warning(
            $"On {share} of the cropland, `mineral_carbon` is more than all the existing carbon, and was cut to it. The two maps disagree there. That land counts with the lower value. Check their units and depths."
        );

    public static Diagnostic TooManyClasses(int most) =>
        Error(
            $"A map of classes has more than {most:N0} different values in a small part of the grid. Check that `stratum` holds classes, and not amounts."
        );

    public static Diagnostic RegressionInOtherClimate() =>
        Warning(
            $"This model is a regression across sites under today's climate. In a changed climate it gives what other places hold today, which this soil may take centuries to reach, or never reach. Quote the change as a sensitivity, and not as a projection."
        );

    public static Diagnostic StrataInOtherClimate() =>
        Warning(
            $"The attainable stock is found anew from today's carbon, so a changed climate only sorts the cells into other strata. The change says nothing of the future."
        );

    public static Diagnostic AmountNeedsOwnUnit(string unit) =>
        Error(
            $"the layer's unit does not say how much to add to each value. Write add = {{ value = …, unit = \"{unit}\" }}, or use `multiply`."
        );

    public static Diagnostic AdjustmentNeedsNumber() =>
        Error($"only a required input takes a layer here. Give one number, or change the map itself.");

    public static Diagnostic ActivityUnknown(string given) =>
        Error($"'{given}' is not known. Write high or low, or the share of low activity from 0 to 1.");

    public static Diagnostic ShareStandsIn(string path, int rows, double share) =>
        Warning($"{path}: {rows} row(s) have no maoc_g_kg, so {share} of their carbon is taken as mineral-associated.");

    public static Diagnostic TooFewFractions(string path, string activity, int count, int fewest) =>
        Error(
            $"{path} has {count} usable sample(s) of {activity} activity, and a quantile needs at least {fewest}. Add samples, or remove the column activity to fit one line."
        );

    public static Diagnostic OneLineForBoth(string path) =>
        Warning($"{path} has samples of one mineral activity only, so the same line stands for both.");

    public static Diagnostic OptionNotForMethod(string option) =>
        Error($"{option} has no meaning for this method. Leave it out.");

    public static Diagnostic LineIsLow(double bound, double fine) =>
        Alarm(
            $"CHECK THE UNIT. This line gives {bound:G3} g/kg at {fine} % of fine particles, where the published ones give over 20. If it was fitted to carbon in %, multiply its numbers by 10."
        );

    public static Diagnostic MineralCarbonIsLow(Diagnostic share) =>
        Alarm(
            $"CHECK THE UNIT. `mineral_carbon` is only {share} of the existing carbon, where cropland has about 75 %. The potential is then too large. It must be an amount of carbon, as `soc` or `soc_stock` is; for a share, use `mineral_share`."
        );

    public static Diagnostic EdgesCutNothing(string input, string edges, Diagnostic range) =>
        Warning(
            $"The edges of `strata` for {input} ({edges}) do not divide the land, where it is {range}. The targets take no account of it. If they should, give edges in that unit."
        );

    public static Diagnostic BoundCarbonPassesAll(string path, int above, int count) =>
        Alarm(
            $"{path}: CHECK THE UNIT. In {above} of {count} rows, maoc_g_kg is more than soc_g_kg. It must be for each kg of soil. If it is for each kg of the fine fraction, multiply it by that fraction's share of the soil."
        );

    public static Diagnostic MineralCarbonCutInRows(string path, Diagnostic rows) =>
        Warning(
            $"{path}: maoc_g_kg is more than all the carbon, and was cut to it, in row {rows}. It must be for each kg of soil, and not of the fine fraction."
        );

    public static Diagnostic TextureOverWholeInRows(string path, string column, Diagnostic rows) =>
        Warning(
            $"{path}: clay_pct and {column} add up to more than 100 in row {rows}. Those rows count; a mineral line cuts their silt to what is left. Check that silt does not include the clay."
        );
}
