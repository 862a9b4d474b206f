using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

// A layer's bands: its months, years and depths, and how they are combined.
internal static partial class Messages
{
    public static Diagnostic TooManyBands(string path, int count, int bandsInALayer) =>
        Error($"{path} gives {count:N0} bands, past the limit of {bandsInALayer:N0}. Choose a `band`.");

    public static Diagnostic NeedsTwelveMonths(string path, int count) =>
        Error($"{path} gives {count} band(s). This input needs 12, from January to December.");

    public static Diagnostic DepthCountWrong(int count, int layers) =>
        Error(
            $"depths_cm has {count} numbers for {layers} layers. Give every boundary, such as [0, 5, 15, 30] for three."
        );

    public static Diagnostic DepthsUnknown(string path) =>
        Error($"the names in {path} do not show the depths. Give them, such as depths_cm = [0, 5, 15, 30].");

    public static Diagnostic DepthInNameDiffers(string path, double top, double bottom, double depthCm) =>
        Alarm(
            $"the name of {path} says {top}–{bottom} cm, but it is taken as 0–{depthCm} cm. "
                + $"Set `depth_cm`, or give all the layers with a wildcard."
        );

    public static Diagnostic LayerStandsForAll(string path, double top, double bottom, double depthCm) =>
        Warning(
            $"the name of {path} says {top}–{bottom} cm, but it stands for all of 0–{depthCm} cm. To weight the depths, give all the layers with a wildcard."
        );

    public static Diagnostic LayerLiesBelow(string path, double top, double bottom, double depthCm) =>
        Alarm(
            $"{path} is for {top}–{bottom} cm, which is subsoil: it lies below the depth of 0–{depthCm} cm that it is taken for. Give the layers from the surface down."
        );

    public static Diagnostic ValueAtOneDepth(string path, double atCm, double depthCm) =>
        Alarm(
            $"{path} holds the value at a depth of {atCm} cm, but it is taken as the mean of 0–{depthCm} cm. Give all the depths, with a wildcard or without `band`."
        );

    public static Diagnostic DepthInNameUnclear(string path, double depthCm) =>
        Warning($"the name of {path} gives several depths, and none was used. It is taken as 0–{depthCm} cm.");

    public static Diagnostic DepthsContradictNames(string path, string listed) =>
        Warning(
            $"the names from {path} on give the layers {listed} cm, but `depths_cm` gives others, which were used. Remove the key if the names are right."
        );

    public static Diagnostic LayersEndAbove(string path, double reach, double depthCm) =>
        Warning(
            $"the layers of {path} end at {reach} cm, above the depth of {depthCm} cm. Add the deeper layers, if there are any."
        );

    public static Diagnostic DepthsInterpolated(string listed, double reach) =>
        Phrase($"values at {listed} cm, averaged over 0–{reach} cm by the trapezoid rule");

    public static Diagnostic PlainMeanOfSoil(int count) =>
        Alarm(
            $"this is the plain mean of {count} bands, whose names give no depths. If they are depths, write depths_cm = [0, …] in place of `combine`."
        );

    public static Diagnostic JoinDatedSteps() => Phrase($"They are steps in time: write combine = \"annual\".");

    public static Diagnostic JoinUndatedSteps() =>
        Phrase(
            $"If they are the months or days of a year, write combine = \"annual\"; if each is a year's value, combine = \"mean\". Write band = N only if they are different quantities."
        );

    public static Diagnostic JoinSoilBands() =>
        Phrase(
            $"If they are depths, give their boundaries, such as depths_cm = [0, 5, 15, 30]. Write band = N only if they are different quantities, and combine = \"mean\" only if all are of one quantity and depth."
        );

    public static Diagnostic JoinOtherBands() =>
        Phrase(
            $"If they are parts of a whole, write combine = \"sum\"; if they are years, combine = \"mean\"; for one of them alone, band = N."
        );

    public static Diagnostic BandIsOneStep(string path, int band, int count) =>
        Alarm(
            $"band {band} of {path} is one of {count} months or days, and a year's value is needed. Write combine = \"annual\" in place of `band`."
        );

