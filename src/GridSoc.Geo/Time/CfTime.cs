using System.Globalization;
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

    /// <summary>Null if these are not the units or the calendar of a time axis.</summary>
    public static CfTime? Parse(string units, string calendarName)
    {
        Match parts = Units().Match(units);
        if (!parts.Success || CalendarNamed(calendarName) is not { } calendar)
            return null;
        double Number(string name, double absent) =>
            parts.Groups[name].Success ? double.Parse(parts.Groups[name].Value, CultureInfo.InvariantCulture) : absent;
        int month = Calendars.MonthNumber((int)Number("year", 1), (int)Number("month", 1));
        double intoMonth =
            Number("day", 1)
            - 1
            + Number("hour", 0) / 24
            + Number("minute", 0) / MinutesPerDay
            + Number("second", 0) / 86_400;
        double origin = calendar.StartOfMonth(month) + intoMonth;

        // Before 15 October 1582 the standard calendar is the Julian one, whose year 1 began two days before the
        // Gregorian.
        bool isMixed =
            calendar == ClimateCalendar.Gregorian
            && !calendarName.StartsWith("proleptic", StringComparison.OrdinalIgnoreCase);
        bool countsMonths = parts.Groups["unit"].Value.ToUpperInvariant() is ['M', 'O', ..] or ['Y', ..];
        if (isMixed && !countsMonths && origin < calendar.StartOfMonth(Calendars.MonthNumber(1582, 10)) + 14)
            origin = ClimateCalendar.Julian.StartOfMonth(month) + intoMonth - 2;
        return parts.Groups["unit"].Value.ToUpperInvariant() switch
        {
            ['Y', ..] => new(calendar, origin, 0, Calendars.Months),
            ['M', 'O', ..] => new(calendar, origin, 0, 1),
            ['D', ..] => new(calendar, origin, 1, 0),
            ['H', ..] => new(calendar, origin, 1.0 / 24, 0),
            ['M', ..] => new(calendar, origin, 1 / MinutesPerDay, 0),
            _ => new(calendar, origin, 1.0 / 86_400, 0),
        };
    }

    /// <summary>
    /// To the minute, so that rounding does not put midnight into the day before. Months and years count as the
    /// calendar's.
    /// </summary>
    public double Day(double value)
    {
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
        @"^\s*(?<unit>s|sec|second|min|minute|h|hr|hour|d|day|month|yr|year)s?\s+(?:since|after|from)\s+(?<year>-?[0-9]{1,4})"
            + @"(?:-(?<month>[0-9]{1,2})(?:-(?<day>[0-9]{1,2}))?)?(?:[ T]+(?<hour>[0-9]{1,2})(?::(?<minute>[0-9]{1,2})(?::(?<second>[0-9]{1,2}))?)?)?",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Units();
}
