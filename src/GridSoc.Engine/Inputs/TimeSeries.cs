using GridSoc.Diagnostics;
using GridSoc.Geo;
using GridSoc.Geo.Time;
using GridSoc.Geo.Units;

namespace GridSoc.Engine.Inputs;

/// <summary>A band, and the days that it stands for.</summary>
internal sealed record TimeStep(LayerPart Part, double Start, double End)
{
    public double Days => End - Start;
}

/// <summary>A layer's bands in the order of time.</summary>
internal sealed record TimeSeries(ClimateCalendar Calendar, TimeStep[] Steps, bool IsMonthly)
{
    private const double DaysInAYear = Measure.DaysInAYear;

    public string[] Period => [Calendar.Date(Steps[0].Start), Calendar.Date(Steps[^1].End - 1e-3)];

    public double StepDays => Steps[Steps.Length / 2].Days;

    private bool HasGaps =>
        Steps
            .Zip(Steps.Skip(1))
            .Any(pair => pair.Second.Start - pair.First.End > 1e-3 && !IsLeapDay(pair.First.End, pair.Second.Start));

    /// <summary>
    /// The number of years, if the steps follow each other without a gap and make whole ones, from any month on.
    /// </summary>
    public int? WholeYears
    {
        get
        {
            if (HasGaps)
                return null;
            double years = (PlaceInYears(Steps[^1].End) - PlaceInYears(Steps[0].Start));
            return years > 0.5 && Math.Abs(years - Math.Round(years)) < 1.1 / DaysInAYear
                ? (int)Math.Round(years)
                : null;
        }
    }

    /// <summary>
    /// Null if the bands have no dates. With <paramref name="firstMonth"/>, they are months from that one on.
    /// </summary>
    public static TimeSeries? Of(LayerPart[] parts, int? firstMonth, Action<Diagnostic> warn)
    {
        string path = parts[0].File.Path;
        TimeSeries? own = DatesOf(parts) is { } stamps ? From(parts, stamps) : null;
        // The first of a month may be that month's start, or, as CESM writes it, the end of the month before.
        bool mayBeEnds =
            own is { IsMonthly: true }
            && parts.All(part =>
                part.Band.Time is { HasLostBounds: true } stamp
                && stamp.Day == own.Calendar.StartOfMonth(own.Calendar.MonthOf(stamp.Day))
            );
        int? ownFirst = own?.Calendar.MonthOf(own.Steps[0].Start);
        if (firstMonth is not { } first)
        {
            if (mayBeEnds)
                warn(BoundsAreLost(path, own!, ownFirst!.Value));
            return own;
        }
        bool fits = own is { IsMonthly: true } && (first == ownFirst || (mayBeEnds && first == ownFirst - 1));
        if (own is not null && !fits)
        {
            if (parts[0].Band.Time is not null)
                throw new InputException(Messages.StartContradictsDates(path, own.Period[0]));
            warn(Messages.StartContradictsNames(path, own.Period[0]));
        }
        if (fits && first == ownFirst && own!.HasGaps)
            return own;
        LayerPart[] inOrder = fits ? [.. own!.Steps.Select(step => step.Part)] : InOrderOfMonths(parts, first);
        return From(inOrder, [.. inOrder.Select((_, i) => TimeStamp.OfMonths(first + i, 1))]);
    }

    /// <summary>The refusal of bands that need dates. It advises <c>start</c> only if none of the files has any.</summary>
    public static InputException Undated(LayerPart[] parts, Diagnostic? ifNoneHas = null)
    {
        ILookup<bool, LayerPart> isDated = parts.ToLookup(part => (part.Band.Time ?? InNames(part)) is not null);
        return new(
            isDated[true].Any() && isDated[false].FirstOrDefault() is { } odd
                ? Messages.SomeFilesUndated(odd.File.Path, isDated[true].First().File.Path)
                : ifNoneHas ?? Messages.YearsNeedDates(parts[0].File.Path)
        );
    }

    /// <summary>
    /// Twelve bands whose names give twelve months come in those months' order, from <paramref name="firstMonth"/> on.
    /// Any others stay as they are.
    /// </summary>
    public static LayerPart[] InOrderOfMonths(LayerPart[] parts, int firstMonth = 0)
    {
        if (parts.Length != Calendars.Months)
            return parts;
        int[] months = [.. parts.Select(MonthInNames).OfType<int>()];
        if (months.Distinct().Count() != Calendars.Months)
            return parts;
        return
        [
            .. parts
                .Zip(months)
                .OrderBy(band =>
                    (band.Second - 1 - firstMonth % Calendars.Months + Calendars.Months) % Calendars.Months
                )
                .Select(band => band.First),
        ];
    }

    /// <summary>The month of the year, from 1, that a band's name or its file's gives.</summary>
    public static int? MonthInNames(LayerPart part) =>
        DateInName.MonthOfYear(part.Band.Description)
        ?? (part.File.Bands.Length == 1 ? DateInName.MonthOfYear(Path.GetFileName(part.File.Path)) : null);

    /// <summary>The steps of each calendar year.</summary>
    public IEnumerable<(int Year, TimeSeries Steps)> ByYear() =>
        Steps
            .GroupBy(step => Calendar.YearOf((step.Start + step.End) / 2))
            .Select(year => (year.Key, this with { Steps = [.. year] }));

    /// <summary>Each band's date, from the time axis or from the names; null unless all have one.</summary>
    public static TimeStamp[]? DatesOf(LayerPart[] parts)
    {
        if (parts.All(part => part.Band.Time is not null))
            return [.. parts.Select(part => part.Band.Time!)];
        if (parts.Length == 1)
            return null;
        TimeStamp?[] named = [.. parts.Select(InNames)];
        return named.Contains(null) || named.Distinct().Count() < named.Length ? null : [.. named.OfType<TimeStamp>()];
    }

