using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;

namespace GridSoc.Engine.Studies;

/// <summary>One thing that a study varies. Its first option is its reference.</summary>
internal sealed record Factor(string Name, (string Name, TomlTable Keys)[] Options);

/// <summary>One combination of options, by their places in each factor.</summary>
internal sealed record Case(int Number, int[] Options, string[] Names, RunText Text)
{
    public string Title => string.Join(", ", Names);

    /// <summary>Its folder in the study's. The options' names are users' text, and so no part of it.</summary>
    public string FolderIn(string study) => Path.Combine(study, "cases", $"{Number:D4}");
}

/// <summary>A run file with a table <c>vary</c>, as every combination of its options.</summary>
internal sealed class StudyFile
{
    public const string Vary = "vary";

    /// <summary>The columns of a study's tables, which a factor cannot be named as.</summary>
    private static readonly string[] Taken =
    [
        .. ResultTable.Columns,
        "factor",
        "kind",
        "lowest",
        "lowest_case",
        "highest",
        "highest_case",
        "together",
        .. ResultTable.AllErrorColumns,
    ];

    public StudyFile(string path, RunOptions options, Findings findings)
    {
        var text = RunText.Read(path, options.Set, options.Jobs, findings);
        Files = [path, .. text.Extended];
        Factors = ReadFactors(text.Table, path, findings);
        ILookup<string, string> displaced = RunKeys.Displaced(options.Jobs);
        TomlTable common = text.Table.With(Vary, null);
        IEnumerable<int[]> combinations = Factors.Aggregate(
            (IEnumerable<int[]>)
                [
                    [],
                ],
            (all, factor) =>
                all.SelectMany(earlier => factor.Options.Select((_, option) => (int[])[.. earlier, option]))
        );
        Case CaseOf(int[] chosen, int index)
        {
            TomlTable keys = RunText.Merge(common, Joined(chosen), "", displaced);
            return new(
                index + 1,
                chosen,
                [.. Factors.Zip(chosen, (factor, option) => factor.Options[option].Name)],
                text with
                {
                    Table = keys,
                }
            );
        }
        Cases = WithVariants([.. combinations.Select(CaseOf)], options.Jobs, findings);
    }

    public string[] Files { get; }

    public Factor[] Factors { get; }

    /// <summary>The last factor varies fastest. The first case has every reference.</summary>
    public Case[] Cases { get; }

    /// <summary>The case that differs from one only by having a factor's reference.</summary>
    public Case ReferenceOf(Case other, int factor) =>
        Cases[
            other.Number
                - 1
                - other.Options[factor]
                    * Factors[(factor + 1)..].Aggregate(1, (count, later) => count * later.Options.Length)
        ];

    private static Factor[] ReadFactors(TomlTable table, string path, Findings findings)
    {
        if (table.Find(Vary) is not TomlTable { Count: > 0 } vary)
            throw new InputException(Messages.NothingVaries(path));
        List<Factor> factors = [];
        foreach ((string name, (object value, Place origin)) in vary)
        {
            Place place = origin with { Key = $"{Vary}.{name}" };
            if (
                value is not TomlTable { Count: > 0 } options
                || options.Values.Any(option => option.Value is not TomlTable)
            )
                findings.Add(Messages.FactorForm().At(place));
            else if (Taken.Contains(name, StringComparer.OrdinalIgnoreCase) || name.Trim() == "")
                findings.Add(Messages.FactorNameTaken().At(place));
            else
                factors.Add(new(name, [.. options.Select(option => (option.Key, (TomlTable)option.Value.Value))]));
        }
        findings.ThrowIfAny();
        double count = factors.Aggregate(1.0, (product, factor) => product * factor.Options.Length);
        return count <= Limits.Cases
            ? [.. factors]
            : throw new InputException(Messages.TooManyCases(path, count, Limits.Cases));
    }

    private static IEnumerable<string> LeavesOf(TomlTable table) =>
        table.SelectMany(entry =>
            entry.Value.Value is TomlTable inner ? LeavesOf(inner).Select(leaf => $"{entry.Key}.{leaf}") : [entry.Key]
        );

    /// <summary>What makes an input or a model the same one in two cases. Adjustments and errors do not.</summary>
    private static Dictionary<string, object> IdentitiesOf(RunFile file)
    {
        TomlTable keys = file.Root.WithFullPaths();
        Dictionary<string, object> identities = [];
        foreach (InputDeclaration input in file.JobType.Inputs)
        {
            foreach (LayerKind kind in input.Kinds.Where(kind => keys.Inner("inputs").ContainsKey(kind.Key)))
            {
                TomlTable layer = ((string[])["add", "multiply", "error", "correlation"]).Aggregate(
                    keys.Inner("inputs").Inner(kind.Key),
                    (rest, key) => rest.With(key, null)
                );
                identities[kind.Key] = new List<object> { kind.Key, layer };
            }
        }
        string? standIn = Array
            .Find(file.JobType.Keys, table => table.Name == "model")
            ?.Keys.Where(key => key.StandsForName)
            .Select(key => key.Name)
            .FirstOrDefault(keys.Inner("model").ContainsKey);
        identities[ErrorSource.OfModel] = standIn is null
            ? file.ModelName ?? file.JobType.Models[0]
            : keys.Inner("model").Find(standIn)!;
        return identities;
    }

    /// <summary>
    /// Reads every case, and numbers the different layers and models among them. A case writes no report, but for the first,
    /// and only the map that the study needs.
    /// </summary>
    private static Case[] WithVariants(Case[] cases, IReadOnlyList<JobType> jobs, Findings findings)
    {
        RunFile[] files = [.. cases.Select(one => new RunFile(one.Text, jobs, findings))];
        if (Array.Find(files, file => file.JobType.Name != files[0].JobType.Name) is { } other)
            findings.Add(Messages.StudyNeedsOneJob(other.Path, files[0].JobType.Name, other.JobType.Name));
        findings.ThrowIfAny();
        List<(string Origin, object Identity)> known = [];
        int NumberOf(string origin, object identity)
        {
            int index = known.FindIndex(seen => seen.Origin == origin && TomlTable.Same(seen.Identity, identity));
            if (index >= 0)
                return index + 1;
            known.Add((origin, identity));
            return known.Count;
        }
        Case Completed(Case one, RunFile file)
        {
            TomlTable output = one.Text.Table.Inner("output").With("report", one.Number == 1).With("overviews", false);
            Dictionary<string, int> variants = IdentitiesOf(file)
                .ToDictionary(origin => origin.Key, origin => NumberOf(origin.Key, origin.Value));
            return one with
            {
                Text = one.Text with { Table = one.Text.Table.With("output", output), Variants = variants },
            };
        }
        return [.. cases.Zip(files, Completed)];
    }

    /// <summary>The chosen options as one table, so that a new map and a change to it can stand in either order.</summary>
    private TomlTable Joined(int[] chosen)
    {
        TomlTable[] options = [.. Factors.Zip(chosen, (factor, option) => factor.Options[option].Keys)];
        if (
            options
                .SelectMany(LeavesOf)
                .CountBy(leaf => leaf, StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault(leaf => leaf.Value > 1)
                .Key is
            { } twice
        )
            throw new InputException(
                Messages
                    .FactorsClash(twice)
                    .At(
                        options
                            .Last(option => LeavesOf(option).Contains(twice, StringComparer.OrdinalIgnoreCase))
                            .Origin
                    )
            );
        return options.Aggregate((all, option) => RunText.Merge(all, option, "", null));
    }
}
