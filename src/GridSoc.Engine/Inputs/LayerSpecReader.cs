using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Time;

namespace GridSoc.Engine.Inputs;

/// <summary>Reads one layer's keys. A layer with a problem reads as null, and the problem is noted.</summary>
internal sealed class LayerSpecReader(Section section, LayerKind kind, LayerRole role)
{
    private static readonly string[] SourceKeys = ["path", "value", "table"];
    private static readonly string[] RasterKeys =
    [
        "band",
        "variable",
        "combine",
        "crs",
        "resampling",
        "depths_cm",
        "years",
        "start",
        "attribute",
        "lookup",
    ];

    /// <summary>The relative error of a layer that states none. If null, the layer takes no <c>error</c>.</summary>
    public double? DefaultError { get; init; }

    public Unit? DefaultUnit { get; init; }

    public Timing Timing { get; init; }

    /// <summary>Reads the layer under the kind's own key; null if there is none.</summary>
    public static LayerSpec? ReadInput(
        Section inputs,
        LayerKind kind,
        LayerRole role,
        double? defaultError,
        Timing timing = Timing.Fixed
    )
    {
        object? given = inputs.Raw(kind.Key);
        if (given is TomlTable)
            return new LayerSpecReader(inputs.Table(kind.Key)!, kind, role)
            {
                DefaultError = defaultError,
                Timing = timing,
            }.Read(kind.Key);
        if (given is null)
            return null;
        string source = given is double number ? $"value = {number}" : "path = \"file.tif\"";
        string keys = kind.IsUnitless ? source : $"{source}, unit = \"{kind.OwnUnit}\"";
        inputs.Report(kind.Key, Messages.LayerNeedsTable(kind.Key, keys));
        return null;
    }

    /// <summary>Reads the layer of shares under the kind's own key, as that of a land class.</summary>
    public static IEnumerable<LayerSpec> ReadShare(Section inputs, LayerKind kind) =>
        ReadInput(inputs, kind, LayerRole.Share, null) is { } layer ? [layer with { Land = kind.Key }] : [];

    public LayerSpec? Read(string name)
    {
        Preset? preset = ReadPreset();
        Unit? unit = ReadUnit(preset);
        double[]? months =
            Timing is Timing.Monthly or Timing.MonthlyOrFixed
            && section.Raw("value") is List<object> { Count: Calendars.Months }
                ? section.Numbers("value")
                : null;
        var spec = new LayerSpec(name, section.Place(), kind, unit ?? kind.Units[0], role)
        {
            Paths = [.. (section.Texts("path") ?? []).Select(path => section.Resolve("path", path)).OfType<string>()],
            Value = months?.Average() ?? section.Number("value"),
            Months = months,
            Timing = Timing,
            Dates = Timing is Timing.Dated or Timing.Latest ? ReadDates() : null,
            Table = section.Path("table"),
            Column = section.Text("column"),
            Band = section.Whole(LayerKeys.Band),
            Variable = section.Text("variable"),
            Combine = section.Choice<Combination>("combine"),
            Years = ReadYears(),
            Start = ReadStart(),
            Attribute = section.Text("attribute"),
            Lookup = section.Table("lookup") is { } lookup ? ReadLookup(lookup) : null,
            Encoding = section.Text("encoding"),
            Scale = section.Number("scale") ?? preset?.Scale,
            Offset = section.Number("offset") ?? preset?.Offset,
            Logarithm = section.Choice<Logarithm>("logarithm") ?? preset?.Logarithm,
            Nodata = [.. section.Numbers("nodata") ?? [], .. preset?.Nodata ?? []],
            Crs = section.Crs("crs"),
            Resampling = ReadResampling(),
            DepthCm = kind.HasDepth ? section.Number(LayerKeys.Depth) : null,
            DepthsCm = section.Numbers("depths_cm"),
            Preset = preset,
            Regions = section.Table("regions") is { } regions ? RegionSpec.ReadBoundaries(regions) : null,
            Citation = section.Text("citation") ?? Presets.CitationOf(preset),
        };
        if (DefaultError is { } relative)
            spec = spec with { Error = ErrorReader.Read(section, spec, relative) };

        if (FindProblem(spec) is (string key, Diagnostic problem))
        {
            section.Report(key, problem);
            return null;
        }
        bool hasSource =
            spec.Paths.Length > 0 || spec.Value is not null || spec is { Table: not null, Column: not null };
        return hasSource && unit is not null ? spec : null;
    }

