using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Cropland;
using GridSoc.Engine.Text;
using GridSoc.Geo.Alignment;
using GridSoc.Science.RothC;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>Reads the RothC job's map of classes, or its series of them.</summary>
internal static class RothCLandCover
{
    /// <summary>The name of the layer that has each map's <see cref="LandUse"/>.</summary>
    public const string History = "land_cover.history";

    /// <summary>The keys of the classes, by <see cref="LandUse"/>.</summary>
    public static readonly Key[] UseKeys =
    [
        CoverClasses.UplandKey,
        CoverClasses.PaddyKey,
        CoverClasses.GrasslandKey,
        new("sparse", KeyForm.Number, "Classes of sparse plants", "They count only in a cell's past.")
        {
            IsList = true,
        },
        new("trees", KeyForm.Number, "Classes of trees", "They count only in a cell's past.") { IsList = true },
    ];

    public static readonly InputDeclaration Declared = new(LayerRole.Required, LayerKinds.LandCover)
    {
        Keys = [.. UseKeys, LayerKeys.Dates],
    };

    /// <summary>As in the protocol, a cell has the one class that lies at its centre. The latest map says which land is modelled.</summary>
    public static List<LayerSpec> Read(Section inputs)
    {
        RunFile.CheckAlternatives(inputs, [LayerKinds.LandCover], required: true);
        if (inputs.Table(LayerKinds.LandCover.Key) is not { } section)
            return [];
        LayerSpec? spec = new LayerSpecReader(section, LayerKinds.LandCover, LayerRole.Share)
        {
            Timing = Timing.Latest,
        }.Read(LayerKinds.LandCover.Key);
        double[]?[] given = [.. UseKeys.Select(key => section.Numbers(key.Name))];
        double[][] classes =
        [
            .. given.Zip(OfPreset(spec?.Preset), (own, usual) =>
                own ?? [.. usual.Except(given.SelectMany(codes => codes ?? []))]
            ),
        ];
        if (spec is null)
            return [];

        double[] modelled = [.. classes[..LandUse.Sparse].SelectMany(codes => codes)];
        if (modelled.Length == 0)
            section.Report("", Messages.ClassesRequired());
        foreach (
            IGrouping<double, double> code in classes
                .SelectMany(codes => codes)
                .GroupBy(code => code)
                .Where(code => code.Count() > 1)
        )
            section.Report("", Messages.ClassListedTwice(code.Key));
        string Listed(int use) => $"[{string.Join(", ", classes[use])}]";
        if (spec.Preset?.Name is not (null or "gsocseq" or "esa-cci") && given.Take(LandUse.Sparse).Contains(null))
            section.Report(
                "preset",
                Messages.ClassesAreNotFaos(
                    spec.Preset.Name,
                    Listed(LandUse.Upland),
                    Listed(LandUse.Paddy),
                    Listed(LandUse.Grassland)
                )
            );

        spec = spec with { Resampling = Resampling.Nearest };
        LayerSpec Of(RothCLand land, string name, double[] codes) =>
            spec with
            {
                Name = name,
                Classes = codes,
                Land = Names.Of(land),
            };
        double UseOf(double code) =>
            Array.FindIndex(classes, codes => codes.Contains(code)) is >= 0 and int use ? use : double.NaN;
        return
        [
            Of(RothCLand.All, "land_cover", modelled),
            Of(RothCLand.Paddy, "land_cover.paddy", classes[LandUse.Paddy]),
            Of(RothCLand.Grassland, "land_cover.grassland", classes[LandUse.Grassland]),
            spec with
            {
                Name = History,
                Kind = LayerKind.Plain(History, LayerKinds.LandCover.Units, new(0, LandUse.Trees)),
                Role = LayerRole.Required,
                Timing = Timing.Dated,
                OnlyIfSeveral = true,
                Classes = [.. classes.SelectMany(codes => codes)],
                Recode = UseOf,
            },
        ];
    }

    /// <summary>FAO takes ESA CCI's mosaics as cropland, and all its irrigated land as paddy.</summary>
    private static double[][] OfPreset(Preset? preset)
    {
        CoverClasses usual = CoverClasses.Of(preset);
        if (preset?.Name == "esa-cci")
            usual = usual with { Upland = [10, 11, 12, 30, 40], Paddy = [20] };
        (double[] Sparse, double[] Trees) past = preset?.Name switch
        {
            "gsocseq" => ([6, 8], [4]),
            "esa-cci" => ([150, 151, 152, 153, 160, 180], [50, 60, 61, 62, 70, 71, 72, 80, 81, 82, 90, 100, 110]),
            "cnlucc" => ([64], [21, 23, 24]),
            "worldcover" => ([90], [10]),
            "modis-igbp" => ([11], [1, 2, 3, 4, 5, 8]),
            "globeland30" => ([50], [20]),
            "corine" => ([32, 35, 333, 411], [23, 24, 25, 311, 312, 313]),
            _ => ([], []),
        };
        return [usual.Upland, usual.Paddy, usual.Grassland, past.Sparse, past.Trees];
    }
}
