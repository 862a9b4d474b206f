using GridSoc.Engine.Text;
using GridSoc.Geo.Rasters;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.RunFiles;

internal sealed record GridSpec(
    string Where,
    string? Crs,
    string? Like,
    (double X, double Y)? Resolution,
    Bounds? Bounds
);

internal sealed record RegionSpec(
    string Where,
    string Path,
    string? Name,
    string? Layer,
    string? Encoding,
    string? Crs,
    string? Groups,
    string[] Only
);

/// <summary>A run file, read and checked as far as it can be without opening the files that it names.</summary>
internal sealed class RunFile
{
    private readonly Section root;

    private RunFile(Section root, Findings findings)
    {
        this.root = root;
        Section model = root.TableOrEmpty("model"),
            uncertainty = root.TableOrEmpty("uncertainty"),
            output = root.TableOrEmpty("output");
        InputError = uncertainty.Percent("input_error") ?? Method.DefaultInputError;
        ModelPath = model.Path("file");
        Method = ReadMethod(model, uncertainty, findings);
        ReadInputs(root.TableOrEmpty("inputs"));
        Grid = ReadGrid(root.TableOrEmpty("grid"));
        Threshold = root.TableOrEmpty("cropland").Number("threshold", new(0, 0.999));
        Regions = root.Table("regions") is { } regions ? ReadRegions(regions) : null;
        (Maps, MapsWhere) = (output.Texts("maps"), output.Where("maps"));
        Compression = output.Choice("compression", ["deflate", "zstd", "lzw", "none"]) ?? "deflate";
        Overviews = output.Flag("overviews") ?? true;
        Report = output.Flag("report") ?? true;
        Scenarios = ScenarioSpec.ReadAll(root, this);
        root.RejectUnknownKeys();
    }

    public string Path => root.File;
    public Method Method { get; }
    public string? ModelPath { get; }
    public double InputError { get; }
    public List<LayerSpec> Inputs { get; } = [];

    /// <summary>The land types that have an input, then cropland.</summary>
    public LandType[] Lands { get; private set; } = [];

    public GridSpec Grid { get; }
    public double? Threshold { get; }
    public RegionSpec? Regions { get; }
    public string[]? Maps { get; }
    public string MapsWhere { get; }
    public string Compression { get; }
    public bool Overviews { get; }
    public bool Report { get; }
    public ScenarioSpec[] Scenarios { get; }

    /// <summary>Every layer that the run reads.</summary>
    public IEnumerable<LayerSpec> Layers =>
        Inputs
            .Concat(Scenarios.SelectMany(scenario => scenario.Terms).SelectMany(terms => terms))
            .SelectMany(spec => (LayerSpec?[])[spec, spec?.Error.Layer])
            .OfType<LayerSpec>()
            .Distinct<LayerSpec>(ReferenceEqualityComparer.Instance);

    public static RunFile Read(string path, Findings findings) => new(Toml.Read(path, findings), findings);

    private Method ReadMethod(Section model, Section uncertainty, Findings findings)
    {
        string? name = model.Choice("name", SaturationModel.Published.Select(m => m.Name));
        if (model.Has("name") && model.Has("file"))
            model.Problem("file", "give `name` or `file`, not both.");
        SaturationModel chosen = (
            ModelPath is null ? null : findings.Try(model.Where("file"), () => ModelFile.Read(ModelPath))
        )
            ?? SaturationModel.Published.FirstOrDefault(m => m.Name == name)
            ?? SaturationModel.Qin2013;
        var method = new Method(chosen, model.Number("depth_cm", LayerSpec.Depths) ?? chosen.DepthCm)
        {
            ModelError = uncertainty.Flag("model_error") ?? false,
            ParameterError = uncertainty.Flag("parameter_error") ?? false,
        };
        if (method.ParameterError && ModelFile.LacksCovariance(chosen) is { } cause)
            uncertainty.Problem("parameter_error", cause);
        return method;
    }

