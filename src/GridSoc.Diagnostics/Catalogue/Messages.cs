using System.Globalization;
using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

/// <summary>
/// The catalogue of every error and warning, a file to a topic. A method's name is its message's code, and its
/// parameters are the arguments. Codes and arguments stand in run.json, so a released one keeps its name. This file has
/// the parts that many messages share.
/// </summary>
internal static partial class Messages
{
    /// <summary>A few names of many.</summary>
    public static Diagnostic Some(IEnumerable<string> names, int most = 8)
    {
        string[] all = [.. names];
        string shown = string.Join(", ", all.Take(most));
        return all.Length > most ? AndMore(shown, all.Length - most) : Verbatim(shown);
    }

    public static Diagnostic Joined(IEnumerable<Diagnostic> phrases)
    {
        MessageArgument[] items = [.. phrases.Select((phrase, i) => new MessageArgument($"item{i}", null, phrase))];
        return new("list", Severity.Phrase, Words.Listed(items.Select(item => $"{{{item.Name}}}")), items, []);
    }

    /// <summary>A share of 0 to 1, to as many digits as matter.</summary>
    public static Diagnostic Percent(double share) =>
        share switch
        {
            > 0 and < 0.001 => TinyShare(),
            _ => Verbatim(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{(100 * share).ToString(share is > 0 and < 0.1 ? "F1" : "F0", CultureInfo.InvariantCulture)} %"
                )
            ),
        };

    /// <summary>Text that is not GridSoc's to word, such as a name.</summary>
    public static Diagnostic Verbatim(string text) => Phrase($"{text}");

    public static Diagnostic AndMore(string names, int count) => Phrase($"{names} and {count:N0} more");

    public static Diagnostic TinyShare() => Phrase($"under 0.1 %");

    public static Diagnostic PlaceLine(int line) => Phrase($"line {line}");

    public static Diagnostic PlaceRow(int row) => Phrase($"row {row}");

    public static Diagnostic PlaceColumn(string column) => Phrase($"column {column}");
}
