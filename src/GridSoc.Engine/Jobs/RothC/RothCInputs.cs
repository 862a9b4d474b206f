using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo.Alignment;
using GridSoc.Science;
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
        Names = "(^|[^a-z])cov(er)?([^a-z]|$)",
        OtherNames = "land",
    };

    public static readonly InputDeclaration[] Declared =
    [
        new(LayerRole.Required, LayerKinds.SocStock) { SetsGrid = true, HasError = false },
        new(LayerRole.Required, LayerKinds.Clay) { HasError = false },
        new(LayerRole.Required, Cover) { Timing = Timing.Monthly, HasError = false },
        .. new[] { Temperature, Rain, Pet }.Select(kind => new InputDeclaration(LayerRole.Required, kind)
        {
            Timing = Timing.Series,
            HasError = false,
        }),
        new(LayerRole.EstimatedIfMissing, LayerKinds.Ph) { HasError = false, InGaps = Messages.GapsAreNotCapped() },
    ];

    /// <summary>1 where the land is grassland, and otherwise 0.</summary>
    public static readonly LayerKind Grassland = LayerKind.Plain(
        "grassland",
        LayerKinds.LandCover.Units,
        Possible.Share
    );

    /// <summary>FAO takes ESA CCI's mosaics as cropland, and all its irrigated land as paddy.</summary>
    private static Preset? AsFaoReadsIt(Preset? preset) =>
        preset?.Name == "esa-cci" ? preset with { Upland = [10, 11, 12, 30, 40], Paddy = [20] } : preset;

    /// <summary>
    /// As in the protocol, a cell has the one class that lies at its centre. The pipeline counts grassland as upland.
    /// </summary>
    public static List<LayerSpec> ReadLand(Section inputs)
    {
        RunFile.CheckAlternatives(inputs, [LayerKinds.LandCover], required: true);
        if (inputs.Table(LayerKinds.LandCover.Key) is not { } section)
            return [];
        LayerSpec? spec = new LayerSpecReader(section, LayerKinds.LandCover, LayerRole.Upland).Read(
            LayerKinds.LandCover.Key
        );
        Preset? usual = AsFaoReadsIt(spec?.Preset);
        double[]?[] given = [section.Numbers("upland"), section.Numbers("paddy"), section.Numbers("grassland")];
        double[] Classes(int land, double[]? ofPreset) =>
            given[land] ?? [.. (ofPreset ?? []).Except(given.SelectMany(codes => codes ?? []))];
        double[] upland = Classes(0, usual?.Upland),
            paddy = Classes(1, usual?.Paddy),
            grassland = Classes(2, usual?.Grassland);
        if (spec is null)
            return [];
        double[] all = [.. upland, .. paddy, .. grassland];
        if (all.Length == 0)
            section.Report("", Messages.ClassesRequired());
        foreach (IGrouping<double, double> code in all.GroupBy(code => code).Where(code => code.Count() > 1))
            section.Report("", Messages.ClassListedTwice(code.Key));

        static string Listed(double[] codes) => $"[{string.Join(", ", codes)}]";
        if (usual?.Name is not (null or "gsocseq" or "esa-cci") && given.Contains(null))
            section.Report(
                "preset",
                Messages.ClassesAreNotFaos(usual.Name, Listed(upland), Listed(paddy), Listed(grassland))
            );
        spec = spec with { Resampling = Resampling.Nearest };
        return
        [
            spec with
            {
                Name = "land_cover",
                Classes = all,
            },
            spec with
            {
                Name = "land_cover.paddy",
                Classes = paddy,
                Kind = Grassland with { Key = "paddy" },
                Role = LayerRole.Parameter,
            },
            spec with
            {
                Name = "land_cover.grassland",
                Classes = grassland,
                Kind = Grassland,
                Role = LayerRole.Parameter,
            },
        ];
    }
}
