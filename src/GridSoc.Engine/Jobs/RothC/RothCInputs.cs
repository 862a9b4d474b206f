using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Cropland;
using GridSoc.Engine.Text;
using GridSoc.Geo.Alignment;
using GridSoc.Science.RothC;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>What the RothC job reads.</summary>
internal static class RothCInputs
{
    public static readonly LayerKind Temperature = LayerKinds.Temperature with { Possible = new(-75, 50) };

    public static readonly LayerKind Rain = LayerKinds.Precipitation with
    {
        Possible = new(0, 9500),
        Typical = new(10, 300),
        Heuristics =
        [
            new(v => v.Max is > 0 and < 0.1, Messages.RainPerSecond(), IsCertain: true),
            new(v => v.Max < 15, Messages.MonthlyWaterTooLow()),
            new(v => v.Mean > 400, Messages.MonthlyWaterTooHigh()),
        ],
    };

    public static readonly LayerKind Pet = Rain with
    {
        Key = "pet",
        Title = "Potential evapotranspiration",
        InWorldMap = new("pet"),
        Names = "(^|[^a-z])(pet|pev|eto|et0)([^a-z]|$)|evapotrans",
        OtherNames = "actual",
        ContraryNames = "actual|(?<![a-z])(aet|pan)(?![a-z])",
        Possible = new(0, 600),
        Typical = new(25, 200),
        Heuristics = [.. Rain.Heuristics[..2], new(v => v.Mean > 220, Messages.MonthlyWaterTooHigh())],
    };

    public static readonly LayerKind Cover = LayerKind.Plain(
        "cover",
        // FAO's scripts name their factors Cov_stack.
        [
            new("factor") { InNames = "factor|cov_stack" },
            LayerKinds.Fraction with
            {
                Scale = RothCEquations.CoveredFactor - 1,
                Offset = 1,
            },
        ],
        new(0.599, 1.001)
    ) with
    {
        Title = "Plant cover",
        Names = "(^|[^a-z])cov(er)?([^a-z]|$)",
        OtherNames = "land",
    };

    public static readonly InputDeclaration[] Declared =
    [
        new(LayerRole.Required, LayerKinds.SocStock) { SetsGrid = true },
        new(LayerRole.Required, LayerKinds.Clay),
        new(LayerRole.Required, Cover) { Timing = Timing.Monthly, HasError = false },
        .. new[] { Temperature, Rain, Pet }.Select(kind => new InputDeclaration(LayerRole.Required, kind)
        {
            Timing = Timing.Series,
        }),
        new(LayerRole.EstimatedIfMissing, LayerKinds.Ph) { HasError = false, InGaps = Messages.GapsAreNotCapped() },
    ];

    public static readonly InputDeclaration Land = new(LayerRole.Required, LayerKinds.LandCover)
    {
        Keys = [CoverClasses.UplandKey, CoverClasses.PaddyKey, CoverClasses.GrasslandKey],
    };

    /// <summary>FAO takes ESA CCI's mosaics as cropland, and all its irrigated land as paddy.</summary>
    private static CoverClasses AsFaoReadsIt(Preset? preset) =>
        preset?.Name == "esa-cci"
            ? CoverClasses.Of(preset) with
            {
                Upland = [10, 11, 12, 30, 40],
                Paddy = [20],
            }
            : CoverClasses.Of(preset);

    /// <summary>As in the protocol, a cell has the one class that lies at its centre.</summary>
    public static List<LayerSpec> ReadLand(Section inputs)
    {
        RunFile.CheckAlternatives(inputs, [LayerKinds.LandCover], required: true);
        if (inputs.Table(LayerKinds.LandCover.Key) is not { } section)
            return [];
        LayerSpec? spec = new LayerSpecReader(section, LayerKinds.LandCover, LayerRole.Share).Read(
            LayerKinds.LandCover.Key
        );
        CoverClasses usual = AsFaoReadsIt(spec?.Preset);
        double[]?[] given = [section.Numbers("upland"), section.Numbers("paddy"), section.Numbers("grassland")];
        double[] Classes(int land, double[] ofPreset) =>
            given[land] ?? [.. ofPreset.Except(given.SelectMany(codes => codes ?? []))];
        double[] upland = Classes(0, usual.Upland),
            paddy = Classes(1, usual.Paddy),
            grassland = Classes(2, usual.Grassland);
        if (spec is null)
            return [];
        double[] all = [.. upland, .. paddy, .. grassland];
        if (all.Length == 0)
            section.Report("", Messages.ClassesRequired());
        foreach (IGrouping<double, double> code in all.GroupBy(code => code).Where(code => code.Count() > 1))
            section.Report("", Messages.ClassListedTwice(code.Key));

        static string Listed(double[] codes) => $"[{string.Join(", ", codes)}]";
        if (spec.Preset?.Name is not (null or "gsocseq" or "esa-cci") && given.Contains(null))
            section.Report(
                "preset",
                Messages.ClassesAreNotFaos(spec.Preset.Name, Listed(upland), Listed(paddy), Listed(grassland))
            );
        spec = spec with { Resampling = Resampling.Nearest };
        LayerSpec Of(RothCLand land, string name, double[] classes) =>
            spec with
            {
                Name = name,
                Classes = classes,
                Land = Names.Of(land),
            };
        return
        [
            Of(RothCLand.All, "land_cover", all),
            Of(RothCLand.Paddy, "land_cover.paddy", paddy),
            Of(RothCLand.Grassland, "land_cover.grassland", grassland),
        ];
    }
}
