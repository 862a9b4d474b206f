using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Planning;

/// <summary>A table whose rows are joined to regions by their names, and of which one column is wanted.</summary>
internal sealed class RegionTable
{
    private readonly Findings findings;
    private readonly HashSet<string> regions;

    /// <summary>The rows whose name no feature of the file has.</summary>
    private readonly (string Name, Row Row)[] strangers;

    public RegionTable(TableFile file, string column, RegionSpec spec, RegionFeatures features, Findings findings)
    {
        this.findings = findings;
        regions = [.. features.Parts.Select(part => part.Name)];
        Table = Table.Read(file, findings, column);
        Column = Table.Column(column);
        int nameColumn = NameColumn(spec);
        ILookup<string, string> loose = regions.ToLookup(RegionFeatures.Loose);
        string NameOf(string given) =>
            !regions.Contains(given) && loose[RegionFeatures.Loose(given)].ToArray() is [string only] ? only : given;

        (string Name, Row Row)[] rows = [.. Table.Rows.Select(row => (NameOf(row[nameColumn]), row))];
        HashSet<string> elsewhere = [.. spec.Where.Length > 0 ? features.AllNames.Select(RegionFeatures.Loose) : []];
        Matches = Array.FindAll(rows, row => regions.Contains(row.Name));
        strangers =
        [
            .. rows.Where(row => !regions.Contains(row.Name) && !elsewhere.Contains(RegionFeatures.Loose(row.Name)))
                .DistinctBy(row => row.Name),
        ];
    }

    public Table Table { get; }

    public int Column { get; }

    public (string Region, Row Row)[] Matches { get; }

    /// <summary>Notes the regions that need a row and have none, and the rows that have no region.</summary>
    public void CheckRows(IEnumerable<string> needed)
    {
        string[] lacking = [.. needed.Except(Matches.Select(match => match.Region))];
        string[] unmatched = [.. strangers.Select(row => row.Name)];
        findings.Add(
            lacking
                .Take(10)
                .Select(name => Messages.RegionLacksRow(Table.Path, name, Spelling.Suggest(name, unmatched)))
        );
        if (lacking.Length > 10)
            findings.Add(Messages.MoreRegionsLackRows(Table.Path, lacking.Length - 10));
        findings.Add(
            strangers
                .Take(5)
                .Select(row =>
                    Messages.RowMatchesNoRegion(row.Name, Spelling.Suggest(row.Name, regions)).At(Table.Place(row.Row))
                )
        );
        if (strangers.Length > 5)
            findings.Add(Messages.MoreRowsMatchNoRegion(Table.Path, strangers.Length - 5));
    }

    /// <summary>A layer's value for each of <paramref name="names"/>, NaN where it has none.</summary>
    public double[] ValuesOf(LayerSpec layer, string[] names, HashSet<string> needed)
    {
        if (layer.Scale is null)
            Table.CheckUnit(Column, layer.Unit.Name, isWater: layer.Kind.Nature == LayerNature.WaterTotal);
        Dictionary<string, Row> rows = [];
        foreach ((string name, Row row) in Matches)
            if (!rows.TryAdd(name, row) && !Equals(Table.Number(rows[name], Column), Table.Number(row, Column)))
                Table.Report(row, Column, Messages.RegionInTwoRows(name, rows[name].Line));
        CheckRows(names.Where(needed.Contains));

        double ValueOf(string name)
        {
            if (
                !rows.TryGetValue(name, out Row? row)
                || Table.Number(row, Column, required: needed.Contains(name)) is not { } given
                || layer.Nodata.Contains(given)
            )
                return double.NaN;
            if (!layer.Allowed.Contains(layer.Convert(given)))
                Table.Report(row, Column, Messages.TableValueImpossible(given, layer.Unit.Name, layer.Name));
            return layer.Convert(given);
        }
        return Array.ConvertAll(names, ValueOf);
    }

    private int NameColumn(RegionSpec spec)
    {
        int[] named =
        [
            .. ((string[])["region", string.Join(' ', spec.NameFields), "name"])
                .Where(name => name != "")
                .Select(Table.Column)
                .Where(column => column >= 0 && column != Column),
        ];
        return named.Length > 0
            ? named[0]
            : Enumerable
                .Range(0, Table.Header.Length)
                .Where(column => column != Column)
                .MaxBy(column => Table.Rows.Count(row => regions.Contains(row[column])));
    }
}
