using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;

namespace GridSoc.Reporting.Tables;

/// <summary>Carries the fields of <c>keep</c> and <c>levels</c> into a table.</summary>
internal static class ZoneFields
{
    /// <summary>A field that is named as one of <paramref name="taken"/> gets <c>region_</c> in front.</summary>
    public static string[] NamesOf(Settings settings, IEnumerable<string> taken)
    {
        HashSet<string> used = new(
            [.. taken, .. ResultTable.AllErrorColumns, "fid", "geom"],
            StringComparer.OrdinalIgnoreCase
        );
        string Free(string name) => used.Add(name) ? name : Free($"region_{name}");
        return [.. (settings.Regions?.Fields ?? []).Select(Free)];
    }

    /// <summary>Adds them as the last columns of a table that has <c>level</c> and <c>name</c>.</summary>
    public static Sheet WithFields(this Sheet table, Result result)
    {
        string[] names = NamesOf(result.Settings, table.Header);
        if (names.Length == 0)
            return table;
        int level = Array.IndexOf(table.Header, "level");
        int name = Array.IndexOf(table.Header, "name");
        Dictionary<(object?, object?), Zone> zones = result.Manifest.Zones.ToDictionary(zone =>
            ((object?)zone.Level, (object?)zone.Name)
        );
        return new(
            [.. table.Columns, .. names],
            table.Rows.Select(row => (object?[])[.. row, .. ValuesOf(zones[(row[level], row[name])], names.Length)])
        );
    }

    public static string[] ValuesOf(Zone zone, int count) => zone.Fields ?? [.. Enumerable.Repeat("", count)];
}
