using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic NothingModelled() =>
        Error($"No cell gets a result: all are frozen, out of range or lack an input. Check the units of the weather.");

    public static Diagnostic NoSteadyState(double hectares) =>
        Warning(
            $"{hectares:N0} ha have no steady state, because nothing decays or grows there or the stock is 0. "
                + $"They are left out. In ice or desert nothing is needed; elsewhere, check the weather and the stock with `gridsoc explain`."
        );

    public static Diagnostic StocksOutOfRange(double hectares) =>
        Warning(
            $"{hectares:N0} ha are left out of the tables, because a stock there leaves the range that the protocol allows. FAO's maps keep those of their stocks that are within it. On peat nothing is needed; elsewhere, check the stock's unit and depth."
        );

    public static Diagnostic StepUnstable(double hectares, Diagnostic? comparison) =>
        Warning(
            $"On {hectares:N0} ha the step of FAO's scripts is unstable in some hot, moist months. Those cells count in the totals, as the scripts keep them.{comparison} If that matters, take the model `rothc`, which has no such fault."
        );

    public static Diagnostic OfficialModelGives(double gain, double scriptsGain, double start, double scriptsStart) =>
        Phrase(
            $" On that land the official model gives SSM3 {gain:F2} t C/ha over BAU, where the scripts give {scriptsGain:F2}, and a T0 of {start:F1} for their {scriptsStart:F1}."
        );

    public static Diagnostic ProductsMasked(double hectares) =>
        Warning(
            $"{hectares:N0} ha are blank in some of FAO's maps, whose limits they pass. They count in the tables. Nothing is needed."
        );

    public static Diagnostic ProtocolHasOwnErrors() =>
        Error(
            $"this model has no usual error for its inputs. Remove the key, and give `error` on each input that has one."
        );

    public static Diagnostic ProtocolDepth() => Error($"this model needs the stock of the top 30 cm.");

    public static Diagnostic GapsAreNotCapped() => Phrase($"There the gain is not capped.");

    public static Diagnostic CapExtrapolated(double hectares, Diagnostic share) =>
        Warning(
            $"On {hectares:N0} ha ({share}) the climate, clay or pH lies outside the range of the capacity method. The capped gains there are extrapolated, and may be far off. The other results are not affected."
        );

    public static Diagnostic SpinUpAfterWarmUp(string spinUp, string warmUp) =>
        Error(
            $"the spin-up, {spinUp}, comes after the warm-up, {warmUp}. The spin-up is the earlier period: swap the two."
        );

    public static Diagnostic PeriodsDoNotMeet(string spinUp, string warmUp) =>
        Warning(
            $"the warm-up, {warmUp}, does not start in the year after the spin-up, {spinUp}, as it does in FAO's protocol. Check that this is meant."
        );

    public static Diagnostic GridIsNotFaos(string grid) =>
        Warning(
            $"The maps have FAO's names, but their grid is {grid}, and FAO asks for 30 arc-seconds. To hand them in, write [grid] crs = \"EPSG:4326\", resolution = 0.00833333333."
        );

    public static Diagnostic ClassesAreNotFaos(string preset, string upland, string paddy, string grassland) =>
        Warning(
            $"FAO's protocol models crops, grass and shrubs, and does not use {preset}. Its classes were taken as upland = {upland}, paddy = {paddy}, grassland = {grassland}. Write those three keys to confirm or change them."
        );

    public static Diagnostic CountryForm() =>
        Error($"give the code that starts the maps' names, in letters and digits, such as country = \"ZMB\".");

    public static Diagnostic PeriodForm(int longest) =>
        Error($"write the first and the last year, as in [1981, 2000]. A period has at most {longest} years.");

    public static Diagnostic GainsForm() =>
        Error(
            $"give the added input of SSM1, SSM2 and SSM3, as in [\"5%\", \"10%\", \"20%\"]. Each may also be a layer."
        );

    public static Diagnostic NeedsSeries() =>
        Error(
            $"this model needs the `path` of a monthly series, with no `combine` or `years`. "
                + $"Its periods are set under [rothc]."
        );

    public static Diagnostic MonthlyWaterTooLow() =>
        Phrase($"That is very little for a month. If these are daily means, write unit = \"mm/day\".");

    public static Diagnostic MonthlyWaterTooHigh() =>
        Phrase($"That is very much for a month. If the file stores tenths of a mm, add scale = 0.1.");

    public static Diagnostic ManureTooHigh() =>
        Phrase(
            $"That is more than most fields get. It must be the manure's carbon, which is about a tenth of its fresh weight."
        );

    public static Diagnostic ManureHoldsMore(double hectares, Diagnostic share) =>
        Warning(
            $"On {hectares:N0} ha ({share}) the manure alone would hold more carbon than the map has. That land counts, with no plant input, so it gains under BAU and nothing more under SSM. Check that `manure` is carbon, and is the mean over all the land."
        );

    public static Diagnostic GapsAreUnchanged() => Phrase($"There the scenario keeps what BAU has.");

    public static Diagnostic ScenarioChangesNothing(string keys) =>
        Error($"this scenario changes nothing. Give any of: {keys}.");

    public static Diagnostic GainForm() =>
        Error($"give a percentage from \"-100%\" to \"300%\", such as \"10%\", or a layer.");

    public static Diagnostic ChangeForm(double least, double most, string unit) =>
        Error(
            $"give a number from {least:G6} to {most:G6} (unit: {unit}), or a layer. Cover, irrigation and the weather also take twelve numbers, from January."
        );

    public static Diagnostic GainLooksLikeFactor() =>
        Phrase(
            $"That more than doubles the plant input. A gain is the growth alone: for a factor of 1.1, write \"10%\"."
        );

    public static Diagnostic GainLooksLikeFraction() =>
        Phrase($"That is under half a percent, as if a fraction were declared as %: check `unit`.");

    public static Diagnostic AddedInputTooHigh() =>
        Phrase($"That is more than most crops leave. It must be carbon, which is about 0.4 of their dry matter.");

    public static Diagnostic WarmingTooLarge() =>
        Phrase($"It is added to the temperature, so it must be the change, and not the new temperature.");

    public static Diagnostic FactorLooksLikeChange() =>
        Phrase($"It multiplies the amount: write 1.1 for 10 % more, and 0.9 for 10 % less.");

    public static Diagnostic GainsDoNotRise() =>
        Alarm(
            $"the gains do not rise from SSM1 to SSM3, which FAO's maps take as low, medium and high. They are used as given. Check their order."
        );

    public static Diagnostic GainIsLarge(Diagnostic gain, Diagnostic advice) =>
        Alarm($"CHECK THE GAIN of {gain}. {advice}");

    public static Diagnostic RatioLooksLikePercent(double ratio) =>
        Alarm(
            $"CHECK THIS RATIO: {ratio} leaves almost no resistant material. It is DPM over RPM, so 59 % of DPM is 1.44."
        );
}
