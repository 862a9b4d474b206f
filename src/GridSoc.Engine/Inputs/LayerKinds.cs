using GridSoc.Diagnostics;
using GridSoc.Geo.Units;
using GridSoc.Science;

namespace GridSoc.Engine.Inputs;

/// <summary>The quantities that several jobs read. A kind drives parsing, checks and drafting.</summary>
internal static class LayerKinds
{
    /// <summary>The most that clay and silt or sand add up to, if each was rounded on its own.</summary>
    public const double WholeSoilPct = 102;

    private const string OtherCarbon = "ocd|inorganic|carbonate|biomass|potential|sequest|saturat|input|livestock";

    private const string NoName = "(?!)",
        Texture = "(?<![a-z])(sand|silt|sndppt|sltppt)(?![a-z])";

    private const string OrganicMatter = "(^|[^a-z])s?om([^a-z]|$)|organic.?matter|有机质";

    private const double OrganicMatterPerCarbon = 1.724;

    public static readonly Unit Fraction = new("fraction") { InNames = "frac(tion)?" };
    public static readonly Unit Metres = new("m", 1000) { InNames = NoName },
        MetresADay = new("m/day", 1000 * Measure.DaysInAYear) { Per = TimeBase.Day };

    public static readonly Unit[] Water =
    [
        new("mm") { InNames = "mm(?![-_ ]?(per[-_ ]?)?(d|day|h|hr|hour|s)(?![a-z]))" },
        Metres,
        new("mm/day", Measure.DaysInAYear) { Per = TimeBase.Day },
        MetresADay,
        new("kg/m2/s", 86_400 * Measure.DaysInAYear) { Per = TimeBase.Second },
    ];
    private static readonly Unit[] Concentration = [new("g/kg"), new("dg/kg", 0.1), Percent(10)];

    private static readonly UnitHeuristic[] ConcentrationHeuristics =
    [
        new(v => v.Mean < 3, Messages.LooksLikeUnit("%")),
        new(v => v.Mean > 85, Messages.ConcentrationTooHigh()),
    ];

    public static readonly LayerKind Temperature = new(
        "temperature",
        LayerNature.ClimateState,
        [new("degC"), new("K", 1, -273.15) { InNames = NoName }],
        Possible.TemperatureC,
        new(-8, 32)
    )
    {
        InWorldMap = new("temperature"),
        Names = "temp|tavg|tmean|t2m|(^|[^a-z])(tas|tmp|tem|mat)([^a-z]|$)|bio_?0?1(?![0-9])",
        OtherNames = "min|max|range|soil|surface|skin|dew|lst|tmm[nx]",
        ContraryNames =
            "(?<![a-z])(t?(as|emp)?(min|max)(imum)?|tm[nx]|tmm[nx]|m[nx]2t|skin|skt|dew(point)?|d2m|lst|soil.?temp[a-z]*)(?![a-z])|bio_?(0?[2-9]|1[0-9])(?![0-9])|最[高低]",
        Heuristics = [new(v => v.Mean > 33, Messages.TemperatureTooHigh())],
    };

    public static readonly LayerKind Precipitation = new(
        "precipitation",
        LayerNature.WaterTotal,
        Water,
        Possible.WaterMm,
        new(150, 3500)
    )
    {
        InWorldMap = new("precipitation"),
        Names = "prec|(^|[^a-z])rain(?!fed)|chirps|(^|[^a-z])(pre?|ppt|tp)([^a-z]|$)|^map$|bio_?12(?![0-9])",
        OtherNames = "wettest|driest|warmest|coldest|quarter|erosiv",
        ContraryNames =
            "wettest|driest|warmest|coldest|erosiv|bio_?(0?[1-9]|1[013-9])(?![0-9])|(?<![a-z])(pet|aet|evapo[a-z]*)(?![a-z])",
        ZeroIsSuspect = true,
        Heuristics =
        [
            new(v => v.Max is > 0 and < 0.1, Messages.RainPerSecond(), IsCertain: true),
            new(v => v.Max < 30, Messages.RainPerDay()),
            new(v => v.Mean < 130, Messages.RainPerMonth()),
            new(v => v.Mean > 4000, Messages.RainTooHigh()),
        ],
    };

    public static readonly LayerKind Clay = new(
        "clay",
        LayerNature.SoilProperty,
        [Percent(1), new("g/kg", 0.1), Fraction with { Scale = 100 }],
        Possible.ClayPct,
        new(5, 65)
    )
    {
        InWorldMap = new("clay"),
        Names = "clay",
        OtherNames = "cec",
        ContraryNames = $"cec|{Texture}",
        ZeroIsSuspect = true,
        Heuristics =
        [
            new(v => v.Max is > 0 and <= 1 && v.Min < v.Max, Messages.LooksLikeUnit("fraction"), IsCertain: true),
            new(v => v.Mean < 4.5, Messages.ClayTooLow()),
            new(v => v.Mean > 75, Messages.LooksLikeUnit("g/kg")),
        ],
    };

