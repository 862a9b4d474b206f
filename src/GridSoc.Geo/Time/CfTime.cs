using System.Text.RegularExpressions;

namespace GridSoc.Geo.Time;

/// <summary>Turns the numbers of a CF time axis, such as "hours since 1900-01-01", into days of its calendar.</summary>
internal sealed partial class CfTime
{
    private const double MinutesPerDay = 1440;

    private readonly double origin,
        daysPerUnit;
    private readonly int monthsPerUnit;

    private CfTime(ClimateCalendar calendar, double origin, double daysPerUnit, int monthsPerUnit)
    {
        Calendar = calendar;
        this.origin = origin;
        this.daysPerUnit = daysPerUnit;
        this.monthsPerUnit = monthsPerUnit;
    }

    public ClimateCalendar Calendar { get; }

    public bool CountsDays => monthsPerUnit == 0;

    /// <summary>Words after the origin, such as a remark, that were not read; null if there are none.</summary>
    public string? Unread { get; private init; }

    /// <summary>Whether its numbers are dates themselves, as CDO's "day as %Y%m%d.%f" writes them.</summary>
    private bool IsAbsolute { get; init; }

    /// <summary>Null if these are not the units or the calendar of a time axis.</summary>
    public static CfTime? Parse(string units, string calendarName)
    {
        if (CalendarNamed(calendarName) is not { } calendar)
            return null;
        if (units.Trim() == "day as %Y%m%d.%f")
            return new(calendar, 0, 1, 0) { IsAbsolute = true };
        Match parts = Units().Match(units);
        if (!parts.Success || DateText.Parse(parts.Groups["origin"].Value) is not { } date)
            return null;
        int month = date.MonthNumber;
        double intoMonth = date.DaysIntoMonth;
        double origin = calendar.StartOfMonth(month) + intoMonth;

        // Before 15 October 1582 the standard calendar is the Julian one, whose year 1 began two days before the
        // Gregorian.
        bool isMixed =
            calendar == ClimateCalendar.Gregorian
            && !calendarName.StartsWith("proleptic", StringComparison.OrdinalIgnoreCase);
        bool countsMonths = parts.Groups["unit"].Value.ToUpperInvariant() is ['M', 'O', ..] or ['Y', ..];
        if (isMixed && !countsMonths && origin < calendar.StartOfMonth(Calendars.MonthNumber(1582, 10)) + 14)
            origin = ClimateCalendar.Julian.StartOfMonth(month) + intoMonth - 2;
        (double days, int months) = parts.Groups["unit"].Value.ToUpperInvariant() switch
        {
            ['Y', ..] => (0, Calendars.Months),
            ['M', 'O', ..] => (0, 1),
            ['W', ..] => (7, 0),
            ['D', ..] => (1, 0),
            ['H', ..] => (1.0 / 24, 0),
            ['M', ..] => (1 / MinutesPerDay, 0),
            _ => (1.0 / 86_400, 0),
        };
        return new(calendar, origin, days, months)
        {
            Unread = parts.Groups["remark"].Success ? parts.Groups["remark"].Value : null,
        };
    }

    /// <summary>
    /// To the minute, so that rounding does not put midnight into the day before. Months and years count as the
    /// calendar's.
    /// </summary>
    public double Day(double value)
    {
        if (IsAbsolute)
            return Calendar.StartOfMonth(Calendars.MonthNumber((int)(value / 10_000), (int)(value / 100 % 100)))
                + value % 100
                - 1;
        if (monthsPerUnit == 0)
            return Math.Round((origin + value * daysPerUnit) * MinutesPerDay) / MinutesPerDay;
        double months = Calendar.MonthOf(origin) + Math.Round(value * monthsPerUnit, 2);
        int whole = (int)Math.Floor(months);
        return double.Lerp(Calendar.StartOfMonth(whole), Calendar.StartOfMonth(whole + 1), months - whole);
    }

    private static ClimateCalendar? CalendarNamed(string name) =>
        name.Trim().ToUpperInvariant() switch
        {
            "" or "STANDARD" or "GREGORIAN" or "PROLEPTIC_GREGORIAN" or "UTC" or "TAI" => ClimateCalendar.Gregorian,
            "JULIAN" => ClimateCalendar.Julian,
            "NOLEAP" or "NO_LEAP" or "365_DAY" or "365" => ClimateCalendar.NoLeap,
            "ALL_LEAP" or "366_DAY" => ClimateCalendar.AllLeap,
            "360_DAY" or "360" => ClimateCalendar.Days360,
            _ => null,
        };

    [GeneratedRegex(
        @"^\s*(?<unit>s|sec|second|min|minute|h|hr|hour|d|day|week|month|yr|year)s?\s+(?:since|after|from)\s+"
            + @"(?<origin>[-+0-9:./_,T Z]+?(?:UTC|GMT)?)\s*(?<remark>\(.*|(?<=\s)(?!UTC|GMT)[a-z]{2}[a-z ]*)?\s*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Units();
}
