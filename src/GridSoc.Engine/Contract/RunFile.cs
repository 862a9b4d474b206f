using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Contract;

internal sealed record GridSpec(
    Place? Place,
    string? Crs,
    string? Like,
    (double X, double Y)? Resolution,
    Bounds? Bounds
);

/// <summary><c>Maps</c> is null for the job's usual ones.</summary>
internal sealed record OutputSpec(
    Place MapsPlace,
    string[]? Maps,
    string Compression,
    bool Overviews,
    bool Report,
    string? Language
)
{
    public string? Title { get; init; }

    /// <summary>The lowest and highest colour, by the name of a quantity or a map.</summary>
    public Dictionary<string, double[]>? Ranges { get; init; }

    public bool AllSvg { get; init; }
}

/// <summary>A run file, read and checked as far as it can be without opening the files that it names.</summary>
internal sealed class RunFile
{
    /// <summary>A run file that names no model is for the first of <paramref name="jobTypes"/>. Problems go to <paramref name="findings"/>.</summary>
    public RunFile(RunText text, IReadOnlyList<JobType> jobTypes, Findings findings)
    {
        var root = new Section(text.Table, text.Path, "", findings);
        Text = text;
        Root = root;
        root.Has(RunText.Extends);
        if (text.Table.ContainsKey("vary"))
            throw new InputException(Messages.FileIsAStudy(text.Path));
        root.RefuseOpenChoices();
        ModelName = root.TableOrEmpty("model").Choice("name", jobTypes.SelectMany(type => type.Models));
        JobType = jobTypes.FirstOrDefault(type => type.Models.Contains(ModelName)) ?? jobTypes[0];
        InputError = root.TableOrEmpty("uncertainty").Percent("input_error") ?? JobType.InputError;
        Section inputs = root.TableOrEmpty("inputs");
        Inputs =
        [
            .. (JobType.ChooseInputs?.Invoke(root) ?? JobType.Inputs).SelectMany(input => ReadInput(inputs, input)),
            .. (JobType.ReadLand ?? ReadShares)(inputs),
        ];
        Lands = [.. JobType.OwnLands ?? JobType.Lands.Where(HasInput), JobType.AllLand];
        Errors = ReadErrors(root.TableOrEmpty("uncertainty"));
        Grid = ReadGrid(root.TableOrEmpty("grid"));
        Threshold = ReadThreshold(root.TableOrEmpty("cropland"));
        Regions = root.Table("regions") is { } regions ? RegionSpec.Read(regions) : null;
        Output = ReadOutput(root.TableOrEmpty("output"));
        WantsSecondOpinion = root.TableOrEmpty("checks").Flag("second_opinion") ?? true;
        Job = JobType.Read(this);
        root.RejectUnknownKeys();
    }

    public RunText Text { get; }

    /// <summary>A job reads its own keys from here.</summary>
    public Section Root { get; }

    public string Path => Root.File;
    public string? ModelName { get; }
    public JobType JobType { get; }
    public Job Job { get; }
    public double InputError { get; }
    public IReadOnlyList<LayerSpec> Inputs { get; }

    /// <summary>The land classes that have an input, and then all of them together.</summary>
    public string[] Lands { get; }

    /// <summary>Those of the inputs.</summary>
    public ErrorSettings Errors { get; }

    public GridSpec Grid { get; }
    public double? Threshold { get; }
    public RegionSpec? Regions { get; }
    public OutputSpec Output { get; }

    /// <summary>Whether the inputs are held against the world map.</summary>
    public bool WantsSecondOpinion { get; }

    /// <summary>Every layer that the run reads, each followed by the layers of its errors and adjustments.</summary>
    public IEnumerable<LayerSpec> Layers =>
        Job
            .Layers.SelectMany(spec =>
                (LayerSpec?[])[spec, spec.Fallback, spec.Error.Layer, spec.Error.Low, spec.Multiply, spec.Add]
            )
            .OfType<LayerSpec>()
            .Distinct<LayerSpec>(ReferenceEqualityComparer.Instance);

    /// <summary>
    /// Notes a problem if the run file has several of the kinds, or lacks them all though one is required.
    /// </summary>
    public static void CheckAlternatives(Section inputs, LayerKind[] kinds, bool required)
    {
        string[] given = [.. kinds.Select(kind => kind.Key).Where(inputs.Has)];
        if (given.Length > 1)
            inputs.Report(given[1], Messages.InputGivenTwice(given[0]));
        if (given.Length > 0 || !required)
            return;
        string keys = string.Join(Tr(" or "), kinds.Select(kind => $"`{kind.Key}`"));
        inputs.Report("", Messages.InputMissing(keys));
    }

    /// <summary>The input of a kind; null if the run file has none.</summary>
    public LayerSpec? Input(LayerKind kind) => Inputs.FirstOrDefault(input => input.Kind == kind);

    private IEnumerable<LayerSpec> ReadShares(Section inputs)
    {
        LayerKind[] kinds = [.. JobType.LandInputs.SelectMany(input => input.Kinds)];
        if (kinds.Length > 0 && !kinds.Any(kind => inputs.Has(kind.Key)))
            CheckAlternatives(inputs, kinds, required: true);
        return kinds.SelectMany(kind => LayerSpecReader.ReadShare(inputs, kind));
    }

