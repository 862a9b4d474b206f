using GridSoc.Diagnostics;
using GridSoc.Geo;
using GridSoc.Geo.Time;

namespace GridSoc.Engine.Inputs;

/// <summary>Gives each map of a series of class maps its year.</summary>
internal static class DatedMaps
{
    public static LayerBands Choose(LayerSpec spec, LayerPart[] all, Action<Diagnostic> warn)
    {
        int?[] own = [.. all.Select(YearOf)];
        if (all.Length == 1 && spec.Dates is null)
            return new(all) { Dates = own[0] is { } year ? [year] : null };

        int[] years = spec.Dates is null ? FromTheMaps(all, own) : Checked(spec.Dates, all, own, warn);
        LayerPart[] maps = [.. all];
        Array.Sort(years, maps);
        // A year takes the latest map at or before it, and an earlier year takes the first map.
        int MapOf(int year) => Math.Max(0, Array.FindLastIndex(years, date => date <= year));
        int end = 1 + MapOf(spec.YearsInUse?.Last ?? int.MaxValue);
        int first = spec.Timing == Timing.Latest ? end - 1 : MapOf(spec.YearsInUse?.First ?? 0);
        if (end < years.Length)
            warn(Messages.LaterMapsUnused(string.Join(", ", years[end..]), spec.YearsInUse!.Value.Last));
        return new(maps[first..end]) { Dates = years[first..end], AreSteps = true };
    }

    private static int[] FromTheMaps(LayerPart[] all, int?[] own) =>
        own.Contains(null) || own.Distinct().Count() < own.Length
            ? throw new InputException(
                Messages.MapsNeedDates(all.Length, Messages.Some(all.Select(map => map.File.Path).Distinct(), 3))
            )
            : [.. own.Select(year => year!.Value)];

    private static int[] Checked(int[] given, LayerPart[] all, int?[] own, Action<Diagnostic> warn)
    {
        if (given.Length != all.Length)
            throw new InputException(Messages.DatesDoNotCount(given.Length, all.Length));
        // A map may stand for another year than its own, but never out of its turn.
        for (int i = 1; i < all.Length; i++)
            if (own[i] < own[i - 1])
                throw new InputException(Messages.MapsOutOfOrder(all[i].File.Path, own[i]!.Value, own[i - 1]!.Value));
        for (int i = 0; i < all.Length; i++)
            if (own[i] is { } year && year != given[i])
                warn(Messages.MapHasOtherYear(all[i].File.Path, year, given[i]));
        return [.. given];
    }

    private static int? YearOf(LayerPart map)
    {
        TimeStamp? date = map.Band.Time ?? DateInName.Find(map.Band.Description, wholeYears: true);
        if (map.File.Bands.Length == 1)
            date ??= DateInName.Find(Path.GetFileName(map.File.Path), wholeYears: true);
        return date is null ? null : date.Calendar.MonthOf(date.Day) / Calendars.Months;
    }
}