    public static Diagnostic NameIsOneMonth(string path, int month) =>
        Alarm(
            $"the name of {path} says that it is for month {month} alone, and a year's value is needed. Give all twelve months with a wildcard, and combine = \"annual\". If it is a year's value, rename it."
        );

    public static Diagnostic StartContradictsNames(string path, string first) =>
        Alarm(
            $"the names from {path} on have dates, from {first}, which `start` contradicts. `start` was used, on the files in the order of their names. Remove it if the names are right."
        );

    public static Diagnostic SomeFilesUndated(string path, string dated) =>
        Error(
            $"{path} has no dates, but {dated} has, so they are not one series. Narrow the wildcard, or list the files of the series."
        );

    public static Diagnostic TimeBoundsLost(string path, string first, string before) =>
        Warning(
            $"{path} has lost the bounds of its time axis, and stamps each step with the first day of a month. It was read as starting in {first}. Some models stamp a month with the first day of the next month: if this one does, write start = \"{before}\", and otherwise start = \"{first}\"."
        );

    public static Diagnostic DatesAreNotTwelveMonths(string path, string first, string last) =>
        Alarm(
            $"the bands of {path} run from {first} to {last}, and are not the twelve months. They were taken as January to December, in their order."
        );

    public static Diagnostic RowsLackKey(string path, int count, string key, Diagnostic rows) =>
        Alarm(
            $"{path}: {count} row(s) have a value but no {key}, and were left out: row {rows}. If its cells were merged, repeat the code on every row."
        );

    public static Diagnostic LookupLeavesDepthOpen(string path, int count, int all, double depthCm, Diagnostic codes) =>
        Alarm(
            $"{path}: the layers of {count} of its {all} codes do not fill the depth of 0–{depthCm} cm ({codes}). Their values were stretched over all of it. Add the other layers' rows, or, for carbon, set `depth_cm`."
        );

    public static Diagnostic LookupColumnsUnused(string path, Diagnostic names) =>
        Warning(
            $"{path}: a code's rows were averaged without regard to the column(s) {names}. Name the columns of depth TOPDEP and BOTDEP, in cm, or keep only the rows that are wanted."
        );

    public static Diagnostic BandsCombined(string method, int count) => Phrase($"{method} of {count} bands");

    public static Diagnostic MeanOfMonthlyWater() =>
        Alarm($"the mean of 12 bands is water per month if they are months. Use combine = \"annual\" for the year's.");

    public static Diagnostic SumIsNoYear(int count) =>
        Alarm(
            $"this sums {count} band(s), not 12 months. Check that they make exactly one year. "
                + $"For the months of several years, write combine = \"annual\" and `start`."
        );

    public static Diagnostic MeanIsNoYear(int count) =>
        Warning($"this is the mean of {count} band(s). If they are months or days, check that they make whole years.");

    public static Diagnostic SumMeansNothing() => Alarm($"a sum of such values means nothing. Use combine = \"mean\".");

    public static Diagnostic DepthsLeaveGaps(string listed, string path, double depthCm) =>
        Error($"the layers {listed} cm of {path} do not fill 0–{depthCm} cm once each. Give one file for each depth.");

    public static Diagnostic DepthsAreNotSummed(string path) =>
        Error($"{path} holds depth layers, which are weighted by thickness, not summed. Remove `combine`.");

    public static Diagnostic DepthsSummed(string listed, double reach) =>
        Phrase($"layers {listed} cm, summed over 0–{reach} cm");

    public static Diagnostic DepthsWeighted(string listed, double reach) =>
        Phrase($"layers {listed} cm, weighted by thickness over 0–{reach} cm");

    public static Diagnostic AnnualIsForClimate() =>
        Error($"\"annual\" is for temperature and water. Use \"mean\", with `years` for a period.");

    public static Diagnostic YearsForm() => Error($"must be the first and the last year, such as [1991, 2020].");

    public static Diagnostic StartForm() => Error($"must be a year and a month, such as \"1981-01\".");

    public static Diagnostic StartContradictsDates(string path, string first) =>
        Error(
            $"{path} has dates of its own, from {first}, which `start` contradicts. Remove `start`; "
                + $"`years` chooses a period."
        );

    public static Diagnostic CalendarsDiffer(string path) =>
        Error($"the files from {path} on do not all have the same calendar. Check the wildcard.");

