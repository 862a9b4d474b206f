using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Inputs;

/// <summary>Reads a layer's <c>add</c> and <c>multiply</c>. Each becomes a layer of its own, even if it is one number.</summary>
internal static class AdjustmentReader
{
    public static LayerSpec Read(Section layer, LayerSpec spec)
    {
        LayerKind kind = spec.Kind;
        double span = kind.Possible.Max - kind.Possible.Min;
        Unit[] differences = [.. kind.Units.Where(unit => !unit.IsVolume).Select(unit => unit with { Offset = 0 })];
        LayerKind amount = LayerKind.Plain($"{kind.Key}.add", differences, new(-span, span)) with { IsSpread = true };
        LayerKind factor = LayerKind.Plain(
            $"{kind.Key}.multiply",
            [new("factor"), LayerKinds.Percent(0.01)],
            new(0, 100)
        );
        LayerSpec? add = Read(layer, "add", spec, amount, spec.Unit with { Offset = 0 });
        // A volume has no depth yet, and a rate would be added to a month as a year's.
        if (add is not null && (spec.Unit.IsVolume || (add.Unit.IsRate && spec.Timing != Timing.Fixed)))
            layer.Report("add", Messages.AmountNeedsOwnUnit(kind.OwnUnit));
        return spec with { Add = add, Multiply = Read(layer, "multiply", spec, factor, factor.Units[0]) };
    }

    private static LayerSpec? Read(Section layer, string key, LayerSpec of, LayerKind kind, Unit unit)
    {
        string name = $"{of.Name}.{key}";
        if (layer.Raw(key) is TomlTable)
        {
            if (of.Role != LayerRole.Required)
                layer.Report(key, Messages.AdjustmentNeedsNumber());
            LayerSpec? given = new LayerSpecReader(layer.Table(key)!, kind, LayerRole.Required)
            {
                DefaultUnit = unit,
            }.Read(name);
            return given is null ? null : given with { IsAdjustment = true };
        }
        var allowed = new Interval(kind.Possible.Min / Math.Abs(unit.Scale), kind.Possible.Max / Math.Abs(unit.Scale));
        return layer.Number(key, allowed) is { } value
            ? new(name, layer.Place(key), kind, unit, LayerRole.Required) { Value = value, IsAdjustment = true }
            : null;
    }
}
