using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

/// <summary>The IPCC inventory.</summary>
internal static partial class Messages
{
    public static Diagnostic ReportYearsForm(int most) =>
        Error($"list from 1 to {most} years to report, as in [2005, 2020].");

    public static Diagnostic YearBeforeFirstMap(int year, int first) =>
        Error($"{year} is before the first map, which is of {first}. Report from that year on, or add an earlier map.");

    public static Diagnostic InventoryDepth() => Error($"the method is for 0–30 cm. Give the stock of that depth.");

    public static Diagnostic StockNeedsYear() =>
        Error($"say when the stock was measured, as in year = 2010. The stocks of the other years follow from it.");

    public static Diagnostic LandNeedsLegend() =>
        Error(
            $"say what the codes mean: give a `preset`, or a `legend` with the columns code and category, and if known land_use, management and input."
        );

    public static Diagnostic LegendIsOurs(string preset) =>
        Warning(
            $"the classes of {preset} are sorted into the IPCC's categories by GridSoc's own reading, with full tillage and medium input on all cultivated land. The totals rest on that. A `legend` replaces any of them."
        );

    public static Diagnostic FactorHasNoError() =>
        Warning(
            $"this factor has no u95_pct, so it is taken as exact, and the intervals are too narrow. Give half its 95 % interval in percent, or 0."
        );

    public static Diagnostic SoilCodesAssumed() =>
        Warning(
            $"it has no `legend`, so its codes are taken as GridSoc's: the WRB groups from 1 (AC) to 32 (VR), in the order of their abbreviations. If they are others, every reference stock is wrong: give a legend with code, and wrb or soil."
        );

    public static Diagnostic ZoneNumbersAssumed() =>
        Warning(
            $"its zones are taken as numbered by Hill, from 1 (tropical montane) to 12 (polar dry). The JRC numbers them otherwise, and every factor would be wrong. Say which with `numbering`, or give a `legend`."
        );

    public static Diagnostic LegendAndNumbering() => Error($"give `legend` or `numbering`, and not both.");

    public static Diagnostic TextureNeedsBoth() =>
        Error($"a sandy soil is found from `sand` and `clay` together. Give both, or neither.");

    public static Diagnostic FinerClassesAreNotFilled() =>
        Error(
            $"these maps are finer than the grid, and their gaps can be filled only on their own. Remove `fallback` and `fill_km`, or the grid's `resolution`."
        );

    public static Diagnostic CodeNotInLegend(Diagnostic files, double code, string legend) =>
        Error(
            $"{files} holds the code {code}, which the legend ({legend}) lacks. Add its row, with no meaning if it is water, or list it in `nodata`."
        );

    public static Diagnostic CodeInTwoRows(double code) =>
        Error($"the code {code} has another meaning in an earlier row. Keep one.");

    public static Diagnostic ZoneUnknown(string text) =>
        Error($"'{text}' is no climate zone. Give a number from 1 to 12, or a name such as warm_temperate_moist.");

    public static Diagnostic SoilGroupUnknown(string name, Diagnostic? hint) =>
        Error(
            $"'{name}' is no reference group of the WRB.{hint} Give its abbreviation or name, or its class in a column `soil`."
        );

    public static Diagnostic PracticeNotOnThisLand(string practice, string land) =>
        Error(
            $"{practice} does not go with this land ({land}). Tillage and crop input are for cultivated land, grazing for grassland, grass_high for improved grassland, and a factor for wetlands, settlements and other land. Empty the cell, or change the land."
        );

    public static Diagnostic FactorRowForm() =>
        Error($"a row needs its factor, its level and its zones, as in: land_use, cultivated, 5 6.");

    public static Diagnostic FactorGivenTwice(string factor, string level) =>
        Error($"an earlier row gives {factor} {level} for one of these zones. Keep one.");

    public static Diagnostic NothingInInventory(Diagnostic reasons) => Error($"no land has a result. {reasons}");

    public static Diagnostic LandIsWaterOrUnmapped(double hectares, Diagnostic share) =>
        Warning(
            $"{hectares:N0} ha ({share}) are water or have no data in at least one map, and are left out of every year. For water, nothing is needed; other gaps take `fill_km`."
        );

