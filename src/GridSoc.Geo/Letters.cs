using System.Text;

namespace GridSoc.Geo;

/// <summary>
/// One spelling for text that looks the same. <see cref="string.Normalize()"/> does nothing without ICU, which the
/// program does not load.
/// </summary>
internal static class Letters
{
    /// <summary>
    /// Each combining accent, the Latin, Greek and Cyrillic letters that take it, and what they become (from the
    /// Unicode Character Database).
    /// </summary>
    private static readonly (char Accent, string Bare, string Accented)[] Accents =
    [
        ('\u0300', "AEIOUaeiouÜüNnЕИеиÂâĂăÊêÔôƠơƯưYy", "ÀÈÌÒÙàèìòùǛǜǸǹЀЍѐѝẦầẰằỀềỒồỜờỪừỲỳ"),
        (
            '\u0301',
            "AEIOUYaeiouyCcLlNnRrSsZzÜüGgÅåÆæØøΑΕΗΙΟΥΩϊαεηιϋουωГКгкÂâĂăÊêÔôƠơƯư",
            "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźǗǘǴǵǺǻǼǽǾǿΆΈΉΊΌΎΏΐάέήίΰόύώЃЌѓќẤấẮắẾếỐốỚớỨứ"
        ),
        ('\u0302', "AEIOUaeiouCcGgHhJjSsWwYyẠạẸẹỌọ", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷẬậỆệỘộ"),
        ('\u0303', "ANOanoIiUuÂâĂăEeÊêÔôƠơƯưYy", "ÃÑÕãñõĨĩŨũẪẫẴẵẼẽỄễỖỗỠỡỮữỸỹ"),
        ('\u0304', "AaEeIiOoUuÜüÄäȦȧÆæǪǫ", "ĀāĒēĪīŌōŪūǕǖǞǟǠǡǢǣǬǭ"),
        ('\u0306', "AaEeGgIiOoUuУИиуẠạ", "ĂăĔĕĞğĬĭŎŏŬŭЎЙйўẶặ"),
        ('\u0307', "CcEeGgIZz", "ĊċĖėĠġİŻż"),
        ('\u0308', "AEIOUaeiouyYΙΥιυЕІеі", "ÄËÏÖÜäëïöüÿŸΪΫϊϋЁЇёї"),
        ('\u0309', "AaÂâĂăEeÊêIiOoÔôƠơUuƯưYy", "ẢảẨẩẲẳẺẻỂểỈỉỎỏỔổỞởỦủỬửỶỷ"),
        ('\u030A', "AaUu", "ÅåŮů"),
        ('\u030B', "OoUu", "ŐőŰű"),
        ('\u030C', "CcDdEeLlNnRrSsTtZzAaIiOoUuÜüGgKkƷʒjHh", "ČčĎďĚěĽľŇňŘřŠšŤťŽžǍǎǏǐǑǒǓǔǙǚǦǧǨǩǮǯǰȞȟ"),
        ('\u031B', "OoUu", "ƠơƯư"),
        ('\u0323', "AaEeIiOoƠơUuƯưYy", "ẠạẸẹỊịỌọỢợỤụỰựỴỵ"),
        ('\u0326', "SsTt", "ȘșȚț"),
        ('\u0327', "CcGgKkLlNnRrSsTt", "ÇçĢģĶķĻļŅņŖŗŞşŢţ"),
        ('\u0328', "AaEeIiUuOo", "ĄąĘęĮįŲųǪǫ"),
    ];

    /// <summary>Joins a letter and its separate accent, as macOS stores them, into one character.</summary>
    public static string Composed(this string text)
    {
        if (!text.Any(IsAccent))
            return text;
        var joined = new StringBuilder(text.Length);
        foreach (char c in text)
        {
            if (
                joined.Length > 0
                && IsAccent(c)
                && Array.Find(Accents, a => a.Accent == c) is (_, string bare, string accented)
                && bare.IndexOf(joined[^1]) is >= 0 and int i
            )
                joined[^1] = accented[i];
            else
                joined.Append(c);
        }
        return joined.ToString();
    }

    public static string Decomposed(this string text) =>
        string.Concat(
            text.Select(c =>
                Array.Find(Accents, a => a.Accented.Contains(c)) is (char accent, string bare, string accented)
                    ? Decomposed($"{bare[accented.IndexOf(c)]}") + accent
                    : $"{c}"
            )
        );

    /// <summary>
    /// Full-width letters and digits, as a Chinese keyboard types them, and every kind of space, as ASCII.
    /// </summary>
    public static string Narrowed(this string text) =>
        Ascii.IsValid(text)
            ? text
            : string.Concat(
                text.Select(c =>
                    c is >= '！' and <= '～' ? (char)(c - '！' + '!')
                    : char.IsWhiteSpace(c) ? ' '
                    : c
                )
            );

    private static bool IsAccent(char c) => c is >= '\u0300' and <= '\u0328';
}
