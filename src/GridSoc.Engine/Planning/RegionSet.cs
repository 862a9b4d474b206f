using GridSoc.Engine.RunFiles;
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

    public RegionSet(RegionSpec spec, IReadOnlyList<string> only, bool keepOthers, int threads, Findings findings)
    {
        (this.spec, this.findings) = (spec, findings);
        PolygonFile file = PolygonFile.Read(
            spec.Path,
            spec.Name,
            spec.Layer,
            spec.Encoding,
            spec.Crs is null ? null : Crs.Parse(spec.Crs)
        );
        (Crs, Files) = (file.Crs, file.Files);
        findings.Warnings.AddRange(file.Notes);
        static string Named(string name) => name == "" ? Unnamed : name;
        Warn(file.Features.Where(f => f.Name == "").Select(_ => Unnamed), count =>
            $"{count} feature(s) have no {spec.Name}, and are reported together as one region"
        );
        Warn(file.Features.Where(f => f.Polygons.Count == 0).Select(f => Named(f.Name)), count =>
            $"{count} feature(s) are empty, points or lines, and have no area to count"
        );
        ILookup<string, Ring[]> polygons = file
            .Features.SelectMany(f => f.Polygons.Select(p => (Name: Named(f.Name), Polygon: p)))
            .ToLookup(f => f.Name, f => f.Polygon);
        if (polygons.Count == 0)
            throw new InputException($"{spec.Path} holds no polygons. Regions must be polygons, not points or lines.");
        if (polygons.Count > Limits.Regions)
            throw new InputException(
                $"{spec.Path} has {polygons.Count:N0} regions, past the limit of {Limits.Regions:N0}. "
                    + $"Name a coarser field."
            );
        inFile = [.. polygons.Select(p => p.Key)];
        HashSet<string> selected = only.Count == 0 ? inFile : [.. only.Select(name => name.Trim().Composed())];
        if (!selected.IsSubsetOf(inFile))
        {
            throw new InputException([
                .. selected
                    .Except(inFile)
                    .Select(name =>
                        $"{spec.Path} has no region '{name}'.{Spelling.Suggest(name, inFile)} Its names "
                        + $"include: {Findings.Some(inFile)}."
                    ),
            ]);
        }
        Selected = selected.Count;
        Names = [.. selected.InNaturalOrder(n => n), .. keepOthers ? inFile.Except(selected) : []];
        var dissolved = new (Shape Shape, bool Repaired)[Names.Length];
        Parallel.For(0, Names.Length, new() { MaxDegreeOfParallelism = threads }, i =>
            dissolved[i] = ShapeRepair.Dissolve([.. polygons[Names[i]]])
        );
        Shapes = [.. dissolved.Select(d => d.Shape)];
        Warn(Names.Where((_, i) => i < Selected && dissolved[i].Repaired), count =>
            $"{count} region(s) had an invalid outline, such as one that crosses itself, and were repaired"
        );
    }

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
                                : throw new InputException(
                                    $"the region '{Names[i]}' of {spec.Path} has no place in the grid's CRS, "
                                        + $"{crs.Name}. Check `crs`, or choose regions with `only`."
                                )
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
        var table = Table.Read(path, findings, "group");
        int column = table.Column("group");
        foreach (
            Row row in table.Rows.Where(row => row[column] == "" && inFile.Contains(row[NameColumn(table, column)]))
        )
            table.Problem(row, column, "it is empty. Give every region a group.");
        table.WarnOfLookalikes(column);
        string[] groups = [.. Join(table, column, row => row[column])[..Selected].Select(row => row?[column] ?? "")];
        return (groups, [.. table.Rows.Select(row => row[column]).Intersect(groups)]);
    }

    public double[] ReadValues(LayerSpec layer)
    {
        var table = Table.Read(layer.Table!, findings, layer.Column!);
        int column = table.Column(layer.Column!);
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
                        if (
                            !layer.Kind.Possible.Contains(layer.Convert(given))
                            || (layer.Kind.IsShare && layer.Convert(given) > 1)
                        )
                            table.Problem(
                                row,
                                column,
                                $"{given} {layer.Unit.Name} is not possible for {layer.Name}. Check it and the `unit`."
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
            .. ((string[])["region", spec.Name!, "name"]).Select(table.Column).Where(c => c >= 0 && c != valueColumn),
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
                table.Problem(
                    row,
                    valueColumn,
                    $"'{name}' is also in row {rows[name].Line}, with another value. Keep one row for each region."
                );
        }
        string[] strangers = [.. rows.Keys.Except(inFile)],
            lacking = [.. Names[..Selected].Except(rows.Keys)];
        findings.Problems.AddRange(
            lacking
                .Take(10)
                .Select(name =>
                    $"{table.Path} has no row for the region "
                    + $"'{name}'.{Spelling.Suggest(name, strangers).Replace("Did you mean", "Is it", StringComparison.Ordinal)} "
                    + $"Add a row, or correct the name."
                )
        );
        if (lacking.Length > 10)
            findings.Problems.Add($"{table.Path} lacks {lacking.Length - 10:N0} more regions.");
        findings.Warnings.AddRange(
            strangers
                .Take(5)
                .Select(name =>
                    $"{table.Path}, row {rows[name].Line}: '{name}' matches no region, and was not "
                    + $"used.{Spelling.Suggest(name, inFile)}"
                )
        );
        if (strangers.Length > 5)
            findings.Warnings.Add($"{table.Path}: {strangers.Length - 5:N0} more names match no region.");
        return [.. Names.Select(rows.GetValueOrDefault)];
    }

    private void Warn(IEnumerable<string> names, Func<int, string> message)
    {
        string[] all = [.. names];
        if (all.Length > 0)
            findings.Warnings.Add($"{spec.Path}: {message(all.Length)}: {Findings.Some(all.Distinct())}.");
    }
}
