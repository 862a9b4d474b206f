using System.Text.RegularExpressions;

namespace GridSoc.Engine.Text;

/// <summary>Compares names as a person would.</summary>
internal static partial class Spelling
{
    /// <summary>Puts 2 before 10, and is the same in every locale.</summary>
    public static IEnumerable<T> InNaturalOrder<T>(this IEnumerable<T> items, Func<T, string> name) =>
        items
            .OrderBy(
                item => Digits().Replace(name(item).ToUpperInvariant(), m => m.Value.PadLeft(20, '0')),
                StringComparer.Ordinal
            )
            .ThenBy(name, StringComparer.Ordinal);

    /// <summary>" Did you mean 'x'?" for the nearest known name, or nothing if none is near.</summary>
    public static string Suggest(string name, IEnumerable<string> known, double within = 0.5)
    {
        static string Plain(string text) => text[..Math.Min(text.Length, 60)].ToUpperInvariant();
        (string? best, double distance) = known
            .Select(k => ((string?)k, Distance(Plain(name), Plain(k))))
            .DefaultIfEmpty((null, 1))
            .MinBy(k => k.Item2);
        return distance <= within ? $" Did you mean '{best}'?" : "";
    }

    // Edits as a share of the length. One name that starts with the other, as "Henan Province" does, counts as near.
    private static double Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char c in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (c == b[j - 1] ? 0 : 1))
                );
        }
        double share = (double)row[^1] / Math.Max(1, Math.Max(a.Length, b.Length));
        bool prefix =
            Math.Min(a.Length, b.Length) > 1
            && (a.StartsWith(b, StringComparison.Ordinal) || b.StartsWith(a, StringComparison.Ordinal));
        return prefix ? share / 2 : share;
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
