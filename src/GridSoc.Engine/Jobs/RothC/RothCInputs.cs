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
        Names = "(^|[^a-z])(pet|eto|et0)([^a-z]|$)|evapotrans",
        Possible = new(0, 600),
        Typical = new(25, 200),
        Heuristics = [.. Rain.Heuristics[..2], new(v => v.Mean > 220, Messages.MonthlyWaterTooHigh())],
    };

    public static readonly LayerKind Cover = LayerKind.Plain(
        "cover",
        [new("factor"), new("fraction", RothCEquations.CoveredFactor - 1, 1)],
        new(0.599, 1.001)
    );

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
        new(LayerRole.EstimatedIfMissing, LayerKinds.Ph) { HasError = false },
    ];

    /// <summary>1 where the land is grassland, and otherwise 0.</summary>
    public static readonly LayerKind Grassland = LayerKind.Plain(
        "grassland",
        LayerKinds.LandCover.Units,
        Possible.Share
    );

    /// <summary>The classes that GSOCseq models: as upland crops, as paddy, and as grass or shrubs.</summary>
    private static readonly Dictionary<string, (double[] Upland, double[] Paddy, double[] Grassland)> Modelled = new()
    {
        ["gsocseq"] = ([2, 12], [13], [3, 5]),
        ["esa-cci"] = ([10, 11, 12, 30, 40], [20], [120, 121, 122, 130]),
    };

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
        if (
            !Modelled.TryGetValue(
                spec?.Preset?.Name ?? "",
                out (double[] Upland, double[] Paddy, double[] Grassland) usual
            )
        )
            usual = (spec?.Preset?.Upland ?? [], spec?.Preset?.Paddy ?? [], []);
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