    public static Diagnostic DateGivenTwice(string date, int band, string path, int otherBand, string otherPath) =>
        Error(
            $"{date} is given twice: by band {band} of {path}, and by band {otherBand} of {otherPath}. "
                + $"Check the wildcard, or keep one level or member of the file."
        );

    public static Diagnostic RatesAreNotSummed(string unit) =>
        Error($"{unit} is a rate, so each step counts by its length. Write combine = \"annual\".");

    public static Diagnostic YearsNeedDates(string path) =>
        Error(
            $"{path} has no dates, so `years` cannot choose from it. "
                + $"If its bands are months, give the first, such as start = \"1981-01\"."
        );

    public static Diagnostic AnnualNeedsDates(string path, int count) =>
        Error(
            $"{path} gives {count} band(s) with no dates, which are not the months or days of one year. If "
                + $"they are months, give the first, such as start = \"1981-01\". "
                + $"If a band is already a year's value, remove `combine`, or use \"mean\" for several years."
        );

    public static Diagnostic NoWholeYear(string path, int count, string first, string last) =>
        Error(
            $"{path} has {count} step(s) from {first} to {last}, and no whole year among them. Add the rest of a year."
        );

    public static Diagnostic MeanAnnualTotal(int count, int years) =>
        Phrase($"mean annual total of {count} steps in {years} year(s)");

    public static Diagnostic AnnualMean(int count, int years) => Phrase($"mean of {count} steps in {years} year(s)");

    public static Diagnostic BandIsPartOfYear(string path, string first, string last) =>
        Alarm(
            $"this band of {path} is for {first} to {last}, and a year's value is needed. "
                + $"Give all the steps of a year, with combine = \"annual\"."
        );

    public static Diagnostic NotWholeYears(string path, int count, string first, string last) =>
        Error(
            $"{path} has {count} steps from {first} to {last}, which are not whole years. "
                + $"Write combine = \"annual\", which takes the whole years among them."
        );

    public static Diagnostic SumOfSeveralYears(string path, string first, string last) =>
        Error(
            $"this adds up {path} from {first} to {last}, and one year's total is needed. "
                + $"Write combine = \"annual\", and keep `scale` only if the file stores its numbers scaled."
        );

    public static Diagnostic MeanOfWaterSteps(string path) =>
        Error($"the mean of {path} is the water of one time step, and a year's is needed. Write combine = \"annual\".");

    public static Diagnostic DepthAxisHasNoBounds(string path, string bottoms, string middles) =>
        Error(
            $"{path} has an axis of depth, so its layers must be weighted by thickness, but it does not say "
                + $"where they begin and end. If its depths are the layers' bottoms, write depths_cm = {bottoms}. "
                + $"If they are their middles, write depths_cm = {middles}."
        );

    public static Diagnostic NeedsMonthlySteps(string path, double days) =>
        Error(
            $"{path} has steps of {days:G3} days, and this model needs months. "
                + $"Make monthly values of it first, for example with `cdo monmean`."
        );

    public static Diagnostic DatesForm() =>
        Error($"give the years of the maps, each once and from the earliest, as in [2000, 2010, 2020].");

    public static Diagnostic MapsNeedDates(int count, Diagnostic files) =>
        Error(
            $"these are {count} maps, but their names do not give each a year of its own: {files}. Give the years in `dates`, or choose one map with `band`."
        );

    public static Diagnostic DatesDoNotCount(int dates, int maps) =>
        Error($"`dates` has {dates} year(s), but the layer has {maps} map(s). Give one year for each file or band.");

    public static Diagnostic MapsOutOfOrder(string path, int year, int before) =>
        Error(
            $"the maps are out of order: {path} is of {year}, but follows one of {before}. List them from the earliest, as `dates` does."
        );

    public static Diagnostic LaterMapsUnused(string years, int last) =>
        Warning(
            $"the maps of {years} are not used, because the run's past ends in {last}. If they should count, let that period end later."
        );

    public static Diagnostic MapHasOtherYear(string path, int own, int given) =>
        Warning(
            $"a map in {path} is named or dated {own}, but `dates` gives it {given}, which counts. If that is not meant, correct or remove `dates`."
        );
}
