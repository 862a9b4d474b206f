using System.Globalization;
using System.Text.RegularExpressions;

namespace GridSoc.Geo.Time;

/// <summary>A date as it was written. <c>Month</c> is null for a year alone, and <c>Day</c> for a month.</summary>
internal sealed record WrittenDate(int Year, int? Month, int? Day, double TimeOfDay)
{
    /// <summary>As <see cref="Calendars"/> counts months.</summary>
    public int MonthNumber => Calendars.MonthNumber(Year, Month ?? 1);

    public double DaysIntoMonth => (Day ?? 1) - 1 + TimeOfDay;
}

/// <summary>
/// The one parser of dates, as ISO 8601 and UDUNITS write them: 1981-01, 2000/7/1, 20000701T1200Z. It understands all of
/// a text, or none of it.
/// </summary>
internal static partial class DateText
{
    /// <summary>
    /// Null if any part of the text is not understood. A time zone moves nothing: a file's months are those of its own
    /// clock.
    /// </summary>
    public static WrittenDate? Parse(string text)
    {
        Match date = Date().Match(text.Trim());
        if (!date.Success)
            return null;
        double? Part(string name) =>
            date.Groups[name].Success ? double.Parse(date.Groups[name].Value, CultureInfo.InvariantCulture) : null;
        double seconds = 3600 * (Part("hour") ?? 0) + 60 * (Part("minute") ?? 0) + (Part("second") ?? 0);
        var written = new WrittenDate(
            (int)Part("year")!.Value,
            (int?)Part("month"),
            (int?)Part("day"),
            seconds / 86_400
        );
        return
            written is { Month: null or (>= 1 and <= Calendars.Months), Day: null or (>= 0 and <= 31), TimeOfDay: <= 1 }
            ? written
            : null;
    }

    [GeneratedRegex(
        @"^(?:(?<year>[0-9]{4})(?<month>[0-9]{2})(?<day>[0-9]{2})?|(?<year>-?[0-9]{1,4})(?:[-/._](?<month>[0-9]{1,2})(?:[-/._](?<day>[0-9]{1,2}))?)?)"
            + @"(?:[ T_,]+(?:(?<hour>[0-9]{2})(?<minute>[0-9]{2})(?<second>[0-9]{2})?|(?<hour>[0-9]{1,2})(?::(?<minute>[0-9]{1,2})(?::(?<second>[0-9]{1,2}(?:\.[0-9]*)?))?)?)"
            + @"(?: *[-+ ][0-9]{1,2}(?::?[0-9]{2})?)?)? *(?:Z|UTC|GMT)?(?: *[-+][0-9]{1,2}:[0-9]{2})?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Date();
}