    public static Diagnostic LandLacksSoil(double hectares, Diagnostic share) =>
        Warning(
            $"{hectares:N0} ha ({share}) have no soil group, or no measured stock where one is used, and are left out. To count them, give that layer a `fallback` or `fill_km`."
        );

    public static Diagnostic LandLacksZone(double hectares, Diagnostic share) =>
        Warning(
            $"{hectares:N0} ha ({share}) have no climate zone, and are left out. Outside the tropics a zone needs `pet`, and at 0 °C or less also twelve monthly temperatures, without `combine`. A gap in a layer takes `fill_km`."
        );

    public static Diagnostic OrganicSoilLeftOut(double hectares, Diagnostic share) =>
        Warning(
            $"{hectares:N0} ha ({share}) have organic soil, which this method is not for. The tables give their area alone. Estimate their emissions apart."
        );

    public static Diagnostic LandLacksFactor(double hectares, Diagnostic share, Diagnostic where) =>
        Warning(
            $"{hectares:N0} ha ({share}) are left out, because the defaults lack their reference stock or a factor: {where}. To count them, give national values in [ipcc] factors."
        );

    public static Diagnostic SoilByElimination(double hectares, Diagnostic share) =>
        Warning(
            $"{hectares:N0} ha ({share}) count as low-activity clay only because no other class names their group, such as Fluvisols and Anthrosols. If you know better, give their class in the legend's column `soil`."
        );

    public static Diagnostic NoFrostAssumed(double hectares, Diagnostic share) =>
        Warning(
            $"{hectares:N0} ha ({share}) are above 18 °C, and count as tropical because no frost is known. If any of it has over 7 days of frost a year, give `frost_days`."
        );

    public static Diagnostic NoMontaneAssumed(double hectares, Diagnostic share) =>
        Warning(
            $"None of the {hectares:N0} ha ({share}) of tropical land counts as montane, because no height is known. If any of it lies above 1,000 m, give `elevation`."
        );

    public static Diagnostic MontaneFactorsAreOurs(double hectares, Diagnostic share) =>
        Warning(
            $"{hectares:N0} ha ({share}) use a tropical montane factor that is GridSoc's, and not the IPCC's: the mean of the warm temperate and the tropical one, ± 50 %. They count in the totals. Check it against the Guidelines, and give theirs in [ipcc] factors."
        );

    public static Diagnostic FactorOfOneAssumed(double hectares, Diagnostic share) =>
        Warning(
            $"{hectares:N0} ha ({share}) are or were wetlands, settlements or other land, for which no factor is confirmed, so 1 is used. To use another, give the legend a column `factor`."
        );

    public static Diagnostic EarlierChangesUnknown(int first, int whole) =>
        Warning(
            $"No change before {first} is known, so the yearly changes before {whole} lack what such changes still caused. To count that, add an earlier map."
        );

    public static Diagnostic FactorFarFromDefault(double value, double usual) =>
        Alarm(
            $"CHECK THIS VALUE: {value} is used where the nearest default is {usual}. A reference stock is in t C/ha for 0–30 cm, and a factor is a ratio, such as 1.1 for 10 % more."
        );

    public static Diagnostic PercentLooksLikeFraction(double value) =>
        Alarm(
            $"CHECK THIS ERROR. It is read as ± {value} %, which adds almost nothing to the ±. It is a percentage of the value: write 10 for a tenth."
        );

    public static Diagnostic OwnFactorsUnused(Diagnostic rows) =>
        Warning(
            $"No land takes these of your own factors: {rows}. If there is no such land, nothing is needed. Otherwise check their zones, which are numbered from 1 for tropical montane, and not as the JRC does."
        );

    public static Diagnostic PracticeAssumed(string path, Diagnostic codes) =>
        Warning(
            $"{path}: the cropland of these codes is taken as cultivated, with full tillage and medium input where it gives none: {codes}. If it is paddy or perennial, or you know its practice, fill in `land_use`, `management` and `input`."
        );
}
