using NaturalSort.Extension;

namespace GridSoc.Geo;

internal static class NaturalOrder
{
    private static readonly NaturalSortComparer Natural = new(StringComparison.OrdinalIgnoreCase);

    /// <summary>Puts 2 before 10, and is the same in every locale.</summary>
    public static IEnumerable<T> InNaturalOrder<T>(this IEnumerable<T> items, Func<T, string> name) =>
        items.OrderBy(name, Natural).ThenBy(name, StringComparer.Ordinal);
}
