using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Geo.Time;
using GridSoc.Geo.Units;

namespace GridSoc.Engine.Drafting;

/// <summary>Drafts how a layer's bands lie in time.</summary>
internal static class TimeDraft
{
    /// <summary>Returns the number of steps in a year.</summary>
    public static double Draft(LayerGuess guess, LayerPart[] parts, Timing timing)
    {
        List<Diagnostic> doubts = [];
        TimeSeries? series = TimeSeries.Of(parts, null, doubts.Add);
        if (timing == Timing.Fixed)
            DraftAnnual(guess, parts, series);
        else if (timing == Timing.Series)
            DraftSeries(guess, parts, series);
        else if (parts.Length != Calendars.Months)
            guess.Obstacle = Tr($"it has {parts.Length} band(s), and twelve months are needed");
        if (doubts is [{ Severity: Severity.Alarm } doubt, ..] && timing != Timing.Fixed)
            guess.Ask("start", doubt.Text.TrimEnd('.', '。'));
        if (series is not null)
            return Measure.DaysInAYear / series.StepDays;
        if (parts.Length is 365 or 366)
            return parts.Length;
        return parts.Length % Calendars.Months == 0 ? Calendars.Months : 1;
    }

    private static void DraftAnnual(LayerGuess guess, LayerPart[] parts, TimeSeries? series)
    {
        if (parts.Length == 1)
        {
            if (series?.StepDays < 360 || OverTime.NamedMonth(parts[0]) is not null)
                guess.Obstacle = Tr("it is for part of a year");
        }
        else if (series is not null)
        {
            guess.AddText("combine", "annual");
            guess.Reasons.Add(
                Tr(
                    $"it runs from {series.Period[0]} to {series.Period[1]}, and years = [first, last] would "
                        + $"choose a period"
                )
            );
        }
        else if (OverTime.StepOfOneYear(parts.Length) is not null)
        {
            guess.AddText("combine", "annual");
            guess.Reasons.Add(Tr($"its {parts.Length} bands are taken as one year"));
        }
        else
        {
            guess.Ask(
                "combine",
                Tr(
                    $"its {parts.Length} bands have no dates. For months write combine = \"annual\", start = "
                        + $"\"YYYY-MM\"; for years, combine = \"mean\""
                )
            );
        }
    }

    private static void DraftSeries(LayerGuess guess, LayerPart[] parts, TimeSeries? series)
    {
        if (parts.Length <= Calendars.Months || series?.IsMonthly == false)
        {
            guess.Obstacle = Tr("it is no monthly series of several years");
        }
        else if (series is null)
        {
            guess.Ask(
                "start",
                Tr("the bands have no dates. If they are months in a row, give the first, as in \"1981-01\"")
            );
        }
        else
        {
            guess.Reasons.Add(Tr($"it runs from {series.Period[0]} to {series.Period[1]}"));
            guess.Years = [.. series.ByYear().Where(year => year.Steps.WholeYears == 1).Select(year => year.Year)];
        }
    }
}
