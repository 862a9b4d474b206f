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

    public double[]? Upland { get; init; }
    public double[]? Paddy { get; init; }

    /// <summary>Every class of the product.</summary>
    public double[]? Legend { get; init; }

    public Diagnostic? Note { get; init; }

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
        }
    }

    /// <summary>
    /// The scale to read the files with, or null for their own. Rain that was published both in tenths of a mm and in
    /// whole mm is refused if it has no scale tag, unless it is far too much for whole mm.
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
        if (sample.Where(float.IsFinite).DefaultIfEmpty().Average() < MostMeanRainMm)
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
