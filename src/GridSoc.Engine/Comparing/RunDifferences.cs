using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Comparing;

/// <summary>One input or table in which two run files differ.</summary>
/// <param name="Name">Its key.</param>
/// <param name="From">What the first file has, as TOML; empty if it has nothing.</param>
/// <param name="To">The same for the second.</param>
/// <param name="Alone">The first file with only this change.</param>
internal sealed record Change(string Name, string From, string To, TomlTable Alone);

/// <summary>Finds the changes between two run files of one job.</summary>
internal static class RunDifferences
{
    private const string Inputs = "inputs",
        Checks = "checks";

    /// <summary>What of a run file bears on its totals, with full paths.</summary>
    public static TomlTable KeysOf(RunFile file)
    {
        string[] leftOut = ["output", "uncertainty", .. file.JobType.NotCompared];
        return WithoutErrors(leftOut.Aggregate(file.Root.WithFullPaths(), (keys, name) => keys.With(name, null)));
    }

    public static IEnumerable<Change> Between(TomlTable first, TomlTable second, JobType job)
    {
        TomlTable from = first.Inner(Inputs),
            to = second.Inner(Inputs);
        ILookup<string, string> displaced = RunKeys.Displaced([job]);
        // Inputs that stand in for each other can only change together.
        bool Displaces(string key, string other) =>
            from.ContainsKey(key) != to.ContainsKey(key) && displaced[$"{Inputs}.{key}"].Contains(other);
        List<string> left =
        [
            .. Changed(from, to)
                .OrderBy(key =>
                    displaced[$"{Inputs}.{key}"].Any() || !to.Keys.Union(from.Keys).Any(other => Displaces(other, key))
                        ? 0
                        : 1
                ),
        ];
        while (left.Count > 0)
        {
            List<string> keys = [left[0]];
            for (int i = 0; i < keys.Count; i++)
                keys.AddRange([
                    .. left.Except(keys).Where(other => Displaces(keys[i], other) || Displaces(other, keys[i])),
                ]);
            left.RemoveAll(keys.Contains);
            TomlTable inputs = keys.Aggregate(from, (edited, key) => edited.With(key, to.Find(key)));
            yield return new(keys[0], Describe(from, to, keys), Describe(to, from, keys), first.With(Inputs, inputs));
        }
        string[] order = [.. RunKeys.Of(job).Select(key => key.Name)];
        foreach (
            string table in Changed(first, second)
                .Except([Inputs, Checks])
                .OrderBy(table => Array.IndexOf(order, table))
        )
        {
            string name =
                order.Contains(table) && job.LandInputs.Any(input => input.Kinds.Any(kind => kind.Key == table))
                    ? $"[{table}]"
                    : table;
            yield return new(
                name,
                Describe(first, second, [table]),
                Describe(second, first, [table]),
                first.With(table, second.Find(table))
            );
        }
    }

    private static IEnumerable<string> Changed(TomlTable from, TomlTable to) =>
        to.Keys.Union(from.Keys).Where(key => !TomlTable.Same(from.Find(key), to.Find(key)));

    /// <summary>Of a table that both have, only the keys that differ are given. A path is given from where the two part.</summary>
    private static string Describe(TomlTable own, TomlTable other, IEnumerable<string> keys)
    {
        string Of(string key) =>
            (own.Find(key), other.Find(key)) switch
            {
                (null, _) => "",
                (TomlTable table, TomlTable others) => Describe(table, others, Changed(others, table)),
                (string path, string otherPath) when Path.IsPathRooted(path) =>
                    $"{key} = {Toml.Quote(FromWhereTheyPart(path, otherPath))}",
                (object value, _) => $"{key} = {TomlTable.Format(WithFileNames(value))}",
            };
        return string.Join(", ", keys.Select(Of).Where(text => text != ""));
    }

    private static string FromWhereTheyPart(string path, string other) =>
        path[(path.AsSpan(0, path.AsSpan().CommonPrefixLength(other)).LastIndexOfAny('/', '\\') + 1)..];

    private static object WithFileNames(object value) =>
        value switch
        {
            string path when Path.IsPathRooted(path) => Path.GetFileName(path),
            TomlTable table => table.Keys.Aggregate(table, (shown, key) =>
                shown.With(key, WithFileNames(table.Find(key)!))
            ),
            _ => value,
        };

    private static TomlTable WithoutErrors(TomlTable table)
    {
        TomlTable plain = table.With("error", null).With("correlation", null);
        foreach (
            (string key, (object value, Place origin)) in plain.Where(entry => entry.Value.Value is TomlTable).ToArray()
        )
            plain[key] = (WithoutErrors((TomlTable)value), origin);
        return plain;
    }
}
