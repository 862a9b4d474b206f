using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Alignment;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.RunFiles;

/// <summary>
/// An input's standard deviation: a share of its value, a fixed amount, or a layer, whose gaps take the share.
/// </summary>
internal sealed record InputError(double Relative, double Absolute = 0, LayerSpec? Layer = null);

/// <summary>A layer as the run file describes it: rasters, one value, or a column of a table of regions.</summary>
internal sealed record LayerSpec(string Name, string Where, LayerKind Kind, Unit Unit)
{
    public static readonly Interval Depths = new(1, ExistingCarbon.MaxDepthCm);

    public string[] Paths { get; init; } = [];
    public double? Value { get; init; }
    public string? Table { get; init; }
    public string? Column { get; init; }
    public int? Band { get; init; }
    public string? Variable { get; init; }
    public string? Combine { get; init; }
    public double? Scale { get; init; }
    public double? Offset { get; init; }
    public double[] Nodata { get; init; } = [];
    public string? Crs { get; init; }
    public Resampling? Resampling { get; init; }
    public double? DepthCm { get; init; }
    public double[]? DepthsCm { get; init; }
    public double[]? Classes { get; init; }
    public Preset? Preset { get; init; }
    public InputError Error { get; init; } = new(0);

    /// <summary>A value or a table's number, in the layer's own unit.</summary>
    public double Convert(double given) => (given * (Scale ?? 1) + (Offset ?? 0)) * Unit.Scale + Unit.Offset;

