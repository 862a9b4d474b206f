using System.Text.RegularExpressions;
using GridSoc.Diagnostics;

namespace GridSoc.Engine.Text;

/// <summary>
/// The ways in which GDAL and QGIS name a local layer: <c>NETCDF:"f":v</c>, <c>GPKG:f:t</c>, <c>/vsizip/…</c> and
/// <c>f|layername=…</c>. Each becomes a plain <c>path</c>, with a <c>variable</c> or for regions a <c>layer</c>.
/// </summary>
internal static partial class SourceForms
{
    private const string PathKey = "path";

    public static TomlTable Plain(TomlTable table, string name, Findings findings)
    {
        object Inner(string key, object value) =>
            value switch
            {
                TomlTable inner => Plain(inner, name == "" ? key : $"{name}.{key}", findings),
                List<object> items => items.ConvertAll(item => Inner(key, item)),
                _ => value,
            };
        var plain = new TomlTable(table.Origin);
        foreach ((string key, (object value, Place origin)) in table)
            plain[key] = (Inner(key, value), origin);
        List<object> paths = table.Find(PathKey) as List<object> ?? [table.Find(PathKey)!];
        if (paths.Count == 0 || !paths.All(path => path is string))
            return plain;

        Place place = table[PathKey].Origin;
        (string Path, string? Part)[] sources =
        [
            .. paths.Select(path =>
                Split((string)path, problem => findings.Add(problem.At(place with { Key = $"{name}.{PathKey}" })))
            ),
        ];
        string partKey = name.EndsWith("regions", StringComparison.OrdinalIgnoreCase) ? "layer" : "variable";
        string[] parts =
        [
            .. sources.Select(source => source.Part).Append(table.Find(partKey) as string).OfType<string>().Distinct(),
        ];
        if (parts.Length > 1)
            findings.Add(
                Messages.PartsDisagree(Messages.Some(parts), partKey).At(place with { Key = $"{name}.{PathKey}" })
            );
        plain = plain.With(
            PathKey,
            table.Find(PathKey) is string ? sources[0].Path : sources.Select(source => (object)source.Path).ToList(),
            place
        );
        return sources.Any(source => source.Part is not null) ? plain.With(partKey, parts[0], place) : plain;
    }

    private static (string Path, string? Part) Split(string source, Action<Diagnostic> report)
    {
        string? part = null;
        if (QgisOptions().Match(source) is { Success: true } qgis)
        {
            source = qgis.Groups["file"].Value;
            foreach (string option in qgis.Groups["option"].Captures.Select(capture => capture.Value))
            {
                if (option.StartsWith("layername=", StringComparison.Ordinal))
                    part = option["layername=".Length..];
                else
                    report(Messages.SourceOptionUnused(option));
            }
        }
        if (Subdataset().Match(source) is { Success: true } named)
        {
            source = named.Groups["file"].Value;
            part = named.Groups["part"].Value;
        }
        return (
            Archive().Match(source) is { Success: true } packed
                ? packed.Groups["file"].Value + packed.Groups["inside"].Value
                : source,
            part
        );
    }

    [GeneratedRegex(@"^(?<file>[^|]+)(?:\|(?<option>[a-zA-Z:_]+=[^|]*))+$")]
    private static partial Regex QgisOptions();

    [GeneratedRegex(
        """^(?:NETCDF|GPKG):(?:"(?<file>[^"]+)"|(?<file>(?:[A-Za-z]:)?[^:]+)):"?(?<part>[^"]+)"?$""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Subdataset();

    [GeneratedRegex(@"^/vsig?zip/(?!vsi)(?:\{(?<file>[^{}]+)\}(?<inside>.*)|(?<file>.+))$")]
    private static partial Regex Archive();
}
