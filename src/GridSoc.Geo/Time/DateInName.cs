using System.Globalization;
using System.Text.RegularExpressions;

namespace GridSoc.Geo.Time;

/// <summary>
/// Finds a date in the name of a band or a file, as Earth Engine, WorldClim, CHELSA, CHIRPS and R write it.
/// </summary>
internal static partial class DateInName
{
    public const string MonthWord =
        "(?<![a-z])(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)(?![a-z])";

    private static readonly string[] ShortMonths = "jan feb mar apr may jun jul aug sep oct nov dec".Split(' ');

    /// <summary>Null if the name has none. A year alone counts only with <paramref name="wholeYears"/>.</summary>
    public static TimeStamp? Find(string name, bool wholeYears)
    {
        string? year = Year().Count(name) == 1 ? Year().Match(name).Value : null;
        string? text = null;
        if (YearFirst().Match(name) is { Success: true } yearFirst)
            text = yearFirst.Value;
        else if (YearLast().Match(name) is { Success: true } yearLast)
            text = yearLast.Result("${year}-${month}-${day}").TrimEnd('-');
        else if (year is not null && MonthByWord(name) is { } month)
            text = $"{year}-{month}";
        else if (wholeYears)
            text = year;
        if (text is null || DateText.Parse(text) is not { } date)
            return null;
        var months = TimeStamp.OfMonths(date.MonthNumber, date.Month is null ? Calendars.Months : 1);
        return date.Day is null ? months : new(months.Calendar, months.Day + date.DaysIntoMonth);
    }

    /// <summary>The month, from 1, that a name gives by a word: in rain_Jul.tif, or 7月降水.tif.</summary>
    public static int? MonthByWord(string name)
    {
        if (NamedMonth().Matches(name) is not [Match word])
            return null;
        return word.Groups["number"].Success
            ? int.Parse(word.Groups["number"].Value, CultureInfo.InvariantCulture)
            : Array.IndexOf(ShortMonths, word.Value[..3].ToLowerInvariant()) + 1;
    }

    /// <summary>The month, from 1, of an average year: by a word, or by a number as in wc2.1_10m_tavg_07.tif.</summary>
    public static int? MonthOfYear(string name) =>
        NumberedMonth().Match(name) is { Success: true } number
            ? int.Parse(number.Groups[1].Value, CultureInfo.InvariantCulture)
            : MonthByWord(name);

    // A number after a span of years, as in 1981-2010_07, is the month of a climatology, which has no date. A month of
    // one digit must end the name, or it could be a resolution or a version.
    [GeneratedRegex(
        @"(?<![0-9]|[0-9]{4}[-_])(?:19|20)[0-9]{2}(?:(?<gap>[-_.]?)(?:0[1-9]|1[0-2])(?:\k<gap>(?:0[1-9]|[12][0-9]|3[01]))?(?![0-9]|k?m\b|k?m_)|[-_][1-9](?=$|\.[a-z]+[0-9]?$))"
    )]
    private static partial Regex YearFirst();

    [GeneratedRegex(
        @"_(?:(?<day>0[1-9]|[12][0-9]|3[01])_)?(?<month>0[1-9]|1[0-2])_(?<year>(?:19|20)[0-9]{2})(?![0-9]|-[0-9]{4})"
    )]
    private static partial Regex YearLast();

    [GeneratedRegex("(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])")]
    private static partial Regex Year();

    [GeneratedRegex(MonthWord + "|(?<![0-9])(?<number>0?[1-9]|1[0-2])月", RegexOptions.IgnoreCase)]
    private static partial Regex NamedMonth();

    [GeneratedRegex(
        @"(?<![a-z])(?:tavg|tmean|tmin|tmax|tas|tmp|temp|prec|pre|pr|ppt|rain|pet|et0|cov|cover|month|[0-9]{4}-[0-9]{4})[-_]?(0?[1-9]|1[0-2])(?=$|_|\.[a-z])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NumberedMonth();
}
