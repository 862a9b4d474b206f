using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Regions;

namespace GridSoc.Engine.Planning;

/// <summary>
/// A run's regions, one to a name, the selected ones first. The others are kept only where a table gives values by
/// region: a cell on a border then has the same value whichever regions are selected.
/// </summary>
internal sealed class RegionSet
{
    private const string Unnamed = "(unnamed)";

    private readonly RegionSpec spec;
    private readonly HashSet<string> inFile;
    private readonly Findings findings;

    public RegionSet(
        RegionSpec spec,
        IReadOnlyList<string> only,
        bool keepOthers,
        RunOptions options,
        Findings findings
    )
    {
        (this.spec, this.findings) = (spec, findings);
        PolygonFile file = PolygonFile.Read(
            spec.Path,
            spec.NameFields,
            spec.Layer,
            spec.Encoding,
            spec.Crs is null ? null : Crs.Parse(spec.Crs)
        );
        (Crs, Files) = (file.Crs, file.Files);
        findings.Add(file.Notes);
        static string Named(string name) => name == "" ? Unnamed : name;
        int unnamed = file.Features.Count(feature => feature.Name == "");
        if (unnamed > 0)
            Warn(Messages.FeaturesUnnamed(unnamed, string.Join(", ", spec.NameFields)));
        string[] empty =
        [
            .. file.Features.Where(feature => feature.Polygons.Count == 0).Select(feature => Named(feature.Name)),
        ];
        if (empty.Length > 0)
            Warn(Messages.FeaturesEmpty(empty.Length, Messages.Some(empty.Distinct())));
        ILookup<string, Ring[]> polygons = file
            .Features.SelectMany(f => f.Polygons.Select(p => (Name: Named(f.Name), Polygon: p)))
            .ToLookup(f => f.Name, f => f.Polygon);
        if (polygons.Count == 0)
            throw new InputException(Messages.NoPolygons(spec.Path));
        if (polygons.Count > Limits.Regions)
            throw new InputException(Messages.TooManyRegions(spec.Path, polygons.Count, Limits.Regions));
        inFile = [.. polygons.Select(p => p.Key)];
        HashSet<string> selected = only.Count == 0 ? inFile : [.. only.Select(name => name.Trim().Composed())];
        if (!selected.IsSubsetOf(inFile))
        {
            throw new InputException([
                .. selected
                    .Except(inFile)
                    .Select(name =>
                        Messages.RegionUnknown(spec.Path, name, Spelling.Suggest(name, inFile), Messages.Some(inFile))
                    ),
            ]);
        }
        Selected = selected.Count;
        Names = [.. selected.InNaturalOrder(n => n), .. keepOthers ? inFile.Except(selected) : []];
        var dissolved = new (Shape Shape, bool Repaired)[Names.Length];
        Parallel.For(
            0,
            Names.Length,
            new() { MaxDegreeOfParallelism = options.ThreadCount, CancellationToken = options.Cancellation },
            i => dissolved[i] = ShapeRepair.Dissolve([.. polygons[Names[i]]])
        );
        Shapes = [.. dissolved.Select(d => d.Shape)];
        string[] repaired = [.. Names.Where((_, i) => i < Selected && dissolved[i].Repaired)];
        if (repaired.Length > 0)
            Warn(Messages.RegionsRepaired(repaired.Length, Messages.Some(repaired)));
    }

    public RegionSpec Spec => spec;
    public Crs Crs { get; private set; }
    public string[] Files { get; }
    public string[] Names { get; }
    public int Selected { get; }
    public Shape[] Shapes { get; private set; }

    public RegionSet MoveTo(Crs crs)
    {
        Shapes =
        [
            .. Shapes
                .Select(
                    (shape, i) =>
                        shape.Transform(Crs, crs)
                        ?? (
                            i >= Selected
                                ? new([])
                                : throw new InputException(Messages.RegionOutsideCrs(Names[i], spec.Path, crs.Name))
                        )
                )
                .ToArray(),
        ];
        Crs = crs;
        return this;
    }

