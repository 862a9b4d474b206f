using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Cropland;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Text;
using GridSoc.Science.RothC;
using GridSoc.Science.Saturation;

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

    /// <summary>For carbon that is added each year.</summary>
    public static readonly UnitHeuristic TonnesAsKilograms = new(
        v => v.Max is > 0 and < 0.01,
        Messages.LooksLikeUnit("t/ha")
    );

    public static readonly LayerKind Manure = LayerKind.Plain(
        "manure",
        [new("t/ha"), new("kg/ha", 0.001), new("kg/m2", 10)],
        new(0, 100)
    ) with
    {
        Title = "Carbon in manure, each year",
        Names = "manure|(?<![a-z])fym(?![a-z])",
        UnitDoubt = "it may be carbon, nitrogen or fresh manure",
        Heuristics = [new(v => v.Mean > 8, Messages.ManureTooHigh()), TonnesAsKilograms],
    };

    /// <summary>A depth for the year, or for each month. A rate or a volume could be read as either.</summary>
    public static readonly LayerKind Irrigation = CroplandKinds.Irrigation with
    {
        Units = [.. CroplandKinds.Irrigation.Units.Where(unit => !unit.IsRate && !unit.IsVolume)],
    };

    /// <summary>What only some capacity methods need, for the cap.</summary>
    private static readonly InputDeclaration ForCap = new(LayerRole.EstimatedIfMissing, LayerKinds.Ph)
    {
        HasError = false,
        InGaps = Messages.GapsAreNotCapped(),
    };

    /// <summary>An input's place chooses its random numbers, so a new one goes last.</summary>
    public static readonly InputDeclaration[] Declared =
    [
        new(LayerRole.Required, LayerKinds.SocStock) { SetsGrid = true },
        new(LayerRole.Required, LayerKinds.Clay),
        new(LayerRole.Required, Cover) { Timing = Timing.Monthly },
        .. new[] { Temperature, Rain, Pet }.Select(kind => new InputDeclaration(LayerRole.Required, kind)
        {
            Timing = Timing.Series,
            MarksJob = kind == Pet,
        }),
        ForCap,
        new(LayerRole.ZeroIfMissing, Manure),
        new(LayerRole.ZeroIfMissing, Irrigation) { Timing = Timing.MonthlyOrFixed },
        ForCap with
        {
            Kinds = [LayerKinds.Silt, LayerKinds.Sand],
            IsRead = false,
        },
        ForCap with
        {
            Kinds = [LayerKinds.BulkDensity],
            IsRead = false,
            InGaps = null,
        },
        ForCap with
        {
            Kinds = [LayerKinds.CoarseFragments],
            Role = LayerRole.ZeroIfMissing,
            IsRead = false,
            InGaps = null,
        },
        ForCap with
        {
            Kinds = [SaturationInputs.LowActivity],
            Role = LayerRole.ZeroIfMissing,
            IsRead = false,
            InGaps = null,
        },
    ];

    /// <summary>Those of a mineral line are read only for such a cap, and silt also for strata that are cut by it.</summary>
    public static IEnumerable<InputDeclaration> ChosenBy(Section root)
    {
        Method? cap = GainCap.ReadMethod(root.TableOrEmpty("rothc"));
        bool Reads(InputDeclaration input) =>
            cap?.Mineral is not null
            || (input.Kinds[0] == LayerKinds.Silt && cap?.Strata?.Drivers.Contains(Driver.Silt) == true);
        return Declared.Select(input => input with { IsRead = input.IsRead || Reads(input) });
    }
}
