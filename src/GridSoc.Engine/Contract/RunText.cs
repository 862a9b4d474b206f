using System.Text.Json;
using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;

namespace GridSoc.Engine.Contract;

/// <summary>A run's keys, put together from its file, the files that it extends, and any keys that are set beside it.</summary>
/// <param name="Path">The run file, or the run.json of an earlier result.</param>
/// <param name="Table">The keys.</param>
internal sealed record RunText(string Path, TomlTable Table)
{
    public const string Extends = "extends";

    /// <summary>The member of run.json that holds the keys.</summary>
    public const string StoredName = "run";

    public const string SetOption = "--set";
    private const int MostFiles = 16;
    private static readonly string[] SourceKeys = ["path", "value", "table"];

    /// <summary>The files that it extends.</summary>
    public string[] Extended { get; init; } = [];

    /// <summary>
    /// Set for a case of a study. By <see cref="ErrorSource.Origin"/>: which of the study's different layers or models it has.
    /// Cases that have the same one share its error.
    /// </summary>
    public IReadOnlyDictionary<string, int>? Variants { get; init; }

    /// <summary>From a run.json: the checksum that each input had, by its path.</summary>
    public Dictionary<string, string> Checksums { get; init; } = [];

    /// <summary>0 outside a study, and for an error that all cases have in common.</summary>
    public int VariantOf(ErrorSource source) => Variants?.GetValueOrDefault(source.Origin) ?? 0;

    /// <param name="path">A run file or a run.json.</param>
    /// <param name="settings">Each is <c>key=value</c>.</param>
    /// <param name="jobs">They say which inputs stand in for each other.</param>
    /// <param name="findings">Gets any warning.</param>
    public static RunText Read(
        string path,
        IEnumerable<string> settings,
        IReadOnlyList<JobType> jobs,
        Findings findings
    )
    {
        ILookup<string, string> displaced = RunKeys.Displaced(jobs);
        RunText text = ReadWithBases(path, [], displaced, findings);
        // Together first, so that an input's new path and its unit can be set in either order.
        TomlTable set = settings
            .Select(ParseSetting)
            .Aggregate(new TomlTable(new(SetOption)), (all, one) => Merge(all, one, "", null));
        return text with { Table = SourceForms.Plain(Merge(text.Table, set, "", displaced), "", findings) };
    }

    /// <summary>
    /// Tables merge key by key. With <paramref name="displaced"/>, an input that names a new source is replaced whole, and a key
    /// removes those that it stands in for.
    /// </summary>
    public static TomlTable Merge(TomlTable earlier, TomlTable later, string name, ILookup<string, string>? displaced)
    {
        string FullName(string key) => (name == "" ? key : $"{name}.{key}").ToLowerInvariant();
        bool isLayer =
            name.StartsWith("inputs.", StringComparison.Ordinal) && !name.EndsWith(".lookup", StringComparison.Ordinal);
        // A table within [model], such as its strata, is one choice.
        bool isOneChoice = name.StartsWith("model.", StringComparison.Ordinal);
        if (displaced is not null && (isOneChoice || (isLayer && SourceKeys.Any(later.ContainsKey))))
            return later;
        TomlTable merged = earlier;
        foreach (string key in later.Keys.SelectMany(key => displaced?[FullName(key)] ?? []))
            merged = merged.With(key, null);
        foreach ((string key, (object value, Place origin)) in later)
        {
            merged = (merged.Find(key), value) is (TomlTable first, TomlTable second)
                ? merged.With(key, Merge(first, second, FullName(key), displaced), origin)
                : merged.With(key, value, origin);
        }
        return merged;
    }

    private static RunText ReadWithBases(
        string path,
        string[] extending,
        ILookup<string, string> displaced,
        Findings findings
    )
    {
        RunText own = path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            ? ReadStored(path)
            : new(path, Toml.ReadTable(path, findings));
        var section = new Section(own.Table, path, "", findings);
        if (section.Path(Extends) is not { } basePath)
            return own;
        string[] chain = [.. extending, System.IO.Path.GetFullPath(path)];
        if (chain.Contains(System.IO.Path.GetFullPath(basePath)) || chain.Length >= MostFiles)
            throw new InputException(Messages.ExtendsInACircle(basePath, MostFiles).At(section.Place(Extends)));
        RunText? start = section.Try(Extends, () => ReadWithBases(basePath, chain, displaced, findings));
        findings.ThrowIfAny();
        return start! with
        {
            Path = path,
            Table = Merge(start.Table, own.Table.With(Extends, null), "", displaced),
            Extended = [.. start.Extended, basePath],
        };
    }

    private static RunText ReadStored(string path)
    {
        using JsonDocument record = StoredRecord.Read(path);
        return StoredRecord.Use(path, () =>
        {
            JsonElement root = record.RootElement;
            if (!root.TryGetProperty(StoredName, out JsonElement lines))
                throw new InputException(Messages.RecordLacksKeys(path, root.GetProperty("run_file").GetString()!));
            Dictionary<string, string> checksums = [];
            foreach (JsonElement input in root.GetProperty("inputs").EnumerateArray())
            {
                JsonElement checksum = input.TryGetProperty("sha256", out JsonElement whole)
                    ? whole
                    : input.GetProperty("sampled_sha256");
                checksums[input.GetProperty("path").GetString()!] = checksum.GetString()!;
            }
            string text = string.Join('\n', lines.EnumerateArray().Select(line => line.GetString()));
            return new RunText(path, Toml.Parse(path, text, hasLines: false)) { Checksums = checksums };
        });
    }

    /// <summary>A value that is no number, flag, list or table is text, and needs no quotes.</summary>
    private static TomlTable ParseSetting(string setting)
    {
        if (
            setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [[not ('[' or '#'), ..] key, [_, ..] value]
            || setting.Any(char.IsControl)
        )
            throw new InputException(Messages.SettingForm(setting));
        TomlTable Parse(string text) => Toml.Parse(SetOption, $"{key} = {text}", hasLines: false);
        if (value[0] is '{' or '[' or '"' or '\'')
            return Parse(value);
        TomlTable? plain = value.Contains('#', StringComparison.Ordinal)
            ? null
            : new Findings().Try(null, () => Parse(value));
        return plain ?? Parse(Toml.Quote(value));
    }
}
