using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Jobs.Cropland;

/// <summary>Reads where the upland and paddy are: layers of shares, or a map of classes.</summary>
internal static class CroplandInputs
{
    public const string Upland = "upland",
        Paddy = "paddy",
        Cropland = "cropland";

    public static readonly InputDeclaration[] Declared =
    [
        new(LayerRole.Required, CroplandKinds.Upland, CroplandKinds.Cropland, LayerKinds.LandCover)
        {
            Keys = [CoverClasses.UplandKey, CoverClasses.PaddyKey],
        },
        new(LayerRole.Share, CroplandKinds.Paddy),
    ];

    public static List<LayerSpec> Read(Section inputs)
    {
        LayerKind[] shares = [CroplandKinds.Upland, CroplandKinds.Paddy, CroplandKinds.Cropland];
        List<LayerSpec> layers = [.. shares.SelectMany(kind => LayerSpecReader.ReadShare(inputs, kind))];
        if (inputs.Table(LayerKinds.LandCover.Key) is { } cover)
            layers.AddRange(ReadClasses(cover, inputs.Has(Paddy)));
        RunFile.CheckAlternatives(inputs, Declared[0].Kinds, required: !inputs.Has(Paddy));

        return layers;
    }

    /// <summary>With a layer of paddy, the classes give all the cropland, and the paddy is taken out of it.</summary>
    private static IEnumerable<LayerSpec> ReadClasses(Section cover, bool withPaddyLayer)
    {
        LayerSpec? spec = new LayerSpecReader(cover, LayerKinds.LandCover, LayerRole.Share).Read(
            LayerKinds.LandCover.Key
        );
        var usual = CoverClasses.Of(spec?.Preset);
        double[] paddy = cover.Numbers(Paddy) ?? usual.Paddy;
        double[] upland = cover.Numbers(Upland) ?? [.. usual.Upland.Except(paddy)];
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
                Land = Cropland,
            };
            yield break;
        }
        if (usual.Note is { } note && !cover.Has("upland") && !cover.Has("paddy"))
            cover.Report("preset", note);

        if (upland.Length > 0)
            yield return spec with
            {
                Name = $"{spec.Name}.upland",
                Classes = upland,
                Land = Upland,
            };
        if (paddy.Length > 0)
            yield return spec with
            {
                Name = $"{spec.Name}.paddy",
                Classes = paddy,
                Land = Paddy,
            };
    }
}
