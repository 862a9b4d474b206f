using GridSoc.Diagnostics;
using GridSoc.Engine.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>
/// The inputs and sections in which two run files differ, and the first file with each one taken from the second.
/// </summary>
internal static class RunDifferences
{
    private const string Inputs = "inputs";

    private static readonly string[] Sections = ["model", "grid", "cropland", "regions"];
    private static readonly string[] PathKeys = ["path", "table", "groups", "file"];

    /// <summary>Inputs that stand in for each other, and so can only change together.</summary>
    private static readonly string[][] Alternatives =
    [
        ["soc", "som", "soc_stock"],
        ["upland", "cropland", "land_cover"],
    ];

    /// <summary>What of a run file bears on areas and stocks, with full paths, to be run for its sums alone.</summary>
    public static TomlTable Read(string path)
    {
        var findings = new Findings();
        Section root = Toml.Read(path, findings);
        RunFile file = RunFile.Read(root);
        findings.ThrowIfAny();
        if (file.Job is not SaturationJob)
            throw new InputException(Messages.CompareNeedsSaturation(path));
        var table = new TomlTable(1);
        foreach (string key in Sections.Append(Inputs))
            if (root.Raw(key) is TomlTable section)
                table[key] = (Plain(section, root), section.Line);
        return table;
    }

    public static IEnumerable<(string Change, TomlTable Edited)> Between(TomlTable first, TomlTable second)
    {
        TomlTable firstInputs = (TomlTable)first[Inputs].Value,
            secondInputs = (TomlTable)second[Inputs].Value;
        string[] changed =
        [
            .. secondInputs
                .Keys.Union(firstInputs.Keys, StringComparer.OrdinalIgnoreCase)
                .Where(key => Differs(firstInputs, secondInputs, key)),
        ];
        string GroupOf(string key)
        {
            // A stock has no use for these, so they come and go with it.
            bool goesWithStock =
                key is "bulk_density" or "coarse_fragments"
                && firstInputs.ContainsKey("soc_stock") != secondInputs.ContainsKey("soc_stock");
            return goesWithStock ? "soc" : Array.Find(Alternatives, keys => keys.Contains(key))?[0] ?? key;
        }
        foreach (IGrouping<string, string> keys in changed.GroupBy(GroupOf))
        {
            string name = keys.FirstOrDefault(key => Alternatives.Any(others => others.Contains(key))) ?? keys.Key;
            yield return (name, With(first, Inputs, Taking(firstInputs, secondInputs, keys)));
        }
        foreach (string section in Sections.Where(section => Differs(first, second, section)))
            yield return (section == "cropland" ? "[cropland]" : section, Taking(first, second, [section]));
    }

    public static TomlTable With(TomlTable table, string key, object value) =>
        Taking(table, new(1) { [key] = (value, 1) }, [key]);

    private static TomlTable Taking(TomlTable table, TomlTable from, IEnumerable<string> keys)
    {
        var edited = new TomlTable(table.Line);
        foreach ((string key, (object, int) entry) in table)
            edited[key] = entry;
        foreach (string key in keys)
        {
            edited.Remove(key);
            if (from.TryGetValue(key, out (object, int) entry))
                edited[key] = entry;
        }
        return edited;
    }

    private static TomlTable Plain(TomlTable table, Section root)
    {
        object FullPaths(object value) =>
            value switch
            {
                string path => Path.GetFullPath(root.Resolve("", path)!),
                List<object> paths => paths.ConvertAll(FullPaths),
                _ => value,
            };
        var plain = new TomlTable(table.Line);
        foreach ((string name, (object value, int line)) in table)
        {
            string key = name.ToLowerInvariant();
            if (key is "error" or "correlation")
                continue;
            object own = PathKeys.Contains(key) ? FullPaths(value) : value;
            plain[key] = (own is TomlTable inner ? Plain(inner, root) : own, line);
        }
        return plain;
    }

    private static bool Differs(TomlTable first, TomlTable second, string key) =>
        !Same(first.GetValueOrDefault(key).Value, second.GetValueOrDefault(key).Value);

    private static bool Same(object? first, object? second) =>
        (first, second) switch
        {
            (TomlTable a, TomlTable b) => !a.Keys.Union(b.Keys).Any(key => Differs(a, b, key)),
            (List<object> a, List<object> b) => a.Count == b.Count && a.Zip(b, Same).All(same => same),
            _ => Equals(first, second),
        };
}
