using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;

namespace GridSoc.Engine.Planning;

/// <summary>The groups that regions are in, from the fields of <c>levels</c> and from the table of groups.</summary>
internal sealed class RegionGroups
{
    private readonly RegionSpec spec;
    private readonly Findings findings;
    private readonly ILookup<string, RegionPart> parts;
    private readonly RegionTable? table;

    /// <summary>Level by level, in the order of the tables.</summary>
    private readonly List<Group> groups = [];

    public RegionGroups(RegionSpec spec, RegionFeatures features, Findings findings)
    {
        this.spec = spec;
        this.findings = findings;
        parts = features.Parts.ToLookup(part => part.Name);
        foreach (string field in spec.Levels)
        {
            IEnumerable<Group> ofField =
                from region in parts
                group region.Key by region.First().Fields[field] into members
                select new Group(
                    LevelOf(field),
                    members.Key == "" ? RegionFeatures.Unnamed : members.Key,
                    [.. members]
                );
            groups.AddRange(ofField.InNaturalOrder(one => one.Name));
        }
        if (spec.Groups is not { } path)
            return;
        table = new(new(path, spec.Encoding), Zone.GroupLevel, spec, features, findings);
        foreach ((_, Row row) in table.Matches.Where(match => match.Row[table.Column] == ""))
            table.Table.Report(row, table.Column, Messages.GroupIsEmpty());
        table.Table.WarnOfLookalikes(table.Column);
        groups.AddRange(
            table
                .Matches.GroupBy(match => match.Row[table.Column], match => match.Region)
                .Select(members => new Group(Zone.GroupLevel, members.Key, [.. members]))
        );
    }

    /// <summary>The fields that the tables carry.</summary>
    public string[] Fields => [.. spec.Keep.Union(spec.Levels, StringComparer.OrdinalIgnoreCase)];

    /// <summary>The regions that a name stands for: a region's, or else a group's. <c>level=name</c> says which is meant.</summary>
    public IEnumerable<string> Select(string name)
    {
        Group[] all = [.. parts.Select(region => new Group(Zone.Region, region.Key, [region.Key])), .. groups];
        Group[] found = Array.FindAll(all, one => one.Name == name);
        if (found.Length == 0 && name.Split('=', 2, StringSplitOptions.TrimEntries) is [string level, string own])
            found = Array.FindAll(all, one =>
                one.Name == own && one.Level.Equals(level, StringComparison.OrdinalIgnoreCase)
            );
        if (found.Length == 0)
        {
            string[] names = [.. all.Select(one => one.Name).Distinct()];
            throw new InputException(
                Messages.RegionUnknown(spec.Path, name, Spelling.Suggest(name, names), Messages.Some(names))
            );
        }
        if (Array.Find(found, other => !other.Members.SetEquals(found[0].Members)) is { } second)
            findings.Add(Messages.NameOnTwoLevels(name, found[0].Level, second.Level));
        return found[0].Members;
    }

    /// <summary>The selected regions, and then the groups that hold any of them.</summary>
    public Zone[] ZonesOf(string[] regions)
    {
        table?.CheckRows(regions);
        HashSet<string> selected = [.. regions];
        Group[] present = [.. groups.Where(one => one.Members.Overlaps(selected))];
        ILookup<string, int> zonesOf = (
            from one in present.Index()
            from member in one.Item.Members
            select (member, Zone: regions.Length + one.Index)
        ).ToLookup(pair => pair.member, pair => pair.Zone);
        WarnOfGroups(present, selected);

        Zone OfRegion(string name)
        {
            int[] zones = [.. zonesOf[name]];
            return new(Zone.Region, name, zones.Length > 0 ? zones[0] : null)
            {
                OtherGroups = zones.Length > 1 ? zones[1..] : null,
                Fields =
                    Fields.Length > 0 ? [.. Fields.Select(field => string.Join("; ", ValuesOf([name], field)))] : null,
            };
        }
        return
        [
            .. regions.Select(OfRegion),
            .. present.GroupBy(one => one.Level).SelectMany(level => OfLevel([.. level])),
        ];
    }

    /// <summary>A field cannot take the name of a level that every run has.</summary>
    private static string LevelOf(string field) =>
        field.ToUpperInvariant() is "REGION" or "GROUP" or "TOTAL" ? $"{field}_level" : field;

    private string[] ValuesOf(IEnumerable<string> regions, string field) =>
        [.. regions.SelectMany(name => parts[name]).Select(part => part.Fields[field]).Distinct()];

    /// <summary>A level has the fields that are the same throughout each of its groups, such as a city's code.</summary>
    private IEnumerable<Zone> OfLevel(Group[] level)
    {
        bool[] isCommon = [.. Fields.Select(field => level.All(one => ValuesOf(one.Members, field).Length == 1))];
        string[] FieldsOf(Group one) =>
            [.. Fields.Select((field, i) => isCommon[i] ? ValuesOf(one.Members, field)[0] : "")];
        return level.Select(one => new Zone(one.Level, one.Name) { Fields = Fields.Length > 0 ? FieldsOf(one) : null });
    }

    private void WarnOfGroups(Group[] present, HashSet<string> selected)
    {
        string[] cut =
        [
            .. present
                .Where(one => one.Level != Zone.GroupLevel && !one.Members.IsSubsetOf(selected))
                .Select(one => one.Name),
        ];
        if (cut.Length > 0)
            findings.Add(Messages.GroupsPartlySelected(Messages.Some(cut)));

        string[] several =
        [
            .. table
                ?.Matches.DistinctBy(match => (match.Region, match.Row[table.Column]))
                .CountBy(match => match.Region)
                .Where(rows => rows.Value > 1 && selected.Contains(rows.Key))
                .Select(rows => rows.Key)
                ?? [],
        ];
        if (several.Length > 0)
            findings.Add(Messages.RegionsInSeveralGroups(spec.Groups!, Messages.Some(several)));

        // Where nearly all cities lie in one province each, a name in two provinces is two cities.
        foreach (
            (string field, string other) in spec.Levels.SelectMany(field => spec.Levels.Select(other => (field, other)))
        )
        {
            Group[] level = Array.FindAll(present, one => one.Level == LevelOf(field));
            string[] across = [.. level.Where(one => ValuesOf(one.Members, other).Length > 1).Select(one => one.Name)];
            if (across.Length > 0 && across.Length <= level.Length / 4)
                findings.Add(Messages.GroupsCrossLevel(field, Messages.Some(across), other));
        }
    }

    private sealed record Group(string Level, string Name, HashSet<string> Members);
}
