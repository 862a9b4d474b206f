using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Science;

namespace GridSoc.Engine.Inputs;

/// <summary>Reads where the upland and paddy are: layers of shares, or a map of classes. Every job has these.</summary>
internal static class CroplandInputs
{
    public static readonly InputDeclaration[] Declared =
    [
        new(LayerRole.Required, LayerKinds.Upland, LayerKinds.Cropland, LayerKinds.LandCover),
        new(LayerRole.Paddy, LayerKinds.Paddy),
    ];

    public static List<LayerSpec> Read(Section inputs)
    {
        LayerSpec?[] shares =
        [
            LayerSpecReader.ReadInput(inputs, LayerKinds.Upland, LayerRole.Upland, null),
            LayerSpecReader.ReadInput(inputs, LayerKinds.Paddy, LayerRole.Paddy, null),
            LayerSpecReader.ReadInput(inputs, LayerKinds.Cropland, LayerRole.Cropland, null),
        ];
        List<LayerSpec> layers = [.. shares.OfType<LayerSpec>()];
        if (inputs.Table(LayerKinds.LandCover.Key) is { } cover)
            layers.AddRange(ReadClasses(cover, inputs.Has(LayerKinds.Paddy.Key)));
        RunFile.CheckAlternatives(
            inputs,
            [LayerKinds.Upland, LayerKinds.Cropland, LayerKinds.LandCover],
            required: !inputs.Has(LayerKinds.Paddy.Key)
        );

        return layers;
    }

    /// <summary>The land types that have an input, then cropland.</summary>
    public static LandType[] Lands(List<LayerSpec> layers)
    {
        List<LandType> lands = [];
        if (layers.Exists(layer => layer.Role is LayerRole.Upland or LayerRole.Cropland))
            lands.Add(LandType.Upland);
        if (layers.Exists(layer => layer.Role is LayerRole.Paddy))
            lands.Add(LandType.Paddy);
        return [.. lands, LandType.Cropland];
    }

    /// <summary>With a layer of paddy, the classes give all the cropland, and the paddy is taken out of it.</summary>
    private static IEnumerable<LayerSpec> ReadClasses(Section cover, bool withPaddyLayer)
    {
        LayerSpec? spec = new LayerSpecReader(cover, LayerKinds.LandCover, LayerRole.Upland).Read(
            LayerKinds.LandCover.Key
        );
        double[] paddy = cover.Numbers("paddy") ?? spec?.Preset?.Paddy ?? [];
        double[] upland = cover.Numbers("upland") ?? [.. (spec?.Preset?.Upland ?? []).Except(paddy)];
        if (spec is null)
            yield break;

        if (upland.Length + paddy.Length == 0)
            cover.Report("", Messages.ClassesRequired());
        foreach (double code in upland.Intersect(paddy))
            cover.Report("paddy", Messages.ClassListedTwice(code));
        if (spec.Scale is not null || spec.Offset is not null)
            cover.Report("", Messages.ClassesAreNotScaled());
        if (withPaddyLayer)
        {
            if (cover.Has("paddy"))
                cover.Report("paddy", Messages.PaddyGivenTwice());
            yield return spec with
            {
                Name = $"{spec.Name}.cropland",
                Classes = [.. upland, .. paddy],
                Role = LayerRole.Cropland,
            };
            yield break;
        }
        if (spec.Preset?.Note is { } note && !cover.Has("upland") && !cover.Has("paddy"))
            cover.Report("preset", note);

        if (upland.Length > 0)
            yield return spec with
            {
                Name = $"{spec.Name}.upland",
                Classes = upland,
            };
        if (paddy.Length > 0)
            yield return spec with
            {
                Name = $"{spec.Name}.paddy",
                Classes = paddy,
                Role = LayerRole.Paddy,
            };
    }
}
