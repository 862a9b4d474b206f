using System.Globalization;

namespace GridSoc.Geo.Time;

/// <summary>The calendars of the CF conventions. Days are counted from the start of year 1.</summary>
internal enum ClimateCalendar
{
    Gregorian,
    Julian,
    NoLeap,
    AllLeap,
    Days360,
}

/// <summary>
/// Arithmetic on dates in any <see cref="ClimateCalendar"/>. A month's number counts from January of year 0.
/// </summary>
internal static class Calendars
{
    public const int Months = 12;

    private static readonly int[] DaysBefore = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

    public static int MonthNumber(int year, int month) => year * Months + month - 1;

    public static int YearOfMonth(int month) => (int)Math.Floor(month / (double)Months);

    public static double StartOfYear(this ClimateCalendar calendar, int year)
    {
        double past = year - 1;
        return calendar switch
        {
            ClimateCalendar.Days360 => 360 * past,
            ClimateCalendar.NoLeap => 365 * past,
            ClimateCalendar.AllLeap => 366 * past,
            ClimateCalendar.Julian => 365 * past + Math.Floor(past / 4),
            _ => 365 * past + Math.Floor(past / 4) - Math.Floor(past / 100) + Math.Floor(past / 400),
        };
    }

    public static double DaysIn(this ClimateCalendar calendar, int year) =>
        calendar.StartOfYear(year + 1) - calendar.StartOfYear(year);

    public static double StartOfMonth(this ClimateCalendar calendar, int number)
    {
        int year = YearOfMonth(number),
            month = number - year * Months;
        if (calendar == ClimateCalendar.Days360)
            return calendar.StartOfYear(year) + 30 * month;
        double leapDay = month >= 2 ? calendar.DaysIn(year) - 365 : 0;
        return calendar.StartOfYear(year) + DaysBefore[month] + leapDay;
    }

    public static int MonthOf(this ClimateCalendar calendar, double day)
    {
        double meanMonth = calendar.StartOfYear(401) / (400 * Months);
        int month = (int)Math.Floor(day / meanMonth) + Months;
        while (calendar.StartOfMonth(month) > day)
            month--;
        while (calendar.StartOfMonth(month + 1) <= day)
            month++;
        return month;
    }

    public static int YearOf(this ClimateCalendar calendar, double day) => YearOfMonth(calendar.MonthOf(day));

    /// <summary>Such as 1991-07-16.</summary>
    public static string Date(this ClimateCalendar calendar, double day)
    {
        int month = calendar.MonthOf(day),
            year = YearOfMonth(month);
        int dayOfMonth = (int)(day - calendar.StartOfMonth(month)) + 1;
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{year:0000}-{month - year * Months + 1:00}-{dayOfMonth:00}"
        );
    }
}

/// <summary>The day that a band stands for, and the span of its time step if the file gives one.</summary>
internal sealed record TimeStamp(ClimateCalendar Calendar, double Day, (double Start, double End)? Bounds = null)
{
    /// <summary>The time axis had bounds, which this file lacks. The day may then be the end of the step.</summary>
    public bool HasLostBounds { get; init; }

    public static TimeStamp OfMonths(int first, int count)
    {
        const ClimateCalendar Calendar = ClimateCalendar.Gregorian;
        return new(
            Calendar,
            Calendar.StartOfMonth(first),
            (Calendar.StartOfMonth(first), Calendar.StartOfMonth(first + count))
        );
    }
}
