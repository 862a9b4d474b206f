using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Inputs;

/// <summary>Reads the keys that say how large a layer's error is, and how it is correlated.</summary>
internal static class ErrorReader
{
    private static readonly Unit PercentOfValue = new("% of value", 0.01),
        ShareOfValue = new("fraction of value");

    /// <summary>
    /// <paramref name="relative"/> is for a layer that states no error, and for the gaps in a layer of errors.
    /// </summary>
    public static InputError Read(Section layer, LayerSpec spec, double relative)
    {
        InputError error = ReadSize(layer, spec, relative);
        return spec.Role == LayerRole.Parameter
            ? error
            : error with
            {
                Correlation = ReadCorrelation(layer, "correlation"),
            };
    }

    public static SpatialCorrelation? ReadCorrelation(Section parent, string key)
    {
        if (parent.Table(key) is not { } section)
            return null;
        var correlation = new SpatialCorrelation(
            section.Choice<CorrelationShape>("model") ?? CorrelationShape.Exponential,
            section.Number(LayerKeys.Range) ?? 1,
            section.Number(LayerKeys.Nugget) ?? 0,
            section.Number(LayerKeys.Shared) ?? 0
        );
        if (!section.Has("range_km"))
            section.Report("", Messages.CorrelationNeedsRange());
        if (correlation.Nugget + correlation.Shared > 1 + 1e-9)
            section.Report("", Messages.CorrelationSharesTooLarge());
        return correlation;
    }

    private static InputError ReadSize(Section layer, LayerSpec spec, double relative)
    {
        switch (layer.Raw("error"))
        {
            case null:
                return new(relative);
            case double or TomlTable when spec.Unit.IsVolume:
                layer.Report("error", Messages.VolumeErrorIsRelative());
                return new(relative);
            case double absolute when absolute >= 0 && double.IsFinite(absolute):
                if (LooksLikeShare(absolute, spec))
                    layer.Report("error", Messages.ErrorLooksLikeShare(absolute, spec.Unit.Name, 100 * absolute));
                return new(0, absolute * Math.Abs(spec.Unit.Scale));
            case string text when Section.ParsePercent(text) is { } share:
                return new(share);
            case TomlTable table when table.ContainsKey("low") || table.ContainsKey("high"):
                return ReadQuantiles(layer.Table("error")!, spec, relative);
            case TomlTable:
                LayerSpec? given = ReadLayer(layer.Table("error")!, spec);
                return new(relative, Layer: given)
                {
                    LayerIsRelative = given?.Unit == PercentOfValue || given?.Unit == ShareOfValue,
                };
            default:
                layer.Report("error", Messages.ErrorForm());
                return new(relative);
        }
    }

    /// <summary>Whether an amount under 1 is too small to be meant: under 2 % of a usual value.</summary>
    private static bool LooksLikeShare(double amount, LayerSpec spec)
    {
        LayerKind kind = spec.Kind;
        if (amount is 0 or >= 1 || kind.IsUnitless || kind.Typical.Min <= 0)
            return false;
        double usual = Math.Sqrt(kind.Typical.Min * kind.Typical.Max);
        return amount * Math.Abs(spec.Unit.Scale) < 0.02 * usual;
    }

    /// <summary>Quantiles are stored as the value is, so they are read with its unit, scale and depths.</summary>
    private static InputError ReadQuantiles(Section error, LayerSpec spec, double relative)
    {
        LayerSpec Quantile(string key) =>
            spec with
            {
                Name = $"{spec.Name}.{key}",
                Place = error.Place(key),
                Role = LayerRole.Error,
                Paths = [.. (error.Texts(key) ?? []).Select(path => error.Resolve(key, path)).OfType<string>()],
                Kind = spec.Kind with { ZeroIsSuspect = false },
            };
        LayerSpec high = Quantile("high");
        // A lower quantile of 0 is a value, even where 0 marks the mean's gaps.
        LayerSpec low = Quantile("low") with { Nodata = [.. spec.Nodata.Where(value => value != 0)] };
        double? interval = error.Number("interval", new(0.01, 0.999));
        if (high.Paths.Length > 0 && low.Paths.Length > 0 && spec.Paths.Length > 0 && interval is { } share)
            return new(relative, Layer: high)
            {
                Low = low,
                SdsApart = 2 * MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (1 + share) / 2),
            };
        error.Report("", Messages.QuantilesForm());
        return new(relative);
    }

    private static LayerSpec? ReadLayer(Section error, LayerSpec spec)
    {
        LayerKind kind = spec.Kind;
        Unit[] units = [.. kind.Units.Where(unit => !unit.IsVolume).Select(unit => unit with { Offset = 0 })];
        var spread = LayerKind.Plain(
            kind.Key,
            [.. units, PercentOfValue, ShareOfValue],
            new(0, kind.Possible.Max - kind.Possible.Min)
        ) with
        {
            IsSpread = true,
        };
        if (
            error.Raw("unit") is string name
            && spread.FindUnit(name) is { } unit
            && (unit == PercentOfValue || unit == ShareOfValue)
        )
            spread = LayerKind.Plain(kind.Key, [ShareOfValue, PercentOfValue], new(0, 10));
        var reader = new LayerSpecReader(error, spread, LayerRole.Error)
        {
            DefaultUnit = spec.Unit with { Offset = 0, Scale = Math.Abs(spec.Unit.Scale) },
        };
        return reader.Read(spec.Name + ".error");
    }
}