    /// <summary>A series that starts in January is most likely stamped with its months' starts.</summary>
    private static Diagnostic BoundsAreLost(string path, TimeSeries series, int firstMonth)
    {
        string Month(int number) => series.Calendar.Date(series.Calendar.StartOfMonth(number))[..7];
        Diagnostic doubt = Messages.TimeBoundsLost(path, Month(firstMonth), Month(firstMonth - 1));
        return firstMonth % Calendars.Months == 0 ? doubt : doubt with { Severity = Severity.Alarm };
    }

    private static TimeStamp? InNames(LayerPart part)
    {
        string fileName = Path.GetFileName(part.File.Path);
        int bands = part.File.Bands.Length;
        if (DateInName.Find(part.Band.Description, wholeYears: false) is { } own)
            return own;
        if (bands == 1)
            return DateInName.Find(fileName, wholeYears: true);
        if (DateInName.Find(part.Band.Description, wholeYears: true) is { } year)
            return year;

        // A file for each year, with a band for each of its months or days.
        if (
            DateInName.Find(fileName, wholeYears: true) is not { Bounds: (double start, double end) } span
            || end - start < 365
        )
            return null;
        if (bands == Calendars.Months)
            return TimeStamp.OfMonths(span.Calendar.MonthOf(start) + part.Band.Number - 1, 1);
        return bands == end - start ? new(span.Calendar, start + part.Band.Number - 1) : null;
    }

    private static TimeSeries? From(LayerPart[] parts, TimeStamp[] stamps)
    {
        ClimateCalendar calendar = stamps[0].Calendar;
        if (stamps.Length == 1)
            return stamps[0].Bounds is (double start, double end)
                ? new(calendar, [new(parts[0], start, end)], end - start is >= 28 and <= 31)
                : null;
        (LayerPart Part, TimeStamp Stamp)[] sorted = [.. parts.Zip(stamps).OrderBy(band => band.Second.Day)];
        double[] gaps = [.. sorted.Zip(sorted.Skip(1), (a, b) => b.Stamp.Day - a.Stamp.Day)];
        if (gaps.Max() == 0)
            return null;
        if (stamps.Any(stamp => stamp.Calendar != calendar))
            throw new InputException(Messages.CalendarsDiffer(parts[0].File.Path));

        double usualGap = gaps.Where(gap => gap > 0).Order().ElementAt((gaps.Count(gap => gap > 0) - 1) / 2);
        TimeStep[] steps =
        [
            .. sorted.Select(
                (band, i) => StepOf(band.Part, band.Stamp, usualGap, i < gaps.Length ? gaps[i] : usualGap)
            ),
        ];
        foreach ((TimeStep earlier, TimeStep later) in steps.Zip(steps.Skip(1)))
        {
            if (later.Start < earlier.End - 1e-3 || later.Start == earlier.Start)
                throw new InputException(
                    Messages.DateGivenTwice(
                        calendar.Date(later.Start),
                        earlier.Part.Band.Number,
                        earlier.Part.File.Path,
                        later.Part.Band.Number,
                        later.Part.File.Path
                    )
                );
        }
        return new(calendar, steps, steps.All(step => step.Days is >= 28 and <= 31));
    }

    /// <summary>
    /// Files stamp a month by its first, middle or last day, so the spacing decides what a stamp stands for.
    /// </summary>
    private static TimeStep StepOf(LayerPart part, TimeStamp stamp, double usualGap, double nextGap)
    {
        ClimateCalendar calendar = stamp.Calendar;
        double day = stamp.Day;
        // A climatology's bounds reach over all its years, and some files end a month's bounds a day early.
        if (stamp.Bounds is (double start, double end) && end - start < 1.5 * usualGap)
        {
            bool isMonthOrYear = usualGap is (>= 28 and <= 32) or (>= 360 and <= 366);
            if (!isMonthOrYear || end - start < 0.8 * usualGap)
                return new(part, start, end);
            day = (start + end) / 2;
        }
        int month = calendar.MonthOf(day),
            year = Calendars.YearOfMonth(month);
        if (usualGap is >= 28 and <= 32)
            return new(part, calendar.StartOfMonth(month), calendar.StartOfMonth(month + 1));
        if (usualGap is >= 360 and <= 366)
            return new(part, calendar.StartOfYear(year), calendar.StartOfYear(year + 1));
        if (usualGap <= 1.001)
        {
            double length = 1 / Math.Round(1 / usualGap);
            double first = Math.Floor(day / length + 1e-4) * length;
            return new(part, first, first + length);
        }
        // Steps of some days last until the next one, and start again with each year.
        double nextYear = calendar.StartOfYear(year + 1);
        bool isLastOfYear =
            usualGap < 28 && nextYear - day < 1.25 * usualGap && day + nextGap >= nextYear - 0.25 * usualGap;
        return new(
            part,
            day,
            isLastOfYear
                ? Math.Min(nextYear, day + Math.Max(nextGap, 1.1 * usualGap))
                : day + Math.Min(nextGap, 1.25 * usualGap)
        );
    }

    private double PlaceInYears(double day)
    {
        int year = Calendar.YearOf(day);
        return year + (day - Calendar.StartOfYear(year)) / Calendar.DaysIn(year);
    }

    /// <summary>Some daily series leave 29 February out.</summary>
    private bool IsLeapDay(double from, double to) =>
        Math.Abs(to - from - 1) < 1e-3 && Calendar.Date(from + 0.5).EndsWith("-02-29", StringComparison.Ordinal);
}
