using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Regions;

namespace GridSoc.Engine.Planning;

/// <summary>A feature that counts, under the name of its region. Its fields are named as the run file names them.</summary>
internal sealed record RegionPart(string Name, List<Ring[]> Polygons, Dictionary<string, string> Fields);

/// <summary>Reads a file of boundaries, or a raster of zones, and keeps the features that <c>where</c> asks for.</summary>
internal sealed class RegionFeatures
{
    public const string Unnamed = "(unnamed)";
    private const string Code = "code";

    private readonly RegionSpec spec;
    private readonly Findings findings;
    private readonly string[] further;
    private readonly PolygonFile file;

    public RegionFeatures(RegionSpec spec, Findings findings)
    {
        this.spec = spec;
        this.findings = findings;
        further = [.. spec.Where.Select(test => test.Field).Concat(spec.Levels).Concat(spec.Keep).Distinct()];
        Crs? crs = spec.Crs is null ? null : Crs.Parse(spec.Crs);
        bool isRaster =
            GdalFiles.IsRaster(spec.Path)
            && (spec.NameFields.Length == 0 || !spec.Path.EndsWith(".vrt", StringComparison.OrdinalIgnoreCase));
        if (spec.Legend is not null && !isRaster)
            throw new InputException(Messages.LegendNeedsRaster(spec.Path));
        file = isRaster
            ? WithLegend(ZoneRaster.Read(spec.Path, crs))
            : PolygonFile.Read(spec.Path, new(spec.NameFields, further), spec.Layer, spec.Encoding, crs);
        findings.Add(file.Notes);

        Feature[] taken = WithLevelsInNames(Filtered());
        WarnOfOddFeatures(taken);
        WarnOfSharedNames(taken);
        Parts =
        [
            .. from feature in taken
            where feature.Polygons.Count > 0
            select new RegionPart(Named(feature.Name), feature.Polygons, further.Zip(feature.Values).ToDictionary()),
        ];
    }

    public RegionPart[] Parts { get; }

    public Crs Crs => file.Crs;

    public string[] Files => spec.Legend is null ? file.Files : [.. file.Files, spec.Legend];

    /// <summary>Also of the features that were not taken.</summary>
    public IEnumerable<string> AllNames => file.Features.Select(feature => feature.Name);

    /// <summary>A spreadsheet drops a code's leading zeros, so codes also match without them.</summary>
    public static string Loose(string name) =>
        (name.All(char.IsAsciiDigit) ? name.TrimStart('0') : name.TrimStart('\'')).ToUpperInvariant();

    private static string Named(string name) => name == "" ? Unnamed : name;

    private string ValueOf(Feature feature, string field) => feature.Values[Array.IndexOf(further, field)];

    private PolygonFile WithLegend(PolygonFile zones)
    {
        Table? legend = spec.Legend is null
            ? null
            : Table.Read(new(spec.Legend, spec.Encoding), findings, "code|value");
        string[] columns = [Code, .. legend?.Header ?? []];
        int codeColumn = legend?.Column("code|value") ?? -1;
        Dictionary<string, Row> rows = [];
        foreach (Row row in legend?.Rows ?? [])
            if (legend!.Number(row, codeColumn, required: true) is { } code && !rows.TryAdd($"{code:F0}", row))
                legend.Report(row, codeColumn, Messages.RegionInTwoRows($"{code:F0}", rows[$"{code:F0}"].Line));

        string[] naming = spec.NameFields.Length > 0 ? spec.NameFields : [legend is null ? Code : "name"];
        int[] read =
        [
            .. naming.Concat(further).Select(field => PolygonFile.FindField(columns, field, spec.Legend ?? spec.Path)),
        ];
        string[] unlisted = [.. zones.Features.Select(zone => zone.Name).Distinct().Except(rows.Keys)];
        if (legend is not null && unlisted.Length > 0)
            findings.Add(Messages.ZonesNotInLegend(spec.Legend!, Messages.Some(unlisted)));
        if (legend is null && unlisted.Contains("0"))
            findings.Add(Messages.ZoneZeroCounts(spec.Path));

        Feature Described(Feature zone)
        {
            string[] values =
            [
                .. read.Select(column =>
                    column == 0 ? zone.Name : rows.GetValueOrDefault(zone.Name)?[column - 1] ?? ""
                ),
            ];
            string name = PolygonFile.NameOf(values[..naming.Length]);
            return new(name == "" ? zone.Name : name, zone.Polygons) { Values = values[naming.Length..] };
        }
        return zones with { Features = zones.Features.ConvertAll(Described) };
    }

