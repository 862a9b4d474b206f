using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Inputs;

/// <summary>How a public product stores one layer. docs/your-own-data.md gives the source of each.</summary>
internal sealed record Preset(
    string Name,
    LayerKind Kind,
    string Unit,
    double? Scale = null,
    double? Offset = null,
    double[]? Nodata = null
)
{
    /// <summary>
    /// A map may hold this share of cells that are not in its legend, such as an untagged fill value.
    /// </summary>
    private const double MostOutsideLegend = 0.05;

    /// <summary>
    /// A pattern for the names that the publisher gives its files, or its table's columns, whatever their property.
    /// </summary>
    public string ProductNames { get; init; } = "(?!)";

    /// <summary>A pattern for those of this property.</summary>
    public string OwnNames { get; init; } = "";

    /// <summary>
    /// The publisher has stored this layer with two scalings under one name, so only a file that states its scale can
    /// be trusted.
    /// </summary>
    public bool NeedsScaleTag { get; init; }

    /// <summary>The publisher stores whole numbers, so a copy with fractions has been through another program.</summary>
    public bool StoresWholeNumbers { get; init; }
    public Logarithm? Logarithm { get; init; }

    /// <summary>Every class of the product.</summary>
    public double[]? Legend { get; init; }

    public bool IsProduct(string name) => Regex.IsMatch(name, ProductNames, RegexOptions.IgnoreCase);

    /// <summary>Whether the name is that of this product's layer of this property.</summary>
    public bool IsOwn(string name) => IsProduct(name) && Regex.IsMatch(name, OwnNames, RegexOptions.IgnoreCase);

    public bool FitsLegend((double Code, double Share)[] codes) => ShareOutsideLegend(codes) <= MostOutsideLegend;

    /// <summary>Refuses files whose names say that they hold something else.</summary>
    public void CheckFiles(LayerSpec spec, List<RasterFile> files)
    {
        string? column = spec.Attribute ?? spec.Lookup?.Column;
        foreach (string name in column is null ? files.Select(file => Path.GetFileName(file.Path)) : [column])
        {
            if (IsProduct(name) && !IsOwn(name))
                throw new InputException(Messages.PresetOfOtherProperty(name, Kind.Key, Name));
            if (
                Legend is not null
                && !IsProduct(name)
                && Presets.All.FirstOrDefault(other => other.Legend is not null && other.IsProduct(name)) is { } likely
            )
                throw new InputException(Messages.PresetOfOtherProduct(name, likely.Name, Name));
            bool ReadsOtherwise(Preset other) =>
                other.Kind == Kind
                && (other.Unit, other.Scale, other.Offset) != (spec.Unit.Name, spec.Scale, spec.Offset);
            bool isAsPublished = (spec.Unit.Name, spec.Scale) == (Unit, Scale);
            if (
                Legend is null
                && isAsPublished
                && !IsProduct(name)
                && Presets.All.FirstOrDefault(other => ReadsOtherwise(other) && other.IsOwn(name)) is { } named
            )
                throw new InputException(Messages.PresetOfOtherScaling(name, named.Name, Name));
        }
    }

    /// <summary>
    /// The scale to read the files with, or null for their own. Rain that was published with several scales is refused if it
    /// has no scale tag, unless it is a year's, and far too much for whole mm. A month's has also come in hundredths.
    /// </summary>
    public double? ScaleOf(LayerSpec spec, List<RasterFile> files, Action<Diagnostic> warn)
    {
        const double MostMeanRainMm = 6000,
            Tenths = 0.1;
        if (
            !NeedsScaleTag
            || spec.Scale is not null
            || files.Find(file => file.Bands[0].Packing.Scale == 1) is not { } untagged
        )
            return spec.Scale;
        float[] sample = RasterSample.Of(
            untagged,
            untagged.Bands[0],
            new() { Nodata = spec.Nodata },
            untagged.Grid.All
        );
        bool isOfAMonth =
            untagged.Bands.Length * files.Count > 1 && spec.Combine is not null || spec.Timing != Timing.Fixed;
        if (isOfAMonth || sample.Where(float.IsFinite).DefaultIfEmpty().Average() < MostMeanRainMm)
            throw new InputException(Messages.PresetScaleUnclear(untagged.Path, Name));
        warn(Messages.PresetScaleGuessed(untagged.Path));
        return Tenths;
    }

    /// <summary>Null if the classes fit. A map that mostly holds other classes is refused.</summary>
    public Diagnostic? CheckLegend(string source, (double Code, double Share)[] codes)
    {
        if (FitsLegend(codes))
            return null;
        IEnumerable<string> foreign = codes.Select(code => code.Code).Except(Legend!).Select(code => $"{code}");
        Diagnostic problem = Messages.PresetLegendDiffers(source, Messages.Some(foreign), Name);
        return ShareOutsideLegend(codes) > 2.0 / 3
            ? throw new InputException(problem)
            : problem with
            {
                Severity = Severity.Alarm,
            };
    }

    private double ShareOutsideLegend((double Code, double Share)[] codes) =>
        codes
            .Where(code => code.Code is not (0 or 255) && Legend?.Contains(code.Code) == false)
            .Sum(code => code.Share);
}