    /// <summary>Each selected region's group, and the groups in the table's order.</summary>
    public (string[] OfRegion, string[] InOrder) ReadGroups(string path)
    {
        var table = Table.Read(new(path, spec.Encoding), findings, "group");
        int column = table.Column("group");
        foreach (
            Row row in table.Rows.Where(row => row[column] == "" && inFile.Contains(row[NameColumn(table, column)]))
        )
            table.Report(row, column, Messages.GroupIsEmpty());
        table.WarnOfLookalikes(column);
        string[] groups = [.. Join(table, column, row => row[column])[..Selected].Select(row => row?[column] ?? "")];
        return (groups, [.. table.Rows.Select(row => row[column]).Intersect(groups)]);
    }

    public double[] ReadValues(LayerSpec layer)
    {
        var table = Table.Read(new(layer.Table!, layer.Encoding), findings, layer.Column!);
        int column = table.Column(layer.Column!);
        if (layer.Scale is null)
            table.CheckUnit(column, layer.Unit.Name, isWater: layer.Kind.Nature == LayerNature.WaterTotal);
        return
        [
            .. Join(table, column, row => table.Number(row, column))
                .Select(
                    (row, i) =>
                    {
                        if (
                            row is null
                            || table.Number(row, column, required: i < Selected) is not { } given
                            || layer.Nodata.Contains(given)
                        )
                            return double.NaN;
                        if (!layer.Allowed.Contains(layer.Convert(given)))
                            table.Report(
                                row,
                                column,
                                Messages.TableValueImpossible(given, layer.Unit.Name, layer.Name)
                            );
                        return layer.Convert(given);
                    }
                ),
        ];
    }

    private int NameColumn(Table table, int valueColumn)
    {
        int[] named =
        [
            .. ((string[])["region", string.Join(' ', spec.NameFields), "name"])
                .Select(table.Column)
                .Where(c => c >= 0 && c != valueColumn),
        ];
        return named.Length > 0
            ? named[0]
            : Enumerable
                .Range(0, table.Header.Length)
                .Where(c => c != valueColumn)
                .MaxBy(c => table.Rows.Count(row => inFile.Contains(row[c])));
    }

    /// <summary>
    /// The row for each region. A spreadsheet drops a code's leading zeros, so codes also match without them.
    /// </summary>
    private Row?[] Join(Table table, int valueColumn, Func<Row, object?> value)
    {
        int nameColumn = NameColumn(table, valueColumn);
        static string Loose(string name) =>
            (name.All(char.IsAsciiDigit) ? name.TrimStart('0') : name.TrimStart('\'')).ToUpperInvariant();
        ILookup<string, string> loose = inFile.ToLookup(Loose);
        Dictionary<string, Row> rows = [];
        foreach (Row row in table.Rows)
        {
            string name =
                inFile.Contains(row[nameColumn]) || loose[Loose(row[nameColumn])].Count() != 1
                    ? row[nameColumn]
                    : loose[Loose(row[nameColumn])].First();
            if (!rows.TryAdd(name, row) && inFile.Contains(name) && !Equals(value(rows[name]), value(row)))
                table.Report(row, valueColumn, Messages.RegionInTwoRows(name, rows[name].Line));
        }
        string[] strangers = [.. rows.Keys.Except(inFile)],
            lacking = [.. Names[..Selected].Except(rows.Keys)];
        findings.Add(
            lacking
                .Take(10)
                .Select(name => Messages.RegionLacksRow(table.Path, name, Spelling.Suggest(name, strangers)))
        );
        if (lacking.Length > 10)
            findings.Add(Messages.MoreRegionsLackRows(table.Path, lacking.Length - 10));
        findings.Add(
            strangers
                .Take(5)
                .Select(name =>
                    Messages.RowMatchesNoRegion(name, Spelling.Suggest(name, inFile)).At(table.Place(rows[name]))
                )
        );
        if (strangers.Length > 5)
            findings.Add(Messages.MoreRowsMatchNoRegion(table.Path, strangers.Length - 5));
        return [.. Names.Select(rows.GetValueOrDefault)];
    }

    private void Warn(Diagnostic warning) => findings.Add(warning.At(new(spec.Path)));
}