    /// <summary>The first class has what a layer of all the land leaves over.</summary>
    private bool HasInput(string land, int index) =>
        Inputs.Any(input => input.Land == land || (index == 0 && input.Land == JobType.AllLand));

    private ErrorSettings ReadErrors(Section uncertainty)
    {
        SpatialCorrelation? usual = ErrorReader.ReadCorrelation(uncertainty, "correlation");
        IEnumerable<ErrorSource> sources =
            from input in Inputs
            where input.IsInput && input.Error.IsAny
            let stream = Array.FindIndex(JobType.Inputs, declared =>
                declared.Kinds.Any(kind => kind.Key == input.Kind.Key)
            )
            select new ErrorSource(input.Name, stream, input.Error.Correlation ?? usual);
        return new([.. sources], uncertainty.Whole(RunKeys.Draws), uncertainty.Whole(RunKeys.Seed));
    }

    private IEnumerable<LayerSpec> ReadInput(Section inputs, InputDeclaration declaration)
    {
        foreach (LayerKind kind in declaration.Kinds)
        {
            if (
                LayerSpecReader.ReadInput(
                    inputs,
                    kind,
                    declaration.Role,
                    declaration.HasError ? InputError : null,
                    declaration.Timing
                )
                is not { } spec
            )
            {
                Skip(inputs, kind, declaration);
                continue;
            }
            spec = spec with { SetsGrid = declaration.SetsGrid };
            spec = AdjustmentReader.Read(inputs.Table(kind.Key)!, spec);
            spec = GapKeys.Read(inputs.Table(kind.Key)!, spec);
            if (declaration.IsRead)
            {
                yield return spec;
                continue;
            }
            Skip(inputs, kind, declaration);
            inputs.Report(kind.Key, Messages.NotUsedByMethod());
        }
        if (!declaration.IsRead)
            yield break;
        CheckAlternatives(inputs, declaration.Kinds, declaration.Role == LayerRole.Required);
        if (declaration.NotBeside is { } other && inputs.Has(other.Key) && inputs.Has(declaration.Kinds[0].Key))
            inputs.Report(declaration.Kinds[0].Key, Messages.StockNeedsNoDensity());
    }

    /// <summary>The further keys of a layer that is not read, or has a problem already, are no unknown ones.</summary>
    private static void Skip(Section inputs, LayerKind kind, InputDeclaration declaration)
    {
        if (inputs.Raw(kind.Key) is not TomlTable)
            return;
        foreach (
            string key in declaration.Keys.Select(key => key.Name).Concat(["add", "multiply", "fallback", "fill_km"])
        )
            inputs.Table(kind.Key)!.Has(key);
    }

    private static GridSpec ReadGrid(Section grid)
    {
        if (grid.Has("crs") && grid.Has("like"))
            grid.Report("like", Messages.CrsAndLike());
        return new(grid.Place(), grid.Crs("crs"), grid.Text("like"), ReadResolution(grid), ReadBounds(grid));
    }

    private static (double, double)? ReadResolution(Section grid)
    {
        if (grid.Numbers("resolution") is not { } size)
            return null;
        if (size.Length is 1 or 2 && size.All(side => side > 0 && double.IsFinite(side)))
            return (size[0], size[^1]);
        grid.Report("resolution", Messages.ResolutionForm());
        return null;
    }

    private static Bounds? ReadBounds(Section grid)
    {
        if (grid.Numbers("bounds") is not { } box)
            return null;
        if (
            box is [double west, double south, double east, double north]
            && box.All(double.IsFinite)
            && south < north
            && west != east
        )
            return new(west, south, east, north);
        grid.Report("bounds", Messages.BoundsForm());
        return null;
    }

    private static Dictionary<string, double[]> ReadRanges(Section ranges)
    {
        Dictionary<string, double[]> all = [];
        foreach (string name in ranges.Keys)
        {
            if (ranges.Numbers(name) is [double low, double high] && low < high && double.IsFinite(high - low))
                all[name] = [low, high];
            else
                ranges.Report(name, Messages.RangeForm());
        }
        return all;
    }

    private static OutputSpec ReadOutput(Section output) =>
        new(
            output.Place("maps"),
            output.Texts("maps"),
            output.Choice(RunKeys.Compression) ?? (string)RunKeys.Compression.Default!,
            output.Flag("overviews") ?? true,
            output.Flag("report") ?? true,
            output.Choice(RunKeys.Language)
        )
        {
            Title = output.Text("title"),
            Ranges = output.Table("ranges") is { } ranges ? ReadRanges(ranges) : null,
            AllSvg = output.Flag("all_svg") ?? false,
        };

    /// <summary>A job that takes every cell whole has no shares to round.</summary>
    private double? ReadThreshold(Section cropland)
    {
        double? threshold = cropland.Number(RunKeys.Threshold);
        if (threshold is null || JobType.LandInputs.Length > 0)
            return threshold;
        cropland.Report(RunKeys.Threshold.Name, Messages.NotUsedByMethod());
        return null;
    }
}