    public static readonly LayerKind Silt = Clay with
    {
        Key = "silt",
        Typical = new(5, 75),
        InWorldMap = null,
        Names = "(?<![a-z])(silt|sltppt)(?![a-z])",
        ContraryNames = "(?<![a-z])(sand|sndppt|clay|clyppt)(?![a-z])",
        Heuristics = [.. Clay.Heuristics[..2], new(v => v.Mean > 90, Messages.LooksLikeUnit("g/kg"))],
    };

    public static readonly LayerKind Sand = Silt with
    {
        Key = "sand",
        Typical = new(5, 90),
        Names = "(?<![a-z])(sand|sndppt)(?![a-z])",
        ContraryNames = "(?<![a-z])(silt|sltppt|clay|clyppt)(?![a-z])",
        Heuristics = Clay.Heuristics[..2],
    };

    public static readonly LayerKind Ph = new(
        "ph",
        LayerNature.SoilProperty,
        [new("pH") { InNames = NoName }],
        Possible.Ph,
        new(4, 9)
    )
    {
        Title = "pH",
        Names = "(^|[^a-z])ph(h2o|[^a-z]|$)",
        OtherNames = "cacl|kcl",
        ContraryNames = "cacl|kcl",
        IsUnitless = true,
    };

    public static readonly LayerKind Soc = new(
        "soc",
        LayerNature.SoilProperty,
        Concentration,
        Possible.SocGKg,
        new(4, 60)
    )
    {
        Title = "Soil organic carbon",
        InWorldMap = new("soc"),
        Names = "(^|[^a-z])(soc|oc|orc|orcdrc)([^a-z]|$)|carbon",
        ContraryNames = $"{OrganicMatter}|inorganic|carbonate|stock|(?<![a-z])(ocd|s?ocs)(?![a-z])",
        Heuristics = ConcentrationHeuristics,
        OtherNames = OtherCarbon,
        HasDepth = true,
        ZeroIsSuspect = true,
    };

    public static readonly LayerKind Som = new("som", LayerNature.SoilProperty, Concentration, new(0, 1000), new(7, 80))
    {
        Title = "Soil organic matter",
        InWorldMap = new("soc", OrganicMatterPerCarbon),
        Names = OrganicMatter,
        ContraryNames = "(?<![a-z])(soc|oc)(?![a-z])|organic.?carbon|有机碳",
        Heuristics = ConcentrationHeuristics,
        OtherNames = OtherCarbon,
        HasDepth = true,
        ZeroIsSuspect = true,
    };

    public static readonly LayerKind SocStock = new(
        "soc_stock",
        LayerNature.SoilStock,
        [new("t/ha") { InNames = "(t|mg|tons?|tonnes?)[-_ ]?c?[-_ ]?(per[-_ ]?)?ha" }, new("kg/m2", 10)],
        Possible.StockTHa,
        new(15, 200)
    )
    {
        Title = "Stock of soil organic carbon",
        InWorldMap = new("soc_stock"),
        Names = "stock|gsoc(?!seq)|(^|[^a-z])s?ocs([^a-z]|$)",
        ContraryNames = "inorganic|carbonate|biomass|(?<![a-z])ocd(?![a-z])",
        Heuristics =
        [
            new(v => v.Mean < 11, Messages.LooksLikeUnit("kg/m2")),
            new(v => v.Mean > 280, Messages.StockTooHigh()),
        ],
        OtherNames = OtherCarbon,
        HasDepth = true,
        ZeroIsSuspect = true,
    };

    public static readonly LayerKind BulkDensity = new(
        "bulk_density",
        LayerNature.SoilProperty,
        [new("g/cm3"), new("kg/dm3"), new("cg/cm3", 0.01), new("kg/m3", 0.001)],
        Possible.BulkDensityGCm3,
        new(0.7, 1.9)
    )
    {
        Names = "bulk|bdod|^bd([^a-z]|$)",
        Heuristics = [new(v => v.Mean < 0.4, Messages.DensityTooLow())],
    };

    public static readonly LayerKind CoarseFragments = new(
        "coarse_fragments",
        LayerNature.SoilProperty,
        [Fraction, Percent(0.01), new("cm3/dm3", 0.001)],
        Possible.Share,
        new(0.02, 0.3)
    )
    {
        Names = "coarse|cfvo|gravel|stone",
        Heuristics = [new(v => v.Mean > 0.5, Messages.LooksLikeUnit("cm3/dm3"))],
    };

    public static readonly LayerKind LandCover = Share(
        "land_cover",
        "land.?(cover|use)|lucc|lulc|lccs|world.?cover|mcd12|igbp|globeland|lc030|corine|(^|[^a-z])clc"
    ) with
    {
        Units = [new("classes")],
        IsUnitless = true,
    };

    public static Unit Percent(double scale) => new("%", scale) { InNames = "pct|percent(age)?|perc" };

    // Real share maps stray a little past 1, and harvested area can be a multiple of the land. Far past that is a wrong
    // unit.
    public static LayerKind Share(string key, string names) =>
        new(key, LayerNature.Share, [Fraction, Percent(0.01), new("ha") { IsPerCell = true }], new(0, 2), new(0.02, 1))
        {
            Names = names,
            OtherNames = "yield|produc|calendar|price|suitab|irrig|rainfed",
        };
}
