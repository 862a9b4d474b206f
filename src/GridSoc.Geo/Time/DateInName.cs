using System.Globalization;
using System.Text.RegularExpressions;

namespace GridSoc.Geo.Time;

/// <summary>
/// Finds a date in the name of a band or a file, as Earth Engine, WorldClim, CHELSA, CHIRPS and R write it.
/// </summary>
internal static partial class DateInName
{
    /// <summary>Null if the name has none. A year alone counts only with <paramref name="wholeYears"/>.</summary>
    public static TimeStamp? Find(string name, bool wholeYears)
    {
        static int Number(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);
        Match date = Date().Match(name);
        if (!date.Success)
            date = MonthThenYear().Match(name);
        if (!date.Success)
        {
            bool hasOneYear = wholeYears && Year().Count(name) == 1;
            return hasOneYear
                ? TimeStamp.OfMonths(Calendars.MonthNumber(Number(Year().Match(name)), 1), Calendars.Months)
                : null;
        }
        var month = TimeStamp.OfMonths(
            Calendars.MonthNumber(Number(date.Groups["year"]), Number(date.Groups["month"])),
            1
        );
        return date.Groups["day"].Success ? new(month.Calendar, month.Day + Number(date.Groups["day"]) - 1) : month;
    }

    // A number after a span of years, as in 1981-2010_07, is the month of a climatology, which has no date.
    [GeneratedRegex(
        @"(?<![0-9]|[0-9]{4}[-_])(?<year>(?:19|20)[0-9]{2})(?<gap>[-_.]?)(?<month>0[1-9]|1[0-2])(?:\k<gap>(?<day>0[1-9]|[12][0-9]|3[01]))?(?![0-9])"
    )]
    private static partial Regex Date();

    [GeneratedRegex(
        @"_(?:(?<day>0[1-9]|[12][0-9]|3[01])_)?(?<month>0[1-9]|1[0-2])_(?<year>(?:19|20)[0-9]{2})(?![0-9]|-[0-9]{4})"
    )]
    private static partial Regex MonthThenYear();

    [GeneratedRegex("(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])")]
    private static partial Regex Year();
}