    private void ReadInputs(Section inputs)
    {
        foreach (LayerKind kind in LayerKind.All.Where(kind => kind != LayerKind.LandCover))
            if (LayerSpec.Read(inputs, kind.Key, kind, kind.IsShare ? null : InputError) is { } spec)
                Inputs.Add(spec);
        if (inputs.Table("land_cover") is { } cover)
            ReadLandCover(cover);

        void NeedOne(string what, bool required, params string[] keys)
        {
            string[] given = [.. keys.Where(inputs.Has)];
            if (given.Length > 1)
                inputs.Problem(given[1], $"`{given[0]}` already gives {what}. Keep one of them.");
            if (given.Length == 0 && required)
                inputs.Problem(
                    "",
                    $"{what} is missing. Add {string.Join(" or ", keys.Select(k => $"`{k}`"))} under "
                        + $"[inputs], as {{ path = \"…\", unit = \"…\" }}."
                );
        }
        foreach (string key in (string[])["temperature", "precipitation", "clay", "ph"])
            NeedOne(key, true, key);
        NeedOne("soil carbon", true, "soc", "som", "soc_stock");
        NeedOne("the cropland", !inputs.Has("paddy"), "upland", "cropland", "land_cover");
        NeedOne("the paddy", false, "land_cover", "paddy");
        foreach (
            string key in ((string[])["bulk_density", "coarse_fragments"]).Where(key =>
                inputs.Has(key) && inputs.Has("soc_stock")
            )
        )
            inputs.Problem(
                key,
                "`soc_stock` is already a stock, so this would have no effect. Remove it, or give `soc` instead."
            );

        bool paddy = Inputs.Any(i => i.Name is "paddy" or "land_cover.paddy"),
            upland = Inputs.Any(i => i.Name is "upland" or "cropland" or "land_cover.upland");
        Lands =
        [
            .. Enum.GetValues<LandType>()
                .Where(land =>
                    land switch
                    {
                        LandType.Upland => upland,
                        LandType.Paddy => paddy,
                        _ => true,
                    }
                ),
        ];
        foreach (
            string land in Lands
                .Where(land => land != LandType.Cropland && Method.Model.For(land) is null)
                .Select(Names.Of)
        )
            inputs.Problem(
                land,
                $"the model {Method.Model.Name} has no {land} equation. "
                    + $"Remove the {land} input, or use a model that has one, such as qin2013."
            );
    }

    private void ReadLandCover(Section s)
    {
        LayerSpec? spec = LayerSpec.From(s, "land_cover", LayerKind.LandCover, null);
        double[] paddy = s.Numbers("paddy") ?? spec?.Preset?.Paddy ?? [],
            upland = s.Numbers("upland") ?? [.. (spec?.Preset?.Upland ?? []).Except(paddy)];
        if (spec is null)
            return;
        if (upland.Length + paddy.Length == 0)
            s.Problem("", "needs its cropland classes, such as upland = [12], paddy = [11], or a `preset`.");
        if (upland.Intersect(paddy).Any())
            s.Problem("paddy", $"class {upland.Intersect(paddy).First()} is both upland and paddy. List it once.");
        if (spec.Scale is not null || spec.Offset is not null)
            s.Problem("", "classes are matched as stored. Remove `scale` and `offset`.");
        if (spec.Preset?.Note is { } note && !s.Has("upland") && !s.Has("paddy"))
            s.Warn("preset", note);
        if (upland.Length > 0)
            Inputs.Add(spec with { Name = "land_cover.upland", Classes = upland });
        if (paddy.Length > 0)
            Inputs.Add(spec with { Name = "land_cover.paddy", Classes = paddy });
    }

    private static GridSpec ReadGrid(Section s)
    {
        double[]? size = s.Numbers("resolution"),
            box = s.Numbers("bounds");
        bool sizeOk = size is { Length: 1 or 2 } && size.All(v => v > 0 && double.IsFinite(v));
        bool boxOk = box is { Length: 4 } && box.All(double.IsFinite) && box[1] < box[3] && box[0] != box[2];
        if (size is not null && !sizeOk)
            s.Problem("resolution", "must be a positive cell size in the CRS's unit, or two: [width, height].");
        if (box is not null && !boxOk)
            s.Problem("bounds", "must be [west, south, east, north], with south below north.");
        if (s.Has("crs") && s.Has("like"))
            s.Problem("like", "give `crs` or `like`, not both.");
        return new(
            s.Where(),
            s.Raw("crs") is double code ? $"EPSG:{code}" : s.Text("crs"),
            s.Text("like"),
            sizeOk ? (size![0], size[^1]) : null,
            boxOk ? new Bounds(box![0], box[1], box[2], box[3]) : null
        );
    }

    private static RegionSpec? ReadRegions(Section s)
    {
        if (!s.Has("path"))
            s.Problem("path", "is required: the file of polygons.");
        if (s.Raw("only") is List<object> { Count: 0 })
            s.Problem("only", "is empty. Name some regions, or remove it for all.");
        var spec = new RegionSpec(
            s.Where(),
            s.Path("path") ?? "",
            s.Text("name"),
            s.Text("layer"),
            s.Text("encoding"),
            s.Text("crs"),
            s.Path("groups"),
            s.Texts("only") ?? []
        );
        return spec.Path == "" ? null : spec;
    }
}