    private (string Key, Diagnostic Problem)? FindProblem(LayerSpec spec)
    {
        string[] sources = [.. SourceKeys.Where(section.Has)];
        bool isRaster = section.Has("path");
        if (sources.Length == 0)
            return ("", Messages.LayerHasNoSource());
        if (sources.Length > 1)
            return ("", Messages.LayerHasSeveralSources(string.Join(Tr(" and "), sources)));
        if (section.Raw("path") is List<object> { Count: 0 or > Limits.FilesInALayer })
            return ("path", Messages.PathListLength(Limits.FilesInALayer));
        if (section.Has("table") != section.Has("column"))
            return ("column", Messages.TableNeedsColumn());
        if (!isRaster && RasterKeys.FirstOrDefault(section.Has) is { } rasterKey)
            return (rasterKey, Messages.KeyNeedsRaster());
        if (!isRaster && (spec.Unit.IsPerCell || kind == LayerKinds.LandCover))
            return ("", Messages.UnitNeedsRaster());
        if (section.Has("regions") && !section.Has("table"))
            return ("regions", Messages.KeyNeedsTable());
        if (spec.Unit.IsVolume && !section.Has("table"))
            return ("unit", Messages.VolumeNeedsTable());
        if (spec.Combine == Combination.Annual && !kind.VariesInTime)
            return ("combine", Messages.AnnualIsForClimate());
        if (section.Has("attribute") && section.Has("lookup"))
            return ("lookup", Messages.AttributeAndLookup());
        if (spec.Encoding is not null && !section.Has("table") && !section.Has("lookup"))
            return ("encoding", Messages.KeyNeedsTable());
        if (
            spec
            is { Logarithm: not null, Error.Absolute: > 0 }
                or { Logarithm: not null, Error.Layer: not null, Error.Low: null }
        )
            section.Report("error", Messages.ErrorIsNoLogarithm());
        if (spec.Scale == 0)
            return ("scale", Messages.ScaleIsZero());
        foreach (double value in spec.Months ?? (spec.Value is { } one ? [one] : []))
            if (!spec.Allowed.Contains(spec.Convert(value)))
                return (
                    "value",
                    Messages.ValueImpossible(value, spec.Unit.Name, spec.Allowed.ToString(), kind.OwnUnit)
                );
        return null;
    }

    private (int, int)? ReadYears()
    {
        if (section.Numbers("years") is not { } years)
            return null;
        if (
            years.Length is 1 or 2
            && years.All(year => year is >= 0 and <= 9999 && year % 1 == 0)
            && years[0] <= years[^1]
        )
            return ((int)years[0], (int)years[^1]);
        section.Report("years", Messages.YearsForm());
        return null;
    }

    private int[]? ReadDates()
    {
        if (section.Numbers(LayerKeys.Dates.Name) is not { } years)
            return null;
        if (
            years.Length == 0
            || !years.All(year => year is >= 1000 and <= 2500 && year % 1 == 0)
            || years.Zip(years.Skip(1)).Any(pair => pair.First >= pair.Second)
        )
            section.Report(LayerKeys.Dates.Name, Messages.DatesForm());
        return [.. years.Select(year => (int)year)];
    }

    private int? ReadStart()
    {
        if (section.Text("start") is not { } text)
            return null;
        if (DateText.Parse(text) is { Year: >= 1, Month: not null } date)
            return date.MonthNumber;
        section.Report("start", Messages.StartForm());
        return null;
    }

    private static Lookup? ReadLookup(Section lookup)
    {
        (string? table, string? key, string? column, string? weight) = (
            lookup.Path("table"),
            lookup.Text("key"),
            lookup.Text("column"),
            lookup.Text("weight")
        );
        if (table is not null && key is not null && column is not null)
            return new(table, key, column, weight);
        lookup.Report("", Messages.LookupForm());
        return null;
    }

    private Preset? ReadPreset()
    {
        Preset[] presets = Presets.For(kind);
        string? name = presets.Length > 0 ? section.Choice("preset", presets.Select(preset => preset.Name)) : null;
        return presets.FirstOrDefault(preset => preset.Name == name);
    }

    private Unit? ReadUnit(Preset? preset)
    {
        string choices = string.Join(", ", kind.Units.Select(unit => $"\"{unit.Name}\""));
        if ((section.Text("unit") ?? preset?.Unit) is { } name)
        {
            Unit? named = kind.FindUnit(name);
            if (named is null)
                section.Report("unit", Messages.UnitUnknown(name, kind.Key, choices));
            return named;
        }
        Unit? fallback = kind.IsUnitless ? kind.Units[0] : DefaultUnit;
        bool alreadyReported = section.Has("unit") || (Presets.For(kind).Length > 0 && section.Has("preset"));
        if (fallback is null && !alreadyReported)
            section.Report("unit", Messages.UnitRequired(choices));
        return fallback;
    }

    private Resampling? ReadResampling()
    {
        Resampling? chosen = section.Choice(LayerKeys.Resampling) switch
        {
            null => null,
            "bilinear" => Resampling.Bilinear,
            "nearest" => Resampling.Nearest,
            _ => Resampling.Mean,
        };
        if (!kind.IsShare)
            return chosen;
        if (chosen is not (null or Resampling.Mean))
            section.Report("resampling", Messages.SharesResampleByArea());
        return Resampling.Mean;
    }
}