    private Feature[] Filtered()
    {
        Feature[] left = [.. file.Features];
        foreach ((string field, string[] values) in spec.Where)
        {
            string[] present = [.. left.Select(feature => ValueOf(feature, field)).Distinct()];
            HashSet<string> wanted = [.. values.Select(value => Loose(value.Composed()))];
            string[] absent = [.. values.ExceptBy(present.Select(Loose), value => Loose(value.Composed()))];
            if (absent.Length > 0)
                throw new InputException([
                    .. absent.Select(value =>
                        Messages.NoFeatureHasValue(
                            spec.Path,
                            field,
                            value,
                            Spelling.Suggest(value, present),
                            Messages.Some(present)
                        )
                    ),
                ]);
            left = Array.FindAll(left, feature => wanted.Contains(Loose(ValueOf(feature, field))));
        }
        return left;
    }

    /// <summary>Features of one name in different groups are different places, so the group goes in front of the name.</summary>
    private Feature[] WithLevelsInNames(Feature[] features)
    {
        foreach (string level in spec.Levels)
        {
            HashSet<string> shared =
            [
                .. from feature in features
                group ValueOf(feature, level) by feature.Name into groups
                where groups.Key != "" && groups.Distinct().Count() > 1
                select groups.Key,
            ];
            features = Array.ConvertAll(features, feature =>
                shared.Contains(feature.Name)
                    ? feature with
                    {
                        Name = PolygonFile.NameOf([ValueOf(feature, level), feature.Name]),
                    }
                    : feature
            );
        }
        return features;
    }

    private void WarnOfOddFeatures(Feature[] features)
    {
        int unnamed = features.Count(feature => feature.Name == "");
        if (unnamed > 0)
            findings.Add(Messages.FeaturesUnnamed(unnamed, string.Join(", ", spec.NameFields)).At(new(spec.Path)));
        string[] empty =
        [
            .. features.Where(feature => feature.Polygons.Count == 0).Select(feature => Named(feature.Name)),
        ];
        if (empty.Length > 0)
            findings.Add(Messages.FeaturesEmpty(empty.Length, Messages.Some(empty.Distinct())).At(new(spec.Path)));
    }

    /// <summary>The field to add is the coarsest that tells all such features apart, such as the province of two districts.</summary>
    private void WarnOfSharedNames(Feature[] features)
    {
        (string Name, bool IsText)[] fields = file.OtherFields;
        // The folders of a KML file may have different fields.
        features = Array.FindAll(features, feature => feature.OtherValues.Length == fields.Length);
        IGrouping<string, Feature>[] shared =
        [
            .. features
                .GroupBy(feature => feature.Name)
                .Where(same =>
                    same.Key != "" && same.Any(other => !other.OtherValues.SequenceEqual(same.First().OtherValues))
                ),
        ];
        if (shared.Length == 0)
            return;

        static int Distinct(IEnumerable<Feature> some, int field) =>
            some.DistinctBy(feature => feature.OtherValues[field]).Count();
        int best = Enumerable
            .Range(0, fields.Length)
            .MinBy(field =>
                (-shared.Count(same => Distinct(same, field) > 1), !fields[field].IsText, Distinct(features, field))
            );
        string list = string.Join(", ", spec.NameFields.Prepend(fields[best].Name).Select(field => $"\"{field}\""));
        findings.Add(
            Messages.FeaturesShareName(
                spec.Path,
                fields[best].Name,
                Messages.Some(shared.Select(same => same.Key)),
                list
            )
        );
    }
}
