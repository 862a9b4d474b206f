using GridSoc.Diagnostics;

namespace GridSoc.Engine.Text;

/// <summary>Compares names as a person would.</summary>
internal static class Spelling
{
    private const int LongestCompared = 60;

    /// <summary>A question that offers the nearest known name; null if none is near.</summary>
    public static Diagnostic? Suggest(string name, IEnumerable<string> known, double within = 0.5)
    {
        string? nearest = known.MinBy(other => Distance(name, other));
        return nearest is not null && Distance(name, nearest) <= within ? Messages.DidYouMean(nearest) : null;
    }

    // Edits as a share of the length. One name that starts with the other, as "Henan Province" does, counts as near.
    private static double Distance(string a, string b)
    {
        a = a[..Math.Min(a.Length, LongestCompared)].ToUpperInvariant();
        b = b[..Math.Min(b.Length, LongestCompared)].ToUpperInvariant();
        double share = (double)Edits(a, b) / Math.Max(1, Math.Max(a.Length, b.Length));
        bool prefix =
            Math.Min(a.Length, b.Length) > 1
            && (a.StartsWith(b, StringComparison.Ordinal) || b.StartsWith(a, StringComparison.Ordinal));
        return prefix ? share / 2 : share;
    }

    /// <summary>Levenshtein's distance.</summary>
    private static int Edits(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0];
            row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(Math.Min(row[j], row[j - 1]) + 1, replaced);
            }
        }
        return row[^1];
    }
}