    /// <summary>
    /// Reads the layer under a key; null if there is none, or if it has a problem, which is then noted.
    /// </summary>
    public static LayerSpec? Read(
        Section parent,
        string key,
        LayerKind kind,
        double? defaultError,
        Unit? defaultUnit = null
    )
    {
        if (parent.Raw(key) is null)
            return null;
        if (parent.Raw(key) is TomlTable)
            return From(parent.Table(key)!, key, kind, defaultError, defaultUnit);
        string unit = kind == LayerKind.Ph ? "" : $", unit = \"{kind.OwnUnit}\"";
        parent.Problem(
            key,
            $"must be a table, such as {key} = {{ "
                + $"{(parent.Raw(key) is double n ? $"value = {n}" : "path = \"file.tif\"")}{unit} }}."
        );
        return null;
    }

    public static LayerSpec? From(
        Section s,
        string name,
        LayerKind kind,
        double? defaultError,
        Unit? defaultUnit = null
    )
    {
        Preset[] presets = [.. Preset.All.Where(p => p.Kind == kind)];
        string? presetName = presets.Length > 0 ? s.Choice("preset", presets.Select(p => p.Name)) : null;
        Preset? preset = presets.FirstOrDefault(p => p.Name == presetName);
        Unit? unit = ReadUnit(s, kind, preset, defaultUnit);
        var spec = new LayerSpec(name, s.Where(), kind, unit ?? kind.Units[0])
        {
            Paths = [.. (s.Texts("path") ?? []).Select(path => s.Resolve("path", path)).OfType<string>()],
            Value = s.Number("value"),
            Table = s.Path("table"),
            Column = s.Text("column"),
            Band = s.Whole("band", 1, ushort.MaxValue),
            Variable = s.Text("variable"),
            Combine = s.Choice("combine", ["mean", "sum", "depth"]),
            Scale = s.Number("scale") ?? preset?.Scale,
            Offset = s.Number("offset") ?? preset?.Offset,
            Nodata = [.. s.Numbers("nodata") ?? [], .. preset?.Nodata ?? []],
            Crs = s.Raw("crs") is double code ? $"EPSG:{code}" : s.Text("crs"),
            Resampling = ReadResampling(s, kind),
            DepthCm = kind.Driver is Driver.Carbon ? s.Number("depth_cm", Depths) : null,
            DepthsCm = s.Numbers("depths_cm"),
            Preset = preset,
        };
        if (defaultError is { } relative)
            spec = spec with { Error = ReadError(s, spec, relative) };
        return spec.IsSound(s) && unit is not null ? spec : null;
    }

    private bool IsSound(Section s)
    {
        string[] sources = [.. ((string[])["path", "value", "table"]).Where(s.Has)];
        string? rasterKey = (
            (string[])["band", "variable", "combine", "crs", "resampling", "depths_cm"]
        ).FirstOrDefault(s.Has);
        (string Key, string Message)? problem =
            sources.Length != 1
                ? (
                    "",
                    $"needs exactly one of `path`, `value` and "
                        + $"`table`{(sources.Length > 1 ? $", and has {string.Join(" and ", sources)}" : "")}."
                )
            : s.Raw("path") is List<object> { Count: 0 or > Limits.BandsInALayer }
                ? ("path", $"must name from 1 to {Limits.BandsInALayer} files.")
            : s.Has("table") != s.Has("column")
                ? ("column", "`table` and `column` go together. Name the column that holds the numbers.")
            : !s.Has("path") && rasterKey is not null ? (rasterKey, "applies only to a raster. Remove it.")
            : !s.Has("path") && (Unit.Name == LayerKind.Hectares || Kind == LayerKind.LandCover)
                ? ("", "hectares and classes need a raster. Give a `path`.")
            : Scale == 0
                ? ("scale", "0 would erase the layer. Give the factor that turns a stored number into the unit.")
            : Value is { } v && !(Kind.IsShare ? new(0, 1) : Kind.Possible).Contains(Convert(v))
                ? (
                    "value",
                    $"{v} {Unit.Name} is not possible ({(Kind.IsShare ? new(0, 1) : Kind.Possible)} "
                        + $"{Kind.OwnUnit}). Check it and its `unit`."
                )
            : null;
        if (problem is (string key, string message))
            s.Problem(key, message);
        return problem is null && (Paths.Length > 0 || Value is not null || (Table is not null && Column is not null));
    }

    private static Unit? ReadUnit(Section s, LayerKind kind, Preset? preset, Unit? fallback)
    {
        string choices = string.Join(", ", kind.Units.Select(u => $"\"{u.Name}\""));
        if (kind == LayerKind.Ph || kind == LayerKind.LandCover)
            fallback = kind.Units[0];
        string? name = s.Text("unit") ?? preset?.Unit;
        Unit? unit = name is null ? fallback : kind.FindUnit(name);
        if (unit is null && (name is not null || !(s.Has("unit") || s.Has("preset"))))
            s.Problem(
                "unit",
                name is null
                    ? $"is required. Choose from: {choices}."
                    : $"'{name}' is not a unit of {kind.Key}. Choose from {choices}, and use `scale` for any other."
            );
        return unit;
    }

    private static Resampling? ReadResampling(Section s, LayerKind kind)
    {
        Resampling? chosen = s.Choice("resampling", ["mean", "average", "bilinear", "nearest"]) switch
        {
            null => null,
            "bilinear" => Geo.Alignment.Resampling.Bilinear,
            "nearest" => Geo.Alignment.Resampling.Nearest,
            _ => Geo.Alignment.Resampling.Mean,
        };
        if (kind.IsShare && chosen is not (null or Geo.Alignment.Resampling.Mean))
            s.Problem(
                "resampling",
                "cropland is always resampled by area, so that none is gained or lost. Remove this key."
            );
        return kind.IsShare ? Geo.Alignment.Resampling.Mean : chosen;
    }

    private static InputError ReadError(Section s, LayerSpec spec, double relative)
    {
        switch (s.Raw("error"))
        {
            case null:
                return new(relative);
            case double absolute when absolute >= 0 && double.IsFinite(absolute):
                return new(0, absolute * spec.Unit.Scale);
            case string text when Section.ParsePercent(text) is { } share:
                return new(share);
            case TomlTable:
                // A spread has no zero point: 0.5 K is 0.5 °C.
                var kind = LayerKind.Plain(
                    spec.Kind.Key,
                    [.. spec.Kind.Units.Select(u => u with { Offset = 0 })],
                    new(0, spec.Kind.Possible.Max - spec.Kind.Possible.Min)
                );
                return new(
                    relative,
                    Layer: From(s.Table("error")!, spec.Name + ".error", kind, null, spec.Unit with { Offset = 0 })
                );
            default:
                s.Problem(
                    "error",
                    "must be a standard deviation in the layer's unit (0.5), a share in quotes (\"10%\"), or "
                        + "a raster ({ path = \"sd.tif\" })."
                );
                return new(relative);
        }
    }
}
